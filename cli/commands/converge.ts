import { existsSync } from "node:fs";
import { join, parse } from "node:path";
import { InputError } from "../../runtime/errors.js";
import { readCase } from "../../api/case/file.js";
import { aligned } from "../columns.js";
import { FAILED } from "../complaint.js";
import { converge, type ConvergeOptions, describeSetting } from "../../api/converge/converge.js";

export interface ConvergeFlags extends Omit<ConvergeOptions, "out" | "fields"> {
  readonly set?: readonly string[];
  readonly field?: readonly string[];
  readonly out?: string;
}

export async function convergeCommand(path: string, { set, field, ...flags }: ConvergeFlags): Promise<void> {
  const [file, out] = [readCase(path, set), flags.out ?? freeFolder(path, flags.force)];
  const { settings, reference, fields, cheapest } = await converge(file.data, {
    ...flags,
    out,
    fields: field,
    notify: console.error,
  }).catch((error: unknown) =>
    Promise.reject(error instanceof InputError ? new InputError(file.explain(error)) : error),
  );
  const rows = settings.map(({ values, status, seconds, error, order }) => [
    ...Object.values(values),
    seconds.toPrecision(3),
    error?.toExponential(2) ?? (status === "finished" ? "" : status),
    order?.toFixed(2) ?? "",
  ]);
  console.log(aligned([[...Object.keys(settings[0].values), "seconds", "error", "order"], ...rows]));
  console.log(`The error is the largest of ${fields.join(", ")}, against ${reference}. Results are in ${out}`);
  if (cheapest) console.log(`The cheapest setting within ${flags.tolerance} is ${describeSetting(cheapest)}`);
  else if (flags.tolerance !== undefined)
    console.error(`kinegen: no setting is known to be within ${flags.tolerance}; carry the series further`);
  if (!cheapest && (flags.tolerance !== undefined || settings.some(({ status }) => status !== "finished")))
    process.exitCode = FAILED;
}

function freeFolder(caseFile: string, force: boolean = false): string {
  const numbered = (n: number): string => join("results", `${parse(caseFile).name}-convergence${n > 1 ? `-${n}` : ""}`);
  let n = 1;
  while (!force && existsSync(numbered(n))) n++;
  return numbered(n);
}

import { join, parse } from "node:path";
import { readCase } from "../../api/case/file.js";
import { counted } from "../../api/run/resources.js";
import { sweep, SWEEP_TABLE, type SweepOptions } from "../../api/sweep/sweep.js";
import { InputError } from "../../runtime/errors.js";
import { aligned } from "../columns.js";
import { FAILED, OUT_OF_TIME } from "../complaint.js";
import { Interruption } from "../signals.js";

export interface SweepFlags extends Omit<SweepOptions, "out"> {
  readonly set?: readonly string[];
  readonly out?: string;
}

/** The table on the screen has the last few columns, which are the case's own measurements if it has any. */
const MOST_SHOWN = 4;

export async function sweepCommand(path: string, { set, ...flags }: SweepFlags): Promise<void> {
  const [file, out] = [readCase(path, set), flags.out ?? join("results", `${parse(path).name}-sweep`)];
  const interruption = new Interruption(console.error);
  interruption.listen();
  const { rows, stopped } = await sweep(file.data, {
    ...flags,
    out,
    signal: interruption.signal,
    notify: console.error,
  }).catch((error: unknown) =>
    Promise.reject(error instanceof InputError ? new InputError(file.explain(error)) : error),
  );
  const names = [...new Set(rows.flatMap(({ results }) => Object.keys(results)))].slice(-MOST_SHOWN);
  const lines = rows.map(({ values, status, results }) => [
    ...Object.values(values),
    status,
    ...names.map((name) => (name in results ? String(Number(results[name].toPrecision(6))) : "")),
  ]);
  console.log(aligned([[...Object.keys(rows[0].values), "status", ...names], ...lines]));
  console.log(`The whole table is ${join(out, SWEEP_TABLE)}`);
  const failed = rows.filter(({ status }) => status !== "finished").length;
  if (stopped) console.error("kinegen: the sweep was stopped; the same command goes on with it");
  else if (failed > 0) console.error(`kinegen: ${counted(failed, "run")} did not finish; the table has the causes`);
  process.exitCode = stopped ? (interruption.status ?? OUT_OF_TIME) : failed > 0 ? FAILED : 0;
}

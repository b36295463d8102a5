import { join } from "node:path";
import type { BuildOptions } from "../../generator/build/build.js";
import { InputError, StateError } from "../../runtime/errors.js";
import { FILES } from "../../runtime/node/march.js";
import { readCase } from "../case/file.js";
import { aligned } from "../columns.js";
import { Reporter } from "../progress.js";
import { defaultFolder } from "../run/folder.js";
import { runCase } from "../run/run.js";
import type { Summary } from "../run/summary.js";

export interface RunFlags {
  readonly set?: readonly string[];
  readonly backend?: BuildOptions["backend"];
  readonly threads?: number;
  readonly out?: string;
  readonly resume?: boolean;
  readonly force?: boolean;
}

export async function runCommand(path: string, { set, ...flags }: RunFlags): Promise<void> {
  const [file, reporter] = [readCase(path, set), new Reporter()];
  const out = flags.out ?? defaultFolder(path, !flags.resume && !flags.force);
  let summary: Summary;
  try {
    summary = await runCase(file.data, {
      ...flags,
      out,
      notify: (message) => reporter.notify(message),
      progress: (...at) => reporter.progress(...at),
    });
  } catch (error) {
    throw error instanceof InputError ? new InputError(file.explain(error)) : error;
  } finally {
    reporter.endLine();
  }
  if (summary.failure) {
    console.error(`kinegen: ${new StateError(summary.failure).message}`);
    console.error(`The last good output, of step ${summary.steps}, is in ${join(out, FILES.lastGood)}`);
  } else console.log(describeRun(summary, out));
  if (summary.status === "not-steady")
    console.error(
      `kinegen: the flow is not steady after ${summary.steps} steps; raise time.steps or time.end, and --resume`,
    );
  if (summary.status !== "finished") process.exitCode = 1;
}

function describeRun(
  { steps, time, steppingSeconds, residual, totals, differences, estimates, walls }: Summary,
  out: string,
): string {
  const digits = (value: number, count: number): string => String(Number(value.toPrecision(count)));
  const balance = Object.entries(totals.start).map(([name, start]) => [
    name,
    digits(start, 12),
    digits(totals.end[name], 12),
  ]);
  const means = Object.entries(estimates ?? {}).map(([name, { mean, error }]) => [
    name,
    digits(mean, 6),
    error?.toExponential(1) ?? "needs 2 replicas",
  ]);
  const loads = Object.entries(walls ?? {}).map(([side, sums]) => [
    side,
    ...Object.values(sums).map((sum) => digits(sum, 6)),
  ]);
  const distances = Object.entries(differences).map(([name, outputs]) => {
    const parts = Object.entries(outputs).map(
      ([output, { mean, undefinedRows }]) =>
        `${output} ${mean.toExponential(1)}${undefinedRows > 0 ? ` (undefined in ${undefinedRows} rows)` : ""}`,
    );
    return `Mean distance from the ${name} solution: ${parts.join(", ")}`;
  });
  return [
    `${steps} steps to t = ${digits(time, 10)} in ${digits(steppingSeconds, 3)} s${residual === undefined ? "" : `, residual ${residual.toExponential(1)}`}`,
    aligned([["total", "start", "end"], ...balance], "  "),
    ...(estimates ? [aligned([["output", "mean", "error"], ...means], "  ")] : []),
    ...(walls ? [aligned([["wall", ...Object.keys(Object.values(walls)[0])], ...loads], "  ")] : []),
    ...distances,
    `Results are in ${out}`,
  ].join("\n");
}

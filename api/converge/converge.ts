/** Runs a case with one setting after another, and weighs the error of each against its cost. */
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { BuildOptions } from "../../generator/build/build.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import { writeWhole } from "../../runtime/node/files.js";
import { primaryFields } from "../../runtime/node/steady.js";
import type { Case } from "../case/case.js";
import { type Plan, withPlan } from "../case/plan.js";
import { checkFolder } from "../run/folder.js";
import { runCase } from "../run/run.js";
import { textCell } from "../run/table.js";
import { errorOf, referenceOf, resampled, resultOf, type Run } from "./errors.js";
import { seriesOf, type Setting, type Variant } from "./series.js";

export interface ConvergeOptions extends BuildOptions {
  /** Such as `options.order=2..8` or `cells=50,100,200`, with the most accurate setting last. Several go in step. */
  readonly vary: readonly string[];
  readonly out: string;
  readonly tolerance?: number;
  /** The outputs to measure. Unless given, those that are initial fields too. */
  readonly fields?: readonly string[];
  /** A reference that the runs write, such as `inviscid`. Unless given, the case's `exact`, or else the last run. */
  readonly against?: string;
  readonly threads?: number;
  readonly force?: boolean;
}

export interface Convergence {
  /** What the errors are measured against. */
  readonly reference: string;
  readonly fields: readonly string[];
  readonly settings: readonly Setting[];
  /** The cheapest of those that meet the tolerance. */
  readonly cheapest?: Setting;
}

const TABLE = "convergence.csv";
/** What one timing on a busy machine can be off by. */
const NOISE = { share: 0.2, seconds: 0.5 };

export const describeSetting = ({ values }: Pick<Setting, "values">): string =>
  Object.entries(values)
    .map((pair) => pair.join("="))
    .join(" ");

export async function converge(data: Case, options: ConvergeOptions): Promise<Convergence> {
  const { vary, out, tolerance, force = false, notify = (): void => {} } = options;
  if (!((tolerance ?? 1) > 0)) throw new InputError(`the tolerance must be a number above 0, not ${tolerance}`);
  if (!force && existsSync(join(out, TABLE)))
    throw new InputError(`${out} already holds a series; choose another --out, or pass --force`);
  const series = seriesOf(data, vary).map((variant, n) => ({ ...variant, folder: join(out, String(n + 1)) }));
  const plans: Plan[] = [];
  for (const variant of series) {
    checkFolder(variant.folder, force);
    plans.push(await within(variant, () => withPlan(variant.data, async (plan) => plan)));
  }
  const against = options.against ?? plans[0].exact[0]?.name;
  const fields = fieldsOf(plans, options.fields, against);

  rmSync(join(out, TABLE), { force: true });
  const runs: Run[] = [];
  for (const { data: flow, folder, ...variant } of series) {
    notify(`${describeSetting(variant)}:`);
    const quiet = {
      ...flow,
      sweep: undefined,
      output: { ...flow.output, plots: false, vtk: false, npz: false, checkpoints: false },
    };
    runs.push({ folder, summary: await within(variant, () => runCase(quiet, { ...options, out: folder })) });
    if (against && runs[0].summary.status === "finished" && !(against in runs[0].summary.differences))
      throw new InputError(unknownName("reference", against, Object.keys(runs[0].summary.differences)));
  }

  const last = runs.findLastIndex(({ summary }) => summary.status === "finished");
  const errors = runs.map((run, n) =>
    run.summary.status === "finished" && (against || n !== last)
      ? largestError(run, against ?? runs[last], fields, notify)
      : undefined,
  );
  const settings = runs.map(({ summary }, n): Setting => {
    const { values } = series[n];
    return {
      values,
      status: summary.status,
      seconds: summary.steppingSeconds,
      error: errors[n],
      order: orderAt(n, series, errors),
    };
  });
  const cheapest = tolerance === undefined ? undefined : cheapestOf(settings, tolerance);
  const reference = against ? `the ${against} solution` : last < 0 ? "nothing" : describeSetting(series[last]);
  writeWhole(join(out, TABLE), csvOf(settings));
  await (await import("../plot/convergence.js")).plotConvergence(out, settings, reference);
  return { reference, fields, settings, cheapest };
}

/** The first that meets the tolerance, unless a later one is faster by more than noise. */
export function cheapestOf(settings: readonly Setting[], tolerance: number): Setting | undefined {
  const accurate = settings.filter(({ error = Infinity }) => error <= tolerance);
  const least = Math.min(...accurate.map(({ seconds }) => seconds));
  return accurate.find(({ seconds }) => seconds <= least * (1 + NOISE.share) + NOISE.seconds);
}

async function within<T>(variant: Pick<Variant, "values">, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`with ${describeSetting(variant)}, ${error.message}`, error.path)
      : error;
  }
}

function fieldsOf(plans: readonly Plan[], wanted: readonly string[] | undefined, against?: string): readonly string[] {
  const [{ order, exact }] = plans;
  const isInAll = (name: string): boolean =>
    plans.every((plan) => plan.order.signature.outputs.some((output) => output.name === name));
  const outputs = order.signature.outputs.map(({ name }) => name).filter(isInAll);
  const stranger = wanted?.find((name) => !outputs.includes(name));
  if (stranger !== undefined) throw new InputError(unknownName("output", stranger, outputs));
  const usual =
    against === "exact" && exact[0] ? Object.keys(exact[0].outputs) : primaryFields(order.signature).filter(isInAll);
  return wanted ?? (usual.length > 0 ? usual : outputs);
}

function largestError(
  run: Run,
  reference: string | Run,
  fields: readonly string[],
  notify: (message: string) => void,
): number | undefined {
  const cellsOf = ({ summary }: Run): number[] => summary.grid.map(({ cells }) => cells);
  const [found, expected] = [
    resultOf(run),
    typeof reference === "string" ? referenceIn(run, reference) : resultOf(reference),
  ];
  if (
    typeof reference !== "string" &&
    run.summary.residual === undefined &&
    Math.abs(run.summary.time / reference.summary.time - 1) > 1e-9
  )
    notify(`warning: ${run.folder} ends at t = ${run.summary.time}, and its reference at ${reference.summary.time}`);
  const errors = fields
    .filter((name) => name in expected)
    .map((name) =>
      errorOf(
        found[name],
        typeof reference === "string" ? expected[name] : resampled(expected[name], cellsOf(reference), cellsOf(run)),
      ),
    );
  return errors.length > 0 ? Math.max(...errors) : undefined;
}

const referenceIn = (run: Run, name: string): ReturnType<typeof resultOf> =>
  name in run.summary.differences ? referenceOf(run, name) : {};

function orderAt(n: number, series: readonly Variant[], errors: readonly (number | undefined)[]): number | undefined {
  const [before, now] = [n - 1, n].map((position) => Number(Object.values(series[position]?.values ?? {})[0]));
  const order = Math.log((errors[n - 1] ?? NaN) / (errors[n] ?? NaN)) / Math.abs(Math.log(now / before));
  return Number.isFinite(order) ? order : undefined;
}

function csvOf(settings: readonly Setting[]): string {
  const rows = settings.map(({ values, status, seconds, error, order }) => [
    ...Object.values(values).map(textCell),
    status,
    seconds,
    error,
    order,
  ]);
  return `${[[...Object.keys(settings[0].values).map(textCell), "status", "seconds", "error", "order"], ...rows].join("\n")}\n`;
}

import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { memoised } from "../../generator/algebra/lists.js";
import { build, type BuildOptions } from "../../generator/build/build.js";
import { VERSION } from "../../generator/installation.js";
import type { SolverDescription } from "../../runtime/description.js";
import { InputError } from "../../runtime/errors.js";
import { type Checkpoint, findCheckpoint } from "../../runtime/node/checkpoint.js";
import { writeWhole } from "../../runtime/node/files.js";
import { FILES, type Notes, type Outcome } from "../../runtime/node/march.js";
import { sharedAxes } from "../../runtime/setup.js";
import { cellsIn, LINE, mostMembers } from "../../runtime/slab.js";
import { bytesFor } from "../../runtime/storage.js";
import type { Case } from "../case/case.js";
import { type Plan, planCase } from "../case/plan.js";
import { compare } from "./compare.js";
import { checkFolder, SUMMARY } from "./folder.js";
import type { Assignment } from "./member.js";
import { type Summary, SUMMARY_FORMAT } from "./summary.js";
import { supervise } from "./supervise.js";

export interface RunOptions extends BuildOptions {
  /** The folder for the results. */
  readonly out: string;
  /** All cores, unless given or unless the grid is too small to share. */
  readonly threads?: number;
  /** Replace results that are in the folder. */
  readonly force?: boolean;
  /** Go on from the folder's newest checkpoint. */
  readonly resume?: boolean;
  /** Called ten times a second, and at the end. A run that waits for a steady state may stop well short of `expected`. */
  readonly progress?: (steps: number, expected: number) => void;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** With fewer cells than this to each, threads spend longer meeting than stepping. */
const FEWEST_CELLS = 32;
const MOST_THREADS = 1024;

/**
 * Generates the case's solver, runs it on worker threads and writes data and plots.
 * A run that meets an unphysical state still returns: its summary has the status `failed`.
 */
export async function runCase(data: Case, options: RunOptions): Promise<Summary> {
  const { out: folder, force = false, notify = (): void => {}, progress } = options;
  const plan = planCase(data);
  const threads = threadsFor(plan, options.threads, notify);
  checkFolder(folder, force || options.resume === true);
  const identity = identityOf(data, plan);
  const resume = options.resume ? resumable(folder, identity, notify) : undefined;
  plan.warnings.forEach((warning) => notify(`warning: ${warning}`));

  const job = { folder, schedule: plan.schedule, identity, resume, progress: new Int32Array(new SharedArrayBuffer(8)) };
  const ticker = setInterval(
    () =>
      job.progress[0] > 0 &&
      progress?.(job.progress[0], Math.max(plan.expectedSteps || job.progress[1], job.progress[0] + 1)),
    100,
  );
  const prepare = memoised(async (): Promise<Assignment> => {
    const built = await build(plan.order, false, options);
    checkMemory(built.description, plan);
    notify(
      `running ${counted(cellsIn(sharedAxes(plan.problem)), plan.problem.replicas ? "replica" : "cell")} on the ${built.backend} back end with ${counted(threads, "thread")}`,
    );
    return { built, data: { ...data, model: undefined }, job };
  });
  const outcome = await supervise(threads, prepare).finally(() => clearInterval(ticker));
  if (!outcome.failure) progress?.(outcome.last.step, outcome.last.step);

  const summary = summarise(plan, outcome, folder, { backend: (await prepare()).built.backend, threads });
  for (const { name, meaning } of plan.order.signature.repairs ?? [])
    if (summary.repairs[name] > 0) notify(`warning: ${counted(summary.repairs[name], "time")}, ${meaning}`);
  writeWhole(join(folder, SUMMARY), `${JSON.stringify(summary, null, 2)}\n`);
  if (plan.plots) await (await import("../plot/plot.js")).plot(folder);
  return summary;
}

function threadsFor({ problem, order }: Plan, wanted: number | undefined, notify: (message: string) => void): number {
  const { axes, replicas } = problem;
  const { ghosts, shares } = order.signature;
  const helping = axes.length === 0 ? shares : undefined;
  const most = helping ?? mostMembers(sharedAxes(problem), ghosts);
  const useful = helping ? helping / LINE : shares ? most : (replicas?.count ?? cellsIn(axes) / FEWEST_CELLS);
  if (wanted === undefined) return Math.min(availableParallelism(), most, Math.ceil(useful));
  if (!Number.isInteger(wanted) || wanted < 1 || wanted > MOST_THREADS) {
    throw new InputError(`threads must be a whole number from 1 to ${MOST_THREADS}, not ${wanted}`);
  }
  if (wanted > most)
    notify(
      `warning: ${axes.length === 0 ? "this case has work" : "the grid's last axis has room"} for ${most} of the ${wanted} threads`,
    );
  return Math.min(wanted, most);
}

function checkMemory(description: SolverDescription, { problem }: Plan): void {
  const [needed, present] = [bytesFor(description, problem), totalmem()];
  const gibibytes = (bytes: number): string => `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
  if (needed > present)
    throw new InputError(`the fields need ${gibibytes(needed)}, and this machine has ${gibibytes(present)}`, [
      problem.replicas ? "parameters" : "grid",
    ]);
}

/** All that the solution depends on, in the form in which a checkpoint stores it. */
function identityOf({ constants, parameters, initial, boundaries }: Case, { order, problem }: Plan): Notes["identity"] {
  const { axes: grid, start, dt, cfl } = problem;
  const parts = {
    model: order.model.name,
    options: order.options,
    constants,
    parameters,
    grid,
    initial,
    boundaries,
    time: { start, dt, cfl },
  };
  return JSON.parse(
    JSON.stringify(parts, (_, value: unknown) => (value === Infinity ? "inf" : value)),
  ) as Notes["identity"];
}

function resumable(folder: string, identity: Notes["identity"], notify: (message: string) => void): Checkpoint<Notes> {
  const checkpoint = findCheckpoint<Notes>(join(folder, FILES.checkpoints), notify);
  const stored = checkpoint.notes.identity;
  // Options that later versions add are not in an older checkpoint, and do not count as a change.
  const known = (options: unknown): object =>
    Object.keys(stored.options as object).map((name) => (options as Record<string, unknown>)[name]);
  const changed = Object.keys({ ...stored, ...identity }).find((key) =>
    key === "options"
      ? !isDeepStrictEqual(known(stored[key]), known(identity[key]))
      : !isDeepStrictEqual(stored[key], identity[key]),
  );
  if (changed)
    throw new InputError(
      `the run in ${folder} cannot be resumed, because it had ${changed}: ${JSON.stringify(stored[changed] ?? {})}`,
      [changed],
    );
  notify(`resuming from step ${checkpoint.steps}`);
  return checkpoint;
}

function summarise(
  plan: Plan,
  outcome: Outcome,
  folder: string,
  machine: Pick<Summary, "backend" | "threads">,
): Summary {
  const [{ order, problem, schedule }, { first, last, steppingSeconds, residual, failure }] = [plan, outcome];
  const references = [...plan.exact, ...(order.model.references?.(order.options, problem, last.time) ?? [])];
  const result = problem.axes.length === 0 ? FILES.history : failure ? FILES.lastGood : FILES.final;
  const { lengthUnit, outputs } = order.signature;
  const unsettled = schedule.tolerance !== undefined && !((residual ?? Infinity) <= schedule.tolerance);
  return {
    format: SUMMARY_FORMAT,
    version: VERSION,
    status: failure ? "failed" : unsettled ? "not-steady" : "finished",
    model: order.model.name,
    options: order.options,
    grid: problem.axes,
    units: Object.fromEntries(
      [...[..."xyzt"].map((name) => ({ name, unit: lengthUnit })), ...outputs].flatMap(({ name, unit }) =>
        unit ? [[name, unit]] : [],
      ),
    ),
    cells: cellsIn(problem.axes),
    steps: last.step,
    time: last.time,
    dt: outcome.dt,
    ...machine,
    ranks: 1,
    steppingSeconds,
    totals: { start: first.totals, end: last.totals },
    repairs: last.repairs ?? {},
    ...(order.signature.mapped && { mapped: true }),
    ...(last.walls && {
      walls: Object.fromEntries(Object.entries(last.walls).map(([side, { sums }]) => [side, sums])),
    }),
    ...(order.signature.nodes && { velocities: order.signature.nodes.speeds.length ** 2 }),
    ...(problem.replicas && { replicas: problem.replicas.count, estimates: last.estimates }),
    differences: Object.fromEntries(
      references.map((reference) => [reference.name, compare(folder, result, last.time, reference)]),
    ),
    ...(Number.isFinite(residual) && { residual }),
    ...(failure && { failure }),
  };
}

/** A dry run. It checks a case, builds its solver, and steps some slabs of its grid for a moment to learn what it costs. */
import { build } from "../generator/build/build.js";
import type { Backend } from "../runtime/backend.js";
import type { SolverDescription } from "../runtime/description.js";
import { describeFailure, InputError, short, StateError } from "../runtime/errors.js";
import { openBackend } from "../runtime/node/open.js";
import type { Readings } from "../runtime/node/readings.js";
import { sharedAxes } from "../runtime/setup.js";
import { cellsIn, mostMembers } from "../runtime/slab.js";
import { Solver } from "../runtime/solver.js";
import { bytesFor } from "../runtime/storage.js";
import type { Parcel, Team } from "../runtime/team.js";
import type { Case } from "../api/case/case.js";
import { announce, type Plan, withPlan } from "../api/case/plan.js";
import { aligned } from "./columns.js";
import { describeSeconds } from "./progress.js";
import type { Cluster } from "../api/run/cluster.js";
import { checkFolder } from "../api/run/folder.js";
import { counted, describeBytes, describeWork, mostThreads, presentBytes, threadsFor } from "../api/run/resources.js";
import type { RunOptions } from "../api/run/run.js";
import { Warner } from "../api/run/warnings.js";
import { tuneEngineFor } from "./engine.js";

/** A slab of this size no longer fits the caches, so it steps as slowly as the whole. */
const SLAB_BYTES = 2e8;
const TRIAL_MILLISECONDS = 400;

interface Trial {
  readonly dt: number;
  readonly secondsPerCellStep: number;
  /** Of the state that it starts from. */
  readonly gauges: Readings;
}

export function rehearse(
  cluster: Cluster,
  data: Case,
  options: RunOptions,
  print: (text: string) => void,
): Promise<void> {
  const { out, force, resume, notify = (): void => {} } = options;
  return withPlan(data, async (plan) => {
    const threads = cluster.size * threadsFor(plan, cluster, options.threads, notify);
    if (cluster.rank > 0) return;
    checkFolder(out, Boolean(force || resume));
    announce(plan, notify);
    const built = await build(plan.order, false, options);
    tuneEngineFor("stepping");
    const bytes = bytesFor(built.description, plan.problem);
    if (bytes > presentBytes()) notify(`warning: this machine has only ${describeBytes(presentBytes())}`);
    const trials = tryOut(plan, built.description, await openBackend(built), bytes);
    const warner = new Warner(plan.order.signature, notify);
    for (const { gauges } of trials) warner.onTheWay(gauges);
    const rows = [
      ["solver", `${plan.order.model.name} on the ${built.backend} back end`],
      ["work", `${describeWork(plan)}, for up to ${counted(mostThreads(plan), "thread")} over all ranks`],
      ["memory", `${describeBytes(bytes)} for the fields, and up to 300 MB for each process`],
      ...(trials.length > 0 ? costsOf(plan, trials, threads) : [["time", "unknown: no slab of the grid fits here"]]),
    ];
    print(`The case passes its checks. These are estimates:\n${aligned(rows, "  ")}`);
  });
}

function costsOf({ problem, schedule, expectedSteps }: Plan, trials: readonly Trial[], threads: number): string[][] {
  const dt = Math.min(...trials.map((trial) => trial.dt));
  const steps = expectedSteps || Math.min(schedule.steps, Math.ceil((schedule.end - problem.start) / dt));
  const perCell = trials.reduce((sum, trial) => sum + trial.secondsPerCellStep, 0) / trials.length;
  const seconds = (perCell * cellsIn(sharedAxes(problem))) / threads;
  const bound = schedule.tolerance === undefined ? "" : "at most ";
  return [
    ["steps", `${bound}${steps} of ${short(dt)}${problem.cfl ? ", if the flow keeps its first pace" : ""}`],
    [
      "time",
      `${bound}${describeSeconds(seconds * steps)} of stepping with ${counted(threads, "thread")}, at ${Number(seconds.toPrecision(2))} s a step`,
    ],
  ];
}

/** The whole grid if it is small, and otherwise its first, middle and last slabs. */
function tryOut({ problem, setup }: Plan, description: SolverDescription, backend: Backend, bytes: number): Trial[] {
  const size = Math.min(Math.ceil(bytes / SLAB_BYTES), mostMembers(sharedAxes(problem), description.ghosts));
  if (bytes / size > Math.min(presentBytes() / 8, 10 * SLAB_BYTES)) return [];
  const ranks = [...new Set([0, size >> 1, size - 1])];
  return ranks.map((rank) => {
    try {
      return timed(
        new Solver(description, backend, setup, withoutOthers(rank, size)),
        TRIAL_MILLISECONDS / ranks.length,
      );
    } catch (error) {
      throw error instanceof StateError ? new InputError(describeFailure(error.failure), ["initial"]) : error;
    }
  });
}

/** The fastest step counts, since the first ones wait for memory and for the engine's compiler. */
function timed(solver: Solver, milliseconds: number): Trial {
  const { gauges = {} } = solver.observe();
  const end = performance.now() + milliseconds;
  let fastest = Infinity;
  try {
    for (let now = performance.now(); now < end || solver.steps < 2; now = performance.now()) {
      solver.advance();
      fastest = Math.min(fastest, performance.now() - now);
    }
  } catch (error) {
    // A slab without its neighbours is no longer the user's flow, and small cases get past their end.
    if (!(error instanceof StateError) || fastest === Infinity) throw error;
  }
  return { dt: solver.dt, secondsPerCellStep: fastest / 1000 / solver.slab.cells, gauges };
}

/** One member of a team. What the others would send is copied from its own cells beside the ghosts. */
function withoutOthers(rank: number, size: number): Team {
  const fill = ({ values, starts, length }: Parcel, inwards: number): void =>
    starts.forEach((start) => values.copyWithin(start, start + inwards * length, start + (inwards + 1) * length));
  return {
    rank,
    size,
    exchange({ fromLow, fromHigh }) {
      fill(fromLow, 1);
      fill(fromHigh, -1);
    },
    reduce() {},
  };
}

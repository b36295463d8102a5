import { join } from "node:path";
import { memoised } from "../../generator/algebra/lists.js";
import { build, type BuildOptions } from "../../generator/build/build.js";
import { InputError } from "../../runtime/errors.js";
import { writeWhole } from "../../runtime/node/files.js";
import type { Job } from "../../runtime/node/march.js";
import { newBoard, readBoard } from "../../runtime/node/readings.js";
import { bytesFor } from "../../runtime/storage.js";
import type { Case } from "../case/case.js";
import { announce, type Plan, withPlan } from "../case/plan.js";
import { Cluster } from "./cluster.js";
import { checkFolder, SUMMARY } from "./folder.js";
import { lockFolder } from "./lock.js";
import type { Assignment } from "./member.js";
import { checkMemory, counted, describeWork, leastBytes, threadsFor } from "./resources.js";
import { identityOf, resumable } from "./resume.js";
import { summarise, type Summary } from "./summary.js";
import { supervise } from "./supervise.js";
import { misses, Warner } from "./warnings.js";

export interface RunOptions extends BuildOptions {
  /** The folder for the results. */
  readonly out: string;
  /** All cores, unless given or unless the grid is too small to share. */
  readonly threads?: number;
  /** Replace results that are in the folder. */
  readonly force?: boolean;
  /** Go on from the folder's newest checkpoint. */
  readonly resume?: boolean;
  /** Once it is aborted, the run writes a checkpoint and returns with the status `stopped`. */
  readonly signal?: AbortSignal;
  /** It does the same after so many seconds. */
  readonly wallTime?: number;
  /** Called ten times a second, and at the end. A run that waits for a steady state may stop well short of `expected`. */
  readonly progress?: (steps: number, expected: number) => void;
}

const TICK_MILLISECONDS = 100;
/** A run that is over by then has its warnings once, at its end. */
const QUIET_MILLISECONDS = 2000;

/**
 * Generates the case's solver, runs it on worker threads and writes data and plots.
 * A run that meets an unphysical state still returns: its summary has the status `failed`.
 */
export async function runCase(data: Case, options: RunOptions): Promise<Summary> {
  return (await runOn(new Cluster(), data, options)) as Summary;
}

/**
 * Every rank calls it, and the first gets the summary.
 * @param onStart Called when the solver is built, from when on there is work to lose.
 * @param launch Gives the members their threads.
 */
export function runOn(
  cluster: Cluster,
  data: Case,
  options: RunOptions,
  onStart?: () => void,
  launch: typeof supervise = supervise,
): Promise<Summary | undefined> {
  const { out: folder, force = false, resume = false, wallTime = Infinity, notify = (): void => {} } = options;
  const deadline = performance.now() + 1000 * wallTime;
  return withPlan(data, async (plan) => {
    if (!(wallTime > 0)) throw new InputError(`the wall time must be above 0, not ${wallTime}`);
    const threads = threadsFor(plan, cluster, options.threads, notify);
    checkMemory(leastBytes(plan), plan, cluster);
    const [identity, { schedule, table }] = [identityOf(data, plan), plan];
    cluster.agreeOn("their cases or their flags", [identity, schedule, folder, resume, force]);
    checkFolder(folder, force || resume);
    const unlock = cluster.rank === 0 ? lockFolder(folder) : undefined;
    try {
      const [progress, stop] = [2, 1].map((length) => new Int32Array(new SharedArrayBuffer(4 * length)));
      const job: Job = {
        folder,
        schedule,
        identity,
        progress,
        stop,
        board: newBoard(plan.order.signature),
        resume: resume ? resumable(folder, data, plan, notify) : undefined,
      };
      announce(plan, notify);
      if (data.sweep) notify("running the case as it stands; `kinegen sweep` runs its sweep");

      const warner = new Warner(plan.order.signature, notify);
      let quietUntil = Infinity;
      const prepare = memoised(async (): Promise<Assignment> => {
        const built = await cluster.firstThenOthers(() => build(plan.order, false, options));
        cluster.agreeOn("their back ends or the checkpoints that they see", [built.backend, job.resume?.sha256]);
        checkMemory(bytesFor(built.description, plan.problem), plan, cluster);
        const team = `${cluster.size > 1 ? `${cluster.size} ranks of ` : ""}${counted(threads, "thread")}`;
        notify(`running ${describeWork(plan)} on the ${built.backend} back end with ${team}`);
        onStart?.();
        quietUntil = performance.now() + QUIET_MILLISECONDS;
        return { built, data: { ...plan.data, model: undefined }, table, mask: plan.mask, job, force };
      });
      const ticker = setInterval(() => {
        tick(job, plan, options, deadline);
        if (performance.now() > quietUntil) warner.onTheWay(readBoard(plan.order.signature, job.board));
      }, TICK_MILLISECONDS);
      const outcome = await launch(threads, cluster, prepare).finally(() => clearInterval(ticker));
      if (cluster.rank > 0 || !outcome) return undefined;
      if (!outcome.failure && !outcome.stopped) options.progress?.(outcome.last.step, outcome.last.step);
      const machine = { backend: (await prepare()).built.backend, threads, ranks: cluster.size };
      warner.atTheEnd({ ...outcome.gauges, ...outcome.last.repairs });
      return await publish(summarise(plan, outcome, folder, machine), plan, options);
    } finally {
      unlock?.();
    }
  });
}

function tick(
  { progress: [steps, atThisPace], stop }: Job,
  plan: Plan,
  { signal, progress }: RunOptions,
  deadline: number,
): void {
  if (signal?.aborted || performance.now() >= deadline) Atomics.store(stop, 0, 1);
  if (steps > 0) progress?.(steps, Math.max(plan.expectedSteps || atThisPace, steps + 1));
}

async function publish(summary: Summary, plan: Plan, { out, notify }: RunOptions): Promise<Summary> {
  for (const warning of misses(summary)) notify?.(warning);
  writeWhole(join(out, SUMMARY), `${JSON.stringify(summary, null, 2)}\n`);
  if (plan.plots && summary.status !== "stopped") await (await import("../plot/plot.js")).plot(out);
  return summary;
}

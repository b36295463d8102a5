import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { BuildOptions } from "../../generator/build/build.js";
import { InputError, StateError } from "../../runtime/errors.js";
import { FILES } from "../../runtime/node/march.js";
import { readCase } from "../../api/case/file.js";
import { complaintOf, FAILED, OUT_OF_TIME } from "../complaint.js";
import { tuneEngineFor } from "../engine.js";
import { Reporter } from "../progress.js";
import { Cluster } from "../../api/run/cluster.js";
import { defaultFolder } from "../../api/run/folder.js";
import { FolderTaken } from "../../api/run/lock.js";
import { describeRun } from "../report.js";
import { runOn } from "../../api/run/run.js";
import { Interruption } from "../signals.js";
import type { Summary } from "../../api/run/summary.js";
import { explainUnsteady } from "../unsteady.js";

export interface RunFlags {
  readonly set?: readonly string[];
  readonly backend?: BuildOptions["backend"];
  readonly threads?: number;
  readonly out?: string;
  readonly resume?: boolean;
  readonly force?: boolean;
  readonly wallTime?: number;
  readonly dryRun?: boolean;
  readonly mpi?: boolean;
}

/** An error that all ranks share is left to the first to tell, if it does so within this time. */
const GRACE_MILLISECONDS = 2000;

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const cluster = flags.mpi ? await Cluster.join(console.error) : new Cluster();
  try {
    await runAndReport(cluster, path, flags);
    cluster.mpi?.finish();
  } catch (error) {
    if (!cluster.mpi) throw error;
    const { text, status } = complaintOf(error);
    if (cluster.rank > 0) await setTimeout(GRACE_MILLISECONDS);
    console.error(`kinegen: ${cluster.rank > 0 ? `rank ${cluster.rank}: ` : ""}${text}`);
    cluster.mpi.abort(status);
  }
}

async function runAndReport(cluster: Cluster, path: string, flags: RunFlags): Promise<void> {
  const [file, reporter] = [readCase(path, flags.set), new Reporter()];
  const notify = (message: string): void => (cluster.rank === 0 ? reporter.notify(message) : undefined);
  const [interruption, isFree] = [new Interruption(notify), !flags.resume && !flags.force];
  const out = flags.out ?? defaultFolder(path, isFree);
  const options = { ...flags, out, notify, signal: interruption.signal, progress: reporter.progress.bind(reporter) };
  const onStart = (): void => {
    tuneEngineFor("stepping");
    interruption.listen();
  };
  let summary: Summary | undefined;
  try {
    if (flags.dryRun) await (await import("../rehearsal.js")).rehearse(cluster, file.data, options, console.log);
    else summary = await runOn(cluster, file.data, options, onStart);
  } catch (error) {
    // Runs that start together find the same folder free.
    if (error instanceof FolderTaken && !flags.out && isFree && !cluster.mpi) return runAndReport(cluster, path, flags);
    throw error instanceof InputError ? new InputError(file.explain(error)) : error;
  } finally {
    reporter.endLine();
  }
  if (summary) process.exitCode = conclude(summary, out, interruption.status);
}

/** Says how the run has ended, and returns the status to exit with. */
function conclude(summary: Summary, out: string, signalled: number | undefined): number {
  const { status, steps, failure } = summary;
  if (failure) {
    console.error(`kinegen: ${new StateError(failure).message}`);
    console.error(`The last good output, of step ${steps}, is in ${join(out, FILES.lastGood)}`);
    return FAILED;
  }
  if (status === "stopped") {
    console.error(`kinegen: stopped at step ${steps}, with a checkpoint in ${out}; add --resume to go on`);
    return signalled ?? OUT_OF_TIME;
  }
  console.log(describeRun(summary, out));
  if (status === "finished") return 0;
  console.error(`kinegen: ${explainUnsteady(summary, out)}`);
  return FAILED;
}

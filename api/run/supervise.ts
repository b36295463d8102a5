/** The team's threads. If one fails, the others are ended, so that none waits for ever. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../generator/installation.js";
import { InputError } from "../../runtime/errors.js";
import type { Outcome } from "../../runtime/node/march.js";
import { shareMemory } from "../../runtime/node/threads.js";
import type { Cluster } from "./cluster.js";
import type { Assignment, Place } from "./member.js";
import type { Reply } from "./thread.js";

/** Stepping makes no garbage, so the engine's usual nursery of 48 MB would be wasted on each thread. */
const NURSERY_MEGABYTES = 3;

/** A thread was lost, through no fault in the case. */
class ThreadError extends Error {
  override readonly name: string = "ThreadError";
}

/** Starts the threads, which load their code while `prepare` builds the solver, and returns what the first reports. */
export async function supervise(
  threads: number,
  { rank, size, shim }: Cluster,
  prepare: () => Promise<Assignment>,
): Promise<Outcome | undefined> {
  const shared = { rank, size, shim, threads, cores: availableParallelism(), memory: shareMemory(threads) };
  const start = (thread: number): Worker =>
    new Worker(packagePath("dist", "api", "run", "thread.js"), {
      workerData: { ...shared, thread } satisfies Place,
      // Flags of the host, such as --input-type, are not meant for the members.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
  const workers = Array.from({ length: threads }, (_, thread) => start(thread));
  const assign = (assignment: Assignment): void => workers.forEach((worker) => worker.postMessage(assignment));
  try {
    const [[outcome]] = await Promise.all([Promise.all(workers.map(outcomeOf)), prepare().then(assign)]);
    return outcome;
  } finally {
    // A thread that waits within MPI cannot be ended. After a failure the whole job is aborted instead.
    if (size === 1) await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function outcomeOf(worker: Worker, thread: number): Promise<Outcome | undefined> {
  const lost = (cause: string): ThreadError => new ThreadError(`thread ${thread} ended early, ${cause}`);
  return new Promise((resolve, reject) => {
    worker.once("message", (reply: Reply) =>
      "outcome" in reply ? resolve(reply.outcome) : reject(new InputError(reply.refusal, reply.path)),
    );
    worker.on("error", (error: NodeJS.ErrnoException) => {
      const isOutOfMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY" || /allocation failed/.test(error.message);
      reject(isOutOfMemory ? lost("out of memory") : error);
    });
    worker.once("exit", (status) => reject(lost(`with status ${status}`)));
  });
}

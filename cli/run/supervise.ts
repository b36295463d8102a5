/** The team's threads. If one fails, the others are ended, so that none waits for ever. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../generator/installation.js";
import { InputError } from "../../runtime/errors.js";
import type { Outcome } from "../../runtime/node/march.js";
import { shareMemory } from "../../runtime/node/threads.js";
import type { Assignment, Reply, Seat } from "./member.js";

/** Stepping makes no garbage, so the engine's usual nursery of 48 MB would be wasted on each thread. */
const NURSERY_MEGABYTES = 3;

/** Starts the threads, which load their code while `prepare` builds the solver, and returns what the first reports. */
export async function supervise(size: number, prepare: () => Promise<Assignment>): Promise<Outcome> {
  const shared = { size, cores: availableParallelism(), memory: shareMemory(size) };
  const start = (rank: number): Worker =>
    new Worker(packagePath("dist", "cli", "run", "member.js"), {
      workerData: { ...shared, rank } satisfies Seat,
      // Flags of the host, such as --input-type, are not meant for the members.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
  const workers = Array.from({ length: size }, (_, rank) => start(rank));
  const assign = (assignment: Assignment): void => workers.forEach((worker) => worker.postMessage(assignment));
  try {
    const [[outcome]] = await Promise.all([Promise.all(workers.map(outcomeOf)), prepare().then(assign)]);
    return outcome as Outcome;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function outcomeOf(worker: Worker, rank: number): Promise<Outcome | undefined> {
  return new Promise((resolve, reject) => {
    worker.once("message", (reply: Reply) =>
      "outcome" in reply ? resolve(reply.outcome) : reject(new InputError(reply.refusal, reply.path)),
    );
    worker.on("error", reject);
    worker.once("exit", (status) => reject(new Error(`thread ${rank} ended early, with status ${status}`)));
  });
}

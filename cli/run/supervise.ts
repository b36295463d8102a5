/** Starts the team's threads and waits for them. If one fails, the others are ended, so that none waits for ever. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../generator/installation.js";
import { InputError } from "../../runtime/errors.js";
import type { Outcome } from "../../runtime/node/march.js";
import { shareMemory } from "../../runtime/node/threads.js";
import type { Assignment, Reply } from "./member.js";

export async function supervise(work: Pick<Assignment, "built" | "data" | "job">, size: number): Promise<Outcome> {
  const shared = { ...work, size, cores: availableParallelism(), memory: shareMemory(size) };
  const workers = Array.from(
    { length: size },
    // Flags of the host, such as --input-type, are not meant for the members.
    (_, rank) =>
      new Worker(packagePath("dist", "cli", "run", "member.js"), {
        workerData: { ...shared, rank } satisfies Assignment,
        execArgv: [],
      }),
  );
  const outcomeOf = (worker: Worker, rank: number): Promise<Outcome> =>
    new Promise((resolve, reject) => {
      worker.once("message", (reply: Reply) =>
        "outcome" in reply ? resolve(reply.outcome) : reject(new InputError(reply.refusal, reply.path)),
      );
      worker.on("error", reject);
      worker.once("exit", (status) => reject(new Error(`thread ${rank} ended early, with status ${status}`)));
    });
  try {
    return (await Promise.all(workers.map(outcomeOf)))[0];
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

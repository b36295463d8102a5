/** The program of one worker thread. */
import { once } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { InputError, type Path } from "../../runtime/errors.js";
import type { Outcome } from "../../runtime/node/march.js";
import { type Assignment, type Place, takePart } from "./member.js";

export type Reply = { readonly outcome: Outcome | undefined } | { readonly refusal: string; readonly path: Path };

const port = parentPort as MessagePort;
const [assignment] = (await once(port, "message")) as [Assignment];
try {
  port.postMessage({ outcome: await takePart(workerData as Place, assignment) } satisfies Reply);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  port.postMessage({ refusal: error.message, path: error.path } satisfies Reply);
}

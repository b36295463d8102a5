/** An audit in a thread whose generator was loaded with more digits than usual. */
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../runtime/errors.js";
import type { SolverRequest } from "./request.js";
import { audit, type AuditOptions } from "./audit.js";

const { request, options } = workerData as { request: SolverRequest; options: AuditOptions };
try {
  parentPort?.postMessage(await audit(request, options));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  parentPort?.postMessage(error.message);
}

/** The program of a thread that tries some laws beside the rest of an audit. */
import { parentPort, workerData } from "node:worker_threads";
import { type Hearing, verdictsOf } from "./verdicts.js";

parentPort?.postMessage(verdictsOf(workerData as Hearing));

/** The processes of an MPI job, through a small library that `mpicc` has built. Each thread that uses them opens it. */
import type { Operation } from "../team.js";
import { loadLibrary } from "./native.js";

const OPERATIONS: readonly Operation[] = ["sum", "min", "max"];

/** All calls but `rank`, `size` and `abort` are collective. */
export interface Mpi {
  /** Tells whether this MPI can be used from a worker thread. */
  start(): boolean;
  rank(): number;
  size(): number;
  /** How many ranks share this one's machine. */
  ranksHere(): number;
  /** Swaps messages with both neighbours in the ring. Each is given by its position in `mail`. */
  pass(mail: Float64Array, toLow: number, toHigh: number, fromLow: number, fromHigh: number, count: number): void;
  combine(values: Float64Array, first: number, count: number, operation: Operation): void;
  /** Sleeps until all ranks have called it. */
  wait(): void;
  finish(): void;
  /** Ends every rank. */
  abort(status: number): void;
}

export function openMpi(path: string): Mpi {
  // An MPI may load plug-ins that expect its symbols to be global.
  const library = loadLibrary(path, true);
  const combine = library.func("void kinegen_combine(double *, int, int, int)");
  return {
    start: library.func("int kinegen_start()"),
    rank: library.func("int kinegen_rank()"),
    size: library.func("int kinegen_size()"),
    ranksHere: library.func("int kinegen_ranks_here()"),
    pass: library.func("void kinegen_pass(double *, int, int, int, int, int)"),
    combine: (values, first, count, operation) => void combine(values, first, count, OPERATIONS.indexOf(operation)),
    wait: library.func("void kinegen_wait()"),
    finish: library.func("void kinegen_finish()"),
    abort: library.func("void kinegen_abort(int)"),
  };
}

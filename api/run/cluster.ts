/** The ranks of an MPI job, or one process on its own. This is what their main threads do before and after stepping. */
import { digest } from "../../generator/build/cache.js";
import { InputError } from "../../runtime/errors.js";
import type { Mpi } from "../../runtime/node/mpi.js";

/** How Open MPI, MPICH and its relatives, and Slurm's srun tell a process how many it is one of. */
const SIZE_VARIABLES = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];
const WAY_OUT = "or pass --no-mpi, if each process is meant to run a case of its own";

export class Cluster {
  readonly rank: number;
  readonly size: number;
  /** The ranks on this one's machine. */
  readonly here: number;

  /** @param shim The library that `mpi` was opened from. */
  constructor(
    readonly mpi?: Mpi,
    readonly shim?: string,
  ) {
    [this.rank, this.size, this.here] = mpi ? [mpi.rank(), mpi.size(), mpi.ranksHere()] : [0, 1, 1];
  }

  /** Joins the job that a launcher has started this process in, if any. */
  static async join(notify: (message: string) => void): Promise<Cluster> {
    const size = Number(SIZE_VARIABLES.map((name) => process.env[name]).find(Boolean));
    if (!(size > 1)) return new Cluster();
    const refusal = (cause: string): InputError =>
      new InputError(`this is one of ${size} ranks, but ${cause}; ${WAY_OUT}`);
    let shim: string, mpi: Mpi;
    try {
      shim = await (await import("../../generator/build/mpi-shim.js")).buildMpiShim(notify);
      mpi = (await import("../../runtime/node/mpi.js")).openMpi(shim);
    } catch (error) {
      throw refusal(`MPI cannot be loaded: ${(error as Error).message}. Install MPI's compiler, or name it in MPICC`);
    }
    if (!mpi.start()) throw refusal("its MPI cannot work with threads. Use one that has MPI_THREAD_SERIALIZED");
    if (mpi.size() === size) return new Cluster(mpi, shim);
    const found = mpi.size();
    mpi.finish();
    throw refusal(`its MPI sees ${found}. Use the launcher and the mpicc of one MPI, and give srun --mpi=pmix`);
  }

  least(value: number): number {
    const values = Float64Array.of(value);
    this.mpi?.combine(values, 0, 1, "min");
    return values[0];
  }

  /** Ranks that went on with different values would wait for each other for ever, or mix their results. */
  agreeOn(what: string, value: unknown): void {
    const mark = parseInt(digest([JSON.stringify(value)]).slice(0, 12), 16);
    if (this.least(mark) !== -this.least(-mark))
      throw new InputError(`the ranks differ in ${what}; make them alike, ${WAY_OUT}`);
  }

  /** The others then find in the cache what the first has built. */
  async firstThenOthers<T>(work: () => Promise<T>): Promise<T> {
    if (this.rank > 0) this.mpi?.wait();
    const result = await work();
    if (this.rank === 0) this.mpi?.wait();
    return result;
  }
}

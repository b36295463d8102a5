/** Tries the laws on a solver. What it takes and gives is plain data, so another thread can do it. */
import type { Backend, Workspace } from "../../runtime/backend.js";
import type { SolverDescription } from "../../runtime/description.js";
import { InputError, StateError } from "../../runtime/errors.js";
import { Solver } from "../../runtime/solver.js";
import { lawsOf, type Subject, type Trials } from "../../runtime/testing/index.js";
import { wasmBackend } from "../../runtime/wasm.js";

export interface Hearing {
  readonly description: SolverDescription;
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly trials: Trials;
  /** The ids of the laws to try. */
  readonly laws: readonly string[];
}

export interface Verdict {
  readonly residual: number;
  /** Why the solver stopped, if it did. */
  readonly failure?: string;
}

export const subjectOf = (description: SolverDescription, backend: Backend): Subject => ({
  description,
  backend,
  createSolver: (setup, chosen = backend) => new Solver(description, chosen, setup),
});

/** For one solver at a time. Fresh pages would cost a solver of a high order more than its trial. */
function reusingMemory(backend: Backend): Backend {
  let largest: Workspace | undefined;
  return {
    name: backend.name,
    open(doubles) {
      if (largest && largest.heap.length >= doubles) largest.heap.fill(0, 0, doubles);
      else largest = backend.open(doubles);
      return { heap: largest.heap.subarray(0, doubles), bind: largest.bind };
    },
  };
}

/** By the id of the law. */
export function verdictsOf({ description, wasm, trials, laws }: Hearing): Record<string, Verdict> {
  const subject = subjectOf(description, reusingMemory(wasmBackend(wasm)));
  const verdicts: Record<string, Verdict> = {};
  for (const { id, errors } of lawsOf(description, trials).filter((law) => laws.includes(law.id))) {
    try {
      verdicts[id] = { residual: Math.max(...errors(subject)) };
    } catch (error) {
      if (!(error instanceof StateError || error instanceof InputError)) throw error;
      verdicts[id] = { residual: NaN, failure: error.message };
    }
  }
  return verdicts;
}

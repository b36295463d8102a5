import type { Backend } from "../backend.js";
import type { SolverDescription } from "../description.js";
import type { Setup } from "../setup.js";
import type { Solver } from "../solver.js";

/** A uniform state, with what the model's definitions give for it. */
export interface Trial<Value = number> {
  readonly initial: Readonly<Record<string, number>>;
  readonly parameters: Readonly<Record<string, number>>;
  readonly outputs: Readonly<Record<string, Value>>;
  /** Its time, if not 0. */
  readonly start?: number;
  /** The first components of the solution. */
  readonly populations?: readonly Value[];
  readonly moments?: readonly Value[];
  /** By how much its values may differ from cell to cell in a rough flow; 0.02 unless given. */
  readonly roughness?: number;
  /** An input that stays uniform there. */
  readonly unstirred?: string;
  /** An input to set to 1 in scattered cells, such as `obstacle`. */
  readonly scattered?: string;
  /** Forces or obstacles act on it, so it has no fixed point and no symmetry, and conserves only these totals. */
  readonly conservesOnly?: readonly string[];
  /** The bounds of every axis of a mapped grid. */
  readonly extent?: { readonly from: number; readonly to: number };
  /** The kind of boundary around it in a rough flow, if it is not periodic. */
  readonly within?: string;
  /** Values for the boundaries, where arbitrary ones will not do. */
  readonly onBoundary?: Readonly<Record<string, number>>;
  /** Kinds of boundary that do not fit its grid. */
  readonly without?: readonly string[];
  /** It is a fixed point, but the scheme or the grid conserves nothing. */
  readonly leaks?: boolean;
  /** In a solver whose cells are shared out: the values of one cell, and the sum of the parts that they give. */
  readonly shared?: { readonly from: readonly number[]; readonly into: readonly number[] };
  /** In a random process: the means that outputs settle on within the steps of the law `settles`. */
  readonly settlesOn?: Readonly<Record<string, number>>;
}

export interface Trials {
  readonly samples: readonly Trial[];
  readonly moments: readonly { readonly name: string; readonly weights: readonly number[] }[];
  readonly symmetries: readonly (readonly number[])[];
}

export interface Subject {
  readonly description: SolverDescription;
  /** The one that `createSolver` takes unless it is given another. */
  readonly backend: Backend;
  createSolver(setup: Setup, backend?: Backend): Solver;
}

/**
 * The one expression graph. Nodes are immutable and may be shared freely. A kernel is a pure function of one cell and
 * its neighbours: every load sees the fields as they were when the kernel began.
 */
import type { Long } from "../algebra/long.js";
import type { Rational } from "../algebra/rational.js";

/** A derived number, with what it means and where its definition comes from. */
export interface Fact {
  readonly id: string;
  readonly meaning: string;
  readonly value: Long;
  readonly closedForm?: string;
  readonly source: string;
}

/** Something that values vary with: the cell, the row of a counted loop, or the round of an iteration. */
export interface Scope {
  readonly name: string;
}

export interface Counter extends Scope {
  readonly count: number;
  /** Never unroll it: its rows have no zeros or symmetries to gain from. */
  readonly rolled?: boolean;
}

export const CELL: Scope = { name: "cell" };

/** An integer that is known for every row of the loops around it: base + Σ values[row]. */
export interface Index {
  readonly base: number;
  readonly terms: readonly { readonly counter: Counter; readonly values: readonly number[] }[];
}

/** One component of a field, at a fixed offset (x, y, z) from the cell. */
export interface Access {
  readonly field: string;
  readonly component: Index;
  readonly offset: readonly Index[];
  /** The length of an array that is no field, but the kernel's own for one cell. See `Scratch`. */
  readonly scratch?: number;
}

export interface Constant {
  readonly kind: "constant";
  readonly value: Long;
  readonly exact?: Rational;
  readonly fact?: Fact;
  /** Other facts that its fact was worked out from. A kernel that uses it counts as using them. */
  readonly madeFrom?: readonly Constant[];
  /** How it was folded from constants, where those lead back to facts or it is not exact. */
  readonly folded?: { readonly operator: Operator; readonly operands: readonly Constant[] };
}

export interface Table {
  readonly name: string;
  readonly entries: readonly Constant[];
}

export type Operator =
  | ("add" | "sub" | "mul" | "div" | "neg" | "abs" | "sqrt" | "floor")
  /** 2^k for a whole k from -1022 to 1023, and floor(log2 x) for a positive normal x. */
  | ("powerOfTwo" | "exponent")
  | ("less" | "lessEqual" | "and" | "or" | "not" | "select");

export interface Variable {
  readonly kind: "variable";
  readonly scope: Scope;
  readonly name: string;
}

/** Repeats `variables <- next`. A cell takes the step in which `done` holds, and is frozen from then on. */
export interface Iteration {
  readonly scope: Counter;
  readonly variables: readonly Variable[];
  readonly start: readonly Expr[];
  readonly next: readonly Expr[];
  readonly done: Expr;
  /** Cells in which this holds take no round, and count as converged. */
  readonly unless?: Expr;
  /** Made in this order at the end of each round in which `when` holds, after all that the round fetches. */
  readonly effects?: { readonly when: Expr; readonly puts: readonly Put[] };
  /** Entries of pools that a later round will fetch. C asks for them now. */
  readonly upcoming?: readonly Entry[];
}

export interface Entry<Value = Expr> {
  readonly field: string;
  readonly position: Value;
}

/** Writes an entry of a pool, or adds to it. */
export interface Put<Value = Expr> extends Entry<Value> {
  readonly value: Value;
  readonly adds: boolean;
}

/** A function that is emitted once and called from many places. It sees its inputs and nothing of the grid. */
export interface Routine {
  readonly name: string;
  readonly purpose: string;
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Expr[];
  /** The outputs, written out for other inputs. */
  readonly expand: (inputs: readonly Expr[]) => readonly Expr[];
}

export interface Call {
  readonly routine: Routine;
  readonly inputs: readonly Expr[];
}

export type Expr =
  | Constant
  | Variable
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "parameter"; readonly name: string }
  | { readonly kind: "load"; readonly access: Access }
  | { readonly kind: "operation"; readonly operator: Operator; readonly operands: readonly Expr[] }
  /** The entry of a table in the current row of a loop. */
  | { readonly kind: "entry"; readonly table: Table; readonly counter: Counter }
  /** The entry of a table at a position that each cell computes, clamped to the table. */
  | { readonly kind: "lookup"; readonly table: Table; readonly position: Expr }
  /** The entry of a pool, which is a field that is addressed by computed positions instead of by cells. */
  | { readonly kind: "fetch"; readonly field: string; readonly position: Expr }
  /** With `largest`, the largest term instead of the sum; or else the value of `picked` in the first row that has it. */
  | {
      readonly kind: "sumOver";
      readonly counter: Counter;
      readonly term: Expr;
      readonly largest?: true;
      readonly picked?: Expr;
    }
  /** A variable after its iteration. The index past the last tells whether the cell converged. */
  | { readonly kind: "outcome"; readonly iteration: Iteration; readonly index: number }
  | { readonly kind: "returned"; readonly call: Call; readonly index: number }
  // The remaining kinds guide simplification and differentiation, and do not survive the former.
  | { readonly kind: "sum"; readonly terms: readonly Expr[] }
  | { readonly kind: "named"; readonly name: string; readonly value: Expr }
  | { readonly kind: "withPartials"; readonly value: Expr; readonly partials: readonly PartialDerivative[] };

export interface PartialDerivative {
  readonly of: Expr;
  readonly slope: Expr;
}

export type Reduction = "sum" | "max";

export type Statement =
  | { readonly kind: "store"; readonly access: Access; readonly value: Expr }
  /** Raises the cell's failure flag unless `value` holds. The message reads "field reason". */
  | { readonly kind: "require"; readonly value: Expr; readonly field: string; readonly reason: string }
  | { readonly kind: "reduce"; readonly name: string; readonly reduction: Reduction; readonly value: Expr }
  /** Works a value out at this point, rather than just before its first use. */
  | { readonly kind: "settle"; readonly value: Expr }
  /** A row may overwrite what it loads itself, but not what another row or a later loop loads. */
  | { readonly kind: "forEach"; readonly counter: Counter; readonly body: readonly Statement[] };

export interface Kernel {
  readonly name: string;
  readonly purpose: string;
  readonly body: readonly Statement[];
  /** A loop that runs outside the sweep over cells, so that memory is read in a few long streams. */
  readonly planes?: Counter;
  /** Take one cell at a time. Otherwise the last vector of a row may also write past the row's end. */
  readonly singleLane?: boolean;
  /** Take one cell at a time in this order of memory, so that a cell loads what those before it have stored. */
  readonly inOrder?: "forward" | "backward";
  /** It reads more rows at once than a processor follows by itself, so C asks for them ahead of time. */
  readonly manyStreams?: boolean;
  /** It runs at the start or for output only, so it should be quick to compile rather than quick to run. */
  readonly seldom?: boolean;
}

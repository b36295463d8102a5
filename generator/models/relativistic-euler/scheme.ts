import type { Expr, Statement } from "../../ir/expression.js";
import type { Cells } from "../../schemes/relativistic/cells.js";
import type { Step } from "../../schemes/relativistic/stages.js";

/** What each `flux` derives. The model adds the boundaries, the pace and the outputs. */
export interface Scheme extends Step {
  readonly cells: Cells;
  /** A cell's Courant number in a step of length 1. */
  readonly rate: Expr;
  /** What the scheme needs of its parameters, checked before every step. */
  readonly demands?: readonly Statement[];
}

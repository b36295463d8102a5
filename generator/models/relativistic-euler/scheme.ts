import type { Cells } from "../../numerics/relativistic/cells.js";
import type { PacedStep } from "../relativistic-solver.js";

/** What each `flux` derives. The model adds the boundaries, the pace and the outputs. */
export interface Scheme extends PacedStep {
  readonly cells: Cells;
}

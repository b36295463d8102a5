import type { Cells } from "../../engines/conservation/cells.js";
import type { PacedStep } from "../../engines/conservation/solver.js";

/** What each `flux` derives. The model adds the boundaries, the pace and the outputs. */
export interface Scheme extends PacedStep {
  readonly cells: Cells;
}

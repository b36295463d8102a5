import type { Precision } from "../algebra/long.js";

/** Told how far a stage of the work has come. A stage may come round again, with finer samples or more digits. */
export type Progress = (stage: "sample" | "degree" | "node", done: number, total: number) => void;

export const UNWATCHED: Progress = () => {};

/** One of the attempts at a rule, of which two must agree. */
export interface Effort {
  readonly Long: Precision;
  /** From 0. No two attempts sample a weight at the same points. */
  readonly attempt: number;
  readonly progress: Progress;
}

import { join } from "node:path";
import { short } from "../runtime/errors.js";
import { FILES } from "../runtime/node/march.js";
import type { Summary } from "../api/run/summary.js";
import { readColumns } from "../api/run/table.js";

/** A residual has stalled if its best in the second half of a run is above this share of its best in the first. */
const STALLED = 0.9;
/** In fewer windows than these, a flow that is only starting looks the same. */
const FEWEST_WINDOWS = 100;

/** Why a run has found no steady state, and what to do about it. */
export function explainUnsteady({ steps, changing }: Summary, out: string): string {
  const verdict = `the flow is not steady after ${steps} steps`;
  const goOn = "raise time.steps or time.end, and --resume";
  if (changing)
    return `${verdict}: ${changing.input} still changes, as at t = ${short(changing.time)}. If it comes to rest later, ${goOn}; if not, leave out time.until`;
  return hasStalled(readColumns(join(out, FILES.residuals)).residual ?? [])
    ? `${verdict}, and its residual has stopped falling, so it may oscillate or drift for good; see ${FILES.residuals}. Raise time.tolerance, or leave out time.until`
    : `${verdict}; ${goOn}`;
}

function hasStalled(residuals: readonly number[]): boolean {
  const least = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b));
  const half = residuals.length >> 1;
  return residuals.length >= FEWEST_WINDOWS && least(residuals.slice(half)) > STALLED * least(residuals.slice(0, half));
}

/** The value at a cell's face from the averages around it. */
import { add, div, less, max, min, mul, named, ONE, select, sub } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";
import { weno5 } from "./weno.js";

export interface Reconstruction {
  /** The cells that it reads on each side. */
  readonly reach: number;
  /** At the face that the middle one of the cells shares with the next. */
  value(cells: readonly Expr[], settings?: Settings): Expr;
}

interface Settings {
  /** How far towards the face a slope is followed. A one-step scheme takes 1 less the Courant number. */
  readonly share?: Expr;
  /** The roughness that WENO counts as smooth. */
  readonly negligible?: Expr;
}

/** @param limiter The slope that two one-sided slopes allow. */
function limited(limiter: (behind: Expr, ahead: Expr) => Expr): Reconstruction {
  return {
    reach: 1,
    value: ([before, cell, after], { share = ONE } = {}) =>
      add(cell, mul(0.5, share, named("slope", limiter(sub(cell, before), sub(after, cell))))),
  };
}

export const RECONSTRUCTIONS: Readonly<Record<"constant" | "minmod" | "vanLeer" | "weno5", Reconstruction>> = {
  constant: { reach: 0, value: ([cell]) => cell },
  minmod: limited((a, b) => max(min(a, b), min(max(a, b), 0))),
  vanLeer: limited((a, b) => select(less(0, mul(a, b)), div(mul(2, a, b), add(a, b)), 0)),
  weno5: { reach: 2, value: (cells, settings) => weno5(cells, settings?.negligible) },
};

/** Finite volumes. Each cell holds the flux through its low faces, and gains what enters less what leaves. */
import { range } from "../../algebra/lists.js";
import { mul, parameter } from "../../ir/build.js";
import { along, load } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import type { Evolution } from "../../numerics/evolution.js";
import { rungeKutta, strang } from "../../numerics/runge-kutta.js";
import type { Stage } from "../../plan/stage.js";

export const fluxField = (axis: number): string => `flux${"XYZ"[axis]}`;

/** The time that one forward step covers. */
export const durationOf = (split: boolean): Expr => mul(split ? 0.5 : 1, parameter("dt"));

/**
 * @param share Turns the flux along an axis into a change of the cell: the duration over its width, or over its volume.
 * @param more What else enters, for each quantity, as if through the faces of an axis.
 */
export function afterFluxes(
  conserved: readonly Expr[],
  axes: readonly number[],
  share: (axis: number) => Expr,
  more: readonly Expr[] = [],
): Expr[] {
  return conserved.map((U, q) => {
    const [low, high] = [0, 1].map((end) => axes.map((axis) => load(fluxField(axis), q, along(axis, end))));
    return formula({
      U,
      low,
      high,
      more: more[q] ?? 0,
      share: axes.map(share),
    })`U + sum(share[a] (low[a] - high[a] + more))`;
  });
}

export interface Stepping {
  readonly axes: number;
  /** Of the Runge-Kutta scheme. */
  readonly order: 1 | 2 | 3;
  /** Whether a step is a sweep of dt/2 along each axis, and then the same sweeps in reverse. */
  readonly split: boolean;
}

/** @param along The forward step along some axes. Its `name` tells the kernels of one sweep from those of another. */
export function finiteVolume(
  { axes, order, split }: Stepping,
  along: (axes: readonly number[], duration: Expr, name: string) => Evolution,
): Stage[] {
  const sweep = (swept: readonly number[], name: string): Stage[] =>
    rungeKutta(order, along(swept, durationOf(split), name), name);
  return split ? strang(range(axes).map((axis) => sweep([axis], `Along${"XYZ"[axis]}`))) : sweep(range(axes), "");
}

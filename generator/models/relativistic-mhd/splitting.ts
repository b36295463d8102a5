/** The gas as two beams, of the particles that fly up the axis and down it (Qamar and Warnecke 2005, Sec. 4). */
import { Polynomial } from "../../algebra/polynomial.js";
import { fact } from "../../ir/build.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { equations, vector } from "../../notation/graph.js";
import { TIME } from "../../numerics/relativistic/gas.js";
import type { Plasma } from "./plasma.js";
import { ENERGY, MOMENTUM_X, partsOf, stateOf } from "./tensor.js";

/**
 * Jüttner's massless gas has the moments <u^k> = ∫ ξ^k (1 - v²)^(k+1) / (2 (1 - ξv)^(k+2)) dξ over the cosine ξ. With
 * s = ξ (1 - v²)/(1 - ξv) they are ∫ s^k/2 ds, and the two halves reach from 0 to v ± 1. So each scales from its value at rest.
 */
const AT_REST: readonly Constant[] = [0, 1].map((k) =>
  fact(
    `halfMoment[${k}]`,
    `<u^${k}> of the particles that fly up the axis, in a gas at rest`,
    "Qamar and Warnecke 2005, Eqs. 36 and 37",
    Polynomial.symbol("s").pow(k).div(2).integral("s", 0, 1).toRational(),
  ),
);

export const halfMoments = (v: Expr, sign: number): Expr[] =>
  vector({ v, sign, AT_REST, k: [0, 1] })`half[i] = sign AT_REST[i] (v + sign)^(k[i] + 1)`;

/** F± and W± of Eqs. 39 and 42. */
export function beamOf(
  { medium }: Plasma,
  primitive: readonly Expr[],
  sign: number,
): Record<"flux" | "conserved", Expr[]> {
  const [moving, resting] = [0, TIME].map((direction) => partsOf(medium, stateOf(primitive), direction));
  const [share, speed] = halfMoments(moving.speed, sign);
  const { flux, conserved } = equations({ moving, resting, share, speed })`
    flux[q]      = speed moving.carried[q] + share moving.stress[q]
    conserved[q] = share (resting.carried[q] + resting.stress[q])`.vectors;
  // The stress tensor of each beam is symmetric: its momentum is its flux of energy.
  return { flux, conserved: conserved.with(MOMENTUM_X, flux[ENERGY]) };
}

export interface Meeting {
  readonly flux: readonly Expr[];
  /** The state of Eq. 41, in which the two beams come to equilibrium. */
  readonly merged: readonly Expr[];
  /** Whether there is one. Otherwise the beams fly freely. */
  readonly merges: Expr;
}

/** Eq. 44: the share χ of the flux is that of free flight, and the rest is that of the merged state. */
export function meet(plasma: Plasma, left: readonly Expr[], right: readonly Expr[], chi: Expr): Meeting {
  const [up, down] = [beamOf(plasma, left, 1), beamOf(plasma, right, -1)];
  const { free, met, between } = equations({ up, down, left, right })`
    free[q]    = up.flux[q] + down.flux[q]
    met[q]     = up.conserved[q] + down.conserved[q]
    between[q] = 0.5 (left[q] + right[q])`.vectors;
  const { primitive: merged, isSound: merges } = plasma.recover(met, between);
  const collided = plasma.flux(merged, 0);
  const flux = vector({ merges, chi, free, collided })`merges ? chi free[i] + (1 - chi) collided[i] : free[i]`;
  return { flux, merged, merges };
}

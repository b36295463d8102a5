/** The states that `hlle` reconstructs on the two sides of a face. */
import { sub, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { SLOPES, THIRD_ORDER_SLOPES } from "../../numerics/reconstruction.js";
import { enthalpyOf } from "../../numerics/relativistic/gas.js";
import type { Gas } from "./gas.js";

/** A state lists ρ, p, the four-velocity and perhaps a level set. */
const FIRST_VELOCITY = 2;

/** In a shock, both neighbours may run into a cell at this Mach number before it loses its slopes. */
const MOST_MACH = 0.75;

/** Koren's slope keeps fans and contacts sharp, but in the velocity it would leave noise behind slow shocks. */
function slopeOf({ options: { limiter, velocities } }: Gas, component: number): (behind: Expr, ahead: Expr) => Expr {
  if (limiter !== "third-order") return SLOPES[limiter];
  const isVelocity = component >= FIRST_VELOCITY && component < FIRST_VELOCITY + velocities;
  return THIRD_ORDER_SLOPES[isVelocity ? "harmonic" : "koren"];
}

/**
 * The share of its slopes that a cell keeps. If both its edges ran inwards faster than its sound, both fluxes would be those
 * of the gas outside: the cell would swallow all that comes, and launch no shock. Every limiter allows that state. Cold gas
 * may converge as fast without a shock, so the speed counts as far as the pressure jumps.
 */
function keptShare(gas: Gas, line: readonly (readonly Expr[])[], axis: number): Expr {
  const [low, cell, high] = line.map((primitive) => gas.stateOf(primitive));
  // The square of the speed of sound is about p/w. The heat capacity of cold gas will do for that.
  const w = enthalpyOf(() => gas.eos(ZERO), cell);
  return formula({ low, cell, high, axis, w, MOST_MACH })`
    closing = max(min(low.u[axis] - cell.u[axis], cell.u[axis] - high.u[axis]), 0)
    highest = max(low.pressure, cell.pressure, high.pressure)
    lowest  = min(low.pressure, cell.pressure, high.pressure)
    rush    = w (closing (highest - lowest))^2
    allowed = MOST_MACH^2 cell.pressure (1 + cell.u[axis]^2) highest^2   # to the gas, du is a speed of du/√(1 + u²)
    kept    = allowed < rush ? allowed / rush : 1`;
}

/**
 * The state at an edge of the middle one of three cells along an axis.
 * @param sign 1 for its high edge, and -1 for its low one.
 */
export function edgeOf(gas: Gas, line: readonly (readonly Expr[])[], axis: number, sign: number): Expr[] {
  const [behind, cell, ahead] = sign > 0 ? line : line.toReversed();
  const kept = keptShare(gas, line, axis);
  const slope = cell.map((value, q) => slopeOf(gas, q)(sub(value, behind[q]), sub(ahead[q], value)));
  return vector({ cell, kept, slope })`cell[i] + kept / 2 * slope[i]`;
}

/** The states that `hlle` reconstructs on the two sides of a face. */
import { add, div, less, max, min, mul, named, select, square, sub, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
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
  const [low, state, high] = line.map((cell) => gas.stateOf(cell));
  const closing = max(min(sub(low.u[axis], state.u[axis]), sub(state.u[axis], high.u[axis])), 0);
  // The square of the speed of sound is about p/w. The heat capacity of cold gas will do for that.
  const inertia = enthalpyOf(() => gas.eos(ZERO), state);
  const pressures = [low, state, high].map(({ pressure }) => pressure);
  const highest = named("highest", max(...pressures));
  const rush = named("rush", mul(inertia, square(mul(closing, sub(highest, min(...pressures))))));
  // A change du along the axis is a speed of du/√(1 + u²) to the gas.
  const allowed = named("allowed", mul(MOST_MACH ** 2, state.pressure, add(1, square(state.u[axis])), square(highest)));
  return named("kept", select(less(allowed, rush), div(allowed, rush), 1));
}

/**
 * The state at an edge of the middle one of three cells along an axis.
 * @param sign 1 for its high edge, and -1 for its low one.
 */
export function edgeOf(gas: Gas, line: readonly (readonly Expr[])[], axis: number, sign: number): Expr[] {
  const [behind, cell, ahead] = sign > 0 ? line : line.toReversed();
  const half = mul(0.5, keptShare(gas, line, axis));
  return cell.map((value, q) => add(value, mul(half, slopeOf(gas, q)(sub(value, behind[q]), sub(ahead[q], value)))));
}

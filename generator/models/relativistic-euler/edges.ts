/** The states that `hlle` reconstructs on the two sides of a face. */
import { add, div, less, max, min, mul, named, select, square, sub, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { SLOPES, THIRD_ORDER_SLOPES } from "../../schemes/reconstruction.js";
import { enthalpyOf } from "../../schemes/relativistic/gas.js";
import type { Gas } from "./gas.js";

/** A state lists ρ, p, the four-velocity and perhaps a level set. */
const PRESSURE = 1;
const FIRST_VELOCITY = 2;

/** In a shock, the edges of a cell may run towards its middle at this Mach number before it loses its slopes. */
const MOST_MACH = 0.5;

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
 * @param closing The four-velocity with which the edge runs towards the middle.
 */
function keptShare(gas: Gas, line: readonly (readonly Expr[])[], axis: number, closing: Expr): Expr {
  const state = gas.stateOf(line[1]);
  // The square of the speed of sound is about p/w. The heat capacity of cold gas will do for that.
  const inertia = enthalpyOf(() => gas.eos(ZERO), state);
  const pressures = line.map((cell) => cell[PRESSURE]);
  const highest = named("highest", max(...pressures));
  const rush = named("rush", mul(inertia, square(mul(max(closing, 0), sub(highest, min(...pressures))))));
  // A change du along the axis is a speed of du/√(1 + u²) to the gas.
  const allowed = named("allowed", mul(MOST_MACH ** 2, state.pressure, add(1, square(state.u[axis])), square(highest)));
  return named("kept", select(less(allowed, rush), div(allowed, rush), 1));
}

/**
 * The state at the edge that the middle one of three cells shares with the last.
 * @param sign 1 if the cells run up the axis, and -1 if down.
 */
export function edgeOf(gas: Gas, line: readonly (readonly Expr[])[], axis: number, sign: number): Expr[] {
  const [behind, cell, ahead] = line;
  const rises = cell.map((value, q) => mul(0.5, slopeOf(gas, q)(sub(value, behind[q]), sub(ahead[q], value))));
  const kept = keptShare(gas, line, axis, mul(-sign, rises[FIRST_VELOCITY + axis]));
  return cell.map((value, q) => add(value, mul(kept, rises[q])));
}

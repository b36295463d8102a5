/**
 * Inlets and pressure ends. A ghost there starts as a copy of a cell in front of it, and trades the equilibrium of that cell
 * for one that meets the boundary's values (Guo, Zheng and Shi 2002). Stresses stay, so a developed flow passes unchanged.
 */
import type { Operand } from "../ir/build.js";
import { load } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";
import { equations, vector } from "../notation/graph.js";
import type { Rules } from "../plan/stage.js";

export interface Fluid {
  readonly density: Expr;
  readonly pressure: Expr;
  readonly u: readonly Expr[];
}

/** What the kernel of an open end finds in its ghost. */
export interface OpenEnd {
  readonly inside: Fluid;
  readonly given: Fluid;
  readonly soundSpeed: Expr;
  /** How far the ghost lies from the side, over how far the cell does that it copies. */
  readonly lever?: Operand;
  /** Makes the trade, for the equilibrium of this state. */
  become(beyond: Fluid): Statement[];
}

/** Populations with one equilibrium in the place of another. */
export function traded(f: readonly Expr[], before: readonly Expr[], after: readonly Expr[]): Expr[] {
  return vector({ f, before, after })`f[i] + (after[i] - before[i])`;
}

const outwardOf = (u: readonly Expr[]): Expr[] => u.map((_, axis) => load("outward", axis));

/**
 * An inlet lets in the fluxes of the given state, at its temperature. The pressure comes from within, as far as sound can
 * carry it up the stream: the gas is not thinned beyond the speed of sound, and one that is faster comes in as it is given.
 */
export function feed({ inside, given, soundSpeed, become }: OpenEnd, seldom?: boolean): Rules[string] {
  const { density, pressure, vectors } = equations({ inside, given, soundSpeed, outward: outwardOf(given.u) })`
    mach        = -dot(given.u, outward) / soundSpeed
    compression = mach > 1 ? 1 : max(inside.pressure / given.pressure, mach)
    density     = compression given.density
    pressure    = compression given.pressure
    u[i]        = outward[i]^2 > 0 ? given.u[i] / compression : given.u[i]`;
  const purpose = "Brings a copy of the outermost cell to the fluxes of an inlet.";
  const body = become({ density, pressure, u: vectors.u });
  return { kind: "copy", amend: { name: "feed", purpose, singleLane: true, seldom, body }, corners: true };
}

/**
 * The given pressure lies on the side, unless it would draw the gas out faster than sound. Gas that leaves keeps its temperature and its
 * velocity along the side. Gas that enters takes the given ones, the more so the steeper it enters.
 */
export function holdPressure(
  { inside, given, soundSpeed, lever = 1, become }: OpenEnd,
  seldom?: boolean,
): Rules[string] {
  const { density, pressure, vectors } = equations({ inside, given, soundSpeed, lever, outward: outwardOf(inside.u) })`
    between(a, b, share) = a + share (b - a)
    leaving   = dot(inside.u, outward)
    mach      = leaving / soundSpeed
    fresh     = min(leaving, 0)^2 / (dot(inside.u, inside.u) + 1e-300)
    # Unlike a straight line through the given pressure, this stays positive.
    continued = given.pressure^2 / between(given.pressure, inside.pressure, lever)
    pressure  = max(continued, min(mach, 1) inside.pressure)
    density   = pressure between(inside.density / inside.pressure, given.density / given.pressure, fresh)
    u[i]      = outward[i]^2 > 0 ? inside.u[i] (inside.pressure / pressure) : between(inside.u[i], given.u[i], fresh)`;
  const purpose = "Brings a copy of a cell to the pressure of an open end.";
  const body = become({ density, pressure, u: vectors.u });
  return { kind: "copy", amend: { name: "holdPressure", purpose, singleLane: true, seldom, body }, level: true };
}

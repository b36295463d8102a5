/**
 * Inlets and pressure ends. A ghost there starts as a copy of a cell in front of it, and trades the equilibrium of that cell
 * for one that meets the boundary's values (Guo, Zheng and Shi 2002). Stresses stay, so a developed flow passes unchanged.
 */
import type { BoundaryRule } from "../../runtime/description.js";
import { add, div, dot, less, max, min, mul, named, neg, type Operand, select, square, sub } from "../ir/build.js";
import { load } from "../ir/control.js";
import type { Expr, Kernel, Statement } from "../ir/expression.js";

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

export const OPEN_RULES = {
  inflow: { kind: "fill", kernel: "initialise" },
  outflow: { kind: "copy" },
  feed: { kind: "copy", amend: "feed", corners: true },
  pressure: { kind: "copy", amend: "holdPressure", level: true },
} as const satisfies Record<string, BoundaryRule>;

/** Populations with one equilibrium in the place of another. */
export function traded(f: readonly Expr[], before: readonly Expr[], after: readonly Expr[]): Expr[] {
  return f.map((population, q) => add(population, sub(after[q], before[q])));
}

const outwardOf = (u: readonly Expr[]): Expr[] => u.map((_, axis) => load("outward", axis));

/**
 * An inlet lets in the fluxes of the given state, at its temperature. The pressure comes from within, as far as sound can
 * carry it up the stream: the gas is not thinned beyond the speed of sound, and one that is faster comes in as it is given.
 */
export function feed({ inside, given, soundSpeed, become }: OpenEnd): Kernel {
  const mach = named("mach", div(neg(dot(given.u, outwardOf(given.u))), soundSpeed));
  const compression = named("compression", select(less(1, mach), 1, max(div(inside.pressure, given.pressure), mach)));
  return {
    name: OPEN_RULES.feed.amend,
    purpose: "Brings a copy of the outermost cell to the fluxes of an inlet.",
    singleLane: true,
    body: become({
      density: mul(compression, given.density),
      pressure: mul(compression, given.pressure),
      u: byDirection(
        given.u,
        (part) => div(part, compression),
        (part) => part,
      ),
    }),
  };
}

/**
 * The given pressure lies on the side, unless it would draw the gas out faster than sound. Gas that leaves keeps its temperature and its
 * velocity along the side. Gas that enters takes the given ones, the more so the steeper it enters.
 */
export function holdPressure({ inside, given, soundSpeed, lever = 1, become }: OpenEnd): Kernel {
  const between = (from: Expr, to: Expr, share: Operand): Expr => add(from, mul(share, sub(to, from)));
  const leaving = named("leaving", dot(inside.u, outwardOf(inside.u)));
  const mach = named("mach", div(leaving, soundSpeed));
  const fresh = named("fresh", div(square(min(leaving, 0)), add(dot(inside.u, inside.u), 1e-300)));
  // Unlike a straight line through the given pressure, this stays positive.
  const continued = div(square(given.pressure), between(given.pressure, inside.pressure, lever));
  const pressure = named("pressureBeyond", max(continued, mul(min(mach, 1), inside.pressure)));
  const coldness = between(div(inside.density, inside.pressure), div(given.density, given.pressure), fresh);
  return {
    name: OPEN_RULES.pressure.amend,
    purpose: "Brings a copy of a cell to the pressure of an open end.",
    singleLane: true,
    body: become({
      density: mul(pressure, coldness),
      pressure,
      u: byDirection(
        inside.u,
        (part) => mul(part, div(inside.pressure, pressure)),
        (part, axis) => between(part, given.u[axis], fresh),
      ),
    }),
  };
}

type Change = (part: Expr, axis: number) => Expr;

function byDirection(u: readonly Expr[], across: Change, along: Change): Expr[] {
  const outward = outwardOf(u);
  return u.map((part, axis) => select(less(0, square(outward[axis])), across(part, axis), along(part, axis)));
}

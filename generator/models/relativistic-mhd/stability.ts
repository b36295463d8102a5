/**
 * The kinetic flux splits a magnetised gas as if it were massless particles. A Fourier analysis of its first-order step shows
 * that it blows noise up in three kinds of state.
 */
import type { Expr } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { enthalpyOf, type Medium, ownFieldOf, stateOf } from "./tensor.js";

/** Beyond this Lorentz factor, the beam that flies upstream sharpens waves that it should damp. */
const MOST_LORENTZ = 1.55;
/** The merged state is too sensitive beyond this b²/w, times its share 1 - χ of the flux. */
const MOST_MERGED_MAGNETISATION = 4;
/** Heun's stages damp a decay only up to this rate, in steps. */
const HEUN_LIMIT = 2;

interface Stability {
  /** No wave grows. */
  readonly isDamped: Expr;
  /** None decays faster than a step can follow. */
  readonly fitsStep: Expr;
}

function stabilityOf(medium: Medium, primitive: readonly Expr[], chi: Expr, courant: Expr): Stability {
  const state = stateOf(primitive);
  const scope = { w: enthalpyOf(medium, state), chi, courant, MOST_LORENTZ, MOST_MERGED_MAGNETISATION, HEUN_LIMIT };
  // Free flight spreads momentum with the inertia w + b², but motion along the field has only w. So such motion decays 1 + b²/w
  // times as fast as it should. A field along x adds to that only as far as the gas moves.
  const { isDamped, fitsStep } = equations(state, ownFieldOf(medium, state), scope)`
    W2       = 1 + dot(u, u)
    field    = (dot(across, across) / W2 + dot(u, u) bSquared) / W2
    isDamped = W2 <= MOST_LORENTZ^2 and (1 - chi) bSquared <= MOST_MERGED_MAGNETISATION w
    fitsStep = chi courant (w + field) <= HEUN_LIMIT w`;
  return { isDamped, fitsStep };
}

/**
 * Whether a face may take the kinetic flux. A step overshoots only in a wave that alternates over several cells. So a lone cell
 * within a shock may exceed that limit, where a flux that switched on and off would shed noise.
 * @param sides The primitive states of its two cells.
 * @param courant dt/dx.
 */
export function isStable(medium: Medium, sides: readonly (readonly Expr[])[], chi: Expr, courant: Expr): Expr {
  const [left, right] = sides.map((primitive) => stabilityOf(medium, primitive, chi, courant));
  return formula({ left, right })`left.isDamped and right.isDamped and (left.fitsStep or right.fitsStep)`;
}

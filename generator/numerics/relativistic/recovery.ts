/** From D, m and E back to the state, by Newton's method on the pressure. */
import { and, div, less, named, neg, withPartials } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { solve } from "../solve.js";
import type { EquationOfState, State } from "./gas.js";

/** Convergence is quadratic, so nothing is left after a step of this share. */
const LAST_STEP = 1e-8;
/** A cold gas meets its rounding errors sooner. */
const ROUNDING = 1e-15;

const partsOf = (conserved: readonly Expr[]): { D: Expr; m: Expr[]; E: Expr } => ({
  D: conserved[0],
  m: conserved.slice(1, -1),
  E: conserved[conserved.length - 1],
});

/** Whether a gas has these D, m and E, with a pressure that is more than rounding. Those that one has form a convex set. */
export const isAdmissible = (conserved: readonly Expr[]): Expr =>
  formula(partsOf(conserved), { ROUNDING })`D > 0 and E > 0 and dot(m, m) + D^2 < (1 - 4 ROUNDING) E^2`;

/** The pressure is right where s = Dh, with h = 1 + κ p/ρ. */
function trial(kappa: EquationOfState, conserved: readonly Expr[], p: Expr): State & { excess: Expr; size: Expr } {
  const { density, excess, size, vectors } = equations(partsOf(conserved), { kappa, p })`
    Q         = E + p                              # w W²
    invariant = E^2 - dot(m, m)
    size      = invariant + p (E + E + p)          # Q² - m²
    s         = sqrt(size)                         # w W
    density   = D s / Q
    u[i]      = m[i] (1 / s)
    excess    = kappa(p / density) p Q + D s - size`;
  return { density, pressure: p, u: vectors.u, excess, size };
}

/**
 * The excess is negative at p = 0, rises, and is first concave and then convex. So steps that stop at 0 converge from any
 * guess. The state can be differentiated with respect to what is conserved.
 */
export function recover(
  eos: EquationOfState,
  conserved: readonly Expr[],
  guess: Expr,
): { state: State; isSound: Expr } {
  const { values, converged } = solve("recovery", {
    start: { pressure: guess },
    residuals: ([p]) => [trial(eos, conserved, p).excess],
    tuned({ unknowns: [p], step: [step] }) {
      const { next, done } = equations(trial(eos, conserved, p), { p, step, LAST_STEP, ROUNDING })`
        next = max(p - step, 0)
        done = abs(step) <= LAST_STEP p or abs(excess) <= ROUNDING size`;
      return { next: [next], done };
    },
    mostRounds: 60,
  });
  const [root] = values;
  return { state: stateAt(eos, conserved, root), isSound: and(isAdmissible(conserved), converged, less(0, root)) };
}

/** The state of a pressure that is known to be right. */
export function stateAt(eos: EquationOfState, conserved: readonly Expr[], root: Expr): State {
  const excess = ([p, ...at]: readonly Expr[]): Expr[] => [trial(eos, at, p).excess];
  const [[byPressure, ...slopes]] = linearise(excess, [root, ...conserved]).jacobian;
  const partials = conserved.map((of, q) => ({ of, slope: neg(div(slopes[q], byPressure)) }));
  const { density, pressure, u } = trial(eos, conserved, withPartials(named("pressure", root), partials));
  return { density, pressure, u };
}

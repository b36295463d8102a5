/**
 * From what is conserved back to the state. The paper nests a cubic for U = wW² in Newton's method on v². Here the momentum
 * gives v² for any U, which leaves one equation in U that rises monotonically, so a bracket makes Newton's method safe.
 */
import { not } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import type { Defined } from "../../notation/tags.js";
import { solve } from "../../numerics/solve.js";
import { ENERGY, type Magnetised, type Medium, MOMENTUM_X } from "./tensor.js";

/** Convergence is quadratic, so nothing is left after a step of this share. */
const LAST_STEP = 1e-8;
/** A fast flow meets its rounding errors sooner. */
const ROUNDING = 4e-15;
/** A heat below this share of the energy could come out with either sign. */
const LEAST_HEAT = 2e-14;

/** The mass D, the momentum Q, the energy E and the field B, their products, and the medium's constants. */
function symbolsOf(medium: Medium, conserved: readonly Expr[]): object {
  const Q = conserved.slice(MOMENTUM_X, ENERGY);
  const B = [medium.bx, ...conserved.slice(ENERGY + 1)];
  const products = equations({ Q, B })`
    QQ = dot(Q, Q)
    QB = dot(Q, B)
    BB = dot(B, B)`;
  return { D: conserved[0], Q, E: conserved[ENERGY], B, ...products, ...medium };
}

/** Whether a state with positive ρ and p conserves this, in the closed form of Wu and Tang (2017). Those form a convex set. */
export function isAdmissible(medium: Medium, conserved: readonly Expr[]): Expr {
  return formula(symbolsOf(medium, conserved), { LEAST_HEAT })`
    energy = (1 - LEAST_HEAT) E
    rest   = mass D
    spare  = energy^2 - (rest^2 + QQ)
    gap    = BB - energy
    phi    = sqrt(gap^2 + 3 spare)
    lead   = phi - 2 gap
    D > 0 and E > 0 and spare > 0 and lead > 0 and lead^2 (phi + gap) > 27/2 * (rest^2 BB + QB^2)`;
}

/** The state that has the given mass and momentum at this U, and by how much it misses the energy. */
const trial = (given: object, U: Expr): Defined<Expr> => equations(given, { U })`
  vB       = QB / U                                                # v·B
  slowness = 1 - (QQ + vB^2 (U + U + BB)) / (U + BB)^2             # 1 - v², from the square of Eq. 31
  density  = D sqrt(slowness)
  pressure = (U slowness - mass D sqrt(slowness)) (1 / kappa)      # Eq. 30
  u[i]     = (Q[i] + vB B[i]) (1 / ((U + BB) sqrt(slowness)))      # Eq. 31
  excess   = U - pressure + (BB - (BB slowness + vB^2) / 2) - E    # Eq. 29
  isReal   = slowness > 0                                          # at too low a U, the gas would outrun light`;

/** @param near A state that is much like it. */
export function recover(
  medium: Medium,
  conserved: readonly Expr[],
  near: Magnetised,
): { state: Magnetised; isSound: Expr } {
  const given = symbolsOf(medium, conserved);
  const exists = isAdmissible(medium, conserved);
  const { most, guess } = equations(given, near)`
    most  = 2 E                                                    # U - p is at most E, and p is at most U/2
    guess = min((mass density + kappa pressure) (1 + dot(u, u)), most)`;
  const { values, converged } = solve("recovery", {
    start: { U: guess },
    residuals: ([U]) => [trial(given, U).excess],
    bracket: [0, most],
    admissible: ([U]) => trial(given, U).isReal,
    tuned: ({ unknowns: [U], step: [step] }) => ({
      done: formula(trial(given, U), given, { U, step, LAST_STEP, ROUNDING })`
        abs(step) <= LAST_STEP slowness U or abs(excess) <= ROUNDING E`,
    }),
    unless: not(exists),
    // Enough to halve the bracket down to rounding, and then some.
    mostRounds: 100,
  });
  const { density, pressure, vectors, isReal } = trial(given, values[0]);
  return {
    state: { density, pressure, u: vectors.u, across: conserved.slice(ENERGY + 1) },
    isSound: formula({ exists, converged, isReal, pressure })`exists and converged and isReal and pressure > 0`,
  };
}

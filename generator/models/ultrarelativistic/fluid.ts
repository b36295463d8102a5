/** The massless Jüttner gas: its reduced densities, its currents, and the way back from those to its state. */
import { factorial } from "../../algebra/rational.js";
import { add, div, fact, mul, named, type Operand, ZERO } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { fluxOf, lorentzOf, type State, TIME } from "../../numerics/relativistic/gas.js";
import { SOURCE } from "./options.js";

/** The particles have no mass, so their density does not act on the flow. */
export type Flow = Omit<State, "density">;

/** The number of factors of momentum in a moment: 1 for the current of particles, and 2 for the stress tensor. */
export type Rank = 1 | 2;
export const RANKS: readonly Rank[] = [1, 2];

/** ∫ q^k exp(-q/T) dq = k! T^(k+1), with k = 3 for the energy and k = 2 for the density, whose nT is the pressure. */
export const ENERGY_PER_PRESSURE: Constant = fact(
  "energyPerPressure",
  "the energy density of a massless gas over its pressure",
  `${SOURCE}, Eq. 2.13`,
  factorial(3).div(factorial(2)),
);

/** The density of particles or of energy in the gas's own frame. */
export const restDensity = ({ density, pressure }: State, rank: Rank): Expr =>
  rank === 1 ? density : mul(ENERGY_PER_PRESSURE, pressure);

/** φ or ψ of Eq. 5.2: the particles or the energy that fly at the cosine ξ to the x axis. */
export function reducedDensity(fluid: State, rank: Rank, xi: Operand): Expr {
  return formula({ gamma: lorentzOf(fluid), u: fluid.u[0], xi, rank, atRest: restDensity(fluid, rank) })`
    doppler = 1 / (gamma - xi u)
    0.5 atRest doppler^(rank + 2)`;
}

/** T^μ0 and then T^μi, with μ an axis or `TIME`: those of a gas without rest mass, whose enthalpy is e + p. */
export function stressOf(flow: Flow, direction: number): Expr[] {
  const [, ...stress] = fluxOf(() => add(ENERGY_PER_PRESSURE, 1), { ...flow, density: ZERO }, direction);
  return [...stress.slice(-1), ...stress.slice(0, -1)];
}

/** N^μ and then that: the fluxes along an axis, or for `TIME` the conserved fields. */
export const fluxesOf = (fluid: State, direction: number): Expr[] => [
  mul(fluid.density, direction === TIME ? lorentzOf(fluid) : fluid.u[direction]),
  ...stressOf(fluid, direction),
];

/**
 * The pressure p of a gas with the energy E = T^00 and the momentum M = m + push p along m. The stress tensor gives
 * M² = (E + p)(E - e), a quadratic in p, whose root is written so that nothing cancels. Without a push it is Eq. 5.5.
 */
export function pressureFrom(E: Expr, m: readonly Expr[], push: Operand = 0): Expr {
  return formula({ E, m, push, k: ENERGY_PER_PRESSURE })`
    excess   = E^2 - dot(m, m)
    half     = 0.5 (k - 1) E + push m[0]
    pressure = excess / (half + sqrt(half^2 + (k + push^2) excess))`;
}

/** Eq. 5.5. */
export function flowFrom([E, ...M]: readonly Expr[]): Flow {
  const p = pressureFrom(E, M);
  return { pressure: p, u: vector({ E, M, p, k: ENERGY_PER_PRESSURE })`u[i] = M[i] (1 / sqrt((k + 1) p (E + p)))` };
}

export function fluidFrom([particles, ...stress]: readonly Expr[]): State {
  const flow = flowFrom(stress);
  return { ...flow, density: named("density", div(particles, lorentzOf(flow))) };
}

export const SHORTER_STEP = "lower time.cfl";

/** A positive pressure and a speed below 1 are together |T^0i| < T^00. */
export function demandTimelike([E, ...M]: readonly Expr[], advice: string = SHORTER_STEP): Statement {
  return demand(
    formula({ E, M })`E > 0 and dot(M, M) < E^2 and isFinite(E^2)`,
    "pressure",
    `is not positive and finite, or the speed is not below 1; ${advice}`,
  );
}

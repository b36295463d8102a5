/** The massless Jüttner gas: its reduced densities, its currents, and the way back from those to its state. */
import { factorial } from "../../algebra/rational.js";
import {
  add,
  div,
  dot,
  fact,
  isFinite,
  and,
  less,
  mul,
  named,
  type Operand,
  pow,
  sqrt,
  square,
  sub,
  ZERO,
} from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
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
  const doppler = named("doppler", div(1, sub(lorentzOf(fluid), mul(xi, fluid.u[0]))));
  return mul(0.5, restDensity(fluid, rank), pow(doppler, rank + 2));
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
export function pressureFrom(energy: Expr, momentum: readonly Expr[], push: Operand = 0): Expr {
  const excess = named("excess", sub(square(energy), dot(momentum, momentum)));
  const half = add(mul(0.5, sub(ENERGY_PER_PRESSURE, 1), energy), mul(push, momentum[0]));
  const leading = add(ENERGY_PER_PRESSURE, square(push));
  return named("pressure", div(excess, add(half, sqrt(add(square(half), mul(leading, excess))))));
}

/** Eq. 5.5. */
export function flowFrom([energy, ...momentum]: readonly Expr[]): Flow {
  const pressure = pressureFrom(energy, momentum);
  const scale = div(1, sqrt(mul(add(ENERGY_PER_PRESSURE, 1), pressure, add(energy, pressure))));
  return { pressure, u: momentum.map((part) => named("u", mul(part, scale))) };
}

export function fluidFrom([particles, ...stress]: readonly Expr[]): State {
  const flow = flowFrom(stress);
  return { ...flow, density: named("density", div(particles, lorentzOf(flow))) };
}

export const velocityOf = (flow: Flow): Expr[] => flow.u.map((u) => named("v", div(u, lorentzOf(flow))));

export const SHORTER_STEP = "lower time.cfl";

/** A positive pressure and a speed below 1 are together |T^0i| < T^00. */
export function demandTimelike([energy, ...momentum]: readonly Expr[], advice: string = SHORTER_STEP): Statement {
  const squared = square(energy);
  return demand(
    and(less(0, energy), less(dot(momentum, momentum), squared), isFinite(squared)),
    "pressure",
    `is not positive and finite, or the speed is not below 1; ${advice}`,
  );
}

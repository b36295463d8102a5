/**
 * A relativistic perfect fluid with c = 1, whose stress tensor is T^μν = w u^μ u^ν + p g^μν. All else follows from that and
 * from its equation of state.
 */
import { range } from "../../algebra/lists.js";
import { add, div, dot, mul, named, ONE, sqrt, sub, ZERO } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";

/** The enthalpy less the rest mass, over the pressure, as a function of the temperature θ = p/ρ. It must hold at θ = 0. */
export type EquationOfState = (theta: Expr) => Expr;

export const idealGas =
  (gamma: Expr): EquationOfState =>
  () =>
    named("kappa", div(gamma, sub(gamma, 1)));

export interface State {
  /** Of the rest mass, in the fluid's own frame. */
  readonly density: Expr;
  readonly pressure: Expr;
  /** The spatial part of the four-velocity. Every value of it is slower than light. */
  readonly u: readonly Expr[];
}

export const TIME = -1;

export const lorentzOf = ({ u }: Pick<State, "u">): Expr => named("lorentz", sqrt(add(1, dot(u, u))));

/** w = ρh */
export const enthalpyOf = (eos: EquationOfState, { density, pressure }: State): Expr =>
  named("enthalpy", add(density, mul(eos(div(pressure, density)), pressure)));

/** N^μ, T^μi and T^μ0: the flux along an axis, or for `TIME` the conserved D, m and E. */
export function fluxOf(eos: EquationOfState, state: State, direction: number): Expr[] {
  const [{ density, pressure, u }, lorentz] = [state, lorentzOf(state)];
  const speed = direction === TIME ? lorentz : u[direction];
  const carried = mul(enthalpyOf(eos, state), speed);
  return [
    mul(density, speed),
    ...u.map((part, i) => add(mul(carried, part), i === direction ? pressure : ZERO)),
    sub(mul(carried, lorentz), direction === TIME ? pressure : ZERO),
  ];
}

/** `area` times the flux along an axis, less `drift` times what is conserved: what crosses a face that moves. */
export function fluxThrough(eos: EquationOfState, state: State, axis: number, area: Expr, drift: Expr): Expr[] {
  const { density, pressure, u } = state;
  const speed = named("crossing", sub(mul(area, u[axis]), mul(drift, lorentzOf(state))));
  const carried = mul(enthalpyOf(eos, state), speed);
  return [
    mul(density, speed),
    ...u.map((part, i) => add(mul(carried, part), i === axis ? mul(area, pressure) : ZERO)),
    add(mul(carried, lorentzOf(state)), mul(drift, pressure)),
  ];
}

/** The square of the speed of sound is stiffness/inertia, since dh = dp/ρ along an adiabat. */
export function soundOf(eos: EquationOfState, state: State): { stiffness: Expr; inertia: Expr } {
  const [[slope]] = linearise(([theta]) => [mul(eos(theta), theta)], [div(state.pressure, state.density)]).jacobian;
  return {
    stiffness: named("stiffness", mul(slope, state.pressure)),
    inertia: named("inertia", mul(sub(slope, 1), enthalpyOf(eos, state))),
  };
}

/** The lowest and the highest λ of a front x - λt that moves at the speed of sound in the fluid's own frame. */
export function signalSpeeds(eos: EquationOfState, state: State, axis: number): Expr[] {
  const [{ stiffness, inertia }, { u }] = [soundOf(eos, state), state];
  const [rest, across] = [sub(inertia, stiffness), u.toSpliced(axis, 1)];
  const spread = named("spread", sqrt(mul(stiffness, add(inertia, mul(rest, dot(across, across))))));
  const [middle, scale] = [mul(rest, lorentzOf(state), u[axis]), div(1, add(inertia, mul(rest, dot(u, u))))];
  return [named("slowest", mul(sub(middle, spread), scale)), named("fastest", mul(add(middle, spread), scale))];
}

/** The four-velocity of a three-velocity, and the square that must be below 1. */
export function fourVelocityOf(velocity: readonly Expr[]): Expr[] {
  return velocity.map((part) => div(part, sqrt(sub(1, dot(velocity, velocity)))));
}

/** A state as a list, and back. */
export const listOf = ({ density, pressure, u }: State): Expr[] => [density, pressure, ...u];
export const stateOf = ([density, pressure, ...u]: readonly Expr[]): State => ({ density, pressure, u });

export const unitVectors = (count: number): Expr[][] =>
  range(count).map((i) => range(count).map((j) => (i === j ? ONE : ZERO)));

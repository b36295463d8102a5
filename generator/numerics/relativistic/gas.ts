/**
 * A relativistic perfect fluid with c = 1, whose stress tensor is T^μν = w u^μ u^ν + p g^μν. All else follows from that and
 * from its equation of state.
 */
import { range } from "../../algebra/lists.js";
import { ONE, ZERO } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";

/** The enthalpy less the rest mass, over the pressure, as a function of the temperature θ = p/ρ. It must hold at θ = 0. */
export type EquationOfState = (theta: Expr) => Expr;

export const idealGas =
  (gamma: Expr): EquationOfState =>
  () =>
    formula({ gamma })`kappa = gamma / (gamma - 1)`;

export interface State {
  /** Of the rest mass, in the fluid's own frame. */
  readonly density: Expr;
  readonly pressure: Expr;
  /** The spatial part of the four-velocity. Every value of it is slower than light. */
  readonly u: readonly Expr[];
}

export const TIME = -1;

export const lorentzOf = ({ u }: Pick<State, "u">): Expr => formula({ u })`lorentz = sqrt(1 + dot(u, u))`;

/** w = ρh */
export const enthalpyOf = (kappa: EquationOfState, { density: rho, pressure: p }: State): Expr =>
  formula({ kappa, rho, p })`enthalpy = rho + kappa(p / rho) p`;

/** A state in the letters of the formulas. W is the Lorentz factor. */
export function lettersOf(
  eos: EquationOfState,
  state: State,
): Record<"rho" | "p" | "w" | "W", Expr> & Pick<State, "u"> {
  return { rho: state.density, p: state.pressure, u: state.u, w: enthalpyOf(eos, state), W: lorentzOf(state) };
}

/** The Kronecker delta of an axis, for the index of a velocity. */
export const deltaOf = ({ u }: Pick<State, "u">, axis: number): Expr[] => u.map((_, i) => (i === axis ? ONE : ZERO));

/** N^μ, T^μi and T^μ0: the flux along an axis, or for `TIME` the conserved D, m and E. */
export function fluxOf(eos: EquationOfState, state: State, axis: number): Expr[] {
  const scope = { axis, isTime: axis === TIME, delta: deltaOf(state, axis) };
  const { N, T0, vectors } = equations(lettersOf(eos, state), scope)`
    speed = isTime ? W : u[axis]
    N     = rho speed
    T[i]  = w speed u[i] + delta[i] p
    T0    = w speed W - (isTime ? p : 0)`;
  return [N, ...vectors.T, T0];
}

/** `area` times the flux along an axis, less `drift` times what is conserved: what crosses a face that moves. */
export function fluxThrough(eos: EquationOfState, state: State, axis: number, area: Expr, drift: Expr): Expr[] {
  const { N, T0, vectors } = equations(lettersOf(eos, state), { axis, area, drift, delta: deltaOf(state, axis) })`
    crossing = area u[axis] - drift W
    N        = rho crossing
    T[i]     = w crossing u[i] + delta[i] area p
    T0       = w crossing W + drift p`;
  return [N, ...vectors.T, T0];
}

/** The square of the speed of sound is stiffness/inertia, since dh = dp/ρ along an adiabat. */
export function soundOf(kappa: EquationOfState, state: State): { stiffness: Expr; inertia: Expr } {
  const heat = ([theta]: readonly Expr[]): Expr[] => [formula({ kappa, theta })`kappa(theta) theta`];
  const [[cp]] = linearise(heat, [formula(state)`pressure / density`]).jacobian;
  const { stiffness, inertia } = equations(lettersOf(kappa, state), { cp })`
    stiffness = cp p
    inertia   = (cp - 1) w`;
  return { stiffness, inertia };
}

/** The lowest and the highest λ of a front x - λt that moves at the speed of sound in the fluid's own frame. */
export function signalSpeeds(eos: EquationOfState, state: State, axis: number): Expr[] {
  const scope = { axis, across: state.u.toSpliced(axis, 1) };
  const { slowest, fastest } = equations(lettersOf(eos, state), soundOf(eos, state), scope)`
    rest    = inertia - stiffness
    spread  = sqrt(stiffness (inertia + rest dot(across, across)))
    scale   = 1 / (inertia + rest dot(u, u))
    slowest = (rest W u[axis] - spread) scale
    fastest = (rest W u[axis] + spread) scale`;
  return [slowest, fastest];
}

export const fourVelocityOf = (v: readonly Expr[]): Expr[] => vector({ v })`v[i] / sqrt(1 - dot(v, v))`;

export const velocityOf = ({ u }: Pick<State, "u">): Expr[] => vector({ u, W: lorentzOf({ u }) })`v[i] = u[i] / W`;

/** A state as a list, and back. */
export const listOf = ({ density, pressure, u }: State): Expr[] => [density, pressure, ...u];
export const stateOf = ([density, pressure, ...u]: readonly Expr[]): State => ({ density, pressure, u });

export const unitVectors = (count: number): Expr[][] =>
  range(count).map((i) => range(count).map((j) => (i === j ? ONE : ZERO)));

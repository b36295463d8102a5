/** The eigensystem of the flux along one axis. The waves are written in the state, and differentiation carries them over. */
import { dot, ONE, ZERO } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { equations, vector } from "../../notation/graph.js";
import {
  deltaOf,
  type EquationOfState,
  fluxOf,
  lettersOf,
  listOf,
  signalSpeeds,
  soundOf,
  type State,
  stateOf,
  TIME,
} from "./gas.js";
import { stateAt } from "./recovery.js";

/** Sound against the axis, entropy, a shear for each other velocity, and sound along the axis. */
export interface Waves {
  readonly speeds: readonly Expr[];
  /** The change of D, m and E that each wave makes. Sound is measured by its pressure. */
  readonly right: readonly (readonly Expr[])[];
  /** The amplitude of each wave is its product with such a change. */
  readonly left: readonly (readonly Expr[])[];
}

/** ∂(D, m, E)/∂(ρ, p, u) for `TIME`, and otherwise that of a flux. */
const fluxByState = (eos: EquationOfState, state: State, direction: number): readonly (readonly Expr[])[] =>
  linearise((at) => fluxOf(eos, stateOf(at), direction), listOf(state)).jacobian;

/** ∂(ρ, p, u)/∂(D, m, E) */
const stateByConserved = (eos: EquationOfState, state: State): readonly (readonly Expr[])[] =>
  linearise((at) => listOf(stateAt(eos, at, state.pressure)), fluxOf(eos, state, TIME)).jacobian;

const column = (matrix: readonly (readonly Expr[])[], q: number): Expr[] => matrix.map((row) => row[q]);

/** ∂F/∂(D, m, E) */
export function fluxJacobian(eos: EquationOfState, state: State, axis: number): Expr[][] {
  const inverse = stateByConserved(eos, state);
  return fluxByState(eos, state, axis).map((row) => row.map((_, q) => dot(row, column(inverse, q))));
}

export function wavesOf(eos: EquationOfState, state: State, axis: number): Waves {
  const [{ u }, sounds] = [state, signalSpeeds(eos, state, axis)];
  const gas = { ...lettersOf(eos, state), ...soundOf(eos, state), axis, sounds, delta: deltaOf(state, axis) };
  // Euler's equation, w (u·∂) u^μ = -(g^μν + u^μ u^ν) ∂_ν p, for a front x - λt that carries a unit pressure.
  const front = equations(gas)`
    v          = u[axis] / W
    compliance = rho inertia / (w stiffness)
    push[n]    = 1 / (w (sounds[n] W - u[axis]))
    du[n][i]   = delta[i] push[n] - u[i] / w
    kick[n]    = push[n] (1 - v sounds[n])`;
  const [{ v, compliance }, { kick }] = [front, front.vectors];
  const [back, forth] = front.matrices.du.map((du) => [compliance, ONE, ...du]);
  // A shear leaves the three-velocity along the axis alone.
  const across = u.flatMap((_, i) => (i === axis ? [] : [i]));
  const shear = (k: number): Expr[] =>
    vector(gas, { v, k, own: deltaOf(state, k) })`delta[i] (v u[k] / (W (1 - v^2))) + own[i]`;
  const inState = [back, [ONE, ZERO, ...u.map(() => ZERO)], ...across.map((k) => [ZERO, ZERO, ...shear(k)]), forth];

  const amplitudes = ([drho, dp, ...du]: readonly Expr[]): Expr[] => {
    const { backward, entropy, forward, vectors } = equations(gas, { v, compliance, kick, drho, dp, du })`
      forward  = (du[axis] - v dot(u, du) / W - kick[0] dp) / (kick[1] - kick[0])
      backward = dp - forward
      entropy  = drho - compliance dp
      shear[i] = du[i] + u[i] dp / w`;
    return [backward, entropy, ...across.map((k) => vectors.shear[k]), forward];
  };
  const [toConserved, toState] = [fluxByState(eos, state, TIME), stateByConserved(eos, state)];
  const byComponent = toState.map((_, q) => amplitudes(column(toState, q)));
  return {
    speeds: [sounds[0], v, ...across.map(() => v), sounds[1]],
    right: inState.map((wave) => toConserved.map((row) => dot(row, wave))),
    left: inState.map((_, k) => column(byComponent, k)),
  };
}

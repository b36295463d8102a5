/** The eigensystem of the flux along one axis. The waves are written in the state, and differentiation carries them over. */
import { add, div, dot, mul, named, neg, ONE, square, sub, ZERO } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import {
  enthalpyOf,
  type EquationOfState,
  fluxOf,
  listOf,
  lorentzOf,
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
  const [{ density, u }, W, w] = [state, lorentzOf(state), enthalpyOf(eos, state)];
  const [{ stiffness, inertia }, v, sounds] = [soundOf(eos, state), div(u[axis], W), signalSpeeds(eos, state, axis)];
  const compliance = named("compliance", div(mul(density, inertia), mul(w, stiffness)));
  const across = u.flatMap((_, i) => (i === axis ? [] : [i]));
  // Euler's equation, w (u·∂) u^μ = -(g^μν + u^μ u^ν) ∂_ν p, for a front x - λt that carries a unit pressure.
  const pushes = sounds.map((speed) => named("push", div(1, mul(w, sub(mul(speed, W), u[axis])))));
  const [back, forth] = pushes.map((push) => [
    compliance,
    ONE,
    ...u.map((part, i) => sub(i === axis ? push : ZERO, div(part, w))),
  ]);
  // A shear leaves the three-velocity along the axis alone.
  const shear = (k: number): Expr[] => [
    ZERO,
    ZERO,
    ...u.map((_, i) => (i === axis ? div(mul(v, u[k]), mul(W, sub(1, square(v)))) : i === k ? ONE : ZERO)),
  ];
  const inState = [back, [ONE, ZERO, ...u.map(() => ZERO)], ...across.map(shear), forth];

  const amplitudes = ([dDensity, dPressure, ...du]: readonly Expr[]): Expr[] => {
    const [kicks, kick] = [
      sounds.map((speed, n) => mul(pushes[n], sub(1, mul(v, speed)))),
      sub(du[axis], div(mul(v, dot(u, du)), W)),
    ];
    const forward = div(sub(kick, mul(kicks[0], dPressure)), sub(kicks[1], kicks[0]));
    const shears = across.map((k) => add(du[k], div(mul(u[k], dPressure), w)));
    return [add(dPressure, neg(forward)), sub(dDensity, mul(compliance, dPressure)), ...shears, forward];
  };
  const [toConserved, toState] = [fluxByState(eos, state, TIME), stateByConserved(eos, state)];
  const byComponent = toState.map((_, q) => amplitudes(column(toState, q)));
  return {
    speeds: [sounds[0], v, ...across.map(() => v), sounds[1]],
    right: inState.map((wave) => toConserved.map((row) => dot(row, wave))),
    left: inState.map((_, k) => column(byComponent, k)),
  };
}

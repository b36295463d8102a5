/**
 * Ideal magnetohydrodynamics along x, from T^μν = (w + b²) u^μ u^ν + (p + b²/2) g^μν - b^μ b^ν and the induction tensor
 * u^μ b^ν - u^ν b^μ (Qamar and Warnecke 2005, Eq. 22). Lists run over D, Qx, Qy, Qz, E, By and Bz.
 */
import { add, div, dot, mul, named, neg, ONE, square, sub, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { lorentzOf, type State, TIME } from "../../numerics/relativistic/gas.js";

/** Its enthalpy is w = mass ρ + kappa p. */
export interface Medium {
  /** 1, or 0 for the ultra-relativistic gas, whose density only counts particles. */
  readonly mass: Expr;
  readonly kappa: Expr;
  /** The field along the grid, which nothing changes. */
  readonly bx: Expr;
}

export interface Magnetised extends State {
  /** By and Bz, in the frame of the grid. */
  readonly across: readonly Expr[];
}

export const listOf = ({ density, pressure, u, across }: Magnetised): Expr[] => [density, pressure, ...u, ...across];
export const stateOf = ([density, pressure, ...rest]: readonly Expr[]): Magnetised => ({
  ...{ density, pressure },
  ...{ u: rest.slice(0, 3), across: rest.slice(3) },
});

export const [MOMENTUM_X, ENERGY] = [1, 4];

export const enthalpyOf = ({ mass, kappa }: Medium, { density, pressure }: Magnetised): Expr =>
  add(mul(mass, density), mul(kappa, pressure));

const slowingOf = (state: Magnetised): Expr => named("slowing", div(1, lorentzOf(state)));

/** The four-vector of the field that the gas itself sees, and its square: Eqs. 19 and 21. */
export function ownFieldOf({ bx }: Medium, state: Magnetised): { b0: Expr; b: Expr[]; bSquared: Expr } {
  const [{ u, across }, slowing] = [state, slowingOf(state)];
  const B = [bx, ...across];
  const b0 = named("b0", dot(u, B));
  return {
    b0,
    b: B.map((part, i) => named("b", mul(add(part, mul(b0, u[i])), slowing))),
    bSquared: named("bSquared", mul(add(dot(B, B), square(b0)), square(slowing))),
  };
}

/** A flux is `speed` times what is `carried`, and a `stress`. For `TIME` the speed is 1, and the sum is what is conserved. */
export interface Parts {
  readonly speed: Expr;
  readonly carried: readonly Expr[];
  readonly stress: readonly Expr[];
}

export function partsOf(medium: Medium, state: Magnetised, direction: number): Parts {
  const { density, pressure, u, across } = state;
  const [{ b0, b, bSquared }, lorentz, slowing] = [ownFieldOf(medium, state), lorentzOf(state), slowingOf(state)];
  const inertia = named("inertia", mul(add(enthalpyOf(medium, state), bSquared), lorentz));
  const total = named("totalPressure", add(pressure, mul(0.5, bSquared)));

  const isTime = direction === TIME;
  const metric = isTime ? [0, 0, 0, -1] : [1, 0, 0, 0];
  const stresses = [...b, b0].map((part, nu) => sub(mul(metric[nu], total), mul(isTime ? b0 : b[0], part)));
  // The part of b along u drops out of the induction tensor, which leaves v^μ B^ν - v^ν B^μ.
  const induced = u.slice(1).map((part) => (isTime ? ZERO : neg(mul(medium.bx, part, slowing))));
  return {
    speed: isTime ? ONE : named("vx", mul(u[0], slowing)),
    carried: [mul(density, lorentz), ...[...u, lorentz].map((part) => mul(inertia, part)), ...across],
    stress: [ZERO, ...stresses, ...induced],
  };
}

/** Eq. 25, or for `TIME` Eq. 24. */
export function fluxOf(medium: Medium, state: Magnetised, direction: number): Expr[] {
  const { speed, carried, stress } = partsOf(medium, state, direction);
  return carried.map((part, q) => add(mul(speed, part), stress[q]));
}

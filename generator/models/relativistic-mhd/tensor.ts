/**
 * Ideal magnetohydrodynamics along x, from T^μν = (w + b²) u^μ u^ν + (p + b²/2) g^μν - b^μ b^ν and the induction tensor
 * u^μ b^ν - u^ν b^μ (Qamar and Warnecke 2005, Eq. 22). Lists run over D, Qx, Qy, Qz, E, By and Bz.
 */
import { ONE, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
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
  density,
  pressure,
  u: rest.slice(0, 3),
  across: rest.slice(3),
});

export const [MOMENTUM_X, ENERGY] = [1, 4];

export const enthalpyOf = (medium: Medium, state: Magnetised): Expr =>
  formula(medium, state)`mass density + kappa pressure`;

const slowingOf = (state: Magnetised): Expr => formula({ W: lorentzOf(state) })`slowing = 1 / W`;

/** The four-vector of the field that the gas itself sees, and its square: Eqs. 19 and 21. */
export function ownFieldOf({ bx }: Medium, state: Magnetised): { b0: Expr; b: Expr[]; bSquared: Expr } {
  const { b0, bSquared, vectors } = equations(state, { B: [bx, ...state.across], slowing: slowingOf(state) })`
    b0       = dot(u, B)
    b[i]     = (B[i] + b0 u[i]) slowing
    bSquared = (dot(B, B) + b0^2) slowing^2`;
  return { b0, b: vectors.b, bSquared };
}

/** A flux is `speed` times what is `carried`, and a `stress`. For `TIME` the speed is 1, and the sum is what is conserved. */
export interface Parts {
  readonly speed: Expr;
  readonly carried: readonly Expr[];
  readonly stress: readonly Expr[];
}

export function partsOf(medium: Medium, state: Magnetised, direction: number): Parts {
  const [own, W, isTime] = [ownFieldOf(medium, state), lorentzOf(state), direction === TIME];
  // The index nu runs over x, y, z and t.
  const four = { u4: [...state.u, W], b4: [...own.b, own.b0], g: isTime ? [0, 0, 0, -1] : [1, 0, 0, 0] };
  const scope = { W, isTime, w: enthalpyOf(medium, state), slowing: slowingOf(state), uAcross: state.u.slice(1) };
  // The part of b along u drops out of the induction tensor, which leaves v^μ B^ν - v^ν B^μ.
  const { vx, D, vectors } = equations(medium, state, own, four, scope)`
    vx            = u[0] slowing
    D             = density W
    inertia       = (w + bSquared) W
    totalPressure = pressure + 0.5 bSquared
    carried[nu]   = inertia u4[nu]
    stress[nu]    = g[nu] totalPressure - (isTime ? b0 : b[0]) b4[nu]
    induced[k]    = isTime ? 0 : -(bx uAcross[k] slowing)`;
  return {
    speed: isTime ? ONE : vx,
    carried: [D, ...vectors.carried, ...state.across],
    stress: [ZERO, ...vectors.stress, ...vectors.induced],
  };
}

/** Eq. 25, or for `TIME` Eq. 24. */
export const fluxOf = (medium: Medium, state: Magnetised, direction: number): Expr[] =>
  vector(partsOf(medium, state, direction))`speed carried[i] + stress[i]`;

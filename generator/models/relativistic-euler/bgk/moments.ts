/**
 * The matrices M_μ = ∫ p^μ ΨΨᵀ g d³p/p⁰ of a Maxwell-Jüttner distribution g (Chen, Kuang and Tang, Section 5.1).
 * In a cold or fast gas the invariants Ψ = (1, p^i, p⁰) are nearly parallel, and M₀ is singular to rounding. So the matrices are
 * kept in the basis ψ = (1, q_i, E - h), where q and E are a particle's momentum and energy in the gas's own frame.
 */
import { dot, named, ZERO } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, vector } from "../../../notation/graph.js";
import { solveInOrder } from "../../../numerics/linear.js";
import { enthalpyOf, lorentzOf, soundOf, type State, TIME, unitVectors } from "../../../numerics/relativistic/gas.js";
import { syngeGas } from "../../../numerics/relativistic/synge.js";

/** A relative change of g, such as the paper's a, b and A, by its coefficients of ψ. */
export type Slope = readonly Expr[];

export class Moments {
  /** The state, with W, h, and the spatial parts e[i] of the gas's own axes. The time part of axis i is u[i]. */
  private readonly gas: State & { readonly W: Expr; readonly h: Expr; readonly e: readonly Expr[][] };

  constructor(readonly state: State) {
    const W = lorentzOf(state);
    const { h, matrices } = equations(state, { W, w: enthalpyOf(syngeGas, state), delta: unitVectors(state.u.length) })`
      h       = w / density
      e[i][j] = delta[i][j] + u[i] u[j] (1 / (W + 1))`;
    this.gas = { ...state, W, h, e: matrices.e };
  }

  /** ∫ p^μ Ψ slope g d³p/p⁰: what a slope changes of a flux, or for `TIME` of D, m and E. */
  carried(direction: number, slope: Slope): Expr[] {
    return this.inGridBasis(this.times(direction, slope));
  }

  /** The slope that changes D, m and E by so much: M₀ a = W_x. */
  slopeOf(change: readonly Expr[]): Slope {
    return solveInOrder(this.matrix(TIME), this.inOwnBasis(change)).map((part) => named("slope", part));
  }

  /** The rate that goes with a slope along each axis, since collisions conserve: M₀ A = -M₁ a - M₂ b (Eq. 4.10). */
  rateOf(slopes: readonly Slope[]): Slope {
    const outflows = slopes.map((slope, axis) => this.times(axis, slope));
    const gain = vector({ outflows })`-sum(outflows[axis][i])`;
    return solveInOrder(this.matrix(TIME), gain).map((part) => named("rate", part));
  }

  /** The slope that is this combination of Ψ. */
  combination(coefficients: readonly Expr[]): Slope {
    return unitVectors(coefficients.length).map((unit) => dot(coefficients, this.inGridBasis(unit)));
  }

  private times(direction: number, slope: Slope): Expr[] {
    return this.matrix(direction).map((row) => dot(row, slope));
  }

  /**
   * At rest g is a function of E/θ. So integration by parts gives the mean of q_i q_j/E as θ and that of q_i q_j as hθ, and
   * differentiation by θ gives that of (E - h)² as θ² dh/dθ. The mean of E is h - θ. The factor p^μ is E U^μ + q_i e_i^μ.
   */
  private matrix(direction: number): Expr[][] {
    const { u, W, e } = this.gas;
    const along = direction === TIME ? { U: W, axes: u } : { U: u[direction], axes: e[direction] };
    const { count, work, inertia, spread, vectors } = equations(along, this.gas, soundOf(syngeGas, this.state))`
      count   = U density
      push[i] = pressure axes[i]
      work    = -U pressure
      inertia = U h pressure
      spread  = U (pressure / density * stiffness)`;
    return [
      [count, ...vectors.push, work],
      ...vectors.push.map((push, i) => [push, ...u.map((_, j) => (i === j ? inertia : ZERO)), ZERO]),
      [work, ...u.map(() => ZERO), spread],
    ];
  }

  /** From moments of Ψ to those of ψ. */
  private inOwnBasis([count, ...rest]: readonly Expr[]): Expr[] {
    const { excess, vectors } = equations(this.gas, { count, m: rest.slice(0, -1), E: rest.at(-1) })`
      q[i]   = dot(e[i], m) - u[i] E
      excess = W E - dot(u, m) - h count`;
    return [count, ...vectors.q, excess];
  }

  private inGridBasis([count, ...rest]: readonly Expr[]): Expr[] {
    const { E, vectors } = equations(this.gas, { count, q: rest.slice(0, -1), excess: rest.at(-1) })`
      ownEnergy = excess + h count
      m[i]      = dot(e[i], q) + u[i] ownEnergy
      E         = W ownEnergy + dot(u, q)`;
    return [count, ...vectors.m, E];
  }
}

/**
 * The matrices M_μ = ∫ p^μ ΨΨᵀ g d³p/p⁰ of a Maxwell-Jüttner distribution g (Chen, Kuang and Tang, Section 5.1).
 * In a cold or fast gas the invariants Ψ = (1, p^i, p⁰) are nearly parallel, and M₀ is singular to rounding. So the matrices are
 * kept in the basis ψ = (1, q_i, E - h), where q and E are a particle's momentum and energy in the gas's own frame.
 */
import { range } from "../../../algebra/lists.js";
import { add, div, dot, mul, named, neg, ONE, sub, sum, ZERO } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { solveLinear } from "../../../numerics/newton.js";
import { enthalpyOf, lorentzOf, soundOf, type State, TIME } from "../../../numerics/relativistic/gas.js";
import { syngeGas } from "../../../numerics/relativistic/synge.js";

/** A relative change of g, such as the paper's a, b and A, by its coefficients of ψ. */
export type Slope = readonly Expr[];

export class Moments {
  private readonly lorentz: Expr;
  private readonly enthalpy: Expr;
  /** The spatial parts of the gas's own axes. The time part of axis i is u_i. */
  private readonly frame: readonly (readonly Expr[])[];

  constructor(readonly state: State) {
    const { density, u } = state;
    this.lorentz = lorentzOf(state);
    this.enthalpy = named("h", div(enthalpyOf(syngeGas, state), density));
    this.frame = u.map((ui, i) => u.map((uj, j) => add(Number(i === j), mul(ui, uj, div(1, add(this.lorentz, 1))))));
  }

  /** ∫ p^μ Ψ slope g d³p/p⁰: what a slope changes of a flux, or for `TIME` of D, m and E. */
  carried(direction: number, slope: Slope): Expr[] {
    return this.inGridBasis(this.times(direction, slope));
  }

  /** The slope that changes D, m and E by so much: M₀ a = W_x. */
  slopeOf(change: readonly Expr[]): Slope {
    return solveLinear(this.matrix(TIME), this.inOwnBasis(change)).map((part) => named("slope", part));
  }

  /** The rate that goes with a slope along each axis, since collisions conserve: M₀ A = -M₁ a - M₂ b (Eq. 4.10). */
  rateOf(slopes: readonly Slope[]): Slope {
    const outflows = slopes.map((slope, axis) => this.times(axis, slope));
    const gain = outflows[0].map((_, q) => neg(sum(outflows.map((outflow) => outflow[q]))));
    return solveLinear(this.matrix(TIME), gain).map((part) => named("rate", part));
  }

  /** The slope that is this combination of Ψ. */
  combination(coefficients: readonly Expr[]): Slope {
    const unit = (k: number): Expr[] => coefficients.map((_, q) => (q === k ? ONE : ZERO));
    return coefficients.map((_, k) => dot(coefficients, this.inGridBasis(unit(k))));
  }

  private times(direction: number, slope: Slope): Expr[] {
    return this.matrix(direction).map((row) => dot(row, slope));
  }

  /**
   * At rest g is a function of E/θ. So integration by parts gives the mean of q_i q_j/E as θ and that of q_i q_j as hθ, and
   * differentiation by θ gives that of (E - h)² as θ² dh/dθ. The mean of E is h - θ. The factor p^μ is E U^μ + q_i e_i^μ.
   */
  private matrix(direction: number): Expr[][] {
    const { density, pressure, u } = this.state;
    const [speed, axes] = direction === TIME ? [this.lorentz, u] : [u[direction], this.frame[direction]];
    const [pushes, work] = [axes.map((part) => mul(pressure, part)), neg(mul(speed, pressure))];
    const spread = mul(div(pressure, density), soundOf(syngeGas, this.state).stiffness);
    const inertia = (i: number): Expr[] => u.map((_, j) => (i === j ? mul(speed, this.enthalpy, pressure) : ZERO));
    return [
      [mul(speed, density), ...pushes, work],
      ...range(u.length).map((i) => [pushes[i], ...inertia(i), ZERO]),
      [work, ...u.map(() => ZERO), mul(speed, spread)],
    ];
  }

  /** From moments of Ψ to those of ψ. */
  private inOwnBasis([count, ...rest]: readonly Expr[]): Expr[] {
    const [{ u }, momentum, energy] = [this.state, rest.slice(0, -1), rest[rest.length - 1]];
    return [
      count,
      ...this.frame.map((axis, i) => sub(dot(axis, momentum), mul(u[i], energy))),
      sub(sub(mul(this.lorentz, energy), dot(u, momentum)), mul(this.enthalpy, count)),
    ];
  }

  private inGridBasis([count, ...rest]: readonly Expr[]): Expr[] {
    const [{ u }, momentum] = [this.state, rest.slice(0, -1)];
    const energy = add(rest[rest.length - 1], mul(this.enthalpy, count));
    return [
      count,
      ...this.frame.map((axis, i) => add(dot(axis, momentum), mul(u[i], energy))),
      add(mul(this.lorentz, energy), dot(u, momentum)),
    ];
  }
}

/**
 * The Landau frame of a massless gas in a plane. Its T^μ_ν has no trace, so ε is the largest root of ε³ - p ε - q.
 * That lies just below 2 √(p/3), which is exact in equilibrium, and from there Halley's method needs a round or two.
 * The step waits on this chain of divisions, so it is kept shorter than that of the general `landauVelocity`.
 */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import {
  abs,
  add,
  and,
  div,
  dot,
  fromPolynomial,
  horner,
  less,
  lessEqual,
  mul,
  named,
  sqrt,
  square,
  sub,
  withPartials,
} from "../../ir/build.js";
import { demand, iterate } from "../../ir/control.js";
import { differentiate } from "../../ir/differentiate.js";
import type { Expr, Statement } from "../../ir/expression.js";
import type { StressTensor } from "../../numerics/landau-velocity.js";

/** Convergence is cubic, so after a step this small the error is about 1e-15. */
const LAST_STEP = 1e-5;
const MOST_ROUNDS = 20;

/** A flow by γ, by w = γ u, and by t = w/(γ + 1), whose powers the harmonics fall with. */
export interface Flow {
  readonly gamma: Expr;
  readonly w: readonly Expr[];
  readonly t: readonly Expr[];
}

/** From any multiple of U^μ. The two divisions do not wait for each other. */
export function flowAlong(time: Expr, space: readonly Expr[]): Flow & { interval: Expr } {
  const interval = named("interval", sub(square(time), dot(space, space)));
  const length = named("length", sqrt(interval));
  const [norm, half] = [named("norm", mul(length, div(1, interval))), div(1, add(time, length))];
  const scaled = (name: string, factor: Expr): Expr[] =>
    space.map((part, axis) => named(`${name}${"xy"[axis]}`, mul(factor, part)));
  return { interval, gamma: named("gamma", mul(norm, time)), w: scaled("w", norm), t: scaled("t", half) };
}

export interface Frame extends Flow {
  readonly energyDensity: Expr;
  readonly u: readonly Expr[];
  readonly exists: Statement;
}

/** The coefficients of det(ε - T^μ_ν), lowest power of ε first. */
function characteristic(): Polynomial[] {
  const [eps, E, mx, my, xx, xy] = ["eps", "E", "mx", "my", "xx", "xy"].map(Polynomial.symbol);
  const rows = [
    [eps.minus(E), mx, my],
    [mx.times(-1), eps.plus(xx), xy],
    [my.times(-1), xy, eps.plus(E).minus(xx)],
  ];
  const diagonal = (start: number, turn: number): Polynomial =>
    range(3).reduce((product, i) => product.times(rows[i][(start + turn * i) % 3]), Polynomial.one);
  return Polynomial.sum(range(3).map((start) => diagonal(start, 1).minus(diagonal(start, 2)))).coefficients("eps");
}

export function landauFrame({ energy, momentum: [mx, my], stress: [[xx, xy], [, yy]] }: StressTensor): Frame {
  const coefficients = characteristic().map((part, k) =>
    named(`cubic${k}`, fromPolynomial(part, { E: energy, mx, my, xx, xy })),
  );
  const start = sqrt(mul(Rational.of(-4, 3), coefficients[1]));
  const { values, converged } = iterate("halley", MOST_ROUNDS, { energyDensity: start }, ([guess]) => {
    const x = withPartials(guess, []);
    const value = named("residual", horner(coefficients, x));
    const [slope] = differentiate([value], x);
    const [bend] = differentiate([slope], x);
    const change = named("change", div(mul(value, slope), sub(square(slope), mul(mul(0.5, bend), value))));
    return { next: [sub(guess, change)], done: lessEqual(abs(change), mul(LAST_STEP, guess)) };
  });

  // The spatial rows give (ε + T^ij) u = T^0i, and Cramer's rule a multiple of U^μ.
  const [a, b] = [add(values[0], xx), add(values[0], yy)];
  const [time, space] = [
    named("determinant", sub(mul(a, b), square(xy))),
    [sub(mul(b, mx), mul(xy, my)), sub(mul(a, my), mul(xy, mx))],
  ];
  const { interval, ...flow } = flowAlong(time, space);
  return {
    energyDensity: values[0],
    u: space.map((part, axis) => named(`u${"xy"[axis]}`, mul(part, div(1, time)))),
    ...flow,
    exists: demand(
      and(converged, less(0, interval), less(0, time)),
      "velocity",
      "is not below the Fermi speed: T^μν has no rest frame; lower the speeds or raise tau",
    ),
  };
}

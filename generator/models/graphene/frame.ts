/**
 * The Landau frame of a massless gas in a plane. Its T^μ_ν has no trace, so ε is the largest root of ε³ - p ε - q.
 * That lies just below 2 √(p/3), which is exact in equilibrium, and from there Halley's method needs a round or two.
 * The step waits on this chain of divisions, so it is kept shorter than that of the general `landauVelocity`.
 */
import type { Polynomial } from "../../algebra/polynomial.js";
import { fromPolynomial, horner, mul, named } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import { differentiate } from "../../ir/differentiate.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { polynomial, symbols } from "../../notation/polynomials.js";
import type { StressTensor } from "../../numerics/landau-velocity.js";
import { solve } from "../../numerics/solve.js";

/** Convergence is cubic, so after a step this small the error is about 1e-15. */
const LAST_STEP = 1e-5;

/** A flow by γ, by w = γ u, and by t = w/(γ + 1), whose powers the harmonics fall with. */
export interface Flow {
  readonly gamma: Expr;
  readonly w: readonly Expr[];
  readonly t: readonly Expr[];
}

const scaled = (name: string, factor: Expr, space: readonly Expr[]): Expr[] =>
  space.map((part, axis) => named(`${name}${"xy"[axis]}`, mul(factor, part)));

/** From any multiple of U^μ. The two divisions do not wait for each other. */
export function flowAlong(time: Expr, space: readonly Expr[]): Flow & { interval: Expr } {
  const { interval, norm, half, gamma } = equations({ time, space })`
    interval = time^2 - dot(space, space)
    length   = sqrt(interval)
    norm     = length (1 / interval)
    half     = 1 / (time + length)
    gamma    = norm time`;
  return { interval, gamma, w: scaled("w", norm, space), t: scaled("t", half, space) };
}

export interface Frame extends Flow {
  readonly energyDensity: Expr;
  readonly u: readonly Expr[];
  readonly exists: Statement;
}

/** det(ε - T^μ_ν), expanded along its first row. */
const characteristic = (): Polynomial => polynomial(symbols("eps", "E", "mx", "my", "xx", "xy"))`
  a = eps + xx
  b = eps + E - xx
  (eps - E) (a b - xy^2) + mx (b mx - xy my) + my (a my - xy mx)`;

export function landauFrame({ energy, momentum: [mx, my], stress: [[xx, xy], [, yy]] }: StressTensor): Frame {
  const cubic = characteristic()
    .coefficients("eps")
    .map((part, k) => named(`cubic${k}`, fromPolynomial(part, { E: energy, mx, my, xx, xy })));
  const { values, converged } = solve("halley", {
    start: { energyDensity: formula({ cubic })`sqrt(-4/3 * cubic[1])` },
    residuals: ([eps]) => [named("residual", horner(cubic, eps))],
    tuned({ unknowns: [eps], residuals: [value], jacobian: [[slope]] }) {
      const [bend] = differentiate([slope], eps);
      const { next, done } = equations({ eps, value, slope, bend, LAST_STEP })`
        change = value slope / (slope^2 - 0.5 bend value)
        next   = eps - change
        done   = abs(change) <= LAST_STEP eps`;
      return { next: [next], done };
    },
    mostRounds: 20,
  });

  // The spatial rows give (ε + T^ij) u = T^0i, and Cramer's rule a multiple of U^μ.
  const [energyDensity] = values;
  const { time, x, y, inverse } = equations({ eps: energyDensity, mx, my, xx, xy, yy })`
    a       = eps + xx
    b       = eps + yy
    time    = a b - xy^2
    x       = b mx - xy my
    y       = a my - xy mx
    inverse = 1 / time`;
  const { interval, ...flow } = flowAlong(time, [x, y]);
  return {
    energyDensity,
    u: scaled("u", inverse, [x, y]),
    ...flow,
    exists: demand(
      formula({ converged, interval, time })`converged and interval > 0 and time > 0`,
      "velocity",
      "is not below the Fermi speed: T^μν has no rest frame; lower the speeds or raise tau",
    ),
  };
}

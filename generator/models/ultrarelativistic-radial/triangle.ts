/**
 * The paper's function Euler: the balance of a triangle in space and time that stands on its tip. The two old points are
 * the middles of its slanted sides, and the new one is the middle of its top. It keeps |b| < a without any floor.
 */
import { Polynomial } from "../../algebra/polynomial.js";
import { div, fromPolynomial, named, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { polynomial, symbols } from "../../notation/polynomials.js";
import { ENERGY_PER_PRESSURE, pressureFrom } from "../ultrarelativistic/fluid.js";

/** a = T^00, b = T^0x, and the pressure, which is kept because it costs a root. */
export type Point = readonly [a: Expr, b: Expr, pressure: Expr];

/** The mean of r^(d - 1) from x + from dx to x + to dx, times to - from. */
export function shell(dimensions: number, from: number, to: number): Polynomial {
  return polynomial({ d: dimensions }, symbols("x", "dx", "s"))`(x + s dx)^(d - 1)`.integral("s", from, to);
}

/** q of Eq. 3.5: by how much the outer side of the triangle outweighs the inner one. */
export function imbalance(dimensions: number, x: Expr, dx: Expr): Expr {
  const inner = shell(dimensions, -1, 0);
  const outer = shell(dimensions, 0, 1);
  return named("q", div(fromPolynomial(outer.minus(inner), { x, dx }), fromPolynomial(outer.plus(inner), { x, dx })));
}

/**
 * Eqs. 3.7 to 3.11. The source (d - 1) r^(d - 2) p has the integral q p/λ, with the pressure of the new point.
 * Names end in m for the inner point, and in p for the outer one.
 * @param courant 1/λ.
 */
export function balance([am, bm, pm]: Point, [ap, bp, pp]: Point, q: Expr, courant: Expr): Point {
  const { a, unpushed, push } = equations({ am, bm, pm, ap, bp, pp, q, courant, k: ENERGY_PER_PRESSURE })`
    c(a, p)  = a - (k - 1) p   # T^xx, since the stress tensor has no trace
    a        = 0.5 ((1 - q) (am + courant bm) + (1 + q) (ap - courant bp))
    unpushed = 0.5 ((1 - q) (bm + courant c(am, pm)) + (1 + q) (bp - courant c(ap, pp)))
    push     = q courant`;
  const p = pressureFrom(a, [unpushed], push);
  return [a, formula({ unpushed, push, p })`unpushed + push p`, p];
}

/** Eq. 3.12: at x = 0 the inner point is the mirror image of the outer one. */
export function balanceOnAxis([ap, bp]: Point, courant: Expr): Point {
  const a = formula({ ap, bp, courant })`ap - courant bp`;
  return [a, ZERO, div(a, ENERGY_PER_PRESSURE)];
}

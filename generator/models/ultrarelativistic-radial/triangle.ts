/**
 * The paper's function Euler: the balance of a triangle in space and time that stands on its tip. The two old points are
 * the middles of its slanted sides, and the new one is the middle of its top. It keeps |b| < a without any floor.
 */
import { Polynomial } from "../../algebra/polynomial.js";
import { add, div, fromPolynomial, mul, named, sub, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { ENERGY_PER_PRESSURE, pressureFrom } from "../ultrarelativistic/fluid.js";

/** a = T^00, b = T^0x, and the pressure, which is kept because it costs a root. */
export type Point = readonly [a: Expr, b: Expr, pressure: Expr];

/** The mean of r^(d - 1) from x + from dx to x + to dx, times to - from. */
export function shell(dimensions: number, from: number, to: number): Polynomial {
  const radius = Polynomial.symbol("dx").times(Polynomial.symbol("s")).plus(Polynomial.symbol("x"));
  return radius.pow(dimensions - 1).integral("s", from, to);
}

/** q of Eq. 3.5: by how much the outer side of the triangle outweighs the inner one. */
export function imbalance(dimensions: number, x: Expr, dx: Expr): Expr {
  const [inner, outer] = [shell(dimensions, -1, 0), shell(dimensions, 0, 1)];
  return named("q", div(fromPolynomial(outer.minus(inner), { x, dx }), fromPolynomial(outer.plus(inner), { x, dx })));
}

/** a and b as they cross a slanted side. The stress tensor has no trace, so c = T^xx is a less two pressures. */
function crossing([a, b, pressure]: Point, slope: Expr): Expr[] {
  const c = sub(a, mul(sub(ENERGY_PER_PRESSURE, 1), pressure));
  return [add(a, mul(slope, b)), add(b, mul(slope, c))];
}

/**
 * Eqs. 3.7 to 3.11. The source (d - 1) r^(d - 2) p has the integral q p/λ, with the pressure of the new point.
 * @param courant 1/λ.
 */
export function balance(inner: Point, outer: Point, q: Expr, courant: Expr): Point {
  const [rising, falling] = [crossing(inner, courant), crossing(outer, mul(-1, courant))];
  const [a, unpushed] = rising.map((part, k) => mul(0.5, add(mul(sub(1, q), part), mul(add(1, q), falling[k]))));
  const push = named("push", mul(q, courant));
  const pressure = pressureFrom(named("a", a), [named("unpushed", unpushed)], push);
  return [a, add(unpushed, mul(push, pressure)), pressure];
}

/** Eq. 3.12: at x = 0 the inner point is the mirror image of the outer one. */
export function balanceOnAxis(outer: Point, courant: Expr): Point {
  const [a] = crossing(outer, mul(-1, courant));
  return [a, ZERO, div(a, ENERGY_PER_PRESSURE)];
}

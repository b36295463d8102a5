/** Rational interpolation by Thiele's continued fraction, b₀ + (x - x₀)/(b₁ + (x - x₁)/(b₂ + ...)). */
import { type Long, total } from "./long.js";

/** Coefficients from the constant term up. That of the denominator is 1. */
export interface Quotient {
  readonly numerator: readonly Long[];
  readonly denominator: readonly Long[];
}

/** The quotient of two polynomials of degree n that has these values at 2n nodes, and this limit at infinity. */
export function rationalThrough(nodes: readonly Long[], values: readonly Long[], limit: Long): Quotient {
  const b = [...values];
  for (let k = 1; k < b.length; k++)
    for (let j = k; j < b.length; j++) b[j] = nodes[j].minus(nodes[k - 1]).div(b[j].minus(b[k - 1]));
  // The fraction tends to the sum of its even terms, which fixes the last of them.
  const [last, zero] = [limit.minus(total(b.filter((_, k) => k % 2 === 0))), limit.times(0)];

  let [top, bottom] = [[last], [zero.plus(1)]];
  for (let k = b.length - 1; k >= 0; k--) {
    const shifted = [...bottom, zero].map((c, n) => (bottom[n - 1] ?? zero).minus(c.times(nodes[k])));
    [top, bottom] = [shifted.map((c, n) => c.plus(b[k].times(top[n] ?? zero))), top];
  }
  const [numerator, denominator] = [top, bottom].map((part) => part.map((c) => c.div(bottom[0])));
  return { numerator, denominator };
}

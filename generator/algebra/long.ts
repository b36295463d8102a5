/** Long floats, as derivations and audits use them. A result has the precision of its left operand. */
import { workerData } from "node:worker_threads";
import { type Long, type Precision, precisionOf, withDigits } from "./long-float.js";
import { pi } from "./transcendental.js";

export { type Long, type Precision, precisionOf, rounded, withDigits } from "./long-float.js";
export { exp, expm1, ln, pi } from "./transcendental.js";

/** Derivations are good to this many digits, and carry ten more. An audit that needs more starts a thread that has them. */
export const FACT_DIGITS: number = (workerData as { factDigits?: number } | null)?.factDigits ?? 40;
export const Working: Precision = withDigits(FACT_DIGITS + 10);

export function total(terms: readonly Long[]): Long {
  return terms.reduce((sum, term) => sum.plus(term));
}

/** A sum that is exactly zero when its terms cancel to all trusted digits, so that the graph can drop it. */
export function totalOrZero(terms: readonly Long[]): Long {
  const sum = total(terms);
  const largest = Math.max(...terms.map((term) => (term.isZero() ? -Infinity : term.e)));
  return sum.e < largest - FACT_DIGITS + 2 ? sum.times(0).abs() : sum;
}

/** A half-integer power is that of a root, which is quicker than a logarithm. */
export function power(base: Long, exponent: Long | number): Long {
  const y = new (precisionOf(base))(exponent);
  return !y.isInteger() && y.times(2).isInteger() && y.e < 9 ? base.sqrt().pow(y.times(2)) : base.pow(y);
}

/** cos and sin of a whole turn times numerator / denominator, with exact zeros. */
export function turn(numerator: number, denominator: number): [cosine: Long, sine: Long] {
  const angle = pi(Working)
    .times(2 * numerator)
    .div(denominator);
  const snapped = (value: Long): Long => (value.e < -FACT_DIGITS ? new Working(0) : value);
  return [snapped(angle.cos()), snapped(angle.sin())];
}

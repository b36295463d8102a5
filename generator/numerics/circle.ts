/** Cosines and sines of multiples of π, as graphs and as facts. */
import { memoised, range } from "../algebra/lists.js";
import { turn } from "../algebra/long.js";
import { factorial, Rational } from "../algebra/rational.js";
import { abs, add, div, exact, fact, floor, horner, less, mul, named, neg, select, square, sub } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { fold } from "../ir/fold.js";
import { PI } from "../ir/constants.js";

/** With |angle| ≤ π/2, the first term that is dropped is below 2e-17. */
const TERMS = 11;

/** cos πt and sin πt, for |t| up to 1/2. */
export function nearCircle(t: Expr): Expr[] {
  const angle = named("angle", mul(PI, t));
  const series = (first: number): Expr =>
    horner(
      range(TERMS).map((j) => Rational.of((-1) ** j).div(factorial(2 * j + first))),
      square(angle),
    );
  return [named("cosine", series(0)), named("sine", mul(angle, series(1)))];
}

/** cos πt and sin πt. */
export function circle(t: Expr): Expr[] {
  const whole = floor(add(t, 0.5));
  const sign = sub(1, mul(2, sub(whole, mul(2, floor(mul(0.5, whole))))));
  return nearCircle(sub(t, whole)).map((part) => mul(sign, part));
}

/** sin(πt)/(πt) */
export const sinc = (t: Expr): Expr => select(less(abs(t), 1e-100), 1, div(circle(t)[1], mul(PI, t)));

/** The cosine of k/n of a turn. Those of the first quadrant are facts. */
const cosineOf: (k: number, n: number) => Constant = memoised((k: number, n: number): Constant => {
  const share = Rational.of(Math.min(((k % n) + n) % n, ((-k % n) + n) % n), n);
  const [top, bottom] = [Number(share.numerator), Number(share.denominator)];
  if (4 * top > bottom) return fold(neg(cosineOf(bottom - 2 * top, 2 * bottom)));
  if ([1, 4, 6].includes(bottom)) return exact(Math.round(2 * Math.cos((2 * Math.PI * top) / bottom)) / 2);
  return fact(
    `cosine[${top}][${bottom}]`,
    `the cosine of ${top}/${bottom} of a turn`,
    "definition",
    turn(top, bottom)[0],
  );
});

/** The cosine and the sine of k/n of a turn. */
export const rootOfUnity = (k: number, n: number): Constant[] => [cosineOf(k, n), cosineOf(n - 4 * k, 4 * n)];

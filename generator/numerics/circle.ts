/** Cosines and sines of multiples of π, as graphs and as facts. */
import { memoised, range } from "../algebra/lists.js";
import { turn } from "../algebra/long.js";
import { factorial, Rational } from "../algebra/rational.js";
import { exact, fact, horner, mul, named, neg, square } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { fold } from "../ir/fold.js";
import { PI } from "../ir/constants.js";
import { equations, formula } from "../notation/graph.js";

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
  const { rest, sign } = equations({ t })`
    whole = floor(t + 0.5)
    rest  = t - whole
    sign  = 1 - 2 (whole - 2 floor(0.5 whole))`;
  return nearCircle(rest).map((part) => mul(sign, part));
}

/** sin(πt)/(πt) */
export const sinc = (t: Expr): Expr => formula({ t, sine: circle(t)[1] })`abs(t) < 1e-100 ? 1 : sine / (pi t)`;

/** The cosine of k/n of a turn. Those of the first quadrant are facts. */
const cosineOf: (k: number, n: number) => Constant = memoised((k: number, n: number): Constant => {
  const share = Rational.of(Math.min(((k % n) + n) % n, ((-k % n) + n) % n), n);
  const top = Number(share.numerator);
  const bottom = Number(share.denominator);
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

/** exp and log as graphs, so that they vectorise and agree across back ends. Both are good to a few roundings. */
import { range } from "../algebra/lists.js";
import { ln, Working } from "../algebra/long.js";
import { Rational } from "../algebra/rational.js";
import { exponentialSeries } from "../algebra/special.js";
import {
  add,
  and,
  div,
  fact,
  floor,
  horner,
  less,
  lessEqual,
  max,
  min,
  mul,
  named,
  neg,
  type Operand,
  operation,
  select,
  square,
  sub,
  withPartials,
  expr,
} from "./build.js";
import { routine } from "./control.js";
import type { Expr } from "./expression.js";

const SOURCE = "Cody and Waite 1980";
const ln2 = ln(new Working(2));
const head = ln2
  .times(2 ** 32)
  .floor()
  .div(2 ** 32);
const LN2 = fact("ln2", "the natural logarithm of 2", SOURCE, ln2, "ln(2)");
const LN2_HEAD = fact("ln2.head", "the first 32 bits of ln 2, whose multiples are exact", SOURCE, head);
const LN2_TAIL = fact("ln2.tail", "the rest of ln 2", SOURCE, ln2.minus(head));
const ROOT2 = fact("root2", "the square root of 2", SOURCE, new Working(2).sqrt(), "sqrt(2)");

/** With |r| ≤ ln(2)/2, the first term that is dropped is below 1e-17. */
const EXP_TERMS = 14;
/** With |s| ≤ 3 - 2√2, likewise. */
const LOG_TERMS = 11;
/** Beyond these, 2^k is about to leave the normal doubles. At the upper one r is positive, so overflow gives no ∞ - ∞. */
const [LOWEST, HIGHEST] = [-708, 708.5];

/** exp(x) = 2^k (1 + excess), for an x that is in range. */
function reduced(x: Expr): { k: Expr; excess: Expr } {
  const k = named("k", floor(add(div(x, LN2), 0.5)));
  const r = named("r", sub(sub(x, mul(LN2_HEAD, k)), mul(LN2_TAIL, k)));
  return { k, excess: named("excess", mul(r, horner(exponentialSeries(EXP_TERMS).slice(1), r))) };
}

const exponential = routine("exp", "exp(x) and exp(x) - 1, as 2^k exp(r) with a small r.", ["argument"], ([x]) => {
  const { k, excess } = reduced(min(max(x, LOWEST), HIGHEST));
  // Out of range, the scale underflows to 0 or overflows as exp itself does.
  const scale = named(
    "scale",
    mul(operation("powerOfTwo", k), select(less(x, LOWEST), 0, select(less(HIGHEST, x), x, 1))),
  );
  return [mul(scale, add(excess, 1)), add(mul(scale, excess), sub(scale, 1))];
});

const logarithm = routine("log", "ln(x), as k ln 2 + 2 artanh(s) with a small s.", ["argument"], ([x]) => {
  const k = named("k", operation("exponent", mul(ROOT2, x)));
  const mantissa = named("mantissa", mul(x, operation("powerOfTwo", neg(k))));
  // Outside the normal positive doubles, s is 0/0.
  const valid = and(lessEqual(2 ** -1021, x), lessEqual(x, 2 ** 1021));
  const s = named("s", div(select(valid, sub(mantissa, 1), 0), select(valid, add(mantissa, 1), 0)));
  return [
    add(
      mul(LN2, k),
      mul(
        s,
        horner(
          range(LOG_TERMS).map((j) => Rational.of(2, 2 * j + 1)),
          square(s),
        ),
      ),
    ),
  ];
});

export function exp(x: Operand): Expr {
  const [value] = exponential(x);
  return withPartials(value, [{ of: expr(x), slope: value }]);
}

/** exp(x) with x held within ±most. It never overflows, and takes a third fewer operations. */
export function heldExp(x: Expr, most: number): Expr {
  const { k, excess } = reduced(min(max(x, -most), most));
  const value = add(mul(operation("powerOfTwo", k), excess), operation("powerOfTwo", k));
  return withPartials(value, [{ of: x, slope: value }]);
}

export function expm1(x: Operand): Expr {
  const [slope, value] = exponential(x);
  return withPartials(value, [{ of: expr(x), slope }]);
}

/** NaN unless x is a positive normal double. */
export function log(x: Operand): Expr {
  return withPartials(logarithm(x)[0], [{ of: expr(x), slope: div(1, x) }]);
}

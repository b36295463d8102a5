/** A user's formula as a graph, with graphs for bounds on it that follow from bounds on its variables. */
import { InputError } from "../../runtime/errors.js";
import { type KernelOperator, parseFormula } from "../algebra/formula.js";
import { abs, add, div, exact, max, min, mul, neg, pow, sqrt, ZERO } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";
import { exp } from "../ir/elementary.js";
import { equations, formula } from "../notation/graph.js";
import { read } from "../notation/user-formulas.js";

export interface Bounded {
  readonly value: Expr;
  readonly low: Expr;
  readonly high: Expr;
  /** Whether it is known beforehand not to be negative, which makes the bounds of a product simple. */
  readonly unsigned: boolean;
}

/** A value from 0 to `high`. */
export const upTo = (value: Expr, high: Expr): Bounded => ({ value, low: ZERO, high, unsigned: true });

/** Of a function that increases in each argument. */
function increasing(of: (...values: Expr[]) => Expr, parts: readonly Bounded[], unsigned: boolean): Bounded {
  const [value, low, high] = (["value", "low", "high"] as const).map((key) => of(...parts.map((part) => part[key])));
  return { value, low, high, unsigned };
}

const negative = ({ value, low, high }: Bounded): Bounded => ({
  value: neg(value),
  low: neg(high),
  high: neg(low),
  unsigned: false,
});

function product(a: Bounded, b: Bounded): Bounded {
  if (a.unsigned && b.unsigned) return increasing(mul, [a, b], true);
  const corners = [a.low, a.high].flatMap((left) => [mul(left, b.low), mul(left, b.high)]);
  return { value: mul(a.value, b.value), low: min(...corners), high: max(...corners), unsigned: false };
}

/** Where the range holds 0, the bounds are the largest double, which no rate survives. */
function reciprocal({ value, low, high, unsigned }: Bounded): Bounded {
  const ends = equations({ low, high, unsigned, largest: Number.MAX_VALUE })`
    clear = low > 0 or high < 0
    least = clear ? 1 / (clear ? high : 1) : (unsigned ? 0 : -largest)
    most  = clear ? 1 / (clear ? low : 1) : largest`;
  return { value: div(1, value), low: ends.least, high: ends.most, unsigned };
}

function magnitude(a: Bounded): Bounded {
  return a.unsigned
    ? a
    : { value: abs(a.value), low: max(a.low, neg(a.high), 0), high: max(neg(a.low), a.high), unsigned: true };
}

/** ln 0 is taken as the lowest double, whose exponential is 0. */
const logarithm = (x: Expr): Expr => formula({ x })`abs(x) < 1e-300 ? ${-Number.MAX_VALUE} : log(x)`;

function raised(base: Bounded, exponent: number): Bounded {
  if (exponent < 0) return reciprocal(raised(base, -exponent));
  if (Number.isInteger(exponent)) {
    const even = exponent % 2 === 0;
    return increasing((x) => pow(x, exponent), [even ? magnitude(base) : base], even || base.unsigned);
  }
  return increasing((x) => formula({ x, exponent })`abs(x) < 1e-300 ? 0 : exp(exponent log(x))`, [base], true);
}

const RULES: Readonly<Record<KernelOperator, (...operands: Bounded[]) => Bounded>> = {
  "+": (a, b) => increasing(add, [a, b], a.unsigned && b.unsigned),
  "-": (a, b) => increasing(add, [a, negative(b)], false),
  "*": product,
  "/": (a, b) => product(a, reciprocal(b)),
  pow: (a, b) =>
    b.value.kind === "constant" ? raised(a, b.value.value.toNumber()) : RULES.exp(product(b, RULES.log(a))),
  sqrt: (a) => ({ value: sqrt(a.value), low: sqrt(max(a.low, 0)), high: sqrt(max(a.high, 0)), unsigned: true }),
  exp: (a) => increasing(exp, [a], true),
  log: (a) => increasing(logarithm, [a], false),
  ln: (a) => increasing(logarithm, [a], false),
  abs: magnitude,
  min: (a, b) => increasing(min, [a, b], a.unsigned && b.unsigned),
  max: (a, b) => increasing(max, [a, b], a.unsigned || b.unsigned),
};

export function boundedFormula(text: string, variables: Readonly<Record<string, Bounded>>): Bounded {
  const number = (given: number): Bounded => {
    if (!Number.isFinite(given)) throw new InputError(`a part of ${JSON.stringify(text)} is ${given}`, ["options"]);
    const value = exact(given);
    return { value, low: value, high: value, unsigned: !value.value.isNegative() };
  };
  const reading = { variables: new Map(Object.entries(variables)), constants: {}, number, rules: RULES };
  return read(parseFormula(text, Object.keys(variables)), reading);
}

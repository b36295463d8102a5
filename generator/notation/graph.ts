/** Formulas as graphs. Operations keep the order in which they are written, so the text decides the rounding. */
import { memoised } from "../algebra/lists.js";
import { Working } from "../algebra/long.js";
import { Rational } from "../algebra/rational.js";
import * as build from "../ir/build.js";
import { halfPower, PI } from "../ir/constants.js";
import { exp, expm1, log } from "../ir/elementary.js";
import type { Expr } from "../ir/expression.js";
import { fold } from "../ir/fold.js";
import { childrenOf } from "../ir/walk.js";
import type { Algebra } from "./evaluation.js";
import { notationOf } from "./tags.js";

const { abs, add, and, div, floor, isFinite, less, lessEqual, max, min, mul, not, or, select, sqrt, sub } = build;

const isConstant = (node: Expr): boolean =>
  node.kind === "constant" || (["operation", "named"].includes(node.kind) && childrenOf(node).every(isConstant));

/** A whole or half-integer power takes products and a root. Any other needs a positive base. */
function power(base: Expr, exponent: Expr): Expr {
  const known = exponent.kind === "constant" ? exponent : isConstant(exponent) ? fold(exponent) : undefined;
  const isSimple = known?.exact && known.exact.denominator <= 2n;
  return isSimple ? halfPower(base, known.value.toNumber()) : exp(mul(exponent, log(base)));
}

export const GRAPH: Algebra<Expr> = {
  of(value) {
    if (typeof value === "boolean") return { kind: "truth", value };
    if (typeof value === "number" || value instanceof Rational) return build.exact(value);
    return typeof value === "object" && value !== null && "kind" in value ? (value as Expr) : undefined;
  },
  number: memoised((digits: string) => {
    const decimal = new Working(digits).toString();
    return build.exact(decimal === String(Number(digits)) ? Number(digits) : Rational.parse(decimal));
  }),
  rules: {
    "+": add,
    "-": sub,
    "*": mul,
    "/": div,
    pow: power,
    "<": less,
    "<=": lessEqual,
    ">": (a, b) => less(b, a),
    ">=": (a, b) => lessEqual(b, a),
    and,
    or,
    not,
    if: select,
    abs,
    sqrt,
    floor,
    min,
    max,
    exp,
    expm1,
    log,
    ln: log,
    isFinite,
  },
  constants: { pi: () => PI },
  sum: build.sum,
  named: (name, value) => (value.kind === "constant" || value.kind === "truth" ? value : build.named(name, value)),
};

export const { formula, vector, equations } = notationOf(GRAPH);

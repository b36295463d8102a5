import type { Formula, FormulaOperator } from "./formula.js";
import { remember } from "./lists.js";
import { exp, ln, type Long, pi, power, type Precision, precisionOf } from "./long.js";
import { erf, eta, gamma, hypergeometric, polylog, zeta } from "./special.js";
import { atan2 } from "./transcendental.js";

type Rule = (...operands: Long[]) => Long | boolean;

const truthy = (a: Long): boolean => !a.isZero();

export const LONG_RULES: Readonly<Record<Exclude<FormulaOperator, "if">, Rule>> = {
  "+": (a, b) => a.plus(b),
  "-": (a, b) => a.minus(b),
  "*": (a, b) => a.times(b),
  "/": (a, b) => a.div(b),
  "<": (a, b) => a.lt(b),
  "<=": (a, b) => a.lte(b),
  ">": (a, b) => a.gt(b),
  ">=": (a, b) => a.gte(b),
  "==": (a, b) => a.eq(b),
  "!=": (a, b) => !a.eq(b),
  and: (a, b) => truthy(a) && truthy(b),
  or: (a, b) => truthy(a) || truthy(b),
  not: (a) => !truthy(a),
  abs: (a) => a.abs(),
  sign: (a) => (a.isZero() ? a : a.div(a.abs())),
  floor: (a) => a.floor(),
  ceil: (a) => a.ceil(),
  round: (a) => a.plus(0.5).floor(),
  sqrt: (a) => a.sqrt(),
  cbrt: (a) => a.cbrt(),
  exp,
  log: ln,
  ln,
  log10: (a) => ln(a).div(ln(new (precisionOf(a))(10))),
  sin: (a) => a.sin(),
  cos: (a) => a.cos(),
  tan: (a) => a.tan(),
  asin: (a) => a.asin(),
  acos: (a) => a.acos(),
  atan: (a) => a.atan(),
  sinh: (a) => a.sinh(),
  cosh: (a) => a.cosh(),
  tanh: (a) => a.tanh(),
  asinh: (a) => a.asinh(),
  acosh: (a) => a.acosh(),
  atanh: (a) => a.atanh(),
  atan2,
  hypot: (a, b) => a.times(a).plus(b.times(b)).sqrt(),
  min: (a, b) => precisionOf(a).min(a, b),
  max: (a, b) => precisionOf(a).max(a, b),
  pow: power,
  erf,
  zeta,
  eta,
  gamma,
  polylog,
  hyp2f1: (a, b, c, z) => hypergeometric(a.toNumber(), b.toNumber(), c.toNumber(), z),
  mod: (a, b) => a.minus(b.times(a.div(b).floor())),
};

export function applyLong(operator: Exclude<FormulaOperator, "if">, operands: readonly Long[]): Long {
  const result = LONG_RULES[operator](...operands);
  return typeof result === "boolean" ? new (precisionOf(operands[0]))(Number(result)) : result;
}

/** The value of a formula in long floats. Its decimals are exact. `known` keeps the values of its parts. */
export function evaluateLong(
  formula: Formula,
  values: Readonly<Record<string, Long>> | ((name: string) => Long),
  Long: Precision,
  known: Map<Formula, Long> = new Map(),
): Long {
  const valueOf = (part: Formula): Long => remember(known, part, () => evaluateLong(part, values, Long, known));
  switch (formula.kind) {
    case "number":
      return new Long(formula.digits);
    case "constant":
      return formula.name === "pi" ? pi(Long) : exp(new Long(1));
    case "variable":
      return new Long(typeof values === "function" ? values(formula.name) : values[formula.name]);
    case "apply": {
      const { operator, operands } = formula;
      if (operator === "if") return valueOf(operands[truthy(valueOf(operands[0])) ? 1 : 2]);
      return applyLong(operator, operands.map(valueOf));
    }
  }
}

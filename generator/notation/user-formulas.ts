/**
 * The formulas that users type, as graphs. They mean what they mean in a case: a condition is a number, and a part that
 * does not vary is worked out in doubles.
 */
import { type Formula, variablesOf } from "../algebra/formula.js";
import { toProfile } from "../algebra/formula-double.js";
import type { Expr } from "../ir/expression.js";
import type { Algebra } from "./evaluation.js";
import { formula, GRAPH } from "./graph.js";

/** What the parts of a formula become: graphs, or something that holds graphs. */
export interface Reading<T> {
  readonly variables: ReadonlyMap<string, T>;
  /** The names that do not vary. */
  readonly constants: Readonly<Record<string, number>>;
  /** The value need not be finite. */
  number(value: number): T;
  readonly rules: Algebra<T>["rules"];
}

/** The formula's names and operators must have been checked against those of the reading. */
export function read<T>(whole: Formula, { variables, constants, number, rules }: Reading<T>): T {
  const isFixed = (part: Formula): boolean => variablesOf(part).every((name) => Object.hasOwn(constants, name));
  const visit = (part: Formula): T => {
    if (part.kind === "variable" && !isFixed(part)) return variables.get(part.name) as T;
    if (part.kind !== "apply" || isFixed(part)) return number(toProfile(part, constants) as number);
    const [condition, whenTrue, whenFalse] = part.operands;
    if (part.operator === "if" && isFixed(condition))
      return visit(toProfile(condition, constants) ? whenTrue : whenFalse);
    return rules[part.operator](...part.operands.map(visit));
  };
  return visit(whole);
}

const holds = (a: Expr): Expr => formula({ a })`abs(a) > 0`;
const truth = (condition: Expr): Expr => formula({ condition })`condition ? 1 : 0`;
const isSmallInteger = (a: Expr): boolean => a.kind === "constant" && a.value.isInteger() && a.value.abs().lte(64);

/** Those of the notation, with conditions as numbers, a power of 0, and more functions. */
export const USER_RULES: Algebra<Expr>["rules"] = {
  ...GRAPH.rules,
  pow: (a, b) => (isSmallInteger(b) ? GRAPH.rules.pow(a, b) : formula({ a, b, holds })`holds(a) ? exp(b log(a)) : 0`),
  hypot: (a, b) => formula({ a, b })`sqrt(a^2 + b^2)`,
  sign: (a) => formula({ a, truth })`truth(a > 0) - truth(a < 0)`,
  sinh: (a) => formula({ a })`0.5 (expm1(a) - expm1(-a))`,
  cosh: (a) => formula({ a })`0.5 (exp(a) + exp(-a))`,
  tanh: (a) => formula({ a })`(a < 0 ? -1 : 1) (-expm1(-2 abs(a)) / (2 + expm1(-2 abs(a))))`,
  asinh: (a) => formula({ a })`(a < 0 ? -1 : 1) log(abs(a) + sqrt(abs(a)^2 + 1))`,
  atanh: (a) => formula({ a })`0.5 log((1 + a) / (1 - a))`,
  ...Object.fromEntries(
    ["<", "<=", ">", ">="].map((sign) => [sign, (a: Expr, b: Expr) => truth(GRAPH.rules[sign](a, b))]),
  ),
  "==": (a, b) => formula({ a, b, holds, truth })`1 - truth(holds(a - b))`,
  "!=": (a, b) => formula({ a, b, holds, truth })`truth(holds(a - b))`,
  and: (a, b) => formula({ a, b, holds, truth })`holds(a) ? truth(holds(b)) : 0`,
  or: (a, b) => formula({ a, b, holds, truth })`holds(a) ? 1 : truth(holds(b))`,
  not: (a) => formula({ a, holds, truth })`1 - truth(holds(a))`,
  if: (a, b, c) => GRAPH.rules.if(holds(a), b, c),
};

/** Lists of expressions, as vectors. */
import { add, mul, ONE, type Operand, select, sub, withPartials } from "../../../ir/build.js";
import { differentiate } from "../../../ir/differentiate.js";
import type { Expr } from "../../../ir/expression.js";

export type Vector = readonly Expr[];

export const plus = (a: Vector, b: Vector): Expr[] => a.map((part, q) => add(part, b[q]));
export const minus = (a: Vector, b: Vector): Expr[] => a.map((part, q) => sub(part, b[q]));
export const times = (factor: Operand, a: Vector): Expr[] => a.map((part) => mul(factor, part));
export const midpoint = (a: Vector, b: Vector): Expr[] => times(0.5, plus(a, b));
export const either = (condition: Expr, a: Vector, b: Vector): Expr[] =>
  a.map((part, q) => select(condition, part, b[q]));

/** Σ weights[k] vectors[k] */
export const combination = (weights: readonly Operand[], vectors: readonly Vector[]): Vector =>
  vectors.map((vector, k) => times(weights[k], vector)).reduce(plus);

/** The Jacobian of f times a direction, in one pass of differentiation. */
export function derivativeAlong(f: (x: Vector) => Vector, point: Vector, direction: Vector): Expr[] {
  const distance = withPartials(ONE, []);
  return differentiate(f(point.map((x, q) => withPartials(x, [{ of: distance, slope: direction[q] }]))), distance);
}

import { remember } from "../algebra/lists.js";
import { abs, add, div, mul, select, sum } from "../ir/build.js";
import type { Expr, Scope } from "../ir/expression.js";
import { scopesOf } from "../ir/walk.js";

/**
 * What the rounding error of each value is in proportion to: its terms, added without their signs. What does not vary with
 * `scope` is rounded alike every time, so it counts as one term.
 */
export function magnitudesOf(values: readonly Expr[], scope: Scope): Expr[] {
  const known = new Map<Expr, Expr>();
  const size = (node: Expr): Expr =>
    remember(known, node, () => (scopesOf(node).includes(scope) ? rule(node) : abs(node)));

  function rule(node: Expr): Expr {
    if (node.kind === "named") return size(node.value);
    if (node.kind === "sum") return sum(node.terms.map(size));
    if (node.kind === "sumOver" && !node.largest) return { ...node, term: size(node.term) };
    if (node.kind !== "operation") return abs(node);
    const [a, b, c] = node.operands;
    if (["add", "sub", "neg"].includes(node.operator)) return add(...node.operands.map(size));
    if (node.operator === "mul") return add(mul(size(a), abs(b)), mul(abs(a), size(b)));
    if (node.operator === "div") return div(size(a), abs(b));
    return node.operator === "select" ? select(a, size(b), size(c)) : abs(node);
  }

  return values.map(size);
}

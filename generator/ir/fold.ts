import { remember } from "../algebra/lists.js";
import { expr, type Operand } from "./build.js";
import type { Constant, Expr } from "./expression.js";
import { Graph, type Signed, withSign } from "./graph.js";

/** The long value of a formula in constants, which remembers the facts that it came from. */
export function fold(formula: Operand): Constant {
  const [graph, known] = [new Graph(), new Map<Expr, Signed>()];
  const visit = (node: Expr): Signed =>
    remember(known, node, () => {
      if (node.kind === "constant") return graph.constant(node);
      if (node.kind === "operation") return graph.apply(node.operator, node.operands.map(visit));
      if (node.kind === "sum") return graph.sum(node.terms.map(visit));
      if (node.kind === "named" || node.kind === "withPartials") return visit(node.value);
      throw new Error(`a formula with a ${node.kind} node is not a constant`);
    });
  const result = visit(expr(formula));
  if (result.node.kind !== "constant") throw new Error("the formula does not fold to a constant");
  return withSign(result);
}

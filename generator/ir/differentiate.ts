/** Forward-mode differentiation of the graph. */
import { remember } from "../algebra/lists.js";
import { add, div, isZero, less, mul, neg, ONE, type Operand, select, sub, sum, withPartials, ZERO } from "./build.js";
import type { Call, Expr } from "./expression.js";
import { childrenOf } from "./walk.js";

/**
 * The derivatives of `outputs` with respect to one node, which may be any node of their graph. What a kernel
 * loads is data, also from a scratch array.
 */
export function differentiate(outputs: readonly Expr[], variable: Expr): Expr[] {
  const known = new Map<Expr, Expr>([[variable, ONE]]);
  const expansions = new Map<Call, readonly Expr[]>();
  const d = (node: Expr): Expr => remember(known, node, () => rule(node));
  const dependent = new Map<Expr, boolean>([[variable, true]]);
  // Stated partials may name a node that their value is not built from.
  const depends = (node: Expr): boolean =>
    remember(
      dependent,
      node,
      () =>
        childrenOf(node).some(depends) || (node.kind === "withPartials" && node.partials.some(({ of }) => depends(of))),
    );

  function rule(node: Expr): Expr {
    switch (node.kind) {
      case "constant":
      case "truth":
      case "variable":
      case "parameter":
      case "load":
      case "entry":
      case "lookup":
      case "fetch":
        return ZERO;
      case "named":
        return d(node.value);
      case "sum":
        return sum(node.terms.map(d));
      case "withPartials":
        return sum(node.partials.map(({ of, slope }) => mul(slope, d(of))));
      case "sumOver": {
        const slope = d(node.picked ?? node.term);
        if (isZero(slope)) return ZERO;
        return node.largest ? { ...node, picked: slope } : { ...node, term: slope };
      }
      case "returned":
        if (node.call.inputs.every((input) => isZero(d(input)))) return ZERO;
        return d(remember(expansions, node.call, () => node.call.routine.expand(node.call.inputs))[node.index]);
      case "outcome":
        if (!depends(node)) return ZERO;
        throw new Error(`cannot differentiate through the iteration ${node.iteration.scope.name}: state its partials`);
      case "operation":
        return operationRule(node, d);
    }
  }

  return outputs.map(d);
}

function operationRule(node: Extract<Expr, { kind: "operation" }>, d: (node: Expr) => Expr): Expr {
  const [a, b, c] = node.operands;
  switch (node.operator) {
    case "add":
      return add(d(a), d(b));
    case "sub":
      return sub(d(a), d(b));
    case "neg":
      return neg(d(a));
    case "mul":
      return add(mul(d(a), b), mul(a, d(b)));
    // Reciprocals are shared between all the derivatives that need them.
    case "div":
      return mul(sub(d(a), mul(node, d(b))), div(1, b));
    case "sqrt":
      return mul(0.5, d(a), div(1, node));
    case "abs":
      return select(less(a, 0), neg(d(a)), d(a));
    case "select":
      return select(a, d(b), d(c));
    case "floor":
    case "powerOfTwo":
    case "exponent":
    case "less":
    case "lessEqual":
    case "and":
    case "or":
    case "not":
      return ZERO;
  }
}

export interface Linearisation {
  readonly values: readonly Expr[];
  /** jacobian[i][j] is the derivative of value i with respect to coordinate j. */
  readonly jacobian: readonly (readonly Expr[])[];
}

/** A function and its Jacobian at a point, whose coordinates count as independent however they were computed. */
export function linearise(f: (x: readonly Expr[]) => readonly Expr[], point: readonly Operand[]): Linearisation {
  const x = point.map((coordinate) => withPartials(coordinate, []));
  const values = f(x);
  const columns = x.map((coordinate) => differentiate(values, coordinate));
  return { values, jacobian: values.map((_, i) => columns.map((column) => column[i])) };
}

/**
 * The same values, differentiated by the chain rule through `via`. Where many variables act only through a few
 * quantities, the values are then differentiated once for each of the few. No other path may lead to a variable.
 */
export function chained(values: readonly Expr[], via: readonly Expr[]): Expr[] {
  const columns = via.map((of) => differentiate(values, of));
  return values.map((value, i) =>
    withPartials(
      value,
      via.map((of, j) => ({ of, slope: columns[j][i] })),
    ),
  );
}

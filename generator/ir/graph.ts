/**
 * A store of distinct nodes. Asking for an operation folds its constants and returns the node that already computes
 * it, if one does, also up to sign and to the order of operands. Signs travel beside the nodes and are absorbed by
 * additions, so mirror-image momenta share their arithmetic.
 */
import { remember } from "../algebra/lists.js";
import { FACT_DIGITS, type Long, totalOrZero } from "../algebra/long.js";
import { Rational } from "../algebra/rational.js";
import { exact, ONE, ZERO } from "./build.js";
import type { Constant, Expr, Operator } from "./expression.js";

export interface Signed {
  readonly node: Expr;
  readonly negative: boolean;
}

export const positive = (node: Expr): Signed => ({ node, negative: false });
export const negated = ({ node, negative }: Signed, flip: boolean = true): Signed => ({
  node,
  negative: negative !== flip,
});

/** The value of a constant that owes nothing to a fact, such as the 1/2 of a formula. */
export function plainFraction(constant: Constant): Rational | undefined {
  return (constant.fact ?? constant.folded) ? undefined : constant.exact;
}

/** Sums longer than this are added in halves, which shortens both the dependency chain and the rounding error. */
const LONGEST_CHAIN = 8;

export class Graph {
  private readonly nodes: Map<string, Signed> = new Map();
  private readonly ids: Map<object, number> = new Map();
  private readonly constants: Map<Constant, Signed> = new Map();

  idOf(thing: object): number {
    return remember(this.ids, thing, () => this.ids.size);
  }

  /** The node under `key`, which must say all that distinguishes it. */
  intern(key: string, make: () => Expr): Signed {
    return remember(this.nodes, key, () => positive(make()));
  }

  /** Constants of equal size are one node. Plain fractions stay apart from facts, whose names would mislead. */
  constant(constant: Constant): Signed {
    return remember(this.constants, constant, () => {
      const size = constant.value.abs().toSignificantDigits(FACT_DIGITS - 5);
      const negative = constant.value.isNegative();
      if (size.isZero()) return positive(ZERO);
      if (size.eq(1)) return { node: ONE, negative };
      const plain = plainFraction(constant);
      const stored = plain && negative ? exact(plain.neg()) : constant;
      const { node } = this.intern(`${plain ? "plain" : "traced"} ${size.toString()}`, () => stored);
      return { node, negative: negative !== (node as Constant).value.isNegative() };
    });
  }

  /** A node that has the sign built in. */
  resolve(value: Signed): Expr {
    const { node, negative } = value;
    if (!negative || node === ZERO) return node;
    if (node.kind === "constant" && plainFraction(node))
      return this.intern(`minus ${this.idOf(node)}`, () => withSign(value)).node;
    if (node.kind === "operation" && node.operator === "sub") return this.raw("sub", node.operands.toReversed()).node;
    return this.raw("neg", [node]).node;
  }

  apply(operator: Operator, operands: readonly Signed[]): Signed {
    const [a, b, c] = operands;
    switch (operator) {
      case "neg":
        return negated(a);
      case "add":
        return this.add(a, b);
      case "sub":
        return this.add(a, negated(b));
      case "mul":
        return negated(this.multiply(a.node, b.node), a.negative !== b.negative);
      case "div":
        return negated(this.divide(a.node, b.node), a.negative !== b.negative);
      case "abs":
        if (a.node.kind === "constant") return { node: a.node, negative: a.node.value.isNegative() };
        return this.raw("abs", [a.node]);
      case "sqrt":
        if (a.node.kind !== "constant") break;
        return this.fold("sqrt", [withSign(a)], withSign(a).value.sqrt());
      case "less":
      case "lessEqual": {
        if (a.node.kind !== "constant" || b.node.kind !== "constant") break;
        const order = withSign(a).value.comparedTo(withSign(b).value);
        return this.truth(operator === "less" ? order < 0 : order <= 0);
      }
      case "not":
        if (a.node.kind === "truth") return this.truth(!a.node.value);
        break;
      case "and":
      case "or":
        if (a.node.kind === "truth") return a.node.value === (operator === "and") ? b : a;
        if (b.node.kind === "truth") return this.apply(operator, [b, a]);
        break;
      case "select":
        if (a.node.kind === "truth") return a.node.value ? b : c;
        if (b.node === c.node && b.negative === c.negative) return b;
        if (b.negative && c.negative) return negated(this.raw("select", [a.node, b.node, c.node]));
        break;
      case "floor":
      case "powerOfTwo":
      case "exponent":
        break;
    }
    return this.raw(
      operator,
      operands.map((operand) => this.resolve(operand)),
    );
  }

  truth(value: boolean): Signed {
    return this.intern(`truth ${value}`, () => ({ kind: "truth", value }));
  }

  /** c a + c b - c d becomes c (a + b - d). */
  sum(terms: readonly Signed[]): Signed {
    const groups = new Map<Expr, Signed[]>();
    const constants: Signed[] = [];
    for (const term of terms) {
      const { node, negative } = term;
      const scaled = node.kind === "operation" && node.operator === "mul" && node.operands[0].kind === "constant";
      if (node.kind === "constant") constants.push(term);
      else if (scaled) remember(groups, node.operands[0], () => []).push({ node: node.operands[1], negative });
      else remember(groups, ONE, () => []).push(term);
    }
    const parts = [...groups].map(([factor, members]) => this.apply("mul", [positive(factor), this.chain(members)]));
    return this.add(this.chain(parts), this.chain(constants));
  }

  private chain(terms: readonly Signed[]): Signed {
    if (terms.length <= LONGEST_CHAIN) return terms.reduce((a, b) => this.add(a, b), positive(ZERO));
    const half = terms.length >> 1;
    return this.add(this.chain(terms.slice(0, half)), this.chain(terms.slice(half)));
  }

  private add(a: Signed, b: Signed): Signed {
    if (a.node === ZERO) return b;
    if (b.node === ZERO) return a;
    if (a.node.kind === "constant" && b.node.kind === "constant") {
      const [x, y] = [withSign(a), withSign(b)];
      return this.fold("add", [x, y], totalOrZero([x.value, y.value]), y.exact && x.exact?.plus(y.exact));
    }
    if (a.negative === b.negative) return negated(this.commuting("add", a.node, b.node), a.negative);
    if (a.node === b.node) return positive(ZERO);
    const [plus, minus] = a.negative ? [b.node, a.node] : [a.node, b.node];
    const reversed = this.nodes.get(this.keyOf("sub", [minus, plus]));
    return reversed ? negated(reversed) : this.raw("sub", [plus, minus]);
  }

  private multiply(a: Expr, b: Expr): Signed {
    if (a === ZERO || b === ZERO) return positive(ZERO);
    if (a === ONE || b === ONE) return positive(a === ONE ? b : a);
    if (b.kind !== "constant") return this.commuting("mul", a, b);
    if (a.kind !== "constant") return this.commuting("mul", b, a);
    return this.fold("mul", [a, b], a.value.times(b.value), b.exact && a.exact?.times(b.exact));
  }

  private divide(a: Expr, b: Expr): Signed {
    if (b === ZERO) throw new RangeError("the graph divides by the constant 0");
    if (b.kind !== "constant") return a === ZERO ? positive(ZERO) : this.raw("div", [a, b]);
    const reciprocal = this.fold("div", [ONE, b], ONE.value.div(b.value), b.exact && Rational.one.div(b.exact));
    return this.apply("mul", [reciprocal, positive(a)]);
  }

  private fold(operator: Operator, operands: readonly Constant[], value: Long, fraction?: Rational): Signed {
    if (!value.isFinite()) throw new RangeError(`folding ${operator} of constants gave ${value.toString()}`);
    const traced = !fraction || !operands.every(plainFraction);
    return this.constant({
      kind: "constant",
      value,
      exact: fraction,
      folded: traced ? { operator, operands } : undefined,
    });
  }

  private commuting(operator: Operator, a: Expr, b: Expr): Signed {
    return this.nodes.get(this.keyOf(operator, [b, a])) ?? this.raw(operator, [a, b]);
  }

  private raw(operator: Operator, operands: readonly Expr[]): Signed {
    return this.intern(this.keyOf(operator, operands), () => ({ kind: "operation", operator, operands }));
  }

  private keyOf(operator: Operator, operands: readonly Expr[]): string {
    return `${operator} ${operands.map((operand) => this.idOf(operand)).join()}`;
  }
}

/** A signed constant as one constant. */
export function withSign({ node, negative }: Signed): Constant {
  const constant = node as Constant;
  if (!negative) return constant;
  const plain = plainFraction(constant);
  if (plain) return exact(plain.neg());
  const folded = { operator: "neg", operands: [constant] } as const;
  return { kind: "constant", value: constant.value.neg(), exact: constant.exact?.neg(), folded };
}

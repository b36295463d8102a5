/**
 * Tells whether a graph is 0 by the rules of arithmetic alone. It is worked out modulo a large prime, with an arbitrary
 * value for each unknown and for each result of a function. By Schwartz and Zippel's lemma, a rational function that is
 * not 0 then comes out as 0 with a chance of about its degree over the prime.
 */
import { createHash } from "node:crypto";
import { remember } from "../algebra/lists.js";
import type { Expr } from "./expression.js";

const PRIME = 2n ** 127n - 1n;

const reduced = (value: bigint): bigint => ((value % PRIME) + PRIME) % PRIME;
const arbitrary = (...key: readonly (string | number | bigint)[]): bigint =>
  reduced(BigInt(`0x${createHash("sha256").update(key.join()).digest("hex")}`));

function inverse(value: bigint): bigint {
  let [a, b, x, y] = [value, PRIME, 1n, 0n];
  while (b !== 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  return value === 0n ? arbitrary("1/0") : x;
}

export function vanishes(root: Expr): boolean {
  const known = new Map<Expr, bigint>();
  let unknowns = 0;
  const valueOf = (node: Expr): bigint => remember(known, node, () => reduced(rule(node)));

  function rule(node: Expr): bigint {
    switch (node.kind) {
      case "constant":
        return node.exact
          ? node.exact.numerator * inverse(reduced(node.exact.denominator))
          : arbitrary(node.value.toString());
      case "named":
        return valueOf(node.value);
      // `linearise` marks its coordinates so. They are unknowns, whatever point they stand at.
      case "withPartials":
        return node.partials.length === 0 && node.value.kind === "constant"
          ? arbitrary(unknowns++)
          : valueOf(node.value);
      case "sum":
        return node.terms.reduce((total, term) => total + valueOf(term), 0n);
      case "returned":
        return arbitrary(node.call.routine.name, node.index, ...node.call.inputs.map(valueOf));
      case "operation": {
        const [a, b, c] = node.operands.map(valueOf);
        const { operator } = node;
        if (operator === "add" || operator === "sub") return operator === "add" ? a + b : a - b;
        if (operator === "mul" || operator === "div") return a * (operator === "mul" ? b : inverse(b));
        if (operator === "select") return a * b + (1n - a) * c;
        return operator === "neg" ? -a : arbitrary(operator, a, b ?? 0n);
      }
      default:
        return arbitrary(unknowns++);
    }
  }

  return valueOf(root) === 0n;
}

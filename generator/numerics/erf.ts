/**
 * The error function as a graph, good to a few roundings of 1. For x ≥ 0 it is 1 - exp(-x²) P(t), where t = (2x - 3)/(x + 3)
 * runs from -1 to 1 as x runs from 0 to 6, and P interpolates exp(x²) erfc(x) at Chebyshev's nodes.
 */
import { memoised, range } from "../algebra/lists.js";
import { type Long, turn, withDigits, Working } from "../algebra/long.js";
import { fact, horner } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { equations } from "../notation/graph.js";
import { inLongs } from "../notation/longs.js";

/** From here on, erf is 1 to rounding. */
const LARGEST = 6;
/** The first term that is dropped is below 1e-17. */
const TERMS = 20;

/** By Newton's divided differences, multiplied out. */
function interpolant(nodes: readonly Long[], values: readonly Long[]): Long[] {
  const differences = [...values];
  for (let gap = 1; gap < nodes.length; gap++)
    for (let k = nodes.length - 1; k >= gap; k--)
      differences[k] = differences[k].minus(differences[k - 1]).div(nodes[k].minus(nodes[k - gap]));
  return differences.reduceRight<Long[]>(
    (higher, difference, k) => [difference, ...higher].map((c, power) => c.minus(nodes[k].times(higher[power] ?? 0))),
    [],
  );
}

const coefficients = memoised((): Constant[] => {
  // 1 - erf loses 17 digits at the far end, and the differences lose a few more.
  const Long = withDigits(Working.precision + 30);
  const nodes = range(TERMS).map((k) => new Long(turn(2 * k + 1, 4 * TERMS)[0]));
  const values = nodes.map(
    (t) => inLongs(Long).formula({ t })`
      x = 3 (t + 1) / (2 - t)
      (1 - erf(x)) exp(x^2)`,
  );
  return interpolant(nodes, values).map((value, k) =>
    fact(
      `erf.term[${k}]`,
      `the coefficient of t^${k} in exp(x^2) erfc(x)`,
      "interpolation at Chebyshev's nodes",
      value,
    ),
  );
});

/** @returns erf(x), and the exp(-x²) that it is made from. */
export function erf(x: Expr): [value: Expr, gaussian: Expr] {
  const { erf, gaussian } = equations({ x, LARGEST, horner, P: coefficients() })`
    gaussian = exp(-x^2)
    size     = min(abs(x), LARGEST)
    t        = (2 size - 3) / (size + 3)
    absolute = 1 - gaussian horner(P, t)
    erf      = x < 0 ? -absolute : absolute`;
  return [erf, gaussian];
}

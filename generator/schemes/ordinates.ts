/** Rules ∫ h(v) dv ≈ Σ weight h(node) over the whole line, for an h that falls off like exp(-v²). */
import { memoised, range } from "../algebra/lists.js";
import { exp, type Long, pi, Working } from "../algebra/long.js";
import { fact } from "../ir/build.js";
import type { Constant } from "../ir/expression.js";
import { gaussRule } from "../quadrature/gauss.js";
import { namedWeight } from "../quadrature/weights.js";

export type Spacing = "gauss-hermite" | "uniform";

export interface Ordinate {
  readonly node: Constant;
  readonly weight: Constant;
}

/** Those of exp(-x²/2) become those of exp(-v²), and each weight takes the exponential back. */
const gaussHermite = memoised((points: number): Long[][] => {
  const { nodes, weights } = gaussRule(namedWeight("hermite"), points, Working.precision);
  return nodes.map((x, k) => [
    x.div(Working.sqrt(2)),
    weights[k].times(exp(x.times(x).div(2))).times(pi(Working).sqrt()),
  ]);
});

/** At the step √(2π/points), exp(-v²) loses as much to the spacing as to the ends. */
function uniform(points: number): Long[][] {
  const step = pi(Working).times(2).div(points).sqrt();
  return range(points).map((k) => [step.times(k - (points - 1) / 2), step]);
}

/** The facts are `name.node[k]` and `name.weight[k]`, with ascending nodes, both multiplied by `scale`. */
export function ordinates(name: string, source: string, spacing: Spacing, points: number, scale: number): Ordinate[] {
  return (spacing === "uniform" ? uniform : gaussHermite)(points).map(([node, weight], k) => ({
    node: fact(`${name}.node[${k}]`, `${spacing} node ${k}`, source, node.times(scale)),
    weight: fact(`${name}.weight[${k}]`, `its weight, for whole integrands`, source, weight.times(scale)),
  }));
}

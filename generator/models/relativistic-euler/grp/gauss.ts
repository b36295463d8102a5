/** The Gauss rule of three points on a cell of width 1, and WENO at those points. */
import { memoised, range } from "../../../algebra/lists.js";
import { type Long, totalOrZero, Working } from "../../../algebra/long.js";
import { Polynomial } from "../../../algebra/polynomial.js";
import { add, dot, fact } from "../../../ir/build.js";
import type { Constant, Expr } from "../../../ir/expression.js";
import { formula } from "../../../notation/graph.js";
import { gaussRule } from "../../../quadrature/gauss.js";
import { namedWeight } from "../../../quadrature/weights.js";
import { cardinal, smoothnessOf } from "../../../numerics/weno.js";
import { combination, type Vector } from "./vectors.js";

export const GAUSS_POINTS = 3;
const SOURCE = "Yuan and Tang, Section 2.3";

/** The nodes are measured from the middle. */
export const gauss = memoised((): { node: Constant; weight: Constant }[] => {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), GAUSS_POINTS, Working.precision);
  return nodes.map((node, l) => ({
    node: fact(`grp.node[${l}]`, `Gauss-Legendre node ${l} of a cell of width 1`, SOURCE, node.div(2)),
    weight: fact(`grp.weight[${l}]`, `the weight of node ${l}`, SOURCE, weights[l].div(2)),
  }));
});

/** The mean of a function over the interval from -1/2 to 1/2. */
export const gaussMean = (f: (x: Expr) => Vector): Vector =>
  combination(
    gauss().map(({ weight }) => weight),
    gauss().map(({ node }) => f(node)),
  );

interface Stencil {
  /** The value at the node less the cell's average, from the stencil's two differences. */
  readonly shares: readonly Constant[];
  readonly weight: Constant;
}

const stencilsAt = memoised((l: number): Stencil[] => {
  const at = (polynomial: Polynomial): Long => polynomial.evaluate({ x: gauss()[l].node.value }, Working);
  const parabolas = range(3).map((r) => cardinal(r - 2, 3));
  const quartic = cardinal(-2, 5);
  // The outermost cells lie in one stencil each, which settles the weights that make the parabolas add up to the quartic.
  const [first, last] = [0, 2].map((r) => at(quartic[2 * r]).div(at(parabolas[r][r])));
  const weights = [first, totalOrZero([new Working(1), first.neg(), last.neg()]), last];
  return parabolas.map((parabola, r) => ({
    shares: [1, 2].map((k) =>
      fact(
        `grp.share[${l}][${r}][${k - 1}]`,
        `the share of difference ${k - 1} in the value of stencil ${r} at node ${l}`,
        SOURCE,
        at(Polynomial.sum(parabola.slice(k)).minus(r + k <= 2 ? 1 : 0)),
      ),
    ),
    weight: fact(`grp.blend[${l}][${r}]`, `the linear weight of stencil ${r} at node ${l}`, SOURCE, weights[r]),
  }));
});

/** The value at node `l` of the middle one of five cells. */
export function wenoAtNode(cells: Vector, l: number, negligible: Expr): Expr {
  const stencils = stencilsAt(l);
  const { jumps, smoothness } = smoothnessOf(cells, negligible);
  const values = stencils.map(({ shares }, r) => dot(shares, jumps.slice(r)));
  const blend = (linear: Vector): Expr => formula({ linear, smoothness, values })`
    sum(linear) (sum(linear[r] smoothness[r] values[r]) / dot(linear, smoothness))`;
  const weights = stencils.map(({ weight }) => weight);
  if (weights.every(({ value }) => value.isPositive())) return add(cells[2], blend(weights));
  // Negative weights are unstable, so they are split into two positive sets (Shi, Hu and Shu 2002).
  return formula({ cells, weights, blend })`
    raised[r]  = (weights[r] + 3 abs(weights[r])) / 2
    surplus[r] = raised[r] - weights[r]
    cells[2] + (blend(raised) - blend(surplus))`;
}

/** Rules ∫ h(v) dv ≈ Σ weight h(node) over the whole line, for an h that falls off like exp(-v²). */
import { memoised, range } from "../algebra/lists.js";
import { type Long, Working } from "../algebra/long.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { fact } from "../ir/build.js";
import type { Constant } from "../ir/expression.js";
import { long } from "../notation/longs.js";
import { gaussRule } from "../quadrature/gauss.js";
import { namedWeight } from "../quadrature/weights.js";

export type Spacing = "gauss-hermite" | "half-range" | "uniform" | "trapezoid" | "simpson";

export interface Ordinate {
  readonly node: Constant;
  readonly weight: Constant;
}

/** Those of exp(-x²/2) become those of exp(-v²), and each weight takes the exponential back. */
const gaussian = memoised((weight: string, points: number): Long[][] => {
  const { nodes, weights } = gaussRule(namedWeight(weight), points, Working.precision);
  return nodes.map((x, k) => [long({ x })`x / sqrt(2)`, long({ x, w: weights[k] })`w exp(x^2 / 2) sqrt(pi)`]);
});

function halfRange(points: number): Long[][] {
  const half = gaussian("half-hermite", points / 2);
  return [...half.map(([node, weight]) => [node.neg(), weight]).reverse(), ...half];
}

/** From -1 to 1, in panels that each integrate the polynomial through their `degree` + 1 nodes. */
function newtonCotes(degree: number, points: number): Long[][] {
  const places = range(degree + 1).map((k) => Rational.of(k));
  const panel = places.map((_, k) => Polynomial.lagrange("x", places, k).integral("x", 0, degree).toRational());
  const step = Rational.of(2, points - 1);
  return range(points).map((k) => {
    const panels = k % degree === 0 && k > 0 && k < points - 1 ? 2 : 1;
    return [step.times(k).minus(1), step.times(panel[k % degree]).times(panels)].map((value) => value.toLong(Working));
  });
}

/** At the step √(2π/points), exp(-v²) loses as much to the spacing as to the ends. */
function uniform(points: number): Long[][] {
  const step = long({ points })`sqrt(2 pi / points)`;
  return range(points).map((k) => [step.times(k - (points - 1) / 2), step]);
}

const RULES: Readonly<Record<Spacing, (points: number) => Long[][]>> = {
  "gauss-hermite": (points) => gaussian("hermite", points),
  "half-range": halfRange,
  uniform,
  trapezoid: (points) => newtonCotes(1, points),
  simpson: (points) => newtonCotes(2, points),
};

/** The facts are `name.node[k]` and `name.weight[k]`, with ascending nodes, both multiplied by `scale`. */
export function ordinates(
  name: string,
  source: string,
  spacing: Spacing,
  points: number,
  scale: number,
  centre: number = 0,
): Ordinate[] {
  return RULES[spacing](points).map(([node, weight], k) => ({
    node: fact(`${name}.node[${k}]`, `${spacing} node ${k}`, source, node.times(scale).plus(centre)),
    weight: fact(`${name}.weight[${k}]`, `its weight, for whole integrands`, source, weight.times(scale)),
  }));
}

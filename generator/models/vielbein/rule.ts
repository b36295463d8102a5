/**
 * The Gauss rule of one axis of momentum, with the matrices that act along it (Busuioc and Ambrus 2019, Sec. IV).
 *
 * A population is the paper's over the root of its weight. With 200 half-range nodes the weights fall to 5e-221, and
 * their squares in WENO would underflow; over the whole weight, K would have entries of 1e110. Over the root, K is
 * nearly antisymmetric and the polynomials at the nodes form an orthogonal matrix.
 */
import { memoised, range } from "../../algebra/lists.js";
import { type Long, totalOrZero, withDigits, Working } from "../../algebra/long.js";
import { fact, neg, sqrt, ZERO } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { long } from "../../notation/longs.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { monomialCoefficients, recurrenceFromMoments, squaredNorms } from "../../quadrature/recurrence.js";
import { namedWeight } from "../../quadrature/weights.js";
import type { Ordinate } from "../../numerics/ordinates.js";
import { parseRule, type RuleShape, SOURCE, weightOf } from "./options.js";

type Matrix = readonly (readonly Constant[])[];

export interface Rule extends RuleShape {
  readonly name: string;
  /** 1, and on a half-range rule also -1. */
  readonly signs: readonly number[];
  /** All momenta in ascending order, each with the root of its weight. */
  readonly ordinates: readonly Ordinate[];
  /** The matrix of ∂/∂p among the nodes of one sign, without what crosses p = 0. */
  readonly derivative: Matrix;
  /** On a half-range rule: the vector whose square is what crosses there. */
  readonly crossing: readonly Constant[];
  /** powers[l][s] is the coefficient of p^s in the orthonormal polynomial h_l. */
  readonly powers: Matrix;
  /** modes[k][l] is h_l at node k, times the root of the weight. */
  readonly modes: Matrix;
}

const unitRule = memoised((weight: string, points: number) =>
  gaussRule(namedWeight(weight), points, Working.precision),
);

const product = (factors: readonly Long[]): Long => factors.reduce((a, b) => a.times(b));

/**
 * Summing ∂f/∂p against a polynomial of degree below Q must give minus the sum of f against its slope. For Lagrange's
 * polynomial of node k that is -ℓ_k'(p_j), which is Eq. 4.15, and Eq. 4.16 but for the jump, in Q² operations.
 * The jump is ℓ_k(0) times the mean of the two halves' values at p = 0 (Eq. D15).
 */
function lagrange(nodes: readonly Long[], roots: readonly Long[]): { slopes: Long[][]; atZero: Long[] } {
  const gaps = nodes.map((node, k) => nodes.toSpliced(k, 1).map((other) => node.minus(other)));
  const spans = gaps.map((own, k) => product(own).times(roots[k]));
  const diagonal = gaps.map((own) => totalOrZero(own.map((gap) => Working.div(-1, gap))));
  return {
    slopes: nodes.map((node, k) =>
      nodes.map((other, j) => (j === k ? diagonal[k] : spans[j].div(spans[k].times(node.minus(other))))),
    ),
    atZero: spans.map((span, k) => product(nodes.toSpliced(k, 1).map((other) => other.neg())).div(span)),
  };
}

function orthonormalPolynomials(shape: RuleShape, scale: number): Long[][] {
  const Long = withDigits(Working.precision + 2 * shape.order + 10);
  const recurrence = recurrenceFromMoments(namedWeight(weightOf(shape)).moments(2 * shape.order + 2, Long));
  const norms = squaredNorms(recurrence);
  return monomialCoefficients(recurrence).map((row, l) =>
    row.map((coefficient, s) => coefficient.div(norms[l].sqrt()).div(Long.pow(scale, s))),
  );
}

/** For the weight exp(-p²/2 scale²)/√(2π scale²). The ids of its facts start with `name`. */
export function ruleOf(name: string, text: string, scale: number): Rule {
  const shape = parseRule(text);
  const unit = unitRule(weightOf(shape), shape.points);
  const nodes = unit.nodes.map((node) => node.times(scale));
  const roots = unit.weights.map((weight) => weight.sqrt());
  const { slopes, atZero } = lagrange(nodes, roots);
  const polynomials = orthonormalPolynomials(shape, scale);
  const [derivativeEquation, equilibriumEquation] = shape.isHalfRange ? ["4.16", "4.24"] : ["4.15", "4.22"];

  const list = (id: string, meaning: string, equation: string, values: readonly Long[]): Constant[] =>
    values.map((value, k) => fact(`${name}.${id}[${k}]`, `${meaning} ${k}`, `${SOURCE}, Eq. ${equation}`, value));
  const matrix = (id: string, meaning: string, equation: string, rows: readonly Long[][]): Matrix =>
    rows.map((row, k) =>
      list(`${id}[${k}]`, `${meaning}: row ${k}, column`, equation, row).map((entry) =>
        entry.value.isZero() ? ZERO : entry,
      ),
    );
  const listed = list("node", "node", shape.isHalfRange ? "4.6" : "4.7", nodes);
  const weights = list("weight", "the weight of node", shape.isHalfRange ? "4.11" : "4.10", unit.weights);
  const ordinates = listed.map((node, k) => ({ node, weight: fold(sqrt(weights[k])) }));
  const mirrored = ordinates.map(({ node, weight }) => ({ node: fold(neg(node)), weight })).reverse();
  const halfPeak = long({ scale })`0.5 / (sqrt(2 pi) scale)`;
  const crossing = shape.isHalfRange ? atZero.map((value) => value.times(halfPeak.sqrt())) : [];
  const modes = range(shape.points).map((k) =>
    polynomials.map((row) => totalOrZero(row.map((c, s) => c.times(nodes[k].pow(s)))).times(roots[k])),
  );
  return {
    ...shape,
    name,
    signs: shape.isHalfRange ? [1, -1] : [1],
    ordinates: shape.isHalfRange ? [...mirrored, ...ordinates] : ordinates,
    derivative: matrix("derivative", "d/dp on populations over the roots of their weights", derivativeEquation, slopes),
    crossing: list("crossing", "the share in what crosses p = 0 of node", "D15", crossing),
    powers: matrix("power", "the orthonormal polynomials by powers of p", "4.13", polynomials),
    modes: matrix("mode", "those polynomials at the nodes, times the roots of the weights", equilibriumEquation, modes),
  };
}

export const fastestOf = ({ ordinates }: Rule): Constant => ordinates[ordinates.length - 1].node;

/** Where node k of one sign lies among the ordinates. */
export const positionOf = ({ isHalfRange, points }: Rule, sign: number, k: number): number =>
  !isHalfRange ? k : sign > 0 ? points + k : points - 1 - k;

/** The facts to list. Those that are 0 are left out. */
export function factsIn({ ordinates, crossing, derivative, powers, modes }: Rule): Constant[] {
  return [ordinates.map(({ node }) => node), crossing, ...derivative, ...powers, ...modes].flat();
}

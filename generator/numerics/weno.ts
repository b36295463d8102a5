/** Fifth-order WENO reconstruction (Jiang and Shu 1996), with its coefficients derived from the cell averages. */
import { memoised, range } from "../algebra/lists.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, solveExactly } from "../algebra/rational.js";
import { fact, mul, named, square, sub } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { formula, vector } from "../notation/graph.js";

const SOURCE = "Jiang and Shu 1996";
const HALF = Rational.of(1, 2);

/** Roughness is judged against the population's own size, because populations differ by many orders of magnitude. */
export const RELATIVE_ROUGHNESS = 1e-8;
/** Keeps 0/0 away where a population is exactly 0. */
export const SMALLEST_ROUGHNESS = 1e-300;
/** Keeps the weights from all underflowing where it is 0 up to a step. */
const SMALLEST_SHARE = 1e-50;

/** For each of `count` unit cells from `first` on, the polynomial whose average is 1 there and 0 in the others. */
export function cardinal(first: number, count: number): Polynomial[] {
  const edges = range(count + 1).map((k) => Rational.of(first + k).minus(HALF));
  const primitives = edges.map((_, k) => Polynomial.lagrange("x", edges, k));
  return range(count).map((cell) => Polynomial.sum(primitives.slice(cell + 1)).derivative("x"));
}

const atFace = (polynomial: Polynomial): Rational => polynomial.substitute("x", HALF).toRational();

interface Stencil {
  /** The value at the face less that of the cell, and the slope at the centre, from the stencil's two differences. */
  readonly face: readonly Constant[];
  readonly slope: readonly Constant[];
  readonly weight: Constant;
}

const coefficients = memoised((): { stencils: Stencil[]; curvature: Constant } => {
  const parabolas = range(3).map((r) => cardinal(r - 2, 3));
  // The linear weights make the three parabolas add up to the quartic; its first three cells settle them.
  const quartic = cardinal(-2, 5).map(atFace);
  const shares = range(3).map((cell) =>
    parabolas.map((parabola, r) => (cell < r ? Rational.zero : atFace(parabola[cell - r]))),
  );
  const weights = solveExactly(shares, quartic.slice(0, 3));
  const stencils = parabolas.map((parabola, r): Stencil => {
    // A unit difference between two cells raises all the cells after it.
    const steps = [1, 2].map((k) => Polynomial.sum(parabola.slice(k)).minus(r + k <= 2 ? 1 : 0));
    const named = (kind: string, k: number, value: Rational): Constant =>
      fact(
        `weno.${kind}[${r}][${k}]`,
        `the share of difference ${k} in the ${kind} value of stencil ${r}`,
        SOURCE,
        value,
      );
    return {
      face: steps.map((step, k) => named("face", k, atFace(step))),
      slope: steps.map((step, k) => named("slope", k, step.coefficients("x")[1].toRational())),
      weight: fact(`weno.weight[${r}]`, `the linear weight of stencil ${r}`, SOURCE, weights[r]),
    };
  });
  // Roughness is Σ_k ∫ (d^k p/dx^k)² over the cell. For p = x²/2 that gives the weight of the second difference.
  const x = Polynomial.symbol("x");
  const curvature = x.pow(2).plus(1).integral("x", HALF.neg(), HALF).toRational();
  return { stencils, curvature: fact("weno.curvature", "the weight of curvature in the roughness", SOURCE, curvature) };
});

/** The two differences within each stencil. */
const byStencil = (jumps: readonly Expr[]): Expr[][] => range(3).map((r) => jumps.slice(r, r + 2));

/** The four differences of five cells, and for each stencil a number in proportion to 1/roughness². */
export function smoothnessOf(cells: readonly Expr[], negligible: Expr): { jumps: Expr[]; smoothness: Expr[] } {
  const jumps = range(4).map((k) => named(`jump${k}`, sub(cells[k + 1], cells[k])));
  const scope = { d: byStencil(jumps), negligible, SMALLEST_ROUGHNESS, SMALLEST_SHARE };
  // The smoothness is taken over a common denominator. Scaling first keeps the eighth powers from underflowing.
  const scaled = vector(coefficients(), scope)`
    smooth       = negligible + SMALLEST_ROUGHNESS
    roughness[r] = smooth + dot(stencils[r].slope, d[r])^2 + curvature (d[r][1] - d[r][0])^2
    scale        = 1 / sum(roughness)
    scale roughness[i] + SMALLEST_SHARE`;
  return { jumps, smoothness: range(3).map((r) => square(mul(...scaled.toSpliced(r, 1)))) };
}

/**
 * The value at the face between cells[2] and cells[3], for a flow from cells[0] towards cells[4].
 * @param negligible The roughness that counts as smooth. A value that passes through 0 needs another than its own.
 */
export function weno5(cells: readonly Expr[], negligible: Expr = mul(RELATIVE_ROUGHNESS, square(cells[2]))): Expr {
  const { jumps, smoothness } = smoothnessOf(cells, negligible);
  return formula(coefficients(), { cells, d: byStencil(jumps), smoothness })`
    weight[r] = stencils[r].weight smoothness[r]
    cells[2] + sum(weight[r] dot(stencils[r].face, d[r])) / sum(weight)`;
}

/**
 * Integrals of a Maxwell-Jüttner distribution over part of the momenta. In the gas's own frame a particle has the energy
 * m cosh z and the momentum m sinh z along an axis, where m ≥ 1 is its transverse mass. Then d³p/p⁰ = 2π m dm dz. The integral
 * over m is elementary, and that over the rapidity z is smooth.
 */
import { memoised } from "../../../algebra/lists.js";
import { FACT_DIGITS } from "../../../algebra/long.js";
import { Polynomial } from "../../../algebra/polynomial.js";
import { factorial } from "../../../algebra/rational.js";
import { div, fact, horner, max, min, mul, named, neg } from "../../../ir/build.js";
import { Row } from "../../../ir/control.js";
import type { Constant, Expr } from "../../../ir/expression.js";
import { equations, formula } from "../../../notation/graph.js";
import { gaussRule } from "../../../quadrature/gauss.js";
import { namedWeight } from "../../../quadrature/weights.js";
import { scaledPartition } from "../../../numerics/relativistic/synge.js";

export const RAPIDITY_POINTS = 20;
/** The distribution ends where it has fallen by so many nepers, or in a hot gas where cosh⁻² z is negligible. */
const ENDS = { NEPERS: 36, LARGEST_EXCESS: 1e6 };

export const MASS: Polynomial = Polynomial.symbol("m");

/** Gauss and Legendre's, on [0, 1]. */
const rule = memoised((): { node: Constant; weight: Constant }[] => {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), RAPIDITY_POINTS, FACT_DIGITS + 5);
  const source = "Gauss-Legendre quadrature";
  return nodes.map((node, n) => ({
    node: fact(`rapidity.node[${n}]`, "a node of the rule on [0, 1]", source, node.plus(1).div(2)),
    weight: fact(`rapidity.weight[${n}]`, "its weight", source, weights[n].div(2)),
  }));
});

/** The particles of one rapidity, in a gas of unit density. */
export class Slice {
  readonly cosh: Expr;
  private readonly height: Expr;

  /** @param excess cosh z - 1, which in a cold gas is far below the rounding of cosh z. */
  constructor(
    private readonly theta: Expr,
    readonly sinh: Expr,
    readonly excess: Expr,
  ) {
    ({ cosh: this.cosh, height: this.height } = equations({ theta, excess, scaledPartition })`
      cosh   = 1 + excess
      norm   = 0.5 / (theta scaledPartition(theta))
      height = norm exp(excess (-1 / theta))`);
  }

  static at(theta: Expr, sinh: Expr): Slice {
    return new Slice(theta, sinh, formula({ sinh })`sinh^2 / (1 + sqrt(1 + sinh^2))`);
  }

  /** 2π ∫ m^k g dm */
  J(k: number): Expr {
    return this.integral(MASS.pow(k));
  }

  /** 2π ∫ polynomial(m) g dm, from ∫ x^k exp(-x/r) dx = k! r^(k+1) with x = m - 1 and r = θ/cosh z. */
  integral(polynomial: Polynomial): Expr {
    const reach = named("reach", div(this.theta, this.cosh));
    const terms = polynomial.substitute("m", MASS.plus(1)).coefficients("m");
    const scaled = terms.map((term, k) => term.toRational().times(factorial(k)));
    return mul(this.height, reach, horner(scaled, reach));
  }
}

/** sinh z of the fastest particles that count. */
export const edgeOf = (theta: Expr): Expr => formula(ENDS, { theta })`
  excess = min(NEPERS theta, LARGEST_EXCESS)
  edge   = sqrt(excess (excess + 2))`;

export const withinEdges = (theta: Expr, sinh: Expr): Expr => max(min(sinh, edgeOf(theta)), neg(edgeOf(theta)));

/** tanh(z/8), by halving z three times. The rule is laid out in it, which takes no logarithm and spares the tail of a hot gas. */
const abscissaOf = (sinh: Expr): Expr => formula({ sinh })`
  coshHalf    = sqrt((1 + sqrt(1 + sinh^2)) / 2)
  sinhHalf    = sinh / 2 / coshHalf
  coshQuarter = sqrt((1 + coshHalf) / 2)
  sinhQuarter = sinhHalf / 2 / coshQuarter
  sinhQuarter / (1 + coshQuarter)`;

/** Integrals over z, between two values of sinh z that lie within the edges and on one side of 0. */
export function overRapidity(theta: Expr, from: Expr, to: Expr, integrands: (slice: Slice) => Expr[]): Expr[] {
  const row = new Row("node", rule(), true);
  const x = row.constant("rapidityNodes", ({ node }) => node);
  const w = row.constant("rapidityWeights", ({ weight }) => weight);
  const { sinh, excess, weight } = equations({ x, w, start: abscissaOf(from), end: abscissaOf(to) })`
    length      = end - start
    t           = start + length x
    stretch     = 1 / (1 - t^2)
    sinhQuarter = 2 t stretch
    sinhHalf    = 2 sinhQuarter (2 stretch - 1)
    sinh        = 2 sinhHalf (1 + 2 sinhQuarter^2)
    excess      = 2 sinhHalf^2
    weight      = 8 length w stretch`;
  return integrands(new Slice(theta, sinh, excess)).map((term) => row.sum(mul(weight, term)));
}

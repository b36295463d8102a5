/**
 * Integrals of a Maxwell-Jüttner distribution over part of the momenta. In the gas's own frame a particle has the energy
 * m cosh z and the momentum m sinh z along an axis, where m ≥ 1 is its transverse mass. Then d³p/p⁰ = 2π m dm dz. The integral
 * over m is elementary, and that over the rapidity z is smooth.
 */
import { memoised } from "../../../algebra/lists.js";
import { FACT_DIGITS } from "../../../algebra/long.js";
import { Polynomial } from "../../../algebra/polynomial.js";
import { factorial } from "../../../algebra/rational.js";
import { add, div, fact, horner, max, min, mul, named, neg, sqrt, square, sub } from "../../../ir/build.js";
import { Row } from "../../../ir/control.js";
import type { Constant, Expr } from "../../../ir/expression.js";
import { gaussRule } from "../../../quadrature/gauss.js";
import { namedWeight } from "../../../quadrature/weights.js";
import { exp } from "../../../ir/elementary.js";
import { scaledPartition } from "../../../numerics/relativistic/synge.js";

export const RAPIDITY_POINTS = 20;
/** The distribution ends where it has fallen by so many nepers, or in a hot gas where cosh⁻² z is negligible. */
const [NEPERS, LARGEST_EXCESS] = [36, 1e6];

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
    this.cosh = named("cosh", add(1, excess));
    const norm = named("norm", div(0.5, mul(theta, scaledPartition(theta))));
    this.height = named("height", mul(norm, exp(mul(excess, div(-1, theta)))));
  }

  static at(theta: Expr, sinh: Expr): Slice {
    return new Slice(theta, sinh, div(square(sinh), add(1, sqrt(add(1, square(sinh))))));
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
export function edgeOf(theta: Expr): Expr {
  const excess = min(mul(NEPERS, theta), LARGEST_EXCESS);
  return named("edge", sqrt(mul(excess, add(excess, 2))));
}

export const withinEdges = (theta: Expr, sinh: Expr): Expr => max(min(sinh, edgeOf(theta)), neg(edgeOf(theta)));

/** tanh(z/8), by halving z three times. The rule is laid out in it, which takes no logarithm and spares the tail of a hot gas. */
function abscissaOf(sinh: Expr): Expr {
  let [s, c] = [sinh, sqrt(add(1, square(sinh)))];
  for (let halving = 0; halving < 2; halving++) {
    c = sqrt(mul(0.5, add(1, c)));
    s = div(mul(0.5, s), c);
  }
  return div(s, add(1, c));
}

/** Integrals over z, between two values of sinh z that lie within the edges and on one side of 0. */
export function overRapidity(theta: Expr, from: Expr, to: Expr, integrands: (slice: Slice) => Expr[]): Expr[] {
  const [row, start] = [new Row("node", rule(), true), abscissaOf(from)];
  const length = named("length", sub(abscissaOf(to), start));
  const t = named(
    "t",
    add(
      start,
      mul(
        length,
        row.constant("rapidityNodes", ({ node }) => node),
      ),
    ),
  );
  const stretch = named("stretch", div(1, sub(1, square(t))));
  const sinhQuarter = named("sinhQuarter", mul(2, t, stretch));
  const sinhHalf = named("sinhHalf", mul(2, sinhQuarter, sub(mul(2, stretch), 1)));
  const sinh = named("sinh", mul(2, sinhHalf, add(1, mul(2, square(sinhQuarter)))));
  const weight = named(
    "weight",
    mul(
      8,
      length,
      row.constant("rapidityWeights", ({ weight }) => weight),
      stretch,
    ),
  );
  return integrands(new Slice(theta, sinh, mul(2, square(sinhHalf)))).map((term) => row.sum(mul(weight, term)));
}

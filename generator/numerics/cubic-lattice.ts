/** The velocity sets, with weights and equilibrium from the Hermite expansion (Shan, Yuan and Chen 2006). */
import { range } from "../algebra/lists.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, solveExactly } from "../algebra/rational.js";
import { add, dot, fact, mul, named, type Operand, pow, sub, sum } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { load } from "../ir/control.js";
import { polynomial } from "../notation/polynomials.js";

export type LatticeName = "D2Q9" | "D3Q19" | "D3Q27";

export const SOURCE = "Shan, Yuan and Chen 2006";
const ORDER = 2;

export interface Link {
  readonly velocity: readonly number[];
  readonly weight: Constant;
  readonly opposite: number;
}

export interface Lattice {
  readonly links: readonly Link[];
  readonly soundSpeedSquared: Constant;
  /** The equilibrium of one link, scaled by `amount` in place of the density. */
  equilibrium(link: Link, amount: Operand, u: readonly Expr[]): Expr;
}

/** He_0 .. He_n in `x` with the variance `variance`: He_(k+1) = x He_k - k variance He_(k-1). */
function hermite(n: number, x: Polynomial, variance: Polynomial): Polynomial[] {
  const he = [Polynomial.one, x];
  for (let k = 1; k < n; k++) he.push(polynomial({ x, variance, k, he, below: k - 1 })`x he[k] - k variance he[below]`);
  return he;
}

export function deriveLattice(name: LatticeName): Lattice {
  const dimensions = Number(name[1]);
  const shells = range(name === "D3Q27" ? 4 : 3);
  const shellOf = (velocity: readonly number[]): number => velocity.filter(Boolean).length;
  const velocities = range(3 ** dimensions)
    .map((code) => range(dimensions).map((axis) => [0, 1, -1][Math.floor(code / 3 ** axis) % 3]))
    .filter((velocity) => shells.includes(shellOf(velocity)))
    .sort((a, b) => shellOf(a) - shellOf(b));

  // The three-point Gauss rule has its nodes at the zeros of He_3, which must fall on the lattice: He_3(1) = 0.
  const [constant, slope] = hermite(3, Polynomial.one, Polynomial.symbol("v"))[3].coefficients("v");
  const variance = constant.toRational().div(slope.toRational()).neg();

  // One weight per shell, from the Gaussian moments of 1, x², x²y² and x²y²z².
  const counts = shells.map((k) =>
    shells.map((shell) =>
      Rational.of(velocities.filter((c) => shellOf(c) === shell && c.slice(0, k).every(Boolean)).length),
    ),
  );
  const weights = solveExactly(
    counts,
    shells.map((k) => variance.pow(k)),
  ).map((weight, shell) => fact(`weight[${shell}]`, `the weight of links of squared length ${shell}`, SOURCE, weight));

  // The Maxwellian over its weight is exp((c·u - u²/2)/variance) = Σ He_n(c·u/variance; u²/variance)/n!.
  const [cu, uu] = ["cu", "uu"].map((symbol) => Polynomial.symbol(symbol).div(variance));
  const series = hermite(ORDER, cu, uu).reduceRight((higher, he, n) => he.plus(higher.div(n + 1)), Polynomial.zero);
  const coefficients = series
    .coefficients("cu")
    .map((part, i) =>
      part
        .coefficients("uu")
        .map((c, j) =>
          fact(`equilibrium[${i}][${j}]`, `the coefficient of (c.u)^${i} (u.u)^${j}`, SOURCE, c.toRational()),
        ),
    );

  const positionOf = (velocity: readonly number[]): number =>
    velocities.findIndex((c) => c.every((step, axis) => step === velocity[axis]));
  return {
    links: velocities.map((velocity) => ({
      velocity,
      weight: weights[shellOf(velocity)],
      opposite: positionOf(velocity.map((step) => -step)),
    })),
    soundSpeedSquared: fact("soundSpeedSquared", "the square of the speed of sound", SOURCE, variance),
    equilibrium({ velocity, weight }, amount, u) {
      const cu = dot(velocity, u);
      const uu = named("speedSquared", dot(u, u));
      const inSpeed = coefficients.map((row) => sum(row.map((c, j) => mul(c, pow(uu, j)))));
      const terms = inSpeed.map((factor, i) => mul(weight, amount, factor, pow(cu, i)));
      // Opposite links share the even part, and the odd part up to its sign.
      const [even, odd] = [0, 1].map((parity) => sum(terms.filter((_, i) => i % 2 === parity)));
      return add(even, odd);
    },
  };
}

/** The populations that arrive from the neighbours, from the components of `f` that start at `first`. */
export function pulled(links: readonly Link[], first: number): Expr[] {
  return links.map(({ velocity }, q) =>
    load(
      "f",
      first + q,
      velocity.map((step) => -step),
    ),
  );
}

/** For each side of the grid, the links that enter through it. */
export function incomingLinks(links: readonly Link[]): number[][] {
  return range(2 * links[0].velocity.length).map((side) =>
    range(links.length).filter((q) => links[q].velocity[side >> 1] === (side % 2 === 0 ? 1 : -1)),
  );
}

/** Σ f and Σ f e. Opposite links come together first, and their sums and differences serve all the moments. */
export function firstMoments(links: readonly Link[], f: readonly Expr[]): { total: Expr; flux: Expr[] } {
  const pairs = links.flatMap(({ velocity, opposite }, q) => (q < opposite ? [{ velocity, q, opposite }] : []));
  return {
    total: sum([f[0], ...pairs.map(({ q, opposite }) => add(f[q], f[opposite]))]),
    flux: links[0].velocity.map((_, axis) =>
      sum(pairs.map(({ velocity, q, opposite }) => mul(velocity[axis], sub(f[q], f[opposite])))),
    ),
  };
}

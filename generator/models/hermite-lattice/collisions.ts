/**
 * Collisions beyond one relaxation time. Each is a rule for the moments, and the populations follow by exact linear algebra.
 * Shear stresses relax at 1/tau in all of them, so they share the viscosity.
 */
import { memoised } from "../../algebra/lists.js";
import { Rational, solveExactly } from "../../algebra/rational.js";
import { add, div, dot, mul, named, parameter, sub, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import type { Lattice, Link } from "../../numerics/cubic-lattice.js";
import { moments } from "./fluid.js";

type Powers = readonly number[];

const degreeOf = (powers: Powers): number => powers.reduce((a, b) => a + b);

/** The monomials that the links tell apart, by degree. On a lattice c³ is c. */
function monomialsOf({ links }: Lattice): Powers[] {
  const all = links[0].velocity.reduce<number[][]>(
    (lower) => lower.flatMap((powers) => [0, 1, 2].map((power) => [...powers, power])),
    [[]],
  );
  return all
    .filter((powers) => links.some((link) => valueOn(link, powers) !== 0))
    .sort((a, b) => degreeOf(a) - degreeOf(b));
}

const valueOn = ({ velocity }: Link, powers: Powers): number =>
  velocity.reduce((product, c, axis) => product * c ** powers[axis], 1);

/** The rate of the odd moments, at which a bounce-back wall lies in one place for every viscosity (Ginzburg and d'Humières 2003). */
const oddRate = (tau: Expr): Expr =>
  formula({ tau, magic: parameter("magic") })`oddRate = 1 / (0.5 + magic / (tau - 0.5))`;

/** The polynomials that are orthogonal under the weights, with c² before the rest of its degree. So shear stresses have no trace. */
function orthogonalMoments(
  lattice: Lattice,
): { values: Rational[]; shares: Rational[]; degree: number; isTrace: boolean }[] {
  const { links } = lattice;
  const weights = links.map(({ weight }) => weight.exact as Rational);
  const product = (a: readonly Rational[], b: readonly Rational[]): Rational =>
    weights.reduce((all, w, q) => all.plus(w.times(a[q]).times(b[q])), Rational.zero);
  const candidates = monomialsOf(lattice).map((powers) => ({
    degree: degreeOf(powers),
    isTrace: false,
    values: links.map((link) => Rational.of(valueOn(link, powers))),
  }));
  const trace = {
    degree: 2,
    isTrace: true,
    values: links.map(({ velocity }) => Rational.of(velocity.filter(Boolean).length)),
  };
  const basis: ReturnType<typeof orthogonalMoments> = [];
  for (const candidate of candidates.toSpliced(1 + links[0].velocity.length, 0, trace)) {
    const values = basis.reduce((rest, { values: other }) => {
      const share = product(rest, other).div(product(other, other));
      return rest.map((value, q) => value.minus(share.times(other[q])));
    }, candidate.values);
    const norm = product(values, values);
    if (!norm.isZero())
      basis.push({ ...candidate, values, shares: values.map((value, q) => value.times(weights[q]).div(norm)) });
  }
  return basis;
}

/** What is left of a departure from equilibrium. */
export function remainder(
  lattice: Lattice,
  collision: "trt" | "mrt" | "regularised",
  tau: Expr,
  departure: readonly Expr[],
): Expr[] {
  const { links } = lattice;
  const keptAt = (rate: Expr): Expr => named("kept", sub(1, rate));
  const shear = keptAt(div(1, tau));
  if (collision === "trt")
    return vector({
      shear,
      odd: keptAt(oddRate(tau)),
      own: departure,
      opposite: links.map((link) => departure[link.opposite]),
    })`
      0.5 shear (own[i] + opposite[i]) + 0.5 odd (own[i] - opposite[i])`;
  // The regularised collision keeps only the stresses (Latt and Chopard 2006). The other has a rate for each kind of moment.
  const keptOf = (degree: number, isTrace: boolean): Expr => {
    if (degree < 2 || (degree > 2 && collision === "regularised")) return ZERO;
    if (degree === 2) return isTrace && collision === "mrt" ? keptAt(parameter("bulkRate")) : shear;
    return keptAt(parameter(degree % 2 === 1 ? "oddRate" : "ghostRate"));
  };
  const basis = orthogonalMoments(lattice);
  const moments = basis.map(({ values, degree, isTrace }) =>
    named("moment", mul(keptOf(degree, isTrace), dot(values, departure))),
  );
  return links.map((_, q) =>
    dot(
      basis.map(({ shares }) => shares[q]),
      moments,
    ),
  );
}

/** The populations whose cumulants above the second are 0: their moments are a Gaussian's, by Isserlis's recurrence. */
export function gaussian(
  lattice: Lattice,
  density: Expr,
  u: readonly Expr[],
  covariance?: readonly (readonly Expr[])[],
): Expr[] {
  const sigma = covariance ?? u.map((_, i) => u.map((_, j) => (i === j ? lattice.soundSpeedSquared : ZERO)));
  const moment: (...powers: number[]) => Expr = memoised((...powers: number[]) => {
    const i = powers.findIndex(Boolean);
    if (i < 0) return density;
    const lower = powers.with(i, powers[i] - 1);
    const pairings = lower.map((power, j) =>
      power > 0 ? mul(power, sigma[i][j], moment(...lower.with(j, power - 1))) : ZERO,
    );
    return named(`moment${powers.join("")}`, add(mul(u[i], moment(...lower)), ...pairings));
  });
  const monomials = monomialsOf(lattice);
  const matrix = monomials.map((powers) => lattice.links.map((link) => Rational.of(valueOn(link, powers))));
  const columns = monomials.map((_, k) =>
    solveExactly(
      matrix,
      monomials.map((_, n) => Rational.of(Number(n === k))),
    ),
  );
  return lattice.links.map((_, q) =>
    dot(
      columns.map((column) => column[q]),
      monomials.map((powers) => moment(...powers)),
    ),
  );
}

/** The cumulant collision of Geier, Schönherr, Pasquali and Krafczyk (2015), with every rate above the second order at 1. */
export function cumulant(lattice: Lattice, tau: Expr, f: readonly Expr[], kick: readonly Expr[]): Expr[] {
  const { density, u } = moments(lattice, f, kick, 0);
  const second = u.map((_, i) =>
    u.map((_, j) =>
      dot(
        lattice.links.map(({ velocity }) => velocity[i] * velocity[j]),
        f,
      ),
    ),
  );
  const delta = u.map((_, i) => u.map((_, j) => Number(i === j)));
  const { vectors, matrices } = equations(
    { density, u, kick, second, delta, tau, D: u.length, bulkRate: parameter("bulkRate") },
    lattice,
  )`
    before[i][j] = second[i][j] (1 / density) - u[i] u[j]
    mean         = sum(before[k][k]) / D
    relaxed      = mean + bulkRate (soundSpeedSquared - mean)
    after[i][j]  = (1 - 1 / tau) (before[i][j] - delta[i][j] mean) + delta[i][j] relaxed
    kicked[i]    = u[i] + kick[i]`;
  return gaussian(lattice, density, vectors.kicked, matrices.after);
}

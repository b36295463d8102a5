/**
 * The one-dimensional algebra. The solver's modes belong to He_a(ξ)/√a!, with ξ = (v - centre)/√centreTemperature, so
 * they are √α! times the paper's and all of one size.
 *
 * About its own velocity an equilibrium is isotropic, with ⟨Π x_i^(2κ_i)⟩ = μ_|κ| Π (2κ_i - 1)!!. Its Hermite moments
 * then have the same form, with some c_k in place of μ_k. Taylor's series in the drift d moves them to the centre.
 */
import { memoised, range } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { factorial, Rational, rising } from "../../algebra/rational.js";
import { fact } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { polynomial, symbols } from "../../notation/polynomials.js";
import { long } from "../../notation/longs.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { SOURCE } from "./options.js";

/** Eq. 4.1: each derivative of He exp(-x²/2) gives the next. */
const hermite: (n: number) => Polynomial = memoised((n: number) =>
  n === 0
    ? Polynomial.one
    : polynomial(symbols("x"), { He: hermite(n - 1), slope: hermite(n - 1).derivative("x") })`x He - slope`,
);

const coefficientsOf = memoised((n: number): Rational[] =>
  hermite(n)
    .coefficients("x")
    .map((c) => c.toRational()),
);

/** (2k - 1)!! */
const pairings = (k: number): Rational => rising(0.5, k).times(2n ** BigInt(k));
const normOf = memoised((a: number) => factorial(a).toLong(Working).sqrt());

/** The share of μ_j in c_k. */
export const centralShare = (k: number, j: number): Rational =>
  pairings(j)
    .div(pairings(k))
    .times(coefficientsOf(2 * k)[2 * j]);

/** The share of d^(a - 2κ) c_κ in the mean of He_a. The n-th derivative of He_a is a multiple of He_(a-n). */
export function shiftShare(a: number, kappa: number): Rational {
  const n = a - 2 * kappa;
  return rising(2 * kappa + 1, n)
    .div(factorial(n))
    .times(pairings(kappa));
}

export const central: (k: number, j: number) => Constant = memoised((k: number, j: number) =>
  fact(
    `central[${k}][${j}]`,
    `the share of mu${j} in the Hermite moment c${k} about the gas's velocity`,
    `${SOURCE}, Eq. 4.5`,
    centralShare(k, j),
  ),
);

export const shift: (a: number, kappa: number) => Constant = memoised((a: number, kappa: number) =>
  fact(
    `shift[${a}][${kappa}]`,
    `the share of d^${a - 2 * kappa} c${kappa} in mode ${a}`,
    `${SOURCE}, Eq. 3.7`,
    shiftShare(a, kappa).toLong(Working).div(normOf(a)),
    `${shiftShare(a, kappa).toString()}/sqrt(${factorial(a).toString()})`,
  ),
);

/** x He_a = He_(a+1) + a He_(a-1), so transport couples the modes a - 1 and a by √a. */
export const ladder: (a: number) => Constant = memoised((a: number) =>
  fact(
    `ladder[${a}]`,
    `what couples modes ${a - 1} and ${a} in transport`,
    `${SOURCE}, Eq. 3.11`,
    normOf(a).div(normOf(a - 1)),
    `sqrt(${a})`,
  ),
);

export const fastest: (order: number) => Constant = memoised((order: number) =>
  fact(
    "fastest",
    `the spectral radius of transport, which is the largest root of He_${order + 1}`,
    `${SOURCE}, Eq. 3.18`,
    gaussRule(namedWeight("hermite"), order + 1, Working.precision).nodes[order],
  ),
);

/** By Green's identity for Hermite's equation, the integral over ξ > 0 needs only values at 0. */
export const halfSpace: (odd: number, even: number) => Constant = memoised((odd: number, even: number) =>
  fact(
    `halfSpace[${odd}][${even}]`,
    `the weighted integral of the polynomials of modes ${odd} and ${even} over positive velocities`,
    `${SOURCE}, Eq. 5.5`,
    long({
      odd,
      even,
      normOf,
      atZero: coefficientsOf(odd)[1]
        .times(coefficientsOf(even)[0])
        .div(odd - even),
    })`
      atZero / (normOf(odd) normOf(even) sqrt(2 pi))`,
  ),
);

/** The shares of He_0 to He_n in x^n. */
export function inHermites(n: number): Rational[] {
  let rest = Polynomial.symbol("x").pow(n);
  const shares = range(n + 1).map((below) => {
    const share = rest.coefficients("x")[n - below]?.toRational() ?? Rational.zero;
    rest = rest.minus(hermite(n - below).times(share));
    return share;
  });
  return shares.reverse();
}

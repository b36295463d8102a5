/**
 * The projections M_jl = ∫dΠ x^j ρ_l C_l(ξ) f_eq / w^l of a moving equilibrium, with x = E - m. They follow exactly,
 * at any speed, from the moments J_a = ∫dΠ x^a f_eq of the same gas at rest. They are listed as [l][j].
 */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { binomial, factorial, Rational, rising } from "../../algebra/rational.js";
import { dot, fact, horner, mul } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { polynomial, rational, symbols } from "../../notation/polynomials.js";
import { boostFactors, type BoostFactors, boostPrefactor } from "../../numerics/boost.js";
import { SOURCE } from "./momenta.js";
import type { Motion } from "../../numerics/motion.js";
import type { JuttnerOptions } from "./options.js";

/** @param factors Stand in for the generated approximations, where more than a double's digits are wanted. */
export type Projections = (moments: readonly Expr[], motion: Motion, factors?: BoostFactors) => Expr[][];

/** ρ_l = 1. Without mass a boost only rescales the energy, by a factor that depends on the direction. */
export function familyA({ dimensions: d, order, radialOrder }: JuttnerOptions): Projections {
  const prefactors = range(order + 1).map((l) =>
    range(radialOrder + 1).map((j) =>
      fact(
        `boost[${d - 1 + j}][${l}]`,
        `the leading term of <C_${l} / (gamma - w xi)^${d - 1 + j}> / w^${l}`,
        SOURCE,
        boostPrefactor(d, d - 1 + j, l),
      ),
    ),
  );
  return (moments, motion, factors = boostFactors(d, order, motion)) =>
    prefactors.map((row, l) => moments.map((moment, j) => mul(moment, mul(row[j], factors(d - 1 + j, l)))));
}

/**
 * ρ_l = p^l. Each projection is then a component of a moment tensor, which is made of U^μ and the metric. It is kept
 * as an exact polynomial in x and γ - 1, in which the large powers of the mass have already cancelled.
 */
export function familyB({ dimensions: d, order, mass }: JuttnerOptions): Projections {
  const inSymbols = polynomial({ mass }, symbols("x", "excess"));
  const powersOf = (base: Polynomial): Polynomial[] =>
    range(order).reduce((powers) => [...powers, base.times(powers[powers.length - 1])], [Polynomial.one]);
  const energies = powersOf(inSymbols`x + mass`);
  const squares = powersOf(inSymbols`x (x + 2 mass)`);
  const gammas = powersOf(inSymbols`1 + excess`);
  const pairings = (n: number, pairs: number): Rational =>
    rational({
      factorial,
      n,
      pairs,
      single: n - 2 * pairs,
    })`factorial(n) / (2^pairs factorial(pairs) factorial(single))`;
  // The coefficient of the term with q spatial projectors in the moment of rank r, and of that with i metrics.
  const projected = (r: number, q: number): Polynomial =>
    energies[r - 2 * q].times(squares[q]).div(rising(Rational.of(d, 2), q).times(2 ** q));
  const metric = (r: number, i: number): Polynomial =>
    Polynomial.sum(range(Math.floor(r / 2) - i + 1).map((n) => projected(r, i + n).times(pairings(r - 2 * i, n))));

  const coefficients = range(order + 1).map((l) => {
    const inEnergy = range(order - l + 1).map((j) =>
      Polynomial.sum(
        range(Math.floor(j / 2) + 1).map((i) =>
          metric(j + l, i)
            .times(gammas[j - 2 * i])
            .times(pairings(j, i).times((-1) ** i)),
        ),
      ),
    );
    return inEnergy.map((_, j) => {
      const inKinetic = Polynomial.sum(
        range(j + 1).map((i) => inEnergy[i].times(binomial(j, i).times(Rational.of(-mass).pow(j - i)))),
      );
      return inKinetic
        .coefficients("excess")
        .map((part, i) =>
          part
            .coefficients("x")
            .map((c, a) =>
              fact(
                `projection[${l}][${j}][${i}][${a}]`,
                `the coefficient of (gamma - 1)^${i} J_${a} in M_${j},${l}`,
                SOURCE,
                c.toRational(),
              ),
            ),
        );
    });
  });
  return (moments, { excess }) =>
    coefficients.map((row) =>
      row.map((parts) =>
        horner(
          parts.map((part) => dot(part, moments)),
          excess,
        ),
      ),
    );
}

/** Checks of the facts of basis.ts, by routes that do not pass through it. */
import { memoised, range } from "../../algebra/lists.js";
import { type Long, pi, total } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { factorial, Rational, rising } from "../../algebra/rational.js";
import { type Auditor, type Pair, type Point, Wide } from "../../audit/auditor.js";
import { hermiteSign } from "../../audit/ordinates.js";
import { enclose } from "../../audit/rules.js";
import { centralShare, shiftShare } from "./basis.js";
import { type Mode, orderOf } from "./modes.js";
import { SOURCE } from "./options.js";

/** Formulas are listed up to this order. Every order is checked. */
const MOST_LISTED = 4;

export const longFactorial: (n: number) => Long = memoised((n: number) => factorial(n).toLong(Wide));

/** The means of He_0 to He_order under a Gaussian. With variance 0 they are the polynomials' values. */
export function gaussianMeans(order: number, mean: Long, variance: number): Long[] {
  const means = [new Wide(1), mean];
  for (let a = 1; a < order; a++)
    means.push(mean.times(means[a]).plus(means[a - 1].times(a).times(Wide.sub(variance, 1))));
  return means;
}

/** Sums of Gaussians span the isotropic distributions. Each entry is a weight and a variance. */
const MIXTURES = [
  [
    [0.7, 0.9],
    [0.4, 0.3],
    [-0.2, 0.55],
  ],
  [
    [1.3, 0.6],
    [0.1, 1.1],
    [0.5, 0.2],
  ],
  [
    [0.3, 0.15],
    [0.9, 0.75],
    [0.6, 0.45],
  ],
];
const DRIFTS = [
  [0.31, -0.57, 0.83],
  [-1.2, 0.4, 0.13],
  [0.77, 1.09, -0.6],
];

const muOf = (n: number, j: number): Long =>
  total(MIXTURES[n].map(([weight, variance]) => Wide.pow(variance, j).times(weight)));

/** The paper's coefficient of a mixture. */
const coefficientOf = (n: number, mode: Mode): Long =>
  total(
    MIXTURES[n].map(([weight, variance]) =>
      mode.reduce(
        (product, a, axis) =>
          product.times(gaussianMeans(a, new Wide(DRIFTS[n][axis]), variance)[a]).div(longFactorial(a)),
        new Wide(weight),
      ),
    ),
  );

/** The same as a polynomial, from the rational parts of the facts. */
function formulaOf(mode: Mode): string {
  const factors = mode.map((a, axis) =>
    Polynomial.sum(
      range((a >> 1) + 1).map((kappa) =>
        Polynomial.symbol(`d${"xyz"[axis]}`)
          .pow(a - 2 * kappa)
          .times(Polynomial.symbol("c").pow(kappa))
          .times(shiftShare(a, kappa).div(factorial(a))),
      ),
    ),
  );
  const c = (k: number): Polynomial =>
    Polynomial.sum(range(k + 1).map((j) => Polynomial.symbol(`mu${j}`).times(centralShare(k, j))));
  const shares = factors.reduce((a, b) => a.times(b)).coefficients("c");
  return Polynomial.sum(shares.map((share, k) => share.times(c(k)))).toString();
}

export function checkExpansion(auditor: Auditor, order: number, modes: readonly Mode[]): void {
  const c = (n: number, k: number): Long =>
    total(range(k + 1).map((j) => auditor.value(`central[${k}][${j}]`).times(muOf(n, j))));
  auditor.equal(
    "coefficients",
    `the modes up to order ${order} are those of sums of Gaussians, whose means have a recurrence`,
    () =>
      MIXTURES.flatMap((_, n) => {
        const moments = range((order >> 1) + 1).map((k) => c(n, k));
        return range(order + 1).map((a): Pair => [
          total(
            range((a >> 1) + 1).map((kappa) =>
              auditor
                .value(`shift[${a}][${kappa}]`)
                .times(Wide.pow(DRIFTS[n][0], a - 2 * kappa))
                .times(moments[kappa]),
            ),
          ),
          coefficientOf(n, [a]).times(longFactorial(a).sqrt()),
        ]);
      }),
  );

  const points = MIXTURES.map((_, n): Point =>
    Object.fromEntries([
      ...range(MOST_LISTED / 2 + 1).map((j) => [`mu${j}`, muOf(n, j)]),
      ...DRIFTS[n].map((d, axis) => [`d${"xyz"[axis]}`, new Wide(d)]),
    ]),
  );
  const listed = modes
    .filter((mode) => orderOf(mode) <= MOST_LISTED)
    .map((mode) => ({
      id: `M${mode.map((a) => `[${a}]`).join("")}`,
      form: formulaOf(mode),
      meaning:
        "a coefficient of the equilibrium, where d is (u - centre)/sqrt(Tc) and mu_k is (2 pi T)^(D/2) (T/Tc)^k F_(D/2+k)/|theta0|",
      source: `${SOURCE}, Eq. 3.7`,
      expected: (_: Point, n: number) => coefficientOf(n, mode),
    }));
  auditor.formulas("coefficients.listed", "so are the listed formulas, in all dimensions", { points }, listed);
}

export function checkTransport(auditor: Auditor, order: number): void {
  // The pivots of fastest - A. All are positive above the spectrum, and the last alone vanishes at its end.
  const pivots = (): Long[] => {
    const found = [auditor.value("fastest")];
    for (let a = 1; a <= order; a++)
      found.push(
        found[0].minus(
          auditor
            .value(`ladder[${a}]`)
            .pow(2)
            .div(found[a - 1]),
        ),
      );
    return found;
  };
  auditor.equal("transport.radius", "fastest is the largest eigenvalue of the matrix that the ladder makes", () => [
    [pivots()[order].plus(1), 1],
    [
      pivots()
        .slice(0, -1)
        .filter((pivot) => pivot.gt(0)).length,
      order,
    ],
  ]);
  enclose(
    auditor,
    "transport.enclosed",
    `in exact arithmetic, He_${order + 1}`,
    ["fastest"],
    hermiteSign(order + 1, 1),
  );
}

export function checkHalfSpace(auditor: Auditor): void {
  const ids = auditor.ids(/^halfSpace/);
  // Eq. 4.2, and ∫ x^(2m+1) exp(-x²/2) dx = 2^m m! over x > 0.
  const termsOf = memoised((n: number): bigint[] =>
    range((n >> 1) + 1).map(
      (k) =>
        rising(n - 2 * k + 1, 2 * k)
          .div(factorial(k))
          .times(Rational.of(-2).pow(-k)).numerator,
    ),
  );
  const halfMoment = memoised((m: number): bigint => factorial(m).numerator << BigInt(m));
  const integral = (odd: number, even: number): Long => {
    const terms = termsOf(odd).flatMap((a, i) =>
      termsOf(even).map((b, j) => a * b * halfMoment((odd + even - 1) / 2 - i - j)),
    );
    const norm = longFactorial(odd).times(longFactorial(even)).times(pi(Wide)).times(2).sqrt();
    return Wide.div(terms.reduce((a, b) => a + b).toString(), norm);
  };
  if (ids.length === 0) return;
  auditor.equal(
    "walls.integrals",
    "each half-space integral equals the sum over the powers of its two polynomials",
    () =>
      ids.map((id): Pair => {
        const [odd, even] = Array.from(id.matchAll(/\d+/g), Number);
        return [auditor.value(id), integral(odd, even)];
      }),
  );
}

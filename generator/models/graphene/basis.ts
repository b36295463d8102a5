/**
 * The radial polynomials F^(k) = p^k - Σ c_kj p^j, orthogonal under 1/(4π (e^p + 1)), and their Gauss rule. Each
 * coefficient is a ratio of determinants of the moments, which are exact in π, ln 2 and the ζ of odd numbers.
 */
import { memoised, range, remember } from "../../algebra/lists.js";
import { ln, type Long, pi, total, withDigits, Working } from "../../algebra/long.js";
import { Polynomial, quotientText } from "../../algebra/polynomial.js";
import { factorial } from "../../algebra/rational.js";
import { bernoulli, zeta } from "../../algebra/special.js";
import { fact, neg, ONE } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { polynomial } from "../../notation/polynomials.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { monomialCoefficients, recurrenceFromMoments, squaredNorms } from "../../quadrature/recurrence.js";
import { namedWeight } from "../../quadrature/weights.js";

export const paper = (place: string): string => `Oettinger, Mendoza and Herrmann 2013, ${place}`;

/** Above this degree a closed form has hundreds of terms, and only the value is given. */
const HIGHEST_CLOSED_FORM = 4;
const PI = Polynomial.symbol("pi");

export interface Basis {
  readonly nodes: readonly Constant[];
  /** [r][j]: the share of the moment ∫ p^j f dp/(4π) in the population of node r. */
  readonly shares: readonly (readonly Constant[])[];
  readonly facts: readonly Constant[];
}

/** ∫ p^j/(e^p + 1) dp = j! (1 - 2^-j) ζ(j + 1), with Euler's ζ of an even number. */
export const closedMoment: (j: number) => Polynomial = memoised((j: number) => {
  if (j === 0) return Polynomial.symbol("ln(2)");
  const n = j + 1;
  const zetaOfN =
    n % 2 === 1
      ? Polynomial.symbol(`zeta(${n})`)
      : polynomial({ n, j, bernoulli, factorial })`2^j (-1)^(n / 2 + 1) bernoulli(n) / factorial(n) * pi^n`;
  return polynomial({ j, factorial, zetaOfN })`factorial(j) (1 - 2^-j) zetaOfN`;
});

/** The determinant of the moments m_(i+j), for i = 0, 1, ... and the given j, by minors along its last row. */
function hankel(columns: readonly number[], known: Map<string, Polynomial>): Polynomial {
  if (columns.length === 0) return Polynomial.one;
  const last = columns.length - 1;
  return remember(known, columns.join(), () =>
    Polynomial.sum(
      columns.map((j, n) =>
        hankel(columns.toSpliced(n, 1), known)
          .times(closedMoment(last + j))
          .times((-1) ** (last + n)),
      ),
    ),
  );
}

function valueOf(form: Polynomial): Long {
  const odd = [3, 5].map((n) => [`zeta(${n})`, zeta(new Working(n))]);
  return form.evaluate({ pi: pi(Working), "ln(2)": ln(new Working(2)), ...Object.fromEntries(odd) }, Working);
}

/** The constants that the paper abbreviates its coefficients with. Its α^(2) and β carry a factor 2880 between them. */
function abbreviations(known: Map<string, Polynomial>): Constant[] {
  const m = range(4).map(closedMoment);
  const inMoments = polynomial({ m });
  const entry = (id: string, meaning: string, top: Polynomial, bottom: Polynomial = Polynomial.one): Constant =>
    fact(id, meaning, paper("App. B"), valueOf(top).div(valueOf(bottom)), quotientText(top, bottom));
  return [
    entry("alpha1", "the factor of the coefficients a^(n1)", inMoments`m[0] m[1]`, hankel([0, 1], known)),
    entry("alpha2", "the factor of the coefficients a^(n2)", Polynomial.one, hankel([0, 1, 2], known).times(2880)),
    entry("beta21", "the first weight within a^(n2)", inMoments`-2880 m[0] m[1] m[3]`),
    entry("beta22", "the second weight within a^(n2)", inMoments`-1440 m[1]^2 m[2]`),
    entry("beta23", "the third weight within a^(n2)", inMoments`1440 m[0] m[2]^2`),
    entry("densityOverT2", "n/T^2 without doping", m[1], PI.times(4)),
    entry("pressureOverNT", "P/(n T) without doping", m[2], m[1].times(2)),
  ];
}

export function deriveBasis(order: number): Basis {
  const weight = namedWeight("fermi-dirac");
  const known = new Map<string, Polynomial>();
  const fourPi = pi(Working).times(4);
  const recurrence = recurrenceFromMoments(weight.moments(2 * order + 2, withDigits(Working.precision + 2 * order)));
  const closed = (k: number, form: (leading: Polynomial) => string): string | undefined =>
    k <= HIGHEST_CLOSED_FORM ? form(hankel(range(k), known)) : undefined;

  const lower = monomialCoefficients(recurrence).map((powers, k) =>
    range(k).map((j) => {
      const form = closed(k, (leading) =>
        quotientText(hankel(range(k + 1).toSpliced(j, 1), known).times((-1) ** (k + j + 1)), leading),
      );
      return fact(`c${k}${j}`, `minus the coefficient of p^${j} in F^(${k})`, paper("App. A"), powers[j].neg(), form);
    }),
  );
  const norms = squaredNorms(recurrence).map((norm, k) => {
    const form = closed(k, (leading) => quotientText(hankel(range(k + 1), known), leading.times(PI).times(4)));
    return fact(`gammaF[${k}]`, `the squared norm of F^(${k})`, paper("Eq. 6"), norm.div(fourPi), form);
  });

  const rule = gaussRule(weight, order + 1, Working.precision);
  const nodes = rule.nodes.map((node, r) =>
    fact(`radial.node[${r}]`, `the momentum of radial node ${r}`, paper("App. C"), node),
  );
  const weights = rule.weights.map((value, r) =>
    fact(`radial.weight[${r}]`, `the Gauss weight of radial node ${r}`, paper("App. C"), value.div(fourPi)),
  );

  // Eqs. 8, 9 and 13 together: ω_r Σ_k F^(k)(p_r) F^(k)[j] / Γ_F^(k).
  const polynomials = lower.map((row) => [...row.map((c) => fold(neg(c))), ONE]);
  const shares = nodes.map((node, r) =>
    range(order + 1).map((j): Constant => {
      const terms = polynomials.map((powers, k) =>
        total(powers.map((c, i) => c.value.times(node.value.pow(i))))
          .times(powers[j]?.value ?? 0)
          .div(norms[k].value),
      );
      const share = fact(
        `radial.share[${r}][${j}]`,
        `the share of the moment of p^${j} in radial node ${r}`,
        paper("Eqs. 8, 9 and 13"),
        total(terms).times(weights[r].value),
      );
      return { ...share, madeFrom: [node, weights[r], ...lower.flat(), ...norms] };
    }),
  );
  return { nodes, shares, facts: [...lower.flat(), ...norms, ...abbreviations(known), ...nodes, ...weights] };
}

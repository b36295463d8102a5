/** The weights that have a name, with what is known of them in closed form. */
import { type Long, pi, type Precision, precisionOf } from "../algebra/long.js";
import { eta, gamma, zeta } from "../algebra/special.js";

export type Values = Readonly<Record<string, Long>>;

export interface Family {
  readonly formula: string;
  readonly support: readonly string[];
  readonly defaults: Readonly<Record<string, number>>;
  /** What is wrong with these values, if anything. */
  objection?(values: Values): string | false;
  /** Alpha and beta of the recurrence. */
  coefficients?(k: number, Long: Precision, values: Values): [alpha: Long, beta: Long];
  /** For the values that have them in closed form. */
  moments?(count: number, Long: Precision, values: Values): Long[] | undefined;
}

const GAUSSIAN = "exp(-x^2/2) / sqrt(2 pi)";
const HALF_LINE = ["0", "inf"];

const integrableAtZero = ({ a }: Values): string | false => a.lte(-1) && "a must be above -1";

/** m_(k+2) = (k + 1) m_k, by parts. */
function gaussianMoments(count: number, first: Long, second: Long): Long[] {
  const moments = [first, second];
  for (let k = 0; moments.length < count; k++) moments.push(moments[k].times(k + 1));
  return moments.slice(0, count);
}

/** Γ(s) series(s) at s = a + 1, a + 2, ... */
function gammaMoments(count: number, a: Long, series: (s: Long) => Long): Long[] {
  const factors = [gamma(a.plus(1))];
  for (let k = 1; k < count; k++) factors.push(factors[k - 1].times(a.plus(k)));
  return factors.map((factor, k) => factor.times(series(a.plus(k + 1))));
}

/** Gautschi 2004, Table 1.1. The first coefficients stand apart, since the general form may be 0/0 there. */
function jacobiCoefficients(k: number, a: Long, b: Long): [alpha: Long, beta: Long] {
  const [p, q] = [a, b].map((exponent) => exponent.plus(1));
  const s = p.plus(q).plus(2 * k - 2);
  if (k === 0) {
    const whole = precisionOf(a)
      .pow(2, p.plus(q).minus(1))
      .times(gamma(p))
      .times(gamma(q))
      .div(gamma(p.plus(q)));
    return [b.minus(a).div(p.plus(q)), whole];
  }
  const alpha = b
    .minus(a)
    .times(b.plus(a))
    .div(s.times(s.plus(2)));
  const beta = a
    .plus(k)
    .times(b.plus(k))
    .times(4 * k)
    .div(s.times(s).times(s.plus(1)));
  return [alpha, k === 1 ? beta : beta.times(s.minus(k)).div(s.minus(1))];
}

export const FAMILIES: Readonly<Record<string, Family>> = {
  hermite: {
    formula: GAUSSIAN,
    support: ["-inf", "inf"],
    defaults: {},
    coefficients: (k, Long) => [new Long(0), new Long(Math.max(1, k))],
    moments: (count, Long) => gaussianMoments(count, new Long(1), new Long(0)),
  },
  "half-hermite": {
    formula: GAUSSIAN,
    support: HALF_LINE,
    defaults: {},
    moments: (count, Long) => gaussianMoments(count, new Long(0.5), Long.div(1, pi(Long).times(2).sqrt())),
  },
  legendre: {
    formula: "1",
    support: ["-1", "1"],
    defaults: {},
    coefficients: (k, Long) => [new Long(0), k === 0 ? new Long(2) : Long.div(k * k, 4 * k * k - 1)],
  },
  jacobi: {
    formula: "(1 - x)^a (1 + x)^b",
    support: ["-1", "1"],
    defaults: { a: 0, b: 0 },
    objection: ({ a, b }) => (a.lte(-1) || b.lte(-1)) && "a and b must be above -1",
    coefficients: (k, _, { a, b }) => jacobiCoefficients(k, a, b),
  },
  laguerre: {
    formula: "x^a exp(-x)",
    support: HALF_LINE,
    defaults: { a: 0 },
    objection: integrableAtZero,
    coefficients: (k, _, { a }) => [a.plus(2 * k + 1), k === 0 ? gamma(a.plus(1)) : a.plus(k).times(k)],
  },
  "fermi-dirac": {
    formula: "x^a / (exp(x - mu) + 1)",
    support: HALF_LINE,
    defaults: { a: 0, mu: 0 },
    objection: integrableAtZero,
    moments: (count, _, { a, mu }) => (mu.isZero() && a.isInteger() ? gammaMoments(count, a, eta) : undefined),
  },
  "bose-einstein": {
    formula: "x^a / (exp(x - mu) - 1)",
    support: HALF_LINE,
    defaults: { a: 1, mu: 0 },
    objection: ({ a, mu }) =>
      mu.gt(0) || (mu.isZero() && a.lte(0)) ? "it needs mu < 0, or mu = 0 with a > 0" : integrableAtZero({ a }),
    moments: (count, _, { a, mu }) => (mu.isZero() ? gammaMoments(count, a, zeta) : undefined),
  },
  "juttner-energy": {
    formula: "(x (x + 2 zeta))^((d - 2)/2) exp(-x)",
    support: HALF_LINE,
    defaults: { d: 3, zeta: 1 },
    objection: ({ d, zeta }) =>
      (zeta.lt(0) || d.lte(zeta.isZero() ? 1 : 0)) && "it needs zeta > 0 and d > 0, or zeta = 0 and d > 1",
  },
  "juttner-momentum": {
    formula: "x^a exp(-sqrt(x^2 + zeta^2))",
    support: HALF_LINE,
    defaults: { a: 2, zeta: 1 },
    objection: integrableAtZero,
  },
};

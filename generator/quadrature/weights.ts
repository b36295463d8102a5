/** The weight functions that Gauss rules are made for: eight by name, and any that a user writes down. */
import { InputError, unknownName } from "../../runtime/errors.js";
import { parseFormula } from "../algebra/formula.js";
import { evaluateLong } from "../algebra/formula-long.js";
import { range, remember } from "../algebra/lists.js";
import {
  exp,
  expm1,
  type Long,
  pi,
  power,
  type Precision,
  precisionOf,
  total,
  withDigits,
  Working,
} from "../algebra/long.js";
import { eta, gamma, zeta } from "../algebra/special.js";
import { integrateMoments } from "./integrate.js";

export interface Weight {
  /** W(x), to the precision of x. */
  density(x: Long): Long;
  /** ∫ x^k W(x) dx for k < count. */
  moments(count: number, Long: Precision): Long[];
}

/** Values of a weight's parameters: numbers, or formulas such as "1/3", which stay exact. */
export type WeightParameters = Readonly<Record<string, number | string>>;
type Values = Readonly<Record<string, Long>>;

interface Family {
  readonly formula: string;
  readonly defaults: WeightParameters;
  /** What is wrong with these values, if anything. */
  objection?(values: Values): string | false;
  density(x: Long, values: Values): Long;
  /** Closed forms. Where there are none the moments are integrated over [0, ∞). */
  moments?(count: number, Long: Precision, values: Values): Long[] | undefined;
}

const gaussian = (x: Long): Long => exp(x.times(x).div(-2)).div(pi(precisionOf(x)).times(2).sqrt());
const integrableAtZero = ({ a }: Values): string | false => a.lte(-1) && "a must be above -1";

/** m_(k+2) = (k + 1) m_k, by parts. */
function gaussianMoments(count: number, first: Long, second: Long): Long[] {
  const moments = [first, second];
  for (let k = 0; moments.length < count; k++) moments.push(moments[k].times(k + 1));
  return moments.slice(0, count);
}

/** Γ(s) series(s) at s = a + 1, a + 2, ... */
function gammaMoments(count: number, a: Long, series?: (s: Long) => Long): Long[] {
  const factors = [gamma(a.plus(1))];
  for (let k = 1; k < count; k++) factors.push(factors[k - 1].times(a.plus(k)));
  return series ? factors.map((factor, k) => factor.times(series(a.plus(k + 1)))) : factors;
}

const WEIGHT_FAMILIES: Readonly<Record<string, Family>> = {
  hermite: {
    formula: "exp(-x^2/2) / sqrt(2 pi) on (-inf, inf)",
    defaults: {},
    density: gaussian,
    moments: (count, Long) => gaussianMoments(count, new Long(1), new Long(0)),
  },
  "half-hermite": {
    formula: "exp(-x^2/2) / sqrt(2 pi) on [0, inf)",
    defaults: {},
    density: gaussian,
    moments: (count, Long) => gaussianMoments(count, new Long(0.5), gaussian(new Long(0))),
  },
  legendre: {
    formula: "1 on [-1, 1]",
    defaults: {},
    density: (x) => new (precisionOf(x))(1),
    moments: (count, Long) => range(count).map((k) => Long.div(k % 2 === 0 ? 2 : 0, k + 1)),
  },
  laguerre: {
    formula: "x^a exp(-x) on [0, inf)",
    defaults: { a: 0 },
    objection: integrableAtZero,
    density: (x, { a }) => power(x, a).times(exp(x.neg())),
    moments: (count, _, { a }) => gammaMoments(count, a),
  },
  "fermi-dirac": {
    formula: "x^a / (exp(x - mu) + 1) on [0, inf)",
    defaults: { a: 0, mu: 0 },
    objection: integrableAtZero,
    density: (x, { a, mu }) => power(x, a).div(exp(x.minus(mu)).plus(1)),
    moments: (count, _, { a, mu }) => (mu.isZero() && a.isInteger() ? gammaMoments(count, a, eta) : undefined),
  },
  "bose-einstein": {
    formula: "x^a / (exp(x - mu) - 1) on [0, inf)",
    defaults: { a: 1, mu: 0 },
    objection: ({ a, mu }) =>
      mu.gt(0) || (mu.isZero() && a.lte(0)) ? "it needs mu < 0, or mu = 0 with a > 0" : integrableAtZero({ a }),
    density: (x, { a, mu }) => power(x, a).div(expm1(x.minus(mu))),
    moments: (count, _, { a, mu }) => (mu.isZero() ? gammaMoments(count, a, zeta) : undefined),
  },
  "juttner-energy": {
    formula: "(x (x + 2 zeta))^((d - 2)/2) exp(-x) on [0, inf)",
    defaults: { d: 3, zeta: 1 },
    objection: ({ d, zeta }) =>
      (zeta.lt(0) || d.lte(zeta.isZero() ? 1 : 0)) && "it needs zeta > 0 and d > 0, or zeta = 0 and d > 1",
    density: (x, { d, zeta }) => power(x.times(x.plus(zeta.times(2))), d.div(2).minus(1)).times(exp(x.neg())),
  },
  "juttner-momentum": {
    formula: "x^a exp(-sqrt(x^2 + zeta^2)) on [0, inf)",
    defaults: { a: 2, zeta: 1 },
    objection: integrableAtZero,
    density: (x, { a, zeta }) => power(x, a).times(exp(x.times(x).plus(zeta.times(zeta)).sqrt().neg())),
  },
};

/** The parameters at any precision, each worked out once. */
function valuesOf(parameters: WeightParameters): (Long: Precision) => Values {
  const formulas = Object.entries(parameters).map(([name, text]) => [name, parseFormula(String(text), [])] as const);
  const known = new Map<Precision, Values>();
  const at = (Long: Precision): Values =>
    remember(known, Long, () =>
      Object.fromEntries(formulas.map(([name, formula]) => [name, evaluateLong(formula, {}, Long)])),
    );
  for (const [name, value] of Object.entries(at(Working))) {
    if (!value.isFinite()) throw new InputError(`the parameter ${name} must be finite, but is ${value.toString()}`);
  }
  return at;
}

export function namedWeight(name: string, parameters: WeightParameters = {}): Weight {
  if (!Object.hasOwn(WEIGHT_FAMILIES, name)) {
    const refusal = unknownName("weight", name, Object.keys(WEIGHT_FAMILIES));
    throw new InputError(`${refusal}. A formula in x needs a support as well`);
  }
  const family = WEIGHT_FAMILIES[name];
  const stranger = Object.keys(parameters).find((key) => !Object.hasOwn(family.defaults, key));
  if (stranger !== undefined)
    throw new InputError(unknownName(`${name} parameter`, stranger, Object.keys(family.defaults)));
  const values = valuesOf({ ...family.defaults, ...parameters });
  const objection = family.objection?.(values(Working));
  if (objection) throw new InputError(`the ${name} weight is not integrable: ${objection}`);
  const density = (x: Long): Long => family.density(x, values(precisionOf(x)));
  return {
    density,
    moments: (count, Long) =>
      family.moments?.(count, Long, values(Long)) ??
      integrateMoments(density, new Long(0), new Long(Infinity), count, Long),
  };
}

/** @param support The two ends, and between them any points at which the weight is not smooth. */
export function formulaWeight(
  text: string,
  support: readonly (number | string)[],
  parameters: WeightParameters = {},
): Weight {
  if (Object.hasOwn(parameters, "x")) throw new InputError("x is the weight's variable and cannot be set");
  const names = Object.keys(parameters);
  const formula = parseFormula(text, ["x", ...names]);
  const values = valuesOf(parameters);
  const bounds = support.map((bound) => parseFormula(String(bound), names));
  const breaksAt = (Long: Precision): Long[] => bounds.map((bound) => evaluateLong(bound, values(Long), Long));
  if (bounds.length < 2 || !breaksAt(Working).every((point, i, all) => i === 0 || point.gt(all[i - 1]))) {
    throw new InputError(`the support needs two or more ascending points, such as 0,inf; it is ${support.join(",")}`);
  }
  const density = (x: Long): Long => evaluateLong(formula, { ...values(precisionOf(x)), x }, precisionOf(x));
  return {
    density,
    moments(count, Long) {
      // An end such as pi/2 must be known far better than the distance of the nearest sample from it.
      const breaks = breaksAt(withDigits(4 * Long.precision));
      const pieces = breaks.slice(1).map((to, i) => integrateMoments(density, breaks[i], to, count, Long));
      return range(count).map((k) => total(pieces.map((piece) => piece[k])));
    },
  };
}

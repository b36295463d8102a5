/**
 * The equilibria, from the ansatz of Eq. 24 and the moments of Eqs. 25, 26 and 29 to 31. Each term of the ansatz has an
 * unknown number in front. The moments must hold for all states and lattice speeds, which is a linear system for them.
 */
import { range } from "../../algebra/lists.js";
import { matchCoefficients, Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { fact } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { polynomial, symbols } from "../../notation/polynomials.js";
import type { Link } from "../../numerics/cubic-lattice.js";

export const paper = (place: string): string => `Mendoza, Boghosian, Herrmann and Succi 2010, ${place}`;

/** N = n γ, H = (ε + P) γ², and s = 1/c_l. A link's velocity is e/s. */
const SYMBOLS = symbols("N", "H", "P", "s");
const { N, H, P, s } = SYMBOLS;
const u = ["ux", "uy", "uz"].map(Polynomial.symbol);

/** A term of the ansatz on the link e, as the audit words it and as a polynomial. */
type Term = readonly [meaning: string, on: (e: readonly number[]) => Polynomial];

const termOn =
  (isOwn: (e: readonly number[]) => boolean) =>
  (meaning: string) =>
  (text: TemplateStringsArray): Term => [
    meaning,
    (e) => (isOwn(e) ? polynomial(SYMBOLS, { e, u })(text) : Polynomial.zero),
  ];
const everywhere = termOn(() => true);
const moving = termOn((e) => e.some(Boolean));
const resting = termOn((e) => !e.some(Boolean));

const PARTICLES = {
  density: everywhere("N")`N`,
  flux: moving("N e.u / c_l")`N dot(e, u) s`,
};

const ENERGY = {
  pressure: moving("P / c_l^2")`P s^2`,
  flux: moving("H e.u / c_l")`H dot(e, u) s`,
  along: moving("H (e.u)^2 / c_l^2")`H dot(e, u)^2 s^2`,
  speed: moving("H u^2 / c_l^2")`H dot(u, u) s^2`,
  restEnthalpy: resting("H")`H`,
  restPressure: resting("P")`P`,
  restSlowPressure: resting("P / c_l^2")`P s^2`,
  restSpeed: resting("H u^2 / c_l^2")`H dot(u, u) s^2`,
};

export interface Equilibria {
  readonly f: Readonly<Record<keyof typeof PARTICLES, Constant>>;
  readonly g: Readonly<Record<keyof typeof ENERGY, Constant>>;
}

/** @param targets For each list of axes, the moment against those components of the velocity. */
function solve<K extends string>(
  name: string,
  links: readonly Link[],
  ansatz: Readonly<Record<K, Term>>,
  targets: readonly (readonly [axes: readonly number[], moment: Polynomial])[],
): Record<K, Constant> {
  const keys = Object.keys(ansatz) as K[];
  const onLinks = keys.map((key) => links.map(({ velocity }) => ansatz[key][1](velocity)));
  const momentOf = (term: readonly Polynomial[], axes: readonly number[]): Polynomial =>
    Polynomial.sum(
      links.map(({ velocity: e, weight }, q) =>
        term[q].times(axes.reduce((product, axis) => product.times(e[axis]), weight.exact as Rational)),
      ),
    );
  const numbers = matchCoefficients(
    targets.map(([axes, moment]) => ({
      terms: onLinks.map((term) => momentOf(term, axes)),
      total: moment.times(s.pow(axes.length)),
    })),
  );
  const meaning = (key: K): string =>
    `the coefficient of ${ansatz[key][0]} in ${name}_${key.startsWith("rest") ? "0" : "i"} over its weight`;
  return Object.fromEntries(
    keys.map((key, n) => [key, fact(`${name}.${key}`, meaning(key), paper("Eqs. 32 to 34"), numbers[n])]),
  ) as Record<K, Constant>;
}

export function matchMoments(links: readonly Link[]): Equilibria {
  const fluxes = (amount: Polynomial): [number[], Polynomial][] =>
    u.map((component, axis) => [[axis], amount.times(component)]);
  const stresses = range(3).flatMap((a) =>
    range(a + 1).map((b): [number[], Polynomial] => [
      [a, b],
      polynomial({ H, P, u, a, b, delta: Number(a === b) })`H u[a] u[b] + P delta`,
    ]),
  );
  return {
    f: solve("f", links, PARTICLES, [[[], N], ...fluxes(N)]),
    g: solve("g", links, ENERGY, [[[], H.minus(P)], ...fluxes(H), ...stresses]),
  };
}

/** The coefficients of P^0, P^1 and P^2 in M² - (E + P)(E - ε), which vanishes for every fluid, at ε = 3P. */
export function recoveryQuadratic(): Polynomial[] {
  return polynomial(symbols("E", "MM", "P"))`MM - (E + P) (E - 3 P)`.coefficients("P");
}

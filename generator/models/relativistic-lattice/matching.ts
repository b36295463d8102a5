/**
 * The equilibria, from the ansatz of Eq. 24 and the moments of Eqs. 25, 26 and 29 to 31. Each term of the ansatz has an
 * unknown number in front. The moments must hold for all states and lattice speeds, which is a linear system for them.
 */
import { range } from "../../algebra/lists.js";
import { matchCoefficients, Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { fact } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import type { Link } from "../../numerics/cubic-lattice.js";

export const paper = (place: string): string => `Mendoza, Boghosian, Herrmann and Succi 2010, ${place}`;

/** N = n γ, H = (ε + P) γ², and s = 1/c_l. A link's velocity is e/s. */
const [N, H, P, s] = ["N", "H", "P", "s"].map(Polynomial.symbol);
const u = ["ux", "uy", "uz"].map(Polynomial.symbol);
const uu = Polynomial.sum(u.map((component) => component.pow(2)));

type Term = (e: readonly number[]) => Polynomial;
const moving =
  (term: (eu: Polynomial) => Polynomial): Term =>
  (e) =>
    e.some(Boolean) ? term(Polynomial.sum(u.map((component, axis) => component.times(e[axis])))) : Polynomial.zero;
const resting =
  (term: Polynomial): Term =>
  (e) =>
    e.some(Boolean) ? Polynomial.zero : term;

const PARTICLES = {
  density: ["N", (): Polynomial => N],
  flux: ["N e.u / c_l", moving((eu) => N.times(eu).times(s))],
} as const;

const ENERGY = {
  pressure: ["P / c_l^2", moving(() => P.times(s.pow(2)))],
  flux: ["H e.u / c_l", moving((eu) => H.times(eu).times(s))],
  along: ["H (e.u)^2 / c_l^2", moving((eu) => H.times(eu.times(s).pow(2)))],
  speed: ["H u^2 / c_l^2", moving(() => H.times(uu).times(s.pow(2)))],
  restEnthalpy: ["H", resting(H)],
  restPressure: ["P", resting(P)],
  restSlowPressure: ["P / c_l^2", resting(P.times(s.pow(2)))],
  restSpeed: ["H u^2 / c_l^2", resting(H.times(uu).times(s.pow(2)))],
} as const;

export interface Equilibria {
  readonly f: Readonly<Record<keyof typeof PARTICLES, Constant>>;
  readonly g: Readonly<Record<keyof typeof ENERGY, Constant>>;
}

/** @param targets For each list of axes, the moment against those components of the velocity. */
function solve<K extends string>(
  name: string,
  links: readonly Link[],
  ansatz: Readonly<Record<K, readonly [string, Term]>>,
  targets: readonly (readonly [axes: readonly number[], moment: Polynomial])[],
): Record<K, Constant> {
  const keys = Object.keys(ansatz) as K[];
  const momentOf = (term: Term, axes: readonly number[]): Polynomial =>
    Polynomial.sum(
      links.map(({ velocity: e, weight }) =>
        term(e).times(axes.reduce((product, axis) => product.times(e[axis]), weight.exact as Rational)),
      ),
    );
  const numbers = matchCoefficients(
    targets.map(([axes, moment]) => ({
      terms: keys.map((key) => momentOf(ansatz[key][1], axes)),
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
      H.times(u[a])
        .times(u[b])
        .plus(a === b ? P : 0),
    ]),
  );
  return {
    f: solve("f", links, PARTICLES, [[[], N], ...fluxes(N)]),
    g: solve("g", links, ENERGY, [[[], H.minus(P)], ...fluxes(H), ...stresses]),
  };
}

/** The coefficients of P^0, P^1 and P^2 in M² - (E + P)(E - ε), which vanishes for every fluid, at ε = 3P. */
export function recoveryQuadratic(): Polynomial[] {
  const [E, MM] = ["E", "MM"].map(Polynomial.symbol);
  return MM.minus(E.plus(P).times(E.minus(P.times(3)))).coefficients("P");
}

/**
 * A rule for ∫ dy over y = (E - m)/T, for integrals of a massive gas that are not polylogarithms. It is the trapezoidal
 * rule in t, with y = L ln(1 + exp(t - exp(-t))/L). The nodes crowd towards 0, where the integrand has branch points,
 * and are evenly spaced far out, where a Fermi edge may lie. The step shrinks until halving it changes nothing.
 */
import { memoised, range } from "../../algebra/lists.js";
import { expm1, ln, Working, withDigits } from "../../algebra/long.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { fact } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { halfLine } from "../../quadrature/substitutions.js";
import type { JuttnerOptions } from "./options.js";

const SOURCE = "Takahasi and Mori 1974";
const TOLERANCE = 2e-14;

/** The rule holds up to this (μ - m)/T. */
export const MOST_DEGENERATE = 30;

type Statistics = JuttnerOptions["statistics"];

/** L, and the values of (μ - m)/T at which the step is tried. */
const GASES: Readonly<Record<Statistics, { spread: number; alphas: readonly number[] }>> = {
  boltzmann: { spread: 16, alphas: [0] },
  fermi: { spread: 3, alphas: [-5, 0, 3, 10, MOST_DEGENERATE] },
  bose: { spread: 12, alphas: [-5, -0.1, -1e-4, 0] },
};

export interface ThermalNode {
  readonly y: Constant;
  readonly weight: Constant;
  /** exp(y) - 1. */
  readonly growth: Constant;
}

/** The terms of the rule with `density` nodes per unit of t, for each integral that it is tried on. */
function trialTerms(statistics: Statistics, degree: number, density: number): { first: number; terms: number[][] } {
  const [{ spread, alphas }, sign] = [GASES[statistics], SIGNS[statistics]];
  const first = -5 * density;
  const nodes = range(Math.ceil((10 + (80 + 4 * degree) / spread) * density)).map((n) => {
    const t = (first + n) / density;
    const x = Math.exp(t - Math.exp(-t));
    return [spread * Math.log1p(x / spread), (x * (1 + Math.exp(-t))) / (1 + x / spread) / density];
  });
  const trials = alphas.flatMap((alpha) =>
    [1e-3, 0.1, 1e3].flatMap((zeta) => [0, degree].map((power) => ({ alpha, zeta, power }))),
  );
  const terms = trials.map(({ alpha, zeta, power }) =>
    nodes.map(
      ([y, weight]) => (weight * y ** power * Math.sqrt(y * (y + 2 * zeta))) / (Math.expm1(y - alpha) + (1 + sign)),
    ),
  );
  return { first, terms };
}

/** Good for p^(d-2) y^degree times the occupation, and for lower powers. */
export const thermalRule: (statistics: Statistics, degree: number) => readonly ThermalNode[] = memoised(
  (statistics: Statistics, degree: number) => {
    const sumsAt = (density: number): number[] =>
      trialTerms(statistics, degree, density).terms.map((row) => row.reduce((a, b) => a + b));
    const settled = (density: number): boolean => {
      const finer = sumsAt(2 * density);
      return sumsAt(density).every((value, n) => Math.abs(value / finer[n] - 1) < TOLERANCE);
    };
    const density = range(40).find((n) => n > 2 && settled(n));
    if (density === undefined) throw new Error(`no step of the thermal rule settles for ${statistics} statistics`);

    const [{ first, terms }, sums] = [trialTerms(statistics, degree, density), sumsAt(density)];
    const kept = range(terms[0].length).filter((n) =>
      terms.some((row, trial) => row[n] > 1e-3 * TOLERANCE * sums[trial]),
    );
    const { spread } = GASES[statistics];
    return kept.map((n, i) => {
      const t = Working.div(first + n, density);
      const [x, slope] = halfLine(t.exp(), t.neg().exp());
      // The first nodes are so small that adding 1 needs twice the digits.
      const grown = new (withDigits(2 * Working.precision))(x).div(spread).plus(1);
      const [y, id] = [ln(grown).times(spread), `thermal.${statistics}${degree}[${i}]`];
      return {
        y: fact(`${id}.node`, `(E - m)/T at node ${i} of the rule for thermal integrals`, SOURCE, y),
        weight: fact(`${id}.weight`, `the weight of that rule's node ${i}`, SOURCE, slope.div(grown).div(density)),
        growth: fact(`${id}.growth`, `exp(y) - 1 at that rule's node ${i}`, SOURCE, expm1(y)),
      };
    });
  },
);

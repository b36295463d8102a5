/** The error bounds of the approximations that only this model generates. */
import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long.js";
import { Rational } from "../../algebra/rational.js";
import { checkApproximation, REFERENCE_DIGITS } from "../../audit/approximations.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import { averagingRule, dotLong, harmonicsAt } from "../../audit/rules.js";
import { thermalMoments } from "../../audit/thermal-integrals.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { mul, pow } from "../../ir/build.js";
import { inLongs } from "../../notation/longs.js";
import { boostFactors, boostPrefactor } from "../../numerics/boost.js";
import { motionOf } from "../../numerics/motion.js";
import { needsRule, restMoments, viscosityIntegral } from "./integrals.js";
import type { JuttnerOptions } from "./options.js";
import { MOST_DEGENERATE } from "./thermal-rule.js";

export async function checkBounds(options: JuttnerOptions, auditor: Auditor): Promise<void> {
  if (options.family === "A" && options.dimensions === 3) await checkBoosts(options, auditor);
  // The classical integrals also give a quantum gas its first guess.
  const gases =
    options.statistics === "boltzmann" || options.particles === "free"
      ? [options]
      : [options, { ...options, statistics: "boltzmann" as const, radialOrder: 2 }];
  for (const gas of needsRule(options) ? gases : []) await checkThermalRule(gas, auditor);
  if (options.mass > 0) await checkViscosity(options, auditor);
}

function checkBoosts({ order, radialOrder }: JuttnerOptions, auditor: Auditor): Promise<void> {
  const pairs = range(radialOrder + 1).flatMap((j) => range(order + 1).map((l) => [j + 2, l]));
  const rule = averagingRule(3, order + 200 + 8 * radialOrder).map((node) => ({
    ...node,
    harmonics: harmonicsAt(3, order, node.xi),
  }));
  const columns = range(order + 1).map((l) => rule.map(({ harmonics }) => harmonics[l]));
  return checkApproximation(auditor, {
    id: "bound.boost",
    what: "the boost factors, as shares of the isotropic one, up to gamma = 3.2,",
    bound: 1e-13,
    points: [1e-6, 0.25, 0.625, 1, 1.5, 2, 3].map((w) => [w]),
    graph([w]) {
      const factors = boostFactors(3, order, motionOf([w]));
      return pairs.map(([sigma, l]) => mul(boostPrefactor(3, sigma, l), pow(w, l), factors(sigma, l)));
    },
    exact([w]) {
      const gamma = Wide.hypot(1, w);
      const shifts = rule.map(({ xi }) => Wide.div(1, gamma.minus(xi.times(w))));
      let terms = rule.map(({ weight }, n) => weight.times(shifts[n]));
      return range(radialOrder + 1).flatMap(() => {
        terms = terms.map((term, n) => term.times(shifts[n]));
        return columns.map((column) => dotLong(terms, column));
      });
    },
    scale: (exact, n) => exact[n - pairs[n][1]],
  });
}

/** α and T, with T from a thirtieth of the expansion's temperature to 30 times it. */
function thermalPoints({ statistics, referenceTemperature }: JuttnerOptions): number[][] {
  const alphas = { boltzmann: [0], fermi: [-4, 2, MOST_DEGENERATE], bose: [-4, -0.25, -1 / 1024] }[statistics];
  return alphas.flatMap((alpha) => [1 / 32, 1, 32].map((ratio) => [alpha, ratio * referenceTemperature]));
}

export const measureIn = (dimensions: number): Long =>
  inLongs(Wide).formula({ d: dimensions })`(d - 1) / (2 pi)^(d - 1)`;

async function checkThermalRule(options: JuttnerOptions, auditor: Auditor): Promise<void> {
  const { statistics, mass, radialOrder } = options;
  const exact = ([alpha, T]: readonly number[]): Long[] =>
    thermalMoments(
      { dimensions: 3, sign: SIGNS[statistics], alpha: Rational.of(alpha), zeta: Rational.of(mass, T) },
      radialOrder + 1,
      REFERENCE_DIGITS,
    ).map(
      (moment, a) =>
        inLongs(Wide).formula({ J: moment.toLong(Wide.precision), T, a, measureIn })`J T^(a + 2) measureIn(3)`,
    );
  // The equation of state and the expansion each have a rule of their own.
  const degrees = [...new Set([2, radialOrder])];
  await checkApproximation(auditor, {
    id: `bound.thermal.${statistics}`,
    what: `the integrals of a massive gas with ${statistics} statistics`,
    bound: 1e-13,
    points: thermalPoints(options),
    graph: ([alpha, T]) => degrees.flatMap((degree) => restMoments(options, alpha, T, degree)),
    exact: (point) => {
      const moments = exact(point);
      return degrees.flatMap((degree) => moments.slice(0, degree + 1));
    },
  });
}

/** Its 1/E is outside what `thermalMoments` integrates, so the reference is Fejér's rule in the root of the energy. */
function checkViscosity(options: JuttnerOptions, auditor: Auditor): Promise<void> {
  const { statistics, mass, dimensions: d } = options;
  const rule = averagingRule(3, 48);
  const cuts = [0, 1 / 64, 1 / 16, 0.25, 1, 2, 3, 4, 5, 5.5, 6, 7, 9, 11];
  const exact = ([alpha, T]: readonly number[]): Long[] => {
    const integrand = (root: number): number => {
      const y = root * root;
      const squared = y * T * (y * T + 2 * mass);
      const occupation = 1 / (Math.expm1(y - alpha) + (1 + SIGNS[statistics]));
      return (2 * root * squared ** (d / 2 + 1) * occupation ** 2 * Math.exp(y - alpha)) / (y * T + mass);
    };
    const pieces = cuts
      .slice(1)
      .flatMap((to, n) =>
        rule.map(({ xi, weight }) =>
          weight.times((to - cuts[n]) * integrand(cuts[n] + ((to - cuts[n]) * (xi.toNumber() + 1)) / 2)),
        ),
      );
    return [inLongs(Wide).formula({ pieces, measureIn, d })`sum(pieces) measureIn(d) / (d (d + 2))`];
  };
  return checkApproximation(auditor, {
    id: "bound.viscosity",
    what: "the viscosity of a massive gas",
    bound: 1e-9,
    points: thermalPoints(options),
    graph: ([alpha, T]) => [viscosityIntegral(options, alpha, T)],
    exact,
  });
}

/**
 * Integrals over an equilibrium at rest, f = 1/(exp(x/T - α) + s) with x = E - m and α = (μ - m)/T. For a classical gas
 * they are taken at α = 0, since they only scale with exp(α).
 */
import { range } from "../../algebra/lists.js";
import { factorial } from "../../algebra/rational.js";
import { fact, mul, ONE, parameter } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { equations, formula } from "../../notation/graph.js";
import { long } from "../../notation/longs.js";
import { polylogs } from "../../numerics/polylog.js";
import { SOURCE } from "./momenta.js";
import type { JuttnerOptions } from "./options.js";
import { thermalRule, type ThermalNode } from "./thermal-rule.js";

/** dΠ = measure × p^(d-2) dE × the average over directions. */
function statesOf(d: number): Expr {
  const meaning = "the area of the unit sphere over (2 pi)^d";
  const measure = fact(
    "measure",
    meaning,
    SOURCE,
    long({ d })`1 / (2 pi^(d - 1))`,
    d === 2 ? "1/(2*pi)" : "1/(2*pi^2)",
  );
  return formula({ measure, degeneracy: parameter("degeneracy") })`states = measure degeneracy`;
}

/** Whether p^(d-2) is not a power of x, so that the moments need the thermal rule. */
export const needsRule = ({ mass, dimensions }: JuttnerOptions): boolean => mass > 0 && dimensions === 3;

/** J_a = ∫dΠ x^a f for a = 0 .. degree. */
export function restMoments(options: JuttnerOptions, alpha: Expr, T: Expr, degree: number): Expr[] {
  const { dimensions: d, statistics } = options;
  const states = statesOf(d);
  if (needsRule(options)) {
    const { row, y, density } = sample(options, alpha, T, degree);
    const terms = range(degree).reduce((lower) => [...lower, mul(y, lower[lower.length - 1])], [density]);
    return terms.map((term, a) => formula({ states, T, a, integral: row.sum(term) })`states T^(a + 1) integral`);
  }
  const F = statistics === "boltzmann" ? undefined : polylogs(statistics, alpha, d - 1 + degree);
  return range(degree + 1)
    .map((a) => d - 1 + a)
    .map((s) => formula({ Gamma: factorial(s - 1), states, T, s, F: F?.[s] ?? 1 })`Gamma states T^s F`);
}

/** η/τ = ∫dΠ (p⁴/E) f (1 - s f) / (d (d + 2) T), by Chapman and Enskog's method (Anderson and Witting 1974). */
export function viscosityIntegral(options: JuttnerOptions, alpha: Expr, T: Expr): Expr {
  const { dimensions: d, mass } = options;
  const nodes = sample(options, alpha, T, 4);
  return formula({ states: statesOf(d), d, mass, T }, nodes)`
    states / (d (d + 2)) * row.sum(density vacancy momentumSquared^2 / (y T + mass))`;
}

interface Sample {
  readonly row: Row<ThermalNode>;
  readonly y: Expr;
  readonly momentumSquared: Expr;
  /** The rule's weight times p^(d-2) f. */
  readonly density: Expr;
  /** 1 - s f. */
  readonly vacancy: Expr;
}

function sample({ dimensions, statistics, mass }: JuttnerOptions, alpha: Expr, T: Expr, degree: number): Sample {
  const row = new Row("node", thermalRule(statistics, degree), true);
  const y = row.constant("thermal.node", (node) => node.y);
  const { momentumSquared, states } = equations({ y, T, mass, isSpatial: dimensions === 3 })`
    kinetic         = y T
    momentumSquared = kinetic (kinetic + 2 mass)
    states          = isSpatial ? sqrt(momentumSquared) : 1`;
  if (statistics === "boltzmann") {
    const weight = row.constant("thermal.occupied", (node) => fold(formula(node)`weight / (growth + 1)`));
    return { row, y, momentumSquared, density: mul(weight, states), vacancy: ONE };
  }
  const growth = row.constant("thermal.growth", (node) => node.growth);
  const weight = row.constant("thermal.weight", (node) => node.weight);
  // f = z/(e^y + s z). For bosons e^y - z is formed from two small numbers, each known to all its digits.
  const { density, vacancy } = equations({ alpha, growth, weight, states, isFermi: statistics === "fermi" })`
    fugacity = exp(alpha)
    share    = 1 / (growth + (isFermi ? fugacity + 1 : -expm1(alpha)))
    density  = weight states fugacity share
    vacancy  = (growth + 1) share`;
  return { row, y, momentumSquared, density, vacancy };
}

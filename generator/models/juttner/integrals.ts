/**
 * Integrals over an equilibrium at rest, f = 1/(exp(x/T - α) + s) with x = E - m and α = (μ - m)/T. For a classical gas
 * they are taken at α = 0, since they only scale with exp(α).
 */
import { range } from "../../algebra/lists.js";
import { pi, Working } from "../../algebra/long.js";
import { factorial } from "../../algebra/rational.js";
import { add, div, fact, mul, named, neg, ONE, parameter, pow, sqrt, square } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { exp, expm1 } from "../../ir/elementary.js";
import { polylogs } from "../../numerics/polylog.js";
import { SOURCE } from "./momenta.js";
import type { JuttnerOptions } from "./options.js";
import { thermalRule, type ThermalNode } from "./thermal-rule.js";

/** dΠ = measure × p^(d-2) dE × the average over directions. */
function measureOf(dimensions: number): Expr {
  const value = Working.div(
    1,
    pi(Working)
      .pow(dimensions - 1)
      .times(2),
  );
  return fact(
    "measure",
    "the area of the unit sphere over (2 pi)^d",
    SOURCE,
    value,
    dimensions === 2 ? "1/(2*pi)" : "1/(2*pi^2)",
  );
}

const statesOf = (dimensions: number): Expr => named("states", mul(measureOf(dimensions), parameter("degeneracy")));

/** Whether p^(d-2) is not a power of x, so that the moments need the thermal rule. */
export const needsRule = ({ mass, dimensions }: JuttnerOptions): boolean => mass > 0 && dimensions === 3;

/** J_a = ∫dΠ x^a f for a = 0 .. degree. */
export function restMoments(options: JuttnerOptions, alpha: Expr, temperature: Expr, degree: number): Expr[] {
  const { dimensions: d, statistics } = options;
  if (needsRule(options)) {
    const { row, y, density } = sample(options, alpha, temperature, degree);
    const terms = range(degree).reduce((lower) => [...lower, mul(y, lower[lower.length - 1])], [density]);
    return terms.map((term, a) => mul(statesOf(d), pow(temperature, a + 1), row.sum(term)));
  }
  const functions = statistics === "boltzmann" ? undefined : polylogs(statistics, alpha, d - 1 + degree);
  return range(degree + 1).map((a) =>
    mul(factorial(d - 2 + a), statesOf(d), pow(temperature, d - 1 + a), functions?.[d - 1 + a] ?? 1),
  );
}

/** η/τ = ∫dΠ (p⁴/E) f (1 - s f) / (d (d + 2) T), by Chapman and Enskog's method (Anderson and Witting 1974). */
export function viscosityIntegral(options: JuttnerOptions, alpha: Expr, temperature: Expr): Expr {
  const { dimensions: d, mass } = options;
  const { row, y, density, vacancy, momentumSquared } = sample(options, alpha, temperature, 4);
  const term = div(mul(density, vacancy, square(momentumSquared)), add(mul(y, temperature), mass));
  return mul(div(statesOf(d), d * (d + 2)), row.sum(term));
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

function sample(
  { dimensions, statistics, mass }: JuttnerOptions,
  alpha: Expr,
  temperature: Expr,
  degree: number,
): Sample {
  const row = new Row("node", thermalRule(statistics, degree), true);
  const y = row.constant("thermal.node", (node) => node.y);
  const kinetic = named("kinetic", mul(y, temperature));
  const momentumSquared = mul(kinetic, add(kinetic, mul(2, mass)));
  const states = dimensions === 3 ? sqrt(momentumSquared) : 1;
  if (statistics === "boltzmann") {
    const weight = row.constant("thermal.occupied", ({ weight, growth }) => fold(div(weight, add(growth, 1))));
    return { row, y, momentumSquared, density: mul(weight, states), vacancy: ONE };
  }
  // f = z/(e^y + s z). For bosons e^y - z is formed from two small numbers, each known to all its digits.
  const [z, growth] = [named("fugacity", exp(alpha)), row.constant("thermal.growth", (node) => node.growth)];
  const share = named("share", div(1, add(growth, statistics === "fermi" ? add(z, 1) : neg(expm1(alpha)))));
  const density = mul(
    row.constant("thermal.weight", ({ weight }) => weight),
    states,
    z,
    share,
  );
  return { row, y, momentumSquared, density, vacancy: mul(add(growth, 1), share) };
}

/**
 * The Fermi-Dirac and Bose-Einstein functions of whole and half-integer order, F_s(α) = -σ Li_s(-σ e^α) with σ = 1 and
 * -1. F_0 is the occupation itself, and dF_s/dα = F_(s-1).
 */
import { memoised, range } from "../algebra/lists.js";
import { factorial, Rational } from "../algebra/rational.js";
import { alternatingTerms, alternatingWeights } from "../algebra/special.js";
import { add, div, exact, fact, horner, less, mul, named, not, type Operand, sub, withPartials } from "../ir/build.js";
import { onlyWhere, routine } from "../ir/control.js";
import type { Expr } from "../ir/expression.js";
import { etaAt, gammaAt, halfPower, rootOf, zetaAt } from "../ir/constants.js";
import { degenerateFermi } from "./degenerate-fermi.js";
import { exp } from "../ir/elementary.js";
import { equations, formula } from "../notation/graph.js";

export type QuantumStatistics = "fermi" | "bose";
/** F_s at one α, as a function of the order s. */
export type Functions = (order: number) => Expr;

const CONVERGENCE = "Cohen, Rodriguez Villegas and Zagier 2000";

/** The series in α takes over above this. There both series have dropped below 1e-17 after BOSE_TERMS terms. */
export const BOSE_SWITCH = -1.5;
const BOSE_TERMS = 27;
/** Bosons count as condensed from here on. At α = 0, terms that vanish would be computed as 0 × ∞. */
export const HIGHEST_BOSE_ALPHA = -1e-300;

/** Σ weights[j - 1] z^j / j^s. */
function dilute(weights: readonly Operand[], z: Expr, order: number): Expr {
  const power = (j: number): Operand =>
    Number.isInteger(order) ? Rational.of(j).pow(order) : halfPower(exact(j), order, rootOf(j));
  const terms = weights.map((weight, j) => div(weight, power(j + 1)));
  return mul(z, horner(terms, z));
}

/** F_k(-|α|) for each order k. */
function diluteFermi(alpha: Expr, orders: readonly number[]): { z: Expr; series: Expr[] } {
  const z = formula({ alpha })`z = exp(-abs(alpha))`;
  const weights = alternatingWeights(alternatingTerms(17)).map((weight, j) =>
    fact(`alternating[${j}]`, `the weight of term ${j} in an accelerated alternating series`, CONVERGENCE, weight),
  );
  return { z, series: orders.map((k) => dilute(weights, z, k)) };
}

function fermi(alpha: Expr, orders: readonly number[]): Expr[] {
  if (!Number.isInteger(orders[0])) {
    const series = onlyWhere(less(alpha, 0), alpha, orders.length, (at) => diluteFermi(at, orders).series);
    return degenerateFermi(alpha, orders).map((value, n) => add(value, series[n]));
  }
  const { z, series } = diluteFermi(alpha, orders);
  return orders.map((k) => {
    if (k === 0) return formula({ alpha, z })`(alpha < 0 ? z : 1) / (z + 1)`;
    // F_k(α) + (-1)^k F_k(-α) is a polynomial, with the terms of Sommerfeld's expansion.
    const terms = range(Math.floor(k / 2) + 1).map((j) =>
      mul(Rational.of(2).div(factorial(k - 2 * j)), j === 0 ? 0.5 : etaAt(2 * j)),
    );
    return formula({ alpha, k, parity: k % 2, horner, terms: terms.reverse(), series })`
      sommerfeld = alpha^parity horner(terms, alpha^2)
      alpha < 0 ? series[k] : sommerfeld - (-1)^k series[k]`;
  });
}

function bose(alpha: Expr, orders: readonly number[]): Expr[] {
  const isDilute = less(alpha, BOSE_SWITCH);
  const far = onlyWhere(isDilute, alpha, orders.length, (at) => {
    const z = named("z", exp(at));
    return orders.map((s) => dilute(Array(BOSE_TERMS).fill(1), z, s));
  });
  const near = onlyWhere(not(isDilute), alpha, orders.length, (at) => denseBose(at, orders));
  return orders.map((_, n) => add(near[n], far[n]));
}

/** Near α = 0, F_s is Γ(1 - s) (-α)^(s-1) + Σ ζ(s - j) α^j/j!. At a whole order, two poles merge into a logarithm. */
function denseBose(given: Expr, orders: readonly number[]): Expr[] {
  const { alpha, logarithm } = equations({ given, HIGHEST_BOSE_ALPHA })`
    alpha     = min(given, HIGHEST_BOSE_ALPHA)
    logarithm = log(-alpha)`;
  return orders.map((s) => {
    const harmonic = range(s - 1).reduce((sum, j) => sum.plus(Rational.of(1, j + 1)), Rational.zero);
    const terms = range(Math.max(BOSE_TERMS, s)).map((j) =>
      div(j === s - 1 ? sub(harmonic, logarithm) : zetaAt(s - j), factorial(j)),
    );
    const singular = Number.isInteger(s) && s > 0 ? 0 : formula({ alpha, s })`${gammaAt(1 - s)} (-alpha)^(s - 1)`;
    return add(horner(terms, alpha), singular);
  });
}

/** The orders up to `highest` that differ from it by whole numbers, from 0 or -1/2. */
export const ordersUpTo = (highest: number): number[] => range(Math.ceil(highest) + 1).map((k) => k - (highest % 1));

const routineFor = memoised((statistics: QuantumStatistics, highest: number) =>
  routine(
    Number.isInteger(highest) ? `${statistics}UpTo${highest}` : `${statistics}UpTo${2 * highest}Halves`,
    `The ${statistics} functions of orders ${ordersUpTo(highest)[0]} to ${highest}.`,
    ["alpha"],
    ([alpha]) => ({ fermi, bose })[statistics](alpha, ordersUpTo(highest)),
  ),
);

/**
 * The functions of `ordersUpTo(highest)`. For bosons α must not be positive. The first is there as a derivative, and has
 * none of its own.
 */
export function polylogs(statistics: QuantumStatistics, alpha: Expr, highest: number): Expr[] {
  const values = routineFor(statistics, highest)(alpha);
  return values.map((value, k) => (k === 0 ? value : withPartials(value, [{ of: alpha, slope: values[k - 1] }])));
}

/**
 * The Fermi-Dirac and Bose-Einstein functions of whole order, F_k(α) = -s Li_k(-s e^α) with s = 1 and -1.
 * F_0 is the occupation itself, and dF_k/dα = F_(k-1).
 */
import { memoised, range } from "../algebra/lists.js";
import { Working } from "../algebra/long.js";
import { factorial, Rational } from "../algebra/rational.js";
import { alternatingTerms, alternatingWeights, eta, zeta } from "../algebra/special.js";
import {
  abs,
  add,
  div,
  fact,
  horner,
  less,
  min,
  mul,
  named,
  neg,
  pow,
  select,
  square,
  sub,
  withPartials,
} from "../ir/build.js";
import { routine } from "../ir/control.js";
import type { Constant, Expr } from "../ir/expression.js";
import { exp, log } from "./elementary.js";

const CONVERGENCE = "Cohen, Rodriguez Villegas and Zagier 2000";
const IDENTITIES = "Wood 1992, The computation of polylogarithms";

/** The series in α takes over above this. There both series have dropped below 1e-17 after BOSE_TERMS terms. */
const BOSE_SWITCH = -1.5;
const BOSE_TERMS = 27;

const indexOf = (n: number): string => (n < 0 ? `[minus${-n}]` : `[${n}]`);

export const etaAt: (n: number) => Constant = memoised((n: number) =>
  fact(`eta${indexOf(n)}`, `Dirichlet's eta at ${n}`, IDENTITIES, eta(new Working(n)), `eta(${n})`),
);
const zetaAt = memoised((n: number): Constant =>
  fact(`zeta${indexOf(n)}`, `Riemann's zeta at ${n}`, IDENTITIES, zeta(new Working(n)), `zeta(${n})`),
);

function fermi(alpha: Expr, highest: number): Expr[] {
  const z = named("z", exp(neg(abs(alpha))));
  const weights = alternatingWeights(alternatingTerms(17)).map((weight, j) =>
    fact(`alternating[${j}]`, `the weight of term ${j} in an accelerated alternating series`, CONVERGENCE, weight),
  );
  return range(highest + 1).map((k) => {
    if (k === 0) return div(select(less(alpha, 0), z, 1), add(z, 1));
    const dilute = mul(
      z,
      horner(
        weights.map((weight, j) => div(weight, Rational.of(j + 1).pow(k))),
        z,
      ),
    );
    // F_k(α) + (-1)^k F_k(-α) is a polynomial, with the terms of Sommerfeld's expansion.
    const terms = range(Math.floor(k / 2) + 1).map((j) =>
      mul(Rational.of(2).div(factorial(k - 2 * j)), j === 0 ? 0.5 : etaAt(2 * j)),
    );
    const polynomial = mul(pow(alpha, k % 2), horner(terms.reverse(), square(alpha)));
    return select(less(alpha, 0), dilute, k % 2 === 0 ? sub(polynomial, dilute) : add(polynomial, dilute));
  });
}

function bose(given: Expr, highest: number): Expr[] {
  // At α = 0 the terms α^(k-1) ln(-α) vanish, but would be computed as 0 × ∞.
  const alpha = named("alpha", min(given, -1e-300));
  const [z, logarithm] = [named("z", exp(alpha)), named("logarithm", log(neg(alpha)))];
  return range(highest + 1).map((k) => {
    const dilute = mul(
      z,
      horner(
        range(BOSE_TERMS).map((j) => Rational.of(j + 1).pow(-k)),
        z,
      ),
    );
    const harmonic = range(k - 1).reduce((sum, j) => sum.plus(Rational.of(1, j + 1)), Rational.zero);
    const terms = range(Math.max(BOSE_TERMS, k)).map((j) =>
      div(j === k - 1 ? sub(harmonic, logarithm) : zetaAt(k - j), factorial(j)),
    );
    return select(less(alpha, BOSE_SWITCH), dilute, sub(horner(terms, alpha), k === 0 ? div(1, alpha) : 0));
  });
}

const routineFor = memoised((statistics: "fermi" | "bose", highest: number) =>
  routine(
    `${statistics}UpTo${highest}`,
    `The ${statistics} functions of orders 0 to ${highest}.`,
    ["alpha"],
    ([alpha]) => (statistics === "fermi" ? fermi : bose)(alpha, highest),
  ),
);

/** F_0 .. F_highest. For bosons α must not be positive. F_0 is there as a derivative, and has none of its own. */
export function polylogs(statistics: "fermi" | "bose", alpha: Expr, highest: number): Expr[] {
  const values = routineFor(statistics, highest)(alpha);
  return values.map((value, k) => (k === 0 ? value : withPartials(value, [{ of: alpha, slope: values[k - 1] }])));
}

/**
 * The Fermi-Dirac functions of half-integer order for α ≥ 0, where no identity leads back to the dilute gas. Up to
 * α = 40 they are Taylor series about 16 centres. Since dF_s/dα = F_(s-1), one table of values serves every order.
 * Beyond that, Sommerfeld's series is good to rounding.
 */
import { halfOrderFermi } from "../algebra/fermi-dirac.js";
import { memoised, range } from "../algebra/lists.js";
import { FACT_DIGITS } from "../algebra/long.js";
import { factorial, Rational, rising } from "../algebra/rational.js";
import { add, and, div, fact, horner, less, lessEqual, mul, not, pow, sum } from "../ir/build.js";
import { lookup, onlyWhere } from "../ir/control.js";
import type { Expr, Table } from "../ir/expression.js";
import { etaAt, gammaAt, IDENTITIES, indexOf } from "../ir/constants.js";
import { equations, formula } from "../notation/graph.js";

/** Piece j reaches from j² UNIT to (j + 1)² UNIT. Each is then at least 6 half-widths from the poles at ±iπ. */
const UNIT = 5 / 32;
const PIECES = 16;
const TAYLOR_TERMS = 20;

export const PIECE_EDGES: readonly number[] = range(PIECES + 1).map((j) => UNIT * j * j);
const centreOf = (j: number): number => (PIECE_EDGES[j] + PIECE_EDGES[j + 1]) / 2;
const functionsAt = memoised((j: number) => halfOrderFermi(centreOf(j)));

const tableOf = memoised((order: number): Table => {
  const name = `fermiHalves${indexOf(2 * order)}`;
  const entries = range(PIECES).map((j) =>
    fact(
      `${name}[${j}]`,
      `the Fermi-Dirac function of order ${order} at alpha = ${centreOf(j)}`,
      IDENTITIES,
      functionsAt(j)(order).toSignificantDigits(FACT_DIGITS + 2),
    ),
  );
  return { name, entries };
});

/** The coefficients of α^(s - 2j), for as long as they count where the table ends. */
function sommerfeldTerms(order: number): Expr[] {
  const falling = (j: number): Rational => rising(order + 1 - 2 * j, 2 * j);
  const matters = (j: number): boolean => Math.abs(falling(j).toNumber()) / PIECE_EDGES[PIECES] ** (2 * j) > 1e-17;
  const count = range(PIECE_EDGES[PIECES] / 2).findLastIndex(matters) + 1;
  return range(count).map((j) => div(j === 0 ? 1 : mul(falling(j).times(2), etaAt(2 * j)), gammaAt(order + 1)));
}

/** F_s(α) for each order s. It is 0 where α is negative. */
export function degenerateFermi(alpha: Expr, orders: readonly number[]): Expr[] {
  const isTabled = less(alpha, PIECE_EDGES[PIECES]);
  const near = onlyWhere(and(lessEqual(0, alpha), isTabled), alpha, orders.length, (at) => tabled(at, orders));
  const far = onlyWhere(not(isTabled), alpha, orders.length, (alpha) =>
    orders.map((s) => formula({ alpha, s, horner, terms: sommerfeldTerms(s) })`alpha^s horner(terms, 1 / alpha^2)`),
  );
  return orders.map((_, n) => add(near[n], far[n]));
}

function tabled(alpha: Expr, orders: readonly number[]): Expr[] {
  const { piece, step } = equations({ alpha, UNIT, PIECES })`
    piece = min(floor(sqrt(alpha / UNIT)), PIECES - 1)   # just below the last edge, the root may round up to it
    step  = alpha - UNIT (piece (piece + 1) + 1/2)       # from the centre of the piece`;
  const powers = range(TAYLOR_TERMS).map((n) => div(pow(step, n), factorial(n)));
  return orders.map((order) => {
    // The order -1/2 is only a slope for Newton's method, and goes without a table of its own.
    const terms = range(Math.min(TAYLOR_TERMS, TAYLOR_TERMS + order - 0.5)).reverse();
    return sum(terms.map((n) => mul(lookup(tableOf(order - n), piece), powers[n])));
  });
}

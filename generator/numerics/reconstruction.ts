/** The value at a cell's face from the averages around it. */
import { memoised, range } from "../algebra/lists.js";
import { Polynomial } from "../algebra/polynomial.js";
import { fromPolynomial, max, min, named, ONE, sub } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";
import { formula } from "../notation/graph.js";
import { polynomial, symbols } from "../notation/polynomials.js";
import { cardinal, weno5 } from "./weno.js";
import { weno3 } from "./weno3.js";

export interface Reconstruction {
  /** The cells that it reads on each side. */
  readonly reach: number;
  /** At the face that the middle one of the cells shares with the next. */
  value(cells: readonly Expr[], settings?: Settings): Expr;
}

interface Settings {
  /** How far towards the face a slope is followed. A one-step scheme takes 1 less the Courant number. */
  readonly share?: Expr;
  /** The roughness that WENO counts as smooth. */
  readonly negligible?: Expr;
}

/** @param limiter The slope that two one-sided slopes allow. */
function limited(limiter: (behind: Expr, ahead: Expr) => Expr): Reconstruction {
  return {
    reach: 1,
    value: ([before, cell, after], { share = ONE } = {}) =>
      formula({ before, cell, after, share, limiter })`
        slope = limiter(cell - before, after - cell)
        cell + share / 2 * slope`,
  };
}

export const minmod = (a: Expr, b: Expr): Expr => max(min(a, b), min(max(a, b), 0));

/** The slope that two one-sided slopes allow. */
export const SLOPES: Readonly<Record<"minmod" | "van-leer" | "none", (behind: Expr, ahead: Expr) => Expr>> = {
  minmod,
  "van-leer": (a, b) => formula({ a, b })`a b > 0 ? 2 a b / (a + b) : 0`,
  none: (a, b) => formula({ a, b })`(a + b) / 2`,
};

const parabolic = (behind: Expr, ahead: Expr): Expr => formula({ behind, ahead })`(behind + ahead + ahead) / 3`;

/**
 * Slopes towards the cell ahead that follow the parabola through three cells where the flow is smooth: Koren's (1993), and
 * van Leer's harmonic mean with the parabola's weights.
 */
export const THIRD_ORDER_SLOPES: Readonly<Record<"koren" | "harmonic", (behind: Expr, ahead: Expr) => Expr>> = {
  koren: (a, b) => formula({ a, b, minmod, parabolic })`minmod(2 minmod(a, b), parabolic(a, b))`,
  harmonic: (a, b) => formula({ a, b, parabolic })`a b > 0 ? a b / parabolic(b, a) : 0`,
};

const smaller = (a: Expr, b: Expr): Expr => formula({ a, b })`abs(a) <= abs(b) ? a : b`;

/** The two differences beside the middle one of five cells, and the smaller second difference beside each. */
export function differences(cells: readonly Expr[]): { slopes: Expr[]; bends: Expr[] } {
  const jumps = range(4).map((k) => named(`jump${k}`, sub(cells[k + 1], cells[k])));
  const seconds = range(3).map((k) => sub(jumps[k + 1], jumps[k]));
  return { slopes: jumps.slice(1, 3), bends: range(2).map((k) => named("bend", smaller(seconds[k], seconds[k + 1]))) };
}

/** Yang and Huang 1995, Eq. 37. */
function eno2(cells: readonly Expr[], { share = ONE }: Settings = {}): Expr {
  return formula(differences(cells), { cells, share, minmod })`
    slope = minmod(slopes[0] + bends[0] / 2, slopes[1] - bends[1] / 2)
    cells[2] + share / 2 * slope`;
}

/**
 * What a unit second difference adds to the line through the cell and the one behind it, or the one ahead of it: the mean
 * of their parabola over the stretch that crosses the face in a step. These are Eq. 42 of Yang and Huang 1995.
 */
export const bendShare = memoised((ahead: number): Polynomial => {
  const inDepth = cardinal(-1, 3)[ahead ? 0 : 2].substitute("x", polynomial(symbols("d"))`1/2 - d`);
  const courant = polynomial(symbols("share"))`1 - share`;
  return Polynomial.sum(inDepth.coefficients("d").map((part, k) => part.times(courant.pow(k)).div(k + 1)));
});

/** The line is the flatter one, not the limited one of their Eq. 37, with which the order would be 2. */
function eno3(cells: readonly Expr[], { share = ONE }: Settings = {}): Expr {
  const bendShares = [0, 1].map((ahead) => fromPolynomial(bendShare(ahead), { share }));
  return formula(differences(cells), { cells, share, bendShares })`
    rise[k] = share / 2 * slopes[k] + bendShares[k] bends[k]
    cells[2] + (abs(slopes[0]) <= abs(slopes[1]) ? rise[0] : rise[1])`;
}

export const RECONSTRUCTIONS: Readonly<
  Record<"constant" | "minmod" | "vanLeer" | "eno2" | "eno3" | "weno3" | "weno5", Reconstruction>
> = {
  constant: { reach: 0, value: ([cell]) => cell },
  minmod: limited(minmod),
  vanLeer: limited(SLOPES["van-leer"]),
  eno2: { reach: 2, value: eno2 },
  eno3: { reach: 2, value: eno3 },
  weno3: { reach: 1, value: (cells, settings) => weno3(cells, settings?.negligible) },
  weno5: { reach: 2, value: (cells, settings) => weno5(cells, settings?.negligible) },
};

/** Mathematical constants as facts. Each is made once, so that all schemes name it alike. */
import { memoised } from "../algebra/lists.js";
import { pi, Working } from "../algebra/long.js";
import { Rational, rising } from "../algebra/rational.js";
import { eta, zeta } from "../algebra/special.js";
import { div, fact, mul, ONE, pow, sqrt } from "./build.js";
import type { Constant, Expr } from "./expression.js";

export const IDENTITIES = "Wood 1992, The computation of polylogarithms";

export const indexOf = (n: number): string => (n < 0 ? `[minus${-n}]` : `[${n}]`);

export const ROOT_PI: Constant = fact("rootPi", "the square root of pi", "definition", pi(Working).sqrt(), "sqrt(pi)");
export const PI: Expr = pow(ROOT_PI, 2);

export const etaAt: (n: number) => Constant = memoised((n: number) =>
  fact(`eta${indexOf(n)}`, `Dirichlet's eta at ${n}`, IDENTITIES, eta(new Working(n)), `eta(${n})`),
);

/** At a whole or half-integer s. */
export const zetaAt: (s: number) => Constant = memoised((s: number) => {
  const id = Number.isInteger(s) ? `zeta${indexOf(s)}` : `zetaHalves${indexOf(2 * s)}`;
  return fact(id, `Riemann's zeta at ${s}`, IDENTITIES, zeta(new Working(s)), `zeta(${s})`);
});

/** Γ(s) at a half-integer or a positive whole s. */
export function gammaAt(s: number): Expr {
  const base = Number.isInteger(s) ? 1 : 0.5;
  const factor = s >= base ? rising(base, s - base) : Rational.one.div(rising(s, base - s));
  return mul(factor, base === 1 ? ONE : ROOT_PI);
}

/** The root of a whole number. */
export const rootOf: (n: number) => Expr = memoised((n: number) => sqrt(n));

/** x^s at a whole or half-integer s. */
export function halfPower(x: Expr, s: number, root: Expr = sqrt(x)): Expr {
  if (Number.isInteger(s)) return pow(x, s);
  return s < 0 ? div(1, halfPower(x, -s, root)) : mul(pow(x, s - 0.5), root);
}

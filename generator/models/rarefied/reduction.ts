/**
 * The velocities that have no nodes are integrated out, which leaves g = ∫f and h = ∫v²f over them (Eqs. 13 to 16).
 * Every target is a Maxwellian times a polynomial in w = (v - u)/√T, whose components are the symbols x, y and z.
 */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational, rising } from "../../algebra/rational.js";
import { fact } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { polynomial } from "../../notation/polynomials.js";
import { SOURCE } from "./options.js";

/** The mean of w^k under exp(-w²). */
export const gaussianMoment = (k: number): Rational => (k % 2 === 1 ? Rational.zero : rising(0.5, k / 2));

const meanOver = (symbols: string, whole: Polynomial): Polynomial =>
  [...symbols].reduce(
    (rest, symbol) => Polynomial.sum(rest.coefficients(symbol).map((part, k) => part.times(gaussianMoment(k)))),
    whole,
  );
const squared = (symbols: string): Polynomial =>
  Polynomial.sum([...symbols].map((symbol) => Polynomial.symbol(symbol).pow(2)));

/** Eq. 12: the multiple of w (w² - a) that carries no momentum, and has a mean of w w² that is 1. */
function heat(symbol: string): Polynomial {
  const mean = (of: Polynomial): Polynomial => meanOver("xyz", of);
  return polynomial({ w: Polynomial.symbol(symbol), w2: squared("xyz"), mean })`
    a     = mean(w^2 w2) / mean(w^2)
    shape = w (w2 - a)
    shape / mean(shape w w2)`;
}

/** What each adds to the Maxwellian's factor. `push` is -∂/∂w of the Maxwellian, through which a force acts. */
const SHAPES = {
  maxwell: (): Polynomial => Polynomial.one,
  heat,
  push: (symbol: string): Polynomial => squared("xyz").derivative(symbol),
};

export type Shape = keyof typeof SHAPES;

export interface Monomial {
  readonly coefficient: Constant;
  /** Of w along each axis that has nodes. */
  readonly powers: readonly number[];
}

/** The polynomials of g, and of h over T. */
export function reduced(shape: Shape, axis: number, velocities: number): Record<"g" | "h", Monomial[]> {
  const hidden = "xyz".slice(velocities);
  const whole = SHAPES[shape]("xy"[axis]);
  const stem = shape === "maxwell" ? shape : shape + "XY"[axis];
  const monomials = (name: string, integrand: Polynomial): Monomial[] =>
    meanOver(hidden, integrand).terms.map(({ coefficient, powers: bySymbol }) => {
      const powers = range(velocities).map((n) => bySymbol["xy"[n]] ?? 0);
      const meaning = `the share of ${powers.map((power, n) => `w${"xy"[n]}^${power}`).join(" ")} in the ${name} of ${stem}`;
      return {
        powers,
        coefficient: fact(
          `${stem}.${name}${powers.map((power) => `[${power}]`).join("")}`,
          meaning,
          `${SOURCE}, Eqs. 11 to 16`,
          coefficient,
        ),
      };
    });
  return { g: monomials("g", whole), h: monomials("h", whole.times(squared(hidden))) };
}

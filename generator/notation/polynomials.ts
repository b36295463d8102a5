/** Formulas as exact polynomials. Only numbers divide, and only whole numbers are exponents. */
import { Working } from "../algebra/long.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { type Notation, notationOf, type Tag } from "./tags.js";

function power(base: Polynomial, exponent: Polynomial): Polynomial {
  const { numerator, denominator } = exponent.toRational();
  if (denominator !== 1n) throw new RangeError(`a polynomial has no power ${exponent.toString()}`);
  return numerator < 0n ? Polynomial.of(base.toRational().pow(Number(numerator))) : base.pow(Number(numerator));
}

export const inPolynomials: Notation<Polynomial> = notationOf<Polynomial>({
  of: (value) =>
    typeof value === "number" || typeof value === "bigint" || value instanceof Rational || value instanceof Polynomial
      ? Polynomial.of(value)
      : undefined,
  number: (digits) => Polynomial.of(Rational.parse(new Working(digits).toString())),
  rules: {
    "+": (a, b) => a.plus(b),
    "-": (a, b) => a.minus(b),
    "*": (a, b) => a.times(b),
    "/": (a, b) => a.div(b.toRational()),
    pow: power,
  },
  constants: { pi: () => Polynomial.symbol("pi") },
  sum: Polynomial.sum,
});

export const polynomial: Tag<Polynomial> = inPolynomials.formula;

/** A formula in fractions. */
export const rational: Tag<Rational> =
  (...scopes) =>
  (text, ...holes) =>
    polynomial(...scopes)(text, ...holes).toRational();

/** A scope in which each of these names is a symbol. */
export const symbols = (...names: readonly string[]): Record<string, Polynomial> =>
  Object.fromEntries(names.map((name) => [name, Polynomial.symbol(name)]));

/**
 * Long floats are decimal.js numbers. A result has the precision of its left operand.
 * That library's exp is slow and its ln and π stop at 1025 digits, so those three are built here.
 */
import { workerData } from "node:worker_threads";
import { Decimal } from "decimal.js";
import { memoised } from "./lists.js";

export type Long = Decimal;
/** A constructor of long floats with a fixed number of digits. */
export type Precision = Decimal.Constructor;

export const withDigits: (digits: number) => Precision = memoised((digits: number) =>
  Decimal.clone({ precision: digits, rounding: Decimal.ROUND_HALF_EVEN }),
);

/** Derivations are good to this many digits, and carry ten more. An audit that needs more starts a thread that has them. */
export const FACT_DIGITS: number = (workerData as { factDigits?: number } | null)?.factDigits ?? 40;
export const Working: Precision = withDigits(FACT_DIGITS + 10);

export function precisionOf(x: Long): Precision {
  return x.constructor as Precision;
}

export function rounded(x: Decimal.Value, Long: Precision): Long {
  return new Long(x).toSignificantDigits(Long.precision);
}

export function total(terms: readonly Long[]): Long {
  return terms.reduce((sum, term) => sum.plus(term));
}

/** A sum that is exactly zero when its terms cancel to all trusted digits, so that the graph can drop it. */
export function totalOrZero(terms: readonly Long[]): Long {
  const sum = total(terms);
  const largest = Math.max(...terms.map((term) => (term.isZero() ? -Infinity : term.e)));
  return sum.e < largest - FACT_DIGITS + 2 ? sum.times(0).abs() : sum;
}

/** The Gauss-Legendre iteration, which doubles the digits of π at each round. */
const piTo = memoised((digits: number): Long => {
  const Long = withDigits(digits + 10);
  let [a, b, t] = [new Long(1), new Long(0.5).sqrt(), new Long(0.25)];
  for (let weight = 1; weight < 2 * digits; weight *= 2) {
    const mean = a.plus(b).div(2);
    [a, b, t] = [mean, a.times(b).sqrt(), t.minus(a.minus(mean).pow(2).times(weight))];
  }
  return rounded(a.times(a).div(t), withDigits(digits));
});

export function pi(Long: Precision): Long {
  return piTo(Long.precision);
}

/** Taylor's series for x / 2^h in binary fixed point, then h squarings. */
export function exp(x: Long): Long {
  const Long = precisionOf(x);
  if (!x.isFinite() || x.e > 14) return x.isNaN() ? x : new Long(x.isNegative() ? 0 : Infinity);
  const digits = Long.precision + 8;
  const decades = Math.round(x.toNumber() / Math.LN10);
  const reduced =
    decades === 0
      ? x
      : lnTen(digits + 16)
          .times(-decades)
          .plus(x);
  return rounded(`${scaledExp(reduced, digits)}e${decades - digits}`, Long);
}

/** 10^digits exp(x) as an integer, for |x| of order 1. */
function scaledExp(x: Long, digits: number): bigint {
  const halvings = Math.ceil(Math.sqrt(3 * digits));
  const bits = BigInt(Math.ceil(digits * Math.log2(10)) + halvings + 8);
  const scale = 10n ** BigInt(digits);
  const small = (BigInt(x.toFixed(digits).replace(".", "")) << (bits - BigInt(halvings))) / scale;
  let sum = 0n;
  for (let term = 1n << bits, k = 1n; term !== 0n && term !== -1n; k++) {
    sum += term;
    term = ((term * small) >> bits) / k;
  }
  for (let round = 0; round < halvings; round++) sum = (sum * sum) >> bits;
  return (sum * scale) >> bits;
}

/** Halley's iteration on exp, for x of order 1. Each round triples the digits of the double's logarithm. */
function lnNearOne(x: Long, digits: number): Long {
  const Long = withDigits(digits);
  let y = new Long(Math.log(x.toNumber()));
  for (let good = 14; good < digits; good *= 3) {
    const guess = new Long(`${scaledExp(y, digits)}e-${digits}`);
    y = y.minus(guess.minus(x).times(2).div(guess.plus(x)));
  }
  return y;
}

const lnTen = memoised((digits: number): Long => lnNearOne(new Decimal(10), digits + 5));

export function ln(x: Long): Long {
  const Long = precisionOf(x);
  if (!x.isFinite() || x.lte(0) || x.eq(1)) return new Long(Math.log(x.toNumber()));
  const digits = Long.precision + 8 + Math.max(0, -x.minus(1).e);
  const mantissa = new (withDigits(digits))(x).times(`1e${-x.e}`);
  return rounded(lnNearOne(mantissa, digits).plus(lnTen(digits).times(x.e)), Long);
}

/** Series in half-integer powers ask for the same few roots again and again, and a root is slow. */
function rootOf(digits: string, precision: number): Long {
  return digits.length < 4 ? shortRoot(digits, precision) : new (withDigits(precision))(digits).sqrt();
}

const shortRoot = memoised((digits: string, precision: number): Long => new (withDigits(precision))(digits).sqrt());

export function power(base: Long, exponent: Decimal.Value): Long {
  const y = new (precisionOf(base))(exponent);
  if (y.isInteger() && y.abs().lt(1e9)) return base.pow(y);
  if (y.times(2).isInteger() && y.abs().lt(1e9))
    return rootOf(base.toString(), precisionOf(base).precision).pow(y.times(2));
  return exp(ln(base).times(y));
}

/** exp(x) - 1 without the cancellation near 0. */
export function expm1(x: Long): Long {
  const Long = precisionOf(x);
  if (x.e < -Long.precision) return x;
  return rounded(exp(new (withDigits(Long.precision + Math.max(0, -x.e)))(x)).minus(1), Long);
}

/** cos and sin of a whole turn times numerator / denominator, with exact zeros. */
export function turn(numerator: number, denominator: number): [cosine: Long, sine: Long] {
  const angle = pi(Working)
    .times(2 * numerator)
    .div(denominator);
  const snapped = (value: Long): Long => (value.e < -FACT_DIGITS ? new Working(0) : value);
  return [snapped(angle.cos()), snapped(angle.sin())];
}

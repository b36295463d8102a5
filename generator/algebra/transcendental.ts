/**
 * The elementary functions, at the precision of their argument, of which they read every digit. Each keeps its relative
 * accuracy next to its zeros and poles, and is rounded once from a dozen more digits.
 */
import type { Decimal } from "decimal.js";
import {
  fixedArcSeries,
  fixedAtan,
  fixedCosineAndSinc,
  fixedExp,
  fixedLn,
  fixedLnTen,
  fixedPi,
} from "./fixed-point.js";
import { memoised } from "./lists.js";
import {
  bitsFor,
  defineMethod,
  fromFixedPoint,
  fromWhole,
  type Long,
  type Precision,
  precisionOf,
  rounded,
  toFixedPoint,
  withDigits,
} from "./long-float.js";
import { bitLength, tenTo } from "./whole.js";

const GUARD_DIGITS = 12;
/** Below 10 to this power, a series in the argument itself is short. */
const SMALL = -6;
/** Reducing an angle takes as many digits of π as the angle has before its point. Beyond these it is NaN. */
const LARGEST_ANGLE_DIGITS = 10_000;

const bitsOf = (x: Long): number => bitsFor(precisionOf(x).precision) + 64;
const longer = (x: Long, extra: number = GUARD_DIGITS): Long => new (withDigits(precisionOf(x).precision + extra))(x);

/** Gives a formula its guard digits. At 0, infinity and NaN the function of doubles has the answer. */
function guarded(ofDouble: (x: number) => number, formula: (x: Long) => Long): (x: Long) => Long {
  return (x) => {
    const Long = precisionOf(x);
    if (x.isFinite() && !x.isZero()) return rounded(formula(longer(x)), Long);
    const limit = ofDouble(x.toNumber());
    return Math.abs(limit) === Math.PI / 2 ? halfPi(Long).times(Math.sign(limit)) : new Long(limit);
  };
}

const piTo = memoised((digits: number): Long => {
  const bits = bitsFor(digits) + 64;
  return fromFixedPoint(fixedPi(bits), bits, withDigits(digits));
});

export const pi = (Long: Precision): Long => piTo(Long.precision);
const halfPi = (Long: Precision): Long => rounded(piTo(Long.precision + GUARD_DIGITS).div(2), Long);

export function exp(x: Long): Long {
  const Long = precisionOf(x);
  if (!x.isFinite() || x.e > 14) return x.isNaN() ? x : new Long(x.isNegative() ? 0 : Infinity);
  const places = Long.precision + GUARD_DIGITS;
  const bits = bitsFor(places + Math.max(0, x.e)) + 16;
  const whole = toFixedPoint(x, bits);
  const lnTen = fixedLnTen(bits);
  const decades = whole / lnTen;
  const mantissa = fixedExp(whole - decades * lnTen, bits);
  return fromWhole((mantissa * tenTo(places)) >> BigInt(bits), Number(decades) - places, Long);
}

/** exp(x) - 1 without the cancellation near 0. */
export function expm1(x: Long): Long {
  const Long = precisionOf(x);
  if (!x.isFinite()) return exp(x).minus(1);
  if (x.e < -Long.precision) return rounded(x, Long);
  return rounded(exp(longer(x, GUARD_DIGITS + Math.max(0, -x.e))).minus(1), Long);
}

/** atanh z (for the sign 1) or atan z (for -1), for a small z. */
function smallArc(z: Long, sign: number): Long {
  const bits = bitsOf(z);
  return z.times(
    fromFixedPoint(fixedArcSeries(toFixedPoint(z.times(z).times(sign), bits), bits), bits, precisionOf(z)),
  );
}

export function ln(x: Long): Long {
  const Long = precisionOf(x);
  if (x.isZero() || !x.isFinite()) return new Long(Math.log(x.toNumber()));
  if (x.isNegative()) return new Long(NaN);
  const excess = longer(x).minus(1);
  if (excess.isZero() || excess.e < SMALL) return rounded(log1p(excess), Long);
  const bits = bitsOf(x);
  const mantissa = toFixedPoint(longer(x, 2 * GUARD_DIGITS).times(`1e${-x.e}`), bits);
  return fromFixedPoint(fixedLn(mantissa, bits) + BigInt(x.e) * fixedLnTen(bits), bits, Long);
}

/** ln(1 + x). */
const log1p = (x: Long): Long =>
  x.isZero() || x.e < SMALL ? smallArc(x.div(x.plus(2)), 1).times(2) : ln(longer(x, -SMALL).plus(1));

/** Whole powers by squaring, and others as exp(y ln x). */
function pow(base: Long, exponent: Decimal.Value): Long {
  const Long = precisionOf(base);
  const y = new Long(exponent);
  if (base.isZero() || y.isZero() || !base.isFinite() || !y.isFinite()) {
    // Only on which side of 1 the base lies matters, and a double could lose that.
    const like = base.isFinite() && !base.isZero() ? base.s * 2 ** base.abs().comparedTo(1) : base.toNumber();
    return new Long(like ** (y.e < -300 ? y.s / 2 : y.toNumber()));
  }
  const x = longer(base, GUARD_DIGITS + Math.min(17, Math.max(0, y.e) + Math.ceil(Math.log10(Math.abs(base.e) + 1))));
  if (y.isInteger() && y.e < 9) {
    let product = x;
    for (const bit of Math.abs(y.toNumber()).toString(2).slice(1))
      product = bit === "1" ? product.times(product).times(x) : product.times(product);
    return y.isNegative() ? new Long(1).div(product) : rounded(product, Long);
  }
  if (x.isNegative() && !y.isInteger()) return new Long(NaN);
  const size = rounded(exp(ln(x.abs()).times(y)), Long);
  return x.isNegative() && !y.mod(2).isZero() ? size.neg() : size;
}

/** The nearest multiple of π/2, and the rest, for which π has as many more digits as cancel. */
function reduced(angle: Long): { quarters: number; rest: Long } {
  if (angle.e < 0) return { quarters: 0, rest: angle };
  const needed = bitsOf(angle) + bitsFor(angle.e);
  for (let bits = needed + 32; ; bits *= 2) {
    const quarter = fixedPi(bits - 1);
    const size = toFixedPoint(angle.abs(), bits);
    const count = (size + quarter / 2n) / quarter;
    const rest = size - count * quarter;
    if (bitLength(rest) < needed) continue;
    const sign = BigInt(angle.s);
    return { quarters: Number((sign * count) & 3n), rest: fromFixedPoint(sign * rest, bits, precisionOf(angle)) };
  }
}

function cosineAndSine(angle: Long): [cosine: Long, sine: Long] {
  if (angle.e > LARGEST_ANGLE_DIGITS) return [angle.times(NaN), angle.times(NaN)];
  const { quarters, rest } = reduced(angle);
  const bits = bitsOf(angle);
  const { cosine, sinc } = fixedCosineAndSinc(toFixedPoint(rest, bits), bits);
  const c = fromFixedPoint(cosine, bits, precisionOf(angle));
  const s = fromFixedPoint(sinc, bits, precisionOf(angle)).times(rest);
  const turned = [c, s.neg(), c.neg(), s];
  return [turned[quarters], turned[(quarters + 3) % 4]];
}

const atan: (x: Long) => Long = guarded(Math.atan, (x) => {
  const Long = precisionOf(x);
  if (x.abs().gt(1))
    return halfPi(Long)
      .times(x.s)
      .minus(atan(Long.div(1, x)));
  if (x.e < SMALL) return smallArc(x, -1);
  const bits = bitsOf(x);
  return fromFixedPoint(fixedAtan(toFixedPoint(x, bits), bits), bits, Long);
});

export function atan2(y: Long, x: Long): Long {
  const Long = precisionOf(y);
  if (![x, y].every((part) => part.isFinite() && !part.isZero())) {
    const like = (part: Long): number => (part.isFinite() && !part.isZero() ? part.s : part.toNumber());
    const eighths = Math.round((4 * Math.atan2(like(y), like(x))) / Math.PI);
    return rounded(pi(precisionOf(longer(y))).times(eighths / 4), Long);
  }
  const angle = atan(longer(y).div(x));
  return rounded(x.isNegative() ? angle.plus(pi(precisionOf(angle)).times(y.s)) : angle, Long);
}

/** √(1 - x²). */
const leg = (x: Long): Long => x.neg().plus(1).times(x.plus(1)).sqrt();
const odd = (x: Long, ofSize: (size: Long) => Long): Long => ofSize(x.abs()).times(x.s);

const METHODS: Readonly<Record<string, (x: Long, other: never) => Long>> = {
  exp,
  ln,
  pow,
  atan,
  cos: guarded(Math.cos, (x) => cosineAndSine(x)[0]),
  sin: guarded(Math.sin, (x) => cosineAndSine(x)[1]),
  tan: guarded(Math.tan, (x) => cosineAndSine(x).reduce((cosine, sine) => sine.div(cosine))),
  asin: guarded(Math.asin, (x) => atan2(x, leg(x))),
  acos: guarded(Math.acos, (x) => atan2(leg(x), x)),
  cosh: guarded(Math.cosh, (x) => exp(x).plus(exp(x.neg())).div(2)),
  sinh: guarded(Math.sinh, (x) => expm1(x).minus(expm1(x.neg())).div(2)),
  tanh: guarded(Math.tanh, (x) =>
    odd(x, (size) => {
      const fall = expm1(size.times(-2));
      return fall.neg().div(fall.plus(2));
    }),
  ),
  asinh: guarded(Math.asinh, (x) =>
    odd(x, (size) => {
      const square = size.times(size);
      return log1p(size.plus(square.div(square.plus(1).sqrt().plus(1))));
    }),
  ),
  acosh: guarded(Math.acosh, (x) => log1p(x.minus(1).plus(x.minus(1).sqrt().times(x.plus(1).sqrt())))),
  atanh: guarded(Math.atanh, (x) => odd(x, (size) => log1p(size.times(2).div(size.neg().plus(1))).div(2))),
  cbrt: guarded(Math.cbrt, (x) => odd(x, (size) => exp(ln(longer(size)).div(3)))),
};

for (const [name, method] of Object.entries(METHODS)) {
  defineMethod(name, function (other) {
    return method(this, other);
  });
}

/**
 * The double-exponential substitutions x(t) of Takahasi and Mori (1974). After one of them, the trapezoidal rule in t
 * doubles its digits when its step is halved, if the weight is analytic inside the interval, whatever it does at the ends.
 */
import { remember } from "../algebra/lists.js";
import { exp, type Long, type Precision, withDigits } from "../algebra/long.js";

/** A point, such as pi/2, to any number of digits. It may be infinite. */
export type Place = (digits: number) => Long;

export interface Point {
  /** It holds enough digits to tell it from the nearest finite end. */
  readonly x: Long;
  /** From that end. */
  readonly distance: Long;
  /** |dx/dt|. */
  readonly slope: Long;
}

/** @param exponential exp(t), which a caller with evenly spaced t has more cheaply than from its series. */
export type Substitution = (t: number, exponential: (t: number) => Long) => Point;

/** The point at a signed offset from an end. */
export function besideEnd(end: Place, Long: Precision): (offset: Long) => Long {
  const roughly = end(Long.precision);
  if (roughly.isZero()) return (offset) => offset;
  const ends = new Map<number, Long>();
  return (offset) => {
    const needed = Long.precision + Math.max(0, roughly.e - offset.e) + 2;
    const digits = Math.ceil(1.25 ** Math.ceil(Math.log(needed) / Math.log(1.25)));
    return new Long(remember(ends, digits, () => new (withDigits(digits))(end(digits))).plus(offset));
  };
}

function hyperbolic(up: Long, down: Long): { sinh: Long; cosh: Long } {
  return { sinh: up.minus(down).div(2), cosh: up.plus(down).div(2) };
}

export function betweenEnds(from: Place, to: Place, Long: Precision): Substitution {
  const [low, high] = [from, to].map((end) => besideEnd(end, Long));
  // The ends may share many of their digits.
  const digits = 2 * Long.precision + 50;
  const width = new Long(to(digits)).minus(from(digits));
  const unsigned = (up: Long, down: Long): Omit<Point, "x"> => {
    const { sinh, cosh } = hyperbolic(up, down);
    const small = exp(sinh.times(-3));
    const distance = width.times(small).div(small.plus(1));
    return { distance, slope: distance.times(cosh).times(3).div(small.plus(1)) };
  };
  const known = new Map<number, Omit<Point, "x">>();
  return (t, exponential) => {
    const size = Math.abs(t);
    const { distance, slope } = remember(known, size, () => unsigned(exponential(size), exponential(-size)));
    return { x: t < 0 ? low(distance) : high(distance.neg()), distance, slope };
  };
}

/** From a finite end to infinity, upwards (for the direction 1) or downwards. */
export function towardsInfinity(end: Place, direction: number, hasHeavyTail: boolean, Long: Precision): Substitution {
  const beside = besideEnd(end, Long);
  return (t, exponential) => {
    const [distance, slope] = (hasHeavyTail ? longHalfLine : halfLine)(exponential(t), exponential(-t));
    return { x: beside(distance.times(direction)), distance, slope };
  };
}

/** x = exp(t - exp(-t)) and dx/dt, from exp(t) and exp(-t). It suits a weight that decays exponentially on [0, ∞). */
export function halfLine(up: Long, down: Long): [x: Long, slope: Long] {
  const x = up.times(exp(down.neg()));
  return [x, x.times(down.plus(1))];
}

/** x = exp(2 sinh t) and dx/dt, for a weight that decays like a power. */
function longHalfLine(up: Long, down: Long): [x: Long, slope: Long] {
  const { sinh, cosh } = hyperbolic(up, down);
  const x = exp(sinh.times(2));
  return [x, x.times(cosh).times(2)];
}

/**
 * Moments of a weight by the double-exponential trapezoidal rule (Takahasi and Mori 1974). Halving the step about
 * doubles the digits if the weight is analytic inside the interval, whatever it does at the ends. A kink or a jump
 * inside spoils that, and is reported.
 */
import { InputError } from "../../runtime/errors.js";
import { exp, type Long, type Precision, rounded, withDigits } from "../algebra/long.js";

type Density = (x: Long) => Long;
/** A point x(t), with enough digits to tell it from the nearest end, and dx/dt. */
type Substitution = (t: Long) => readonly [x: Long, slope: Long];

const MOST_POINTS = 60_000;
const GUARD_DIGITS = 10;

/** ∫ x^k density(x) dx for k < count. Either end may be infinite. */
export function integrateMoments(density: Density, from: Long, to: Long, count: number, Result: Precision): Long[] {
  const Long = withDigits(Result.precision + GUARD_DIGITS);
  const substitution = substitutionFor(from, to, Long);
  const sums = Array.from({ length: count }, () => new Long(0));
  // Decimal exponents of the largest term of each sum, which is the scale that errors are judged against.
  const scales = sums.map(() => -Infinity);
  let points = 0;

  /** Adds the point t to all sums, and tells whether it still mattered. */
  const add = (t: number): boolean => {
    if (++points > MOST_POINTS) {
      throw new InputError(
        "the moments of the weight do not converge; if it has a kink, a jump or a narrow peak, list that point in the support",
      );
    }
    const [precise, slope] = substitution(new Long(t));
    const x = rounded(precise, Long);
    let term = slope.times(checked(density(precise), x));
    let matters = scales[0] === -Infinity;
    for (let k = 0; k < count && !term.isZero(); k++, term = term.times(x)) {
      sums[k] = sums[k].plus(term);
      scales[k] = Math.max(scales[k], term.e);
      matters ||= term.e > scales[k] - Long.precision;
    }
    return matters;
  };

  const reach = (direction: number): number => {
    let t = direction;
    for (; add(t) || Math.abs(t) < 3; t += direction) {
      if (scales[0] === -Infinity && Math.abs(t) >= 7) break;
      const [x, slope] = substitution(new Long(t + direction));
      if (slope.e < -40 * Long.precision || x.e > 2 * Long.precision) {
        throw new InputError(`the weight has no finite moments up to degree ${count - 1} on this support`);
      }
    }
    return t;
  };

  add(0);
  const [high, low] = [reach(1), reach(-1)];
  for (let step = 0.5; ; step /= 2) {
    const coarse = sums.map((sum) => sum.times(2));
    for (let t = low + step; t < high; t += 2 * step) add(t);
    if (scales[0] === -Infinity && step < 0.01) throw new InputError("the weight is zero on its whole support");
    // The finer sum has nearly twice the digits of the change.
    const settled = (sum: Long, k: number): boolean =>
      sum.eq(coarse[k]) || sum.minus(coarse[k]).e < scales[k] - 0.7 * Long.precision;
    if (step < 0.1 && !sums[0].isZero() && sums.every(settled)) {
      return sums.map((sum) => rounded(sum.times(step), Result));
    }
  }
}

function checked(value: Long, x: Long): Long {
  if (value.isFinite() && value.gte(0)) return value;
  const [at, found] = [x, value].map((number) => number.toSignificantDigits(6).toString());
  throw new InputError(`the weight is ${found} at x = ${at}; it must be finite and not negative`);
}

function substitutionFor(from: Long, to: Long, Long: Precision): Substitution {
  const awayFrom = (end: Long, distance: Long): Long => {
    const extra = end.isZero() ? 0 : Math.max(0, Math.ceil((end.e - distance.e) / 20) * 20);
    return new (withDigits(Long.precision + extra))(end).plus(distance);
  };
  const hyperbolic = (t: Long): [sinh: Long, cosh: Long] => {
    const [up, down] = [exp(t), exp(t.neg())];
    return [up.minus(down).div(2), up.plus(down).div(2)];
  };
  if (!from.isFinite() && !to.isFinite()) return hyperbolic;
  if (from.isFinite() && to.isFinite()) {
    const width = new Long(to).minus(from);
    return (t) => {
      const [sinh, cosh] = hyperbolic(t);
      const small = exp(sinh.abs().times(-3));
      const distance = width.times(small).div(small.plus(1));
      const x = t.isNegative() ? awayFrom(from, distance) : awayFrom(to, distance.neg());
      return [x, distance.times(cosh).times(3).div(small.plus(1))];
    };
  }
  return (t) => {
    const [distance, slope] = halfLine(t);
    return [from.isFinite() ? awayFrom(from, distance) : awayFrom(to, distance.neg()), slope];
  };
}

/** x = exp(t - exp(-t)) and dx/dt, which suits a weight that decays exponentially on [0, ∞). */
export function halfLine(t: Long): [x: Long, slope: Long] {
  const decay = exp(t.neg());
  const x = exp(t.minus(decay));
  return [x, x.times(decay.plus(1))];
}

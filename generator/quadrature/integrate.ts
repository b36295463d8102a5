/** Moments by direct integration. */
import { range } from "../algebra/lists.js";
import { type Long, type Precision, rounded, withDigits } from "../algebra/long.js";
import { digitsHeld } from "../algebra/long-float.js";
import { UNWATCHED } from "./effort.js";
import { type Density, Sampler } from "./sampling.js";
import type { Place } from "./substitutions.js";

const GUARD_DIGITS = 10;

/** ∫ x^k density(x) dx for k < count, of a density that is smooth between the ends. One of them may be infinite. */
export function integrateMoments(density: Density, from: Long, to: Long, count: number, Result: Precision): Long[] {
  // Next to an end, the density works with all the digits that tell x from it.
  const widened: Density = (x) =>
    density(new (withDigits(Math.max(Result.precision + GUARD_DIGITS, digitsHeld(x))))(x));
  return momentsBetween(widened, [() => from, () => to], count, Result);
}

export function momentsBetween(density: Density, breaks: readonly Place[], count: number, Result: Precision): Long[] {
  const Long = withDigits(Result.precision + GUARD_DIGITS);
  const sampler = new Sampler(density, breaks, count - 1, { Long, attempt: 0, progress: UNWATCHED });
  for (;;) {
    const [even, odd] = [0, 1].map(() => range(count).map(() => new Long(0)));
    // The exponent of the largest term of each sum is the scale that its error is judged against.
    const scales = range(count).map(() => -Infinity);
    for (const { x, mass, isOdd } of sampler.finer()) {
      const sums = isOdd ? odd : even;
      for (let k = 0, term = mass; k < count && !term.isZero(); k++, term = term.times(x)) {
        sums[k] = sums[k].plus(term);
        scales[k] = Math.max(scales[k], term.e);
      }
    }
    // The whole sum has nearly twice the digits in which its halves agree.
    const isSettled = (k: number): boolean =>
      even[k].eq(odd[k]) || even[k].minus(odd[k]).e < scales[k] - 0.7 * Long.precision;
    if (range(count).every(isSettled)) return even.map((sum, k) => rounded(sum.plus(odd[k]), Result));
  }
}

/**
 * Radau's, Lobatto's and Kronrod's rules are Gauss rules too, of a recurrence whose last coefficients are changed
 * (Golub 1973; Laurie 1997).
 */
import { range } from "../algebra/lists.js";
import { type Long, precisionOf } from "../algebra/long.js";
import type { Progress } from "./effort.js";
import type { Recurrence } from "./recurrence.js";

/** p_(n-1)(x) / p_n(x), with n the number of the alphas. It is 0 where there are none. */
function lastRatio({ alpha, beta }: Recurrence, x: Long): Long {
  return alpha.reduce((ratio, shift, k) => x.minus(shift).minus(beta[k].times(ratio)).pow(-1), x.times(0));
}

/** One more alpha, which makes `end` a zero. */
export function withOneEnd(recurrence: Recurrence, end: Long): Recurrence {
  const { alpha, beta } = recurrence;
  return { alpha: [...alpha, end.minus(beta[alpha.length].times(lastRatio(recurrence, end)))], beta };
}

/** One more alpha and beta, which make both ends zeros. */
export function withBothEnds(recurrence: Recurrence, low: Long, high: Long): Recurrence {
  const [atLow, atHigh] = [low, high].map((end) => lastRatio(recurrence, end));
  const rise = atHigh.minus(atLow);
  return {
    alpha: [...recurrence.alpha, low.times(atHigh).minus(high.times(atLow)).div(rise)],
    beta: [...recurrence.beta, high.minus(low).div(rise)],
  };
}

/**
 * The 2n + 1 coefficients whose rule has the n Gauss nodes among its own. The last n rows of their matrix must have those
 * nodes as eigenvalues, and the moments up to degree 3n + 1 give the first half of these rows. The other half follows from
 * the mixed moments s(k, l) = ∫ q_k p_l, of the rows' own polynomials q and under their weight: they vanish for l < k and
 * for l = n, and x q_k p_l can be expanded by either recurrence. They are worked out one antidiagonal at a time.
 * @returns Nothing if a beta is not positive. Then no such rule has real nodes and positive weights.
 */
export function withKronrodNodes({ alpha, beta }: Recurrence, n: number, progress: Progress): Recurrence | undefined {
  const zero = new (precisionOf(beta[0]))(0);
  const a = alpha.slice(n + 1);
  const b = beta.slice(n + 1);
  // Entry k of an antidiagonal m is s(k, m - k).
  let older: Long[] = [];
  let old: Long[] = [zero.plus(1)];
  for (let m = 0; m <= 2 * n - 2; m++) {
    progress("degree", m + 1, 2 * n - 1);
    /** s(k, l + 1) - s(k + 1, l), where k + l = m. */
    const difference = (k: number): Long =>
      (old[k] ? a[k].minus(alpha[m - k]).times(old[k]) : zero)
        .plus(older[k - 1]?.times(b[k]) ?? zero)
        .minus(older[k]?.times(beta[m - k]) ?? zero);
    const middle = (m + 1) >> 1;
    const next: Long[] = [];
    if (m < n - 1) {
      for (const k of range(middle + 1).reverse()) next[k] = difference(k).plus(next[k + 1] ?? zero);
    } else {
      next[m + 1 - n] = zero;
      for (let k = m + 1 - n; k < middle; k++) next[k + 1] = next[k].minus(difference(k));
      if (m % 2 === 1) b[middle] = next[middle].div(older[middle - 1]);
      else
        a[middle] = alpha[middle].plus(
          next[middle].minus(older[middle - 1]?.times(b[middle]) ?? zero).div(old[middle]),
        );
      if (!b[middle].gt(0)) return undefined;
    }
    older = old;
    old = next;
  }
  return { alpha: [...alpha.slice(0, n + 1), ...a], beta: [...beta.slice(0, n + 1), ...b] };
}

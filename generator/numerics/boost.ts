/**
 * How a boost spreads a massless gas over the angles:
 *
 *   ⟨C_l(ξ) / (γ - wξ)^σ⟩ = w^l (σ)_l / (2^l (d/2)_l) F_σl,    F_σl = 2F1(l + σ, l + d - 1 - σ; l + d/2; (1 - γ)/2).
 *
 * Gauss's contiguous relations give every F from those of σ = 1. In 2 dimensions these are powers of 2/(γ + 1). In 3
 * they hold ln(γ + w)/w^(2l+1) and cancel at low speed, where the recurrence is run backwards instead.
 */
import { range } from "../algebra/lists.js";
import { Rational, rising } from "../algebra/rational.js";
import { named, ONE, pow, withPartials, ZERO } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";
import { equations, formula, vector } from "../notation/graph.js";
import type { Motion } from "./motion.js";

/** F_σl. */
export type BoostFactors = (sigma: number, l: number) => Expr;

/** The most that the forward recurrence may magnify rounding, relative to the isotropic term. */
const FORWARD_GROWTH = 30;
const BACKWARD_ERROR = 1e-17;

export function boostPrefactor(d: number, sigma: number, l: number): Rational {
  return rising(sigma, l).div(rising(Rational.of(d, 2), l).times(2n ** BigInt(l)));
}

export function boostFactors(d: number, order: number, motion: Motion): BoostFactors {
  const { gamma } = motion;
  // One more than the order, for the derivatives.
  const count = order + 2;
  const shrink = formula({ gamma })`shrink = 2 / (gamma + 1)`;
  const planar = range(count).map((l) => pow(shrink, l));
  const rows = d === 2 ? [planar, planar] : [[], ...spatial(count, motion)];
  const value = (sigma: number, l: number): Expr => {
    for (let s = rows.length - 1; s < sigma; s++) {
      rows.push(vector({ gamma, d, s, l: range(count), F: rows[s], below: rows[s - 1] })`
        (2 s - d + 1) / (s + l[i]) * (gamma F[i]) + (l[i] + d - 1 - s) / (s + l[i]) * below[i]`);
    }
    return named(`boost${sigma}_${l}`, rows[sigma][l]);
  };
  return (sigma, l) => {
    const slope = formula({ d, sigma, l, next: value(sigma, l + 1) })`
      (l + sigma) (sigma + 1 - l - d) / (2 l + d) * next`;
    return withPartials(value(sigma, l), [{ of: gamma, slope }]);
  };
}

/** F_1l and F_2l in 3 dimensions, from F_1l = γ F_1(l+1) - coupling_l w² F_1(l+2) and F_20 = 1. */
function spatial(count: number, { gamma, squared: w2 }: Motion): Expr[][] {
  const coupling = (l: number): Rational => Rational.of((l + 2) ** 2, (2 * l + 3) * (2 * l + 5));
  const second = (F: readonly Expr[], l: number): Expr =>
    formula({ gamma, w2, l, F, next: l + 1 })`gamma F[l] - (l + 1) / (2 l + 3) * w2 F[next]`;

  // With r = w/(γ + 1), the wanted terms fall like r^l, and errors grow like r^-l forwards and die like r^2l backwards.
  const r = FORWARD_GROWTH ** (-1 / (count - 1));
  const last = Math.max(count + 1, Math.ceil((Math.log(BACKWARD_ERROR) / Math.log(r) + count) / 2) + 1);
  const backward: Expr[] = [ONE, ZERO];
  for (let l = last - 1; l >= 0; l--)
    backward.unshift(formula({ gamma, w2, c: coupling(l), F: backward })`gamma F[0] - c w2 F[1]`);

  const { inverseW2, F0, F1 } = equations({ gamma, w2 })`
    w         = sqrt(w2)
    inverseW2 = 1 / w2
    F0        = log(gamma + w) w inverseW2
    F1        = 3 inverseW2 (gamma F0 - 1)`;
  const forward = [F0, F1];
  for (let l = 0; l < count - 1; l++)
    forward.push(
      formula({ gamma, inverseW2, c: coupling(l), F: forward.slice(l) })`inverseW2 / c * (gamma F[1] - F[0])`,
    );

  const switchAt = Number(((1 + r * r) / (1 - r * r)).toPrecision(3));
  const first = vector({ gamma, switchAt, forward, backward: backward.slice(0, count + 1) })`
    norm = 1 / ${second(backward, 0)}
    slow = gamma < switchAt
    slow ? norm backward[i] : forward[i]`;
  return [first.slice(0, count), range(count).map((l) => (l === 0 ? ONE : second(first, l)))];
}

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
import { add, div, less, mul, named, ONE, pow, select, sqrt, sub, withPartials, ZERO } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";
import { log } from "../ir/elementary.js";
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
  const planar = range(count).map((l) => pow(named("shrink", div(2, add(gamma, 1))), l));
  const rows = d === 2 ? [planar, planar] : [[], ...spatial(count, motion)];
  const value = (sigma: number, l: number): Expr => {
    for (let s = rows.length - 1; s < sigma; s++) {
      rows.push(
        range(count).map((k) =>
          add(
            mul(Rational.of(2 * s - d + 1, s + k), mul(gamma, rows[s][k])),
            mul(Rational.of(k + d - 1 - s, s + k), rows[s - 1][k]),
          ),
        ),
      );
    }
    return named(`boost${sigma}_${l}`, rows[sigma][l]);
  };
  return (sigma, l) => {
    const slope = mul(Rational.of((l + sigma) * (sigma + 1 - l - d), 2 * l + d), value(sigma, l + 1));
    return withPartials(value(sigma, l), [{ of: gamma, slope }]);
  };
}

/** F_1l and F_2l in 3 dimensions, from F_1l = γ F_1(l+1) - coupling_l w² F_1(l+2) and F_20 = 1. */
function spatial(count: number, { gamma, squared }: Motion): Expr[][] {
  const coupling = (l: number): Rational => Rational.of((l + 2) ** 2, (2 * l + 3) * (2 * l + 5));
  const second = (first: readonly Expr[], l: number): Expr =>
    sub(mul(gamma, first[l]), mul(Rational.of(l + 1, 2 * l + 3), squared, first[l + 1]));

  // With r = w/(γ + 1), the wanted terms fall like r^l, and errors grow like r^-l forwards and die like r^2l backwards.
  const r = FORWARD_GROWTH ** (-1 / (count - 1));
  const last = Math.max(count + 1, Math.ceil((Math.log(BACKWARD_ERROR) / Math.log(r) + count) / 2) + 1);
  const backward: Expr[] = [ONE, ZERO];
  for (let l = last - 1; l >= 0; l--)
    backward.unshift(sub(mul(gamma, backward[0]), mul(coupling(l), squared, backward[1])));
  const norm = named("norm", div(1, second(backward, 0)));

  const [w, inverse] = [named("w", sqrt(squared)), named("inverseWSquared", div(1, squared))];
  const forward = [mul(log(add(gamma, w)), w, inverse)];
  forward.push(mul(3, inverse, sub(mul(gamma, forward[0]), 1)));
  for (let l = 0; l < count - 1; l++)
    forward.push(mul(div(inverse, coupling(l)), sub(mul(gamma, forward[l + 1]), forward[l])));

  const slow = named("slow", less(gamma, Number(((1 + r * r) / (1 - r * r)).toPrecision(3))));
  const first = range(count + 1).map((l) => select(slow, mul(norm, backward[l]), forward[l]));
  return [first, range(count).map((l) => (l === 0 ? ONE : second(first, l)))];
}

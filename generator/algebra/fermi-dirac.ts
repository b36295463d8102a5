/**
 * The Fermi-Dirac functions F_s(α) = -Li_s(-e^α) of half-integer order in long floats, for any real α.
 *
 * Sommerfeld's series S(w) = Σ 2η(2j) w^(s-2j)/Γ(s-2j+1) is good to about exp(-|w|), and it obeys
 * S(w + iπ) - S(w - iπ) = 2πi w^(s-1)/Γ(s). So it is summed far up the imaginary axis and carried down, pole by pole.
 * At a half-integer order, F_s is the real part of what arrives.
 */
import { memoised, range } from "./lists.js";
import { FACT_DIGITS, type Long, pi, total, withDigits } from "./long.js";
import { eta } from "./special.js";

type Complex = readonly [real: Long, imaginary: Long];

/** The poles' terms cancel to 35 digits at order 32. */
const Long = withDigits(FACT_DIGITS + 40);
/** At negative orders the functions are as small as 1e-16. */
const POLES = Math.ceil(((FACT_DIGITS + 22) * Math.LN10) / (2 * Math.PI));
const sommerfeld = memoised((j: number): Long => (j === 0 ? new Long(1) : eta(new Long(2 * j)).times(2)));

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [
  a.times(c).minus(b.times(d)),
  a.times(d).plus(b.times(c)),
];

/** w^m/Γ(m + 1) for the half-integers m, each worked out from its neighbour. */
function powersOf(x: Long, y: Long): (m: number) => Complex {
  const squared = x.times(x).plus(y.times(y));
  const inverse: Complex = [x.div(squared), y.neg().div(squared)];
  const real = squared.sqrt().plus(x).times(2).div(pi(Long)).sqrt();
  const power: (m: number) => Complex = memoised((m: number): Complex => {
    if (m === 0.5) return [real, y.times(2).div(real.times(pi(Long)))];
    const [a, b] = m > 0 ? times(power(m - 1), [x, y]) : times(power(m + 1), inverse);
    return m > 0 ? [a.div(m), b.div(m)] : [a.times(m + 1), b.times(m + 1)];
  });
  return power;
}

/** F_s(α) as a function of s, which may be any half-integer from -20 to 32. */
export function halfOrderFermi(alpha: number): (order: number) => Long {
  const at = (height: number): ((m: number) => Complex) => powersOf(new Long(alpha), pi(Long).times(height));
  const [top, poles] = [at(2 * POLES), range(POLES).map((k) => at(2 * k + 1))];
  return (order) => {
    // The terms shrink until the power of w has fallen to -|w|, and fall by a factor e each for most of the way.
    const terms = range(Math.ceil((order + 4.5 * POLES) / 2)).map((j) => sommerfeld(j).times(top(order - 2 * j)[0]));
    return total(poles.map((pole) => pole(order - 1)[1]))
      .times(pi(Long))
      .times(2)
      .plus(total(terms));
  };
}

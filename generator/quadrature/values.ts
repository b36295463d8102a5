/**
 * The last two polynomials of a recurrence at a point, with their slopes. A large rule spends nearly all its time here,
 * so there are two arithmetics: fixed point of any length, and pairs of doubles, which have 31 digits and are far quicker.
 */
import { bitLength, sizeOf } from "../algebra/whole.js";

/** p_(k+1) = ((y - alpha) p_k - beta p_(k-1)) / 2^halvings, in fixed point. */
export interface Step {
  readonly alpha: bigint;
  readonly beta: bigint;
  readonly halvings: number;
}

export interface Values {
  /** p_n and p_(n-1), over 2^hidden. */
  readonly value: bigint;
  readonly before: bigint;
  readonly hidden: number;
  /** Their derivatives, also times 2^stretch, which makes up for a large y. */
  readonly slope: bigint;
  readonly slopeBefore: bigint;
  /** There is one change of sign among p_0 .. p_n for each zero of p_n that is not below y. A 0 counts as one. */
  readonly changes: number;
}

export type Evaluator = (y: bigint, stretch: number) => Values;

/** Values are brought back once they have grown by this many bits. */
const GROWTH = 64;

export function inFixedPoint(steps: readonly Step[], bits: number): Evaluator {
  const shifts = steps.map(({ halvings }) => BigInt(bits + halvings));
  const largest = 1n << BigInt(bits + GROWTH);
  return (y, stretch) => {
    const unit = BigInt(bits + stretch);
    let value = 1n << BigInt(bits);
    let before = 0n;
    let slope = 0n;
    let slopeBefore = 0n;
    let hidden = 0;
    let changes = 0;
    for (let k = 0; k < steps.length; k++) {
      const { alpha, beta } = steps[k];
      const offset = y - alpha;
      const nextSlope = (offset * slope - beta * slopeBefore + (value << unit)) >> shifts[k];
      const next = (offset * value - beta * before) >> shifts[k];
      slopeBefore = slope;
      slope = nextSlope;
      before = value;
      value = next;
      if (changes % 2 === 0 ? value <= 0n : value >= 0n) changes++;
      if (k % 8 !== 0 || sizeOf(value) < largest) continue;
      const excess = BigInt(bitLength(value) - bits - 16);
      value >>= excess;
      before >>= excess;
      slope >>= excess;
      slopeBefore >>= excess;
      hidden += Number(excess);
    }
    return { value, before, hidden, slope, slopeBefore, changes };
  };
}

/** A number as the sum of a double and its rounding error (Dekker 1971). The operations work in place. */
class Pair {
  high: number = 0;
  low: number = 0;

  static of(whole: bigint, bits: number): Pair {
    const high = Number(whole);
    return new Pair().set(high, Number(whole - BigInt(high))).scale(2 ** -bits);
  }

  toFixedPoint(bits: number): bigint {
    return BigInt(Math.round(this.high * 2 ** bits)) + BigInt(Math.round(this.low * 2 ** bits));
  }

  set(high: number, low: number): Pair {
    this.high = high + low;
    this.low = low - (this.high - high);
    return this;
  }

  /** By a power of 2. */
  scale(factor: number): Pair {
    this.high *= factor;
    this.low *= factor;
    return this;
  }

  /** a + sign b. */
  sum(a: Pair, b: Pair, sign: number): Pair {
    const other = sign * b.high;
    const high = a.high + other;
    const part = high - a.high;
    return this.set(high, a.high - (high - part) + (other - part) + (a.low + sign * b.low));
  }

  /** Each factor is cut into halves of 26 bits, whose products are exact. */
  product(a: Pair, b: Pair): Pair {
    const aTop = upperHalf(a.high);
    const bTop = upperHalf(b.high);
    const aRest = a.high - aTop;
    const bRest = b.high - bTop;
    const high = a.high * b.high;
    const error = aTop * bTop - high + aTop * bRest + aRest * bTop + aRest * bRest;
    return this.set(high, error + (a.high * b.low + a.low * b.high));
  }
}

function upperHalf(x: number): number {
  const spread = x * (2 ** 27 + 1);
  return spread - (spread - x);
}

/** For coefficients and points far from where doubles overflow. */
export function inPairs(steps: readonly Step[], bits: number): Evaluator {
  const alphas = steps.map(({ alpha }) => Pair.of(alpha, bits));
  const betas = steps.map(({ beta }) => Pair.of(beta, bits));
  const factors = Float64Array.from(steps, ({ halvings }) => 2 ** -halvings);
  const offset = new Pair();
  const raised = new Pair();
  /** Makes `older` the next term, but for its factor. */
  const advance = (older: Pair, newer: Pair, k: number): Pair =>
    older.sum(raised.product(offset, newer), older.product(betas[k], older), -1);
  return (at, stretch) => {
    const y = Pair.of(at, bits);
    let value = new Pair().set(1, 0);
    let before = new Pair();
    let slope = new Pair();
    let slopeBefore = new Pair();
    let hidden = 0;
    let changes = 0;
    for (let k = 0; k < factors.length; k++) {
      offset.sum(y, alphas[k], -1);
      const nextSlope = advance(slopeBefore, slope, k).sum(slopeBefore, value, 1).scale(factors[k]);
      const next = advance(before, value, k).scale(factors[k]);
      slopeBefore = slope;
      slope = nextSlope;
      before = value;
      value = next;
      if (changes % 2 === 0 ? value.high <= 0 : value.high >= 0) changes++;
      for (; Math.abs(value.high) > 2 ** GROWTH; hidden += GROWTH)
        for (const pair of [value, before, slope, slopeBefore]) pair.scale(2 ** -GROWTH);
    }
    return {
      value: value.toFixedPoint(bits),
      before: before.toFixedPoint(bits),
      hidden,
      slope: slope.toFixedPoint(bits + stretch),
      slopeBefore: slopeBefore.toFixedPoint(bits + stretch),
      changes,
    };
  };
}

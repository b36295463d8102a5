/** Series in binary fixed point: a whole number stands for itself over 2^bits. Each result is good to a few units. */
import { bitLength, wholeRoot } from "./whole.js";

/** Works a constant out again only when more bits are asked for than ever before. */
function constant(compute: (bits: number) => bigint): (bits: number) => bigint {
  let known = { bits: 0, value: 0n };
  return (bits) => {
    if (bits > known.bits) {
      const more = Math.ceil(1.25 * bits) + 64;
      known = { bits: more, value: compute(more) };
    }
    return known.value >> BigInt(known.bits - bits);
  };
}

/** The series of Chudnovsky and Chudnovsky (1988), with 47 bits to a term, summed by halves as one fraction. */
export const fixedPi: (bits: number) => bigint = constant((bits) => {
  const terms = (from: bigint, to: bigint): { above: bigint; below: bigint; sum: bigint } => {
    if (to - from === 1n) {
      const above = -(6n * from - 5n) * (2n * from - 1n) * (6n * from - 1n);
      return { above, below: (640320n * from) ** 3n / 24n, sum: above * (13591409n + 545140134n * from) };
    }
    const left = terms(from, (from + to) / 2n);
    const right = terms((from + to) / 2n, to);
    return {
      above: left.above * right.above,
      below: left.below * right.below,
      sum: left.sum * right.below + left.above * right.sum,
    };
  };
  const { below, sum } = terms(1n, BigInt(Math.ceil(bits / 47) + 2));
  return (426880n * wholeRoot(10005n << BigInt(2 * bits)) * below) / (13591409n * below + sum);
});

export const fixedLnTen: (bits: number) => bigint = constant((bits) => fixedLn(10n << BigInt(bits), bits));

const isSpent = (term: bigint): boolean => term === 0n || term === -1n;
const toDouble = (x: bigint, bits: number): number => Number(x >> BigInt(bits - 60)) / 2 ** 60;
const fromDouble = (x: number, bits: number): bigint => BigInt(Math.round(x * 2 ** 60)) << BigInt(bits - 60);

/** How often to shrink an argument, so that its series and the way back cost about the same. */
const halvingsFor = (x: bigint, bits: number, share: number): number =>
  Math.max(0, Math.ceil(share * Math.sqrt(bits)) + bitLength(x) - bits);

/**
 * Σ x^k / (d_1 ... d_k), for a small x. With a block of powers at hand, only one step of Horner's rule in each block
 * needs a long product (Smith 1989).
 */
function series(x: bigint, divisor: (k: number) => number, bits: number): bigint {
  const shift = BigInt(bits);
  const gain = bits - bitLength(x);
  let count = 1;
  for (let gained = 0; gained < bits; count++) gained += gain + Math.log2(divisor(count));
  const block = Math.ceil(Math.sqrt(count));
  const powers = [1n << shift, x];
  while (powers.length <= block) powers.push((powers[powers.length - 1] * x) >> shift);
  let sum = 0n;
  for (let k = count - 1; k >= 0; k--) {
    sum = sum / BigInt(divisor(k + 1)) + powers[k % block];
    if (k > 0 && k % block === 0) sum = (sum * powers[block]) >> shift;
  }
  return sum;
}

/** Taylor's series for x / 2^h, then h squarings. For |x| of order 1. */
export function fixedExp(x: bigint, bits: number): bigint {
  const halvings = halvingsFor(x, bits, 0.3);
  const wide = BigInt(bits + halvings + 8);
  let sum = series(x << 8n, (k) => k, bits + halvings + 8);
  for (let round = 0; round < halvings; round++) sum = (sum * sum) >> wide;
  return sum >> BigInt(halvings + 8);
}

/** cos x and (sin x)/x, for |x| up to 1. The second is a series at x / 3^h, tripled h times. The first is a root. */
export function fixedCosineAndSinc(x: bigint, bits: number): { cosine: bigint; sinc: bigint } {
  const thirdings = halvingsFor(x, bits, 0.05);
  const guard = 4 * thirdings + 8;
  const wide = BigInt(bits + guard);
  let square = (((x * x) << BigInt(guard)) >> BigInt(bits)) / 9n ** BigInt(thirdings);
  let sinc = series(-square, (k) => 2 * k * (2 * k + 1), bits + guard);
  const sineSquared = (): bigint => (((sinc * sinc) >> wide) * square) >> wide;
  for (let round = 0; round < thirdings; round++, square *= 9n) sinc -= (4n * ((sinc * sineSquared()) >> wide)) / 3n;
  const cosine = wholeRoot(((1n << wide) - sineSquared()) << wide);
  return { cosine: cosine >> BigInt(guard), sinc: sinc >> BigInt(guard) };
}

/** Σ u^k / (2k + 1) for a small u. This is atanh(z)/z at u = z², and atan(z)/z at u = -z². */
export function fixedArcSeries(u: bigint, bits: number): bigint {
  const shift = BigInt(bits);
  let sum = 0n;
  for (let power = 1n << shift, k = 1n; !isSpent(power); k += 2n) {
    sum += power / k;
    power = (power * u) >> shift;
  }
  return sum;
}

/** atanh (for the sign 1) or atan (for -1) of a small quotient. */
function smallArc(above: bigint, below: bigint, sign: bigint, bits: number): bigint {
  const shift = BigInt(bits);
  const z = (above << shift) / below;
  return (z * fixedArcSeries(sign * ((z * z) >> shift), bits)) >> shift;
}

/** The double's logarithm y, and the rest as 2 atanh((x - e^y)/(x + e^y)). For x of order 1. */
export function fixedLn(x: bigint, bits: number): bigint {
  const guess = fromDouble(Math.log(toDouble(x, bits)), bits);
  const reached = fixedExp(guess, bits);
  return guess + 2n * smallArc(x - reached, x + reached, 1n, bits);
}

/** The double's arc tangent, and the small angle that is left after turning back by it. For |x| up to 1. */
export function fixedAtan(x: bigint, bits: number): bigint {
  const shift = BigInt(bits);
  const guess = fromDouble(Math.atan(toDouble(x, bits)), bits);
  const { cosine, sinc } = fixedCosineAndSinc(guess, bits);
  const sine = (sinc * guess) >> shift;
  return guess + smallArc(((x * cosine) >> shift) - sine, cosine + ((x * sine) >> shift), -1n, bits);
}

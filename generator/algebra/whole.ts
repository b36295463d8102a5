/** What BigInt lacks: lengths, roots and powers of ten. */

const POWERS_OF_TEN = new Map<number, bigint>();
/** Shorter powers are all kept, and sit in an array because every rounding asks for them. */
const SHORT_POWERS: bigint[] = Array.from({ length: 256 }, (_, k) => 10n ** BigInt(k));
const MOST_KEPT_POWERS = 4096;

export function tenTo(k: number): bigint {
  if (k < SHORT_POWERS.length) return SHORT_POWERS[k];
  let power = POWERS_OF_TEN.get(k);
  if (power === undefined) {
    if (POWERS_OF_TEN.size >= MOST_KEPT_POWERS) POWERS_OF_TEN.clear();
    power = (5n ** BigInt(k)) << BigInt(k);
    POWERS_OF_TEN.set(k, power);
  }
  return power;
}

export const sizeOf = (n: bigint): bigint => (n < 0n ? -n : n);

/** The bits of |n|, or one more where it is just below a power of 2. */
export function bitLength(n: bigint): number {
  const size = Math.abs(Number(n));
  if (size < Infinity) return size === 0 ? 0 : Math.floor(Math.log2(size)) + 1;
  const hexadecimal = sizeOf(n).toString(16);
  return 4 * (hexadecimal.length - 1) + bitLength(BigInt(`0x${hexadecimal[0]}`));
}

/** The decimal digits of a positive n, which has at most `most` of them and usually about as many. */
export function digitCount(n: bigint, most: number): number {
  if (n >= tenTo(most - 1)) return most;
  if (n >= tenTo(most - 2)) return most - 1;
  let count = Math.ceil(bitLength(n) * Math.log10(2)) + 1;
  while (n < tenTo(count - 1)) count--;
  return count;
}

/** The square root, rounded down: one step of Heron's from the root of the upper half of the bits. */
export function wholeRoot(n: bigint, bits: number = bitLength(n)): bigint {
  let root: bigint;
  if (bits <= 100) root = BigInt(Math.floor(Math.sqrt(Number(n))) + 1);
  else {
    const dropped = (bits >> 2) - 1;
    const guess = wholeRoot(n >> BigInt(2 * dropped), bits - 2 * dropped) << BigInt(dropped);
    root = (guess + n / guess) >> 1n;
  }
  while (root * root > n) root--;
  return root;
}

import { type Long, withDigits } from "../algebra/long.js";
import { Rational, type RationalLike } from "../algebra/rational.js";

const size = (n: bigint): bigint => (n < 0n ? -n : n);

/**
 * A real number that is certain to lie within `radius` of `middle`, both counted in units of 2^-bits. Every operation
 * widens the radius by as much as it rounds, so what is computed with balls is proved.
 */
export class Ball {
  constructor(
    readonly middle: bigint,
    readonly radius: bigint,
    readonly bits: bigint,
  ) {}

  static of(value: RationalLike, bits: bigint): Ball {
    return new Ball(1n << bits, 0n, bits).scaled(value);
  }

  /** Σ a[k] b[k] over the shorter list, with one rounding. */
  static dot(a: readonly Ball[], b: readonly Ball[], bits: bigint): Ball {
    let [middle, radius] = [0n, 0n];
    for (let k = 0; k < a.length && k < b.length; k++) {
      middle += a[k].middle * b[k].middle;
      radius += size(a[k].middle) * b[k].radius + a[k].radius * b[k].reach;
    }
    return new Ball(middle >> bits, (radius >> bits) + 2n, bits);
  }

  /** Taylor's series for x/2^h, with twice the first omitted term as its remainder, and then h squarings. */
  static exp(x: Rational, bits: bigint): Ball {
    const halvings = Math.ceil(Math.log2(Math.abs(x.toNumber()) + 1)) + 8;
    const [small, wide] = [x.div(2n ** BigInt(halvings)), bits + BigInt(halvings) + 16n];
    let [sum, term] = [Ball.of(0, wide), Ball.of(1, wide)];
    for (let k = 1; size(term.middle) > 1n; k++) [sum, term] = [sum.plus(term), term.scaled(small.div(k))];
    sum = sum.widened(term.scaled(2));
    for (let round = 0; round < halvings; round++) sum = sum.times(sum);
    return new Ball(sum.middle >> (wide - bits), (sum.radius >> (wide - bits)) + 2n, bits);
  }

  /** Heron's iteration on integers, which ends on the root rounded down. */
  static sqrt(x: Rational, bits: bigint): Ball {
    const square = (x.numerator << (2n * bits)) / x.denominator;
    let root = 1n << BigInt(2 * square.toString(16).length);
    while (root * root > square) root = (root + square / root) >> 1n;
    return new Ball(root, 2n, bits);
  }

  /** 1 or -1, or 0 where the sign is not certain. */
  get sign(): number {
    return size(this.middle) <= this.radius ? 0 : this.middle > 0n ? 1 : -1;
  }

  private get reach(): bigint {
    return size(this.middle) + this.radius;
  }

  plus(other: Ball): Ball {
    return new Ball(this.middle + other.middle, this.radius + other.radius, this.bits);
  }

  minus(other: Ball): Ball {
    return new Ball(this.middle - other.middle, this.radius + other.radius, this.bits);
  }

  times(other: Ball): Ball {
    return Ball.dot([this], [other], this.bits);
  }

  scaled(factor: RationalLike): Ball {
    const { numerator, denominator } = Rational.of(factor);
    return new Ball(
      (this.middle * numerator) / denominator,
      (this.radius * size(numerator)) / denominator + 2n,
      this.bits,
    );
  }

  inverse(): Ball {
    if (this.sign === 0) throw new RangeError("a ball that may be 0 has no inverse");
    const [one, middle] = [1n << (2n * this.bits), size(this.middle)];
    return new Ball(one / this.middle, (one * this.radius) / (middle * (middle - this.radius)) + 2n, this.bits);
  }

  /** With room for an error as large as anything in `error`. */
  widened(error: Ball): Ball {
    return new Ball(this.middle, this.radius + error.reach, this.bits);
  }

  toLong(digits: number): Long {
    return new (withDigits(digits))(this.middle.toString()).div((1n << this.bits).toString());
  }
}

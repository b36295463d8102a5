import { type Long, type Precision, withDigits } from "./long.js";

export type RationalLike = Rational | bigint | number;

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly zero: Rational = new Rational(0n, 1n);
  static readonly one: Rational = new Rational(1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  /** A number stands for the decimal that it prints as, so 0.1 is exactly 1/10. */
  static of(value: RationalLike, denominator?: RationalLike): Rational {
    if (denominator !== undefined) return Rational.of(value).div(denominator);
    if (value instanceof Rational) return value;
    if (typeof value === "bigint" || Number.isSafeInteger(value)) return new Rational(BigInt(value), 1n);
    return Rational.parse(String(value));
  }

  static parse(decimal: string): Rational {
    const parts = /^(-?\d+)(?:\.(\d+))?(?:e([+-]\d+))?$/.exec(decimal);
    if (!parts) throw new RangeError(`${decimal} is not a rational number`);
    const [, whole, decimals = "", exponent = "0"] = parts;
    return Rational.of(10)
      .pow(Number(exponent) - decimals.length)
      .times(BigInt(whole + decimals));
  }

  private static reduced(numerator: bigint, denominator: bigint): Rational {
    if (denominator === 0n) throw new RangeError("division of a fraction by zero");
    let [a, b] = [numerator < 0n ? -numerator : numerator, denominator < 0n ? -denominator : denominator];
    while (b !== 0n) [a, b] = [b, a % b];
    const divisor = denominator < 0n ? -a : a;
    return new Rational(numerator / divisor, denominator / divisor);
  }

  plus(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.of(other);
    const total = this.numerator * denominator + numerator * this.denominator;
    return Rational.reduced(total, this.denominator * denominator);
  }

  minus(other: RationalLike): Rational {
    return this.plus(Rational.of(other).neg());
  }

  times(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.of(other);
    return Rational.reduced(this.numerator * numerator, this.denominator * denominator);
  }

  div(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.of(other);
    return Rational.reduced(this.numerator * denominator, this.denominator * numerator);
  }

  neg(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  pow(exponent: number): Rational {
    const power = BigInt(Math.abs(exponent));
    const raised = new Rational(this.numerator ** power, this.denominator ** power);
    return exponent < 0 ? Rational.one.div(raised) : raised;
  }

  isZero(): boolean {
    return this.numerator === 0n;
  }

  toNumber(): number {
    return this.toLong(withDigits(20)).toNumber();
  }

  toLong(Long: Precision): Long {
    return new Long(this.numerator).div(this.denominator);
  }

  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}

/** The rising factorial (x)_n = x (x + 1) ... (x + n - 1). */
export function rising(x: RationalLike, n: number): Rational {
  let product = Rational.one;
  for (let k = 0; k < n; k++) product = product.times(Rational.of(x).plus(k));
  return product;
}

export function factorial(n: number): Rational {
  return rising(1, n);
}

export function binomial(n: number, k: number): Rational {
  return rising(n - k + 1, k).div(factorial(k));
}

/** Solves a square system exactly, by Gauss-Jordan elimination. */
export function solveExactly(matrix: readonly (readonly Rational[])[], right: readonly Rational[]): Rational[] {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (let column = 0; column < rows.length; column++) {
    const found = rows.findIndex((row, i) => i >= column && !row[column].isZero());
    if (found < 0) throw new RangeError("the linear system is singular");
    const pivot = rows[found].map((entry) => entry.div(rows[found][column]));
    rows[found] = rows[column];
    rows.forEach((row, i) => (rows[i] = row.map((entry, j) => entry.minus(row[column].times(pivot[j])))));
    rows[column] = pivot;
  }
  return rows.map((row) => row[rows.length]);
}

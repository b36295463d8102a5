/**
 * Decimal floating point on BigInt. Each operation is rounded correctly, ties to even, to the precision of its left
 * operand, so the results are those of decimal.js digit for digit, and a decimal such as 0.1 stays exact.
 *
 * Users' models know long floats as Decimals. So they have that type and all its methods: those that derivations
 * spend their time in are written here and in `transcendental.ts`, and decimal.js is asked for the others.
 */
import { Decimal } from "decimal.js";
import { remember } from "./lists.js";
import { bitLength, digitCount, sizeOf, tenTo, wholeRoot } from "./whole.js";

export type Long = Decimal;
/** A constructor of long floats with a fixed number of digits. It keeps all the digits that it is given. */
export type Precision = Decimal.Constructor;
type Value = Decimal.Value | LongFloat;

/** Beyond it a number is infinite or 0. */
const LARGEST_EXPONENT = 9e15;
/** Those of numbers that are written without one. */
const PLAIN_EXPONENTS = { least: -6, most: 20 };
const PLAIN_DECIMAL = /^([+-]?)(\d+)(?:\.(\d*))?(?:e([+-]?\d{1,15}))?$/i;

class LongFloat {
  /**
   * @param s The sign, also of a zero: 1, -1 or NaN.
   * @param digits The size is digits × 10^last.
   * @param e The exponent of the first digit. It is 0 for a zero, and NaN for what is not finite.
   */
  constructor(
    readonly Long: Precision,
    readonly s: number,
    readonly digits: bigint,
    readonly last: number,
    readonly e: number,
  ) {}

  /** The digits as decimal.js holds them. With `s` and `e`, this lets it take a long float as one of its own. */
  get d(): number[] {
    return asDecimal(this).d;
  }

  isFinite(): boolean {
    return !Number.isNaN(this.e);
  }

  isNaN(): boolean {
    return Number.isNaN(this.s);
  }

  isZero(): boolean {
    return this.e === 0 && this.digits === 0n;
  }

  isNegative(): boolean {
    return this.s < 0;
  }

  isInteger(): boolean {
    return this.e >= 0 && (this.last >= 0 || this.digits % tenTo(-this.last) === 0n);
  }

  neg(): LongFloat {
    return new LongFloat(this.Long, -this.s, this.digits, this.last, this.e);
  }

  abs(): LongFloat {
    return this.s < 0 ? this.neg() : this;
  }

  plus(value: Value): LongFloat {
    const other = read(value, this.Long);
    return sum(this, other, other.s) ?? askDecimal(this, "plus", other);
  }

  minus(value: Value): LongFloat {
    const other = read(value, this.Long);
    return sum(this, other, -other.s) ?? askDecimal(this, "minus", other);
  }

  times(value: Value): LongFloat {
    const other = read(value, this.Long);
    if (!this.isFinite() || !other.isFinite()) return askDecimal(this, "times", other);
    const most = lengthOf(this) + lengthOf(other);
    return nearest(this.Long, this.s * other.s, this.digits * other.digits, this.last + other.last, most);
  }

  div(value: Value): LongFloat {
    const other = read(value, this.Long);
    if (!this.isFinite() || !other.isFinite() || other.isZero()) return askDecimal(this, "div", other);
    const shift = Math.max(0, this.Long.precision + 1 + lengthOf(other) - lengthOf(this));
    const dividend = this.digits * tenTo(shift);
    const quotient = dividend / other.digits;
    const most = lengthOf(this) + shift - lengthOf(other) + 1;
    const isExact = (): boolean => quotient * other.digits === dividend;
    return nearest(this.Long, this.s * other.s, quotient, this.last - shift - other.last, most, isExact);
  }

  sqrt(): LongFloat {
    if (!this.isFinite() || this.s < 0) return askDecimal(this, "sqrt");
    const least = Math.max(0, 2 * this.Long.precision + 2 - lengthOf(this));
    const shift = least + Math.abs((this.last - least) % 2);
    const square = this.digits * tenTo(shift);
    const root = wholeRoot(square);
    const most = Math.ceil((lengthOf(this) + shift) / 2);
    return nearest(this.Long, 1, root, (this.last - shift) / 2, most, () => root * root === square);
  }

  comparedTo(value: Value): number {
    const other = read(value, this.Long);
    if (!this.isFinite() || !other.isFinite()) return asDecimal(this).comparedTo(asDecimal(other));
    if (other.isZero()) return this.isZero() ? 0 : this.s;
    if (this.isZero() || this.s !== other.s) return -other.s;
    if (this.e !== other.e) return this.e > other.e ? this.s : -this.s;
    const last = Math.min(this.last, other.last);
    const difference = digitsDownTo(this, last) - digitsDownTo(other, last);
    return difference === 0n ? 0 : difference > 0n ? this.s : -this.s;
  }

  eq(value: Value): boolean {
    return this.comparedTo(value) === 0;
  }

  lt(value: Value): boolean {
    return this.comparedTo(value) < 0;
  }

  lte(value: Value): boolean {
    return this.comparedTo(value) <= 0;
  }

  gt(value: Value): boolean {
    return this.comparedTo(value) > 0;
  }

  gte(value: Value): boolean {
    return this.comparedTo(value) >= 0;
  }

  toSignificantDigits(count: number = this.Long.precision, rounding?: Decimal.Rounding): LongFloat {
    if (rounding !== undefined || !this.isFinite() || !Number.isInteger(count) || count < 1)
      return askDecimal(this, "toSignificantDigits", count, rounding);
    return nearest(this.Long, this.s, this.digits, this.last, lengthOf(this), undefined, count);
  }

  toString(): string {
    if (!this.isFinite() || this.isZero()) return String(this.toNumber());
    return written(this, String(this.digits).replace(/(?<=[1-9])0+$/, ""), PLAIN_EXPONENTS.most);
  }

  toPrecision(count?: number, rounding?: Decimal.Rounding): string {
    if (count === undefined || rounding !== undefined || !this.isFinite() || this.isZero())
      return askDecimal(this, "toPrecision", count, rounding);
    const cut = this.toSignificantDigits(count);
    return written(cut, String(cut.digits).padEnd(count, "0").slice(0, count), count - 1);
  }

  toNumber(): number {
    return this.s * (this.isFinite() ? Number(`${this.digits}e${this.last}`) : Infinity);
  }
}

/** x with these digits, and with an exponent if that is above `mostPlain` or far below 0. */
function written({ s, e }: LongFloat, text: string, mostPlain: number): string {
  const sign = s < 0 ? "-" : "";
  const pointed = (whole: number): string =>
    text.length > whole ? `${text.slice(0, whole)}.${text.slice(whole)}` : text.padEnd(whole, "0");
  if (e < PLAIN_EXPONENTS.least || e > mostPlain) return `${sign}${pointed(1)}e${e < 0 ? "" : "+"}${e}`;
  return sign + (e < 0 ? `0.${"0".repeat(-e - 1)}${text}` : pointed(e + 1));
}

const lengthOf = (x: LongFloat): number => x.e - x.last + 1;
const digitsDownTo = (x: LongFloat, last: number): bigint =>
  x.last === last ? x.digits : x.digits * tenTo(x.last - last);

/**
 * sign × digits × 10^last, rounded.
 * @param most A bound on the number of digits.
 * @param isExact Whether nothing was cut off after them, which only a tie asks.
 */
function nearest(
  Long: Precision,
  sign: number,
  digits: bigint,
  last: number,
  most: number,
  isExact?: () => boolean,
  precision: number = Long.precision,
): LongFloat {
  if (digits === 0n) return new LongFloat(Long, sign, 0n, 0, 0);
  const length = digitCount(digits, most);
  const excess = length - precision;
  let e = last + length - 1;
  if (excess > 0) {
    const unit = tenTo(excess);
    const raised = digits + (unit >> 1n);
    digits = raised / unit;
    if (
      BigInt.asUintN(Math.min(excess, 30), raised) === 0n &&
      digits % 2n === 1n &&
      digits * unit === raised &&
      (isExact?.() ?? true)
    )
      digits--;
    if (digits === tenTo(precision)) e++;
    last += excess;
  }
  if (Math.abs(e) > LARGEST_EXPONENT) return new LongFloat(Long, sign, 0n, 0, e > 0 ? NaN : 0);
  return new LongFloat(Long, sign, digits, last, e);
}

/** x + sign |y|, if both are finite. */
function sum(x: LongFloat, y: LongFloat, sign: number): LongFloat | undefined {
  if (!x.isFinite() || !y.isFinite()) return undefined;
  const { Long } = x;
  if (y.isZero()) return nearest(Long, x.isZero() && x.s !== sign ? 1 : x.s, x.digits, x.last, lengthOf(x));
  if (x.isZero()) return nearest(Long, sign, y.digits, y.last, lengthOf(y));
  const a = beside(x, y, Long.precision);
  const b = beside(y, x, Long.precision);
  const last = Math.min(a.last, b.last);
  const most = Math.max(a.e, b.e) - last + 1;
  if (x.s === sign) return nearest(Long, sign, digitsDownTo(a, last) + digitsDownTo(b, last), last, most + 1);
  const difference = digitsDownTo(a, last) - digitsDownTo(b, last);
  if (difference > 0n) return nearest(Long, x.s, difference, last, most);
  return nearest(Long, difference === 0n ? 1 : sign, -difference, last, most);
}

/** A term far below all digits of the other can only break a tie, and a single digit does as much. */
function beside(term: LongFloat, other: LongFloat, precision: number): LongFloat {
  const below = Math.min(other.last, other.e - precision) - 3;
  return term.e < below ? new LongFloat(term.Long, term.s, 1n, below, below) : term;
}

/** A long float of any precision as it is, and anything else with all its digits. */
function read(value: Value, Long: Precision): LongFloat {
  if (value instanceof LongFloat) return value;
  if (typeof value === "number" && Number.isSafeInteger(value)) {
    const size = Math.abs(value);
    let e = 0;
    for (let power = 10; power <= size; power *= 10) e++;
    return new LongFloat(Long, value < 0 || Object.is(value, -0) ? -1 : 1, BigInt(size), 0, e);
  }
  if (typeof value === "bigint") {
    const e = value === 0n ? 0 : digitCount(sizeOf(value), digitsOf(value)) - 1;
    return new LongFloat(Long, value < 0n ? -1 : 1, sizeOf(value), 0, e);
  }
  const isText = typeof value === "string" || typeof value === "number";
  const parts = isText && PLAIN_DECIMAL.exec(String(value));
  if (parts) return fromText(parts, Long);
  const decimal = new Decimal(value);
  if (!decimal.isFinite()) return new LongFloat(Long, decimal.s, 0n, 0, NaN);
  const { digits, last, e } = read(decimal.toExponential().replace(/e.*/, ""), Long);
  return new LongFloat(Long, decimal.s, digits, last + decimal.e, e + decimal.e);
}

function fromText([, sign, whole, decimals = "", exponent = "0"]: RegExpExecArray, Long: Precision): LongFloat {
  const text = (whole + decimals).replace(/^0+/, "");
  const last = text === "" ? 0 : Number(exponent) - decimals.length;
  return new LongFloat(Long, sign === "-" ? -1 : 1, BigInt(text), last, last + Math.max(0, text.length - 1));
}

const TWINS = new Map<Precision, Decimal.Constructor>();

/** The constructor of decimal.js that has the same precision. */
function twinOf(Long: Precision): Decimal.Constructor {
  return remember(TWINS, Long, () =>
    Decimal.clone({ defaults: true, precision: Long.precision, rounding: Decimal.ROUND_HALF_EVEN }),
  );
}

function asDecimal(x: LongFloat): Decimal {
  return new (twinOf(x.Long))(x.isFinite() ? `${x.s < 0 ? "-" : ""}${x.digits}e${x.last}` : x.s * Infinity);
}

/** Calls a function of decimal.js, with Decimals in the place of long floats, and long floats in the place of its results. */
function relay<T>(Long: Precision, target: object, name: PropertyKey, values: readonly unknown[]): T {
  const given = values.map((value) => (value instanceof LongFloat ? asDecimal(value) : value));
  const back = (result: unknown): unknown =>
    Array.isArray(result) ? result.map(back) : Decimal.isDecimal(result) ? read(result, Long) : result;
  return back(Reflect.apply(Reflect.get(target, name), target, given)) as T;
}

function askDecimal<T = LongFloat>(x: LongFloat, name: PropertyKey, ...values: unknown[]): T {
  return relay(x.Long, asDecimal(x), name, values);
}

/** The names of each method of decimal.js, such as `sub` and `minus`. */
const ALIASES = new Map<unknown, PropertyKey[]>();
for (const name of Reflect.ownKeys(Decimal.prototype)) {
  const method: unknown = Reflect.get(Decimal.prototype, name);
  if (typeof method === "function") remember(ALIASES, method, () => []).push(name);
}

/** Gives long floats a method, under each of the names that decimal.js has for it. */
export function defineMethod(name: PropertyKey, method: (this: Long, ...values: never[]) => unknown): void {
  for (const alias of ALIASES.get(Reflect.get(Decimal.prototype, name)) ?? [])
    Object.defineProperty(LongFloat.prototype, alias, { value: method, writable: true, configurable: true });
}

const ownMethods = new Map(Object.entries(Object.getOwnPropertyDescriptors(LongFloat.prototype)));
for (const [name] of ALIASES.values()) {
  defineMethod(name, function (...values) {
    return askDecimal(read(this, Decimal), name, ...values);
  });
}
for (const [name, { value }] of ownMethods) if (Object.hasOwn(Decimal.prototype, name)) defineMethod(name, value);
Object.setPrototypeOf(LongFloat.prototype, Decimal.prototype);
// All precisions share one class, since code that meets many classes is slow.
Object.defineProperty(LongFloat.prototype, "constructor", {
  get(this: LongFloat): Precision {
    return this.Long;
  },
});

const asLong = (x: LongFloat): Long => x as unknown as Long;

/** The static functions that are a method of their first argument. */
const SHORTHANDS: ReadonlySet<string> = new Set(
  "abs add sub mul div sqrt pow exp ln sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh".split(" "),
);

function newPrecision(precision: number): Precision {
  const Long = function (value: Value): LongFloat {
    const x = read(value, Long);
    return x.Long === Long ? x : new LongFloat(Long, x.s, x.digits, x.last, x.e);
  } as unknown as Precision;
  const staticFor = (name: string): unknown =>
    SHORTHANDS.has(name)
      ? (first: Decimal.Value, ...others: unknown[]) =>
          Reflect.apply(Reflect.get(LongFloat.prototype, name), new Long(first), others)
      : (...values: unknown[]) => relay(Long, twinOf(Long), name, values);
  const statics = Object.entries(Decimal).map(([name, value]) => [
    name,
    typeof value === "function" ? staticFor(name) : value,
  ]);
  const extreme =
    (side: number) =>
    (...values: Decimal.Value[]): Long =>
      values.map((value) => new Long(value)).reduce((a, b) => (b.isNaN() || b.comparedTo(a) === side ? b : a));
  return Object.assign(Long, Object.fromEntries(statics), {
    prototype: Decimal.prototype,
    precision,
    rounding: Decimal.ROUND_HALF_EVEN,
    max: extreme(1),
    min: extreme(-1),
  });
}

const PRECISIONS = new Map<number, Precision>();

export function withDigits(digits: number): Precision {
  return remember(PRECISIONS, digits, () => newPrecision(digits));
}

export function precisionOf(x: Long): Precision {
  return x.constructor as Precision;
}

export function rounded(x: Decimal.Value, Long: Precision): Long {
  return new Long(x).toSignificantDigits(Long.precision);
}

/** Σ a_n b_n over the entries of a, to the precision of the first. It rounds once, since rounding costs more than a product. */
export function sumOfProducts(a: readonly Long[], b: readonly Long[]): Long {
  const Long = precisionOf(a[0]);
  const pairs = a.map((x, n) => [read(x, Long), read(b[n], Long)]);
  const sizes = pairs.map(([x, y]) => (x.isZero() || y.isZero() ? -Infinity : x.e + y.e));
  const largest = sizes.reduce((most, size) => Math.max(most, size));
  if (!Number.isFinite(largest)) return a.map((x, n) => x.times(b[n])).reduce((sum, term) => sum.plus(term));
  const kept = pairs.filter((_, n) => sizes[n] > largest - 2 * Long.precision - 10);
  const last = kept.reduce((least, [x, y]) => Math.min(least, x.last + y.last), Infinity);
  let whole = 0n;
  for (const [x, y] of kept) {
    const term = x.digits * digitsDownTo(y, last - x.last);
    whole += x.s === y.s ? term : -term;
  }
  return fromWhole(whole, last, Long);
}

/** The bits that hold as much as these digits. */
export const bitsFor = (digits: number): number => Math.ceil(digits * Math.log2(10));

/** A finite x times 2^bits, cut to a whole number. Long loops run on these, since a shift rounds them. */
export function toFixedPoint(x: Long, bits: number): bigint {
  const { s, digits, last, e } = read(x, Decimal);
  if (bitsFor(e + 1) + bits < 0) return 0n;
  const size = last < 0 ? (digits << BigInt(bits)) / tenTo(-last) : (digits * tenTo(last)) << BigInt(bits);
  return s < 0 ? -size : size;
}

/** whole × 10^decades, rounded. */
export function fromWhole(whole: bigint, decades: number, Long: Precision): Long {
  return asLong(nearest(Long, whole < 0n ? -1 : 1, sizeOf(whole), decades, digitsOf(whole)));
}

/** whole / 2^bits, rounded. */
export function fromFixedPoint(whole: bigint, bits: number, Long: Precision): Long {
  const places = Math.max(0, Long.precision + 10 + Math.ceil((bits - bitLength(whole)) * Math.log10(2)));
  return fromWhole((whole * tenTo(places)) >> BigInt(bits), -places, Long);
}

const digitsOf = (whole: bigint): number => Math.floor(bitLength(whole) * Math.log10(2)) + 1;

/** How many digits x holds, which may be more than its precision. */
export const digitsHeld = (x: Long): number => lengthOf(read(x, Decimal));

/** log10 |x| as a double, for an x of any size. */
export function decadesOf(x: Long): number {
  if (!x.isFinite()) return Math.abs(x.toNumber());
  const { digits, last, e } = read(x, Decimal);
  const dropped = Math.max(0, e - last - 300);
  return Math.log10(Number(dropped > 0 ? digits / tenTo(dropped) : digits)) + last + dropped;
}

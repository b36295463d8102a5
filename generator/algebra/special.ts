/** Special functions of real arguments, to the precision of their argument. */
import { memoised, range } from "./lists.js";
import { exp, ln, type Long, pi, power, type Precision, precisionOf, rounded, total, withDigits } from "./long.js";
import { bitsFor, fromFixedPoint, toFixedPoint } from "./long-float.js";
import { binomial, factorial, Rational } from "./rational.js";
import { sizeOf } from "./whole.js";

/** Γ(x) for x > 0. */
export function gamma(x: Long): Long {
  if (!(x.gt(0) && x.lte(10_000)))
    throw new RangeError(`gamma needs an argument above 0 and up to 10000, not ${x.toString()}`);
  const Long = withDigits(precisionOf(x).precision + 10);
  let [base, factor] = [new Long(x), new Long(1)];
  while (base.gt(1)) {
    base = base.minus(1);
    factor = factor.times(base);
  }
  const start = base.eq(1) ? base : base.eq(0.5) ? pi(Long).sqrt() : gammaBelowOne(base);
  return rounded(factor.times(start), precisionOf(x));
}

/** Euler's integral cut at X, where its tail is negligible: X^s e^-X Σ X^k / (s)_(k+1). */
function gammaBelowOne(s: Long): Long {
  const Long = precisionOf(s);
  const cut = new Long(Math.ceil(Long.precision * Math.LN10));
  let term = Long.div(1, s);
  let sum = term;
  for (let k = 1; term.e > sum.e - Long.precision; k++) {
    term = term.times(cut).div(s.plus(k));
    sum = sum.plus(term);
  }
  return sum.times(power(cut, s)).times(exp(cut.neg()));
}

/**
 * Weights c_k for which Σ_(k < n) c_k a_k is Σ (-1)^k a_k to within 2 / 5.8^n, whenever the a_k are moments of a
 * positive measure on [0, 1]. Cohen, Rodriguez Villegas and Zagier (2000), Algorithm 1.
 */
export const alternatingWeights: (n: number) => readonly Rational[] = memoised((n: number) =>
  alternatingFractions(n, (numerator, denominator) => Rational.of(numerator, denominator)),
);

function alternatingFractions<T>(n: number, fraction: (numerator: bigint, denominator: bigint) => T): T[] {
  // The sizes of the coefficients of the Chebyshev polynomial T_n(1 - 2x).
  const sizes = [1n];
  for (let k = 0; k < n; k++) sizes.push((sizes[k] * BigInt(2 * (n + k) * (n - k))) / BigInt((2 * k + 1) * (k + 1)));
  const whole = sizes.reduce((sum, size) => sum + size);
  let remaining = whole;
  return range(n).map((k) => {
    remaining -= sizes[k];
    return fraction(k % 2 === 0 ? remaining : -remaining, whole);
  });
}

/** The number of terms that `alternatingWeights` needs for this many digits. */
export function alternatingTerms(digits: number): number {
  return Math.ceil((digits + Math.log10(2)) / Math.log10(3 + Math.sqrt(8)));
}

const longAlternatingWeights = memoised((digits: number): Long[] =>
  alternatingFractions(alternatingTerms(digits), (above, below) => withDigits(digits).div(above, below)),
);

/** Dirichlet's η(s) = Σ (-1)^(k-1) / k^s, for s from -300 up. */
export function eta(s: Long): Long {
  if (s.lt(0)) return zeta(s).times(power(new (precisionOf(s))(2), s.neg().plus(1)).neg().plus(1));
  const Long = withDigits(precisionOf(s).precision + 5);
  const terms = longAlternatingWeights(Long.precision).map((weight, k) => weight.div(power(new Long(k + 1), s)));
  return rounded(total(terms), precisionOf(s));
}

/** Li_s(z) for s > 0 and z from -1 to 0.99, and for a whole s also below -1, by its inversion formula. */
export function polylog(s: Long, z: Long): Long {
  const Long = precisionOf(z);
  if (z.eq(1)) return zeta(s);
  if (!(s.gt(0) && s.lte(100) && z.lte(0.99) && (z.gte(-1) || s.isInteger())))
    throw new RangeError(`polylog is not available at ${s.toString()}, ${z.toString()}`);
  if (z.lt(-1)) {
    const [n, x] = [s.toNumber(), ln(z.neg())];
    const terms = range((n >> 1) + 1).map((j) =>
      eta(new Long(2 * j))
        .times(x.pow(n - 2 * j))
        .div(factorial(n - 2 * j).toLong(Long)),
    );
    return total(terms)
      .times(-2)
      .minus(polylog(s, Long.div(1, z)).times((-1) ** n));
  }
  const weights = z.lte(0)
    ? longAlternatingWeights(Long.precision)
    : range(Math.ceil(Long.precision / -Math.log10(z.toNumber()))).map(() => new Long(1));
  return z.times(
    weights.reduceRight(
      (higher, weight, k) => higher.times(z.abs()).plus(weight.div(power(new Long(k + 1), s))),
      new Long(0),
    ),
  );
}

/** Riemann's ζ(s), for s from -300 up. */
export function zeta(s: Long): Long {
  const Long: Precision = precisionOf(s);
  if (s.eq(1) || !s.gte(-300)) throw new RangeError(`zeta is not available at ${s.toString()}`);
  const mirrored = Long.sub(1, s);
  if (s.gt(0)) return eta(s).div(Long.sub(1, power(new Long(2), mirrored)));
  if (!s.isInteger()) {
    // Riemann's functional equation.
    const phase = pi(Long).times(s.mod(4)).div(2).sin();
    return zeta(mirrored)
      .times(gamma(mirrored))
      .times(phase)
      .times(2)
      .div(power(pi(Long).times(2), mirrored));
  }
  const n = -s.toNumber();
  return bernoulli(n + 1)
    .div(n % 2 === 0 ? n + 1 : -n - 1)
    .toLong(Long);
}

/** Bernoulli numbers, with B_1 = -1/2. */
export const bernoulli: (n: number) => Rational = memoised((n: number) => {
  if (n === 0) return Rational.one;
  const lower = range(n).reduce((sum, k) => sum.plus(binomial(n + 1, k).times(bernoulli(k))), Rational.zero);
  return lower.div(-(n + 1));
});

/** Gauss's series 2F1(a, b; c; z), for |z| up to 0.999. */
export function hypergeometric(a: number, b: number, c: number, z: Long): Long {
  if (!z.abs().lte(0.999)) throw new RangeError(`the hypergeometric series is not summed at ${z.toString()}`);
  const Long = precisionOf(z);
  const bits = bitsFor(Long.precision) + 64;
  const shift = BigInt(bits);
  const x = toFixedPoint(z, bits);
  const [p, q, r] = [a, b, c].map((parameter) => Rational.of(parameter));
  const raised = ({ numerator, denominator }: Rational, k: bigint): bigint => numerator + k * denominator;
  let sum = 0n;
  for (let term = 1n << shift, k = 0n; term !== 0n; k++) {
    sum += term;
    const above = raised(p, k) * raised(q, k) * r.denominator;
    const below = raised(r, k) * (k + 1n) * p.denominator * q.denominator;
    if (above === 0n) break;
    if (below === 0n) throw new RangeError(`the hypergeometric series has a pole at c = ${c}`);
    // A shift alone would round a negative term to -1 for ever.
    term = sizeOf(term) > 1n ? (((term * x) >> shift) * above) / below : 0n;
  }
  return fromFixedPoint(sum, bits, Long);
}

/** The Taylor coefficients 1/k! of exp, for k < count. */
export function exponentialSeries(count: number): Rational[] {
  return range(count).map((k) => Rational.one.div(factorial(k)));
}

/** By the series of exp(x²) erf(x), whose terms have one sign. */
export function erf(x: Long): Long {
  const [Long, squared] = [precisionOf(x), x.times(x)];
  if (!squared.lt(3 * Long.precision)) return new Long(Math.sign(x.toNumber()));
  let [sum, term] = [new Long(0), x];
  for (let n = 3; !sum.plus(term).eq(sum); n += 2) [sum, term] = [sum.plus(term), term.times(squared).times(2).div(n)];
  return sum.times(2).times(exp(squared.neg())).div(pi(Long).sqrt());
}

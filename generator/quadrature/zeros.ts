/**
 * The Gauss rule of a recurrence. Each node is a zero of p_n, found by Newton's method from an eigenvalue in doubles.
 * The signs of p_0 .. p_n count the zeros below a point, so a bad guess ends in bisection and never in the wrong zero.
 * All of it runs in fixed point, on y = (x - centre)/spread.
 */
import { range } from "../algebra/lists.js";
import { type Long, type Precision, withDigits } from "../algebra/long.js";
import { bitsFor, decadesOf, fromFixedPoint, toFixedPoint } from "../algebra/long-float.js";
import { bitLength, sizeOf } from "../algebra/whole.js";
import { tridiagonalEigenvalues } from "./eigenvalues.js";
import type { Progress } from "./effort.js";
import { type Recurrence, squaredNorms } from "./recurrence.js";
import { type Evaluator, inFixedPoint, inPairs, type Values } from "./values.js";

export interface Rule {
  /** Ascending. */
  readonly nodes: readonly Long[];
  readonly weights: readonly Long[];
}

/** Above so many digits, the first guesses come from a rule with half of them. */
const LONG_RULE = 80;
/** Those of a pair of doubles. A rule of n nodes loses about the digits of n². */
const PAIR_DIGITS = 31;
/** Steps of so few bits are rounding. */
const NOISE_BITS = 16;

/**
 * @param digits Newton's method stops at a step that is so many digits below the gap to the next node.
 * @param guesses Of the nodes.
 */
export function ruleOf(
  recurrence: Recurrence,
  Long: Precision,
  digits: number,
  progress: Progress,
  guesses?: readonly Long[],
): Rule {
  const pairDigits = PAIR_DIGITS - 2 * Math.log10(recurrence.alpha.length);
  const isShort = !guesses && digits <= pairDigits && Long.precision <= LONG_RULE;
  const polynomials = new Polynomials(recurrence, Long, isShort);
  if (!isShort && !guesses) {
    const half = Long.precision > LONG_RULE ? Math.ceil(Long.precision / 2) + 10 : Long.precision;
    guesses = ruleOf(recurrence, withDigits(half), half < Long.precision ? half / 2 : pairDigits / 2, progress).nodes;
  }
  const starts = guesses?.map((x) => polynomials.scaled(x)) ?? polynomials.eigenvalues();
  const count = starts.length;
  const mirrored = recurrence.alpha.every((shift) => shift.isZero()) ? count >> 1 : 0;
  const nodes: Long[] = [];
  const weights: Long[] = [];
  for (let n = mirrored; n < count; n++) {
    const start = mirrored > 0 && 2 * n + 1 === count ? 0n : starts[n];
    const gaps = starts.slice(Math.max(0, n - 1), n + 2).flatMap((y, k, near) => (k > 0 ? [y - near[k - 1]] : []));
    const gap = sizeOf(gaps.reduce((a, b) => (b < a ? b : a), gaps[0] ?? 0n));
    [nodes[n], weights[n]] = polynomials.nodeAndWeight(n, start, gap >> BigInt(bitsFor(digits)));
    progress("node", n + 1 - mirrored, count - mirrored);
  }
  for (const n of range(mirrored)) {
    nodes[n] = nodes[count - 1 - n].neg();
    weights[n] = weights[count - 1 - n];
  }
  return { nodes, weights };
}

/** The recurrence with each polynomial divided by the power of 2 that is nearest to its norm. */
class Polynomials {
  private readonly bits: number;
  private readonly centre: Long;
  private readonly spread: Long;
  private readonly diagonal: readonly Long[];
  private readonly squares: readonly Long[];
  private readonly valuesAt: Evaluator;
  /** The squared norm of the last but one, after that division. */
  private readonly norm: Long;
  /** Gershgorin's bound on the zeros. */
  private readonly bound: bigint;

  constructor(
    { alpha, beta }: Recurrence,
    private readonly Long: Precision,
    isShort: boolean,
  ) {
    const bits = (this.bits = bitsFor(Long.precision) + NOISE_BITS);
    const variance = new Long(beta[1] ?? 1);
    this.centre = alpha[0];
    this.spread = variance.sqrt();
    this.diagonal = alpha.map((shift) => new Long(shift).minus(this.centre).div(this.spread));
    this.squares = beta.map((factor, k) => (k === 0 ? new Long(1) : new Long(factor).div(variance)));
    const norms = squaredNorms({ alpha, beta: this.squares });
    const scales = norms.map((norm) => Math.round((decadesOf(norm) * Math.log2(10)) / 2));
    const steps = this.diagonal.map((shift, k) => ({
      alpha: toFixedPoint(shift, bits),
      beta: k === 0 ? 0n : toFixedPoint(this.squares[k], bits + scales[k - 1] - scales[k]),
      halvings: (scales[k + 1] ?? scales[k]) - scales[k],
    }));
    this.norm = norms[alpha.length - 1].times(beta[0]).div(Long.pow(4, scales[alpha.length - 1]));
    const largest = Long.max(...this.squares)
      .sqrt()
      .times(3)
      .plus(Long.max(...this.diagonal.map((a) => a.abs())));
    this.bound = toFixedPoint(largest, bits);
    const fitsDoubles = largest.e < 20 && this.squares.every(({ e }) => e > -20);
    this.valuesAt = (isShort && fitsDoubles ? inPairs : inFixedPoint)(steps, bits);
  }

  scaled(x: Long): bigint {
    return toFixedPoint(new this.Long(x).minus(this.centre).div(this.spread), this.bits);
  }

  eigenvalues(): bigint[] {
    const beside = this.squares.slice(1).map((square) => Math.sqrt(square.toNumber()));
    const found = tridiagonalEigenvalues(
      this.diagonal.map((shift) => shift.toNumber()),
      beside,
    );
    return Array.from(found, (y) => (Number.isFinite(y) ? toFixedPoint(new this.Long(y), this.bits) : 0n));
  }

  nodeAndWeight(index: number, start: bigint, tolerance: bigint): [node: Long, weight: Long] {
    let low = -this.bound;
    let high = this.bound;
    for (let y = start, lastStep = high - low; ;) {
      const stretch = Math.max(0, bitLength(y) - this.bits);
      const values = this.valuesAt(y, stretch);
      const { value, slope, changes } = values;
      const zerosBelow = this.diagonal.length - changes;
      if (zerosBelow > index) high = y;
      else low = y;
      const step = slope === 0n ? lastStep : (value << BigInt(this.bits + stretch)) / slope;
      const headsDown = value !== 0n && value < 0n === slope < 0n;
      const isNearest = zerosBelow === index + Number(headsDown);
      const enough = tolerance + (1n << BigInt(NOISE_BITS + stretch));
      if (isNearest && sizeOf(step) <= enough) return this.resultAt(y - step, values, stretch);
      if (high - low <= 1n << BigInt(stretch)) return this.resultAt(y, values, stretch);
      const converges = isNearest && 2n * sizeOf(step) < lastStep && y - step > low && y - step < high;
      const next = converges ? y - step : this.between(low, high);
      lastStep = sizeOf(next - y);
      y = next;
    }
  }

  /** Halfway, or where the ends differ by orders of magnitude, halfway in those. */
  private between(low: bigint, high: bigint): bigint {
    const orders = bitLength(high) - Math.max(this.bits, bitLength(low));
    return orders > 2 ? high >> BigInt(orders >> 1) : (low + high) >> 1n;
  }

  /** The weight is 1 / Σ p_k²/norm_k, and Christoffel and Darboux give that sum from the last two polynomials. */
  private resultAt(y: bigint, values: Values, stretch: number): [node: Long, weight: Long] {
    const { value, before, hidden, slope, slopeBefore } = values;
    const { Long, bits } = this;
    const sum = fromFixedPoint(slope * before - slopeBefore * value, 2 * (bits - hidden) + stretch, Long);
    const node = fromFixedPoint(y, bits, Long).times(this.spread).plus(this.centre);
    return [node, this.norm.div(sum)];
  }
}

/**
 * A weight's recurrence from its samples, by Stieltjes' procedure (Gautschi 2004, Sec. 2.2.3): each polynomial is carried
 * as its values at the samples, and its norm and mean give the next. Unlike the way through moments, this loses no
 * digits as the degree grows. It runs in fixed point, on y = (x - mean)/spread.
 */
import { type Long, precisionOf, total, withDigits } from "../algebra/long.js";
import { bitsFor, decadesOf, fromFixedPoint, toFixedPoint } from "../algebra/long-float.js";
import { bitLength, sizeOf } from "../algebra/whole.js";
import type { Effort } from "./effort.js";
import type { Recurrence } from "./recurrence.js";
import { type Density, type Mass, Sampler } from "./sampling.js";
import type { Place } from "./substitutions.js";

const GUARD_DIGITS = 8;
/** The halves of the samples need not agree in the last digits, which the working precision has to spare. */
const SPARE_DIGITS = 6;
/**
 * Together the halves reach about twice the degree and the digits that each does. The first two attempts rely on that, since they
 * are held against each other.
 */
const WATCHED_SHARE = 0.6;
/** If halving the step so often gains no degree, then it is rounding that holds the procedure up. */
const MOST_STALLS = 3;

/** @returns Nothing, if it needs more digits. */
export function sampledRecurrence(
  density: Density,
  breaks: readonly Place[],
  degree: number,
  effort: Effort,
): Recurrence | undefined {
  const Long = withDigits(effort.Long.precision + GUARD_DIGITS);
  const sampler = new Sampler(density, breaks, degree, { ...effort, Long });
  for (let reached = 0, stalls = 0; stalls < MOST_STALLS;) {
    const recurrence = confirmedRecurrence(sampler.finer(reached), degree, effort);
    const count = recurrence.alpha.length + recurrence.beta.length;
    if (count > degree) return recurrence;
    stalls = count > 1 && count <= reached ? stalls + 1 : 0;
    reached = count;
  }
  return undefined;
}

/** √mass times the last two polynomials at one sample, over 2^hidden. Far out they start below any fixed point, and grow. */
interface Track {
  readonly y: bigint;
  readonly parity: number;
  /** With more bits than this hidden, it adds nothing to the sums. */
  readonly silentAbove: number;
  value: bigint;
  before: bigint;
  hidden: number;
}

/** Of a weight that is even, the masses on one side of 0, doubled. */
function folded(masses: readonly Mass[]): Mass[] | undefined {
  const isEven = masses.every(({ x, mass }, n) => {
    const image = masses[masses.length - 1 - n];
    return x.eq(image.x.neg()) && mass.eq(image.mass);
  });
  if (!isEven) return undefined;
  return masses.slice(masses.length >> 1).map((one) => (one.x.isZero() ? one : { ...one, mass: one.mass.times(2) }));
}

/** The coefficients up to the moment of this degree, or fewer if the even and the odd masses part too soon. */
function confirmedRecurrence(all: readonly Mass[], degree: number, effort: Effort): Recurrence {
  const half = folded(all);
  const masses = half ?? all;
  const Long = precisionOf(masses[0].mass);
  const whole = total(masses.map(({ mass }) => mass));
  const share = effort.attempt < 2 ? WATCHED_SHARE : 1;
  const digits = share * (effort.Long.precision - SPARE_DIGITS);
  // The totals of the halves show most steps that are too coarse, before any work on the tracks.
  const imbalance = total(masses.map(({ mass, isOdd }) => (isOdd ? mass.neg() : mass)));
  if (decadesOf(imbalance) > decadesOf(whole) - digits) return { alpha: [], beta: [] };
  const average = (f: (x: Long) => Long): Long => total(masses.map(({ x, mass }) => mass.times(f(x)))).div(whole);
  const mean = half ? new Long(0) : average((x) => x);
  const spread = average((x) => x.minus(mean).abs());
  const alpha: Long[] = [];
  const beta: Long[] = [];
  if (spread.isZero()) return { alpha, beta };

  const bits = bitsFor(Long.precision);
  const point = BigInt(bits);
  const trusted = BigInt(bitsFor(digits));
  const watched = share * degree;
  const tracks = masses.map(({ x, mass, isOdd }) => trackOf(x.minus(mean).div(spread), mass.div(whole), isOdd, bits));
  // Each polynomial is monic but for a power of 2, which keeps its norm near 1.
  let last = { norm: 1n, scale: 0 };
  for (let k = 0; 2 * k <= degree; k++) {
    effort.progress("degree", 2 * k, degree);
    const { norms, firsts } = sumsOver(tracks, !half);
    const norm = norms[0] + norms[1];
    if (norm === 0n) break;
    if (2 * k <= watched && sizeOf(norms[0] - norms[1]) << trusted >= norm) break;
    const coupling = k === 0 ? 0n : (norm << BigInt(bits + last.scale)) / last.norm;
    beta.push(
      k === 0
        ? whole
        : fromFixedPoint(coupling, bits - last.scale, Long)
            .times(spread)
            .times(spread),
    );
    if (2 * k === degree) break;
    const first = firsts[0] + firsts[1];
    const size = sizeOf(first) + norm * (coupling + (1n << point));
    if (2 * k <= watched && sizeOf(firsts[0] - firsts[1]) << trusted >= size) break;
    const centre = first / norm;
    alpha.push(fromFixedPoint(centre, bits, Long).times(spread).plus(mean));
    last = { norm, scale: (bitLength(norm) >> 1) - bits };
    advance(tracks, centre, coupling, bits, last.scale);
  }
  return { alpha, beta };
}

function trackOf(y: Long, share: Long, isOdd: boolean, bits: number): Track {
  const root = share.sqrt();
  const hidden = Math.max(0, Math.floor(-decadesOf(root) * Math.log2(10)));
  return {
    y: toFixedPoint(y, bits),
    parity: Number(isOdd),
    silentAbove: (bits + bitsFor(Math.max(0, y.e + 1))) / 2 + SLACK_BITS,
    value: toFixedPoint(root.times(precisionOf(root).pow(2, hidden)), bits),
    before: 0n,
    hidden,
  };
}

/** How far a value may outgrow the fixed point before hidden bits are given back. */
const SLACK_BITS = 16;

/** Σ value² and Σ y value², of the even and of the odd tracks. */
function sumsOver(tracks: readonly Track[], withFirsts: boolean): { norms: bigint[]; firsts: bigint[] } {
  const norms = [0n, 0n];
  const firsts = [0n, 0n];
  for (const { y, parity, silentAbove, value, hidden } of tracks) {
    if (hidden > silentAbove) continue;
    const square = value * value;
    const shift = BigInt(2 * hidden);
    norms[parity] += square >> shift;
    if (withFirsts) firsts[parity] += (square * y) >> shift;
  }
  return { norms, firsts };
}

function advance(tracks: readonly Track[], centre: bigint, coupling: bigint, bits: number, scale: number): void {
  const shift = BigInt(bits + scale);
  const highest = 1n << BigInt(bits + SLACK_BITS);
  const lowest = -highest;
  for (const track of tracks) {
    const next = ((track.y - centre) * track.value - coupling * track.before) >> shift;
    track.before = track.value;
    track.value = next;
    if (track.hidden === 0 || (next < highest && next > lowest)) continue;
    const returned = Math.min(track.hidden, bitLength(next) - bits);
    track.value >>= BigInt(returned);
    track.before >>= BigInt(returned);
    track.hidden -= returned;
  }
}

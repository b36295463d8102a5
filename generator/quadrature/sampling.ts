/**
 * A weight as point masses: the terms of a double-exponential trapezoidal rule on each piece of its support. Scouts go
 * far towards both ends first. They find the range in which terms matter, or the reason why the weight has no moments.
 */
import { InputError } from "../../runtime/errors.js";
import { range, remember } from "../algebra/lists.js";
import { exp, type Long, type Precision } from "../algebra/long.js";
import { decadesOf } from "../algebra/long-float.js";
import type { Effort } from "./effort.js";
import { besideEnd, betweenEnds, type Place, type Substitution, towardsInfinity } from "./substitutions.js";

/** W(x), to the precision of x. */
export type Density = (x: Long) => Long;

export interface Mass {
  readonly x: Long;
  readonly mass: Long;
  /** The even and the odd ones are each a rule of twice the step. Where those two agree, the step is fine enough. */
  readonly isOdd: boolean;
}

interface Sample {
  readonly t: number;
  readonly x: Long;
  /** W dx/dt. */
  readonly term: Long;
  /** log10 of the term, of W, and of the distance from the finite end. */
  readonly decades: { readonly term: number; readonly density: number; readonly distance: number };
}

const FIRST_STEP = 1 / 4;
const FINEST_STEP = 2 ** -24;
/** Of a piece. Coarser rules could agree by chance. */
const FEWEST_SAMPLES = 60;
const MOST_EMPTY_SAMPLES = 1000;
/** Of a piece, for each digit and each degree that has been reached. Smooth weights need about a tenth of this. */
const MOST_SAMPLES = 200;
/** In t. There a finite end is 1e-200 or less away. */
const SCOUTED = 6.25;
/** The decades that samples may go towards an end, for each digit. Away from 0, x must hold as many digits. */
const DEEPEST = { atZero: 2000, elsewhere: 200 };

const shown = (x: Long): string => x.toSignificantDigits(6).toString();
const shownPower = (exponent: number): number => Number(exponent.toPrecision(4));

/** The masses for steps that halve, without an end: a caller stops when they suffice, or is refused. */
export class Sampler {
  private readonly pieces: readonly Piece[];
  private least: number = FEWEST_SAMPLES / 2;

  /**
   * @param breaks The ends and the places between them at which W is not smooth. At least one is finite.
   * @param degree That of the highest moment that the masses have to get right.
   */
  constructor(
    density: Density,
    breaks: readonly Place[],
    degree: number,
    private readonly effort: Effort,
  ) {
    this.pieces = breaks.slice(1).map((to, n) => new Piece(density, breaks[n], to, degree, effort));
  }

  /** In ascending order. @param reached The degree up to which the last masses were right. */
  finer(reached: number = 0): Mass[] {
    this.least *= 2;
    const counts = this.pieces.map((piece) => piece.nextCount);
    if (Math.max(...counts) > MOST_SAMPLES * (this.effort.Long.precision + reached)) {
      throw new InputError(
        "the moments of the weight do not converge; if it has a kink, a jump or a narrow peak, list that point in the support",
      );
    }
    const total = counts.reduce((a, b) => a + b);
    let done = 0;
    const tick = (): void => this.effort.progress("sample", ++done, Math.max(done, total));
    const masses = this.pieces.flatMap((piece) => piece.finer(this.least, tick));
    if (masses.length > 0) return masses;
    if (total > MOST_EMPTY_SAMPLES) throw new InputError("the weight is zero on its whole support");
    return this.finer(reached);
  }
}

class Piece {
  private readonly samples: Map<number, Sample> = new Map();
  private readonly exponentials: Map<number, Long> = new Map();
  private readonly substitution: Substitution;
  private readonly Long: Precision;
  /** Of t, a little different in each attempt. */
  private readonly unit: Long;
  /** Those at t = -∞ and at t = ∞. Only the second can be infinite. */
  private readonly ends: readonly Long[];
  /** The range of t outside which no term matters. */
  private span: readonly number[];
  private step: number = FIRST_STEP;

  constructor(
    private readonly density: Density,
    from: Place,
    to: Place,
    private readonly degree: number,
    { Long, attempt }: Effort,
  ) {
    this.Long = Long;
    this.unit = Long.div(64 - attempt, 64);
    const places = from(Long.precision).isFinite() ? [from, to] : [to, from];
    this.ends = places.map((place) => place(Long.precision));
    const far = this.ends[1];
    const hasHeavyTail = !far.isFinite() && this.fallsLikePower(places[0], far.s);
    this.substitution = far.isFinite()
      ? betweenEnds(from, to, Long)
      : towardsInfinity(places[0], far.s, hasHeavyTail, Long);
    this.span = this.scout(!far.isFinite() && !hasHeavyTail);
  }

  get nextCount(): number {
    return (2 * (this.span[1] - this.span[0])) / this.step + 1;
  }

  /** Halves the step, and again while fewer than `least` samples matter, as in a narrow peak. */
  finer(least: number, tick: () => void): Mass[] {
    const count = this.nextCount;
    const step = (this.step /= 2);
    const samples = range(count).map((n) => {
      tick();
      return this.checked(this.sampleAt(this.span[0] + n * step));
    });
    const [first, last] = this.mattering(samples);
    if (first === undefined) return [];
    const kept = samples.slice(Math.max(0, first - 1), last + 2);
    this.span = [kept[0].t, kept[kept.length - 1].t];
    if (kept.length < least && step > FINEST_STEP) return this.finer(least, tick);
    const size = this.unit.div(1 / step);
    const masses = kept
      .filter(({ term }) => !term.isZero())
      .map(({ t, x, term }) => ({ x, mass: term.times(size), isOdd: (t / step) % 2 !== 0 }));
    return this.ends[1].lt(this.ends[0]) ? masses.reverse() : masses;
  }

  private sampleAt(t: number): Sample {
    return remember(this.samples, t, () => {
      const { x, distance, slope } = this.substitution(t, (at) => this.exponential(at));
      const density = this.density(x);
      const term = slope.times(density);
      return {
        t,
        x,
        term,
        decades: { term: decadesOf(term), density: decadesOf(density), distance: decadesOf(distance) },
      };
    });
  }

  /** exp(unit t), as the product of those for the lowest bit of t and for the rest, which coarser steps have needed. */
  private exponential(t: number): Long {
    return remember(this.exponentials, t, () => {
      if (Number.isInteger(t)) return exp(this.unit.times(t));
      let bit = Math.sign(t);
      while (t % bit !== 0) bit /= 2;
      if (t === bit) return exp(this.unit.div(1 / bit));
      return this.exponential(t - bit).times(this.exponential(bit));
    });
  }

  private checked(sample: Sample): Sample {
    if (sample.term.isFinite() && sample.term.gte(0)) return sample;
    const found = shown(this.density(sample.x));
    throw new InputError(`the weight is ${found} at x = ${shown(sample.x)}; it must be finite and not negative`);
  }

  /** @throws InputError if it falls too slowly for the moments that are needed. */
  private fallsLikePower(end: Place, direction: number): boolean {
    const beside = besideEnd(end, this.Long);
    const [near, middle, far] = [100, 200, 300].map((decades) =>
      decadesOf(this.density(beside(new this.Long(`${direction}e${decades}`)))),
    );
    const exponent = (far - middle) / 100;
    const towards = `towards ${direction < 0 ? "-" : ""}inf`;
    if (far === Infinity || exponent > -0.01)
      throw new InputError(`the weight has no finite moments: it does not decay ${towards}`);
    if (!(far - middle > 1.3 * (middle - near) - 2)) return false;
    const firstInfinite = Math.max(0, Math.ceil(-exponent - 1 - 1e-9));
    if (firstInfinite > this.degree) return true;
    const fall = `it falls only like |x|^${shownPower(exponent)} ${towards}`;
    if (firstInfinite === 0) throw new InputError(`the weight has no finite moments: ${fall}`);
    throw new InputError(
      `the weight has no finite moments of degree ${firstInfinite} or more: ${fall}. This rule needs them up to degree ${this.degree}` +
        (firstInfinite > 1 ? `; a Gauss rule can have up to ${firstInfinite >> 1} point(s)` : ""),
    );
  }

  /** @param isSlow Whether x grows only like exp(t), so that scouts must take longer and longer strides. */
  private scout(isSlow: boolean): number[] {
    const even = range((2 * SCOUTED) / FIRST_STEP + 1).map((n) => n * FIRST_STEP - SCOUTED);
    const strides = isSlow ? range(20).map((n) => Math.round(SCOUTED * 1.25 ** (n + 1))) : [];
    // Far out a formula may overflow to ∞/∞. That is only an error within the span, which is sampled again.
    const scouts = [...even, ...strides].map((t) => this.sampleAt(t)).filter(({ term }) => !term.isNaN());
    scouts.filter(({ term }) => term.isFinite()).forEach((scout) => this.checked(scout));
    for (const side of [0, 1]) {
      const outwards = (n: number): Sample => scouts[side === 0 ? n : scouts.length - 1 - n];
      while (scouts.length > 1 && scouts[this.mattering(scouts)[side]] === outwards(0)) {
        this.requireIntegrable(side, outwards(0), outwards(1));
        const next = this.checked(this.sampleAt(outwards(0).t + (2 * side - 1) * FIRST_STEP));
        scouts.splice(side * scouts.length, 0, next);
      }
    }
    const [first, last] = this.mattering(scouts);
    return first === undefined ? [-3, 3] : [scouts[first - 1]?.t ?? -3, scouts[last + 1]?.t ?? 3];
  }

  /** Of the two outermost samples at an end, at which the terms still matter. */
  private requireIntegrable(side: number, { decades: outer }: Sample, { decades: inner }: Sample): void {
    const end = this.ends[side];
    const depth = Math.abs(outer.distance);
    const exponent = (outer.density - inner.density) / (outer.distance - inner.distance);
    const deepest = this.Long.precision * (end.isZero() ? DEEPEST.atZero : DEEPEST.elsewhere);
    if (!end.isFinite()) {
      if (depth < deepest) return;
      throw new InputError(`the weight falls too slowly for its moment of degree ${this.degree} to be integrated`);
    }
    const growth = (): string =>
      `towards x = ${shown(end)} it grows like the distance to the power ${shownPower(exponent)}`;
    if (outer.density === Infinity)
      throw new InputError(
        `the weight has no finite moments: it grows faster than any power towards x = ${shown(end)}`,
      );
    if (depth > 1000 && exponent < -1 + 1e-9) throw new InputError(`the weight has no finite moments: ${growth()}`);
    if (depth > deepest) throw new InputError(`the weight is too singular to be integrated: ${growth()}`);
  }

  /**
   * The first and the last sample that matter, if any does. Beyond the nodes a polynomial grows like a power of the
   * distance from the largest term, but close to a finite end it no longer changes.
   */
  private mattering(samples: readonly Sample[]): number[] {
    const digits = this.Long.precision;
    const indexOfLargest = (values: readonly number[]): number =>
      values.reduce((best, value, n) => (value > values[best] ? n : best), 0);
    const top = indexOfLargest(samples.map(({ decades }) => decades.term));
    const mode = samples[top];
    if (!mode || mode.term.isZero()) return [];
    return [samples.slice(0, top + 1).reverse(), samples.slice(top)].map((outwards, side) => {
      const scores = outwards.map(({ x, decades }) => decades.term + this.degree * decadesOf(x.minus(mode.x)) || 0);
      scores[0] = -Infinity;
      const best = indexOfLargest(scores);
      const peak = outwards[best].decades;
      const steps = outwards.findLastIndex(({ decades: { term, distance } }, n) => {
        const isAtEnd = distance < peak.distance - digits - 8 && term < peak.term - digits - 8;
        const mattersHigh = scores[n] > scores[best] - digits - this.degree / 2;
        return term >= mode.decades.term - digits || (mattersHigh && !(isAtEnd && this.ends[side].isFinite()));
      });
      return side === 0 ? top - steps : top + steps;
    });
  }
}

/**
 * Rules along one coordinate of momentum, each with the matrix by which a drift along it moves particles between its nodes.
 *
 * The matrix is the weak form: for each function ψ that the nodes interpolate, d/dt Σ ψ N = Σ ψ′ ċ N, where N counts a node's
 * particles and ċ is their drift. So the laws of all such moments hold exactly, that of the number first of all.
 */
import { memoised, range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { total, totalOrZero, turn, Working } from "../../algebra/long.js";
import { pi } from "../../algebra/transcendental.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";

export interface Line {
  readonly points: readonly Long[];
  /** For whole integrands. */
  readonly weights: readonly Long[];
  /** The number of nodes between two cuts. */
  readonly span: number;
  /** The number of powers whose slopes are exact, if that is fewer. */
  readonly exactOn?: number;
  /** Whether the last node lies beside the first. */
  readonly isClosed: boolean;
  /** Whether it has an end at which its weight does not vanish. */
  readonly isCutOff?: boolean;
  /** [i][k] is what node i gains from unit ċ N at node k. */
  slopes(): Long[][];
}

/** A Gauss rule between two ends, at which its weight function has the values `rims`. */
export interface Piece {
  readonly points: readonly Long[];
  readonly gaussian: readonly Long[];
  readonly weights: readonly Long[];
  readonly ends: readonly Long[];
  readonly rims: readonly Long[];
}

const legendre = memoised((count: number) => gaussRule(namedWeight("legendre"), count, Working.precision));

/** Gauss and Legendre's rule on each of so many equal parts of an interval. */
export function evenPieces(from: Long, to: Long, parts: number, count: number): Piece[] {
  const rule = legendre(count);
  const half = to.minus(from).div(2 * parts);
  const weights = rule.weights.map((weight) => half.times(weight));
  return range(parts).map((part) => {
    const at = (x: Long | number): Long => totalOrZero([from, half.times(2 * part + 1), half.times(x)]);
    return {
      points: rule.nodes.map(at),
      gaussian: weights,
      weights,
      ends: [at(-1), at(1)],
      rims: [new Working(1), new Working(1)],
    };
  });
}

export const mirrored = ({ points, gaussian, weights, ends, rims }: Piece): Piece => ({
  points: points.map((x) => x.neg()).reverse(),
  gaussian: gaussian.toReversed(),
  weights: weights.toReversed(),
  ends: ends.map((x) => x.neg()).reverse(),
  rims: rims.toReversed(),
});

const productOf = (factors: readonly Long[]): Long => factors.reduce((a, b) => a.times(b), new Working(1));

/** The polynomials that are 1 at one node and 0 at the others: their slopes [i][k] at the nodes, and their values elsewhere. */
export function cardinals(points: readonly Long[]): { slopes: Long[][]; at(x: Long): Long[] } {
  const gaps = (x: Long, i: number): Long[] => points.toSpliced(i, 1).map((other) => x.minus(other));
  const products = points.map((x, i) => productOf(gaps(x, i)));
  const slope = (i: number, k: number): Long =>
    i === k
      ? totalOrZero([new Working(0), ...gaps(points[i], i).map((gap) => Working.div(1, gap))])
      : products[k].div(products[i]).div(points[k].minus(points[i]));
  return {
    slopes: points.map((_, i) => points.map((_, k) => slope(i, k))),
    at: (x) => points.map((_, i) => productOf(gaps(x, i)).div(products[i])),
  };
}

/** Pieces of equal size. Through a cut passes the mean of the fluxes that its two sides extrapolate. */
export function joined(pieces: readonly Piece[], isClosed: boolean = false): Line {
  const span = pieces[0].points.length;
  const points = pieces.flatMap((piece) => piece.points);
  const slopes = (): Long[][] => {
    const bases = pieces.map((piece) => cardinals(piece.points));
    const matrix = points.map((_, i) => {
      const own = Math.floor(i / span);
      return points.map((_, k) => bases[own].slopes[i % span][k - own * span] ?? new Working(0));
    });
    for (const below of range(pieces.length - Number(!isClosed))) {
      const sides = [below, (below + 1) % pieces.length].flatMap((n, above) => {
        const { ends, rims, gaussian } = pieces[n];
        return bases[n].at(ends[1 - above]).map((value, k) => ({
          node: n * span + k,
          gain: value.times(2 * above - 1),
          flux: value
            .times(rims[1 - above])
            .div(gaussian[k])
            .div(2),
        }));
      });
      for (const { node: i, gain } of sides)
        for (const { node: k, flux } of sides) matrix[i][k] = totalOrZero([matrix[i][k], gain.times(flux)]);
    }
    return matrix;
  };
  return { points, weights: pieces.flatMap((piece) => piece.weights), span, isClosed, slopes };
}

/** An even number of equal angles, which interpolate by sines and cosines. Or four quadrants, if f may jump across the axes. */
export function circleOf(count: number, isCut: boolean): Line {
  const whole = pi(Working).times(2);
  if (isCut) return joined(evenPieces(new Working(0), whole, 4, Math.ceil(count / 4)), true);
  const span = 2 * Math.ceil(count / 2);
  const slopes = (): Long[][] => {
    const byGap = range(span).map((gap) => {
      const [cosine, sine] = turn(gap, 2 * span);
      return gap === 0 ? sine : cosine.div(sine).times((-1) ** gap / 2);
    });
    return range(span).map((i) => range(span).map((k) => byGap[(k - i + span) % span]));
  };
  const points = range(span).map((k) => whole.times(2 * k + 1).div(2 * span));
  return { points, weights: points.map(() => whole.div(span)), span, isClosed: true, slopes };
}

/** A line on which the nodes that symmetries relate are one. */
export interface Folded extends Line {
  readonly whole: Line;
  /** For each node of the whole line, the one that stands for it. */
  readonly places: readonly number[];
}

/** @param mirrors Each gives the image of a node, and reverses the coordinate. With "all", every node is one. */
export function folded(whole: Line, mirrors: readonly ((k: number) => number)[] | "all"): Folded {
  const [orbits, places]: [Map<number, number>[], number[]] = [[], []];
  whole.points.forEach((_, first) => {
    if (places[first] !== undefined) return;
    const orbit = new Map(mirrors === "all" ? whole.points.map((_, k) => [k, 0]) : [[first, 1]]);
    for (const [k, sign] of orbit) {
      places[k] = orbits.length;
      for (const image of mirrors === "all" ? [] : mirrors) if (!orbit.has(image(k))) orbit.set(image(k), -sign);
    }
    orbits.push(orbit);
  });
  const slopes = (): Long[][] => {
    const matrix = whole.slopes();
    const between = (to: Map<number, number>, from: Map<number, number>): Long =>
      totalOrZero([...to.keys()].flatMap((i) => [...from].map(([k, sign]) => matrix[i][k].times(sign)))).div(from.size);
    return orbits.map((to) => orbits.map((from) => between(to, from)));
  };
  return {
    ...whole,
    points: orbits.map((orbit) => whole.points[[...orbit.keys()][0]]),
    weights: orbits.map((orbit) => total([...orbit.keys()].map((k) => whole.weights[k]))),
    span: Math.min(whole.span, orbits.length),
    slopes,
    whole,
    places,
  };
}

/**
 * Proved values of ∫ y^k (y (y + 2ζ))^((d-2)/2) / (exp(y - α) + s) dy over [0, ∞), by direct integration. The range is
 * cut into pieces, on each of which the integrand is a power series. Each piece reaches a third of the way to the edge of
 * a disc on which the integrand is bounded, so by Cauchy's estimate term n is at most that bound over 3^n.
 */
import { range } from "../algebra/lists.js";
import { type Long, withDigits } from "../algebra/long.js";
import { Rational } from "../algebra/rational.js";
import { gamma } from "../algebra/special.js";
import { Ball } from "./ball.js";

export interface ThermalWeight {
  readonly dimensions: number;
  /** 0 for a classical gas, 1 for fermions and -1 for bosons. */
  readonly sign: number;
  readonly alpha: Rational;
  readonly zeta: Rational;
  /** In 2 dimensions, a further factor 1/√y. */
  readonly overRoot?: boolean;
}

const WIDEST_STEP = 16;
const least = (a: Rational, b: Rational): Rational => (a.minus(b).numerator < 0n ? a : b);

/** The first `count` moments, each to about `digits` digits. */
export function thermalMoments(weight: ThermalWeight, count: number, digits: number): Ball[] {
  const { dimensions, sign, alpha, zeta } = weight;
  // No disc around y = 0 avoids the pole of these bosons. But 1/(e^y - 1) = 1/(e^y + 1) + 2/(e^2y - 1).
  if (dimensions === 3 && zeta.isZero() && sign < 0 && alpha.isZero())
    return thermalMoments({ ...weight, sign: 1 }, count, digits).map((moment, k) =>
      moment.scaled(Rational.of(2 ** (k + 1), 2 ** (k + 1) - 1)),
    );
  if (dimensions === 3 && zeta.isZero())
    return thermalMoments({ ...weight, dimensions: 2 }, count + 1, digits).slice(1);
  // Errors are absolute, so a dilute gas needs more digits.
  const nepers = Math.LN10 * digits + Math.max(0, -alpha.toNumber());
  let end = Math.max(2 * count + 2, alpha.toNumber() + 2);
  while (end - alpha.toNumber() - count * Math.log(end) < nepers + 3) end *= 1.05;
  const bits = BigInt(Math.ceil((nepers + count * Math.log(2 * end)) / Math.LN2) + 100);

  let [sums, from] = [range(count).map(() => Ball.of(0, bits)), Rational.zero];
  while (from.toNumber() < end) {
    const first = from.isZero();
    const centreAt = (step: Rational): Rational => (first ? from : from.plus(step));
    let step = Rational.of(WIDEST_STEP);
    while (discAt(weight, centreAt(step)).radius.minus(step.times(3)).numerator < 0n) step = step.div(2);
    const piece = integratePiece(weight, centreAt(step), step, count, nepers, bits);
    [sums, from] = [sums.map((sum, k) => sum.plus(piece[k])), centreAt(step).plus(step)];
  }
  // Out there the integrand is below 2 y^k (y + ζ + 1) exp(α - y), which falls at least as fast as exp(-y/2).
  const tail = Ball.exp(alpha.minus(from), bits).scaled(from.plus(zeta).plus(1).times(4));
  const scale = Ball.exp(sign === 0 ? alpha : Rational.zero, bits);
  return sums.map((sum, k) => sum.times(scale).widened(tail.scaled(from.pow(k))));
}

/** F_s(α) for s = 1, 2, ... or 1/2, 3/2, ... up to `highest`, with the sign of `ThermalWeight`. */
export function quantumIntegrals(sign: number, alpha: number, highest: number, digits: number): Long[] {
  const overRoot = !Number.isInteger(highest);
  const weight = { dimensions: 2, sign, alpha: Rational.of(alpha), zeta: Rational.zero, overRoot };
  const Long = withDigits(digits + 15);
  return thermalMoments(weight, Math.ceil(highest), digits).map((moment, k) =>
    moment.toLong(Long.precision).div(gamma(new Long(k + (overRoot ? 0.5 : 1)))),
  );
}

/** A disc around `centre` in which the integrand, without its y^k and any root of y at 0, is analytic and below `bound`. */
function discAt(
  { dimensions, sign, alpha, zeta, overRoot }: ThermalWeight,
  centre: Rational,
): { radius: Rational; bound: Rational } {
  const gap = centre.minus(alpha);
  const distance = gap.numerator < 0n ? gap.neg() : gap;
  // Away from α, the occupation is within 1/(exp(distance/4) - 1) of 0 or 1. Near it, fermions have Re exp(y - α) > 0.
  let [radius, bound] =
    sign === 0
      ? [centre.plus(1), Rational.of(3)]
      : sign < 0 || distance.toNumber() > 2
        ? [distance.times(0.75), Rational.of(4).div(distance).plus(1)]
        : [Rational.of(1.5), Rational.one];
  if (dimensions === 3) {
    radius = least(radius, centre.isZero() ? zeta.times(2) : centre);
    bound = bound.times(centre.plus(radius).plus(zeta).plus(1));
  }
  if (overRoot && !centre.isZero()) {
    radius = least(radius, centre.times(0.75));
    bound = bound.times(Rational.one.div(centre).plus(1));
  }
  return { radius, bound };
}

/** y = centre + step t, with t from -1 to 1, or from 0 to 1 where the centre is 0. */
function integratePiece(
  weight: ThermalWeight,
  centre: Rational,
  step: Rational,
  count: number,
  nepers: number,
  bits: bigint,
): Ball[] {
  const { bound } = discAt(weight, centre);
  const growth = count * Math.log(1 + centre.plus(step).toNumber());
  const terms = Math.ceil((nepers + growth + Math.log(bound.toNumber() * WIDEST_STEP)) / Math.log(3)) + 2;
  const remainder = Ball.of(bound.times(3).div(3n ** BigInt(terms)), bits);
  // Twice the power of y, and of y + 2ζ.
  const twice = weight.dimensions === 3 ? 1 : weight.overRoot ? -1 : 0;
  const origins = twice > 0 ? [centre, centre.plus(weight.zeta.times(2))] : twice < 0 ? [centre] : [];

  let series = occupation(weight, centre, step, terms, bits);
  for (const origin of origins.filter((at) => !at.isZero())) {
    const root = [Ball.sqrt(origin.pow(twice), bits)];
    for (let n = 1; n < terms; n++)
      root.push(root[n - 1].scaled(step.div(origin).times(Rational.of(twice + 2 - 2 * n, 2 * n))));
    const factor = series;
    series = factor.map((_, n) => Ball.dot(root.slice(0, n + 1).reverse(), factor, bits));
  }

  // The integrals of the powers of t, and with them of t^j times the series.
  const powers = range(terms + count).map((n) =>
    Ball.of(centre.isZero() ? Rational.of(2, 2 * n + 2 + twice) : Rational.of(n % 2 === 0 ? 2 : 0, n + 1), bits),
  );
  const width = Ball.sqrt(step.pow(centre.isZero() ? 2 + twice : 2), bits);
  let row = range(count).map((j) => Ball.dot(series, powers.slice(j), bits).widened(remainder).times(width));
  return range(count).map(() => {
    const [moment, ...higher] = row;
    row = higher.map((next, j) => row[j].scaled(centre).plus(next.scaled(step)));
    return moment;
  });
}

/** The series in t of 1/(exp(y - α) + s), or of exp(-y) for a classical gas. Its exponential is the small one. */
function occupation(
  { sign, alpha }: ThermalWeight,
  centre: Rational,
  step: Rational,
  terms: number,
  bits: bigint,
): Ball[] {
  const gap = sign === 0 ? centre : centre.minus(alpha);
  const side = gap.numerator < 0n ? 1 : -1;
  const small = [Ball.exp(gap.times(side), bits)];
  for (let n = 1; n < terms; n++) small.push(small[n - 1].scaled(step.times(side).div(n)));
  if (sign === 0) return small;

  const [one, zero] = [Ball.of(1, bits), Ball.of(0, bits)];
  const [lead, ...lower] = small.map((term) => term.scaled(sign));
  const [inverse, quotient]: [Ball, Ball[]] = [lead.plus(one).inverse(), []];
  for (let n = 0; n < terms; n++) {
    const above = side < 0 ? small[n] : n === 0 ? one : zero;
    quotient.unshift(above.minus(Ball.dot(lower, quotient, bits)).times(inverse));
  }
  return quotient.reverse();
}

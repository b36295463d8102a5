/** Checks of quadrature rules: exactness, its end, sign and support, and a proved enclosure of each node. */
import { range } from "../algebra/lists.js";
import { FACT_DIGITS, type Long, pi, total } from "../algebra/long.js";
import { sumOfProducts } from "../algebra/long-float.js";
import { binomial, Rational } from "../algebra/rational.js";
import { type Auditor, discrepancy, type Pair, Wide } from "./auditor.js";
import { Ball } from "./ball.js";

export interface Orthogonal<T> {
  /** Of a monic polynomial, lowest power first. */
  readonly coefficients: readonly T[];
  readonly squaredNorm: T;
}

/** Gram and Schmidt's procedure on the powers, for as many degrees as the moments allow. */
export function orthogonalPolynomials(moments: readonly Ball[]): Orthogonal<Ball>[] {
  const [{ bits }] = moments;
  const found: Orthogonal<Ball>[] = [];
  for (let k = 0; 2 * k < moments.length; k++) {
    const shares = found.map(({ coefficients, squaredNorm }) =>
      Ball.dot(coefficients, moments.slice(k), bits).times(squaredNorm.inverse()),
    );
    const lower = range(k).map((j) =>
      Ball.dot(
        shares.slice(j),
        found.slice(j).map(({ coefficients }) => coefficients[j]),
        bits,
      ).scaled(-1),
    );
    const coefficients = [...lower, Ball.of(1, bits)];
    found.push({ coefficients, squaredNorm: Ball.dot(coefficients, moments.slice(k), bits) });
  }
  return found;
}

/** How far an enclosure reaches on each side, relative to its node. */
const WIDTH = `1e-${FACT_DIGITS}`;

/**
 * Proves that a polynomial changes sign between two numbers close around each node. Nodes that are one number share
 * an enclosure. The residual counts the nodes for which that fails, or whose enclosure touches another.
 */
export function enclose(
  auditor: Auditor,
  id: string,
  what: string,
  ids: readonly string[],
  signAt: (x: Rational) => number,
): void {
  auditor.check(id, `${what} changes sign within the enclosure of each node, and no two enclosures meet`, 0, () => {
    const ends = ids.map((node) => {
      const value = auditor.value(node).toSD(FACT_DIGITS + 3);
      const margin = (value.isZero() ? new Wide(1) : value.abs()).times(WIDTH);
      return [
        value
          .minus(margin)
          .toSD(FACT_DIGITS + 2, Wide.ROUND_FLOOR)
          .toString(),
        value
          .plus(margin)
          .toSD(FACT_DIGITS + 2, Wide.ROUND_CEIL)
          .toString(),
      ] as const;
    });
    const distinct = [...new Map(ends.map((pair) => [pair[0], pair])).values()].sort(([a], [b]) =>
      new Wide(a).comparedTo(b),
    );
    const proved = distinct.filter(
      ([low, high], n) =>
        signAt(Rational.parse(low)) * signAt(Rational.parse(high)) < 0 &&
        (n === 0 || new Wide(low).gt(distinct[n - 1][1])),
    );
    ends.forEach(([low], n) => {
      const pair = proved.find(([start]) => start === low);
      if (pair) auditor.enclosures.set(ids[n], pair);
    });
    return distinct.length - proved.length;
  });
}

export interface RadialRule {
  /** The facts `radial.node[r]` are shift + scale y, and `radial.weight[r]` are `norm` times the weights in y. */
  readonly shift: Rational;
  readonly scale: Rational;
  readonly norm: Long;
  /** Of the weight in y, up to twice the number of nodes. */
  readonly moments: readonly Ball[];
}

export function checkRadialRule(auditor: Auditor, { shift, scale, norm, moments }: RadialRule): void {
  const [count, [{ bits }]] = [(moments.length - 1) / 2, moments];
  const ids = range(count).map((r) => `radial.node[${r}]`);
  const rule = (): Long[][] =>
    ids.map((node, r) => [
      auditor.value(node).minus(shift.toLong(Wide)).div(scale.toLong(Wide)),
      auditor.value(`radial.weight[${r}]`).div(norm),
    ]);
  const degree = (k: number): Pair => [
    total(rule().map(([y, weight]) => weight.times(y.pow(k)))),
    moments[k].toLong(Wide.precision),
  ];

  const rounding = auditor.equal(
    "radial.exact",
    `the radial rule equals direct integration up to degree ${2 * count - 1}`,
    () => range(2 * count).map(degree),
    0,
  );
  auditor.check(
    "radial.sharp",
    `it does not at degree ${2 * count}`,
    Number((1000 * Math.max(rounding, 10 ** -(FACT_DIGITS + 10))).toPrecision(1)),
    () => discrepancy([degree(2 * count)]),
    true,
  );
  auditor.check(
    "radial.support",
    "its weights are positive, and its nodes ascend within the weight's support",
    0,
    () => rule().filter(([y, weight], r, all) => !(weight.gt(0) && y.gt(r > 0 ? all[r - 1][0] : 0))).length,
  );
  const { coefficients } = orthogonalPolynomials(moments)[count];
  const signAt = (x: Rational): number =>
    coefficients.reduceRight((higher, c) => higher.scaled(x.minus(shift).div(scale)).plus(c), Ball.of(0, bits)).sign;
  enclose(auditor, "radial.enclosed", "in outward-rounded arithmetic, the orthogonal polynomial", ids, signAt);
}

/** The exact sign of Σ_k (-1)^k coefficient(k) x^(n - 2k). */
export function alternatingSign(n: number, coefficient: (k: number) => Rational): (x: Rational) => number {
  const coefficients = range((n >> 1) + 1).map((k) => coefficient(k).numerator * (k % 2 === 0 ? 1n : -1n));
  return ({ numerator, denominator }) => {
    let [sum, power] = [0n, 1n];
    for (const c of coefficients)
      [sum, power] = [sum * numerator * numerator + c * power, power * denominator * denominator];
    return Math.sign(Number(n % 2 === 0 ? sum : sum * numerator));
  };
}

export interface Sphere {
  readonly dimensions: number;
  /** The components that the facts `direction[j].x` and so on keep. */
  readonly axes: number;
  /** Gauss-Legendre nodes around x, or in 2 dimensions equal angles. */
  readonly polar: number;
  readonly azimuths: number;
}

export interface Ray {
  readonly cosines: readonly Long[];
  readonly weight: Long;
}

/** The directions, whose weights are equal unless they are facts. */
export function raysOf(auditor: Auditor, axes: number): Ray[] {
  const count = auditor.ids(/^direction\[\d+\]\.x$/).length;
  return range(count).map((j) => ({
    cosines: range(axes).map((axis) => auditor.value(`direction[${j}].${"xyz"[axis]}`)),
    weight: auditor.has(`direction[${j}].weight`) ? auditor.value(`direction[${j}].weight`) : Wide.div(1, count),
  }));
}

export const dotLong = (a: readonly Long[], b: readonly Long[]): Long => sumOfProducts(a.slice(0, b.length), b);

/** a, b and c of c C_(l+1) = a ξ C_l - b C_(l-1). */
export const harmonicStep = (dimensions: number, l: number): number[] =>
  dimensions === 2 ? [2, 1, 1] : [2 * l + 1, l, l + 1];

/** C_0(ξ) to C_degree(ξ): Chebyshev's polynomials in 2 dimensions, and Legendre's in 3. */
export function harmonicsAt(dimensions: number, degree: number, xi: Long): Long[] {
  const values = [new Wide(1), xi];
  for (let l = 1; l < degree; l++) {
    const [a, b, c] = harmonicStep(dimensions, l);
    values.push(
      xi
        .times(values[l])
        .times(a)
        .minus(values[l - 1].times(b))
        .div(c),
    );
  }
  return values.slice(0, degree + 1);
}

/** Unit vectors with rational components, which lie along no symmetry of a rule. */
export const SKEW: readonly (readonly Rational[])[] = [[1], [3, -4], [2, -3, 6]].map((v) =>
  v.map((part) => Rational.of(part, Math.round(Math.hypot(...v)))),
);

export function checkDirections(auditor: Auditor, { dimensions, axes, polar, azimuths }: Sphere): void {
  const degree = dimensions === 2 ? polar - 1 : axes === 1 ? 2 * polar - 1 : Math.min(2 * polar, azimuths) - 1;
  const axis = SKEW[axes - 1].map((part) => part.toLong(Wide));
  const averages = (): Pair[] => {
    const rows = raysOf(auditor, axes).map(({ cosines, weight }) =>
      harmonicsAt(2, degree + 1, dotLong(cosines, axis)).map((value) => value.times(weight)),
    );
    // On a circle cos(kθ) averages to 0, and on a sphere to 1/(1 - k²) for an even k.
    return rows[0].map((_, k) => [
      total(rows.map((row) => row[k])),
      k === 0 ? 1 : dimensions === 2 || k % 2 === 1 ? 0 : Wide.div(1, 1 - k * k),
    ]);
  };
  auditor.equal(
    "angular.exact",
    `the directions average every harmonic exactly up to degree ${degree}`,
    () => averages().slice(0, -1),
    1,
  );
  auditor.check("angular.sharp", `they do not at degree ${degree + 1}`, 1e-20, () => discrepancy(averages(), 1), true);
  auditor.check(
    "angular.support",
    "their weights are positive, and they lie on the unit sphere",
    0,
    () =>
      raysOf(auditor, axes).filter(({ cosines, weight }) => {
        const excess = dotLong(cosines, cosines).minus(1);
        return !(weight.gt(0) && (axes === dimensions ? excess.abs() : excess).lt(WIDTH));
      }).length,
  );

  const ids = auditor.ids(dimensions === 2 ? /^direction\[\d+\]\.[xy]$/ : /^direction\[\d+\]\.x$/);
  if (dimensions === 3) {
    const legendre = alternatingSign(polar, (k) => binomial(polar, k).times(binomial(2 * polar - 2 * k, polar)));
    return enclose(auditor, "angular.enclosed", `in exact arithmetic, Legendre's P_${polar}`, ids, legendre);
  }
  // Every cosine is that of a multiple of π/(2 polar).
  const n = 2 * polar - 1;
  const chebyshev = alternatingSign(n, (k) => binomial(n - k, k).times(2n ** BigInt(n - 2 * k)));
  enclose(
    auditor,
    "angular.enclosed",
    `in exact arithmetic, (1 - x^2) times Chebyshev's U_${n}`,
    ids,
    (x) => chebyshev(x) * Math.sign(Number(Rational.one.minus(x.pow(2)).numerator)),
  );
}

/** Nodes ξ and weights that average over directions: equal angles in 2 dimensions, and Fejér's rule in 3. */
export function averagingRule(dimensions: number, count: number): { xi: Long; weight: Long }[] {
  const cosines = harmonicsAt(
    2,
    4 * count,
    pi(Wide)
      .div(2 * count)
      .cos(),
  );
  const terms = range(dimensions === 2 ? 1 : (count >> 1) + 1).map((n) =>
    n === 0 ? new Wide(1) : Wide.div(-2, 4 * n * n - 1),
  );
  const half = range(Math.ceil(count / 2)).map((j) =>
    dotLong(
      terms,
      terms.map((_, n) => cosines[(2 * n * (2 * j + 1)) % (4 * count)]),
    ).div(count),
  );
  return range(count).map((j) => ({ xi: cosines[2 * j + 1], weight: half[Math.min(j, count - 1 - j)] }));
}

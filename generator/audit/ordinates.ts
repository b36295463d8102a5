/** Checks of the rules of `numerics/ordinates.ts`. */
import { range } from "../algebra/lists.js";
import { exp, type Long, pi, total } from "../algebra/long.js";
import { factorial, type Rational, rising } from "../algebra/rational.js";
import type { Spacing } from "../numerics/ordinates.js";
import { type Auditor, type Pair, Wide } from "./auditor.js";
import { alternatingSign, dotLong, enclose } from "./rules.js";

export interface LongOrdinate {
  readonly node: Long;
  readonly weight: Long;
}

export function ordinatesIn(auditor: Auditor, name: string): LongOrdinate[] {
  return auditor.ids(new RegExp(`^${name}\\.node`)).map((_, k) => ({
    node: auditor.value(`${name}.node[${k}]`),
    weight: auditor.value(`${name}.weight[${k}]`),
  }));
}

/** The exact sign of the probabilists' He_n(x), or with `base` 2 of the physicists' H_n(x). */
export function hermiteSign(n: number, base: 1 | 2): (x: Rational) => number {
  const powerOfTwo = (k: number): Rational => factorial(2).pow(base === 1 ? -k : n - 2 * k);
  return alternatingSign(n, (k) =>
    factorial(n)
      .times(powerOfTwo(k))
      .div(factorial(k).times(factorial(n - 2 * k))),
  );
}

function checkPanels(auditor: Auditor, name: string, isSimpson: boolean, rule: () => LongOrdinate[]): void {
  const pattern = isSimpson ? "1, 4, 2, ..., 4, 1 thirds" : "1, 2, ..., 2, 1 halves";
  auditor.equal(
    `${name}.panels`,
    `the nodes cut the range into equal steps, and the weights are ${pattern} of a step`,
    () =>
      rule().flatMap(({ node, weight }, k, { length }): Pair[] => [
        [node.plus(2), Wide.div(2 * k, length - 1).plus(1)],
        [
          weight.times((length - 1) * (isSimpson ? 3 : 2)).div(2),
          k === 0 || k === length - 1 ? 1 : isSimpson && k % 2 === 1 ? 4 : 2,
        ],
      ]),
  );
}

/** The moments of a half of exp(-v²) are Γ((k + 1)/2)/2. As many of them as it has numbers settle a Gauss rule. */
function checkHalves(auditor: Auditor, name: string, rule: () => LongOrdinate[]): void {
  const exactly = (k: number): Long =>
    rising(k % 2 === 0 ? 0.5 : 1, k >> 1)
      .toLong(Wide)
      .times(k % 2 === 0 ? pi(Wide).sqrt() : 1)
      .div(2);
  const halves = (): Pair[] =>
    [-1, 1].flatMap((sign) => {
      const half = rule().filter(({ node }) => node.times(sign).gt(0));
      let terms = half.map(({ node, weight }) => weight.times(exp(node.pow(2).neg())));
      return range(2 * half.length).map((k): Pair => {
        const sum = total(terms);
        terms = terms.map((term, n) => term.times(half[n].node.abs()));
        return [sum, exactly(k)];
      });
    });
  auditor.equal(
    `${name}.exact`,
    `each half of the rule has the moments of exp(-v^2) up to degree ${rule().length - 1}`,
    halves,
    0,
  );
}

export function checkOrdinates(
  auditor: Auditor,
  name: string,
  spacing: Spacing,
  scale: number,
  centre: number = 0,
): void {
  const unscaled = (): LongOrdinate[] =>
    ordinatesIn(auditor, name).map(({ node, weight }) => ({
      node: node.minus(centre).div(scale),
      weight: weight.div(scale),
    }));
  const points = unscaled().length;
  if (spacing === "trapezoid" || spacing === "simpson")
    return checkPanels(auditor, name, spacing === "simpson", unscaled);
  if (spacing === "half-range") return checkHalves(auditor, name, unscaled);
  if (spacing === "uniform") {
    auditor.equal(
      `${name}.uniform`,
      "the nodes are the middles of equal steps around 0, and the step is sqrt(2 pi / points)",
      () =>
        unscaled().flatMap(({ node, weight }, k): Pair[] => [
          [node, weight.times(k + 0.5 - points / 2)],
          [weight.pow(2).times(points), pi(Wide).times(2)],
        ]),
    );
    return;
  }
  const moments = (): Pair[] => {
    const rule = unscaled();
    let terms = rule.map(({ node, weight }) => weight.times(exp(node.pow(2).neg())).div(pi(Wide).sqrt()));
    return range(points + 1).map((k) => {
      const sum = total(terms);
      terms = terms.map((term, n) => term.times(rule[n].node.pow(2)));
      return [sum, rising(0.5, k).toLong(Wide)];
    });
  };
  const mirrored = (): Pair[] =>
    unscaled().flatMap(({ node, weight }, k, all): Pair[] => [
      [node.plus(all[points - 1 - k].node).plus(1), 1],
      [weight, all[points - 1 - k].weight],
    ]);
  auditor.equal(
    `${name}.exact`,
    `the rule is symmetric, and has the moments of exp(-v^2) up to degree ${2 * points - 1}`,
    () => [...moments().slice(0, -1), ...mirrored()],
    0,
  );
  // The first error is points! / 2^points, which beside its moment is about 2^-points.
  auditor.equal(`${name}.sharp`, `at degree ${2 * points} it misses by Gauss's error term`, () => {
    const [found, expected] = moments()[points];
    return [
      [
        Wide.add(
          found,
          factorial(points)
            .div(2n ** BigInt(points))
            .toLong(Wide),
        ),
        expected,
      ],
    ];
  });
  const sign = hermiteSign(points, 2);
  const ids = range(points).map((k) => `${name}.node[${k}]`);
  enclose(auditor, `${name}.enclosed`, `in exact arithmetic, Hermite's H_${points}`, ids, (x) =>
    sign(x.minus(centre).div(scale)),
  );
}

/** The combination of the functions whose products with each of them sum to its defect, by Gram and Schmidt's procedure. */
export function correction(
  measure: readonly Long[],
  functions: readonly (readonly Long[])[],
  defects: readonly Long[],
): Long[] {
  const product = (a: readonly Long[], b: readonly Long[]): Long =>
    total(measure.map((weight, q) => weight.times(a[q]).times(b[q])));
  const basis: { values: readonly Long[]; defect: Long }[] = [];
  defects.forEach((defect, n) => {
    const orthogonal = basis.reduce(
      (rest, earlier) => {
        const share = product(rest.values, earlier.values).div(product(earlier.values, earlier.values));
        return {
          values: rest.values.map((value, q) => value.minus(share.times(earlier.values[q]))),
          defect: rest.defect.minus(share.times(earlier.defect)),
        };
      },
      { values: functions[n], defect },
    );
    basis.push(orthogonal);
  });
  const shares = basis.map(({ values, defect }) => defect.div(product(values, values)));
  return measure.map((_, q) =>
    dotLong(
      shares,
      basis.map(({ values }) => values[q]),
    ),
  );
}

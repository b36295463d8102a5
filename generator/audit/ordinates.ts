/** Checks of the rules of `schemes/ordinates.ts`. */
import { range } from "../algebra/lists.js";
import { exp, type Long, pi, total } from "../algebra/long.js";
import { factorial, type Rational, rising } from "../algebra/rational.js";
import type { Spacing } from "../schemes/ordinates.js";
import { type Auditor, type Pair, Wide } from "./auditor.js";
import { alternatingSign, enclose } from "./rules.js";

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

export function checkOrdinates(auditor: Auditor, name: string, spacing: Spacing, scale: number): void {
  const unscaled = (): LongOrdinate[] =>
    ordinatesIn(auditor, name).map(({ node, weight }) => ({ node: node.div(scale), weight: weight.div(scale) }));
  const points = unscaled().length;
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
  enclose(auditor, `${name}.enclosed`, `in exact arithmetic, Hermite's H_${points}`, ids, (x) => sign(x.div(scale)));
}

/**
 * Discrete Fourier transforms as straight code, for lengths with the factors 2, 3 and 5. Powers of 2 use the split
 * radix, coprime factors need no twiddles, and the rest is Cooley and Tukey's. An input that is 0 or an output that is
 * not used drops out of the graph, so padded transforms prune themselves.
 */
import { range } from "../algebra/lists.js";
import { add, mul, neg, type Operand, sub, sum, ZERO } from "../ir/build.js";
import type { Expr, Statement } from "../ir/expression.js";
import { reachable, valuesIn } from "../ir/walk.js";
import { rootOfUnity } from "./circle.js";

export type Complex = readonly [real: Expr, imaginary: Expr];

export const NOUGHT: Complex = [ZERO, ZERO];
export const plus = (a: Complex, b: Complex): Complex => [add(a[0], b[0]), add(a[1], b[1])];
const minus = (a: Complex, b: Complex): Complex => [sub(a[0], b[0]), sub(a[1], b[1])];
export const scaled = (factor: Operand, [x, y]: Complex): Complex => [mul(factor, x), mul(factor, y)];
export const conjugate = ([x, y]: Complex): Complex => [x, neg(y)];
export const total = (terms: readonly Complex[]): Complex => [sum(terms.map(([x]) => x)), sum(terms.map(([, y]) => y))];
export const times = ([a, b]: readonly Expr[], [x, y]: Complex): Complex => [
  sum([mul(a, x), neg(mul(b, y))]),
  sum([mul(a, y), mul(b, x)]),
];

/**
 * The transforms of one loop body. Their butterflies are worked out in the order of the recursion, which finishes each
 * small transform while its values are still in registers.
 */
export class Codelet {
  private readonly butterflies: Expr[] = [];

  /** Σ_j x_j exp(-2πi jk/n) */
  forward(values: readonly Complex[]): Complex[] {
    return this.transform(values, -1);
  }

  /** Σ_k x_k exp(2πi jk/n), which is n times the inverse. */
  backward(values: readonly Complex[]): Complex[] {
    return this.transform(values, 1);
  }

  /** The statements that use the results, led by the butterflies that they need. */
  ending(statements: readonly Statement[]): Statement[] {
    const needed = reachable(valuesIn(statements));
    return [
      ...this.butterflies.filter((value) => needed.has(value)).map((value) => ({ kind: "settle", value }) as const),
      ...statements,
    ];
  }

  /** Either of those, by the sign of the exponent. */
  transform(x: readonly Complex[], sign: number): Complex[] {
    const n = x.length;
    if (n === 1) return [...x];
    const prime = [2, 3, 5].find((factor) => n % factor === 0);
    if (prime === undefined) throw new RangeError(`there is no transform of length ${n}`);
    if (n === prime) return n === 2 ? this.butterfly(x[0], x[1]) : this.ofOddPrime(x, sign);
    let power = prime;
    while (n % (power * prime) === 0) power *= prime;
    if (power === n && prime === 2) return this.splitRadix(x, sign);

    // Input j = rows j1 + spacing j2 goes to row j2. With coprime factors, that is Good and Thomas's map.
    const coprime = power < n;
    const columns = coprime ? power : prime;
    const rows = n / columns;
    const spacing = coprime ? columns : 1;
    const rowOf = (j2: number): Complex[] => range(columns).map((j1) => x[(rows * j1 + spacing * j2) % n]);
    const inner = range(rows).map((j2) => this.transform(rowOf(j2), sign));
    const columnOf = (k1: number): Complex[] =>
      inner.map((row, j2) => (coprime ? row[k1] : times(rootOfUnity(sign * k1 * j2, n), row[k1])));
    const outer = range(columns).map((k1) => this.transform(columnOf(k1), sign));
    return range(n).map((k) => outer[k % columns][coprime ? k % rows : Math.floor(k / columns)]);
  }

  private butterfly(a: Complex, b: Complex): Complex[] {
    const results = [plus(a, b), minus(a, b)];
    this.butterflies.push(...results.flat());
    return results;
  }

  private splitRadix(x: readonly Complex[], sign: number): Complex[] {
    const n = x.length;
    const every = (step: number, first: number): Complex[] =>
      this.transform(
        range(n / step).map((j) => x[step * j + first]),
        sign,
      );
    const [even, first, third] = [every(2, 0), every(4, 1), every(4, 3)];
    const results = Array<Complex>(n);
    for (let k = 0; k < n / 4; k++) {
      const [both, difference] = this.butterfly(
        times(rootOfUnity(sign * k, n), first[k]),
        times(rootOfUnity(3 * sign * k, n), third[k]),
      );
      [results[k], results[k + n / 2]] = this.butterfly(even[k], both);
      [results[k + n / 4], results[k + (3 * n) / 4]] = this.butterfly(
        even[k + n / 4],
        times(rootOfUnity(sign, 4), difference),
      );
    }
    return results;
  }

  /** Terms j and n - j share their cosines. Those of 5 lie evenly about -1/4, which saves two products. */
  private ofOddPrime([first, ...rest]: readonly Complex[], sign: number): Complex[] {
    const n = rest.length + 1;
    const pairs = range(n >> 1).map((j) => this.butterfly(rest[j], rest[n - 2 - j]));
    const [whole, spread] = n === 3 ? [pairs[0][0], NOUGHT] : this.butterfly(pairs[0][0], pairs[1][0]);
    const middle = minus(first, scaled(1 / (n - 1), whole));
    const evens = this.butterfly(middle, scaled(mul(0.5, sub(rootOfUnity(1, n)[0], rootOfUnity(2, n)[0])), spread));
    const results = pairs.map((_, k) => {
      const odd = total(pairs.map(([, difference], j) => scaled(rootOfUnity((j + 1) * (k + 1), n)[1], difference)));
      return this.butterfly(evens[k], times(rootOfUnity(sign, 4), odd));
    });
    return [plus(first, whole), ...results.map(([low]) => low), ...results.map(([, high]) => high).reverse()];
  }
}

/** The statements that read a line, transform it as `work` says, and write each result. */
export function transformed(
  length: number,
  read: (n: number) => Complex,
  work: (codelet: Codelet, values: Complex[]) => Complex[],
  write: (n: number, value: Complex) => Statement[],
): Statement[] {
  const codelet = new Codelet();
  return codelet.ending(work(codelet, range(length).map(read)).flatMap((value, n) => write(n, value)));
}

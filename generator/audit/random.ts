/** Checks of `numerics/random.ts`, in whole numbers. */
import { range } from "../algebra/lists.js";
import { pi } from "../algebra/long.js";
import { halfCircle, RECURRENCES, Stream } from "../numerics/random.js";
import { checkApproximation, exactly } from "./approximations.js";
import { type Auditor, Wide } from "./auditor.js";

function raised<T>(base: T, exponent: bigint, times: (a: T, b: T) => T): T {
  if (exponent === 1n) return base;
  const half = raised(times(base, base), exponent / 2n, times);
  return exponent % 2n === 0n ? half : times(half, base);
}

/** Miller and Rabin's test, to a dozen bases. */
function isPrime(n: bigint): boolean {
  const doublings = (n - 1n).toString(2).length - 1 - (n - 1n).toString(2).lastIndexOf("1");
  return [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n].every((base) => {
    const powers = range(doublings).map((k) =>
      raised(base, ((n - 1n) >> BigInt(doublings)) << BigInt(k), (a, b) => (a * b) % n),
    );
    return powers[0] === 1n || powers.includes(n - 1n);
  });
}

/** Whether x has the order m³ - 1 modulo the recurrence's polynomial. That number is 2 times two primes here. */
function hasFullPeriod(modulus: bigint, lag: number, gain: bigint, loss: bigint): boolean {
  const times = (a: readonly bigint[], b: readonly bigint[]): bigint[] => {
    const product = range(5).map((k) => a.reduce((sum, term, i) => sum + term * (b[k - i] ?? 0n), 0n));
    for (const k of [4, 3]) {
      product[k - lag] += gain * product[k];
      product[k - 3] += (modulus - loss) * product[k];
    }
    return product.slice(0, 3).map((term) => term % modulus);
  };
  const period = modulus ** 3n - 1n;
  const isOne = (exponent: bigint): boolean => raised([0n, 1n, 0n], exponent, times).join() === "1,0,0";
  const primes = [(modulus - 1n) / 2n, period / (modulus - 1n)];
  return (
    [modulus, ...primes].every(isPrime) && isOne(period) && [2n, ...primes].every((prime) => !isOne(period / prime))
  );
}

export async function checkRandom(auditor: Auditor): Promise<void> {
  const partsOf = (n: number): bigint[] =>
    ["modulus", "gain", "loss"].map((part) => BigInt(auditor.value(`random.${part}[${n}]`).toFixed()));
  auditor.check(
    "random.period",
    "each recurrence has the longest period that its modulus allows, m^3 - 1",
    0,
    () =>
      RECURRENCES.filter(({ lag }, n) => {
        const [modulus, gain, loss] = partsOf(n);
        return !hasFullPeriod(modulus, lag, gain, loss);
      }).length,
  );

  const DRAWS = 12;
  await checkApproximation(auditor, {
    id: "bound.random",
    what: `${DRAWS} random numbers in a row, against whole-number arithmetic,`,
    bound: 3e-16,
    points: range(20).map((n) => range(6).map((k) => (1 + n * 214_748_000 + k * 715_827_000) % RECURRENCES[1].modulus)),
    graph(state) {
      const stream = new Stream(state);
      return range(DRAWS).map(() => stream.uniform());
    },
    exact(state) {
      const [first, second] = RECURRENCES.map(({ lag }, n) => {
        const [[modulus, gain, loss], terms] = [partsOf(n), state.slice(3 * n, 3 * n + 3).map(BigInt)];
        for (let k = 3; k < DRAWS + 3; k++)
          terms.push((gain * terms[k - lag] + (modulus - loss) * terms[k - 3]) % modulus);
        return terms.slice(3);
      });
      const [modulus] = partsOf(0);
      return first.map((term, k) =>
        Wide.div(String(((term - second[k] + modulus - 1n) % modulus) + 1n), String(modulus + 1n)),
      );
    },
  });
  await checkApproximation(auditor, {
    id: "bound.circle",
    what: "cosine and sine on half a circle, relative to 1,",
    bound: 1e-15,
    points: range(41).map((n) => [n / 40]),
    graph: ([share]) => halfCircle(share),
    exact: ([share]) => [Wide.cos, Wide.sin].map((of) => of.call(Wide, exactly(share).minus(0.5).times(pi(Wide)))),
    scale: () => new Wide(1),
  });
}

/**
 * Uniform numbers from L'Ecuyer's MRG32k3a, whose period is about 2^191. Its two recurrences stay below 2^53, so they
 * are exact in doubles, and every back end draws the same numbers.
 */
import { Rational } from "../algebra/rational.js";
import { add, fact, sub } from "../ir/build.js";
import type { Constant, Expr } from "../ir/expression.js";
import { formula } from "../notation/graph.js";
import { nearCircle } from "./circle.js";

const SOURCE = "L'Ecuyer 1999, MRG32k3a";

/** x_n = gain x_(n - lag) - loss x_(n-3), modulo the modulus. */
export const RECURRENCES = [
  { modulus: 2 ** 32 - 209, lag: 2, gain: 1_403_580, loss: 810_728 },
  { modulus: 2 ** 32 - 22_853, lag: 1, gain: 527_612, loss: 1_370_589 },
] as const;

const FACTS = RECURRENCES.map((recurrence, n) =>
  (["modulus", "gain", "loss"] as const).map((part): Constant =>
    fact(
      `random.${part}[${n}]`,
      `the ${part} of recurrence ${n} of the random numbers`,
      SOURCE,
      Rational.of(recurrence[part]),
    ),
  ),
);

/** The quotient may be rounded to the next whole number, which leaves a residue just outside its range. No matter. */
const residue = (value: Expr, modulus: Expr): Expr =>
  formula({ value, modulus })`value - modulus floor(value / modulus)`;

/** The names under which a stream's state is kept. */
export const TERMS = ["random0", "random1", "random2", "random3", "random4", "random5"] as const;
type Term = (typeof TERMS)[number];

/** A stream of numbers, while its graph is being built. */
export class Stream {
  /** The last three terms of each recurrence, oldest first. */
  constructor(private state: readonly Expr[]) {}

  /** @param words Six whole numbers below 2^32. */
  static seeded(words: readonly Expr[]): Stream {
    return new Stream(words.map((word, k) => add(residue(word, sub(FACTS[k < 3 ? 0 : 1][0], 3)), 2)));
  }

  static at(valueOf: (term: Term) => Expr): Stream {
    return new Stream(TERMS.map(valueOf));
  }

  get terms(): Record<Term, Expr> {
    return Object.fromEntries(TERMS.map((term, k) => [term, this.state[k]])) as Record<Term, Expr>;
  }

  /** Above 0 and below 1. */
  uniform(): Expr {
    const [x, y] = FACTS.map(([modulus, gain, loss], n) => {
      const terms = this.state.slice(3 * n, 3 * n + 3);
      const scope = { residue, modulus, gain, loss, lagged: terms[3 - RECURRENCES[n].lag], oldest: terms[0] };
      return [terms[1], terms[2], formula(scope)`residue(gain lagged - loss oldest, modulus)`];
    });
    this.state = [...x, ...y];
    return formula({ x, y, modulus: FACTS[0][0] })`
      difference = x[2] - y[2]
      uniform    = (difference > 0 ? difference : difference + modulus) / (modulus + 1)`;
  }
}

/** The cosine and the sine of π (share - 1/2), for a share from 0 to 1. */
export const halfCircle = (share: Expr): Expr[] => nearCircle(sub(share, 0.5));

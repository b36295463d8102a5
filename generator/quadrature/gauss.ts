/** Gauss rules from moments: weight -> moments -> recurrence -> nodes, at a precision that is confirmed by repeating. */
import { InputError } from "../../runtime/errors.js";
import { range } from "../algebra/lists.js";
import { type Long, type Precision, precisionOf, rounded, withDigits } from "../algebra/long.js";
import { type Recurrence, recurrenceFromMoments, squaredNorms, valuesAt } from "./recurrence.js";
import type { Weight } from "./weights.js";

export interface GaussRule {
  /** Ascending. */
  readonly nodes: readonly Long[];
  readonly weights: readonly Long[];
  /** The digits that the moments were worked out to. */
  readonly workingDigits: number;
}

const ATTEMPTS = 6;

/** The rule that integrates weight × polynomial exactly below degree 2 × points, to `digits` significant digits. */
export function gaussRule(weight: Weight, points: number, digits: number): GaussRule {
  let working = digits + 12 + Math.ceil(1.3 * points);
  let previous: GaussRule | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const rule = ruleAt(weight, points, working, withDigits(digits + 20 + 10 * attempt));
    if (rule && previous && agree(rule, previous, digits + 3)) {
      const cut = (values: readonly Long[]): Long[] => values.map((value) => rounded(value, withDigits(digits)));
      return { nodes: cut(rule.nodes), weights: cut(rule.weights), workingDigits: working };
    }
    working = rule && !previous ? working + 15 : 2 * working;
    previous = rule;
  }
  throw new InputError(`the ${points}-point rule did not settle to ${digits} digits, even working with ${working}`);
}

function agree(a: GaussRule, b: GaussRule, digits: number): boolean {
  const close = (x: Long, y: Long): boolean =>
    x
      .minus(y)
      .abs()
      .lte(x.abs().times(`1e-${digits}`));
  return a.nodes.every((node, i) => close(node, b.nodes[i]) && close(a.weights[i], b.weights[i]));
}

/** Nothing, if the moments had too few digits to give a positive recurrence. */
function ruleAt(weight: Weight, points: number, workingDigits: number, Long: Precision): GaussRule | undefined {
  const long = recurrenceFromMoments(weight.moments(2 * points, withDigits(workingDigits)));
  if (!long.beta.every((beta) => beta.isFinite() && beta.gt(0))) return undefined;
  const recurrence = { alpha: long.alpha.map((a) => rounded(a, Long)), beta: long.beta.map((b) => rounded(b, Long)) };
  const norm = squaredNorms(recurrence)[points - 1];
  const scale = points > 1 ? recurrence.beta[1].sqrt() : new Long(1);
  // The middle node of a symmetric weight is 0, and the rounding noise in its place would never settle.
  const noise = scale.times(`1e-${Math.min(Long.precision, workingDigits) - 8}`);
  const nodes = separatedZeros(recurrence, scale)
    .map((seed) => polish(recurrence, seed, scale))
    .map((node) => (node.abs().lt(noise) ? new Long(0) : node));
  const weights = nodes.map((node) => {
    const values = valuesAt(recurrence, node);
    return norm.div(values[points - 1].times(slope(recurrence, node, values)));
  });
  const distinct = nodes.every((node, i) => i === 0 || node.gt(nodes[i - 1]));
  return distinct ? { nodes, weights, workingDigits } : undefined;
}

/** Each zero to double precision, by bisection on the Sturm sequence of the centred and scaled Jacobi matrix. */
function separatedZeros({ alpha, beta }: Recurrence, scale: Long): Long[] {
  const diagonal = alpha.map((a) => a.minus(alpha[0]).div(scale).toNumber());
  const squares = beta.map((b, k) => (k === 0 ? 0 : b.div(scale).div(scale).toNumber()));
  const zerosBelow = (x: number): number => {
    let [count, pivot] = [0, 1];
    for (let k = 0; k < diagonal.length; k++) {
      pivot = diagonal[k] - x - squares[k] / pivot || Number.MIN_VALUE;
      if (pivot < 0) count++;
    }
    return count;
  };
  const bound = Math.max(...diagonal.map(Math.abs)) + 2 * Math.sqrt(Math.max(...squares));
  return range(alpha.length).map((index) => {
    let [low, high] = [-bound, bound];
    for (let round = 0; round < 80; round++) {
      const middle = (low + high) / 2;
      if (zerosBelow(middle) > index) high = middle;
      else low = middle;
    }
    return scale.times(low).plus(alpha[0]);
  });
}

/** Newton's method. A step of half the digits leaves all of them right. */
function polish(recurrence: Recurrence, seed: Long, scale: Long): Long {
  const digits = precisionOf(seed).precision;
  let x = seed;
  for (let round = 0; round < 8 + Math.log2(digits); round++) {
    const values = valuesAt(recurrence, x);
    const step = values[values.length - 1].div(slope(recurrence, x, values));
    x = x.minus(step);
    if (step.isZero() || step.e < scale.e - digits / 2 - 3) break;
  }
  return x;
}

/** p_n'(x), from the differentiated recurrence. */
function slope({ alpha, beta }: Recurrence, x: Long, values: readonly Long[]): Long {
  let [before, current] = [x.times(0), x.times(0)];
  alpha.forEach((shift, k) => {
    [before, current] = [current, x.minus(shift).times(current).plus(values[k]).minus(before.times(beta[k]))];
  });
  return current;
}

/** Rules from end to end: weight -> recurrence -> nodes, at a precision that is confirmed by repeating with more. */
import { InputError } from "../../runtime/errors.js";
import { type Long, type Precision, rounded, withDigits } from "../algebra/long.js";
import { type Effort, type Progress, UNWATCHED } from "./effort.js";
import { withBothEnds, withKronrodNodes, withOneEnd } from "./kinds.js";
import type { Recurrence } from "./recurrence.js";
import type { Weight } from "./weights.js";
import { type Rule, ruleOf } from "./zeros.js";

export interface Design {
  /** Of all nodes. */
  readonly points: number;
  /** Which ends of the support are nodes: one of them in Radau's rule, and both in Lobatto's. */
  readonly ends?: readonly ("low" | "high")[];
  /** Every second node is one of the Gauss rule with (points - 1)/2. */
  readonly isKronrod?: boolean;
  /** Each weight is divided by W at its node. */
  readonly isScaled?: boolean;
}

const ATTEMPTS = 8;
const GUARD_DIGITS = 12;
/** The last digits of a node, counted from its gap to the next, are rounding. */
const ROUNDING_DIGITS = 10;
/** A lone node has no gap to be measured against, so it takes this many digits to call it 0. */
const LONE_NODE_DIGITS = 70;

/** The rule that integrates weight × polynomial exactly below degree 2 × points, to `digits` significant digits. */
export function gaussRule(weight: Weight, points: number, digits: number): Rule {
  const { nodes, weights } = confirmedRule(weight, { points }, digits);
  const cut = (values: readonly Long[]): Long[] => values.map((value) => rounded(value, withDigits(digits)));
  return { nodes: cut(nodes), weights: cut(weights) };
}

/** The longer of two rules that agree in more than `digits` digits. */
export function confirmedRule(weight: Weight, design: Design, digits: number, progress: Progress = UNWATCHED): Rule {
  let spare = GUARD_DIGITS + Math.ceil(2 * Math.log10(design.points));
  let previous: Rule | "none" | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const Long = withDigits(digits + spare);
    const recurrence = recurrenceFor(weight, design, { Long, attempt, progress });
    if (recurrence === "none" && previous === "none") {
      throw new InputError(
        `this weight has no Kronrod rule of ${design.points} points with real nodes and positive weights`,
      );
    }
    const earlier = previous === "none" ? undefined : previous;
    const settled = attempt < 2 ? digits + 4 + 2 * attempt : Long.precision - GUARD_DIGITS - 6;
    const rule =
      typeof recurrence === "object"
        ? tidied(ruleOf(recurrence, Long, settled, progress, earlier?.nodes), weight, design, Long)
        : recurrence;
    if (typeof rule === "object" && earlier && agree(rule, earlier, digits + 1)) return rule;
    spare = rule && !previous ? spare + GUARD_DIGITS : 2 * spare + GUARD_DIGITS;
    previous = rule;
  }
  throw new InputError(
    `the ${design.points}-point rule did not settle to ${digits} digits, even with hundreds to spare`,
  );
}

/** Nothing if the digits were too few for a positive recurrence, and "none" if no Kronrod rule exists. */
function recurrenceFor(
  weight: Weight,
  { points, ends = [], isKronrod }: Design,
  effort: Effort,
): Recurrence | "none" | undefined {
  const { Long, progress } = effort;
  const degree = isKronrod ? 3 * (points >> 1) + 1 : 2 * points - 1 - ends.length;
  const own = weight.recurrence(degree, effort);
  if (!own || !isPositive(own)) return undefined;
  if (isKronrod) return withKronrodNodes(own, points >> 1, progress) ?? "none";
  if (ends.length === 0) return own;
  const [first, second] = ends.map((end) => new Long(weight[end](Long.precision)));
  const changed = second ? withBothEnds(own, first, second) : withOneEnd(own, first);
  return isPositive(changed) ? changed : undefined;
}

const isPositive = ({ alpha, beta }: Recurrence): boolean =>
  alpha.every((shift) => shift.isFinite()) && beta.every((factor) => factor.isFinite() && factor.gt(0));

/** With the nodes exact that are ends or 0, since the rounding in their place would never settle. Nothing if two coincide. */
function tidied({ nodes, weights }: Rule, weight: Weight, design: Design, Long: Precision): Rule | undefined {
  const { ends = [], isKronrod, isScaled } = design;
  const [low, high] = [weight.low, weight.high].map((end) => new Long(end(Long.precision)));
  const exact = nodes.map((node, n) => {
    if (n === 0 && ends.includes("low")) return low;
    if (n === nodes.length - 1 && ends.includes("high")) return high;
    if (nodes.length === 1 && Long.precision < LONE_NODE_DIGITS) return node;
    const gap = (nodes[n + 1] ?? nodes[n - 1] ?? node.plus(Long.min(1, low.neg(), high))).minus(node);
    const isAt = (place: Long): boolean => node.minus(place).e < gap.e - Long.precision + ROUNDING_DIGITS;
    // Kronrod's added nodes may fall on the ends.
    const places = [...(isKronrod ? [low, high] : []), ...(low.lt(0) && high.gt(0) ? [new Long(0)] : [])];
    return places.find(isAt) ?? node;
  });
  if (!exact.every((node, n) => n === 0 || node.gt(exact[n - 1]))) return undefined;
  const outside = isKronrod && exact.find((node) => node.lt(low) || node.gt(high));
  if (outside) {
    const at = outside.toSignificantDigits(6).toString();
    throw new InputError(`the Kronrod rule of ${nodes.length} points has a node outside the support, at ${at}`);
  }
  return {
    nodes: exact,
    weights: isScaled ? weights.map((value, n) => value.div(densityAt(weight, exact[n]))) : weights,
  };
}

function densityAt({ density }: Weight, node: Long): Long {
  const value = density(node);
  if (value.isFinite() && value.gt(0)) return value;
  const at = node.toSignificantDigits(17).toString();
  throw new InputError(`the weights cannot be scaled: W is ${value.toString()} at the node ${at}`);
}

function agree(a: Rule, b: Rule, digits: number): boolean {
  const close = (x: Long, y: Long): boolean =>
    x.isFinite() && (x.eq(y) || (!x.isZero() && x.minus(y).e < x.e - digits));
  return a.nodes.every((node, n) => close(node, b.nodes[n]) && close(a.weights[n], b.weights[n]));
}

import { InputError, unknownName } from "../../runtime/errors.js";
import { type Long, Working } from "../algebra/long.js";
import { confirmedRule, type Design } from "./gauss.js";
import { type Progress, UNWATCHED } from "./effort.js";
import { formulaWeight, namedWeight, type Weight, type WeightParameters } from "./weights.js";

const RULES = ["gauss", "radau", "lobatto", "kronrod"] as const;
const ENDS = ["low", "high"] as const;

export interface QuadratureRequest {
  /** The name of a weight, or with `support` a formula in x. */
  readonly weight: string;
  /** All nodes, with those at the ends. A Kronrod rule has 2n + 1. */
  readonly points: number;
  /** `gauss` unless given. */
  readonly rule?: (typeof RULES)[number];
  /** The end that is a node of a Radau rule; the low one if it is finite, unless given. */
  readonly end?: (typeof ENDS)[number];
  /** Significant digits; 17 unless given. */
  readonly digits?: number;
  readonly parameters?: WeightParameters;
  /** The ends of the interval, and between them any points at which the formula is not smooth. */
  readonly support?: readonly (number | string)[];
  /** Divide each weight by W at its node, so that the rule applies to whole integrands and nothing underflows. */
  readonly scaled?: boolean;
  readonly progress?: Progress;
}

/** Decimal strings, with ascending nodes. */
export interface Quadrature {
  readonly nodes: readonly string[];
  readonly weights: readonly string[];
  /** Of a Kronrod rule: the weights of the Gauss rule within it, which are 0 at the added nodes. */
  readonly gaussWeights?: readonly string[];
}

/** Of points, and of digits. */
const MOST = 2000;
/** Of those that a confirmed rule has beyond the digits asked for. */
const SURE_DIGITS = 8;

/** A rule of Gauss's kind, with every digit confirmed at a second working precision. */
export function quadrature(request: QuadratureRequest): Quadrature {
  const { points, digits = 17, parameters, support, scaled = false, progress = UNWATCHED } = request;
  for (const [name, value] of Object.entries({ points, digits })) {
    if (!Number.isInteger(value) || value < 1 || value > MOST)
      throw new InputError(`${name} must be a whole number from 1 to ${MOST}, not ${value}`);
  }
  const weight = support ? formulaWeight(request.weight, support, parameters) : namedWeight(request.weight, parameters);
  const design = designOf(request, weight);
  const print = (value: Long): string =>
    value.isZero() ? "0" : value.toSignificantDigits(digits + SURE_DIGITS).toPrecision(digits);
  const ruleFor = (wanted: Design): Quadrature => {
    const { nodes, weights } = confirmedRule(weight, { ...wanted, isScaled: scaled }, digits, progress);
    return { nodes: nodes.map(print), weights: weights.map(print) };
  };
  const rule = ruleFor(design);
  if (!design.isKronrod) return rule;
  const { weights } = ruleFor({ points: points >> 1 });
  return { ...rule, gaussWeights: rule.nodes.map((_, n) => (n % 2 === 1 ? weights[n >> 1] : "0")) };
}

function designOf({ points, rule = "gauss", end }: QuadratureRequest, weight: Weight): Design {
  if (!RULES.includes(rule)) throw new InputError(unknownName("rule", rule, RULES));
  if (end !== undefined && !ENDS.includes(end)) throw new InputError(unknownName("end", end, ENDS));
  if (end !== undefined && rule !== "radau") throw new InputError("only a Radau rule has an end to choose");
  const finite = ENDS.filter((side) => weight[side](Working.precision).isFinite());
  switch (rule) {
    case "gauss":
      return { points };
    case "radau":
      if (finite.length === 0) throw new InputError("a Radau rule has a node at one end, but both ends are infinite");
      if (end && !finite.includes(end)) throw new InputError(`the ${end} end is infinite, so it cannot be a node`);
      return { points, ends: [end ?? finite[0]] };
    case "lobatto":
      if (finite.length < 2) {
        const hint = finite.length > 0 ? "one is infinite; a Radau rule has a node at the other" : "both are infinite";
        throw new InputError(`a Lobatto rule has nodes at both ends, but ${hint}`);
      }
      if (points < 2) throw new InputError("a Lobatto rule has at least 2 points");
      return { points, ends: ENDS };
    case "kronrod":
      if (points < 3 || points % 2 === 0) {
        const hint = 2 * points < MOST ? `; ask for ${2 * points + 1} to extend the Gauss rule of ${points}` : "";
        throw new InputError(`a Kronrod rule has 2n + 1 points, not ${points}${hint}`);
      }
      return { points, isKronrod: true };
  }
}

import { InputError } from "../../runtime/errors.js";
import { type Long, withDigits } from "../algebra/long.js";
import { gaussRule } from "./gauss.js";
import { formulaWeight, namedWeight, type WeightParameters } from "./weights.js";

export interface QuadratureRequest {
  /** The name of a weight, or with `support` a formula in x. */
  readonly weight: string;
  readonly points: number;
  /** Significant digits; 17 unless given. */
  readonly digits?: number;
  readonly parameters?: WeightParameters;
  /** The ends of the interval, and between them any points at which the formula is not smooth. */
  readonly support?: readonly (number | string)[];
  /** Divide each weight by W at its node, so that the rule applies to whole integrands and nothing underflows. */
  readonly scaled?: boolean;
}

/** Decimal strings, with ascending nodes. */
export interface Quadrature {
  readonly nodes: readonly string[];
  readonly weights: readonly string[];
}

/** Of points, and of digits. */
const MOST = 2000;

/** A Gauss rule, with every digit confirmed at a second working precision. */
export function quadrature(request: QuadratureRequest): Quadrature {
  const { points, digits = 17, parameters, support, scaled = false } = request;
  for (const [name, value] of Object.entries({ points, digits })) {
    if (!Number.isInteger(value) || value < 1 || value > MOST)
      throw new InputError(`${name} must be a whole number from 1 to ${MOST}, not ${value}`);
  }
  const weight = support ? formulaWeight(request.weight, support, parameters) : namedWeight(request.weight, parameters);
  // W(node) magnifies the node's error by up to the node's size.
  const { nodes, weights } = gaussRule(weight, points, digits + 8);
  const divided = (value: Long, i: number): Long => {
    const density = weight.density(new (withDigits(digits + 20))(nodes[i]));
    if (density.isFinite() && density.gt(0)) return value.div(density);
    throw new InputError(`the weights cannot be scaled: W is ${density.toString()} at the node ${nodes[i].toString()}`);
  };
  const print = (value: Long): string => (value.isZero() ? "0" : value.toPrecision(digits));
  return { nodes: nodes.map(print), weights: (scaled ? weights.map(divided) : weights).map(print) };
}

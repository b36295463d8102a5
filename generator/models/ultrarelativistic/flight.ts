/**
 * What flights on a line and in space have in common. The paper gathers at each point what has flown there. Here each
 * cell sends the same integrals out as parcels, so that it can take its nodes in its own rest frame. There the
 * integrands of the conserved fields are polynomials, and a few nodes conserve them at any Lorentz factor.
 */
import { memoised } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { div, fact, min, named, parameter } from "../../ir/build.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import type { Ordinate } from "../../numerics/ordinates.js";

export interface Flight {
  /** For each parcel, the offset of the cell that it goes to. The field `parcels` holds their conserved fields in turn. */
  readonly destinations: readonly (readonly number[])[];
  readonly body: readonly Statement[];
}

/** Gauss and Legendre's rule on [0, 1]. */
export const unitRule: (points: number) => Ordinate[] = memoised((points: number) => {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), points, Working.precision);
  return nodes.map((node, k) => ({
    node: fact(`legendre.node[${k}]`, `Gauss node ${k} on [0, 1]`, "definition", node.plus(1).div(2)),
    weight: fact(`legendre.weight[${k}]`, "its weight", "definition", weights[k].div(2)),
  }));
});

export const courantAlong = (axis: number): Expr => div(parameter("dt"), parameter(`d${"xyz"[axis]}`));

/** The cells that light crosses in this step. A step that lands on the end may be a millionth too long for the reach. */
export const cellsCrossed = (axis: number, reach: number): Expr => named("crossed", min(courantAlong(axis), reach));

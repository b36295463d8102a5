import { mul, named, ONE, withPartials } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";
import { equations, formula } from "../notation/graph.js";

/** A flow, by the spatial part w = γu of its four-velocity. Any w is slower than light. */
export interface Motion {
  readonly w: readonly Expr[];
  readonly gamma: Expr;
  /** w² and γ - 1, free of cancellation at low speed. They are differentiated as functions of γ. */
  readonly squared: Expr;
  readonly excess: Expr;
}

export function motionOf(w: readonly Expr[]): Motion {
  const { wSquared, gamma, gammaExcess } = equations({ w })`
    wSquared    = dot(w, w)
    gamma       = sqrt(wSquared + 1)
    gammaExcess = wSquared / (gamma + 1)`;
  return {
    w,
    gamma,
    squared: withPartials(wSquared, [{ of: gamma, slope: mul(2, gamma) }]),
    excess: withPartials(gammaExcess, [{ of: gamma, slope: ONE }]),
  };
}

export function motionAt(u: readonly Expr[]): Motion {
  const gamma = formula({ u })`1 / sqrt(1 - dot(u, u))`;
  return motionOf(u.map((component, axis) => named(`w${"xyz"[axis]}`, mul(gamma, component))));
}

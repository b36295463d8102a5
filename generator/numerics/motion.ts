import { add, div, dot, mul, named, ONE, sqrt, sub, withPartials } from "../ir/build.js";
import type { Expr } from "../ir/expression.js";

/** A flow, by the spatial part w = γu of its four-velocity. Any w is slower than light. */
export interface Motion {
  readonly w: readonly Expr[];
  readonly gamma: Expr;
  /** w² and γ - 1, free of cancellation at low speed. They are differentiated as functions of γ. */
  readonly squared: Expr;
  readonly excess: Expr;
}

export function motionOf(w: readonly Expr[]): Motion {
  const squared = named("wSquared", dot(w, w));
  const gamma = named("gamma", sqrt(add(squared, 1)));
  return {
    w,
    gamma,
    squared: withPartials(squared, [{ of: gamma, slope: mul(2, gamma) }]),
    excess: withPartials(named("gammaExcess", div(squared, add(gamma, 1))), [{ of: gamma, slope: ONE }]),
  };
}

export function motionAt(u: readonly Expr[]): Motion {
  const gamma = div(1, sqrt(sub(1, dot(u, u))));
  return motionOf(u.map((component, axis) => named(`w${"xyz"[axis]}`, mul(gamma, component))));
}

import { and, named, ONE } from "../ir/build.js";
import { demand } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";
import { formula, vector } from "../notation/graph.js";
import { solve } from "./solve.js";

/** T^00, T^0i and T^ij, along the axes that the gas may move along. */
export interface StressTensor {
  readonly energy: Expr;
  readonly momentum: readonly Expr[];
  readonly stress: readonly (readonly Expr[])[];
}

interface Velocity {
  readonly u: readonly Expr[];
  readonly holds: Expr;
  readonly exists: Statement;
}

/** u of the timelike eigenvector of T^μ_ν, with what must hold for there to be one. */
export function landauVelocity({ energy: E, momentum: m, stress: T }: StressTensor): Velocity {
  const isOnLine = m.length === 1;
  // This is exact when the momentum lies along a principal axis of the stress: in equilibrium, and in flows along x.
  const guess = vector({ E, m, T, isOnLine })`
    pushed[i] = dot(T[i], m)
    enthalpy  = E + (isOnLine ? T[0][0] : dot(m, pushed) / (dot(m, m) + 1e-300))
    2 / (enthalpy + sqrt(enthalpy^2 - 4 dot(m, m))) * m[i]`;
  if (isOnLine) return velocityOf([named("ux", guess[0])]);
  const { values, converged } = solve("eigenvector", {
    start: Object.fromEntries(guess.map((component, i) => [`u${"xyz"[i]}`, component])),
    residuals: (u) => vector({ E, m, T, u })`sum(dot(T[i], u), (E - dot(m, u)) u[i], -m[i])`,
    scales: (u) => u.map(() => ONE),
    pivoting: false,
  });
  return velocityOf(values, converged);
}

function velocityOf(u: readonly Expr[], ...conditions: Expr[]): Velocity {
  const holds = and(...conditions, formula({ u })`dot(u, u) < 1`);
  return { u, holds, exists: demand(holds, "velocity", "is not below that of light: T^μν has no rest frame") };
}

import { add, and, div, dot, less, mul, named, ONE, sqrt, square, sub, sum } from "../ir/build.js";
import { demand } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";
import { newton } from "./newton.js";

/** T^00, T^0i and T^ij, along the axes that the gas may move along. */
export interface StressTensor {
  readonly energy: Expr;
  readonly momentum: readonly Expr[];
  readonly stress: readonly (readonly Expr[])[];
}

/** u of the timelike eigenvector of T^μ_ν, with what must hold for there to be one. */
export function landauVelocity({ energy, momentum, stress }: StressTensor): {
  u: readonly Expr[];
  holds: Expr;
  exists: Statement;
} {
  // This is exact when the momentum lies along a principal axis of the stress: in equilibrium, and in flows along x.
  const squared = dot(momentum, momentum);
  const pushed = stress.map((row) => dot(row, momentum));
  const along = momentum.length === 1 ? stress[0][0] : div(dot(momentum, pushed), add(squared, 1e-300));
  const enthalpy = add(energy, along);
  const factor = div(2, add(enthalpy, sqrt(sub(square(enthalpy), mul(4, squared)))));
  const guess = momentum.map((component) => mul(factor, component));
  const found = (u: readonly Expr[], ...conditions: Expr[]): ReturnType<typeof landauVelocity> => {
    const holds = and(...conditions, less(dot(u, u), 1));
    return { u, holds, exists: demand(holds, "velocity", "is not below that of light: T^μν has no rest frame") };
  };
  if (guess.length === 1) return found([named("ux", guess[0])]);
  const { values, converged } = newton("eigenvector", {
    start: Object.fromEntries(guess.map((component, i) => [`u${"xyz"[i]}`, component])),
    residuals: (u) =>
      u.map((component, i) =>
        sum([dot(stress[i], u), mul(sub(energy, dot(momentum, u)), component), mul(-1, momentum[i])]),
      ),
    scales: (u) => u.map(() => ONE),
  });
  return found(values, converged);
}

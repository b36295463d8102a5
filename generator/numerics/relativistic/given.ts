/** What every relativistic fluid asks of the state that a user gives. */
import { range } from "../../algebra/lists.js";
import { demand } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { fourVelocityOf } from "./gas.js";

/** The four-velocity of the inputs ux, uy and uz, whose names may end in a suffix. */
export function givenMotion(
  input: (name: string) => Expr,
  velocities: number,
  suffix: string = "",
): { u: Expr[]; isSlowerThanLight: Statement } {
  const velocity = range(velocities).map((axis) => input(`u${"xyz"[axis]}${suffix}`));
  const reason = `${velocities > 1 ? "and the other velocities give a speed that " : ""}must be below 1, the speed of light`;
  return {
    u: fourVelocityOf(velocity),
    isSlowerThanLight: demand(formula({ velocity })`dot(velocity, velocity) < 1`, `ux${suffix}`, reason),
  };
}

export const demandHeat = (isAdmissible: Expr): Statement =>
  demand(isAdmissible, "pressure", "is lost in the rounding of the energy; raise it");

import type { Signature } from "../../runtime/description.js";
import { div, lessEqual, max, mul, parameter } from "../ir/build.js";
import { demand, reduce } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";
import type { Stage } from "../plan/stage.js";

/**
 * What a step starts with, under the rule `paced`.
 * @param rate The cell's Courant number in a step of length 1.
 * @param wanted Another such number, for accuracy. A step that the user gives need not keep to it.
 */
export function pace({ timeStep }: Signature, rate: Expr, checks: readonly Statement[] = [], wanted?: Expr): Stage {
  const limit = "limit" in timeStep ? timeStep.limit : 1;
  const body = [
    ...checks,
    demand(
      lessEqual(mul(rate, parameter("givenDt")), limit * (1 + 1e-9)),
      "dt",
      "is too long to be stable here; shorten it, or give time.cfl instead",
    ),
    reduce("rate", "max", div(wanted ? max(rate, wanted) : rate, parameter("cfl"))),
  ];
  return { kind: "pace", kernel: { name: "pace", purpose: "The longest step that every cell allows.", body } };
}

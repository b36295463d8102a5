/** A whole derivation, from a relativistic fluid and its step. */
import type { Signature } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import { widthAlong } from "../numerics/geometry/mesh.js";
import { add, div } from "../ir/build.js";
import { demand } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";
import { pace } from "../numerics/pace.js";
import type { Cells } from "../numerics/relativistic/cells.js";
import { plan } from "../plan/plan.js";
import type { Stage } from "../plan/stage.js";
import type { Derivation } from "./model.js";
import { input, report } from "./state.js";

export interface PacedStep extends Pick<Derivation, "unfused"> {
  readonly stages: readonly Stage[];
  /** A cell's Courant number in a step of length 1, if it is not the sum of those of its fastest signals. */
  readonly rate?: Expr;
  /** What the scheme needs of its parameters, checked before every step. */
  readonly demands?: readonly Statement[];
}

/** @param values Every output and the density of every total. */
export function solverOf(
  signature: Signature,
  cells: Cells,
  { stages, rate, demands, unfused }: PacedStep,
  values: Readonly<Record<string, Expr>>,
): Derivation {
  const { fluid } = cells;
  const { conserved, primitive } = cells.at();
  const signals = add(...range(fluid.axes).map((axis) => div(fluid.fastest(primitive, axis), widthAlong(axis))));
  const sides = cells.boundaries(signature, (name, offset) => input(signature, name, offset));
  const observe = {
    name: "observe",
    purpose: "The fields of the fluid.",
    seldom: true,
    body: [demand(fluid.isAdmissible(conserved), "pressure", "is not positive"), ...report(signature, values)],
  };
  return plan(signature, {
    facts: [],
    kernels: [...cells.kernels((name) => input(signature, name)), ...sides.kernels, observe],
    fields: { f: cells.size },
    unfused,
    solution: "f",
    boundaryRules: sides.rules,
    step: [pace(signature, rate ?? signals, demands), ...stages],
  });
}

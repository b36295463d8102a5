/** A whole derivation, from a relativistic fluid and its step. */
import type { Signature } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import { widthAlong } from "../numerics/geometry/mesh.js";
import { add, div } from "../ir/build.js";
import { demand } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";
import { pace } from "../numerics/pace.js";
import type { Cells } from "../numerics/relativistic/cells.js";
import type { Step } from "../numerics/relativistic/stages.js";
import type { Derivation } from "./model.js";
import { input, report } from "./state.js";

export interface PacedStep extends Step, Pick<Derivation, "unfused"> {
  /** A cell's Courant number in a step of length 1, if it is not the sum of those of its fastest signals. */
  readonly rate?: Expr;
  /** What the scheme needs of its parameters, checked before every step. */
  readonly demands?: readonly Statement[];
}

/** @param values Every output and the density of every total. */
export function solverOf(
  signature: Signature,
  cells: Cells,
  { kernels, actions, fields, rate, demands, unfused }: PacedStep,
  values: Readonly<Record<string, Expr>>,
): Derivation {
  const [{ fluid }, { conserved, primitive }] = [cells, cells.at()];
  const signals = add(...range(fluid.axes).map((axis) => div(fluid.fastest(primitive, axis), widthAlong(axis))));
  const start = pace(signature, rate ?? signals, demands);
  const sides = cells.boundaries(signature, (name, offset) => input(signature, name, offset));
  const observe = {
    name: "observe",
    purpose: "The fields of the fluid.",
    seldom: true,
    body: [demand(fluid.isAdmissible(conserved), "pressure", "is not positive"), ...report(signature, values)],
  };
  return {
    facts: [],
    kernels: [...cells.kernels((name) => input(signature, name)), start.kernel, ...kernels, ...sides.kernels, observe],
    fields: { f: cells.size, ...fields },
    unfused,
    solution: "f",
    boundaryRules: sides.rules,
    step: [start.action, ...actions],
  };
}

/** A whole derivation, from a fluid and its step. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { add, div } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import type { Derivation } from "../solver.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { pace } from "../../numerics/pace.js";
import type { Stage } from "../../plan/stage.js";
import { assemble, type Observed } from "../solver.js";
import { input } from "../state.js";
import type { Cells } from "./cells.js";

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
  { checks = [], totals }: Partial<Observed> = {},
): Derivation {
  const { fluid } = cells;
  const { conserved, primitive } = cells.at();
  const signals = add(...range(fluid.axes).map((axis) => div(fluid.fastest(primitive, axis), widthAlong(axis))));
  const given = fluid.given((name) => input(signature, name));
  const purpose = "The state of each cell, from what is conserved, for users who write that themselves.";
  const lost = fluid.lost ?? ["pressure", "is not positive"];
  return assemble(signature, {
    kernels: [{ name: "recover", purpose, body: cells.settle(conserved) }],
    components: cells.size,
    initial: [...given.demands, ...range(cells.copies).flatMap((copy) => cells.set(given, copy))],
    observed: { checks: [demand(fluid.isAdmissible(conserved, primitive), ...lost), ...checks], values, totals },
    boundaries: cells.boundaries(signature),
    unfused,
    step: [pace(signature, rate ?? signals, demands), ...stages],
  });
}

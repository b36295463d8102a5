/** Steps that are made of forward steps with fluxes through faces. */
import { range } from "../../algebra/lists.js";
import { store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import type { Stage } from "../../plan/stage.js";
import type { Cells } from "./cells.js";
import { safeFluxes, updated } from "./fallback.js";
import { finiteVolume, fluxField } from "./finite-volume.js";

/** The flux through a cell's low face, in a forward step of this length. */
export type FaceFlux = (axis: number, duration: Expr) => readonly Expr[];

export const fluxKernel = (axis: number, fluxes: readonly Expr[]): Kernel => ({
  name: `fluxes${"XYZ"[axis]}`,
  purpose: `The flux through the low face along ${"xyz"[axis]}.`,
  body: fluxes.map((value, q) => store(fluxField(axis), q, value)),
});

/** @param tallies These follow the fluxes. */
export function fluidStep(
  cells: Cells,
  flux: FaceFlux,
  order: 1 | 2,
  split: boolean = false,
  ...tallies: readonly Kernel[]
): Stage[] {
  return finiteVolume({ axes: cells.fluid.axes, order, split }, (axes, duration, name) => ({
    stages: [
      ...axes.map((axis) => fluxKernel(axis, flux(axis, duration))),
      safeFluxes(cells, name, axes, duration),
      ...tallies,
    ],
    components: range(cells.at().conserved.length),
    forward: updated(cells, axes, duration),
    set: (conserved) => cells.settle(conserved),
  }));
}

/** Steps that are made of forward steps with fluxes through faces. */
import { range } from "../../algebra/lists.js";
import { mul, parameter } from "../../ir/build.js";
import { store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import type { Stage } from "../../plan/stage.js";
import type { Evolution } from "../evolution.js";
import { rungeKutta, strang } from "../runge-kutta.js";
import type { Cells } from "./cells.js";
import { fluxField, safeFluxes, updated } from "./fallback.js";

/** The flux through a cell's low face, in a forward step of this length. */
export type FaceFlux = (axis: number, duration: Expr) => readonly Expr[];

function crossing(cells: Cells, flux: FaceFlux, name: string, axes: readonly number[], duration: Expr): Evolution {
  const fluxes = axes.map((axis) => ({
    name: `fluxes${"XYZ"[axis]}`,
    purpose: `The flux through the low face along ${"xyz"[axis]}.`,
    body: flux(axis, duration).map((value, q) => store(fluxField(axis), q, value)),
  }));
  const forward = updated(cells, axes, duration);
  return {
    stages: [...fluxes, safeFluxes(cells, name, axes, duration)],
    components: range(forward.length),
    forward,
    set: (conserved) => cells.settle(conserved),
  };
}

/**
 * One forward step along all axes, or Heun's two.
 * @param tallies These follow the fluxes.
 */
export function unsplitStep(cells: Cells, flux: FaceFlux, order: 1 | 2, ...tallies: readonly Kernel[]): Stage[] {
  const evolution = crossing(cells, flux, "", range(cells.fluid.axes), parameter("dt"));
  return rungeKutta(order, { ...evolution, stages: [...evolution.stages, ...tallies] }, ["advance", "average"]);
}

/** A forward step of dt/2 along each axis, and then the same in reverse. */
export function splitStep(cells: Cells, flux: FaceFlux): Stage[] {
  const half = mul(0.5, parameter("dt"));
  const sweep = (name: string, axis: number): Stage[] =>
    rungeKutta(1, crossing(cells, flux, `Along${name}`, [axis], half), [`advance${name}`]);
  return strang(["X", "Y", "Z"].slice(0, cells.fluid.axes).map(sweep));
}

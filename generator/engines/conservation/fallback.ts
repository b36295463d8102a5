/**
 * The one remedy for a step that would leave a cell without a gas. Such cells are flagged, their faces are worked out anew
 * in a safer way, and the step is tried again, since that may push a neighbour over. Only faces change, so the step still
 * conserves. Each flagged cell counts as the repair `firstOrder`.
 */
import { div, less, max, named, or, select } from "../../ir/build.js";
import { along, load, reduce, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { vector } from "../../notation/graph.js";
import { type Offset, widthAlong } from "../../numerics/geometry/mesh.js";
import type { Stage } from "../../plan/stage.js";
import type { Cell, Cells, Fluid } from "./cells.js";
import { afterFluxes, fluxField } from "./finite-volume.js";

const MOST_TRIES = 32;

export const isFlagged = ({ flag }: Cells, offset: Offset = []): Expr => less(0, load("f", flag, offset));

/**
 * @param next What each cell would conserve after the step.
 * @param mending What works the faces of flagged cells out anew.
 */
export function untilAdmissible(cells: Cells, name: string, next: readonly Expr[], mending: readonly Stage[]): Stage {
  return untilSound(cells, name, cells.fluid.isAdmissible(next), mending);
}

/** The same for a scheme that tells for itself whether a cell's step goes well. */
export function untilSound(cells: Cells, name: string, isSound: Expr, mending: readonly Stage[]): Stage {
  const purpose = "Flags the cells that the step would leave without a gas.";
  return untilUnflagged(cells, { name: `probe${name}`, purpose, body: flagUnless(cells, isSound) }, mending);
}

export function flagUnless(cells: Cells, isSound: Expr): Statement[] {
  const flag = named("flag", select(isSound, 0, 1));
  return [reduce("firstOrder", "sum", flag), store("f", cells.flag, flag)];
}

export const untilUnflagged = ({ flag }: Cells, kernel: Kernel, stages: readonly Stage[]): Stage => ({
  kind: "repeat",
  kernel,
  stages,
  most: MOST_TRIES,
  flag,
});

/** What the first cell of `f` conserves after the fluxes through the low faces have acted for a time. */
export const updated = (cells: Cells, axes: readonly number[], duration: Expr): Expr[] =>
  afterFluxes(cells.at().conserved, axes, (axis) => div(duration, widthAlong(axis)));

/** @param speed That of the fastest signal. */
export function laxFriedrichs(fluid: Fluid, left: Cell, right: Cell, axis: number, speed: Expr): Expr[] {
  const [FL, FR] = [left, right].map(({ primitive }) => fluid.flux(primitive, axis));
  return vector({
    FL,
    FR,
    speed,
    UL: left.conserved,
    UR: right.conserved,
  })`0.5 (FL[i] + FR[i] + speed (UL[i] - UR[i]))`;
}

/** The local flux of Lax and Friedrichs, which is safe by itself (Wu and Tang 2015), through the faces of flagged cells. */
export function mending(cells: Cells, name: string, axes: readonly number[]): Kernel[] {
  const { fluid } = cells;
  return axes.map((axis) => {
    const [left, right] = [-1, 0].map((distance) => cells.at(along(axis, distance)));
    const speed = named("speed", max(...[left, right].map(({ primitive }) => fluid.fastest(primitive, axis))));
    const safe = laxFriedrichs(fluid, left, right, axis, speed);
    const isWanted = or(isFlagged(cells, along(axis, -1)), isFlagged(cells));
    const body = safe.map((flux, q) => store(fluxField(axis), q, select(isWanted, flux, load(fluxField(axis), q))));
    return {
      name: `mend${name}${"XYZ"[axis]}`,
      purpose: "A flux of first order through the faces of flagged cells.",
      body,
    };
  });
}

/** Makes `updated` admissible. */
export const safeFluxes = (cells: Cells, name: string, axes: readonly number[], duration: Expr): Stage =>
  untilAdmissible(cells, name, updated(cells, axes, duration), mending(cells, name, axes));

/**
 * The one remedy for a step that would leave a cell without a gas. Such cells are flagged, their faces are worked out anew
 * in a safer way, and the step is tried again, since that may push a neighbour over. Only faces change, so the step still
 * conserves. Each flagged cell counts as the repair `firstOrder`.
 */
import type { Action } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { type Offset, widthAlong } from "../geometry/mesh.js";
import { add, div, less, max, mul, named, or, select, sub, sum } from "../../ir/build.js";
import { along, load, reduce, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import type { Cell, Cells, Fluid } from "./cells.js";

export interface Piece {
  readonly kernels: readonly Kernel[];
  readonly actions: readonly Action[];
}

const MOST_TRIES = 32;
/** The vectors that fill the ghosts along the other axes may run on into those along x. */
const ALL_GHOSTS: readonly Action[] = [{ kind: "ghosts" }, { kind: "ghosts", axis: 0 }];

export const fluxField = (axis: number): string => `flux${"XYZ"[axis]}`;
export const isFlagged = ({ flag }: Cells, offset: Offset = []): Expr => less(0, load("f", flag, offset));

/**
 * @param next What each cell would conserve after the step.
 * @param mending What works the faces of flagged cells out anew. The flags of the ghosts are filled before it.
 */
export function untilAdmissible(cells: Cells, name: string, next: readonly Expr[], mending: Piece): Piece {
  return untilSound(cells, name, cells.fluid.isAdmissible(next), mending);
}

/** The same for a scheme that tells for itself whether a cell's step goes well. */
export function untilSound(cells: Cells, name: string, isSound: Expr, mending: Piece): Piece {
  const flag = named("flag", select(isSound, 0, 1));
  const probe = {
    name: `probe${name}`,
    purpose: "Flags the cells that the step would leave without a gas.",
    body: [reduce("firstOrder", "sum", flag), store("f", cells.flag, flag)],
  };
  return {
    kernels: [probe, ...mending.kernels],
    actions: [
      {
        kind: "repeat",
        kernel: probe.name,
        actions: [...ALL_GHOSTS, ...mending.actions],
        most: MOST_TRIES,
        flag: cells.flag,
      },
    ],
  };
}

/** What the first cell of `f` conserves after the fluxes through the low faces, in `fluxField`, have acted for a time. */
export function updated(cells: Cells, axes: readonly number[], duration: Expr): Expr[] {
  const gain = (q: number, axis: number): Expr =>
    mul(div(duration, widthAlong(axis)), sub(load(fluxField(axis), q), load(fluxField(axis), q, along(axis, 1))));
  return cells.at().conserved.map((value, q) => add(value, sum(axes.map((axis) => gain(q, axis)))));
}

/** @param speed That of the fastest signal. */
export function laxFriedrichs(fluid: Fluid, left: Cell, right: Cell, axis: number, speed: Expr): Expr[] {
  const [fromLeft, fromRight] = [left, right].map(({ primitive }) => fluid.flux(primitive, axis));
  return range(left.conserved.length).map((q) =>
    mul(0.5, add(fromLeft[q], fromRight[q], mul(speed, sub(left.conserved[q], right.conserved[q])))),
  );
}

/** Makes `updated` admissible with the local flux of Lax and Friedrichs, which is safe by itself (Wu and Tang 2015). */
export function safeFluxes(cells: Cells, name: string, axes: readonly number[], duration: Expr): Piece {
  const { fluid } = cells;
  const kernels = axes.map((axis): Kernel => {
    const [left, right] = [cells.at(along(axis, -1)), cells.at()];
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
  const actions = kernels.map(({ name: kernel }, n): Action => ({ kind: "run", kernel, across: axes[n] }));
  return untilAdmissible(cells, name, updated(cells, axes, duration), { kernels, actions });
}

/** Steps that are made of forward steps with fluxes through faces. */
import type { Action } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { add, mul, parameter } from "../../ir/build.js";
import { load, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import type { Cells } from "./cells.js";
import { fluxField, type Piece, safeFluxes, updated } from "./fallback.js";

export interface Step extends Piece {
  readonly fields: Readonly<Record<string, number>>;
}

/** The flux through a cell's low face, in a forward step of this length. */
export type FaceFlux = (axis: number, duration: Expr) => readonly Expr[];

const run = ({ name }: Kernel): Action => ({ kind: "run", kernel: name });
const clock = (fraction: number): Action => ({ kind: "clock", fraction });

/** All that comes before the update of a forward step along these axes. */
function crossing(cells: Cells, flux: FaceFlux, name: string, axes: readonly number[], duration: Expr): Step {
  const kernels = axes.map((axis) => ({
    name: `fluxes${"XYZ"[axis]}`,
    purpose: `The flux through the low face along ${"xyz"[axis]}.`,
    body: flux(axis, duration).map((value, q) => store(fluxField(axis), q, value)),
  }));
  const safety = safeFluxes(cells, name, axes, duration);
  const crossed = axes.flatMap((axis, n): Action[] => [
    { kind: "ghosts", axis },
    { kind: "run", kernel: kernels[n].name, across: axis },
  ]);
  return {
    kernels: [...kernels, ...safety.kernels],
    actions: [...crossed, ...safety.actions],
    fields: Object.fromEntries(axes.map((axis) => [fluxField(axis), cells.at().conserved.length])),
  };
}

/** One forward step along all axes, or Heun's two. */
export function unsplitStep(cells: Cells, flux: FaceFlux, stages: 1 | 2): Step {
  const [axes, dt] = [range(cells.fluid.axes), parameter("dt")];
  const [{ kernels, actions, fields }, next, { conserved }] = [
    crossing(cells, flux, "", axes, dt),
    updated(cells, axes, dt),
    cells.at(),
  ];
  const kept = stages > 1 ? conserved.map((value, q) => store("start", q, value)) : [];
  const updates = [
    { name: "advance", purpose: "A forward step.", body: [...kept, ...cells.settle(next)] },
    {
      name: "average",
      purpose: "The mean of the start and of a second forward step.",
      body: cells.settle(next.map((value, q) => mul(0.5, add(value, load("start", q))))),
    },
  ].slice(0, stages);
  return {
    kernels: [...kernels, ...updates],
    actions: updates.flatMap((update, stage) => [clock(stage), ...actions, run(update)]),
    fields: { ...fields, ...(stages > 1 && { start: conserved.length }) },
  };
}

/** Strang's: a forward step of dt/2 along each axis, and then the same in reverse. */
export function splitStep(cells: Cells, flux: FaceFlux): Step {
  const half = mul(0.5, parameter("dt"));
  const sweeps = range(cells.fluid.axes).map((axis): Step => {
    const { kernels, actions, fields } = crossing(cells, flux, `Along${"XYZ"[axis]}`, [axis], half);
    const update = {
      name: `advance${"XYZ"[axis]}`,
      purpose: "Half a step along one axis.",
      body: cells.settle(updated(cells, [axis], half)),
    };
    return { kernels: [...kernels, update], actions: [...actions, run(update)], fields };
  });
  return {
    kernels: sweeps.flatMap(({ kernels }) => kernels),
    actions: [sweeps, sweeps.toReversed()].flatMap((list, n) => [
      clock(n / 2),
      ...list.flatMap(({ actions }) => actions),
    ]),
    fields: Object.assign({}, ...sweeps.map(({ fields }) => fields)),
  };
}

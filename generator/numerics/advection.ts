/**
 * Upwind transport of populations with constant velocities, in conservation form. A first sweep stores, for each cell,
 * the value at the face through which the population leaves it. The rate of change is then one difference.
 */
import { range, remember } from "../algebra/lists.js";
import { abs, mul, named, parameter, sub, sum } from "../ir/build.js";
import { along, load, Row, store } from "../ir/control.js";
import type { Constant, Expr, Kernel } from "../ir/expression.js";
import { fold } from "../ir/fold.js";
import { formula } from "../notation/graph.js";
import { type ExplicitTerm, own } from "./evolution.js";
import { widthAlong } from "./geometry/mesh.js";
import { RECONSTRUCTIONS } from "./reconstruction.js";

/** `tvd` and `minmod` hold the second-order term in time themselves, so they go with a single forward step. */
export type Transport = "weno5" | "tvd" | "minmod" | "upwind";

const SCHEMES = {
  weno5: RECONSTRUCTIONS.weno5,
  tvd: RECONSTRUCTIONS.vanLeer,
  minmod: RECONSTRUCTIONS.minmod,
  upwind: RECONSTRUCTIONS.constant,
};

const faceField = (axis: number): string => `face${"XYZ"[axis]}`;

/**
 * @param velocities For each population of the field `f`, its velocity along each axis of the grid.
 * @param part The share of dt that one step covers.
 */
export function advection(
  transport: Transport,
  velocities: readonly (readonly Constant[])[],
  part: number = 1,
): ExplicitTerm {
  const { reach, value } = SCHEMES[transport];
  const axes = range(velocities[0].length);
  const dt = parameter("dt");
  const downwind = (q: number, axis: number): number => (velocities[q][axis].value.isNegative() ? -1 : 1);

  // Many populations share a velocity.
  const speeds = new Map<Constant, Constant>();
  const speedOf = (velocity: Constant): Constant => remember(speeds, velocity, () => fold(abs(velocity)));
  const courant = (row: Row<number>, axis: number): Expr => {
    const speed = row.constant(`speed.${"xyz"[axis]}`, (q) => speedOf(velocities[q][axis]));
    return named(`courant${"XYZ"[axis]}`, formula({ speed, part, dt, dx: widthAlong(axis) })`speed (part dt / dx)`);
  };

  /** This row's population in a field, so many cells downwind. */
  const at = (field: string, row: Row<number>, axis: number, distance: number): Expr => {
    const offset = row.index((q) => distance * downwind(q, axis));
    return load(field, own(row), along(axis, offset));
  };

  const stages = axes.map((axis): Kernel => {
    const moving = range(velocities.length).filter((q) => !velocities[q][axis].value.isZero());
    const row = new Row("q", moving);
    const cells = range(2 * reach + 1).map((k) => named(`f${k}`, at("f", row, axis, k - reach)));
    return {
      name: `reconstruct${"XYZ"[axis]}`,
      purpose: `The value of each population at the face through which it leaves the cell along ${"xyz"[axis]} (${transport}).`,
      planes: row.counter,
      body: [store(faceField(axis), own(row), value(cells, { share: sub(1, courant(row, axis)) }))],
    };
  });

  const gain = (row: Row<number>, axis: number): Expr => {
    const [entering, leaving] = [-1, 0].map((distance) => at(faceField(axis), row, axis, distance));
    return mul(courant(row, axis), sub(entering, leaving));
  };
  return { stages, change: (row) => sum(axes.map((axis) => gain(row, axis))) };
}

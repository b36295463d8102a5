/**
 * Upwind transport of populations with constant velocities, in conservation form. A first sweep stores, for each cell,
 * the value at the face through which the population leaves it. The rate of change is then one difference.
 */
import type { Action } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import { abs, div, mul, named, parameter, sub, sum } from "../ir/build.js";
import { along, load, Row, store } from "../ir/control.js";
import type { Constant, Expr, Kernel } from "../ir/expression.js";
import { fold } from "../ir/fold.js";
import type { ExplicitTerm } from "./imex.js";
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
  const downwind = (q: number, axis: number): number => (velocities[q][axis].value.isNegative() ? -1 : 1);

  const courant = (row: Row<number>, axis: number): Expr => {
    const speed = row.constant(`speed.${"xyz"[axis]}`, (q) => fold(abs(velocities[q][axis])));
    return named(`courant${"XYZ"[axis]}`, mul(speed, div(mul(part, parameter("dt")), parameter(`d${"xyz"[axis]}`))));
  };

  const kernels = axes.map((axis): Kernel => {
    const row = new Row(
      "q",
      range(velocities.length).filter((q) => !velocities[q][axis].value.isZero()),
    );
    const component = row.index((q) => q);
    const cells = range(2 * reach + 1).map((k) =>
      load(
        "f",
        component,
        along(
          axis,
          row.index((q) => (k - reach) * downwind(q, axis)),
        ),
      ),
    );
    return {
      name: `reconstruct${"XYZ"[axis]}`,
      purpose: `The value of each population at the face through which it leaves the cell along ${"xyz"[axis]} (${transport}).`,
      planes: row.counter,
      body: [
        store(
          faceField(axis),
          component,
          value(
            cells.map((cell, k) => named(`f${k}`, cell)),
            { share: sub(1, courant(row, axis)) },
          ),
        ),
      ],
    };
  });

  return {
    kernels,
    fields: Object.fromEntries(axes.map((axis) => [faceField(axis), velocities.length])),
    actions: [{ kind: "ghosts" }, ...kernels.map(({ name }, widen): Action => ({ kind: "run", kernel: name, widen }))],
    change(row) {
      const component = row.index((q) => q);
      return sum(
        axes.map((axis) => {
          const entering = load(
            faceField(axis),
            component,
            along(
              axis,
              row.index((q) => -downwind(q, axis)),
            ),
          );
          return mul(courant(row, axis), sub(entering, load(faceField(axis), component)));
        }),
      );
    },
  };
}

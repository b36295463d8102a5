/**
 * Bodies on a lattice. The input `obstacle` says which cells are solid. For each link that reaches a fluid cell from a solid one, the
 * field `cuts` has the share of its length that lies in the fluid. That is found by halving, so a body keeps its true outline.
 */
import { FIRST_REDUCTION } from "./backend.js";
import { InputError } from "./errors.js";
import { tableBehind } from "./inputs.js";
import type { Problem } from "./setup.js";
import { centreOf, LINE, widthOf } from "./slab.js";
import type { Storage, Task } from "./storage.js";
import type { Team } from "./team.js";

const HALVINGS = 40;

export interface Bodies {
  /** These sweep the smallest block of cells that has all cut links. */
  readonly bounce: Task;
  /** Its sums over the whole grid, once the ghosts are filled. */
  loads(parity: number): Record<string, number>;
}

export function bindBodies(storage: Storage, { initial, sides }: Problem, team: Team): Bodies | undefined {
  const {
    slab,
    description: { bodies },
  } = storage;
  const profile = initial.find(({ input }) => input.name === "obstacle")?.profile;
  if (!bodies || !profile) return undefined;
  const { axes, interior, start } = slab;
  const isPeriodic = axes.map((_, axis) => sides[2 * axis].kind === "periodic");
  const wrapped = (place: readonly number[]): number[] =>
    place.map((index, axis) =>
      isPeriodic[axis] ? ((index + 0.5 + axes[axis].cells) % axes[axis].cells) - 0.5 : index,
    );
  const table = tableBehind(profile);
  const isSolid = (place: readonly number[]): boolean => {
    const indices = wrapped(place);
    const [x, y, z] = [0, 1, 2].map((axis) => centreOf(axes[axis], indices[axis]));
    return (
      (table
        ? table.inCell(indices, [x, y, z])
        : typeof profile === "number"
          ? profile
          : profile(x, y, z, storage.parameters[0])) !== 0
    );
  };
  const cut = (cell: readonly number[], link: readonly number[]): number => {
    // A table says nothing of what lies between its cells.
    if (table) return 0.5;
    let [outside, inside] = [0, 1];
    for (let n = 0; n < HALVINGS; n++) {
      const middle = (outside + inside) / 2;
      if (isSolid(cell.map((index, axis) => index - middle * link[axis]))) inside = middle;
      else outside = middle;
    }
    return inside;
  };

  const [solid, cuts] = ["solid", "cuts"].map((field) => storage.field(field, 0));
  const [lowest, highest] = [Infinity, -Infinity].map((bound) => [bound, bound, bound]);
  const fluid = Float64Array.of(slab.cells);
  const isOnGrid = (place: readonly number[]): boolean =>
    place.every((index, axis) => isPeriodic[axis] || (index >= 0 && index < axes[axis].cells));
  const isOwn = (place: readonly number[]): boolean =>
    place.every((index, axis) => index >= start[axis] && index < start[axis] + interior.count[axis]);
  const around = axes.reduce((region, _, axis) => slab.widened(axis, 1, region), interior);
  for (const row of slab.rows(around)) {
    for (let position = row; position < row + around.count[0]; position++) {
      const place = slab.indicesOf(position);
      if (!isOnGrid(place) || !isSolid(place)) continue;
      solid[position] = 1;
      if (isOwn(place)) fluid[0]--;
      bodies.links.forEach((link, q) => {
        const cell = place.map((index, axis) => index + link[axis]);
        if (!isOwn(cell) || isSolid(cell)) return;
        const local = [0, 1, 2].map((axis) => (cell[axis] ?? 0) - start[axis]);
        cuts[q * slab.stride + slab.cellAt(local[0], local[1], local[2])] = cut(cell, link);
        local.forEach(
          (index, axis) =>
            ([lowest[axis], highest[axis]] = [Math.min(lowest[axis], index), Math.max(highest[axis], index)]),
        );
      });
    }
  }

  team.reduce(fluid, "sum");
  if (fluid[0] === 0)
    throw new InputError("the obstacle fills the whole grid; it must be 0 in the fluid", ["initial", "obstacle"]);
  const hasCuts = lowest[0] < Infinity;
  // Rows start where vectors do.
  const from = lowest.with(0, LINE * Math.floor(lowest[0] / LINE));
  const region = { from, count: highest.map((index, axis) => index - from[axis] + 1) };
  const [bounce, measure] = [bodies.bounce, bodies.loads].map((kernel): Task =>
    hasCuts ? storage.kernel(kernel, region) : () => {},
  );
  const names = storage.description.kernels[bodies.loads].reductions;
  const [lost, owed] = [new Float64Array(1), storage.positionOfParameter("owed")];
  return {
    bounce(parity) {
      bounce(parity);
      lost[0] = hasCuts ? storage.results[FIRST_REDUCTION] : 0;
      team.reduce(lost, "sum");
      storage.parameters[owed] = lost[0] / fluid[0];
    },
    loads(parity) {
      measure(parity);
      const sums = Float64Array.from(names, (_, n) => (hasCuts ? storage.results[FIRST_REDUCTION + n] : 0));
      team.reduce(sums, "sum");
      return Object.fromEntries(
        names.map((name, n) => [name, axes.reduce((sum, axis) => sum * widthOf(axis), sums[n])]),
      );
    },
  };
}

/** A grid that a map carries into space. The runtime only says where each cell lies on the grid; kernels do the rest. */
import type { Side } from "./channel.js";
import type { Storage, Task } from "./storage.js";

/** Two faces are one if they are closer than this share of the way to the centre of their cell. */
const COINCIDENT = 1e-6;

/** Fills the field `place`, with the ghosts behind a boundary flattened onto it. The tasks work out the geometry. */
export function placeCells(storage: Storage, sides: readonly Side[]): Task[] {
  const { slab } = storage;
  const whole = slab.axes.reduce((region, _, axis) => slab.widened(axis, slab.ghosts, region), slab.interior);
  const place = storage.field("place", 0);
  for (const row of slab.rows(whole)) {
    const indices = slab.indicesOf(row);
    slab.axes.forEach(({ from, to, cells }, axis) => {
      const beyond = sides[2 * axis].kind === "periodic" ? Infinity : 0;
      for (let i = 0; i < whole.count[0]; i++) {
        for (let end = 0; end < 2; end++) {
          const edge = Math.min(Math.max(indices[axis] + (axis === 0 ? i : 0) + end, -beyond), cells + beyond);
          place[(2 * axis + end) * slab.stride + row + i] = edge === cells ? to : from + ((to - from) * edge) / cells;
        }
      }
    });
  }
  return [storage.kernel("measure", whole), storage.kernel("inspect")];
}

/** Marks where a side along x lies on its own reverse. The task fills the ghosts there from across the seam. */
export function sewSeam(storage: Storage, side: number): Task {
  const { slab, description } = storage;
  const [width, height] = slab.interior.count;
  const cellAt = (i: number, depth: number): number => slab.cellAt(i, side === 2 ? depth : height - 1 - depth, 0);
  const distance = (a: number, b: number): number =>
    Math.hypot(...storage.positionOf(a).map((value, axis) => value - storage.positionOf(b)[axis]));
  const pairs: number[] = [];
  for (let i = 0; description.mapped && slab.axes.length === 2 && side >= 2 && i < width; i++) {
    const [face, opposite] = [cellAt(i, -1), width - 1 - i];
    if (opposite === i || distance(face, cellAt(opposite, -1)) > COINCIDENT * distance(face, cellAt(i, 0))) continue;
    storage.field("seam", 0)[face] = 1;
    storage.field("mesh", 0)[face] = storage.field("mesh", 0)[cellAt(opposite, 0)];
    for (let depth = 0; depth < slab.ghosts; depth++) pairs.push(cellAt(i, -1 - depth), cellAt(opposite, depth));
  }
  const [cells, solution] = [Int32Array.from(pairs), storage.field(description.solution, 0)];
  return () => {
    for (let start = 0; cells.length > 0 && start < solution.length; start += slab.stride)
      for (let n = 0; n < cells.length; n += 2) solution[start + cells[n]] = solution[start + cells[n + 1]];
  };
}

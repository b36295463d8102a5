/** What the gas does to its walls. Every member gets all faces, and adds them up in the same order. */
import type { Loads } from "./description.js";
import { alongSide, owns, type SideTask } from "./ghosts.js";
import type { Side } from "./channel.js";
import { AXIS_NAMES, cellsIn, widthOf } from "./slab.js";
import type { Storage } from "./storage.js";
import type { Team } from "./team.js";

export interface Wall {
  /** Columns with a row for each face: its position, and loads such as `pressure` and `shear`. */
  readonly faces: Readonly<Record<string, readonly number[]>>;
  /** Such as `drag` and `torque`. */
  readonly sums: Readonly<Record<string, number>>;
}

export class Walls {
  /** These write the field `loads`. */
  readonly tasks: readonly SideTask[];
  private readonly sides: readonly number[];

  constructor(
    private readonly storage: Storage,
    sides: readonly Side[],
    private readonly team: Team,
  ) {
    const kernels = sides.map(({ kind }, side) => storage.description.boundaryRules[kind]?.loads?.[side]);
    this.sides = kernels.flatMap((kernel, side) => (kernel ? [side] : []));
    this.tasks = this.sides.map((side) => ({ axis: side >> 1, task: alongSide(storage, side, kernels[side]) }));
  }

  /** By the names of their sides, such as `y.low`. */
  gather(): Record<string, Wall> {
    return Object.fromEntries(
      this.sides.map((side) => [`${AXIS_NAMES[side >> 1]}.${side % 2 ? "high" : "low"}`, this.wallOf(side)]),
    );
  }

  private wallOf(side: number): Wall {
    const { slab, description } = this.storage;
    const { local, summed } = description.loads as Loads;
    const names = [...AXIS_NAMES.slice(0, slab.axes.length), ...local.map(({ name }) => name)];
    const rows = this.rowsOf(side, names.length + summed.length);
    const volume = slab.axes.reduce((product, axis) => product * widthOf(axis), 1);
    return {
      faces: Object.fromEntries(names.map((name, n) => [name, rows.map((row) => row[n])])),
      sums: Object.fromEntries(
        summed.map(({ name }, n) => [name, volume * rows.reduce((sum, row) => sum + row[names.length + n], 0)]),
      ),
    };
  }

  /** The position and the loads of each face that is no seam. */
  private rowsOf(side: number, width: number): Float64Array[] {
    const [{ storage }, { slab, description }, axis] = [this, this.storage, side >> 1];
    const along = slab.axes.map((extent, other) => (other === axis ? { ...extent, cells: 1 } : extent));
    // Each row ends in a 1 if it is there.
    const table = new Float64Array(cellsIn(along) * (width + 1));
    const ghosts = slab.layers(axis, side % 2 ? slab.interior.count[axis] : -1, 1);
    const loads = storage.field("loads", 0);
    for (const first of owns(slab, side) ? slab.rows(ghosts) : []) {
      for (let cell = first; cell < first + ghosts.count[0]; cell++) {
        if (description.mapped && storage.field("seam", 0)[cell] === 1) continue;
        const row = slab
          .indicesOf(cell)
          .reduceRight((rest, index, other) => rest * along[other].cells + (other === axis ? 0 : index), 0);
        const position = storage.positionOf(cell);
        if (!description.mapped) position[axis] = side % 2 ? slab.axes[axis].to : slab.axes[axis].from;
        const values = Array.from({ length: width - position.length }, (_, n) => loads[n * slab.stride + cell]);
        table.set([...position, ...values, 1], row * (width + 1));
      }
    }
    this.team.reduce(table, "sum");
    return Array.from({ length: cellsIn(along) }, (_, row) =>
      table.subarray(row * (width + 1), (row + 1) * (width + 1)),
    ).filter((row) => row[width] === 1);
  }
}

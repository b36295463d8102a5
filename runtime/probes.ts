/** Values at chosen points. A point takes shares of the cells around it, whichever members have them. */
import { InputError, type Path } from "./errors.js";
import { AXIS_NAMES, widthOf } from "./slab.js";
import { Solver } from "./solver.js";
import type { Team } from "./team.js";

/** Points by their names. */
export type Places = Readonly<Record<string, readonly number[]>>;

/** A position in this member's fields, and its share. */
type Stencil = readonly (readonly [cell: number, share: number])[];

export class Probes {
  readonly names: readonly string[];
  private readonly stencils: readonly Stencil[];

  /** The solver must have been observed, since cells within obstacles take no part. */
  constructor(
    private readonly solver: Solver,
    private readonly team: Team,
    readonly places: Places,
  ) {
    const { description, storage, slab } = solver;
    const obstacle = description.outputs.findIndex(({ name }) => name === "obstacle");
    this.names = Object.keys(places);
    this.stencils = this.names.map((name) => {
      const path = ["output", "probes", name];
      const around =
        description.mapped || slab.triangular ? this.nearest(places[name], path) : this.between(places[name]);
      const inFluid = around.filter(([cell]) => obstacle < 0 || storage.component("state", obstacle)[cell] === 0);
      const whole = Float64Array.of(inFluid.reduce((sum, [, share]) => sum + share, 0));
      team.reduce(whole, "sum");
      if (!(whole[0] > 0)) throw new InputError("this point lies within an obstacle", path);
      return inFluid.map(([cell, share]) => [cell, share / whole[0]]);
    });
  }

  /** For each point in turn, the first components of a field. */
  read(field: string, components: number): Float64Array {
    const { storage, slab } = this.solver;
    const values = storage.field(field, 0);
    const sums = Float64Array.from({ length: this.stencils.length * components }, (_, n) =>
      this.stencils[Math.floor(n / components)].reduce(
        (sum, [cell, share]) => sum + share * values[(n % components) * slab.stride + cell],
        0,
      ),
    );
    this.team.reduce(sums, "sum");
    return sums;
  }

  /** Linear along each axis. Beyond the last centre of an axis that is not periodic, a point has that cell's value. */
  private between(place: readonly number[]): Stencil {
    const { slab, sides } = this.solver;
    const corners = slab.axes.reduce<{ indices: number[]; share: number }[]>(
      (lower, extent, axis) => {
        const at = (place[axis] - extent.from) / widthOf(extent) - 0.5;
        const onGrid = (index: number): number =>
          sides[2 * axis].kind === "periodic"
            ? (index + extent.cells) % extent.cells
            : Math.min(Math.max(index, 0), extent.cells - 1);
        return [0, 1].flatMap((step) =>
          lower.map(({ indices, share }) => ({
            indices: [...indices, onGrid(Math.floor(at) + step) - slab.start[axis]],
            share: share * (1 - Math.abs(at - Math.floor(at) - step)),
          })),
        );
      },
      [{ indices: [], share: 1 }],
    );
    return corners.flatMap(({ indices, indices: [i = 0, j = 0, k = 0], share }) =>
      indices.every((index, axis) => index >= 0 && index < slab.interior.count[axis])
        ? [[slab.cellAt(i, j, k), share] as const]
        : [],
    );
  }

  /** Where cells do not lie in straight rows, the nearest one. Of several, the first. */
  private nearest(place: readonly number[], path: Path): Stencil {
    const {
      solver,
      team,
      solver: { slab },
    } = this;
    const positions = slab.axes.map((_, axis) => solver.positions(AXIS_NAMES[axis]));
    const distance = (n: number, from: readonly number[]): number =>
      Math.hypot(...positions.map((values, axis) => values[n] - from[axis]));
    let best = 0;
    for (let n = 1; n < slab.cells; n++) if (distance(n, place) < distance(best, place)) best = n;
    const least = (value: number): number => {
      const values = Float64Array.of(value);
      team.reduce(values, "min");
      return values[0];
    };
    const isNearest = least(distance(best, place)) === distance(best, place);
    const isMine = least(isNearest ? team.rank : Infinity) === team.rank;
    const [nx, ny] = slab.interior.count;
    const neighbours = [1, nx, nx * ny]
      .slice(0, slab.axes.length)
      .map((stride, axis) => best + (Math.floor(best / stride) % slab.interior.count[axis] > 0 ? -stride : stride));
    const reach = Math.hypot(
      ...neighbours.map((n) =>
        distance(
          Math.min(n, slab.cells - 1),
          positions.map((values) => values[best]),
        ),
      ),
    );
    if (least(isMine ? reach - distance(best, place) : Infinity) < 0)
      throw new InputError("this point lies outside the grid", path);
    return isMine ? [[slab.rows()[Math.floor(best / nx)] + (best % nx), 1]] : [];
  }
}

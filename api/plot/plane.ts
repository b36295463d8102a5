/** The cells that figures show: a line, or a plane, within the user's limits and thinned to what can be seen. */
import { range } from "../../generator/algebra/lists.js";
import { InputError } from "../../runtime/errors.js";
import { AXIS_NAMES, centreOf, widthOf } from "../../runtime/slab.js";
import type { Summary } from "../run/summary.js";
import type { Columns } from "../run/table.js";
import { Results, short } from "./results.js";

/** Larger grids are thinned to about this many points along a line and along each side of a map. */
const [MOST_ON_LINE, MOST_ON_SIDE] = [4000, 800];

export class Plane {
  /** Those that it runs along. A solid is cut across z, unless the user cuts only others. */
  readonly axes: readonly number[];
  /** For each axis of the grid, the cells that it has. */
  private readonly kept: readonly (readonly number[])[];
  private readonly sets: readonly ReadonlySet<number>[];
  private readonly cuts: readonly (number | undefined)[];
  private readonly grid: Summary["grid"];

  constructor({ summary: { grid, mapped }, choices: { cut = {}, limits = {} } }: Results) {
    this.grid = grid;
    this.cuts = grid.map((axis, n) => {
      const value = cut[AXIS_NAMES[n]];
      return value === undefined
        ? undefined
        : Math.min(axis.cells - 1, Math.floor((value - axis.from) / widthOf(axis)));
    });
    const across =
      grid.length < 3
        ? -1
        : this.cuts.some((index) => index !== undefined)
          ? this.cuts.findLastIndex((index) => index !== undefined)
          : 2;
    this.axes = range(grid.length).filter((n) => n !== across);
    this.kept = grid.map((axis, n) => {
      if (n === across) return [this.cuts[n] ?? axis.cells >> 1];
      const [low, high] = (!mapped && limits[AXIS_NAMES[n]]) || [-Infinity, Infinity];
      const within = range(axis.cells).filter((index) => centreOf(axis, index) >= low && centreOf(axis, index) <= high);
      if (within.length === 0) throw new InputError(`no cell lies within the limits of ${AXIS_NAMES[n]}`);
      const skip = Math.ceil(within.length / (grid.length === 1 ? MOST_ON_LINE : MOST_ON_SIDE));
      return within.filter((_, k) => k % skip === 0);
    });
    this.sets = this.kept.map((indices) => new Set(indices));
  }

  get columns(): number {
    return this.kept[this.axes[0]].length;
  }

  /** Whether it has a row of the results. */
  has(row: number): boolean {
    let rest = row;
    return this.grid.every(({ cells }, axis) => {
      const index = rest % cells;
      rest = (rest - index) / cells;
      return this.sets[axis].has(index);
    });
  }

  extentOf(axis: number): [number, number] {
    const [{ from }, width, kept] = [this.grid[axis], widthOf(this.grid[axis]), this.kept[axis]];
    return [from + kept[0] * width, from + (kept[kept.length - 1] + 1) * width];
  }

  /** Where it cuts a solid, for a title. */
  describe(result: Columns): string {
    return AXIS_NAMES.slice(0, this.grid.length)
      .flatMap((name, axis) => (this.axes.includes(axis) ? [] : `, ${name} = ${short(result[name][0])}`))
      .join("");
  }

  /** Its lines of cells, or the one that the user has asked for. */
  lines(): { along: string; fixed: string; rows: number[] }[] {
    const [counts, strides] = [this.axes.map((axis) => this.kept[axis].length), [1, this.columns]];
    const isCut = this.axes.some((axis) => this.cuts[axis] !== undefined);
    return [0, 1].flatMap((along) => {
      const fixed = this.axes[1 - along];
      const gaps = this.kept[fixed].map((index) => Math.abs(index - (this.cuts[fixed] ?? NaN)));
      const places = !isCut
        ? range(counts[1 - along])
        : this.cuts[fixed] === undefined
          ? []
          : [gaps.indexOf(Math.min(...gaps))];
      return places.map((place) => ({
        along: AXIS_NAMES[this.axes[along]],
        fixed: AXIS_NAMES[fixed],
        rows: range(counts[along]).map((n) => n * strides[along] + place * strides[1 - along]),
      }));
    });
  }
}

/** One member's share of a uniform grid, and where its cells lie in memory. The grid is cut along its last axis. */
import type { Box } from "./backend.js";
import type { Team } from "./team.js";

export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
}

export const AXIS_NAMES = ["x", "y", "z"] as const;

/** A block of cells, in the slab's own indices along x, y and z. Ghost cells lie below 0 and from the count up. */
export interface Region {
  readonly from: readonly number[];
  readonly count: readonly number[];
}

/** Doubles in a cache line, which is also the widest vector. */
export const LINE = 8;
/** A launch that streams in place covers this much, so that what it writes is still in the cache from being read. */
const LAUNCH_DOUBLES = 1 << 14;

export const wholeLines = (doubles: number): number => LINE * Math.ceil(doubles / LINE);

export const widthOf = ({ from, to, cells }: Axis): number => (to - from) / cells;
export const cellsIn = (axes: readonly Axis[]): number => axes.reduce((product, { cells }) => product * cells, 1);

/** Along an axis that the grid lacks, every cell is at 0. */
export function centreOf(axis: Axis | undefined, index: number): number {
  return axis ? axis.from + ((axis.to - axis.from) * (index + 0.5)) / axis.cells : 0;
}

/** Each slab must be thick enough to fill its neighbour's ghosts. */
export function mostMembers(axes: readonly Axis[], ghosts: number): number {
  return Math.max(1, Math.floor((axes.at(-1)?.cells ?? 1) / Math.max(1, ghosts)));
}

export interface Arrangement {
  /** The components of a solution that has an alternate. */
  readonly streamed?: number;
  readonly triangular?: boolean;
}

export class Slab {
  readonly interior: Region;
  /** The index in the whole grid of the slab's first cell, along each axis. */
  readonly start: readonly number[];
  /** The distance between the components of a field. */
  readonly stride: number;
  /** An axis that the grid lacks has stride 0: there every cell is its own neighbour, and nothing varies. */
  readonly strides: readonly number[];
  /** The distance between a solution and its alternate, and the layers of the last axis that one launch may sweep. */
  readonly overlap: { readonly shift: number; readonly layers: number };
  readonly triangular: boolean;
  private readonly origin: number;

  constructor(
    readonly axes: readonly Axis[],
    readonly ghosts: number,
    { rank, size }: Pick<Team, "rank" | "size">,
    { streamed = 0, triangular = false }: Arrangement = {},
  ) {
    this.triangular = triangular && axes.length > 1;
    const edge = (axis: number, member: number): number => Math.floor((axes[axis].cells * member) / size);
    const isCut = (axis: number): boolean => axis === axes.length - 1;
    this.start = AXIS_NAMES.map((_, axis) => (isCut(axis) ? edge(axis, rank) : 0));
    const count = this.start.map((first, axis) =>
      isCut(axis) ? edge(axis, rank + 1) - first : (axes[axis]?.cells ?? 1),
    );
    this.interior = { from: [0, 0, 0], count };
    const [nx, ny, nz] = count.map((cells, axis) => (axis < axes.length ? cells + 2 * ghosts : 1));
    // Rows start on a cache line. The last vector of a row may run on, but only into ghosts and padding.
    const row = wholeLines(nx);
    this.strides = [1, axes.length > 1 ? row : 0, axes.length > 2 ? row * ny : 0];
    this.origin = wholeLines(ghosts) + ghosts * (this.strides[1] + this.strides[2]);
    const [layer, thickness] = [this.strides[axes.length - 1] ?? 1, count[axes.length - 1] ?? 1];
    const layers = Math.min(thickness, Math.ceil(wholeLines(LAUNCH_DOUBLES / streamed) / layer));
    this.overlap = { layers, shift: streamed > 0 ? wholeLines((layers + ghosts) * layer) : 0 };
    // An odd number of lines spreads the components of one cell over all the sets of the cache.
    const lines = (wholeLines(ghosts) + row * ny * nz + this.overlap.shift) / LINE + 1;
    this.stride = LINE * (lines + 1 - (lines % 2));
  }

  get cells(): number {
    return this.interior.count[0] * this.interior.count[1] * this.interior.count[2];
  }

  /** The number of cells in the slabs before this one. */
  get cellsBefore(): number {
    return cellsIn(this.axes.slice(0, -1)) * (this.start[this.axes.length - 1] ?? 0);
  }

  cellAt(i: number, j: number, k: number): number {
    return this.origin + i + j * this.strides[1] + k * this.strides[2];
  }

  /** The indices in the whole grid of a position in a field. */
  indicesOf(cell: number): number[] {
    let rest = cell - this.cellAt(-this.ghosts, -this.ghosts, -this.ghosts);
    const indices: number[] = [];
    for (let axis = this.axes.length - 1; axis >= 0; axis--) {
      indices[axis] = Math.floor(rest / this.strides[axis]) - this.ghosts + this.start[axis];
      rest %= this.strides[axis];
    }
    return indices;
  }

  /** The coordinates of a region's cells along one axis. */
  centres(axis: number, { from, count }: Region = this.interior): Float64Array {
    return Float64Array.from({ length: count[axis] }, (_, i) =>
      centreOf(this.axes[axis], this.start[axis] + from[axis] + i),
    );
  }

  /** For each column of a region, how far its nodes lie above the centres of their cells. */
  rises({ from, count }: Region = this.interior): Float64Array {
    const quarter = this.triangular ? widthOf(this.axes[1]) / 4 : 0;
    return Float64Array.from({ length: count[0] }, (_, i) => ((from[0] + i) & 1 ? quarter : -quarter));
  }

  /** `region`, with its extent along one axis replaced. */
  layers(axis: number, from: number, count: number, region: Region = this.interior): Region {
    return { from: region.from.with(axis, from), count: region.count.with(axis, count) };
  }

  widened(axis: number, by: number, region: Region = this.interior): Region {
    return axis < this.axes.length ? this.layers(axis, -by, region.count[axis] + 2 * by, region) : region;
  }

  /** The interior, cut across its last axis into the launches of a kernel that streams in place. */
  slices(): Region[] {
    const [axis, { layers }] = [this.axes.length - 1, this.overlap];
    const thickness = this.interior.count[axis];
    return Array.from({ length: Math.ceil(thickness / layers) }, (_, n) =>
      this.layers(axis, n * layers, Math.min(layers, thickness - n * layers)),
    );
  }

  box({ from, count }: Region = this.interior): Box {
    const [[countX, countY, countZ], [, strideY, strideZ]] = [count, this.strides];
    return {
      first: this.cellAt(from[0], from[1], from[2]),
      countX,
      countY,
      countZ,
      strideY,
      strideZ,
      stride: this.stride,
    };
  }

  /** Where each row of a region starts, with y running faster than z. */
  rows({ from, count }: Region = this.interior): Int32Array {
    return Int32Array.from({ length: count[1] * count[2] }, (_, row) =>
      this.cellAt(from[0], from[1] + (row % count[1]), from[2] + Math.floor(row / count[1])),
    );
  }
}

/** Fields on a mapped grid as pixels, interpolated between the centres of its cells. */
import { range } from "../../generator/algebra/lists.js";
import type { ColourMap } from "./map.js";
import { rangeOf } from "./vega.js";

export type Window = Pick<ColourMap, "x" | "y">;

const PIXELS = 900;

/** The values of a plane of cells, and around them a frame that lies `reach` of a cell further out. */
function framed(values: readonly number[], columns: number, reach: number): number[][] {
  const extended = (line: readonly number[]): number[] => {
    const beyond = (last: number, before: number = last): number => last + reach * (last - before);
    return [beyond(line[0], line[1]), ...line, beyond(line[line.length - 1], line[line.length - 2])];
  };
  const rows = range(values.length / columns).map((j) => extended(values.slice(j * columns, (j + 1) * columns)));
  return range(columns + 2).map((i) => extended(rows.map((row) => row[i])));
}

export class CurvedGrid {
  readonly whole: Window;
  /** By column, and then by row. */
  private readonly points: readonly (readonly (readonly number[])[])[];

  constructor(
    xs: readonly number[],
    ys: readonly number[],
    private readonly columns: number,
  ) {
    this.points = [xs, ys].map((values) => framed(values, columns, 0.5));
    this.whole = { x: rangeOf(this.points[0].flat()), y: rangeOf(this.points[1].flat()) };
  }

  /** A pixel that no cell covers is NaN. */
  raster(field: readonly number[], { x, y }: Window): Omit<ColourMap, "labels"> {
    const size = Math.sqrt((x[1] - x[0]) * (y[1] - y[0])) / PIXELS;
    const [columns, rows] = [x, y].map(([from, to]) => Math.min(4 * PIXELS, Math.ceil((to - from) / size)));
    const [pixels, values] = [Array<number>(columns * rows).fill(NaN), framed(field, this.columns, 0)];
    const vertex = (i: number, j: number): number[] => [
      ((this.points[0][i][j] - x[0]) / (x[1] - x[0])) * columns - 0.5,
      ((this.points[1][i][j] - y[0]) / (y[1] - y[0])) * rows - 0.5,
      values[i][j],
    ];
    for (let i = 1; i < values.length; i++) {
      for (let j = 1; j < values[i].length; j++) {
        // Four triangles meet in the middle, since one diagonal would make a symmetric flow look lopsided.
        const corners = [vertex(i - 1, j - 1), vertex(i, j - 1), vertex(i, j), vertex(i - 1, j)];
        const middle = range(3).map((n) => corners.reduce((sum, corner) => sum + corner[n], 0) / 4);
        corners.forEach((corner, n) => fill(pixels, columns, middle, corner, corners[(n + 1) % 4]));
      }
    }
    return { x, y, columns, values: pixels, contours: true };
  }
}

/** Paints a triangle whose corners are a column, a row and a value each. */
function fill(
  pixels: number[],
  columns: number,
  a: readonly number[],
  b: readonly number[],
  c: readonly number[],
): void {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
  const [[left, right], [bottom, top]] = [columns, pixels.length / columns].map((count, n) => [
    Math.max(0, Math.ceil(Math.min(a[n], b[n], c[n]))),
    Math.min(count - 1, Math.max(a[n], b[n], c[n])),
  ]);
  for (let j = bottom; j <= top; j++) {
    for (let i = left; i <= right; i++) {
      const ofB = ((i - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (j - a[1])) / area;
      const ofC = ((b[0] - a[0]) * (j - a[1]) - (i - a[0]) * (b[1] - a[1])) / area;
      if (Math.min(ofB, ofC, 1 - ofB - ofC) > -1e-9)
        pixels[j * columns + i] = a[2] + ofB * (b[2] - a[2]) + ofC * (c[2] - a[2]);
    }
  }
}

/** The surroundings of a body, if it is small beside the whole grid. */
export function closeUp(whole: Window, xs: readonly number[], ys: readonly number[]): Window | undefined {
  const [x, y] = [rangeOf(xs), rangeOf(ys)];
  const size = Math.max(x[1] - x[0], y[1] - y[0]);
  const around = ([from, to]: readonly number[], [least, most]: readonly number[]): [number, number] => [
    Math.max(least, from - size),
    Math.min(most, to + size),
  ];
  return size > 0 && 4 * size < Math.max(whole.x[1] - whole.x[0], whole.y[1] - whole.y[0])
    ? { x: around(x, whole.x), y: around(y, whole.y) }
    : undefined;
}

/** How far each point lies along the line through them all. */
export function distancesAlong(xs: readonly number[], ys: readonly number[]): number[] {
  let distance = 0;
  return xs.map((x, n) => (distance += n > 0 ? Math.hypot(x - xs[n - 1], ys[n] - ys[n - 1]) : 0));
}

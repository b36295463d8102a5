/** How far the result of one run is from a reference. */
import { join } from "node:path";
import { range } from "../../generator/algebra/lists.js";
import { FILES } from "../../runtime/node/march.js";
import { referenceFile } from "../run/folder.js";
import type { Summary } from "../run/summary.js";
import { type Columns, readColumns } from "../run/table.js";

export interface Run {
  readonly folder: string;
  readonly summary: Summary;
}

/** Interpolation through so many cells has a higher order than any scheme here. */
const STENCIL = 6;
/** A field that is smaller than this everywhere is measured against it, so that rounding noise is no error. */
const SMALLEST_SCALE = 1e-6;

/** A row for each cell. Without a grid, the one row of the outputs at the end. */
function rowsOf({ folder, summary }: Run, file: string): Columns {
  const columns = Object.entries(readColumns(join(folder, file)));
  return Object.fromEntries(
    columns.map(([name, values]) => [name, summary.grid.length > 0 ? values : values.slice(-1)]),
  );
}

export const resultOf = (run: Run): Columns => rowsOf(run, run.summary.grid.length > 0 ? FILES.final : FILES.history);
export const referenceOf = (run: Run, name: string): Columns => rowsOf(run, referenceFile(name));

/** The mean difference, as a share of the reference's largest value. Rows without a reference do not count. */
export function errorOf(found: readonly number[], expected: readonly number[]): number {
  const rows = range(expected.length).filter((row) => Number.isFinite(expected[row]));
  const scale = rows.reduce((most, row) => Math.max(most, Math.abs(expected[row])), SMALLEST_SCALE);
  return rows.reduce((sum, row) => sum + Math.abs(found[row] - expected[row]), 0) / rows.length / scale;
}

/** A field on other numbers of cells between the same ends, one axis after another. */
export function resampled(
  values: readonly number[],
  from: readonly number[],
  to: readonly number[],
): readonly number[] {
  return from.reduce((field, cells, axis) => {
    if (cells === to[axis]) return field;
    const stride = to.slice(0, axis).reduce((product, count) => product * count, 1);
    const stencils = range(to[axis]).map((cell) => lagrange(((cell + 0.5) * cells) / to[axis] - 0.5, cells));
    return range((field.length / cells) * to[axis]).map((n) => {
      const { first, weights } = stencils[Math.floor(n / stride) % to[axis]];
      const start = (n % stride) + stride * (first + cells * Math.floor(n / stride / to[axis]));
      return weights.reduce((sum, weight, k) => sum + weight * field[start + k * stride], 0);
    });
  }, values);
}

function lagrange(at: number, cells: number): { first: number; weights: number[] } {
  const points = range(Math.min(STENCIL, cells));
  const first = Math.max(0, Math.min(cells - points.length, Math.floor(at) + 1 - STENCIL / 2));
  return {
    first,
    weights: points.map((k) =>
      points.reduce((product, j) => (j === k ? product : (product * (at - first - j)) / (k - j)), 1),
    ),
  };
}

/** The columns of a table as profiles. */
import { describePosition, InputError, short } from "../../runtime/errors.js";
import type { Profiles, TabulatedProfile } from "../../runtime/inputs.js";
import { readerOf, type Table, type TableAxis } from "./table.js";

type Reader = ReturnType<typeof readerOf>;

/** So many rows stand for a table that forms no grid, where all that is asked is what its states are like. */
const SAMPLES = 256;
const PATH = ["initial", "file"];

export function profilesOf(table: Table): Profiles {
  const read = readerOf(table);
  const profileOf = (column: number): TabulatedProfile =>
    table.axes ? interpolated(table, table.axes, read, column) : byCell(table, read, column);
  return Object.fromEntries(table.fields.map(({ name, column, uniform }) => [name, uniform ?? profileOf(column)]));
}

const isGhost = ({ cells }: Table, indices: readonly number[]): boolean =>
  cells.some((count, axis) => indices[axis] < 0 || indices[axis] >= count);

/** Linear along each axis, and so exact on the table's own points. */
function interpolated(table: Table, axes: readonly TableAxis[], read: Reader, column: number): TabulatedProfile {
  const blend = (position: readonly number[], axis: number, row: number): number => {
    if (axis === axes.length) return read(row, column);
    const { place, values, first, stride } = axes[axis];
    const n = lastUpTo(values, position[place]);
    const below = blend(position, axis + 1, row + first + n * stride);
    if (position[place] <= values[n] || n === values.length - 1) return below;
    const above = blend(position, axis + 1, row + first + (n + 1) * stride);
    return below + ((above - below) * (position[place] - values[n])) / (values[n + 1] - values[n]);
  };
  const inCell: TabulatedProfile["inCell"] = (indices, position) => {
    const missed = axes.find((axis) => !covers(axis, position[axis.place]));
    if (!missed || isGhost(table, indices)) return blend(position, 0, 0);
    const [{ name, values }, at] = [missed, short(position[missed.place])];
    const range = [values[0], values[values.length - 1]].map(short).join(" to ");
    throw new InputError(`${table.path} reaches from ${name} = ${range}, but the grid has ${name} = ${at}`, PATH);
  };
  return Object.assign((x: number, y: number, z: number) => blend([x, y, z], 0, 0), { inCell });
}

/** Rows may be the centres of coarser cells, which reach half a spacing further. */
function covers({ values }: TableAxis, value: number): boolean {
  const last = values.length - 1;
  return (
    value >= values[0] - (values[1] - values[0]) / 2 && value <= values[last] + (values[last] - values[last - 1]) / 2
  );
}

/** By bisection. It is 0 for a value below all. */
function lastUpTo(values: Float64Array, value: number): number {
  let [low, high] = [0, values.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** For a curved grid or a triangular lattice. A ghost takes the cell beside it. */
function byCell(table: Table, read: Reader, column: number): TabulatedProfile {
  const { rows, cells, path } = table;
  const placeOf = (row: number): number[] => cells.map((_, axis) => read(row, axis));
  const distance = (a: readonly number[], b: readonly number[]): number =>
    Math.hypot(...a.map((value, axis) => value - b[axis]));
  const samples = Array.from({ length: SAMPLES }, (_, n) => {
    // Multiples of the golden ratio fall into step with no width of grid.
    const row = Math.floor(rows * (((n * (Math.sqrt(5) - 1)) / 2) % 1));
    return { place: placeOf(row), value: read(row, column) };
  });
  const nearest = (x: number, y: number, z: number): number => {
    const distances = samples.map(({ place }) => distance(place, [x, y, z]));
    return samples[Math.max(0, distances.indexOf(Math.min(...distances)))].value;
  };
  const inCell: TabulatedProfile["inCell"] = (indices, position) => {
    const row = cells.reduceRight(
      (rest, count, axis) => rest * count + Math.min(count - 1, Math.max(0, indices[axis])),
      0,
    );
    const [own, beside] = [placeOf(row), placeOf(row % cells[0] === 0 ? row + 1 : row - 1)];
    if (isGhost(table, indices) || distance(own, position) <= distance(own, beside) / 4) return read(row, column);
    const [found, wanted] = [own, position.slice(0, own.length)].map(describePosition);
    throw new InputError(
      `the rows of ${path} form no grid, so they must be the cells in order; row ${row + 1} is at ${found} and its cell at ${wanted}`,
      PATH,
    );
  };
  return Object.assign(nearest, { inCell });
}

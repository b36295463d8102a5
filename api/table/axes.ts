/** Works out how the rows of a table lie in space. */
import { InputError } from "../../runtime/errors.js";
import { type Axis, AXIS_NAMES, cellsIn, centreOf } from "../../runtime/slab.js";
import { type Numbers, readerOf, type TableAxis } from "./table.js";

type Coordinate = Pick<TableAxis, "name" | "place">;

/** Nothing, if they form no grid but can stand for the cells one by one. */
export function axesOf(
  table: Numbers,
  coordinates: readonly Coordinate[],
  grid: readonly Axis[],
  mapped?: boolean,
): TableAxis[] | undefined {
  const [{ path, rows }, cells] = [table, cellsIn(grid)];
  if (coordinates.length === 0 && rows > 1) {
    if (rows !== cells || mapped)
      throw new InputError(`${path} needs a column x${mapped ? "" : `, or else ${cells} rows and not ${rows}`}`);
    return grid.map((axis, place) => ({
      place,
      name: AXIS_NAMES[place],
      first: 0,
      stride: cellsIn(grid.slice(0, place)),
      values: shared(axis.cells, (n) => centreOf(axis, n)),
    }));
  }
  const axes = gridAmong(table, coordinates)?.filter(({ values }) => values.length > 1);
  const spare = axes?.find(({ name, place }) => name.length === 1 && place >= grid.length);
  if (spare) throw new InputError(`${path} varies along ${spare.name}, which the grid lacks`);
  const isByCell = grid.length > 1 && rows === cells && coordinates.length === grid.length;
  if (axes || isByCell) return axes;
  const otherwise = grid.length > 1 ? `, or be one for each of the ${cells} cells` : "";
  throw new InputError(
    `the ${rows} rows of ${path} must be sorted and form a whole grid in ${coordinates.map(({ name }) => name).join(", ")}${otherwise}`,
  );
}

/** The rows form a grid if each coordinate runs through its values, up or down, at a stride of its own. */
function gridAmong(table: Numbers, coordinates: readonly Coordinate[]): TableAxis[] | undefined {
  const [{ rows }, read] = [table, readerOf(table)];
  // A line may give one place twice, for the two sides of a jump.
  const strides = coordinates.map((_, column) => {
    let row = 1;
    while (coordinates.length > 1 && row < rows && read(row, column) === read(0, column)) row++;
    return row;
  });
  const counts = strides.map((stride) => Math.min(rows, ...strides.filter((other) => other > stride)) / stride);
  if (!counts.every(Number.isInteger) || counts.reduce((product, count) => product * count, 1) !== rows)
    return undefined;
  const lines = counts.map((count, column) => shared(count, (n) => read(n * strides[column], column)));
  for (let row = 0; row < rows; row++)
    if (lines.some((line, column) => read(row, column) !== line[Math.floor(row / strides[column]) % line.length]))
      return undefined;
  const axes = lines.map((values, column): TableAxis => {
    const [stride, last] = [strides[column], values.length - 1];
    const order =
      values[0] > values[last]
        ? { first: last * stride, stride: -stride, values: values.reverse() }
        : { first: 0, stride, values };
    return { ...coordinates[column], ...order };
  });
  return axes.every(({ values }) => values.every((value, n) => n === 0 || value >= values[n - 1])) ? axes : undefined;
}

function shared(length: number, valueAt: (n: number) => number): Float64Array {
  const values = new Float64Array(new SharedArrayBuffer(8 * length));
  values.forEach((_, n) => (values[n] = valueAt(n)));
  return values;
}

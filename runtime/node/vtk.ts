/** VTK image files with raw doubles, and the collection that makes them a time series in ParaView. */
import { AXIS_NAMES, cellsIn, widthOf } from "../slab.js";
import type { Solver } from "../solver.js";
import type { Team } from "../team.js";
import { writeAt, writeRows, writeTogether, writeWhole } from "./files.js";

export interface Snapshot {
  readonly time: number;
  /** Relative to the collection. */
  readonly file: string;
}

const OPENING = '<?xml version="1.0"?>\n<VTKFile version="1.0" byte_order="LittleEndian" header_type="UInt64"';

/** The last observation, with ux, uy and uz once more as the vector `velocity`. */
export function writeImage(solver: Solver, team: Team, path: string): void {
  const { slab, description } = solver;
  const names = description.outputs.map(({ name }) => name);
  const rowsOf = (name: string): Float64Array[] =>
    names.includes(name) ? solver.rowsOf("state", names.indexOf(name)) : [];
  const arrays = [
    ...names.map((name) => ({ name, width: 1, rows: (): Iterable<Float64Array> => rowsOf(name) })),
    ...(names.includes("ux")
      ? [{ name: "velocity", width: 3, rows: () => interleaved(AXIS_NAMES.map((axis) => rowsOf(`u${axis}`))) }]
      : []),
  ];
  const bytes = arrays.map(({ width }) => 8 * width * cellsIn(slab.axes));
  const offsetOf = (n: number): number => bytes.slice(0, n).reduce((sum, size) => sum + 8 + size, 0);

  const each = (value: (axis: (typeof slab.axes)[number]) => number | string, absent: number | string): string =>
    AXIS_NAMES.map((_, axis) => (axis < slab.axes.length ? value(slab.axes[axis]) : absent)).join(" ");
  const extent = each(({ cells }) => `0 ${cells}`, "0 0");
  const head = Buffer.from(
    [
      `${OPENING} type="ImageData">`,
      `<ImageData WholeExtent="${extent}" Origin="${each(({ from }) => from, 0)}" Spacing="${each(widthOf, 1)}">`,
      `<Piece Extent="${extent}"><CellData>`,
      ...arrays.map(
        ({ name, width }, n) =>
          `<DataArray type="Float64" Name="${name}" NumberOfComponents="${width}" format="appended" offset="${offsetOf(n)}"/>`,
      ),
      '</CellData></Piece></ImageData>\n<AppendedData encoding="raw">_',
    ].join("\n"),
  );
  writeTogether(team, path, (file) => {
    arrays.forEach(({ width, rows }, n) =>
      writeRows(file, head.length + offsetOf(n) + 8 + 8 * width * slab.cellsBefore, rows()),
    );
    if (team.rank > 0) return;
    writeAt(file, 0, head);
    bytes.forEach((size, n) => writeAt(file, head.length + offsetOf(n), BigUint64Array.of(BigInt(size))));
    writeAt(file, head.length + offsetOf(arrays.length), Buffer.from("\n</AppendedData>\n</VTKFile>\n"));
  });
}

/** A component with no rows is 0. */
function* interleaved(components: readonly (readonly Float64Array[])[]): Generator<Float64Array> {
  const vectors = new Float64Array(components.length * components[0][0].length);
  for (let row = 0; row < components[0].length; row++) {
    components.forEach((rows, axis) =>
      rows[row]?.forEach((value, i) => (vectors[components.length * i + axis] = value)),
    );
    yield vectors;
  }
}

export function writeCollection(path: string, snapshots: readonly Snapshot[]): void {
  const entries = snapshots.map(({ time, file }) => `<DataSet timestep="${time}" file="${file}"/>\n`);
  writeWhole(path, `${OPENING} type="Collection">\n<Collection>\n${entries.join("")}</Collection>\n</VTKFile>\n`);
}

/** VTK files with raw doubles, and the collection that makes them a time series in ParaView. */
import { owns } from "../ghosts.js";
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

/** A block of the file's appended data, of which this member has the tuples from `before` on. */
interface Block {
  readonly name: string;
  readonly width: number;
  readonly tuples: number;
  readonly before: number;
  rows(): Iterable<Float64Array>;
}

/** An image, or for a mapped grid a structured one. */
export const extensionFor = ({ description }: Solver): string => (description.mapped ? "vts" : "vti");

/** The last observation, with ux, uy and uz once more as the vector `velocity`. */
export function writeSnapshot(solver: Solver, team: Team, path: string): void {
  const { slab, description } = solver;
  const names = description.outputs.map(({ name }) => name);
  const rowsOf = (name: string): Float64Array[] =>
    names.includes(name) ? solver.rowsOf("state", names.indexOf(name)) : [];
  const cells = { tuples: cellsIn(slab.axes), before: slab.cellsBefore };
  const velocity = (): Iterable<Float64Array> => interleaved(AXIS_NAMES.map((axis) => rowsOf(`u${axis}`)));
  const fields: Block[] = [
    ...names.map((name) => ({ name, width: 1, ...cells, rows: () => rowsOf(name) })),
    ...(names.includes("ux") ? [{ name: "velocity", width: 3, ...cells, rows: velocity }] : []),
  ];
  const blocks = description.mapped ? [...fields, cornersOf(solver)] : fields;
  const bytes = blocks.map(({ width, tuples }) => 8 * width * tuples);
  const offsetOf = (n: number): number => bytes.slice(0, n).reduce((sum, size) => sum + 8 + size, 0);
  const tags = blocks.map(
    ({ name, width }, n) =>
      `<DataArray type="Float64" Name="${name}" NumberOfComponents="${width}" format="appended" offset="${offsetOf(n)}"/>`,
  );

  const each = (value: (axis: (typeof slab.axes)[number]) => number | string, absent: number | string): string =>
    AXIS_NAMES.map((_, axis) => (axis < slab.axes.length ? value(slab.axes[axis]) : absent)).join(" ");
  const extent = each(({ cells }) => `0 ${cells}`, "0 0");
  const [type, placing, points] = description.mapped
    ? ["StructuredGrid", "", `<Points>${tags.at(-1)}</Points>`]
    : ["ImageData", ` Origin="${each(({ from }) => from, 0)}" Spacing="${each(widthOf, 1)}"`, ""];
  const head = Buffer.from(
    [
      `${OPENING} type="${type}">`,
      `<${type} WholeExtent="${extent}"${placing}>`,
      `<Piece Extent="${extent}"><CellData>`,
      ...tags.slice(0, fields.length),
      `</CellData>${points}</Piece></${type}>\n<AppendedData encoding="raw">_`,
    ].join("\n"),
  );
  writeTogether(team, path, (file) => {
    blocks.forEach(({ width, before, rows }, n) =>
      writeRows(file, head.length + offsetOf(n) + 8 + 8 * width * before, rows()),
    );
    if (team.rank > 0) return;
    writeAt(file, 0, head);
    bytes.forEach((size, n) => writeAt(file, head.length + offsetOf(n), BigUint64Array.of(BigInt(size))));
    writeAt(file, head.length + offsetOf(blocks.length), Buffer.from("\n</AppendedData>\n</VTKFile>\n"));
  });
}

/** The lowest corner of each cell, and of the ghosts behind the high ends of the grid. */
function cornersOf({ slab, storage }: Solver): Block {
  const { axes } = slab;
  const region = axes.reduce(
    (part, _, axis) => slab.layers(axis, 0, part.count[axis] + Number(owns(slab, 2 * axis + 1)), part),
    slab.interior,
  );
  const rowsOf = (axis: number): Float64Array[] =>
    axis < axes.length
      ? Array.from(slab.rows(region), (row) =>
          storage.component("position", axes.length + axis).subarray(row, row + region.count[0]),
        )
      : [];
  const layer = axes.slice(0, -1).reduce((product, { cells }) => product * (cells + 1), 1);
  return {
    name: "corners",
    width: 3,
    tuples: layer * (axes[axes.length - 1].cells + 1),
    before: layer * slab.start[axes.length - 1],
    rows: () => interleaved(AXIS_NAMES.map((_, axis) => rowsOf(axis))),
  };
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

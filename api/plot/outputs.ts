/** Each output that varies: in time where there is no grid, and otherwise along a line and as a map. */
import { range } from "../../generator/algebra/lists.js";
import { FILES } from "../../runtime/node/march.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { referenceFile } from "../run/folder.js";
import type { Columns } from "../run/table.js";
import { closeUp, CurvedGrid, distancesAlong } from "./curved.js";
import { drawMap } from "./map.js";
import { drawPanels, type Panel } from "./panels.js";
import { type Figures, type Results, short } from "./results.js";
import { rangeOf } from "./vega.js";

/** Larger grids are thinned to about this many points along a line and along each side of a map. */
const [MOST_ON_LINE, MOST_ON_SIDE] = [4000, 800];

/** The run's result, and after it each reference on the same rows. */
type Sources = readonly (readonly [name: string, columns: Columns])[];

export function outputFigures(results: Results): Figures {
  const { grid, model, units, differences, mapped } = results.summary;
  const label = (name: string): string => (units[name] ? `${name} (${units[name]})` : name);
  const skips = grid.map(({ cells }) => Math.ceil(cells / (grid.length === 1 ? MOST_ON_LINE : MOST_ON_SIDE)));
  const [nx = 1, ny = 1, nz = 1] = grid.map(({ cells }) => cells);
  // A solid is shown by its middle plane in z.
  const keep = (row: number): boolean =>
    grid.length === 0 ||
    ((row % nx) % skips[0] === 0 &&
      (Math.floor(row / nx) % ny) % (skips[1] ?? 1) === 0 &&
      Math.floor(row / nx / ny) === nz >> 1);
  const result = results.read(grid.length === 0 ? FILES.history : results.last, keep);
  const sources: Sources = [
    [model, result],
    ...Object.keys(differences).map((name) => [name, results.read(referenceFile(name), keep)] as const),
  ];
  const outputs = worthDrawing(
    result,
    Object.keys(result).filter((name) => ![...AXIS_NAMES, "step", "t", "obstacle"].includes(name)),
  );

  const title = grid.length === 0 ? model : results.title(grid.length === 3 ? `, z = ${short(result.z[0])}` : "");
  const columns = Math.ceil(nx / (skips[0] ?? 1));
  const figures: Figures = {
    [grid.length === 0 ? "history" : "profiles"]: drawPanels(
      title,
      outputs.map((name) => profileOf(name, sources, columns, label, mapped)),
    ),
  };
  if (mapped && grid.length > 1) return { ...figures, ...contourMaps(results, result, outputs, columns, title) };
  for (const name of grid.length > 1 ? outputs : []) {
    figures[`map-${name}`] = drawMap(title, {
      labels: ["x", "y", name].map(label),
      x: [grid[0].from, grid[0].to],
      y: [grid[1].from, grid[1].to],
      columns,
      values: result[name].map((value, cell) => (result.obstacle?.[cell] ? NaN : value)),
    });
  }
  return figures;
}

function contourMaps(
  results: Results,
  result: Columns,
  outputs: readonly string[],
  columns: number,
  title: string,
): Figures {
  const grid = new CurvedGrid(result.x, result.y, columns);
  const body = results.summary.walls && results.read(FILES.walls);
  const windows = Object.entries({ map: grid.whole, close: body && closeUp(grid.whole, body.x, body.y) });
  return Object.fromEntries(
    windows.flatMap(([stem, window]) =>
      window
        ? outputs.map((name) => [
            `${stem}-${name}`,
            drawMap(title, { labels: ["x", "y", name], ...grid.raster(result[name], window) }),
          ])
        : [],
    ),
  );
}

/** The outputs that vary by more than rounding, or the first if none does. */
function worthDrawing(result: Columns, names: readonly string[]): readonly string[] {
  const ranges = names.map((name) => rangeOf(result[name].filter(Number.isFinite)));
  // A fugacity is an exponential, and says nothing of the size of the others.
  const largest = Math.max(...ranges.flatMap((ends, n) => (names[n] === "fugacity" ? [] : ends.map(Math.abs))));
  const varying = names.filter(
    (_, n) => ranges[n][1] - ranges[n][0] > Math.max(1e-10 * Math.abs(ranges[n][1]), 1e-13 * largest),
  );
  return varying.length > 0 ? varying : names.slice(0, 1);
}

/** On a plane, the line of cells along which the output varies most. */
function profileOf(
  name: string,
  sources: Sources,
  columns: number,
  label: (name: string) => string,
  mapped?: boolean,
): Panel {
  const [[, result]] = sources;
  const all = range(result[name].length);
  const curves = (along: string, rows: readonly number[]): Panel["curves"] =>
    sources
      .filter(([, source]) => name in source)
      .map(([label, source]) => ({
        name: label,
        xs: rows.map((n) => result[along][n]),
        ys: rows.map((n) => source[name][n]),
      }));
  if (!result.x) return { across: "t", up: name, logarithmic: result.t[0] > 0, curves: curves("t", all) };
  if (!result.y) return { across: label("x"), up: label(name), curves: curves("x", all) };

  const height = all.length / columns;
  const lines = [
    ...range(height).map((j) => ({ along: "x", fixed: "y", rows: range(columns).map((i) => j * columns + i) })),
    ...range(columns).map((i) => ({ along: "y", fixed: "x", rows: range(height).map((j) => j * columns + i) })),
  ];
  const spreads = lines.map(({ rows }) =>
    rangeOf(rows.map((n) => result[name][n])).reduce((least, most) => most - least),
  );
  const { along, fixed, rows } = lines[spreads.indexOf(Math.max(...spreads))];
  if (mapped) {
    const [xs, ys] = [result.x, result.y].map((values) => rows.map((n) => values[n]));
    const start = [xs[0], ys[0]].map((value) => Number(value.toPrecision(3))).join(", ");
    return {
      across: `along ${along === "x" ? "xi" : "eta"} from (${start})`,
      up: name,
      curves: curves(along, rows).map((curve) => ({ ...curve, xs: distancesAlong(xs, ys) })),
    };
  }
  return {
    across: `${label(along)}, at ${fixed} = ${short(result[fixed][rows[0]])}`,
    up: label(name),
    curves: curves(along, rows),
  };
}

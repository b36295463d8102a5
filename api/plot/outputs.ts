/** The outputs: in time where there is no grid, and otherwise along a line, as maps, and from snapshot to snapshot. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { range } from "../../generator/algebra/lists.js";
import { FILES } from "../../runtime/node/march.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { referenceFile } from "../run/folder.js";
import type { Columns } from "../run/table.js";
import { readArrays } from "./arrays.js";
import { closeUp, CurvedGrid, distancesAlong } from "./curved.js";
import { type ColourMap, drawMaps } from "./map.js";
import { drawPanels, type Panel } from "./panels.js";
import { Plane } from "./plane.js";
import { type Figures, NO_FIELDS, Results, short, worthDrawing } from "./results.js";
import { rangeOf } from "./vega.js";

const MOST_SNAPSHOTS = 6;

/** The run's result, and after it each reference on the same rows. */
type Sources = readonly (readonly [name: string, columns: Columns])[];

export function outputFigures(results: Results): Figures {
  const { grid, model, differences } = results.summary;
  const plane = new Plane(results);
  const keep = (row: number): boolean => plane.has(row);
  const result = withSpeed(results.read(grid.length === 0 ? FILES.history : results.last, keep));
  const sources: Sources = [
    [model, result],
    ...Object.keys(differences).map((name) => [name, results.read(referenceFile(name), keep)] as const),
  ];
  const { speed, ...own } = result;
  const outputs = results.chosen(results.choices.fields ? result : own);
  const title = grid.length === 0 ? model : results.title(plane.describe(result));
  const figures: Figures =
    outputs.length === 0
      ? {}
      : {
          [grid.length === 0 ? "history" : "profiles"]: drawPanels(
            title,
            outputs.map((name) => profileOf(results, plane, name, sources)),
          ),
        };
  const flows =
    grid.length > 1 &&
    speed &&
    !results.choices.fields &&
    worthDrawing({ ...own, speed }, Object.keys(result)).includes("speed");
  for (const name of grid.length > 1 ? [...outputs, ...(flows ? ["speed"] : [])] : [])
    for (const [stem, map] of Object.entries(mapsOf(results, plane, result, name)))
      figures[`${stem}-${name}`] = drawMaps([[title, map]]);
  return { ...figures, ...seriesFigures(results, plane, outputs) };
}

/** Fields have no value within obstacles. */
function withSpeed(columns: Columns): Columns {
  const velocity = AXIS_NAMES.flatMap((axis) => (columns[`u${axis}`] ? [columns[`u${axis}`]] : []));
  const all: Columns =
    velocity.length > 0
      ? { speed: velocity[0].map((_, n) => Math.hypot(...velocity.map((u) => u[n]))), ...columns }
      : columns;
  const masked = Object.entries(all).map(([name, values]) => [
    name,
    all.obstacle && !NO_FIELDS.includes(name) ? values.map((value, n) => (all.obstacle[n] ? NaN : value)) : values,
  ]);
  return Object.fromEntries(masked);
}

/** By the stems of their files. A small body on a curved grid also gets a close view. */
function mapsOf(results: Results, plane: Plane, result: Columns, name: string): Record<string, ColourMap> {
  const {
    summary: { mapped, walls },
    choices: { streamlines, limits = {} },
  } = results;
  const [across, up] = plane.axes.map((axis) => AXIS_NAMES[axis]);
  const velocity = streamlines || name === "speed" ? [result[`u${across}`], result[`u${up}`]] : [];
  const common = {
    labels: [across, up, name].map((own) => results.label(own)),
    limits: limits[name],
    logarithmic: results.isLogarithmic(name, result[name]),
  };
  const flow = (of: (values: readonly number[]) => readonly number[]): Partial<ColourMap> =>
    velocity.length > 0 && velocity.every(Boolean) ? { velocity: velocity.map(of) } : {};
  if (!mapped) {
    const [x, y] = plane.axes.map((axis) => plane.extentOf(axis));
    return { map: { ...common, x, y, columns: plane.columns, values: result[name], ...flow((values) => values) } };
  }
  const curved = new CurvedGrid(result[across], result[up], plane.columns);
  const body = walls && results.has(FILES.walls) ? results.read(FILES.walls) : undefined;
  const windows = {
    map: { x: limits[across] ?? curved.whole.x, y: limits[up] ?? curved.whole.y },
    close: body && closeUp(curved.whole, body.x, body.y),
  };
  return Object.fromEntries(
    Object.entries(windows).flatMap(([stem, window]) =>
      window
        ? [
            [
              stem,
              {
                ...common,
                ...curved.raster(result[name], window),
                ...(velocity.length > 0 && { contours: false }),
                ...flow((values) => curved.raster(values, window).values),
              },
            ],
          ]
        : [],
    ),
  );
}

/** On a plane, along the cut, or else the line of cells along which the output varies most. */
function profileOf(results: Results, plane: Plane, name: string, sources: Sources): Panel {
  const [[, result]] = sources;
  const all = range(result[name].length);
  const panel = (along: string, rows: readonly number[]): Panel =>
    results.panel(
      along,
      name,
      sources.flatMap(([label, source]) =>
        name in source
          ? [{ name: label, xs: rows.map((n) => result[along][n]), ys: rows.map((n) => source[name][n]) }]
          : [],
      ),
    );
  if (plane.axes.length === 0) return { ...panel("t", all), logarithmic: result.t[0] > 0 };
  if (plane.axes.length === 1) return panel("x", all);

  const lines = plane.lines();
  const spreads = lines.map(({ rows }) =>
    rangeOf(rows.map((n) => result[name][n]).filter(Number.isFinite)).reduce((least, most) => most - least),
  );
  const { along, fixed, rows } = lines[Math.max(0, spreads.indexOf(Math.max(...spreads)))];
  const drawn = panel(along, rows);
  if (!results.summary.mapped)
    return { ...drawn, across: `${drawn.across}, at ${fixed} = ${short(result[fixed][rows[0]])}` };
  const [xs, ys] = [result.x, result.y].map((values) => rows.map((n) => values[n]));
  const start = [xs[0], ys[0]].map((value) => Number(value.toPrecision(3))).join(", ");
  return {
    ...drawn,
    window: undefined,
    across: `along ${along === "x" ? "xi" : "eta"} from (${start})`,
    curves: drawn.curves.map((curve) => ({ ...curve, xs: distancesAlong(xs, ys) })),
  };
}

/** A few snapshots, evenly chosen. On a plane they share one scale, and only the first output gets them unless the user names others. */
function seriesFigures(results: Results, plane: Plane, outputs: readonly string[]): Figures {
  const folder = results.path(FILES.snapshots);
  const files = existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => /^\d+\.npz$/.test(name) && parseInt(name, 10) <= results.summary.steps)
        .sort()
    : [];
  if (files.length < 2 || outputs.length === 0) return {};
  const count = Math.min(files.length, MOST_SNAPSHOTS);
  const names = plane.axes.length === 1 || results.choices.fields ? outputs : outputs.slice(0, 1);
  const frames = range(count).map((n) => {
    const { time, ...arrays } = readArrays(join(folder, files[Math.round((n * (files.length - 1)) / (count - 1))]));
    const wanted = Object.entries(arrays).filter(([name]) => names.includes(name) || /^(u?[xyz]|obstacle)$/.test(name));
    return [
      `t = ${short(time.read()[0])}`,
      withSpeed(
        Object.fromEntries(wanted.map(([name, array]) => [name, array.read().filter((_, row) => plane.has(row))])),
      ),
    ] as const;
  });
  const present = names.filter((name) => frames.every(([, columns]) => name in columns));
  if (plane.axes.length === 1)
    return present.length > 0
      ? {
          "series-profiles": drawPanels(
            results.summary.model,
            present.map((name) => profileOf(results, plane, name, frames)),
          ),
        }
      : {};
  return Object.fromEntries(
    present.map((name) => [
      `series-${name}`,
      drawMaps(frames.map(([title, columns]) => [title, mapsOf(results, plane, columns, name).map])),
    ]),
  );
}

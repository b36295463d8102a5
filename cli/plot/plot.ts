/** Chooses what to draw from the files of a run. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { range } from "../../generator/algebra/lists.js";
import { InputError } from "../../runtime/errors.js";
import { FILES } from "../../runtime/node/march.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { referenceFile, SUMMARY } from "../run/folder.js";
import { type Summary, SUMMARY_FORMAT } from "../run/summary.js";
import { type Columns, readColumns } from "../run/table.js";
import { drawHistogram, drawMap, drawPanels, FONT, type Panel, rangeOf } from "./figures.js";

/** Larger grids are thinned to about this many points along a line and along each side of a map. */
const [MOST_ON_LINE, MOST_ON_SIDE] = [4000, 800];
const short = (value: number): number => Number(value.toPrecision(5));

/** The run's result, and after it each reference on the same rows. */
type Sources = readonly (readonly [name: string, columns: Columns])[];

/** Draws the results in a folder as SVG and PNG, and returns the paths of the files. */
export async function plot(folder: string): Promise<string[]> {
  const summary = readSummary(folder);
  const { grid, model, time, failure, units } = summary;
  const label = (name: string): string => (units[name] ? `${name} (${units[name]})` : name);
  const skips = grid.map(({ cells }) => Math.ceil(cells / (grid.length === 1 ? MOST_ON_LINE : MOST_ON_SIDE)));
  const [nx = 1, ny = 1, nz = 1] = grid.map(({ cells }) => cells);
  // A solid is shown by its middle plane in z.
  const keep = (row: number): boolean =>
    grid.length === 0 ||
    ((row % nx) % skips[0] === 0 &&
      (Math.floor(row / nx) % ny) % (skips[1] ?? 1) === 0 &&
      Math.floor(row / nx / ny) === nz >> 1);
  const read = (file: string): Columns => {
    if (existsSync(join(folder, file))) return readColumns(join(folder, file), keep);
    throw new InputError(`${folder} has no ${file} to plot`);
  };
  const result = read(grid.length === 0 ? FILES.history : failure ? FILES.lastGood : FILES.final);
  const sources: Sources = [
    [model, result],
    ...Object.keys(summary.differences).map((name) => [name, read(referenceFile(name))] as const),
  ];
  const outputs = worthDrawing(
    result,
    Object.keys(result).filter((name) => ![...AXIS_NAMES, "step", "t", "obstacle"].includes(name)),
  );

  const plane = grid.length === 3 ? `, z = ${short(result.z[0])}` : "";
  const title =
    grid.length === 0
      ? model
      : `${model} at t = ${short(time)}${units.t ? ` ${units.t}/c` : ""}${plane}${failure ? ", the last good output" : ""}`;
  const columns = Math.ceil(nx / (skips[0] ?? 1));
  const figures: Record<string, Promise<string>> = {
    [grid.length === 0 ? "history" : "profiles"]: drawPanels(
      title,
      outputs.map((name) => profileOf(name, sources, columns, label)),
    ),
  };
  if (summary.replicas) {
    const heading = `${model} at t = ${short(time)}, with the standard error over ${summary.replicas} replicas`;
    const table = histogramOf(read(failure ? FILES.lastGood : FILES.final));
    figures.profiles = drawHistogram(summary.replicas > 1 ? heading : `${model} at t = ${short(time)}`, table);
  }
  for (const name of grid.length > 1 ? outputs : []) {
    figures[`map-${name}`] = drawMap(title, {
      labels: ["x", "y", name].map(label),
      x: [grid[0].from, grid[0].to],
      y: [grid[1].from, grid[1].to],
      columns,
      values: result[name].map((value, cell) => (result.obstacle?.[cell] ? NaN : value)),
    });
  }
  const saved = await Promise.all(
    Object.entries(figures).map(async ([name, svg]) => save(join(folder, name.replace(/[^\w-]/g, "_")), await svg)),
  );
  return saved.flat();
}

function readSummary(folder: string): Summary {
  const path = join(folder, SUMMARY);
  let summary: Summary;
  try {
    summary = JSON.parse(readFileSync(path, "utf8")) as Summary;
  } catch (error) {
    throw new InputError(
      existsSync(path)
        ? `${path} cannot be read: ${(error as Error).message}`
        : `${folder} holds no finished run: it has no ${SUMMARY}`,
    );
  }
  if (summary?.format !== SUMMARY_FORMAT) throw new InputError(`${path} is not a summary of format ${SUMMARY_FORMAT}`);
  return summary;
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

/** Each column of a table over its first. */
function histogramOf(table: Columns): Panel {
  const [across, ...names] = Object.keys(table).filter((name) => !name.endsWith("Error"));
  const curves = names.map((name) => ({ name, xs: table[across], ys: table[name], errors: table[`${name}Error`] }));
  return { across, up: names[0], curves };
}

/** On a plane, the line of cells along which the output varies most. */
function profileOf(name: string, sources: Sources, columns: number, label: (name: string) => string): Panel {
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
  return {
    across: `${label(along)}, at ${fixed} = ${short(result[fixed][rows[0]])}`,
    up: label(name),
    curves: curves(along, rows),
  };
}

/** The font comes with the package, so that a machine without fonts still gets its labels. */
function save(stem: string, svg: string): string[] {
  const fontFiles = [createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf")];
  const picture = new Resvg(svg, {
    fitTo: { mode: "zoom", value: 1.5 },
    font: { fontFiles, loadSystemFonts: false, defaultFontFamily: FONT },
  });
  writeFileSync(`${stem}.svg`, svg);
  writeFileSync(`${stem}.png`, picture.render().asPng());
  return [`${stem}.svg`, `${stem}.png`];
}

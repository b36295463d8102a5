/** Chooses what to draw from the files of a run, and saves it. */
import { existsSync, readFileSync, renameSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { memoised } from "../../generator/algebra/lists.js";
import { writeWhole } from "../../runtime/node/files.js";
import { newShelf } from "../run/folder.js";
import { outputFigures } from "./outputs.js";
import { drawHistogram } from "./panels.js";
import { type Figures, Results, short } from "./results.js";
import { spinFigures } from "./spin.js";
import { FONT } from "./vega.js";
import { settlingFigures, wallFigures } from "./walls.js";

/** Draws the results in a folder as SVG and PNG, and returns the paths of the files. Pictures that differ go to `earlier`. */
export async function plot(folder: string): Promise<string[]> {
  const shelf = memoised(() => newShelf(folder));
  const save = (name: string, contents: Buffer): string => {
    const path = join(folder, name);
    if (existsSync(path) && !readFileSync(path).equals(contents)) renameSync(path, join(shelf(), name));
    writeWhole(path, contents);
    return path;
  };
  const saved = Object.entries(figuresOf(new Results(folder))).map(async ([name, figure]) => {
    const [stem, svg] = [name.replace(/[^\w-]/g, "_"), await figure];
    return [save(`${stem}.svg`, Buffer.from(svg)), save(`${stem}.png`, toPng(svg))];
  });
  return (await Promise.all(saved)).flat();
}

function figuresOf(results: Results): Figures {
  const { model, replicas } = results.summary;
  if (model === "spin-boltzmann") return spinFigures(results);
  return {
    ...outputFigures(results),
    ...wallFigures(results),
    ...settlingFigures(results),
    ...(replicas && { profiles: histogramOf(results, replicas) }),
  };
}

/** Each column of the last table over its first. */
function histogramOf(results: Results, replicas: number): Promise<string> {
  const [{ model, time }, table] = [results.summary, results.read(results.last)];
  const [across, ...names] = Object.keys(table).filter((name) => !name.endsWith("Error"));
  const curves = names.map((name) => ({ name, xs: table[across], ys: table[name], errors: table[`${name}Error`] }));
  const errors = replicas > 1 ? `, with the standard error over ${replicas} replicas` : "";
  return drawHistogram(`${model} at t = ${short(time)}${errors}`, { across, up: names[0], curves });
}

/** The font comes with the package, so that a machine without fonts still gets its labels. */
function toPng(svg: string): Buffer {
  const fontFiles = [createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf")];
  const picture = new Resvg(svg, {
    fitTo: { mode: "zoom", value: 1.5 },
    font: { fontFiles, loadSystemFonts: false, defaultFontFamily: FONT },
  });
  return picture.render().asPng();
}

/** Chooses what to draw from the files of a run, and saves it. */
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { outputFigures } from "./outputs.js";
import { drawHistogram } from "./panels.js";
import { type Figures, Results, short } from "./results.js";
import { spinFigures } from "./spin.js";
import { FONT } from "./vega.js";
import { settlingFigures, wallFigures } from "./walls.js";

/** Draws the results in a folder as SVG and PNG, and returns the paths of the files. */
export async function plot(folder: string): Promise<string[]> {
  const figures = figuresOf(new Results(folder));
  const saved = await Promise.all(
    Object.entries(figures).map(async ([name, svg]) => save(join(folder, name.replace(/[^\w-]/g, "_")), await svg)),
  );
  return saved.flat();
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

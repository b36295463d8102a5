/** Chooses what to draw from the files of a run. */
import { mkdirSync } from "node:fs";
import { checkDestination } from "../../generator/package/destination.js";
import type { PlotOptions } from "./choices.js";
import { measurementFigures } from "./measurements.js";
import { outputFigures } from "./outputs.js";
import { drawHistogram } from "./panels.js";
import { type Figures, Results, short } from "./results.js";
import { saveFigures } from "./save.js";
import { spinFigures } from "./spin.js";
import { settlingFigures, wallFigures } from "./walls.js";

/** Draws the results in a folder as SVG and PNG, and returns the paths of the files. */
export async function plot(folder: string, options: PlotOptions = {}): Promise<string[]> {
  const [figures, { out = folder }] = [figuresOf(new Results(folder, options)), options];
  checkDestination(out);
  mkdirSync(out, { recursive: true });
  return saveFigures(out, figures);
}

function figuresOf(results: Results): Figures {
  const { model, replicas } = results.summary;
  if (model === "spin-boltzmann" && results.summary.velocities && !results.choices.fields)
    return { ...spinFigures(results), ...measurementFigures(results) };
  return {
    ...outputFigures(results),
    ...wallFigures(results),
    ...measurementFigures(results),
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

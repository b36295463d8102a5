import { readColumns } from "../../api/run/table.js";
import { runExample } from "./quantum.js";
import { valueAt } from "./tools.js";

export const WASM = { backend: "wasm" };

/** The schemes of `ultrarelativistic` on a line, as changes to a case. */
const SCHEMES = {
  "first order": { "options.order": 1 },
  conservative: {},
  printed: { "options.interpolation": "printed" },
  antidiffusive: { "options.correction": "antidiffusive" },
};

export const kunik = (name, scheme, changes = {}) =>
  runExample(`kunik-${name}`, { ...SCHEMES[scheme], ...changes }, WASM);

/** With the paper's N steps at lambda = 1, on a grid so long that its outer end cannot act within `seen`. */
export function radial(name, dimensions, N, { end, seen }, changes = {}) {
  const grid = { "grid.x.to": seen + end, "grid.x.cells": (N * (seen + end)) / end };
  return runExample(`radial-${name}`, { "options.dimensions": dimensions, ...grid, ...changes }, WASM);
}

export const gasAt = (final, x) => ["density", "ux", "pressure"].map((name) => valueAt(final.x, final[name], x));
export const ratioError = (found, expected) => Math.abs(found / expected - 1);

/** Where values first pass a level. */
export function crossing(xs, values, level) {
  const n = values.findIndex((value) => value > level !== values[0] > level);
  return xs[n - 1] + ((xs[n] - xs[n - 1]) * (level - values[n - 1])) / (values[n] - values[n - 1]);
}

/** The highest pressure on the axis after it first rises, from a history of every step. It is half a step ahead. */
export function focusIn(out) {
  const { t, axisPressure } = readColumns(`${out}/history.csv`);
  const rise = axisPressure.findIndex((pressure, n) => pressure > 1.001 * axisPressure[n - 1]);
  const pressure = Math.max(...axisPressure.slice(rise));
  return { pressure, time: t[axisPressure.lastIndexOf(pressure)] + t[1] / 2 };
}

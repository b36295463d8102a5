import { range } from "../../generator/algebra/lists.js";
import { readCase } from "../../index.js";
import { example, run, total } from "./tools.js";

/** Runs an example with some of its keys changed. */
export function runExample(name, changes = {}, options = {}) {
  const settings = Object.entries(changes).map(([key, value]) => `${key}=${value}`);
  return run(readCase(example(`${name}.yaml`), [...settings, "output.vtk=false"]).data, options);
}

/** Cubic interpolation between the centres of cells. */
export function smoothValueAt(xs, values, x) {
  const first = Math.min(xs.length - 4, Math.max(0, xs.findLastIndex((centre) => centre <= x) - 1));
  const near = range(4).map((k) => first + k);
  return total(
    near.map((n) =>
      near.reduce((product, m) => (m === n ? product : (product * (x - xs[m])) / (xs[n] - xs[m])), values[n]),
    ),
  );
}

export const meanSize = (values) => total(values.map(Math.abs)) / values.length;

/** How far each total has moved, relative to the energy. */
export const drifts = ({ totals: { start, end } }) =>
  Object.keys(start).map((name) => (end[name] - start[name]) / start.energy);

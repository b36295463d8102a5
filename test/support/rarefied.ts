import { join } from "node:path";
import { readColumns } from "../../api/run/table.js";
import { runExample } from "./quantum.js";
import { fixture, total, valueAt } from "./tools.js";

export const reference = fixture("rarefied");

export const l1 = (found, expected) =>
  total(expected.map((value, n) => Math.abs(found[n] - value))) / total(expected.map(Math.abs));

/** The settings that put two states [n, u, T] on the halves of a tube. */
export const tubeOf = ({ left, right, t }) => ({
  ...Object.fromEntries(
    ["density", "ux", "temperature"].map((name, k) => [`initial.${name}`, `"x < 0.5 ? ${left[k]} : ${right[k]}"`]),
  ),
  "time.end": t,
});

/** The three plate problems at one rarefaction, in the units of the reference. */
export async function plates(collision, delta, changes = {}, options = {}) {
  const solve = (more) =>
    runExample(
      "rarefied-plates",
      { "options.stepping": "implicit", "options.collision": collision, "constants.delta": delta, ...changes, ...more },
      options,
    );
  const couette = await solve({});
  const heat = await solve({
    "constants.slide": 0,
    "boundaries.x.low.temperature": 0.995,
    "boundaries.x.high.temperature": 1.005,
  });
  const poiseuille = await solve({ "constants.slide": 0, "parameters.forceY": 0.001 });
  return {
    couette_Pxy: couette.summary.walls["x.high"].lift / 0.01,
    heat_q_over_fm: heat.summary.walls["x.low"].heat / ((0.5 * 0.01) / Math.sqrt(Math.PI)),
    poiseuille_G: poiseuille.summary.totals.end.momentumY / 0.001,
  };
}

export function shockOf({ x, density, temperature, internalTemperature, heatFluxX }) {
  const rise = density.map((n) => (n - density[0]) / (density.at(-1) - density[0]));
  const slopes = rise.slice(1).map((value, n) => (value - rise[n]) / (x[n + 1] - x[n]));
  const atMiddle = (values) =>
    valueAt(
      rise.map((value) => Math.min(value, 0.9)),
      values,
      0.5,
    );
  return {
    inverse_thickness: Math.max(...slopes),
    q_min: 2 * Math.min(...heatFluxX),
    T_max_over_T2: Math.max(...temperature) / temperature.at(-1),
    middle: internalTemperature && [temperature, internalTemperature].map(atMiddle),
  };
}

export const wallsOf = (out) => readColumns(join(out, "walls.csv"));

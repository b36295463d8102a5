import { join } from "node:path";
import { expect } from "vitest";
import { readColumns } from "../../api/run/table.js";
import { range } from "../../generator/algebra/lists.js";
import { runExample, smoothValueAt } from "./quantum.js";
import { distance, fixture } from "./tools.js";

export const REFERENCE = fixture("vielbein");

export const rules = (ruleX, ruleY) => ({ "options.ruleX": ruleX, "options.ruleY": ruleY });
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The references lie at Chebyshev's points, and are smooth in their angle even where they are singular at a wall. */
function profileAt({ R }, values, radii) {
  const angle = (r) => Math.acos((R[0] + R.at(-1) - 2 * r) / (R.at(-1) - R[0]));
  return radii.map((r) => smoothValueAt(R.map(angle), values, angle(r)));
}

/** The largest errors over the cells, with u over the wall's speed, and the relative errors of the torque. */
export async function couetteErrors(name, changes, reference, options) {
  const { final, summary } = await runExample(`couette-${name}`, changes, options);
  const error = (output, key) => distance(final[output], profileAt(reference, reference[key], final.x));
  const stress = reference.T_in_Rphi ?? reference.T_in_Rphi_over_mu * 0.001;
  return {
    summary,
    u: error("uy", "u_phi") / reference.Omega,
    density: error("density", "n"),
    temperature: error("temperature", "T"),
    torque: Math.abs(median(final.x.map((r, cell) => r * r * final.stressXY[cell])) / stress - 1),
    wallTorque: Math.abs(summary.walls["x.high"].torque / (2 * Math.PI * stress) - 1),
  };
}

export function expectWithin(errors, bounds) {
  const found = Object.fromEntries(Object.keys(bounds).map((name) => [name, errors[name]]));
  expect(
    Object.keys(bounds).filter((name) => !(found[name] < bounds[name])),
    JSON.stringify(found),
  ).toEqual([]);
  return JSON.stringify(found);
}

/** A channel, with an output along any line of cells, and the loads along its wall. */
export async function channel(name, changes = {}) {
  const { final, summary, out } = await runExample(`channel-${name}`, changes);
  const [across, along] = summary.grid.map(({ cells }) => cells);
  const column = (output, i) => range(along).map((j) => final[output][j * across + (i < 0 ? across + i : i)]);
  const walls = readColumns(join(out, "walls.csv"));
  const wall = Object.fromEntries(Object.entries(walls).map(([load, values]) => [load, values.slice(along)]));
  return { summary, column, wall, y: column("y", 0) };
}

/** Where a profile changes its sign. */
export const zerosOf = (xs, values) =>
  range(xs.length - 1).flatMap((n) =>
    values[n] * values[n + 1] < 0 ? [xs[n] + ((xs[n + 1] - xs[n]) * values[n]) / (values[n] - values[n + 1])] : [],
  );

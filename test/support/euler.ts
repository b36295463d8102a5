import { readColumns } from "../../api/run/table.js";
import { range } from "../../generator/algebra/lists.js";
import { runExample } from "./quantum.js";
import { createSolver, fixture, total } from "./tools.js";

export const REFERENCE = fixture("quantum-euler");
export const shockOf = (d, stat, z1) =>
  REFERENCE.movingShocks.find((shock) => shock.d === d && shock.stat === stat && shock.z1 === z1);

export const solverOf = (options, setup, backend = "wasm") =>
  createSolver({ model: "quantum-euler", options }, setup, { backend });

/** A state of the fixture as inputs. */
export const inputsOf = ({ n, P, u }) => ({ density: n, pressure: P, ux: u });

/** The gas of a moving shock that stands at x = `start`. */
export function shockAt({ state1, state2 }, start) {
  const [ahead, behind] = [state1, state2].map(inputsOf);
  return Object.fromEntries(Object.keys(ahead).map((name) => [name, (x) => (x < start ? behind : ahead)[name]]));
}

const variationOf = (values) => total(range(values.length - 1).map((n) => Math.abs(values[n + 1] - values[n])));

/** Runs an example, and measures its density against the exact one. */
export async function tube(name, changes = {}, options = {}) {
  const result = await runExample(name, changes, { backend: "wasm", ...options });
  const exact = readColumns(`${result.out}/reference-inviscid.csv`);
  const error = result.summary.differences.inviscid.density.mean;
  return { ...result, exact, error, variation: variationOf(result.final.density) / variationOf(exact.density) };
}

/** A map under which no two faces are parallel, and whose opposite sides match. */
export const CRUMPLED = {
  2: "x = xi + 0.06 sin(2 pi xi) sin(2 pi eta) + 0.2 eta; y = eta + 0.07 sin(2 pi (xi + eta))",
  3: "x = xi + 0.05 sin(2 pi eta) cos(2 pi zeta); y = eta + 0.05 sin(2 pi (xi + zeta)); z = zeta + 0.04 sin(2 pi xi) sin(2 pi eta) cos(2 pi zeta)",
};

import { expect, test } from "vitest";
import { compile } from "../generator/compile.js";
import { resolveRequest } from "../generator/request.js";
import { models } from "../index.js";

/** Operations per cell of the kernels in a step, with the options beside them. Lower a ceiling when a change beats it. */
const CEILINGS = [
  ["juttner", { axes: 1 }, 9896],
  ["hermite-lattice", {}, 77],
  ["hermite-lattice", { lattice: "D3Q19" }, 156],
  ["graphene", { obstacles: false }, 364],
  ["relativistic-lattice", {}, 269],
  ["quantum-hermite", { order: 4, axes: 1, velocities: 1, statistics: "fermi", walls: false }, 5913],
  ["semiclassical-bgk", { statistics: "fermi" }, 15876],
  ["uehling-uhlenbeck", {}, 501],
  ["spin-boltzmann", { modes: 6, angles: 4, box: 6 }, 1798260],
  ["vielbein", { map: "polar", axes: 1 }, 25700],
  ["rarefied", { points: 8 }, 2148],
  ["quantum-euler", { axes: 1 }, 3386],
  ["relativistic-euler", { axes: 2 }, 927],
  ["ultrarelativistic", {}, 1476],
  ["ultrarelativistic-radial", {}, 78],
  ["relativistic-mhd", {}, 1319],
  ["relativistic-mixture", {}, 580],
];

test("every model has a ceiling", () => expect(new Set(CEILINGS.map(([model]) => model)).size).toBe(models.length));

test.each(CEILINGS)("a step of %s with %j takes at most %d operations", async (model, options, ceiling) => {
  const { step, kernels } = (await compile(resolveRequest({ model, options }), false)).description;
  const operations = step.reduce((sum, { kernel }) => sum + (kernels[kernel]?.operations ?? 0), 0);
  expect(operations).toBeLessThanOrEqual(ceiling);
  expect(operations).toBeGreaterThan(0.9 * ceiling);
});

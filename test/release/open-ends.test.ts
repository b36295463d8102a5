/** The pair of an inflow and an outflow in the models that are no lattices. */
import { expect, test } from "vitest";
import { planCase } from "../../api/case/plan.js";
import { resolveRequest } from "../../generator/request.js";
import { createSolver, models } from "../../index.js";
import { fluxesThrough, mean, stream } from "../support/lattices.js";
import { distance, leading } from "../support/tools.js";

const DIFFUSE = [
  ["rarefied", { points: 8 }],
  ["quantum-hermite", { order: 4 }],
  ["vielbein", {}],
];
const FRICTIONLESS = [
  ["juttner", { order: 2 }],
  ["semiclassical-bgk", { points: 12 }],
  ["quantum-euler", {}],
  ["relativistic-euler", {}],
  ["relativistic-mhd", {}],
  ["relativistic-mixture", {}],
  ["ultrarelativistic", {}],
];

test("every model with the pair is tried", () => {
  const others = ["hermite-lattice", "graphene", "relativistic-lattice", "ultrarelativistic-radial"];
  const offering = models.filter((model) => "inflow" in resolveRequest({ model }).signature.boundaries);
  expect(offering.map(({ name }) => name).sort()).toEqual(
    [...[...DIFFUSE, ...FRICTIONLESS].map(([name]) => name), ...others].sort(),
  );
});

test.each(
  leading(3, [
    ...DIFFUSE.map((row, n) => [...row, ..."xy"[n % 2], n % 2 ? -0.1 : 0.1]),
    ...DIFFUSE.map((row, n) => [...row, ..."yx"[n % 2], n % 2 ? 0.1 : -0.1]),
  ]),
)("%s with %j keeps the rate of its inflow between diffuse walls, along %s", async (model, options, along, speed) => {
  const across = along === "x" ? "y" : "x";
  const setup = {
    parameters: { knudsen: 0.05 },
    grid: { [along]: { to: 2, cells: 16 }, [across]: { to: 1, cells: 8 } },
    initial: { ux: 0, uy: 0 },
    boundaries: { ...stream(along, speed), [across]: "wall" },
  };
  const solver = await createSolver({ model, options }, setup, { backend: "wasm" });
  solver.advanceTo(20);
  expect(Math.abs(mean(fluxesThrough(solver, along, 8)) / speed - 1)).toBeLessThan(0.03);
});

// Nothing holds such a gas back. One at rest takes the state between the two waves that the inflow sends out, at about half its speed.
test.each(FRICTIONLESS)(
  "%s with %j keeps a stream as it is, and sets a gas at rest moving for good",
  async (model, options) => {
    const speedsFrom = async (ux) => {
      const setup = { grid: { x: { to: 1, cells: 16 } }, initial: { ux }, boundaries: stream("x", 0.1) };
      const solver = await createSolver({ model, options }, setup, { backend: "wasm" });
      solver.advanceTo(20);
      return solver.output("ux");
    };
    expect(distance(await speedsFrom(0.1), Array(16).fill(0.1))).toBeLessThan(1e-6);
    expect(Math.min(...(await speedsFrom(0)))).toBeGreaterThan(0.045);
  },
);

test.each(["rarefied", "vielbein"])("%s warns of the pair between the walls of a curved grid", (model) => {
  const grid = { x: { cells: 8 }, y: { cells: 8 } };
  const flow = { model, map: { x: "xi", y: "eta (1 + xi / 4)" }, grid, boundaries: { ...stream("x", 0.1), y: "wall" } };
  expect(planCase(flow).warnings).toContainEqual(expect.stringContaining("comes to rest"));
});

import { join } from "node:path";
import { expect, test } from "vitest";
import { readColumns } from "../../api/run/table.js";
import { range } from "../../generator/algebra/lists.js";
import { createSolver, readCase } from "../../index.js";
import { filesOf } from "../support/flows.js";
import { BACKENDS, distance, example, largest, relativeDistance, run, total } from "../support/tools.js";

const backend = "wasm";
const SIGNS = { boltzmann: 0, fermi: 1, bose: -1 };
const line = (cells) => ({ x: { from: -1, to: 1, cells } });

/** n, P and ε at μ = 0, by the midpoint rule in √p. */
function equilibrium({ statistics = "boltzmann", mass = 0, dimensions: d = 3 }, T) {
  const step = Math.sqrt(60 * T + Math.sqrt(120 * mass * T)) / 4000;
  const integral = (g) =>
    total(
      range(4000).map((k) => {
        const root = (k + 0.5) * step;
        const p = root ** 2;
        const E = Math.hypot(p, mass);
        return (2 * root * step * p ** (d - 1) * g(p, E)) / (Math.exp(E / T) + SIGNS[statistics]);
      }),
    ) /
    (2 * Math.PI ** (d - 1));
  return {
    density: integral(() => 1),
    pressure: integral((p, E) => p ** 2 / d / E),
    energyDensity: integral((_, E) => E),
  };
}

test("gluons in Bjorken flow end as their integral equation says, which the run draws beside them", async () => {
  const { out, summary } = await run(readCase(example("bjorken-gluons.yaml")).data, { backend });
  const history = readColumns(join(out, "history.csv"));
  const last = (name) => history[name].at(-1);
  // These were worked out apart from Kinegen. The integral equation, below, is a second route to them.
  expect(last("temperature") * 197.3269804).toBeCloseTo(193.8, 1);
  expect(Math.abs(last("longitudinalPressure") / last("transversePressure") - 0.815172)).toBeLessThan(2e-6);
  expect(Math.abs(last("energyDensity") / history.energyDensity[0] - 0.01088789)).toBeLessThan(1e-8);
  expect(largest(history.chemicalPotential)).toBe(0);
  const relative = Object.values(summary.differences.kinetic).map((difference) => difference.relative);
  expect([relative.length, largest(relative) < 1e-6]).toEqual([5, true]);
});

test.each([
  { statistics: "boltzmann", mass: 2 },
  { statistics: "fermi", mass: 1 },
  { statistics: "bose", mass: 0.5 },
  { statistics: "bose", mass: 0 },
])("a perfect fluid with %j keeps its entropy in Bjorken flow, and its density follows T", async (gas) => {
  const options = { ...gas, geometry: "bjorken", particles: "free", order: 2 };
  const solver = await createSolver({ model: "juttner", options }, { parameters: { tau: 0 } }, { backend });
  solver.advanceTo(8);
  const [T] = solver.output("temperature");
  const entropy = (at) => (equilibrium(gas, at).energyDensity + equilibrium(gas, at).pressure) / at;
  expect(Math.abs((8 * entropy(T)) / entropy(1) - 1)).toBeLessThan(1e-5);
  for (const [name, value] of Object.entries(equilibrium(gas, T)))
    expect(Math.abs(solver.output(name)[0] / value - 1), name).toBeLessThan(1e-9);
});

test("the temperature is found from the pressure, from a thirtieth of the mass to 30 times it", async () => {
  const gas = { statistics: "fermi", mass: 1 };
  const temperatures = [1 / 30, 0.2, 0.5, 2, 30];
  const solver = await createSolver(
    { model: "juttner", options: { ...gas, particles: "free", order: 2, transport: "upwind" } },
    {
      grid: { x: { cells: temperatures.length } },
      initial: { pressure: (x) => equilibrium(gas, temperatures[Math.floor(x)]).pressure },
    },
    { backend },
  );
  expect(largest(temperatures.map((T, n) => solver.output("temperature")[n] / T - 1))).toBeLessThan(1e-9);
});

test.each([
  [3, "bose"],
  [2, "fermi"],
])(
  "without mass and at a fixed tau, T^μν is that of a gas that keeps its particles (%i, %s)",
  async (dimensions, statistics) => {
    const tube = (options) => ({
      model: "juttner",
      options: { dimensions, order: 2, ...options },
      parameters: { tau: 0.05 },
      grid: line(40),
      initial: { pressure: "1 + 0.5 sin(pi x)", ux: "0.2 cos(pi x)" },
      time: { end: 0.5 },
    });
    // WENO's weights differ from population to population, so only the linear scheme gives the same numbers.
    const free = await run(tube({ particles: "free", statistics, transport: "upwind" }), { backend });
    const kept = await run(tube({ transport: "upwind" }), { backend });
    for (const name of ["pressure", "ux", "stressXX"])
      expect(distance(free.final[name], kept.final[name]), name).toBeLessThan(1e-11);
    expect(Object.keys(free.summary.totals.end)).not.toContain("particles");
  },
);

test("a plane of massive free particles is the same on all back ends, on threads and after a resume", async () => {
  const flow = (steps) => ({
    model: "juttner",
    options: { particles: "free", dimensions: 2, order: 2, mass: 1, statistics: "bose" },
    parameters: { etaOverS: 0.05 },
    grid: { ...line(6), y: { from: 0, to: 1, cells: 10 } },
    initial: { temperature: "1 + 0.2 y sin(pi x)" },
    boundaries: { y: { low: { type: "inflow", uy: 0.1 }, high: "wall" } },
    time: { steps },
  });
  const [typescript, wasm, native] = await Promise.all(BACKENDS.map((name) => run(flow(6), { backend: name })));
  expect(filesOf(typescript)).toEqual(filesOf(wasm));
  expect(relativeDistance(native.final.temperature, wasm.final.temperature)).toBeLessThan(1e-12);
  const { out } = await run(flow(3), { backend, threads: 2 });
  expect(filesOf(await run(flow(6), { backend, out, resume: true, threads: 3 }))).toEqual(filesOf(wasm));
});

test.each([
  [{}, { density: 2 }, /their density follows from the temperature/],
  [{}, { chemicalPotential: 0.1 }, /must be 0, because the particles are free/],
  [{ dimensions: 2, statistics: "bose" }, {}, /give them a small mass/],
  [{ mass: 1000, order: 2, transport: "upwind" }, {}, /temperature is so low that the density/],
])("free particles with %j and %j are refused", async (options, initial, message) => {
  const flow = { model: "juttner", options: { particles: "free", ...options }, grid: line(8), initial };
  await expect(run(flow, { backend })).rejects.toThrow(message);
});

import { describe, expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { factorial } from "../generator/algebra/rational.js";
import { Modes } from "../generator/models/quantum-hermite/modes.js";
import { readColumns } from "../api/run/table.js";
import { runCase } from "../index.js";
import { drifts, meanSize, runExample, smoothValueAt } from "./support/quantum.js";
import { createSolver, distance, fixture, largest, leading, LONG, newFolder, run, valueAt } from "./support/tools.js";

const { expansions, flows } = fixture("quantum-hermite");
const model = "quantum-hermite";
const FIELDS = {
  rho: "density",
  u: "ux",
  e0: "internalEnergy",
  T: "temperature",
  fugacity: "fugacity",
  p11: "stressXX",
  q1: "heatFluxX",
};
const wasm = { backend: "wasm" };

/** The errors at the reference's points, field by field. */
const errorsOf = (final, flow, interpolate = smoothValueAt) =>
  Object.fromEntries(
    Object.entries(FIELDS).map(([key, name]) => [
      key,
      flow.x.map((x, n) => interpolate(final.x, final[name], x) - flow[key][n]),
    ]),
  );

/** Each error over its tolerance. */
async function expansionErrors({ D, z, T, u, theta0, u_bar, T_bar, coefficients }) {
  const centre = Object.fromEntries(u_bar.map((speed, axis) => [`centreU${"xyz"[axis]}`, speed]));
  const options = {
    order: 30,
    dimensions: D,
    velocities: D,
    stepping: "imex1",
    centreTemperature: T_bar,
    centreUx: 0,
    ...(D > 1 && { centreUy: 0 }),
    ...(D > 2 && { centreUz: 0 }),
    ...centre,
  };
  const initial = {
    fugacity: z * (Math.abs(theta0) || 1),
    temperature: T,
    ...Object.fromEntries(u.map((speed, axis) => [`u${"xyz"[axis]}`, speed])),
  };
  const solver = await createSolver({ model, options }, { parameters: { theta0 }, initial }, wasm);
  const modes = new Modes(options);
  return Object.entries(coefficients).map(([key, value]) => {
    const mode = key.split(",").map(Number);
    const norm = Math.sqrt(mode.reduce((product, a) => product * factorial(a).toNumber(), 1));
    const error = Math.abs(solver.read("f", modes.positionOf(mode))[0] - value * norm) / solver.output("density")[0];
    return error / (mode.reduce((a, b) => a + b) <= 10 ? 1e-12 : 1e-9);
  });
}

test.each(leading(3, expansions.toReversed()))(
  "the coefficients up to order 30 are right for D = $D, z = $z, theta0 = $theta0",
  LONG,
  async (state) => {
    expect(largest(await expansionErrors(state))).toBeLessThan(1);
  },
);

test.each([4, -4])(
  "the mixing regime with theta0 = %i equals a discrete-velocity solution, and conserves",
  LONG,
  async (theta0) => {
    const flow = flows[`mixing_theta${theta0}`];
    const { final, summary } = await runExample("mixing-regime", { "parameters.theta0": theta0 }, wasm);
    const errors = Object.values(errorsOf(final, flow));
    expect(summary.dt).toBeCloseTo(2.26e-4, 6);
    expect(largest(errors.flatMap((field) => field.filter((_, n) => flow.x[n] > 0.2 && flow.x[n] < 0.6)))).toBeLessThan(
      5e-5,
    );
    expect(largest(errors.flat())).toBeLessThan(6e-3);
    expect(largest(drifts(summary))).toBeLessThan(1e-12);
  },
);

describe.each([
  ["quantum-sod", 0.01],
  ["quantum-sod-rarefied", 1],
])("%s", (name, knudsen) => {
  test.each(leading(1, [9, -9, -0.01]))(
    "with theta0 = %d equals a discrete-velocity solution",
    knudsen < 1 ? {} : LONG,
    async (theta0) => {
      const { final } = await runExample(name, { "parameters.theta0": theta0 }, wasm);
      const { rho, u, e0, T } = errorsOf(final, flows[`sod_eps${knudsen}_theta${theta0}`], valueAt);
      expect(meanSize(rho)).toBeLessThan(4e-3);
      expect(largest([u, e0, T].map(meanSize))).toBeLessThan(8e-3);
    },
  );
});

test("without viscosity the Sod problem meets the exact solution that is drawn beside it", async () => {
  const { summary } = await runExample(
    "quantum-sod",
    { "parameters.knudsen": 0, "time.end": 0.1 },
    { backend: "native" },
  );
  const { density, ux, temperature } = summary.differences.inviscid;
  expect(largest([density.mean, ux.mean, temperature.mean])).toBeLessThan(0.02);
});

describe("the schemes preserve the asymptotic limit:", () => {
  const IMEX1 = { "options.stepping": "imex1", "options.reconstruction": "none" };
  const points = range(16).map((n) => (n + 2) / 20);

  test.each([
    ["IMEX1", 1, 0.8, IMEX1],
    ["IMEX1", 1e-6, 0.8, IMEX1],
    ["IMEX2", 1, 1.9, {}],
    ["IMEX2", 1e-6, 1.9, {}],
  ])("%s at knudsen = %d has an order of at least %d", LONG, async (_, knudsen, least, changes) => {
    const densities = [];
    for (const cells of [64, 128, 256]) {
      const { final } = await runExample(
        "quantum-ap",
        { ...changes, "parameters.knudsen": knudsen, "grid.x.cells": cells },
        wasm,
      );
      densities.push(points.map((x) => smoothValueAt(final.x, final.density, x)));
    }
    expect(Math.log2(distance(densities[0], densities[1]) / distance(densities[1], densities[2]))).toBeGreaterThan(
      least,
    );
  });

  test.each([
    [0.01, 9, 5e-5],
    [0.01, -9, 5e-5],
    [1, 9, 5e-4],
    [1, -9, 5e-4],
  ])("IMEX2 at knudsen = %d and theta0 = %i is right to %d", LONG, async (knudsen, theta0, tolerance) => {
    const { final } = await runExample(
      "quantum-ap",
      { "parameters.knudsen": knudsen, "parameters.theta0": theta0 },
      wasm,
    );
    expect(largest(Object.values(errorsOf(final, flows[`smooth_eps${knudsen}_theta${theta0}`])).flat())).toBeLessThan(
      tolerance,
    );
  });
});

const wave = {
  model,
  options: { order: 6, centreTemperature: 1 },
  parameters: { theta0: -9, knudsen: 0.05 },
  grid: { x: { to: 1, cells: 24 } },
  initial: { density: "1.5 + sin(2 pi x) / 2", temperature: 0.5, ux: "cos(2 pi x) / 5" },
  time: { end: 0.1 },
};

test("dropping the modes that symmetry makes idle changes no output, with a condensate too", LONG, async () => {
  const [few, all] = [await run(wave, wasm), await run({ ...wave, options: { ...wave.options, velocities: 3 } }, wasm)];
  expect([few, all].map(({ summary }) => new Modes(summary.options).all.length)).toEqual([12, 84]);
  expect(Math.max(...few.final.condensate)).toBeGreaterThan(0.1);
  for (const name of Object.keys(few.final))
    expect(distance(few.final[name], all.final[name]), name).toBeLessThan(1e-12);
  expect(largest(drifts(few.summary))).toBeLessThan(1e-12);
});

test("a case that drifts gets a centre that drifts with it, and gives the flow of the gas at rest", LONG, async () => {
  const still = { ...wave, options: { order: 6 }, grid: { x: { to: 1, cells: 100 } } };
  const moving = { ...still, initial: { ...wave.initial, ux: "5 + cos(2 pi x) / 5" } };
  const [{ final }, drifted] = [await run(still, wasm), await run(moving, wasm)];
  expect(drifted.summary.options.centreUx).toBe(5);
  expect(distance(drifted.final.density, [...final.density.slice(50), ...final.density.slice(0, 50)])).toBeLessThan(
    2e-3,
  );
});

test("the paper's rule for polylogarithms gives nearly the same flow", LONG, async () => {
  const changes = { "grid.x.cells": 32, "options.order": 4 };
  const [accurate, rule] = [
    await runExample("mixing-regime", changes, wasm),
    await runExample("mixing-regime", { ...changes, "options.polylog": "gauss-hermite" }, wasm),
  ];
  const difference = distance(accurate.final.heatFluxX, rule.final.heatFluxX);
  expect([difference > 0, difference < 1e-11]).toEqual([true, true]);
});

describe("diffuse walls", () => {
  const between = (parameters, low, high) => ({
    model,
    options: { order: 6, centreTemperature: 1, stepping: "imex1", reconstruction: "minmod" },
    parameters,
    grid: { x: { to: 1, cells: 16 } },
    boundaries: { x: { low: { type: "wall", ...low }, high: { type: "wall", ...high } } },
    time: { until: "steady" },
  });

  test.each([
    { stepping: "imex1", reconstruction: "minmod" },
    { stepping: "imex2", reconstruction: "weno5" },
  ])("give the shear stress and the heat flux of a free-molecular gas with %j", LONG, async (options) => {
    const flow = between({ knudsen: "inf" }, { uy: -0.01, temperature: 0.99 }, { uy: 0.01, temperature: 1.01 });
    const { final } = await run({ ...flow, options: { ...flow.options, ...options }, time: { end: 100 } }, wasm);
    const flux = 1 / Math.sqrt(2 * Math.PI);
    expect(distance([final.stressXY[8] / (-0.02 * flux), final.heatFluxX[8] / (-0.04 * flux)], [1, 1])).toBeLessThan(
      2e-3,
    );
  });

  test.each([4, -4])(
    "drag a dense gas of theta0 = %i with the viscosity knudsen times pressure",
    LONG,
    async (theta0) => {
      const { final, summary } = await run(between({ theta0, knudsen: 0.02 }, { uy: -0.01 }, { uy: 0.01 }), wasm);
      const shear = (final.uy[8] - final.uy[7]) * 16;
      expect(final.stressXY[8] / (-0.02 * final.pressure[8] * shear)).toBeCloseTo(1, 1);
      expect(shear / 0.02).toBeCloseTo(0.96, 1.5);
      expect(summary.totals.end.mass).toBeCloseTo(1, 11);
    },
  );

  test.each([4, -4])("leave a gas of theta0 = %i at their own temperature as it is", async (theta0) => {
    const { final } = await run(
      { ...between({ theta0 }, { uy: 0.3 }, { uy: 0.3 }), initial: { temperature: 0.7, uy: 0.3 }, time: { steps: 50 } },
      wasm,
    );
    expect(largest([...final.temperature.map((T) => T - 0.7), ...final.ux, ...final.stressXY])).toBeLessThan(1e-13);
  });

  test("return bosons that no fugacity could, and lose none", async () => {
    const { summary } = await run(
      { ...between({ theta0: -4 }, { temperature: 0.2, uy: 0.1 }, {}), initial: { density: 8 }, time: { steps: 200 } },
      wasm,
    );
    expect(summary.totals.end.mass).toBeCloseTo(8, 11);
    expect(summary.totals.end.energy).toBeLessThan(0.95 * summary.totals.start.energy);
  });

  test("close a cavity, which turns clockwise and keeps its mass", LONG, async () => {
    const { final, summary } = await runExample(
      "quantum-cavity",
      { "grid.x.cells": 9, "grid.y.cells": 9, "options.order": 4, "time.tolerance": 1e-5 },
      wasm,
    );
    expect([final.ux[76] > 0.1, final.ux[22] < 0, final.uy[55] > 0, final.uy[61] < 0]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(Math.abs(summary.totals.end.mass - 1)).toBeLessThan(1e-10);
  });
});

test.each(leading(2, [9, -9, 0.01, -0.01]))(
  "under an erratic source Newton's method takes under 5 steps, with theta0 = %d",
  async (theta0) => {
    const { out } = await runExample("quantum-source", { "parameters.theta0": theta0 }, wasm);
    const { rounds, stressXX, density } = readColumns(`${out}/history.csv`);
    expect([rounds.length, Math.min(...rounds) > 0, Math.max(...rounds) < 5]).toEqual([101, true, true]);
    // Two streams at ±1 have this stress, which decays as exp(-t) whatever the source does.
    expect(distance([stressXX[0], stressXX[100]], [2 / 3, (2 / 3) * Math.exp(-0.1)])).toBeLessThan(1e-4);
    expect(density[100]).toBeCloseTo(1.1, 1.7);
  },
);

test.each([
  [
    { parameters: { theta0: 9 }, initial: { pressure: 0.2 } },
    /pressure .* beyond saturation; start from a higher pressure/,
  ],
  [{ initial: { fugacity: 1.2 } }, /fugacity of bosons must be at most 1; give the density instead/],
  [
    { initial: { temperature: "x < 0.5 ? 1 : 2" } },
    /cell \(12\).*temperature is not below 2, .* diverges; raise options.centreTemperature/,
  ],
  [{ parameters: { theta0: "x" } }, /theta0 must be one number/],
  [{ boundaries: { x: { type: "wall", ux: 0.1 } } }, /ux must be 0, because a wall moves only along itself/],
  [{ options: { centreUx: 1 }, boundaries: { x: "wall" } }, /centreUx must be 0 in a solver with walls/],
])("%j is refused with its cause", async (changes, message) => {
  await expect(run({ ...wave, ...changes }, wasm)).rejects.toThrow(message);
});

test("a gas that heats beyond the expansion stops, and is told what to change", async () => {
  const clash = {
    ...wave,
    initial: { density: 0.1, ux: "2 sin(2 pi x)" },
    time: { end: 0.5 },
    output: { plots: false },
  };
  const { failure } = await runCase(clash, { ...wasm, out: newFolder() });
  expect(failure).toMatchObject({
    field: "temperature",
    reason: expect.stringContaining("raise options.centreTemperature"),
  });
});

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { planCase } from "../../api/case/plan.js";
import { readColumns } from "../../api/run/table.js";
import { runCase } from "../../index.js";
import { onRanks } from "../support/mpi.js";
import { caseFile, isThere, kinegen, newFolder, onPath, run, summaryIn } from "../support/tools.js";

const backend = "wasm";

/** A run, with the warnings that it has given. */
async function heard(flow, options = {}) {
  const messages = [];
  const result = await run(flow, { backend, ...options, notify: (message) => messages.push(message) });
  return { ...result, warnings: messages.filter((message) => message.startsWith("warning")).join("\n") };
}

const tube = (model, options, parameters, end = 0.3) => ({
  model,
  options,
  parameters,
  grid: { x: { from: -1, to: 1, cells: 40 } },
  initial: { density: "x < 0 ? 1 : 0.125", pressure: "x < 0 ? 0.5 : 0.05" },
  boundaries: { x: "outflow" },
  time: { end },
});
const BALLISTIC = tube("juttner", { order: 2 }, { tau: "inf" }, 0.8);
const FERMIONS = {
  model: "uehling-uhlenbeck",
  options: { statistics: "fermi" },
  initial: { fugacity: 10 },
  time: { steps: 2 },
};
const fermions = (parameters) => ({ ...FERMIONS, parameters: { particles: 4000, ...parameters } });

test("Bjorken flow on too few directions says so, and is right once the setting that it names is raised", async () => {
  const flow = (options) => ({
    model: "juttner",
    options: { geometry: "bjorken", ...options },
    parameters: { tau: 10 },
    time: { start: 1, end: 20 },
  });
  expect((await heard(flow({}))).warnings).toMatch(
    /41% of the gas .* raise options.directions.*\n.*kinetic .*longitudinalPressure by 9.7%/,
  );
  const { out, warnings, summary } = await heard(flow({ directions: 16 }));
  const { longitudinalPressure, transversePressure } = readColumns(join(out, "history.csv"));
  expect(Math.min(...longitudinalPressure.map((along, n) => along / transversePressure[n]))).toBeCloseTo(0.176, 3);
  expect([warnings, summary.differences.kinetic.longitudinalPressure.relative < 1e-3]).toEqual(["", true]);
});

test.each([
  ["juttner", { order: 2 }, { tau: "inf" }, { tau: 0.01 }, "options.directions"],
  ["quantum-hermite", { order: 4 }, { knudsen: "inf" }, { knudsen: 0.005 }, "options.order"],
  ["semiclassical-bgk", { points: 14 }, { tau: "inf" }, { tau: 0.01 }, "options.points"],
  ["rarefied", { points: 14 }, { knudsen: "inf" }, { knudsen: 0.01 }, "options.points"],
  [
    "vielbein",
    { ruleX: "H(4;5)", ruleY: "H(4;5)", stepping: "implicit" },
    { knudsen: "inf" },
    { knudsen: 0.001 },
    "options.ruleX",
  ],
])(
  "%s with %j is too coarse for a free tube, and not for a dense one",
  async (model, options, free, dense, setting) => {
    const detail = new RegExp(`finest detail .*${setting}`);
    expect((await heard(tube(model, options, free))).warnings).toMatch(detail);
    expect((await heard(tube(model, options, dense))).warnings).not.toMatch(/finest detail|misses the/);
  },
);

test.each([
  ["juttner", { dimensions: 2, order: 2, mass: 1 }, { x: { cells: 4 }, y: { cells: 4 } }],
  ["graphene", {}, { x: { cells: 4 }, y: { cells: 4 } }],
  ["rarefied", { points: 8 }, { x: { cells: 4 }, y: { cells: 4 } }],
  ["vielbein", { ruleX: "H(2;3)", ruleY: "H(2;3)" }, { x: { cells: 4 } }],
  ["quantum-hermite", { order: 4, centreTemperature: 1.2 }, { x: { cells: 4 } }],
  ["semiclassical-bgk", { points: 8 }, { x: { cells: 4 } }],
])("in %s a moving equilibrium has no fine detail, however few the momenta", async (model, options, grid) => {
  const { summary } = await heard({ model, options, grid, initial: { ux: 0.4, uy: 0.3 }, time: { steps: 0 } });
  expect(summary.gauges.fineDetail).toBeLessThan(1e-13);
});

test.each([
  ["fermions beyond the mesh", fermions({ meshWidth: 0.01 }), /100% of the particles lay beyond the mesh.*meshWidth/],
  ["a mesh that is too coarse", fermions({ meshWidth: 2 }), /within one cell of the mesh.*lower parameters.meshWidth/],
  ["a mesh that is too fine", fermions({ meshCells: 100 }), /filled by one fermion.*parameters.particles/],
  ["a short histogram", fermions({ highestSpeed: 1 }), /beyond the histogram; raise parameters.highestSpeed/],
  ["fermions on the usual mesh", fermions({}), /^$/],
  ...[
    ["cold spins", 0.1, /finest detail.*options.modes/],
    ["hot spins", 20, /outer 25% of the box.*options.box/],
    ["spins at T = 1", 1, /^$/],
  ].map(([name, temperature, message]) => [
    name,
    { model: "spin-boltzmann", options: { angles: 2, radii: 2 }, initial: { temperature }, time: { steps: 0 } },
    message,
  ]),
  ...[
    ["massive particles that cool far below the weight", 1000, /viscosity was missed.*referenceTemperature/],
    ["those that stay near it", 2, /^$/],
  ].map(([name, end, message]) => [
    name,
    {
      model: "juttner",
      options: { geometry: "bjorken", mass: 1 },
      parameters: { tau: 0.1 },
      time: { end, cfl: 1 },
    },
    message,
  ]),
  [
    "carriers whose free path spans the tube",
    { ...tube("graphene", {}, { tau: 100 }, 0.6), grid: { x: { from: -1, to: 1, cells: 40 }, y: { cells: 2 } } },
    /finest detail.*options.order/,
  ],
])("a run of %s warns as it should", async (_, flow, message) => {
  expect((await heard(flow)).warnings).toMatch(message);
});

test("the defaults of boundaries are listed, and those of spins are warned of where the gas differs", () => {
  expect(kinegen(["models", "rarefied"]).stdout).toMatch(/^ +wall .*by default temperature 1, ux 0$/m);
  expect(kinegen(["models", "vielbein"]).stdout).toMatch(/^ +wall .*by default the initial temperature, ux 0/m);
  const spins = { model: "spin-boltzmann", grid: { x: { to: 1, cells: 8 } }, initial: { temperature: 2 } };
  expect(planCase({ ...spins, boundaries: { x: { low: "maxwell", high: "outflow" } } }).warnings).toEqual([
    expect.stringMatching(/x.low, of the type maxwell, has the default temperature 1/),
  ]);
});

test("a dry run warns of the state that it would start from", () => {
  const { stderr, status } = kinegen([
    "run",
    caseFile(fermions({ meshWidth: 0.01 })),
    "--dry-run",
    "--backend",
    backend,
  ]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/beyond the mesh/)]);
});

test("a long run warns while it goes on", async () => {
  const stop = new AbortController();
  const { status } = await runCase(
    { ...BALLISTIC, boundaries: {}, time: { end: 1e7 }, output: { plots: false, historyEvery: 1000 } },
    {
      backend,
      out: newFolder(),
      signal: stop.signal,
      notify: (text) => text.includes("finest detail") && stop.abort(),
    },
  );
  expect(status).toBe("stopped");
});

describe("the worst reading of a gauge", () => {
  // It is reached early, and collisions have smoothed the gas by the end.
  const flow = (steps) => ({ ...BALLISTIC, parameters: { tau: "t < 0.6 ? 10 : 0.001" }, time: { steps } });

  test("is the same on threads, and is remembered by a resumed run", async () => {
    const whole = await heard(flow(60));
    const { out } = await heard(flow(40), { threads: 2 });
    const resumed = await heard(flow(60), { out, resume: true, threads: 3 });
    expect(whole.warnings).toMatch(/finest detail/);
    expect(resumed.warnings).toBe(whole.warnings);
    expect(resumed.summary.gauges.fineDetail).toBeCloseTo(whole.summary.gauges.fineDetail, 14);
  });

  test.runIf(isThere(onPath("mpirun") && onPath("mpicc")))("is the same on ranks, and is told once", async () => {
    const { out, stderr } = await onRanks(2, flow(60), ["--backend", backend, "--threads", "1"]);
    expect(summaryIn(out).gauges.fineDetail).toBeCloseTo((await heard(flow(60))).summary.gauges.fineDetail, 14);
    expect(stderr.match(/finest detail/g)).toHaveLength(1);
  });
});

test("a run that is far from a solution of its own equation says by how much, and of a mere limit nothing", async () => {
  const { warnings, summary } = await heard(BALLISTIC);
  expect(warnings).toMatch(/misses the ballistic solution, on average: .*ux by \d\d%/);
  expect([summary.expected, summary.differences.inviscid.ux.relative > 0.1]).toEqual([["ballistic"], true]);
  expect((await heard({ ...BALLISTIC, parameters: { tau: 1 } })).warnings).not.toMatch(/misses/);

  const still = { ...BALLISTIC, initial: {}, exact: { density: 2, pressure: 1, temperature: 1, ux: "1e-17 x" } };
  expect((await heard(still)).warnings).toBe("warning: the run misses the exact solution, on average: density by 50%");
});

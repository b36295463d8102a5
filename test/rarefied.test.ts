import { expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { range } from "../generator/algebra/lists.js";
import { drifts, meanSize, runExample } from "./support/quantum.js";
import { l1, plates, reference, tubeOf, wallsOf } from "./support/rarefied.js";
import { createSolver, distance, largest, leading, LONG, relativeDistance, run, valueAt } from "./support/tools.js";

const wasm = { backend: "wasm" };
const rarefied = (options, setup) =>
  createSolver({ model: "rarefied", options }, { grid: { x: { cells: 1, to: 1 } }, ...setup }, wasm);

test.each(leading(1, [1, 2]))(
  "Shakhov's target keeps n, u and T, and has 1 - Pr of the heat flux, with %i velocities",
  async (velocities) => {
    const options = {
      collision: "shakhov",
      nodes: "trapezoid",
      points: 41,
      scale: 10,
      equilibrium: "sampled",
      stepping: "implicit",
      velocities,
    };
    const solver = await rarefied(options, {
      parameters: { knudsen: 8 / (5 * Math.sqrt(Math.PI)) },
      initial: { ux: 0.3, temperature: 1.2 },
    });
    const all = range(solver.description.fields.f);
    const skewed = (q) => 1 + 0.5 * Math.sin(1.1 * (q % 41) + 0.6 * (velocities - 1) * Math.floor(q / 41));
    all.forEach((q) => solver.write("f", q, [solver.read("f", q)[0] * skewed(q)]));
    const names = ["density", "temperature", "ux", "heatFluxX", ...(velocities > 1 ? ["uy", "heatFluxY"] : [])];
    const before = names.map((name) => solver.output(name)[0]);
    solver.apply("collisionTerm");
    // With this Knudsen number, the frequency is the density.
    all.forEach((q) => solver.write("f", q, [solver.read("f", q)[0] + solver.read("source", q)[0] / before[0]]));
    expect(Math.abs(before[3])).toBeGreaterThan(0.01);
    const expected = before.map((value, n) => (names[n].startsWith("heat") ? value / 3 : value));
    expect(
      distance(
        names.map((name) => solver.output(name)[0]),
        expected,
      ),
    ).toBeLessThan(1e-10);
  },
);

test.each([
  ["uw1", 0.9],
  ["tvd2", 1.7],
  ["eno2", 1.7],
  ["eno3", 2.8],
])("%s carries a sine at order %d or more, in both directions", async (transport, order) => {
  const errorsOn = async (cells) => {
    const setup = { grid: { x: { cells, to: 1 } }, parameters: { knudsen: Infinity }, time: { cfl: 0.4 } };
    const solver = await rarefied(
      { transport, nodes: "trapezoid", points: 4, scale: 1, equilibrium: "sampled" },
      setup,
    );
    const wave = solver.positions("x").map((x) => 2 + Math.sin(2 * Math.PI * x));
    for (const q of [0, 3]) solver.write("f", q, wave);
    solver.advanceTo(1);
    return [0, 3].map((q) => meanSize([...solver.read("f", q)].map((value, n) => value - wave[n])));
  };
  const [coarse, fine] = [await errorsOn(80), await errorsOn(160)];
  for (const n of [0, 1]) expect(Math.log2(coarse[n] / fine[n])).toBeGreaterThanOrEqual(order);
});

test.each(
  leading(2, [
    [0, { "options.transport": "eno2" }, 2e-3],
    [1, { "options.transport": "eno2" }, 1.2e-2],
    [0, { "options.transport": "tvd2" }, 4e-3],
    [0, { "options.transport": "eno3" }, 2e-3],
    [0, { "options.stepping": "heun", "options.equilibrium": "sampled" }, 2e-3],
    [1, { "options.stepping": "heun", "options.nodes": "simpson", "options.points": 145 }, 1.2e-2],
  ]),
)("the tube of 1995 is that of a separate program: case %i with %o", async (number, changes, bound) => {
  const { Kn, n } = reference.kineticTube[number];
  const { final } = await runExample("rarefied-tube", { "parameters.knudsen": Kn, ...changes }, wasm);
  expect(l1(final.density, n)).toBeLessThan(bound);
});

test("the paper's range of velocities is reported as too narrow, before the run and after it", async () => {
  const said = [];
  const { summary } = await runExample(
    "rarefied-tube",
    { "options.scale": 9, "time.steps": 1 },
    { ...wasm, notify: (text) => said.push(text) },
  );
  expect(summary.repairs.ruleMisses).toBe(100);
  expect(said.join("\n")).toMatch(/range of vx is too narrow.*set options.scale: 14[^]*the nodes missed more than/);
});

test.each([
  [{ temperature: 4 }, "wall", [/x.low, of the type wall, has the default temperature 1.* starts at 4/, /x.high/]],
  [{ pressure: "x < 0.5 ? 0.5 : 2" }, { type: "wall", uy: 0.1 }, [/x.high.* temperature: 4 }/]],
  [{ temperature: 4 }, { type: "wall", temperature: 1 }, []],
  [{ temperature: 4 }, "inflow", []],
])("a gas with %j beside %j is warned of a default that it may not expect", (initial, x, messages) => {
  const { warnings } = planCase({ model: "rarefied", grid: { x: { to: 1, cells: 20 } }, initial, boundaries: { x } });
  expect(warnings).toEqual(messages.map((message) => expect.stringMatching(message)));
});

test("without collisions, a tube with nodes of its own choice is that of free flight", async () => {
  const tube = reference.freeTube[0];
  const changes = { ...tubeOf(tube), "parameters.knudsen": "inf", options: "{points: 160}" };
  const { final } = await runExample(
    "rarefied-tube",
    { ...changes, "grid.x": "{from: -0.5, to: 1.5, cells: 200}" },
    wasm,
  );
  expect(
    l1(
      tube.n.map((_, i) => valueAt(final.x, final.density, 0.005 + 0.02 * i)),
      tube.n,
    ),
  ).toBeLessThan(5e-3);
});

test("at Kn = 0, it has the star states of Euler's equations, and their solution is drawn beside it", async () => {
  const [tube] = reference.eulerTube;
  const { final, summary } = await runExample(
    "rarefied-tube",
    { ...tubeOf(tube), "parameters.knudsen": 0, options: "{}", "grid.x.cells": 400 },
    wasm,
  );
  const at = (name, x) => valueAt(final.x, final[name], x);
  const ratios = [
    at("pressure", 0.7) / tube.p_star,
    at("ux", 0.7) / tube.u_star,
    at("density", 0.57) / tube.rho_star_left,
    at("density", 0.78) / tube.rho_star_right,
  ];
  expect(distance(ratios, [1, 1, 1, 1])).toBeLessThan(0.01);
  expect(summary.differences.inviscid.density.mean).toBeLessThan(0.01);
});

test.each(
  leading(1, [
    ["bgk", 1],
    ["bgk", 10],
    ["shakhov", 1],
    ["shakhov", 10],
  ]),
)("%s solves the three plate problems at delta = %d", LONG, async (collision, delta) => {
  const { slab, published } = reference;
  const found = await plates(collision, delta, {}, wasm);
  for (const name in found)
    expect(Math.abs(found[name] / slab[collision][name][slab.delta.indexOf(delta)] - 1), name).toBeLessThan(3e-3);
  if (collision !== "bgk") return;
  const { couette, poiseuille } = published;
  const ratios = [
    found.couette_Pxy / couette.Pxy[couette.k.indexOf(1 / delta)],
    found.poiseuille_G / poiseuille.cercignani_pagani_1966[poiseuille.delta.indexOf(delta)],
  ];
  expect(distance(ratios, [1, 1])).toBeLessThan(3e-3);
});

test("without collisions, a cylinder has the drag of free flight, and no mass crosses its wall", async () => {
  const changes = {
    "parameters.knudsen": "inf",
    "options.points": 12,
    "options.scale": 1.2,
    "grid.x.cells": 16,
    "grid.y.cells": 6,
    "map.outer": 1,
    "map.growth": 0,
  };
  const { summary, out } = await runExample("rarefied-cylinder", changes, wasm);
  expect(summary.status).toBe("finished");
  expect(Math.abs((4 * summary.walls["y.low"].drag) / 2.7 / reference.cylinder[0].free_molecular_CD - 1)).toBeLessThan(
    0.02,
  );
  expect(largest(wallsOf(out).massFlux)).toBeLessThan(1e-12);
});

const DIATOMIC = { collision: "morse-holway", nodes: "gauss-hermite", points: 20, scale: 1 };

test.each(leading(2, [{}, { internal: "summed" }, { stepping: "heun", equilibrium: "sampled" }]))(
  "two temperatures meet at the rate 5 p/(3 mu Z): %o",
  async (options) => {
    const { T_t, T_i, T_total, nu_t, T_t_of_t, T_i_of_t } = reference.relaxation;
    const setup = {
      parameters: { knudsen: 8 / (5 * Math.sqrt(Math.PI)) },
      initial: { temperature: T_t, internalTemperature: T_i },
    };
    const solver = await rarefied({ ...DIATOMIC, ...options }, { ...setup, time: { dt: 0.01 } });
    nu_t.forEach((time, n) => {
      solver.advanceTo(time);
      expect(
        distance(
          [solver.output("temperature")[0], solver.output("internalTemperature")[0]],
          [T_t_of_t[n], T_i_of_t[n]],
        ),
      ).toBeLessThan(1e-4);
      expect(Math.abs(solver.output("totalTemperature")[0] - T_total)).toBeLessThan(1e-5);
    });
  },
);

test.each(leading(1, [4, 10]))("%i sampled levels miss their sums by what the Laguerre rule does", async (levels) => {
  for (const { T, number, energy_over_T } of reference.levelSums.filter(({ M }) => M === levels)) {
    const solver = await rarefied(
      { ...DIATOMIC, levels, equilibrium: "sampled" },
      { initial: { internalTemperature: T } },
    );
    const [density, internal] = ["density", "internalTemperature"].map((name) => solver.output(name)[0]);
    expect(distance([density, (density * internal) / T], [number, energy_over_T])).toBeLessThan(1e-8);
  }
});

test("the diatomic tube is that of a separate program, and of the three summed distributions", async () => {
  const { n, T } = reference.kineticTube[4];
  const [{ final, summary }, summed] = [
    await runExample("rarefied-diatomic-tube", {}, wasm),
    await runExample("rarefied-diatomic-tube", { "options.internal": "summed" }, { backend: "native" }),
  ];
  expect([l1(final.density, n) < 2e-2, l1(final.temperature, T) < 1.6e-2]).toEqual([true, true]);
  const falls = final.density.map((value, i) => (final.x[i] > 0.72 ? final.density[i - 1] - value : 0));
  expect(Math.abs(falls.indexOf(Math.max(...falls)) / 100 - 0.78)).toBeLessThan(0.015);
  expect(distance(final.temperature, final.internalTemperature)).toBeGreaterThan(0.02);
  expect(largest(drifts(summary).slice(0, 2))).toBeLessThan(1e-12);
  // Limiters act on each distribution by itself, so the two agree only to the scheme's error.
  expect(l1(summed.final.density, final.density)).toBeLessThan(2e-3);
});

test("a diatomic gas stays at rest between walls at its own temperature", async () => {
  const walls = { x: { type: "wall", temperature: 1.8 } };
  const { final } = await run(
    {
      model: "rarefied",
      options: DIATOMIC,
      grid: { x: { to: 1, cells: 8 } },
      initial: { temperature: 1.8 },
      boundaries: walls,
      time: { steps: 100 },
    },
    wasm,
  );
  expect(relativeDistance([...final.temperature, ...final.internalTemperature], Array(16).fill(1.8))).toBeLessThan(
    1e-12,
  );
  expect(distance(final.density, Array(8).fill(1))).toBeLessThan(1e-12);
});

test.each([
  [{ "options.nodes": "simpson", "options.points": 72 }, /odd number of points, such as 73/],
  [{ "time.dt": 0.01 }, /dt is too long to be stable here/],
  [{ "time.cfl": 1.5 }, /at most 1/],
  [{ map: "cylinder" }, /this map has 2 dimensions, and the grid has 1/],
  [{ "options.stepping": "heun", "parameters.knudsen": 0 }, /knudsen must be a number above 0/],
])("a tube with %o is refused", async (changes, message) => {
  await expect(runExample("rarefied-tube", changes, wasm)).rejects.toThrow(message);
});

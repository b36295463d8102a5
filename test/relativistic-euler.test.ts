import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { exact } from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { beamsOf } from "../generator/models/relativistic-euler/beam/beams.js";
import { idealGas, stateOf } from "../generator/numerics/relativistic/gas.js";
import { gammaLaw, solveRiemann, synge, ultrarelativistic } from "../index.js";
import { inviscidTube } from "../generator/exact/massless-riemann.js";
import { sweep } from "./support/kernel.js";
import { drifts, meanSize, runExample } from "./support/quantum.js";
import { createSolver, distance, fixture, largest, leading, relativeDistance, run } from "./support/tools.js";

const { riemann, beams, tubes } = fixture("relativistic-euler");
const wasm = { backend: "wasm" };
const model = "relativistic-euler";
const line = (cells) => ({ x: { from: 0, to: 1, cells } });
const TUBES = ["relativistic-beam-tube", "relativistic-beam-shell"];

test.each(riemann)(
  "the exact solver solves $name as a separate one does",
  ({ left, right, eos_left, eos_right, p_star, u_star, samples }) => {
    const names = ["density", "ux", ...(left.length > 3 ? ["uy"] : []), "pressure"];
    const sides = [left, right].map((values) => Object.fromEntries(names.map((name, n) => [name, values[n]])));
    const { stars, at } = solveRiemann(
      ...sides,
      ...[eos_left, eos_right].map((eos) => (eos === "synge" ? synge : gammaLaw(eos))),
    );
    expect(distance([stars[0].pressure / p_star, stars[1].ux], [1, u_star])).toBeLessThan(1e-8);
    for (const [speed, ...state] of samples)
      expect(
        relativeDistance(
          names.map((name) => at(speed)[name]),
          state,
        ),
      ).toBeLessThan(1e-8);
  },
);

test("it solves the tube of a massless gas, and gives nothing for gases that part", () => {
  const [left, right] = [
    { density: 5, pressure: 10, ux: 0 },
    { density: 1, pressure: 0.5, ux: 0 },
  ];
  for (const speed of [-0.4, 0.3, 0.7])
    for (const [name, value] of Object.entries(inviscidTube(3, left, right)(speed)))
      expect(solveRiemann(left, right, ultrarelativistic).at(speed)[name]).toBeCloseTo(value, 8);
  expect(
    solveRiemann({ ...right, pressure: 0.01, ux: -0.9 }, { ...right, pressure: 0.01, ux: 0.9 }, gammaLaw(5 / 3)),
  ).toBeUndefined();
});

test("the state is recovered up to a Lorentz factor of 1000 and in cold gas, as well as its rounding allows", async () => {
  const states = [1, 1.01, 10, 1000].flatMap((W) =>
    [1e3, 1, 1e-4, ...(W < 2 ? [1e-10] : [])].map((pressure) => ({ W, pressure })),
  );
  const of = (pick) => (x) => pick(states[Math.floor(x)]);
  const initial = { pressure: of(({ pressure }) => pressure), ux: of(({ W }) => Math.sqrt(1 - 1 / W ** 2)) };
  const solver = await createSolver({ model }, { grid: { x: { cells: states.length } }, initial }, wasm);
  for (const guess of [0, 1e8]) {
    solver.write(
      "f",
      4,
      states.map(() => guess),
    );
    solver.apply("recover");
    states.forEach(({ W, pressure }, n) =>
      expect(Math.abs(solver.output("pressure")[n] / pressure - 1), `${W} ${pressure}`).toBeLessThan(
        1e-14 * W ** 2 * (4 + 1 / pressure),
      ),
    );
  }
});

test.each(beams)(
  "the beams of $state are those of a separate program",
  async ({ state: [density, ux, uy, pressure], gamma, Q, velocity }) => {
    const found = beamsOf(idealGas(exact(gamma)), stateOf(range(4).map((n) => load("given", n))));
    const body = found
      .flatMap((beam) => [...beam.carried, ...beam.velocity])
      .map((value, n) => store("found", n, value));
    const given = [density, pressure, ...[ux, uy].map((speed) => speed / Math.sqrt(1 - ux ** 2 - uy ** 2))].map(
      (value) => [value],
    );
    const values = (await sweep("wasm", body, given, body.length)).found.map(([value]) => value);
    expect(
      relativeDistance(
        values,
        Q.flatMap((carried, b) => [...carried, ...velocity[b]]),
      ),
    ).toBeLessThan(1e-9);
  },
);

test.each([0, 1])("beams of first order give the paper's tube %i as a separate program does", async (number) => {
  const { final } = await runExample(TUBES[number], { "options.transport": "upwind" }, wasm);
  ["density", "ux", "pressure"].forEach((name, n) =>
    expect(relativeDistance(final[name], tubes[number].first_order_100_cells[n])).toBeLessThan(1e-7),
  );
});

test.each(
  leading(1, [
    ["eno2", 0.00805, 0.21, 8.7e-5, 1.9],
    ["upwind", 0.0142, 0.299, 1.9e-3, 1],
    ["tvd2", 0.00896, 0.23, 1.41e-4, 1.9],
    ["eno3-printed", 0.0083, 0.206, 8.2e-5, 1.9],
    ["eno3", 0.006, 0.138, 3.46e-7, 3],
  ]),
)(
  "beams with %s have the known errors on both tubes and on a wave of density",
  async (transport, first, second, wave, order) => {
    const errors = [];
    for (const name of TUBES)
      errors.push(
        (await runExample(name, { "options.transport": transport }, wasm)).summary.differences.inviscid.density.mean,
      );
    for (const cells of [200, 400]) {
      const [initial, exact] = [
        { density: "1 + 0.2 sin(2 pi x)", ux: 0.5 },
        { density: "1 + 0.2 sin(2 pi (x - t/2))" },
      ];
      const { summary } = await run(
        { model, options: { flux: "beam", transport }, grid: line(cells), initial, exact, time: { end: 0.5 } },
        wasm,
      );
      errors.push(summary.differences.exact.density.mean);
    }
    expect(distance([errors[0] / first, errors[1] / second, errors[2] / wave], [1, 1, 1]), `${errors}`).toBeLessThan(
      0.1,
    );
    expect(Math.abs(Math.log2(errors[2] / errors[3]) - order)).toBeLessThan(0.15);
  },
);

test("beams keep a contact at rest", async () => {
  const { final } = await runExample(TUBES[0], { "options.transport": "upwind", "initial.pressure": 1 }, wasm);
  expect(
    distance(
      final.density,
      final.x.map((x) => (x < 0.5 ? 1 : 0.125)),
    ),
  ).toBeLessThan(1e-13);
});

test("beams carry the two blasts, in which the paper's would have a negative mass", async () => {
  const { final } = await runExample("relativistic-beam-blasts", {}, wasm);
  expect(Math.abs(Math.max(...final.pressure) / 191.5 - 1)).toBeLessThan(0.03);
  expect(
    distance([largest(final.ux), final.x[final.density.indexOf(Math.max(...final.density))]], [0.868, 0.759]),
  ).toBeLessThan(0.01);
});

test("a step that would empty a cell is mended, counted and conserves, alike on any number of threads", async () => {
  const changes = {
    options: "{flux: hlle, limiter: minmod}",
    "initial.ux": '"abs(x - 0.5) < 0.25 ? 0.999 : -0.999"',
    "initial.pressure": 1e-3,
    boundaries: "{}",
    "time.cfl": 1,
    "time.end": 0.2,
  };
  const [alone, shared] = [
    await runExample(TUBES[0], changes, wasm),
    await runExample(TUBES[0], changes, { ...wasm, threads: 2 }),
  ];
  expect(alone.summary.repairs.firstOrder).toBeGreaterThan(0);
  expect(largest(drifts(alone.summary))).toBeLessThan(1e-13);
  expect([shared.final, shared.summary.repairs]).toEqual([alone.final, alone.summary.repairs]);
});

test("hlle is of second order, and solves a tube with motion along its membrane", async () => {
  const errors = [];
  for (const cells of [100, 200]) {
    const solver = await createSolver(
      { model },
      { grid: line(cells), initial: { density: (x) => 1 + 0.2 * Math.sin(2 * Math.PI * x), ux: 0.5, uy: 0.3 } },
      wasm,
    );
    solver.advanceTo(1);
    errors.push(
      meanSize(
        [...solver.output("density")].map((value, i) => value - 1 + 0.2 * Math.sin((2 * Math.PI * (i + 0.5)) / cells)),
      ),
    );
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
  const [coarse, fine] = await Promise.all(
    [200, 800].map((cells) =>
      runExample(TUBES[0], { options: "{}", "grid.x.cells": cells, "initial.uy": '"x < 0.5 ? 0.3 : -0.6"' }, wasm),
    ),
  );
  // A contact spreads as the cells to the power 2/3.
  for (const [name, { mean }] of Object.entries(fine.summary.differences.inviscid))
    expect(coarse.summary.differences.inviscid[name].mean / mean, name).toBeGreaterThan(2.2);
});

// A limiter sees the two sideways beams of a plane apart, so above first order the line must have them too.
test.each(
  leading(0, [
    ["x", "y", "upwind", 1],
    ["y", "x", "upwind", 1],
    ["x", "y", "eno2", 2],
    ["y", "x", "eno2", 2],
  ]),
)("on a plane, a tube along %s is that of a line, with %s %s", async (axis, other, transport, velocities) => {
  const plain = await runExample(
    TUBES[0],
    { "time.dt": 0.008, "options.transport": transport, "options.velocities": velocities },
    wasm,
  );
  const { final } = await run(
    {
      ...{
        model,
        options: { flux: "beam", transport },
        grid: { [axis]: line(100).x, [other]: { cells: 1, to: 1 } },
        boundaries: { [axis]: "outflow" },
      },
      ...{
        initial: { density: `${axis} < 0.5 ? 1 : 0.125`, pressure: `${axis} < 0.5 ? 1 : 0.1` },
        time: { end: 0.48, dt: 0.016 },
      },
    },
    wasm,
  );
  expect(distance([...final.density, ...final[`u${axis}`]], [...plain.final.density, ...plain.final.ux])).toBeLessThan(
    1e-12,
  );
});

test.each(leading(0, [{}, { "options.splitting": "none", "options.transport": "upwind" }]))(
  "the shear layer conserves, its level set too: %o",
  async (changes) => {
    const { summary } = await runExample(
      "relativistic-beam-shear",
      { "grid.x.cells": 16, "grid.y.cells": 32, "time.end": 1, ...changes },
      wasm,
    );
    expect(largest(drifts(summary).toSpliced(3, 1))).toBeLessThan(1e-12);
  },
);

test.each([
  [{ "parameters.gamma": "4/3" }, /gamma must lie between 4\/3 and 5\/3/],
  [{ "parameters.gamma": "5/3" }, /gamma must lie between 4\/3 and 5\/3/],
  [{ "parameters.gamma": 2.5 }, /gamma must be .* 2/],
  [{ "initial.ux": '"x > 0.9 ? 1 : 0"' }, /cell \(90\) at x = 0.905: ux must be below 1/],
  [{ "initial.pressure": 0 }, /pressure must be a finite number above 0/],
])("a tube with %o is refused", async (changes, message) => {
  await expect(runExample(TUBES[0], changes, wasm)).rejects.toThrow(message);
});

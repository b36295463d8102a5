import { join } from "node:path";
import { expect, test } from "vitest";
import { referenceFile } from "../api/run/folder.js";
import { readColumns } from "../api/run/table.js";
import { range } from "../generator/algebra/lists.js";
import { drifts, meanSize, runExample } from "./support/quantum.js";
import {
  BACKENDS,
  createSolver,
  distance,
  fixture,
  largest,
  leading,
  relativeDistance,
  run,
  slowTest,
  valueAt,
} from "./support/tools.js";

const { pairs, tubes, impact } = fixture("relativistic-mixture");
const model = "relativistic-mixture";
const wasm = { backend: "wasm" };
const line = (cells) => ({ x: { from: 0, to: 1, cells } });
const plane = (across, up = across) => ({ "grid.x.cells": across, "grid.y.cells": up });
const AIR_AND_HELIUM = { gamma1: 1.4, gamma2: 1.67, cv1: 0.72, cv2: 2.42 };
const errorAt = (final, name, x, expected) => Math.abs(valueAt(final.x, final[name], x) / expected - 1);

test("two gases have the index and the conserved fields of a separate program, and are recovered from those", async () => {
  const of = (pick) => (x) => pick(pairs[Math.floor(x)]);
  const initial = {
    ...{ density1: of(({ rho1 }) => rho1), density2: of(({ rho2 }) => rho2), pressure: of(({ p }) => p) },
    ...Object.fromEntries([..."xyz"].map((axis, n) => [`u${axis}`, of(({ v }) => v[n])])),
  };
  const setup = { grid: { x: { cells: pairs.length } }, parameters: AIR_AND_HELIUM, initial };
  const solver = await createSolver({ model, options: { order: 1 } }, setup, wasm);
  const conserved = range(6).map((q) => solver.read("f", q));
  pairs.forEach(({ gamma, D1_D2_Sx_Sy_Sz_tau: expected }, n) => {
    const found = conserved.map((column) => column[n]);
    expect(Math.abs(solver.output("gamma")[n] - gamma)).toBeLessThan(1e-12);
    expect(relativeDistance(found, expected)).toBeLessThan(1e-12);
  });
  for (const q of range(6)) solver.write("f", 6 + q, Array(pairs.length).fill(0));
  solver.apply("recover");
  const errors = Object.entries(initial).flatMap(([name, given]) =>
    [...solver.output(name)].map((value, n) => (value - given(n)) / (given(n) || 1)),
  );
  expect(largest(errors)).toBeLessThan(1e-8);
});

test("Problem 1 is close to its exact solution", async () => {
  const { final, summary } = await runExample("mixture-tube", {}, wasm);
  const { p_star, v_star, x_rho_v_p } = tubes.problem1;
  expect(summary.differences.inviscid.density.mean).toBeLessThan(0.05);
  expect(errorAt(final, "density", 0.7, x_rho_v_p.find(([x]) => x > 0.7)[1])).toBeLessThan(0.007);
  expect(errorAt(final, "pressure", 0.7, p_star)).toBeLessThan(0.007);
  expect(errorAt(final, "ux", 0.7, v_star)).toBeLessThan(0.002);
});

test("the exact solution that is drawn beside it is that of a separate solver", async () => {
  const { out } = await runExample("mixture-tube", { "grid.x.cells": 50 }, wasm);
  const { density1, density2, ux, pressure } = readColumns(join(out, referenceFile("inviscid")));
  const { v_star, x_rho_v_p } = tubes.problem1;
  const expected = x_rho_v_p.flatMap(([x, rho, ...rest]) => [
    ...(x < 0.5 + 0.4 * v_star ? [rho, 0] : [0, rho]),
    ...rest,
  ]);
  const found = range(50).flatMap((i) => [density1[i], density2[i], ux[i], pressure[i]]);
  expect(distance(found, expected)).toBeLessThan(1e-7);
});

slowTest("its error falls on a finer grid, and at first order is that of a separate program", async () => {
  const errorWith = async (changes) =>
    (await runExample("mixture-tube", changes, wasm)).summary.differences.inviscid.density.mean;
  expect(await errorWith({ "grid.x.cells": 1600 })).toBeLessThan(0.013);
  expect(Math.abs((await errorWith({ "options.order": 1 })) / 0.118 - 1)).toBeLessThan(0.02);
});

slowTest("Problem 2 has the plateau, the shell and the front of two different gases", async () => {
  const { final, summary } = await runExample("mixture-shell", {}, wasm);
  const { p_star, v_star } = tubes.problem2;
  expect(summary.differences.inviscid.pressure.mean).toBeLessThan(0.5);
  expect(errorAt(final, "pressure", 0.81, p_star)).toBeLessThan(0.01);
  expect(Math.abs(valueAt(final.x, final.ux, 0.81) - v_star)).toBeLessThan(0.001);
  expect(Math.abs(largest(final.density) - 9.8)).toBeLessThan(0.8);
  expect(Math.abs(final.x[final.density.findLastIndex((density) => density > 5)] - 0.8445)).toBeLessThan(0.002);
  expect(-Math.min(...final.density1, ...final.density2)).toBeLessThan(1e-13);
});

slowTest("Problem 3 sends the exact shock into the helium", async () => {
  const { final } = await runExample("mixture-helium-slab", { "time.end": 0.3 }, wasm);
  expect(errorAt(final, "pressure", 0.53, impact.p_star)).toBeLessThan(0.01);
  expect(errorAt(final, "ux", 0.53, impact.v_star)).toBeLessThan(0.01);
});

test.each(leading(1, [1, 2]))("a wave of one density converges at second order on %i axes", async (axes) => {
  const wave = (x, y = 0) => 1 + 0.5 * Math.sin(2 * Math.PI * (x + y));
  const initial = { density1: wave, density2: 1, ux: 0.5, ...(axes > 1 && { uy: -0.3 }) };
  const [end, shift] = axes > 1 ? [0.25, 0.05] : [1, 0.5];
  const errors = [];
  for (const cells of axes > 1 ? [32, 64] : [100, 200]) {
    const grid = { ...line(cells), ...(axes > 1 && { y: line(cells).x }) };
    const solver = await createSolver({ model }, { grid, parameters: { gamma1: 1.4, gamma2: 1.4 }, initial }, wasm);
    solver.advanceTo(end);
    const [xs, ys] = [solver.positions("x"), solver.positions("y")];
    errors.push(meanSize([...solver.output("density1")].map((value, i) => value - wave(xs[i] - shift, ys[i]))));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
});

test("a slab of helium at the temperature of the air moves without a disturbance", async () => {
  const inside = (x) => Number(Math.abs(x - 0.5) < 0.2);
  const initial = { density1: (x) => 1 - inside(x), density2: (x) => (inside(x) * 0.288) / 1.6214, ux: 0.5 };
  const solver = await createSolver({ model }, { grid: line(200), parameters: AIR_AND_HELIUM, initial }, wasm);
  solver.advanceTo(1);
  for (const [name, value] of Object.entries({ pressure: 1, ux: 0.5, temperature: 1 / 0.288 }))
    expect(largest(solver.output(name).map((found) => found - value))).toBeLessThan(1e-10);
});

slowTest("a gas that is split into two species, beside a fourth that is absent, flows as before", async () => {
  const plain = await runExample("mixture-helium-slab", { "grid.x.cells": 100 }, wasm);
  const half = '"abs(x - 0.5) < 0.1 ? 0.069 : 0"';
  const changes = {
    ...{ "grid.x.cells": 100, "initial.density2": half, "initial.density3": half },
    parameters: "{gamma: [1.4, 1.67, 1.67, 2], cv: [0.72, 2.42, 2.42, 5]}",
  };
  const { final } = await runExample("mixture-helium-slab", changes, wasm);
  expect(
    distance([...final.density, ...final.pressure], [...plain.final.density, ...plain.final.pressure]),
  ).toBeLessThan(1e-11);
  expect(largest(final.density4)).toBe(0);
});

slowTest("two streams that are given apart merge into a gas at rest, which keeps their mass and energy", async () => {
  const initial = { density: [1, 1], pressure: [0.1, 0.1], ux: [0.6, -0.6] };
  const data = {
    model,
    options: { merging: true },
    parameters: { gamma: [1.5, 1.5] },
    grid: line(4),
    initial,
    time: { steps: 1 },
  };
  const { final } = await run(data, wasm);
  // Each has W = 5/4 and w = 1.3. At rest the energy is the density plus twice the pressure.
  const [mass, energy] = [2 * 1.25, 2 * (1.3 * 1.25 ** 2 - 0.1)];
  expect(distance([final.density[0], final.pressure[0], final.ux[0]], [mass, (energy - mass) / 2, 0])).toBeLessThan(
    1e-13,
  );
});

test.each(
  leading(0, [
    ["x", "y", 2],
    ["y", "x", 2],
    ["y", "x", 1],
  ]),
)("on a plane, a tube along %s that is uniform in %s is that of a line, at order %i", async (axis, other, order) => {
  const plain = await runExample(
    "mixture-tube",
    { "grid.x.cells": 100, "time.dt": 0.005, "options.order": order },
    wasm,
  );
  const sides = (low, high) => `${axis} < 0.5 ? ${low} : ${high}`;
  const data = {
    ...{ model, options: { order }, parameters: { gamma: [1.4, 1.67] }, time: { end: 0.4, dt: 0.005 } },
    ...{ grid: { [axis]: line(100).x, [other]: { cells: 1, to: 1 } }, boundaries: { [axis]: "outflow" } },
    initial: { density: [sides(10, 0), sides(0, 1)], pressure: sides(13.33, 0.66e-6) },
  };
  const { final } = await run(data, wasm);
  const expected = [...plain.final.density, ...plain.final.pressure, ...plain.final.ux];
  expect(distance([...final.density, ...final.pressure, ...final[`u${axis}`]], expected)).toBeLessThan(1e-12);
});

test.each(
  leading(0, [
    ["mixture-explosion", 2],
    ["mixture-box", 2],
    ["mixture-box", 1],
  ]),
)("%s at order %i keeps its symmetry about the diagonal, and its totals", async (name, order) => {
  const { final, summary } = await runExample(name, { ...plane(60), "options.order": order }, wasm);
  const transposed = (values) => range(60 * 60).map((n) => values[(n % 60) * 60 + Math.floor(n / 60)]);
  const images = [final.density, final.pressure, final.uy].flatMap(transposed);
  expect(distance([...final.density, ...final.pressure, ...final.ux], images)).toBeLessThan(1e-8);
  if (name !== "mixture-box") return;
  const { start, end } = summary.totals;
  const kept = ({ particles1, particles2, energy, particles }) => [particles1, particles2, energy - particles];
  expect(largest(kept(end).map((value, n) => value / kept(start)[n] - 1))).toBeLessThan(1e-11);
});

slowTest("in Problem 5 the shock runs at its exact speed, and then squeezes the bubble", async () => {
  const early = (await runExample("mixture-bubble", { ...plane(130, 36), "time.end": 32 }, wasm)).final;
  const front = early.x[early.pressure.findIndex((pressure) => pressure > 1.278)];
  expect(Math.abs(front - (225 - 32 * 0.625504))).toBeLessThan(2.5);
  const { final, summary } = await runExample("mixture-bubble", plane(130, 36), wasm);
  expect(Math.abs(summary.totals.end.particles2 / summary.totals.start.particles2 - 1)).toBeLessThan(1e-11);
  expect(largest(final.density2)).toBeGreaterThan(1.1 * 0.1358);
});

test.each(
  leading(0, [
    ["wall", "periodic"],
    ["periodic", "wall"],
    ["wall", "wall"],
    ["inflow", "wall"],
    ["outflow", "inflow"],
  ]),
)("between %s and %s, repairs in a plane are alike on any number of threads", async (x, y) => {
  const data = {
    ...{ model, parameters: { gamma: [1.4, 1.67] }, boundaries: { x, y }, time: { end: 0.5 } },
    grid: { ...line(18), y: line(14).x },
    initial: {
      density: ["x + y < 0.7 ? 1 : 0", "x + y < 0.7 ? 0 : 1"],
      pressure: "x + y < 0.7 ? 1000 : 0.01",
      uy: 0.5,
    },
  };
  const [alone, shared] = [await run(data, wasm), await run(data, { ...wasm, threads: 2 })];
  expect(Math.min(...Object.values(alone.summary.repairs))).toBeGreaterThan(0);
  expect([shared.final, shared.summary.repairs]).toEqual([alone.final, alone.summary.repairs]);
  if (!`${x}${y}`.includes("flow")) expect(largest(drifts(alone.summary).toSpliced(2, 2))).toBeLessThan(1e-13);
});

slowTest("all back ends agree", async () => {
  const found = [];
  for (const backend of BACKENDS) {
    const { final } = await runExample("mixture-bubble", { ...plane(40, 12), "time.end": 90 }, { backend });
    found.push(["density1", "density2", "pressure", "ux", "uy"].flatMap((name) => [...final[name]]));
  }
  expect(found[0]).toEqual(found[1]);
  expect(relativeDistance(found[2], found[1])).toBeLessThan(1e-11);
});

test.each([
  [{ parameters: { gamma: [1.4, 2.5] } }, /gamma2 must be .* at most 2/],
  [{ parameters: { cv: [1, 0] } }, /cv2 must be a finite number above 0/],
  [{ parameters: { gamma: [1.4, 1.5, 1.6], cv: [1, 2] } }, /each of the 3 species, but cv3 is missing/],
  [{ initial: { density2: -1 } }, /density2 must be a finite number from 0 up/],
  [{ initial: { pressure: 0 } }, /pressure must be a finite number above 0/],
  [{ initial: { density: ["x > 9 ? 0 : 1", 0] } }, /cell \(9\) .* at least one gas must be there/],
  [{ initial: { ux: "x > 9 ? 1 : 0" } }, /cell \(9\) .* ux must be below 1/],
])("a case with %j is refused", async (data, message) => {
  await expect(run({ model, grid: { x: { cells: 10 } }, ...data }, wasm)).rejects.toThrow(message);
});

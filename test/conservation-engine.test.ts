import { expect, test } from "vitest";
import { gammaLaw, solveRiemann } from "../index.js";
import { errorOfFlow, firstCell, line, modelFile } from "./support/model-files.js";
import { createSolver, distance, largest, leading, LONG, total } from "./support/tools.js";

const { PI, sin } = Math;
const law = (state, conserved, flux, more) => ({
  name: "law",
  kind: "conservation-law",
  state,
  conserved,
  flux,
  ...more,
});
const EULER = law(
  { rho: 1, u: 0, v: 0, w: 0, p: 1 },
  { rho: "rho", mx: "rho u", my: "rho v", mz: "rho w", E: "p / (gamma - 1) + rho (u^2 + v^2 + w^2) / 2" },
  {
    x: ["mx", "mx u + p", "my u", "mz u", "(E + p) u"],
    y: ["my", "mx v", "my v + p", "mz v", "(E + p) v"],
    z: ["mz", "mx w", "my w", "mz w + p", "(E + p) w"],
  },
  { parameters: { gamma: 1.4 }, admissible: ["rho > 0", "p > 0"] },
);

test("the Taub-Mathews gas agrees with a spectral solution", async () => {
  expect(await errorOfFlow("taub-mathews")).toBeLessThan(3e-5);
});

test.each([
  [
    [1, 1, 0, 0],
    [0.125, 0.1, 0, 0],
  ],
  [
    [10, 13.33, 0, 0],
    [1, 1e-6, 0, 0],
  ],
  [
    [1, 1000, 0, 0],
    [1, 0.01, 0, 0],
  ],
  [
    [1, 1e5, 0, 0],
    [1, 1e-5, 0, 0],
  ],
  [
    [1, 0.01, 0.99999, 0],
    [1, 0.01, -0.99999, 0],
  ],
  [
    [1, 10, -0.6, 0],
    [10, 20, 0.5, 0],
  ],
  [
    [1, 1000, 0, 0],
    [1, 0.01, 0, 0.99],
  ],
])("the ideal relativistic file converges to the exact tube between %j and %j", async (left, right) => {
  const names = ["density", "pressure", "ux", "uy"];
  const stateOf = (values) => Object.fromEntries(names.map((name, n) => [name, values[n]]));
  const exact = solveRiemann(stateOf(left), stateOf(right), gammaLaw(5 / 3));
  const initial = stateOf(names.map((_, n) => (x) => (x < 0.5 ? left : right)[n]));
  const errors = [];
  for (const cells of [100, 400]) {
    const solver = await createSolver(
      { model: modelFile("ideal-relativistic") },
      { grid: line(cells), boundaries: { x: "outflow" }, initial },
    );
    solver.advanceTo(0.4);
    const right = solver.coordinates("x").map((x) => exact.at((x - 0.5) / 0.4).pressure);
    errors.push(total(solver.output("pressure").map((value, n) => Math.abs(value - right[n]))) / total(right));
  }
  expect(errors[1]).toBeLessThan(Math.min(0.02, errors[0] / 2));
});

test("a source and a speed that vary in time keep the second order", async () => {
  const model = law({ q: 0 }, { q: "q" }, { x: ["a q"] }, { parameters: { a: 1 }, source: ["cos(t)"] });
  const errors = [];
  for (const cells of [64, 128]) {
    const solver = await createSolver(
      { model },
      { grid: line(cells), parameters: { a: (x, y, z, t) => 1 + t }, initial: { q: (x) => sin(2 * PI * x) } },
    );
    solver.advanceTo(1);
    errors.push(
      distance(
        solver.output("q"),
        solver.coordinates("x").map((x) => sin(1) + sin(2 * PI * (x - 1.5))),
      ),
    );
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.9);
});

test("water on a turning plane goes round", async () => {
  const solver = await createSolver(
    { model: modelFile("shallow-water") },
    { grid: line(4, 0, 1000), parameters: { coriolis: 1 }, initial: { ux: 1 } },
  );
  solver.advanceTo(PI / 2);
  const { ux, uy } = firstCell(solver);
  expect(distance([ux, uy], [0, -1])).toBeLessThan(0.01);
});

test("a flux that is not convex gets Buckley and Leverett's front", async () => {
  const model = law({ s: 0 }, { s: "s" }, { x: ["s^2 / (s^2 + 0.5 (1 - s)^2)"] });
  const solver = await createSolver(
    { model },
    { grid: line(200), initial: { s: (x) => Number(x < 0.1) }, boundaries: { x: "outflow" } },
  );
  solver.advanceTo(0.5);
  const front = solver.coordinates("x")[solver.output("s").findIndex((s) => s < 0.3)];
  expect(Math.abs(front - 0.1 - (1 + Math.sqrt(3)) / 4)).toBeLessThan(0.015);
});

test("a gas that is torn apart stays admissible", async () => {
  const solver = await createSolver(
    { model: EULER },
    { grid: line(200), initial: { p: 0.4, u: (x) => (x < 0.5 ? -4 : 4) }, boundaries: { x: "outflow" } },
  );
  solver.advanceTo(0.1);
  expect(Math.min(...solver.output("p"))).toBeGreaterThan(0);
  expect(solver.output("rho")[100]).toBeLessThan(0.01);
});

test("a blast in the corner of a box keeps its mass, its energy and its symmetry", LONG, async () => {
  const axis = { to: 1, cells: 10 };
  const solver = await createSolver(
    { model: EULER },
    {
      grid: { x: axis, y: axis, z: axis },
      initial: { p: (x, y, z) => (x + y + z < 0.16 ? 1e5 : 1e-5) },
      boundaries: { x: "wall", y: "wall", z: "wall" },
    },
  );
  const before = solver.observe().totals;
  solver.advanceTo(0.1);
  const [{ totals }, rho] = [solver.observe(), solver.output("rho")];
  expect(largest([totals.rho / before.rho - 1, totals.E / before.E - 1])).toBeLessThan(1e-13);
  expect(distance([rho[60], rho[600]], [rho[6], rho[6]])).toBeLessThan(1e-9);
  expect(Math.abs(rho[6] - 1)).toBeGreaterThan(0.1);
});

test.each(leading(1, ["x", "y"]))("a wall across %s is a mirror", async (axis) => {
  const flow = (to, boundaries) => {
    const at = (formula) => (x, y) => formula(PI * (axis === "x" ? x : y));
    const grid = axis === "x" ? line(16 * to, 0, to) : { ...line(4), y: line(16 * to, 0, to).x };
    const initial = {
      h: at((phase) => 1 + 0.3 * Math.cos(phase)),
      ux: at(axis === "x" ? sin : Math.cos),
      uy: at(axis === "x" ? Math.cos : sin),
    };
    return createSolver({ model: modelFile("shallow-water") }, { grid, boundaries, initial });
  };
  const [half, whole] = [await flow(1, { [axis]: "wall" }), await flow(2, {})];
  for (const solver of [half, whole]) solver.advance(20);
  for (const name of ["h", "ux", "uy"])
    expect(distance(half.output(name), whole.output(name).slice(0, half.output(name).length))).toBeLessThan(1e-12);
});

test("a state in which the law is not hyperbolic stops the run", async () => {
  const model = law({ a: 1, b: 0 }, { a: "a", b: "b" }, { x: ["b", "a^2"] });
  await expect(async () =>
    (await createSolver({ model }, { grid: line(9), initial: { a: -1 } })).advance(1),
  ).rejects.toThrow(/hyperbolic/);
});

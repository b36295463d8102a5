import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { readColumns } from "../api/run/table.js";
import { range } from "../generator/algebra/lists.js";
import { Chart } from "../generator/numerics/geometry/chart.js";
import { locator } from "../generator/numerics/geometry/map.js";
import { isZero } from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { runCase } from "../index.js";
import { wallsOf } from "./support/rarefied.js";
import {
  createSolver,
  distance,
  largest,
  leading,
  LONG,
  newFolder,
  relativeDistance,
  run,
  total,
} from "./support/tools.js";
import { sweep } from "./support/kernel.js";

const wasm = { backend: "wasm" };
const FEW_NODES = { nodes: "gauss-hermite", points: 6, scale: 1 };
const AIRFOIL = {
  model: "rarefied",
  options: FEW_NODES,
  map: { shape: "naca", degrees: 10 },
  grid: { x: { cells: 20 }, y: { cells: 6 } },
};
const place = [load("given", 0), load("given", 1)];

test.each([
  "naca; degrees = 7",
  "polar; strength = 0.9",
  "x = sinh(xi) + tanh(eta - 0.5) cosh(xi); y = asinh(3 eta - 1) + atanh(xi / 2) tan(eta) + xi^1.5 + (xi > 0.5 and not eta > 2 ? log(1 + eta) : sign(eta - 0.4))",
])("kernels find the places and the slopes of the map %s", async (map) => {
  const [chart, locate] = [new Chart(map, 2), locator(map)];
  const points = range(9).map((n) => [0.03 + 0.117 * n, 0.9 - 0.097 * n]);
  const body = [...chart.position(place), ...chart.tangents(place).flat()].map((value, n) => store("found", n, value));
  const columns = (
    await sweep(
      "wasm",
      body,
      [0, 1].map((k) => points.map((point) => point[k])),
      6,
    )
  ).found;
  const found = points.map((_, n) => columns.map((column) => column[n]));
  points.forEach((point, n) => {
    const slopes = [0, 1].flatMap((k) => {
      const [low, high] = [-1e-6, 1e-6].map((step) => locate(point.with(k, point[k] + step)));
      return high.map((value, i) => (value - low[i]) / 2e-6);
    });
    expect(relativeDistance(found[n].slice(0, 2), locate(point))).toBeLessThan(1e-13);
    expect(relativeDistance(found[n].slice(2), slopes)).toBeLessThan(1e-8);
  });
});

test("terms that vanish are removed, and those that are only small or far away are kept", () => {
  const crossed = (map) => new Chart(map, 2).metric(place)[0][1];
  expect(["polar; strength = 0.9", "stretched", "cylinder"].map((map) => isZero(crossed(map)))).toEqual([
    true,
    true,
    true,
  ]);
  expect(["wedge; corner = 1e6", "y = eta + 1e-30 exp(-(xi - 99)^2)"].map((map) => isZero(crossed(map)))).toEqual([
    false,
    false,
  ]);
});

test("a uniform stream stays uniform on the airfoil's grid", async () => {
  const { final } = await run(
    { ...AIRFOIL, initial: { ux: 0.5, uy: 0.2 }, boundaries: { x: "inflow", y: "inflow" }, time: { steps: 30 } },
    wasm,
  );
  expect(largest([...final.density.map((n) => n - 1), ...final.ux.map((u) => u - 0.5)])).toBeLessThan(1e-12);
});

test("the wake of a C-grid is no wall: gas crosses it, and a closed box keeps its mass", async () => {
  const { summary, out, final } = await run(
    {
      ...AIRFOIL,
      initial: { density: "y < -0.3 ? 2 : 1", uy: 0.4 },
      boundaries: { x: "wall", y: "wall" },
      time: { steps: 40 },
    },
    wasm,
  );
  expect(Math.abs(summary.totals.end.mass / summary.totals.start.mass - 1)).toBeLessThan(1e-13);
  expect(wallsOf(out).x.length).toBe(6 + 6 + 12 + 20);
  expect(Math.min(final.uy[2], final.uy[17])).toBeGreaterThan(0.3);
});

test("a gas at rest presses on a body evenly, and pushes and turns it nowhere", async () => {
  const { summary, out } = await run({ ...AIRFOIL, boundaries: { x: "wall", y: "wall" }, time: { steps: 1 } }, wasm);
  expect(largest(Object.values(summary.walls["y.low"]))).toBeLessThan(1e-13);
  expect(largest(wallsOf(out).pressure.map((p) => p - 0.5))).toBeLessThan(1e-13);
});

test("fields, loads and files do not depend on the threads, or on being resumed", LONG, async () => {
  const flow = { ...AIRFOIL, initial: { ux: 0.5 }, boundaries: { x: "wall", y: { low: "wall", high: "inflow" } } };
  const alone = await run({ ...flow, time: { steps: 6 } }, wasm);
  const { out } = await run({ ...flow, time: { steps: 3 } }, { ...wasm, threads: 2 });
  await run({ ...flow, time: { steps: 6 } }, { ...wasm, threads: 2, out, resume: true });
  for (const file of ["final.csv", "walls.csv", "fields/000000006.vts"])
    expect(readFileSync(join(out, file)).equals(readFileSync(join(alone.out, file))), file).toBe(true);

  const bytes = readFileSync(join(out, "fields/000000006.vts"));
  const end = bytes.lastIndexOf("\n</AppendedData>");
  const corners = range(21 * 7 * 3).map((n) => bytes.readDoubleLE(end - 8 * 21 * 7 * 3 + 8 * n));
  const expected = range(7).flatMap((j) =>
    range(21).flatMap((i) => [...locator("naca; degrees = 10")([i / 20, j / 6]), 0]),
  );
  expect(distance(corners, expected)).toBeLessThan(1e-13);
});

test("a run that does not settle says so, and keeps its results and its residuals", async () => {
  const flow = { ...AIRFOIL, initial: { ux: 0.5 }, boundaries: { x: "inflow", y: { low: "wall", high: "inflow" } } };
  const out = newFolder();
  const summary = await runCase(
    { ...flow, time: { until: "steady", steps: 200 }, output: { plots: false } },
    { ...wasm, threads: 1, out },
  );
  expect(summary.status).toBe("not-steady");
  expect(readColumns(join(out, "residuals.csv"))).toMatchObject({
    step: [100, 200],
    residual: [expect.any(Number), summary.residual],
  });
  expect(readColumns(join(out, "history.csv"))["y.low.drag"].at(-1)).toBe(summary.walls["y.low"].drag);
});

test("totals count each cell's own volume, and profiles are functions of its place in space", async () => {
  const setup = { grid: { x: { cells: 50 } }, initial: { density: (x) => x }, boundaries: { x: "outflow" } };
  const solver = await createSolver({ model: "rarefied", options: { ...FEW_NODES, map: "x = 1 + xi^2" } }, setup, wasm);
  expect(distance(solver.output("density"), solver.positions("x"))).toBeLessThan(1e-14);
  expect(solver.observe().totals.mass).toBeCloseTo(
    total(range(50).map((i) => (1 + ((i + 0.5) / 50) ** 2) * (2 * i + 1))) / 2500,
    13,
  );
});

test.each(
  leading(1, [
    ["x = xi - xi^3 / 3", /cell \(5\) at x = 0.656333: map folds over here/],
    ["x = -sqrt(1.1 - xi)", /map has no finite value or slope here/],
  ]),
)("the map %s is refused, with the place", async (map, message) => {
  const setup = { grid: { x: { cells: 10, to: 2 } }, boundaries: { x: "outflow" } };
  await expect(createSolver({ model: "rarefied", options: { ...FEW_NODES, map } }, setup, wasm)).rejects.toThrow(
    message,
  );
});

test.each([
  [{ shape: "cilinder" }, /did you mean "cylinder"/],
  [{ shape: "cylinder", radios: 2 }, /does not use radios.*did you mean "radius"/],
  [{ x: "y", y: "x" }, /in terms of itself/],
  [{ x: "floor(xi)" }, /cannot apply floor to a coordinate/],
  [{ x: "xi + foo" }, /unknown name "foo"/],
  [{ x: [1] }, /must be a number or a formula/],
  ["polar", /the two ends of the axis x do not match/],
])("a case with the map %j is refused before anything is built", (map, message) => {
  expect(() => planCase({ ...AIRFOIL, map })).toThrow(message);
});

test("a map may use a case's constants, and only models that can take one do", () => {
  const constants = { R: 2, unused: 3 };
  const { options } = planCase({
    ...AIRFOIL,
    constants,
    map: { shape: "cylinder", radius: "R" },
    boundaries: { y: "wall" },
  }).order;
  expect(locator(options.map)([0, 0])[0]).toBe(-2);
  expect(() => planCase({ model: "juttner", map: "polar", grid: { x: { cells: 4 } } })).toThrow(/plain grids only/);
});

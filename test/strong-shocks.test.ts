/** Flows that lie beyond the papers: violent shocks, the bounds of a peer, and magnetised gas. */
import { expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { range } from "../generator/algebra/lists.js";
import { gammaLaw, solveRiemann, synge } from "../index.js";
import { meanSize } from "./support/quantum.js";
import { createSolver, largest, leading, total } from "./support/tools.js";

const model = "relativistic-euler";
const wasm = { backend: "wasm" };
const tube = (cells) => ({ x: { from: -0.5, to: 0.5, cells } });
const speedAt = (lorentz) => Math.sqrt(1 - 1 / lorentz ** 2);

/** How far the pressure within half of the way to the shocks is from the exact one, and the shocks from their place, in cells. */
async function collide(options, lorentz, grid, boundaries, pressure = 0.01) {
  const gas = options.eos === "synge" ? synge : gammaLaw(4 / 3);
  const stream = { density: 1, pressure, ux: speedAt(lorentz) };
  const { stars, speeds } = solveRiemann(stream, { ...stream, ux: -stream.ux }, gas);
  const initial = { pressure, ux: (x) => (Math.abs(x) < 1e-9 ? 0 : -Math.sign(x) * stream.ux) };
  const parameters = options.eos === "synge" ? {} : { gamma: 4 / 3 };
  const solver = await createSolver({ model, options }, { parameters, grid, initial, boundaries }, wasm);
  solver.advanceTo(0.8);
  const places = [...solver.positions("x")];
  const shares = solver.output("pressure").map((value) => value / stars[0].pressure);
  const front = 0.8 * speeds[4];
  return {
    pressure: largest(places.flatMap((x, i) => (Math.abs(x) < front / 2 ? [shares[i] - 1] : []))),
    shock: Math.abs(places.findLast((_, i) => shares[i] > 0.5) - front) / (places[1] - places[0]),
  };
}

const streams = (options) => [10, 20, 1e3, 1e6].map((lorentz) => [lorentz, options]);

test.each([
  ...streams({}),
  [1e6, { eos: "synge" }],
  ...leading(0, [{ eos: "synge" }, { limiter: "van-leer" }, { limiter: "minmod" }].flatMap(streams)),
])("streams that meet at a Lorentz factor of %d launch shocks, with %j", async (lorentz, options) => {
  const flows = [
    [tube(100), { x: "outflow" }],
    // One cell lies between the streams.
    [tube(101), { x: "outflow" }],
    [{ x: { from: 0, to: 0.5, cells: 50 } }, { x: { low: "wall", high: "inflow" } }],
  ];
  for (const [grid, boundaries] of flows) {
    const { pressure, shock } = await collide(options, lorentz, grid, boundaries);
    expect(pressure).toBeLessThan(0.02);
    expect(shock).toBeLessThan(2);
  }
});

test.each([
  ["grp", 3000, 1, /ux gives a Lorentz factor above 2000.*take flux: hlle/],
  ["simplified-bgk", 1000, 1e-4, /pressure is so low for this speed.*take flux: hlle/],
])("%s refuses a gas that its rounding would spoil", async (flux, lorentz, pressure, message) => {
  const setup = { grid: tube(10), initial: { pressure, ux: speedAt(lorentz) } };
  await expect(createSolver({ model, options: { flux } }, setup, wasm)).rejects.toThrow(message);
});

test("the bgk schemes refuse the limiter of hlle", async () => {
  const request = { model, options: { flux: "bgk", limiter: "third-order" } };
  await expect(createSolver(request, { grid: tube(10) }, wasm)).rejects.toThrow(/third-order goes with hlle/);
});

test("cold gas that converges without a shock keeps the second order", async () => {
  const errors = [];
  for (const cells of [100, 200]) {
    const wave = (x) => 0.1 * Math.sin(2 * Math.PI * x);
    const solver = await createSolver({ model }, { grid: tube(cells), initial: { pressure: 1e-8, ux: wave } }, wasm);
    solver.advanceTo(0.8);
    const ux = solver.output("ux");
    errors.push(meanSize([...solver.positions("x")].map((x, i) => ux[i] - wave(x - 0.8 * ux[i]))));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
});

// Mignone and Bodo's (2005) tubes, with the bounds on D, E and m that the regression suite of Athena++ sets for its HLLE.
test.each([
  [4 / 3, [1, 0.9, 1], [1, 0, 10], [0.02, 0.01, 0.01]],
  [5 / 3, [1, -0.6, 10], [10, 0.5, 20], [0.01, 0.01, 0.02]],
  [5 / 3, [10, 0, 40 / 3], [1, 0, 2e-6 / 3], [0.01, 0.01, 0.02]],
  [5 / 3, [1, 0, 1000], [1, 0, 0.01], [0.5, 0.01, 0.02]],
])("tube %# of Mignone and Bodo is within the bounds of Athena++", async (gamma, left, right, bounds) => {
  const sides = [left, right].map(([density, ux, pressure]) => ({ density, ux, pressure }));
  const names = Object.keys(sides[0]);
  const initial = Object.fromEntries(names.map((name) => [name, (x) => sides[Number(x > 0)][name]]));
  const setup = { parameters: { gamma }, grid: tube(400), initial, boundaries: { x: "outflow" } };
  const solver = await createSolver({ model }, setup, wasm);
  solver.advanceTo(0.4);
  const conservedOf = ({ density, pressure, ux }) => {
    const inertia = (density + (gamma * pressure) / (gamma - 1)) / (1 - ux ** 2);
    return [density / Math.sqrt(1 - ux ** 2), inertia - pressure, inertia * ux];
  };
  const outputs = names.map((name) => [name, solver.output(name)]);
  const found = range(400).map((i) => conservedOf(Object.fromEntries(outputs.map(([name, all]) => [name, all[i]]))));
  // Its reference has finer cells, which count one by one.
  const finer = leading(1, [4, 25]).at(-1);
  const { at } = solveRiemann(...sides, gammaLaw(gamma));
  const exact = range(400 * finer).map((i) => conservedOf(at(((i + 0.5) / (400 * finer) - 0.5) / 0.4)));
  bounds.forEach((bound, q) => {
    const gap = total(exact.map((values, i) => Math.abs(values[q] - found[Math.floor(i / finer)][q])));
    expect(gap / total(exact.map((values) => Math.abs(values[q])))).toBeLessThan(bound);
  });
});

// The jet along the diagonal is unstable, so on a fine grid any difference in rounding between x and y grows to tens of per cent.
test.each(
  leading(1, [
    ["native", 24],
    ["native", 400],
    ["wasm", 200],
    ["typescript", 100],
  ]),
)("on %s, four quadrants of %d² cells keep their diagonal symmetry to the last bit", async (backend, cells) => {
  const axis = { from: -1, to: 1, cells };
  const initial = {
    density: (x, y) => (x * y < 0 ? 0.1 : x < 0 ? 0.5 : 5.477875e-3),
    pressure: (x, y) => (x > 0 && y > 0 ? 2.762987e-3 : 1),
    ux: (x, y) => (x < 0 && y > 0 ? 0.99 : 0),
    uy: (x, y) => (x > 0 && y < 0 ? 0.99 : 0),
  };
  const setup = { grid: { x: axis, y: axis }, initial, boundaries: { x: "outflow", y: "outflow" } };
  const solver = await createSolver({ model }, setup, { backend });
  solver.advanceTo(0.8);
  const density = solver.output("density");
  expect(largest(density.map((value, n) => value - density[(n % cells) * cells + Math.floor(n / cells)]))).toBe(0);
});

// The two states obey the jump conditions, at a Lorentz factor and a magnetisation of 10 upstream.
// With slopes steeper than minmod's, the central scheme lets it tremble and shed sound.
test.each(
  leading(1, [
    [{}, {}],
    [{ slopes: "primitive" }, {}],
    [{ flux: "central" }, { theta: 1 }],
  ]),
)("a magnetised shock stands still, with %j and %j", async (options, parameters) => {
  const down = { density: 3.4684816482336496, pressure: 0.568316567394508, ux: -0.9442711339472571 };
  const up = { density: 1, pressure: 0.01, ux: -0.99498743710662, by: 31.622776601683796 };
  const sides = [{ ...down, by: 33.32121920700586 }, up];
  const initial = Object.fromEntries(Object.keys(up).map((name) => [name, (x) => sides[Number(x > 0)][name]]));
  const boundaries = { x: { low: "outflow", high: "inflow" } };
  const request = { model: "relativistic-mhd", options: { flux: "kinetic", ...options } };
  const solver = await createSolver(
    request,
    { parameters: { gamma: 4 / 3, ...parameters }, grid: tube(400), initial, boundaries },
    wasm,
  );
  solver.advanceTo(5);
  for (const [name, profile] of Object.entries(initial)) {
    const found = solver.output(name);
    const errors = [...solver.positions("x")].map((x, i) => (Math.abs(x) > 0.1 ? found[i] / profile(x) - 1 : 0));
    expect(largest(errors), name).toBeLessThan(0.01);
  }
});

test.each([
  ["relativistic-mhd", { flux: "kinetic" }, "parameters.chi below 0.5", { chi: 0.2 }],
  ["ultrarelativistic", { interpolation: "printed" }, "does not conserve", {}],
])("%s with %j warns of what it cannot be trusted with", (name, options, doubt, parameters) => {
  const flow = { model: name, grid: tube(10), time: { steps: 1 } };
  expect(planCase({ ...flow, options, parameters }).warnings.join()).toContain(doubt);
  expect(planCase(flow).warnings).toEqual([]);
});

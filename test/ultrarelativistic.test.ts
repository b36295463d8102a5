import { expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { range } from "../generator/algebra/lists.js";
import { load, store } from "../generator/ir/control.js";
import {
  antidiffusion,
  deepestDip,
  factorOf,
  gradientsOf,
} from "../generator/models/ultrarelativistic/chapman-enskog.js";
import { stateOf, unitVectors } from "../generator/numerics/relativistic/gas.js";
import { sweep } from "./support/kernel.js";
import { gasAt, kunik, ratioError, WASM } from "./support/massless.js";
import { drifts } from "./support/quantum.js";
import { createSolver, distance, fixture, largest, leading, run, seeded, slowTest } from "./support/tools.js";

const { kinetic, problem1, problem6 } = fixture("ultrarelativistic");
const model = "ultrarelativistic";
const line = (cells, from = 0) => ({ from, to: 1, cells });
const given = (count) => range(count).map((k) => load("given", k));

async function evaluate(values, rows) {
  const body = values.map((value, k) => store("found", k, value));
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  const { found } = await sweep("wasm", body, columns, values.length);
  return rows.map((_, n) => found.map((column) => column[n]));
}

test("the derived Q, M, g and h are those of a separate program, also at rest and nearly so", async () => {
  const [n, p, u, xi] = given(4);
  const fluid = stateOf([n, p, u]);
  const gradients = unitVectors(3).map((unit) => gradientsOf(fluid, unit));
  const [Q, M] = [1, 2].map((rank) => gradients.map((each) => factorOf(fluid, each, rank, xi)));
  const [g, h] = [0, 1].map((k) => gradients.map((each) => antidiffusion(fluid, each)[k]));
  const found = await evaluate(
    [...Q, ...M.slice(1), ...g, ...h.slice(1)],
    kinetic.map((row) => [row.n, row.p, row.u, row.xi]),
  );
  const expected = kinetic.flatMap((row) => [...row.Q1_Q2_Q3_M1_M2, ...row.g_on_nx_px_ux, ...row.h_on_px_ux]);
  expect(distance(found.flat(), expected)).toBeLessThan(1e-9);
});

slowTest("the guard's bound holds in every direction, and is within a factor of 2 at moderate speeds", async () => {
  const [inputs, random] = [given(6), seeded(5)];
  const fluid = stateOf(inputs.slice(0, 3));
  const gradients = gradientsOf(fluid, inputs.slice(3));
  const factors = [1, 2].flatMap((rank) => range(21).map((k) => factorOf(fluid, gradients, rank, (k - 10) / 10)));
  const rows = range(300).map(() => [
    0.1 + random(),
    0.1 + random(),
    40 * (random() - 0.5) ** 3,
    ...range(3).map(() => random() - 0.5),
  ]);
  const shares = (await evaluate([deepestDip(fluid, gradients), ...factors], rows)).map(
    ([bound, ...values]) => -Math.min(...values) / bound,
  );
  expect(Math.max(...shares)).toBeLessThan(1 + 1e-12);
  expect(Math.min(...shares.filter((_, n) => Math.abs(rows[n][2]) < 1))).toBeGreaterThan(0.5);
});

test("one step across 36 cells is the exact free flight", async () => {
  const { final, summary } = await kunik("free-flight", "first order");
  const exact = final.x.map((x) => {
    // The directions that come from the thin gas on [4, 6].
    const [low, high] = [6, 4].map((edge) => Math.max(-1, Math.min(1, (x - edge) / 3)));
    const particles = 1.1 - (0.1 * (high - low)) / 2;
    const [energy, momentum] = [3 * particles, (-0.3 * (high ** 2 - low ** 2)) / 4];
    const pressure = (Math.sqrt(4 * energy ** 2 - 3 * momentum ** 2) - energy) / 3;
    const ux = momentum / (energy + pressure);
    return [particles * Math.sqrt(1 - ux ** 2), ux, pressure];
  });
  expect([summary.steps, summary.options.reach]).toEqual([1, 36]);
  expect(
    distance(
      final.x.flatMap((_, n) => [final.density[n], final.ux[n], final.pressure[n]]),
      exact.flat(),
    ),
  ).toBeLessThan(1e-5);
  expect(
    distance(
      problem6.flatMap(([x]) => gasAt(final, x)),
      problem6.flatMap(([, ...gas]) => gas),
    ),
  ).toBeLessThan(5e-4);
});

test.each(
  leading(1, [
    ["conservative", 0.035, 0.002],
    ["printed", 0.035, 0.002],
    ["antidiffusive", 0.035, 0.002],
    ["first order", 0.075, 0.01],
  ]),
)("%s: the shock tube's density is within %d, and its plateau within %d", async (scheme, mean, plateau) => {
  const { final, summary } = await kunik("shock-tube", scheme);
  const star = [problem1.n_star_left, problem1.v_star, problem1.p_star];
  expect(summary.differences.inviscid.density.mean).toBeLessThan(mean);
  expect(largest(gasAt(final, 0.55).map((value, k) => ratioError(value, star[k])))).toBeLessThan(plateau);
  // The printed interpolation gains half a percent of the particles.
  if (scheme === "printed") expect(summary.totals.end.particles / summary.totals.start.particles).toBeCloseTo(1.005, 2);
  else expect(largest(drifts(summary).slice(0, 2))).toBeLessThan(1e-13);
});

const ROUGH = { density: "1 + x^2", pressure: "abs(x) < 0.3 ? 20 : 0.1", ux: "0.8 sin(3 x)" };
const BRIEFLY = { cfl: 2, steps: 12 };

test.each(
  leading(1, [
    ["wall", ROUGH.ux],
    ["absorbing", "0.8 sin(3 abs(x))"],
  ]),
)("a boundary of the kind %s is the middle of a flow that it mirrors", async (low, ux) => {
  // An absorbing end mirrors the gas at the start of each step only.
  const time = { ...BRIEFLY, ...(low === "absorbing" && { steps: 1 }) };
  const flow = (x, end) =>
    run(
      { model, grid: { x }, initial: { ...ROUGH, ux }, boundaries: { x: { low: end, high: "outflow" } }, time },
      WASM,
    );
  const [half, whole] = [await flow(line(20), low), await flow(line(40, -1), "outflow")];
  for (const name of ["density", "ux", "pressure"])
    expect(distance(half.final[name], whole.final[name].slice(20))).toBeLessThan(1e-11);
});

test("an inflow drives the exact shock into a gas at rest", async () => {
  const behind = { density: problem1.n_star_right, pressure: problem1.p_star, ux: problem1.v_star };
  const boundaries = { x: { low: { type: "inflow", ...behind }, high: "wall" } };
  const { final } = await run(
    { model, grid: { x: line(100) }, initial: { pressure: 0.5 }, boundaries, time: { cfl: 2, end: 1 } },
    WASM,
  );
  expect(distance(gasAt(final, 0.4), [behind.density, behind.ux, behind.pressure])).toBeLessThan(0.01);
  expect([final.pressure[76] > 2, final.pressure[83] < 0.51]).toEqual([true, true]);
});

test("streams that collide at a Lorentz factor of 1000 keep their totals, and the guard is counted", async () => {
  const initial = { ux: "(x < 0.5 ? 1 : -1) * sqrt(1 - 1e-6)" };
  const { summary } = await run({ model, grid: { x: line(100) }, initial, time: { cfl: 2, end: 0.4 } }, WASM);
  const { start, end } = summary.totals;
  expect(largest(["particles", "energy"].map((name) => ratioError(end[name], start[name])))).toBeLessThan(1e-8);
  expect(summary.repairs.flattenedGradients).toBeGreaterThan(0);
});

const PLANE = {
  grid: { x: line(11), y: line(12) },
  initial: { ...ROUGH, ux: "0.6 sin(3 x + y)", uy: "0.6 cos(5 x y)" },
  boundaries: { x: "wall", y: { low: "absorbing", high: { type: "inflow", uy: -0.3 } } },
};

test.each(
  leading(1, [
    ["wasm", { grid: { x: line(37) }, initial: ROUGH, boundaries: { x: "wall" } }],
    ["native", { grid: { x: line(37) }, initial: ROUGH }],
    ["native", PLANE],
    ["typescript", PLANE],
  ]),
)("%s: fields and repairs do not depend on the threads, or on being resumed (%#)", async (backend, flow) => {
  const alone = await run({ model, ...flow, time: BRIEFLY }, { backend });
  const { out } = await run({ model, ...flow, time: { ...BRIEFLY, steps: 5 } }, { backend });
  const team = await run({ model, ...flow, time: BRIEFLY }, { backend, threads: 2, out, resume: true });
  expect([team.summary.threads, team.final, team.summary.repairs]).toEqual([2, alone.final, alone.summary.repairs]);
});

test.each([
  [{}, { initial: { ux: (x) => (x > 0.7 ? 1 : 0) } }, /cell \(7\).*ux must be below 1/],
  [{}, { initial: { pressure: (x) => 0.5 - x } }, /pressure must be a finite number above 0.*x = 0.55/],
  [{}, { boundaries: { x: { type: "inflow", ux: -1.5 } } }, /ux must be below 1/],
  [{ order: 2 }, { grid: { x: line(9), y: line(9) } }, /order 2 needs a flow along x alone/],
  [{}, { grid: { x: line(99), y: line(99) }, time: { dt: 0.1 } }, /at most 8 cells in a step/],
  [{ reach: 2 }, { time: { cfl: 3 } }, /cfl must be above 0.*at most 2/],
])("options %j with a wrong setup are refused (%#)", async (options, changes, message) => {
  const setup = { grid: { x: line(10) }, time: { cfl: 2 }, ...changes };
  await expect(createSolver({ model, options }, setup, WASM)).rejects.toThrow(message);
});

test.each([
  [{ correction: "antidiffusive" }, 5, 1],
  [{ interpolation: "printed" }, 12, 2],
  [{ correction: "antidiffusive" }, 3, 0],
  [{}, 12, 0],
])("with %j, steps across %i cells get %i warnings", (options, cfl, count) => {
  expect(planCase({ model, options, grid: { x: line(64) }, time: { cfl } }).warnings).toHaveLength(count);
});

import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { readColumns } from "../api/run/table.js";
import { quantumFunction } from "../generator/exact/ideal-gas.js";
import { plot, runCase } from "../index.js";
import { equilibria, runRow, squaredDistance } from "./support/particles.js";
import { drifts, meanSize } from "./support/quantum.js";
import {
  BACKENDS,
  createSolver,
  distance,
  largest,
  leading,
  LONG,
  newFolder,
  relativeDistance,
  run,
  slowTest,
} from "./support/tools.js";

const model = "uehling-uhlenbeck";
const wasm = { backend: "wasm" };
const small = {
  model,
  options: { statistics: "bose" },
  parameters: { particles: 400, meshCells: 8, replicas: 5, burnIn: 0.03 },
  time: { steps: 9 },
};
const within = (value, middle, reach) => expect(Math.abs(value - middle)).toBeLessThanOrEqual(reach);

test.each(leading(1, ["random", "fixed"]))(
  "a classical gas collides at the exact rate with %s waiting times",
  async (waiting) => {
    const { collisionFrequency, kurtosis, squaredError, summary } = await runRow("classical", { waiting });
    within(collisionFrequency, 55.83, 0.5583);
    within(kurtosis, 5 / 3, 0.01);
    expect(squaredError).toBeLessThanOrEqual(3e-3);
    expect(largest(drifts(summary))).toBeLessThan(1e-10);
  },
);

test("fermions reach the state that detailed balance predicts on their mesh", LONG, async () => {
  const { squaredError, unpredicted, kurtosis, collisionFrequency, final, out } = await runRow("fig1");
  within(squaredError, 4, 0.8);
  expect(unpredicted).toBeLessThanOrEqual(0.15);
  within(kurtosis, 1.34, 0.005);
  within(collisionFrequency, 70.7, 1.414);
  expect(relativeDistance(final.equilibrium, equilibria[0].bins)).toBeLessThan(1e-9);
  expect(squaredDistance(final.maxwellian, final.equilibrium)).toBeCloseTo(equilibria[0].E_of_maxwellian, 6);
  expect(await plot(out)).toContain(`${out}/profiles.png`);
});

slowTest("so do mildly degenerate bosons", async () => {
  const { unpredicted, kurtosis, collisionFrequency, final } = await runRow("bose-mild");
  expect(unpredicted).toBeLessThanOrEqual(1.5e-3);
  within(kurtosis, 1.835, 0.015);
  within(collisionFrequency, 90.6, 1.812);
  expect(relativeDistance(final.equilibrium, equilibria[3].bins)).toBeLessThan(1e-9);
});

test("H falls from the Maxwellian to the equilibrium", LONG, async () => {
  const flow = {
    model,
    options: { statistics: "bose" },
    parameters: { replicas: 2 },
    initial: { fugacity: 0.9 },
    time: { dt: 0.005, steps: 12 },
  };
  const { hFunctional } = readColumns(`${(await run(flow)).out}/history.csv`);
  expect([0, 2, 12].map((step) => hFunctional[step]).toSorted((a, b) => b - a)).toEqual(
    [0, 2, 12].map((step) => hFunctional[step]),
  );
  // -H is the entropy, (5/2 F_5/2 - ln z F_3/2) pi^(3/2).
  const [density, pressure] = [1.5, 2.5].map((s) => Math.PI ** 1.5 * quantumFunction(-1, s, Math.log(0.9)));
  within(hFunctional[12], Math.log(0.9) * density - 2.5 * pressure, 0.05);
});

test("the counts equal a recount, and the bounds hold, in every replica", async () => {
  const solver = await createSolver(small, { parameters: { ...small.parameters, meshWidth: 0.5 } }, wasm);
  solver.advance(20);
  const [velocities, recount] = [solver.pool("velocities"), Array(5 * 512).fill(0)];
  for (const particle of range(5 * 400)) {
    const cell = range(3).map((axis) => Math.floor(velocities[3 * particle + axis] / 0.5 + 4));
    if (cell.every((index) => index >= 0 && index < 8))
      recount[512 * Math.floor(particle / 400) + cell[0] + 8 * cell[1] + 64 * cell[2]]++;
  }
  expect([...solver.pool("counts")]).toEqual(recount);
  expect(solver.observe().estimates.unmeshed.mean).toBeCloseTo(1 - meanSize(recount) * 1.28, 12);
});

test.each(["cells", "tents"])(
  "counting the %s beyond a small mesh gives the very chain of a large one",
  LONG,
  async (smoothing) => {
    const velocities = async (options, meshCells) => {
      const solver = await createSolver(
        { model, options: { statistics: "fermi", smoothing, ...options } },
        { parameters: { particles: 60, replicas: 1, meshCells, meshWidth: 1 }, initial: { fugacity: 20 } },
        wasm,
      );
      solver.advance(10);
      return solver.pool("velocities");
    };
    const large = await velocities({}, 40);
    expect(distance(await velocities({ outside: "counted" }, 2), large)).toBeLessThan(1e-12);
    expect(distance(await velocities({}, 2), large)).toBeGreaterThan(0.1);
  },
);

test("a kernel and an enhancement of the user's set the collision frequency", async () => {
  // Each particle meets n ∫ Y B de partners in unit time, and c² averages to 1/3.
  const flow = {
    model,
    options: { kernel: "6 c^2", enhancement: 0.5 },
    parameters: { particles: 2000, burnIn: 0 },
    initial: { density: 2 },
    time: { end: 1 },
  };
  const { mean, error } = (await run(flow, wasm)).summary.estimates.collisionFrequency;
  within(mean, 8 * Math.PI, 0.25);
  expect(error).toBeLessThan(0.25);
});

test("the error bars are the size of the scatter between seeds", async () => {
  const flow = (seed) => ({
    model,
    parameters: { particles: 300, replicas: 16, seed, burnIn: 0.1 },
    time: { steps: 30 },
  });
  const [a, b] = [(await run(flow(1), wasm)).final, (await run(flow(2), wasm)).final];
  const scores = range(25).map(
    (n) =>
      (a.distribution[n + 2] - b.distribution[n + 2]) /
      Math.hypot(a.distributionError[n + 2], b.distributionError[n + 2]),
  );
  within(Math.hypot(...scores) / 5, 1, 0.4);
});

test("one replica has no error bars", async () => {
  const { summary, final } = await run({ ...small, parameters: { ...small.parameters, replicas: 1 } }, wasm);
  expect([Object.keys(final), Object.keys(summary.estimates.kurtosis)]).toEqual([
    ["speed", "distribution", "equilibrium", "maxwellian"],
    ["mean"],
  ]);
});

const bytesOf = ({ out }) =>
  ["final.csv", "checkpoints/000000009.f64"].map((name) => readFileSync(`${out}/${name}`).toString("latin1"));

test.each(leading(1, BACKENDS))(
  "on %s a seed gives the same bits on any team, and across a restart",
  LONG,
  async (backend) => {
    const whole = await run(small, { backend });
    const { out } = await run({ ...small, time: { steps: 5 } }, { backend, threads: 2 });
    expect(bytesOf(await run(small, { backend, out, resume: true, threads: 3 }))).toEqual(bytesOf(whole));
    expect(relativeDistance(whole.final.distribution, (await run(small, wasm)).final.distribution)).toBeLessThan(1e-12);
  },
);

test.each([
  [{ parameters: { particles: 1 } }, /particles must be a whole number from 2 to/],
  [{ parameters: { seed: "t" } }, /seed must be one number/],
  [{ initial: { fugacity: 1.01 } }, /replica 0: fugacity of bosons must be at most 1/],
  [{ options: { enhancement: "1 + x" } }, /symmetric, but Y\(0, 0.3\) = 1 and Y\(0.3, 0\) = 1.3/],
  [{ options: { kernel: "sin(g)" } }, /cannot use "sin"/],
  [{ options: { kernel: "G" } }, /did you mean "g"/],
  [{ time: { until: "steady" } }, /never stands still/],
  [{ grid: { x: { cells: 4 } } }, /takes no grid/],
])("%j is refused with its cause", async (changes, message) => {
  await expect(run({ ...small, ...changes }, wasm)).rejects.toThrow(message);
});

test.each([
  ["1 / g", "dt"],
  ["g - 1", "kernel"],
])("the kernel %s stops the run, and the first sample is kept", async (kernel, field) => {
  const out = newFolder();
  const { failure } = await runCase({ model, options: { kernel }, output: { plots: false } }, { ...wasm, out });
  expect([failure.field, existsSync(`${out}/last-good.csv`)]).toEqual([field, true]);
});

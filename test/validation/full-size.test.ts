import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { audit, readCase, runCase } from "../../index.js";
import { REFERENCE, tubeError } from "../support/juttner.js";
import { expectSoundSupernova } from "../support/supernova.js";
import { example, newFolder, run } from "../support/tools.js";

test("the supernova at full size stays positive and symmetric", () => expectSoundSupernova(200));

const SMALLER_SPIN = ["options.modes=16", "options.box=8", "options.angles=8", "grid.x.cells=10"];

/** These have tests of their own, at a smaller size. */
const LONG =
  /^(supernova|quadrants|quantum-cavity|bose-particles|rarefied-(cylinder|airfoil|blunt|shock-on)|(kfvs|beam)-(wedge|cylinder)|couette|channel|bearing|grp-|synge-(quadrant|implosion|jet|wave-2d)|mixture-(box|bubble|explosion)|relativistic-beam-shear)/;

test.each(readdirSync(example("")).filter((name) => name.endsWith(".yaml") && !LONG.test(name)))(
  "the example %s runs to its end",
  async (name) => {
    const settings = /^spin-(dirichlet|maxwell|periodic)/.test(name) ? SMALLER_SPIN : [];
    expect((await runCase(readCase(example(name), settings).data, { out: newFolder() })).status).toBe("finished");
  },
);

test.each([{ order: 10 }, { order: 20 }, { order: 7, family: "B" }])(
  "the viscous tube is right to 2e-3 with %j",
  async (options) => {
    for (const problem of REFERENCE.riemann) {
      const [profile] = problem.viscous;
      expect(await tubeError(problem, profile, { ...options, directions: 48 }, profile.tau_over_t, 600)).toBeLessThan(
        2e-3,
      );
    }
  },
);

test("a spherical blast on a solid grid keeps its totals and stays round", async () => {
  const side = { from: -1, to: 1, cells: 32 };
  const initial = { temperature: "0.7 + 0.5 exp(-16 (x^2 + y^2 + z^2))" };
  const {
    final,
    summary: { totals },
  } = await run(
    { model: "juttner", parameters: { tau: 0.01 }, grid: { x: side, y: side, z: side }, initial, time: { end: 0.6 } },
    { threads: 2 },
  );
  const [alongX, alongZ] = [1, 32 * 32].map((stride) => final.pressure[16 * (1 + 32 + 32 * 32) + 7 * stride]);
  expect(alongX - 0.7).toBeGreaterThan(0.01);
  expect(Math.abs((alongZ - 0.7) / (alongX - 0.7) - 1)).toBeLessThan(0.01);
  expect(totals.end.energy / totals.start.energy).toBeCloseTo(1, 12);
});

test.each([
  ...["boltzmann", "fermi", "bose"].flatMap((statistics) =>
    [2, 3].flatMap((dimensions) =>
      [0, 1].map((mass) => ["juttner", { order: 5, statistics, dimensions, mass, relaxation: "etaOverS" }]),
    ),
  ),
  ...[10, 24].map((order) => ["juttner", { order, axes: 1 }]),
  ...[0.001, 30, 1000].map((mass) => ["juttner", { mass, axes: 1 }]),
  ["juttner", { order: 10, mass: 1, axes: 1 }],
  ["juttner", { order: 2, directions: 200, axes: 1 }],
  ...[5, 7, 9].map((order) => ["graphene", { order }]),
  ...[{}, { order: 30 }, { order: 60, axes: 1, velocities: 1 }, { dimensions: 1 }, { order: 4, axes: 3 }].map(
    (options) => ["quantum-hermite", options],
  ),
  ...["boltzmann", "fermi", "bose"].flatMap((statistics) => [
    ["semiclassical-bgk", { statistics, dimensions: 2 }],
    ["semiclassical-bgk", { statistics, points: 200, equilibrium: "sampled" }],
    ["uehling-uhlenbeck", { statistics, smoothing: "tents", waiting: "fixed" }],
  ]),
  ...[{}, { modes: 30, angles: 12, radii: 9 }, { modes: 48, axes: 0 }, { modes: 8, box: 100 }].map((options) => [
    "spin-boltzmann",
    options,
  ]),
  ...[
    { collision: "shakhov", axes: 2 },
    { collision: "morse-holway", levels: 40 },
    { nodes: "half-range", points: 100 },
    { nodes: "simpson", points: 261, scale: 32.5, centre: 3 },
    { map: "naca", stepping: "implicit" },
  ].map((options) => ["rarefied", options]),
  ["quantum-euler", { statistics: "bose", axes: 1 }],
  ["vielbein", { map: "channel" }],
  ["vielbein", { map: "polar", axes: 1, ruleX: "HH(4;200)", ruleY: "HH(4;10)" }],
])("%s with %j passes its audit, in which every fact is checked", async (model, options) => {
  const { checks, facts } = await audit({ model, options });
  expect([...checks.filter(({ passed }) => !passed), ...facts.filter((fact) => fact.checks.length === 0)]).toEqual([]);
});

import { expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { readColumns } from "../api/run/table.js";
import { audit, readClaims } from "../index.js";
import { drifts, meanSize, runExample } from "./support/quantum.js";
import { distance, example, fixture, largest, leading, LONG, run, slowTest, valueAt } from "./support/tools.js";

const { tubes, rarefied } = fixture("semiclassical-bgk");
const wasm = { backend: "wasm" };
const tubeOf = (name, stat) => tubes.find((tube) => tube.name === name && tube.stat === stat);
const PAPER = { "options.scale": 2, "options.equilibrium": "sampled", "options.stepping": "explicit", "time.cfl": 0.2 };

async function tube(changes, options = {}) {
  const result = await runExample("fermi-tube", changes, { ...wasm, ...options });
  return { ...result, error: result.summary.differences.inviscid?.density.mean };
}

test("the exact solution that a tube is measured against is that of a separate program", async () => {
  const exact = readColumns(`${(await tube({ "time.end": 0.1 })).out}/reference-inviscid.csv`);
  const { left, star_left, star_right, right, right_wave } = tubeOf("dom-tube", "fermi");
  for (const [cell, { n, u, P, z, T }] of [
    [20, left],
    [21, star_left],
    [46, star_left],
    [47, star_right],
    [81, star_right],
    [87, right],
  ]) {
    expect(
      distance(
        ["density", "ux", "pressure", "fugacity", "temperature"].map((name) => exact[name][cell]),
        [n, u, P, z, T],
      ),
    ).toBeLessThan(1e-7);
  }
  const [xi, n] = right_wave.fan_xi_n_u_P_T[1];
  expect(valueAt(exact.x, exact.density, 0.5 + 0.1 * xi)).toBeCloseTo(n, 8);
});

test("20 nodes scaled by 2 hold both states of the tube, uncorrected", async () => {
  const [{ final }, { left, right }] = [await tube({ ...PAPER, "time.steps": 0 }), tubeOf("dom-tube", "fermi")];
  const ratios = [
    final.density[0] / left.n,
    final.pressure[0] / left.P,
    final.density[99] / right.n,
    final.pressure[99] / right.P,
  ];
  expect(distance(ratios, [1, 1, 1, 1])).toBeLessThan(1e-6);
});

test.each([
  ["the paper's scheme", PAPER],
  ["the default scheme", {}],
])("%s solves the tube at Kn = 1e-4, better with WENO than with TVD, and conserves", async (_, changes) => {
  const [weno, tvd] = [await tube(changes), await tube({ ...changes, "options.transport": "tvd" })];
  expect([weno.error <= 4.5e-3, tvd.error <= 5.5e-3, weno.error < tvd.error], `${weno.error} ${tvd.error}`).toEqual([
    true,
    true,
    true,
  ]);
  const [mass, energy] = drifts(weno.summary);
  expect(largest([mass, energy])).toBeLessThan(2e-4);
  expect(weno.summary.repairs).toEqual({ ruleMisses: 0 });
});

test.each(
  leading(1, [
    [200, 3e-3],
    [400, 2.6e-3],
  ]),
)("%i cells come within %d, and first-order transport does worse", async (cells, tolerance) => {
  expect((await tube({ "grid.x.cells": cells })).error).toBeLessThan(tolerance);
  expect((await tube({ "options.transport": "upwind" }, { backend: "native" })).error).toBeGreaterThan(1e-2);
});

test("the explicit step stays below 0.9 tau and lands on the end, on any team", LONG, async () => {
  const [alone, team] = [await tube(PAPER), await tube(PAPER, { threads: 3 })];
  const shortest = Math.min(
    ...alone.final.temperature.map((T, n) => (5 * Math.sqrt(Math.PI) * 1e-4 * T) / (16 * alone.final.pressure[n])),
  );
  expect(0.1 / alone.summary.steps / (0.9 * shortest)).toBeCloseTo(1, 1);
  expect([alone.summary.time, team.final]).toEqual([0.1, alone.final]);
});

test("unscaled nodes are warned of, and drain the energy unless the equilibrium is corrected", async () => {
  const messages = [];
  const drained = await tube({ ...PAPER, "options.scale": 1 }, { notify: (message) => messages.push(message) });
  expect(messages.join("\n")).toMatch(
    /cannot hold this gas: they miss 5\.2%.*set options.scale: \d.*\n(.*\n)*warning: \d+ times, the nodes missed/,
  );
  expect(drained.summary.totals.end.energy).toBeCloseTo(0.662, 2);
  expect(drained.error).toBeCloseTo(4.9e-2, 2);
  const corrected = await tube({ "options.scale": 1 });
  expect(Math.abs(drifts(corrected.summary)[1])).toBeLessThan(1e-8);
  expect(corrected.summary.repairs.ruleMisses).toBeGreaterThan(0);
});

test("repairs are counted alike on any team and across a restart", LONG, async () => {
  const changes = { "options.scale": 1, "time.steps": 20 };
  const { out } = await tube({ ...changes, "time.steps": 8 }, { threads: 2 });
  expect((await tube(changes, { out, resume: true, threads: 3 })).summary.repairs).toEqual(
    (await tube(changes)).summary.repairs,
  );
});

test.each([
  ["default", {}],
  ["paper's", { ...PAPER, "options.stepping": "first-order" }],
])("the Euler limit of the %s scheme is right to 4e-3", async (_, changes) => {
  expect((await tube({ ...changes, "parameters.knudsen": 0 })).error).toBeLessThanOrEqual(4e-3);
});

const many = { "options.points": 80, "options.scale": 1 };
test.each(
  leading(1, [
    [0, many, 1e-3],
    [1, many, 1e-3],
    [1, { "options.points": 80, "options.nodes": "uniform" }, 1e-3],
    [2, {}, 1.5e-3],
    [2, PAPER, 1.5e-3],
    [3, {}, 1.5e-3],
  ]),
)("rarefied tube %i with %j equals a solution on 240 velocities", LONG, async (n, changes, tolerance) => {
  const { stat, Kn, ...expected } = rarefied[n];
  const { final } = await tube({ ...changes, "options.statistics": stat, "parameters.knudsen": Kn ?? "inf" });
  const errorIn = (name, key) =>
    distance(
      range(19).map((k) => valueAt(final.x, final[name], (k + 1) / 20)),
      expected[key],
    );
  expect(errorIn("density", "n")).toBeLessThanOrEqual(tolerance);
  expect(Math.max(errorIn("ux", "u"), errorIn("pressure", "P"))).toBeLessThanOrEqual(4e-3);
});

slowTest("at low fugacity the classical gas lies between the quantum ones", async () => {
  const plateaus = [];
  for (const statistics of ["bose", "boltzmann", "fermi"]) {
    const { final } = await tube({
      "options.statistics": statistics,
      "initial.fugacity": '"x < 0.5 ? 0.01126 : 0.006"',
    });
    plateaus.push(meanSize(final.density.slice(30, 40)));
  }
  expect(plateaus.toSorted((a, b) => b - a)).toEqual(plateaus);
  expect(Math.abs(plateaus[0] / plateaus[2] - 1.0154)).toBeLessThan(0.002);
});

slowTest("a plane of fermions conducts heat as the audit's formula says, and not as the paper's", async () => {
  const request = { model: "semiclassical-bgk", options: { dimensions: 2, statistics: "fermi", points: 16 } };
  const setup = {
    parameters: { tau: 1e-3 },
    grid: { x: { to: 1, cells: 64 } },
    initial: { pressure: 1.5, density: "3.5 + sin(2 pi x) / 100" },
  };
  const { final } = await run({ ...request, ...setup, time: { end: 0.02 } }, wasm);
  const [z, n, T] = ["fugacity", "density", "temperature"].map((name) => final[name][32]);
  const Q = (s) =>
    range(4000).reduce((sum, k) => sum + ((k + 0.5) / 100) ** (s - 1) / (Math.exp((k + 0.5) / 100) / z + 1), 0) /
    100 /
    (s > 2 ? 2 : 1);
  // The formula's temperature is half the model's.
  const conductivity = 1e-3 * n * T * ((3 * Q(3)) / Q(1) - 2 * (Q(2) / Q(1)) ** 2);
  expect(
    final.heatFluxX[32] / ((-conductivity * (final.temperature[33] - final.temperature[31]) * 32) / 2),
  ).toBeCloseTo(1, 1.7);
  const { claims } = await audit(request, { claims: readClaims(example("claims/yang-muljadi-2013.yaml")) });
  expect(claims.map(({ verdict }) => verdict)).toEqual(["agrees", "differs"]);
});

test.each([
  [{ "options.statistics": "bose", "initial.fugacity": 1 }, /fugacity of bosons must be below 1; lower it/],
  [
    { "initial.fugacity": "", "initial.temperature": "", "initial.density": 5, "initial.pressure": 1 },
    /beyond saturation/,
  ],
  [{ "options.transport": "tvd", "options.stepping": "third-order" }, /one-step scheme/],
  [{ "options.stepping": "explicit", "parameters.knudsen": 0 }, /knudsen must be a number above 0/],
  [{ "parameters.tau": 1 }, /give tau, or knudsen with chi/],
])("%j is refused with its cause", async (changes, message) => {
  await expect(tube(changes)).rejects.toThrow(message);
});

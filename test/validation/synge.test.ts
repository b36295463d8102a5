import { expect, test } from "vitest";
import { range } from "../../generator/algebra/lists.js";
import { drifts, meanSize, runExample } from "../support/quantum.js";
import { waveError } from "../support/synge.js";
import { distance, fixture, largest, relativeDistance, run } from "../support/tools.js";

const { tables } = fixture("synge");
const wasm = { backend: "wasm" };
const square = (cells) => ({ "grid.x.cells": cells, "grid.y.cells": cells });
const fieldsOf = ({ final }) => ["density", "pressure", "ux", "uy"].flatMap((name) => [...(final[name] ?? [])]);
const transposed = (values, cells) => values.map((_, n) => values[(n % cells) * cells + Math.floor(n / cells)]);
const SMALL_JET = { "grid.x.cells": 36, "grid.y.cells": 21, "time.end": 4 };

function expectSymmetry({ density, pressure, ux, uy }, cells) {
  for (const [field, image] of [
    [density, density],
    [pressure, pressure],
    [ux, uy],
  ])
    expect(distance(field, transposed(image, cells))).toBeLessThan(1e-8);
}

test.each(["van-leer", "none"])("with the limiter %s, a plane has the errors of Table 6.2", async (limiter) => {
  const errors = [];
  for (const cells of tables.cells.slice(0, 3))
    errors.push(await waveError({ flux: "simplified-bgk", limiter }, 2, cells));
  errors.forEach((error, n) => expect(Math.abs(error / tables[limiter][n] - 1), `${errors}`).toBeLessThan(0.15));
  if (limiter === "none")
    expect(
      distance(
        [0, 1].map((n) => Math.log2(errors[n] / errors[n + 1])),
        [2, 2],
      ),
    ).toBeLessThan(0.05);
});

test("four rarefactions stay symmetric about the diagonal", async () => {
  expectSymmetry((await runExample("synge-quadrant-fans", square(40), wasm)).final, 40);
});

test("so do two shocks, which move at their exact speed", async () => {
  const cells = 64;
  const { final } = await runExample("synge-quadrant-shocks", square(cells), wasm);
  expectSymmetry(final, cells);
  const top = [...final.pressure.slice(-cells)];
  const behind = top.findLastIndex((pressure) => pressure > (1 + top.at(-1)) / 2);
  expect(Math.abs(behind + 1 - cells * (0.5 + 0.855938 * 0.4))).toBeLessThan(2);
});

test("four vortex sheets thin the gas at their centre", async () => {
  const { final } = await runExample("synge-quadrant-vortex", square(40), wasm);
  const least = Math.min(...final.density);
  const at = final.density.indexOf(least);
  expect(least).toBeLessThan(0.25);
  expect(Math.hypot(final.x[at] - 0.5, final.y[at] - 0.5)).toBeLessThan(0.15);
});

test("walls and their corners are mirrors: the implosion is a quarter of a periodic one, and conserves", async () => {
  const quarter = await runExample("synge-implosion", { ...square(12), "time.end": 1.5 }, wasm);
  const whole = await runExample(
    "synge-implosion",
    {
      ...square(24),
      "time.end": 1.5,
      "grid.x.to": 2,
      "grid.y.to": 2,
      boundaries: "{}",
      "initial.pressure": '"max(abs(x - 1), abs(y - 1)) < 0.5 ? 10 : 0.01"',
    },
    wasm,
  );
  const corner = fieldsOf(whole).filter((_, n) => n % 24 < 12 && n % 24 ** 2 < 12 * 24);
  expect(relativeDistance(fieldsOf(quarter), corner)).toBeLessThan(1e-10);
  expect(largest(drifts(quarter.summary).slice(0, 2))).toBeLessThan(1e-13);
});

test.each([
  ["x", "y"],
  ["y", "x"],
])("on a plane, a tube along %s that also moves along %s is that of a line", async (axis, other) => {
  const tube = (along, across, more) => ({
    model: "relativistic-euler",
    options: { flux: "simplified-bgk" },
    grid: { [along]: { to: 1, cells: 50 }, ...more },
    initial: { pressure: `${along} < 0.5 ? 3 : 0.2`, [`u${across}`]: `${along} < 0.5 ? 0.3 : -0.6` },
    boundaries: { [along]: "outflow" },
    time: { end: 0.4, dt: 0.008 },
  });
  const [line, { final }] = [
    await run(tube("x", "y"), wasm),
    await run(tube(axis, other, { [other]: { to: 1, cells: 1 } }), wasm),
  ];
  const found = ["density", "pressure", `u${axis}`, `u${other}`].flatMap((name) => [...final[name]]);
  expect(distance(found, fieldsOf(line))).toBeLessThan(1e-11);
  expect(line.summary.differences.inviscid.uy.mean).toBeLessThan(0.02);
});

test("the jet enters through its nozzle alone, and stays symmetric", async () => {
  const { final } = await runExample("synge-jet", SMALL_JET, wasm);
  const rows = range(21).map((j) => [...final.ux.slice(36 * j, 36 * (j + 1))]);
  expect(distance(rows.flat(), rows.toReversed().flat())).toBeLessThan(1e-10);
  expect(rows[10][0]).toBeCloseTo(0.99, 2);
  expect(largest(rows.slice(0, 7).map(([first]) => first))).toBeLessThan(0.1);
});

test.each([
  ["synge-jet", SMALL_JET],
  ["synge-tube", { "grid.x.cells": 40 }],
])("%s is the same on all back ends, and on any number of threads", async (name, changes) => {
  const alone = await runExample(name, changes, wasm);
  for (const options of [{ backend: "typescript" }, { ...wasm, threads: 2 }]) {
    const { final, summary } = await runExample(name, changes, options);
    expect([final, summary.repairs]).toEqual([alone.final, alone.summary.repairs]);
  }
  const native = await runExample(name, changes, { backend: "native" });
  expect(relativeDistance(fieldsOf(native), fieldsOf(alone))).toBeLessThan(1e-11);
  expect((await runExample(name, changes, { backend: "native", threads: 2 })).final).toEqual(native.final);
});

test.each([
  ["flatSlope", { "initial.pressure": '"abs(x - 0.5) < 0.25 ? 1000 : 0.01"', "options.limiter": "none" }],
  ["firstOrder", { "initial.pressure": '"abs(x - 0.5) < 0.25 ? 1000 : 0.01"', "options.limiter": "none" }],
  ["meanState", { "initial.pressure": 0.01, "initial.ux": '"x < 0.5 ? -0.9 : 0.9"', "time.end": 0.05 }],
])("the repair %s is counted and conserves, alike on any number of threads", async (repair, changes) => {
  const [alone, shared] = [
    await runExample("synge-wave", changes, wasm),
    await runExample("synge-wave", changes, { ...wasm, threads: 2 }),
  ];
  expect(alone.summary.repairs[repair]).toBeGreaterThan(0);
  expect(largest(drifts(alone.summary))).toBeLessThan(1e-13);
  expect([shared.final, shared.summary.repairs]).toEqual([alone.final, alone.summary.repairs]);
});

test.each(["simplified-bgk", "bgk"])("%s carries a wave through gas as cold as p = 1e-10 density", async (flux) => {
  const { summary, final } = await runExample("synge-wave", { "options.flux": flux, "initial.pressure": 1e-10 }, wasm);
  expect(summary.differences.exact.density.mean).toBeLessThan(3e-4);
  expect(largest(final.pressure.map((pressure) => pressure / 1e-10 - 1))).toBeLessThan(1e-3);
  expect(largest(Object.values(summary.repairs))).toBe(0);
});

test("the collision time is c1 dt^alpha1 + c2 dt^alpha2 times the jump, and may be 0", async () => {
  const tube = async (parameters) =>
    fieldsOf(
      await runExample("synge-tube", { "grid.x.cells": 25, "time.dt": 0.01, "time.end": 0.2, parameters }, wasm),
    );
  const usual = await tube("{}");
  expect(distance(await tube("{c1: 0.01, alpha1: 1, c2: 100, alpha2: 2}"), usual)).toBeLessThan(1e-11);
  for (const other of ["{c1: 0}", "{c2: 0}", "{c1: 0, c2: 0}"])
    expect(distance(await tube(other), usual)).toBeGreaterThan(1e-4);
});

test("the full flux solves the colliding gases as well as the simplified one", async () => {
  const [simplified, full] = await Promise.all(
    ["simplified-bgk", "bgk"].map((flux) =>
      runExample("synge-shocks", { "options.flux": flux, "grid.x.cells": 200 }, wasm),
    ),
  );
  for (const [name, { mean }] of Object.entries(full.summary.differences.inviscid))
    expect(Math.abs(mean / simplified.summary.differences.inviscid[name].mean - 1), name).toBeLessThan(0.2);
  expect(meanSize(full.final.density.map((density, n) => density - simplified.final.density[n]))).toBeGreaterThan(1e-5);
});

test.each(["hlle", "beam"])("%s converges on a tube of the Synge gas", async (flux) => {
  const [coarse, fine] = await Promise.all(
    [100, 400].map((cells) =>
      runExample("synge-tube", { options: `{flux: ${flux}, eos: synge}`, "grid.x.cells": cells }, wasm),
    ),
  );
  // A contact spreads as the cells to the power 2/3.
  for (const [name, { mean }] of Object.entries(fine.summary.differences.inviscid))
    expect(coarse.summary.differences.inviscid[name].mean / mean, name).toBeGreaterThan(2.2);
});

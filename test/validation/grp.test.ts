import { expect, test } from "vitest";
import { range } from "../../generator/algebra/lists.js";
import { model, simpleWaveError, tableRow, wasm } from "../support/grp.js";
import { drifts, meanSize, runExample } from "../support/quantum.js";
import { distance, fixture, largest, relativeDistance, run, total } from "../support/tools.js";

const { tables } = fixture("grp");
const native = { backend: "native" };
const sized = (x, y) => ({ "grid.x.cells": x, "grid.y.cells": y });
const fieldsOf = ({ density, pressure, ux, uy = [] }) => [...density, ...pressure, ...ux, ...uy];
const ordersOf = (errors) => errors.slice(1).map((error, n) => Math.log2(errors[n] / error));

test.each(tables)(
  "the sine wave has the errors of the paper's Table $table",
  async ({ table, alpha, cells, ...norms }) => {
    const [name, rows] = table < 5 ? ["grp-sine", 6] : ["grp-sine-2d", table === 5 ? 4 : 3];
    for (const n of range(rows)) {
      const row = await tableRow(name, cells[n], { "options.alpha": alpha });
      for (const [norm, error] of Object.entries(row))
        expect(Math.abs(error / norms[norm][n] - 1), `${norm} on ${cells[n]} cells`).toBeLessThan(0.01);
    }
  },
);

test("a steepening sound wave has the known errors, and is of fourth order also across a plane", async () => {
  const [line, plane] = [[], []];
  for (const cells of [160, 320, 640]) line.push(await simpleWaveError(cells, 1, 0.4));
  for (const cells of [16, 32, 64]) plane.push(await simpleWaveError(cells, 2, 0.1));
  expect(distance(line.map(Math.log2), [6.4e-8, 3.2e-9, 1.4e-10].map(Math.log2))).toBeLessThan(1);
  expect(Math.min(...ordersOf(line), ...ordersOf(plane))).toBeGreaterThan(4);
});

test("the adaptive update follows that wave at second order", async () => {
  const errors = [];
  for (const cells of [80, 160]) errors.push(await simpleWaveError(cells, 1, 0.4, { update: "adaptive" }));
  expect(ordersOf(errors)[0]).toBeCloseTo(2, 1);
});

test.each(["conservative", "adaptive"])("the four tubes have the known errors under the %s update", async (update) => {
  const shells = [];
  for (const [n, known] of [0.0231, 0.0634, 0.0293, 0.0045].entries()) {
    const { summary, final } = await runExample(`grp-tube-${n + 1}`, { "options.update": update }, wasm);
    expect(summary.differences.inviscid.density.mean, `tube ${n + 1}`).toBeLessThan(1.25 * known);
    shells.push(largest(final.density.filter((_, cell) => final.x[cell] > 0.7)));
  }
  expect(Math.abs(shells[0] / 5.07 - 1)).toBeLessThan(0.02);
  expect(shells[1]).toBeGreaterThan(8.3);
});

test("the ripples on 400 cells are those on 2000", async () => {
  const [coarse, fine] = [
    await runExample("grp-ripples", {}, wasm),
    await runExample("grp-ripples", { "grid.x.cells": 2000 }, native),
  ];
  const errors = coarse.final.density.map((value, n) => value - total(fine.final.density.slice(5 * n, 5 * n + 5)) / 5);
  expect(meanSize(errors)).toBeLessThan(0.02);
});

test("the two blasts collide where they should, and leave the exact density", async () => {
  const { final } = await runExample("grp-blasts", {}, native);
  const peak = largest(final.density);
  expect(Math.abs(peak / 116.96 - 1)).toBeLessThan(0.03);
  expect(Math.abs(final.x[final.density.indexOf(peak)] - 0.5104)).toBeLessThan(0.007);
});

test.each([{}, { "grid.y": "{from: 0, to: 0.05, cells: 2}" }])(
  "a shear keeps ux and the pressure only under the adaptive update: %o",
  async (grid) => {
    const spoilt = async (changes) => {
      const { final } = await runExample("grp-shear", { ...grid, ...changes }, wasm);
      return [largest(final.ux.map((ux) => ux + 0.5)), largest(final.pressure.map((pressure) => pressure - 5))];
    };
    expect(Math.max(...(await spoilt({})))).toBeLessThan(1e-6);
    expect(Math.min(...(await spoilt({ options: "{flux: grp}" })))).toBeGreaterThan(0.01);
  },
);

test("a primitive update that would leave no gas is replaced and counted", async () => {
  // Streams that part faster than these take the conservative update anyway.
  const cold = { "initial.pressure": 1e-6, "initial.ux": '"x < 0.5 ? -0.3 : 0.3"' };
  const { summary } = await runExample("grp-tube-4", { ...cold, "options.update": "adaptive" }, wasm);
  expect(summary.repairs.conservativeUpdate).toBeGreaterThan(0);
});

test("a step that alpha depends on is at most 1/4", async () => {
  const wide = { model, options: { flux: "grp", alpha: "rational" }, grid: { x: { cells: 10 } } };
  expect((await run({ ...wide, time: { steps: 4, cfl: 1 } }, wasm)).summary.time).toBe(1);
  await expect(run({ ...wide, time: { dt: 0.5 } }, wasm)).rejects.toThrow(/dt is too long/);
});

test("a blast between walls is a quarter of one without them, and conserves", async () => {
  const blast = (from, boundaries) => {
    const side = { from, to: 1, cells: 8 * (1 - from) };
    const initial = { pressure: "1 + 9 exp(-9 (x^2 + 2 y^2))", density: "2 + cos(pi x) cos(pi y)" };
    return run(
      { model, options: { flux: "grp" }, grid: { x: side, y: side }, initial, boundaries, time: { end: 1.2 } },
      wasm,
    );
  };
  const [quarter, whole] = [await blast(0, { x: "wall", y: "wall" }), await blast(-1, {})];
  const inQuarter = (values) => values.filter((_, n) => whole.final.x[n] > 0 && whole.final.y[n] > 0);
  const cut = Object.fromEntries(Object.entries(whole.final).map(([name, values]) => [name, inQuarter(values)]));
  expect(relativeDistance(fieldsOf(quarter.final), fieldsOf(cut))).toBeLessThan(1e-10);
  expect(largest([...drifts(whole.summary), ...drifts(quarter.summary).slice(0, 2)])).toBeLessThan(1e-13);
});

test.each([
  ["grp-tube-2", { "grid.x.cells": 60 }, true],
  ["grp-double-mach", { ...sized(24, 16), "time.end": 0.5 }, false],
])("%s and its repairs are the same on all back ends and any number of threads", async (name, changes, isMended) => {
  const outcome = async (options) => {
    const { final, summary } = await runExample(name, changes, options);
    return { fields: fieldsOf(final), repairs: summary.repairs };
  };
  const [plain, compiled] = [await outcome(wasm), await outcome(native)];
  expect(total(Object.values(plain.repairs)) > 0).toBe(isMended);
  expect(await outcome({ backend: "typescript" })).toEqual(plain);
  expect(await outcome({ ...wasm, threads: 3 })).toEqual(plain);
  expect(await outcome({ ...native, threads: 2 })).toEqual(compiled);
  expect(relativeDistance(compiled.fields, plain.fields)).toBeLessThan(1e-9);
});

test("the vortex sheets leave a hollow in the middle", async () => {
  const { final } = await runExample("grp-quadrants-1", sized(24, 24), wasm);
  const thinnest = final.density.indexOf(Math.min(...final.density));
  expect(final.density[thinnest]).toBeLessThan(0.25);
  expect(Math.hypot(final.x[thinnest] - 0.5, final.y[thinnest] - 0.5)).toBeLessThan(0.1);
});

test.each([2, 3])("the quadrants %i stay symmetric about the diagonal", async (number) => {
  const { final } = await runExample(`grp-quadrants-${number}`, sized(30, 30), native);
  const turned = (values) => values.map((_, n) => values[30 * (n % 30) + Math.floor(n / 30)]);
  const asymmetry = distance([...turned(final.density), ...turned(final.ux)], [...final.density, ...final.uy]);
  expect(asymmetry).toBeLessThan(1e-9);
});

test("in the double Mach reflection, the incident shock keeps its speed", async () => {
  const { final } = await runExample("grp-double-mach", sized(80, 20), native);
  const front = final.density.findLastIndex((density, n) => Math.abs(final.y[n] - 0.725) < 0.01 && density > 5);
  const expected = 1 / 6 + (0.725 + 2 * 0.4984 * 5.5) / Math.sqrt(3);
  expect(Math.abs(final.x[front] - expected)).toBeLessThan(0.075);
});

test("the shock carries a light bubble further than a heavy one, and keeps both symmetric", async () => {
  const travelled = async (bubble) => {
    const { final } = await runExample("grp-bubble", { ...sized(54, 15), "constants.bubble": bubble }, native);
    const mirrored = final.density.map((_, n) => final.density[54 * (14 - Math.floor(n / 54)) + (n % 54)]);
    expect(distance(mirrored, final.density)).toBeLessThan(1e-6);
    return 215 - final.x[final.density.indexOf((bubble < 1 ? Math.min : Math.max)(...final.density))];
  };
  const [light, heavy] = [await travelled(0.1358), await travelled(3.1538)];
  // The gas behind the shock has moved by about 70 since that reached the middle of the bubble.
  expect(light).toBeGreaterThan(70);
  expect(heavy).toBeLessThan(70);
  expect(heavy).toBeGreaterThan(70 / 3.1538);
});

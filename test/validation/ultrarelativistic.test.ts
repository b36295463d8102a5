import { describe, expect, test } from "vitest";
import { readColumns } from "../../api/run/table.js";
import { range } from "../../generator/algebra/lists.js";
import { solveRiemann, ultrarelativistic } from "../../generator/exact/relativistic-riemann.js";
import { createSolver } from "../../index.js";
import { crossing, focusIn, gasAt, kunik, radial, ratioError, WASM } from "../support/massless.js";
import { drifts, meanSize, runExample } from "../support/quantum.js";
import { distance, fixture, largest, relativeDistance, run, total, valueAt } from "../support/tools.js";

const { table1, problem2, problem3 } = fixture("ultrarelativistic");
const { selfSimilar } = fixture("ultrarelativistic-radial");
const model = "ultrarelativistic";

describe("on a line,", () => {
  async function standingErrors(scheme, changes) {
    const errors = [];
    for (const cells of table1.cells) {
      const { summary } = await kunik("standing-wave", scheme, { ...changes, "grid.x.cells": cells });
      errors.push(summary.differences.exact.density.mean);
    }
    return { errors, rate: Math.log2(errors[2] / errors[3]) };
  }

  test.each([
    ["first order", table1.first, 0.1, 0.9],
    ["printed", table1.second, 0.15, 1.85],
  ])("%s reproduces Table 1", async (scheme, printed, tolerance, least) => {
    const { errors, rate } = await standingErrors(scheme);
    expect(largest(errors.map((error, k) => ratioError(error, printed[k])))).toBeLessThan(tolerance);
    expect(rate).toBeGreaterThan(least);
  });

  test.each(["conservative", "antidiffusive"])("%s is of second order, and better than Table 1", async (scheme) => {
    const { errors, rate } = await standingErrors(scheme);
    expect(largest(errors.map((error, k) => error / table1.second[k]))).toBeLessThan(1);
    expect(rate).toBeGreaterThan(1.85);
  });

  test("without Q and M the order is 1", async () => {
    const { errors, rate } = await standingErrors("printed", { "options.correction": "none" });
    expect(Math.abs(rate - 1)).toBeLessThan(0.05);
    expect(ratioError(errors[3], 0.0104)).toBeLessThan(0.01);
  });

  test.each(["conservative", "antidiffusive"])("%s is of second order on a fast wave of sound", async (scheme) => {
    const pressures = [];
    for (const cells of [100, 200, 400]) {
      const wave = {
        "initial.pressure": "1 + 0.3 cos(2 pi x)",
        "initial.ux": "0.6 + 0.1 sin(2 pi x)",
        "time.end": 0.3,
      };
      pressures.push(
        (await kunik("standing-wave", scheme, { ...wave, "grid.x.cells": cells, "time.cfl": 1.5 })).final.pressure,
      );
    }
    const [coarse, fine] = [0, 1].map((k) =>
      meanSize(pressures[k].map((p, n) => p - (pressures[k + 1][2 * n] + pressures[k + 1][2 * n + 1]) / 2)),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  });

  test.each(["first order", "conservative", "printed"])("%s finds the gas between two shocks", async (scheme) => {
    const { final, out } = await kunik("two-shocks", scheme);
    const star = [problem2.n_star_left, problem2.v_star, problem2.p_star];
    expect(largest(gasAt(final, 0.55).map((value, k) => ratioError(value, star[k])))).toBeLessThan(0.003);
    expect(distance(gasAt(readColumns(`${out}/reference-inviscid.csv`), 0.55), star)).toBeLessThan(1e-7);
  });

  test.each(["conservative", "printed"])("%s carries a shock through a wave of density", async (scheme) => {
    // The density does not act on the flow, so each particle keeps its share of that of the plain tube.
    const plain = solveRiemann(
      { density: 1, pressure: 1, ux: 0 },
      { density: 1, pressure: 0.1, ux: 0 },
      ultrarelativistic,
    );
    const [, , contact, shock] = plain.speeds;
    const exact = (x) => {
      const w = 2 * x - 1;
      const start = (w < shock ? (shock * (w - contact)) / (shock - contact) : w) / 2;
      return plain.at(w).density * (w < contact ? 1 : 0.125 - 0.0875 * Math.sin(50 * start));
    };
    expect(
      distance(
        problem3.map(([x]) => exact(x)),
        problem3.map(([, n]) => n),
      ),
    ).toBeLessThan(1e-7);
    const { final } = await kunik("perturbed-tube", scheme);
    expect(meanSize(final.x.map((x, n) => final.density[n] - exact(x)))).toBeLessThan(0.018);
  });

  test.each([
    ["first order", 0.005],
    ["conservative", 0.005],
    ["printed", 0.015],
  ])("%s puts a single shock within %d of its place", async (scheme, tolerance) => {
    const { final } = await kunik("single-shock", scheme);
    expect(Math.abs(crossing(final.x, final.pressure, 2.5) - 0.5004)).toBeLessThan(tolerance);
  });

  test.each([
    ["first order", 100],
    ["conservative", 750],
    ["conservative", 100],
  ])("%s keeps two blast waves positive and their totals, in %i steps", async (scheme, steps) => {
    const { final, summary } = await kunik("blast-waves", scheme, { "time.dt": 0.75 / steps });
    const { start, end } = summary.totals;
    expect([summary.steps, Math.min(...final.density, ...final.pressure) > 0]).toEqual([steps, true]);
    expect(largest(["particles", "energy"].map((name) => ratioError(end[name], start[name])))).toBeLessThan(1e-12);
  });

  test("the printed scheme stops on them in 100 steps, and names the cell", async () => {
    const initial = { pressure: (x) => (x < 0.1 ? 100 : x < 0.9 ? 0.06 : 10) };
    const setup = { grid: { x: { to: 1, cells: 1000 } }, initial, boundaries: { x: "wall" }, time: { dt: 0.0075 } };
    const solver = await createSolver({ model, options: { interpolation: "printed" } }, setup, WASM);
    expect(() => solver.advance(100)).toThrow(/cell.*is not positive/);
  });
});

describe("on more axes,", () => {
  const unit = (cells) => ({ to: 1, cells });

  test.each([[[0.48, -0.6, 0.64]], [[30, 20, -60]]])(
    "a uniform flow at the four-velocity %j keeps its moments",
    async (u) => {
      const lorentz = Math.hypot(1, ...u);
      const [ux, uy, uz] = u.map((part) => part / lorentz);
      const setup = { grid: { x: unit(2), y: unit(3), z: unit(2) }, initial: { density: 2, pressure: 5, ux, uy, uz } };
      const solver = await createSolver({ model }, setup, WASM);
      solver.advance();
      const expected = [2 * lorentz, 20 * lorentz ** 2 - 5, ...u.map((part) => 20 * lorentz * part)];
      expect(largest(expected.map((value, k) => ratioError(solver.read("conserved", k)[0], value)))).toBeLessThan(1e-8);
    },
  );

  test.each([
    ["xy", "y", 0.005],
    ["xy", "x", 0.02],
    ["xyz", "x", 0.005],
    ["xyz", "z", 0.005],
  ])("a plane tube on the axes %s, along %s and in steps of %d, is that of a line", async (axes, along, dt) => {
    const tube = async (names, axis, options) => {
      const grid = Object.fromEntries([...names].map((name) => [name, unit(name === axis ? 200 : 1)]));
      const initial = { density: `${axis} < 0.5 ? 5 : 1`, pressure: `${axis} < 0.5 ? 10 : 0.5` };
      const { final } = await run(
        { model, options, grid, initial, boundaries: { [axis]: "absorbing" }, time: { dt, end: 0.5 } },
        WASM,
      );
      return [final.density, final[`u${axis}`], final.pressure];
    };
    const [line, found] = [await tube("x", "x", { order: 1 }), await tube(axes, along, {})];
    expect(
      largest(line.map((values, k) => meanSize(values.map((value, n) => value - found[k][n])) / meanSize(values))),
    ).toBeLessThan(0.01);
  });

  test("a tube with motion along its membrane converges to the exact one", async () => {
    const error = async (cells) => {
      const changes = { "initial.uy": '"x < 0.5 ? 0.5 : -0.3"', "grid.x.cells": cells, "time.dt": 1 / cells };
      return (await kunik("shock-tube", "first order", changes)).summary.differences.inviscid.uy.mean;
    };
    // A contact spreads as the root of the cell's width.
    expect((await error(200)) / (await error(800))).toBeGreaterThan(1.9);
  });

  test("a blast in a closed box keeps its totals, and x and y alike", async () => {
    const initial = { pressure: "hypot(x, y, z) < 0.4 ? 100 : 0.1" };
    const walls = { x: "wall", y: "wall", z: "wall" };
    const { final, summary } = await run(
      { model, grid: { x: unit(10), y: unit(10), z: unit(10) }, initial, boundaries: walls, time: { end: 1 } },
      WASM,
    );
    const swapped = range(1000).map((n) => final.uy[n - (n % 100) + 10 * (n % 10) + (Math.floor(n / 10) % 10)]);
    expect(largest(drifts(summary).slice(0, 2))).toBeLessThan(1e-13);
    expect(relativeDistance(swapped, final.ux)).toBeLessThan(1e-12);
  });
});

describe("along a radius,", () => {
  test("an expansion converges to the self-similar flow", async () => {
    const errors = [];
    for (const N of [500, 1000, 2000]) {
      const { final, out } = await radial("expansion", 2, N, { end: 1, seen: 2 });
      const exact = readColumns(`${out}/reference-self-similar.csv`);
      errors.push(meanSize(range(2 * N).map((n) => final.ux[n] - exact.ux[n])));
    }
    expect(errors[1]).toBeLessThan(2e-3);
    expect(Math.min(errors[0] / errors[1], errors[1] / errors[2])).toBeGreaterThan(1.7);
  });

  test.each([
    ["bubble-expansion", 5.032, 0.005, 0.55],
    ["bubble-collapse", 1.265, 0.003, undefined],
    ["wave", 0.77, 0.006, undefined],
  ])("at N = 5000, %s focuses at t = %d", async (name, time, tolerance, shock) => {
    const { final, out } = await runExample(`radial-${name}`, { "output.historyEvery": 1 }, WASM);
    expect(Math.abs(focusIn(out).time - time)).toBeLessThan(tolerance);
    if (shock === undefined) return;
    const falls = final.x.filter((x) => x < 2).map((_, n) => final.ux[n] - final.ux[n + 1]);
    expect(Math.abs(final.x[falls.indexOf(Math.max(...falls))] - shock)).toBeLessThan(0.005);
  });

  test("an expansion into a vacuum stays a gas", async () => {
    const { final } = await radial("expansion", 3, 500, { end: 1, seen: 1 }, { "initial.ux": 0.95 });
    expect([Math.min(...final.pressure) > 0, final.pressure[0] < 1e-6]).toEqual([true, true]);
  });

  test("an implosion is that of the Cartesian solver on 200 by 200 cells", async () => {
    const plane = (await runExample("kunik-implosion-2d")).final;
    const line = (await radial("implosion", 2, 1000, { end: 1, seen: 2 })).final;
    const { p_core, p_plus } = selfSimilar.example1_d2;
    const [radii, level] = [plane.x.map((x, n) => Math.hypot(x, plane.y[n])), (p_core + p_plus) / 2];
    const shock = crossing(line.x, line.pressure, level);
    // The shock may lie two cells off, so the core ends that far inside it.
    const core = plane.pressure.filter((_, n) => radii[n] < shock - 0.04);
    expect(ratioError(total(core) / core.length, valueAt(line.x, line.pressure, 0.2))).toBeLessThan(0.05);
    // Along the x axis and along the diagonal.
    for (const stride of [1, 201]) {
      const [rs, ps] = [radii, plane.pressure].map((values) => range(60).map((k) => values[20100 + stride * k]));
      expect(Math.abs(crossing(rs, ps, level) - shock)).toBeLessThan(0.04);
    }
  });
});

import { describe, expect, test } from "vitest";
import { encodePng } from "../api/plot/png.js";
import { expectSoundAudit } from "./support/audits.js";
import { dragCoefficient } from "./support/research.js";
import { distance, largest, leading, LONG, newFile, run, total } from "./support/tools.js";

const model = "hermite-lattice";
const COLLISIONS = ["trt", "mrt", "regularised", "cumulant"];
const VARIANTS = ["D2Q9", "D3Q19", "D3Q27"].flatMap((lattice) =>
  COLLISIONS.map((collision) => ({ lattice, collision })),
);

describe("collisions", () => {
  test.each(leading(8, VARIANTS))("%j has the viscosity of its tau, and follows a force", async (options) => {
    const { final } = await run({
      model,
      options,
      grid: { x: { cells: 48 } },
      initial: { uy: "0.01 sin(2 pi x / 48)" },
      parameters: { tau: 0.7, forceX: 1e-6 },
      time: { steps: 400 },
    });
    const exact = 0.01 * Math.cos(Math.PI / 48) * Math.exp((-0.2 / 3) * (Math.PI / 24) ** 2 * 400);
    expect(Math.abs(largest(final.uy) / exact - 1)).toBeLessThan(1e-3);
    expect(total(final.ux.map((u, n) => u * final.density[n])) / 48).toBeCloseTo(4e-4, 12);
  });

  test.each(leading(8, VARIANTS))("%j passes its audit", LONG, (options) =>
    expectSoundAudit(model, { ...options, forced: true, obstacles: true }),
  );

  test("trt puts a wall halfway at any viscosity", async () => {
    const { final } = await run({
      model,
      options: { collision: "trt" },
      grid: { x: { cells: 8 } },
      parameters: { tau: 3, forceY: 1e-5 },
      boundaries: { x: "wall" },
      time: { steps: 2000 },
    });
    expect(
      distance(
        final.uy,
        final.x.map((x) => (1e-5 * x * (8 - x)) / (5 / 3)),
      ),
    ).toBeLessThan(1e-12);
  });

  test("mrt with every rate at 1/tau is bgk", async () => {
    const flow = {
      model,
      grid: { x: { cells: 8 }, y: { cells: 8 } },
      initial: { ux: "0.1 sin(x y)" },
      time: { steps: 9 },
    };
    const own = await run({
      ...flow,
      options: { collision: "mrt" },
      parameters: { tau: 0.8, bulkRate: 1.25, oddRate: 1.25, ghostRate: 1.25 },
    });
    expect(distance(own.final.ux, (await run({ ...flow, parameters: { tau: 0.8 } })).final.ux)).toBeLessThan(1e-14);
  });

  test.each(["regularised", "cumulant"])("%s holds a thin shear layer in which bgk fails", LONG, async (collision) => {
    const initial = { ux: "0.1 tanh(80 (0.25 - abs(y / 32 - 0.5)))", uy: "0.005 sin(2 pi x / 32)" };
    const flow = {
      model,
      grid: { x: { cells: 32 }, y: { cells: 32 } },
      initial,
      parameters: { tau: 0.5003 },
      time: { steps: 800 },
    };
    await expect(run(flow)).rejects.toThrow(/undefined/);
    expect(largest((await run({ ...flow, options: { collision } })).final.ux)).toBeLessThan(0.2);
  });
});

describe("bodies", () => {
  test("a slanted channel is of second order, keeps its mass, and its walls bear the whole force", async () => {
    const errors = [];
    for (const n of [12, 24]) {
      const {
        final,
        summary: { totals, walls },
      } = await run({
        model,
        options: { collision: "trt" },
        grid: { x: { cells: 2 * n }, y: { cells: n } },
        initial: { obstacle: `mod(y - x / 2 + 0.13, ${n}) > ${0.7 * n}` },
        parameters: { tau: 1.2, forceX: 2e-7, forceY: 1e-7 },
        time: { steps: 4 * n * n },
      });
      const exact = final.x.map((x, cell) => {
        const depth = (final.y[cell] - x / 2 + 0.13 + 2 * n) % n;
        return final.obstacle[cell] ? 0 : ((0.8 * 2e-7) / (1.4 / 3)) * depth * (0.7 * n - depth);
      });
      errors.push(total(exact.map((value, cell) => Math.abs(final.ux[cell] - value))) / total(exact));
      expect(totals.end.mass / totals.start.mass).toBeCloseTo(1, 10);
      expect(walls.obstacle.drag / (2e-7 * totals.end.mass)).toBeCloseTo(1, 3);
    }
    expect(errors[1]).toBeLessThan(Math.min(1e-3, errors[0] / 4));
  });

  test("a formula, a table and a picture of one block give one flow", async () => {
    const isSolid = (i, j) => i >= 3 && i < 6 && j >= 1 && j < 3;
    const flow = {
      model,
      grid: { x: { cells: 12 }, y: { cells: 6 } },
      parameters: { forceX: 1e-4 },
      time: { steps: 20 },
    };
    const rows = Array.from({ length: 72 }, (_, n) => [
      (n % 12) + 0.5,
      Math.floor(n / 12) + 0.5,
      Number(isSolid(n % 12, Math.floor(n / 12))),
    ]);
    const picture = encodePng(
      24,
      12,
      [
        [255, 255, 255],
        [0, 0, 0],
      ],
      (i, j) => Number(isSolid(i >> 1, 5 - (j >> 1))),
    );
    const { final } = await run({ ...flow, initial: { obstacle: "3 < x < 6 and 1 < y < 3" } });
    for (const initial of [
      { file: newFile("block.csv", ["x,y,obstacle", ...rows].join("\n")) },
      { obstacle: newFile("block.png", picture) },
    ])
      expect(distance((await run({ ...flow, initial })).final.ux, final.ux)).toBeLessThan(1e-13);
    expect(total(final.obstacle)).toBe(6);
  });

  test.each([
    [1, /fills the whole grid/],
    ["none.png", /no such file/],
  ])("the obstacle %s is refused", async (obstacle, cause) => {
    await expect(run({ model, grid: { x: { cells: 4 } }, initial: { obstacle } })).rejects.toThrow(cause);
  });

  test("Schäfer and Turek's cylinder has about its drag on 10 cells", LONG, async () => {
    expect(Math.abs((await dragCoefficient("constants.n=10", "time.end=200")) / 5.5795 - 1)).toBeLessThan(0.04);
  });
});

import { describe, expect, test } from "vitest";
import { deriveLattice } from "../generator/numerics/cubic-lattice.js";
import { readCase } from "../index.js";
import { BACKENDS, createSolver, distance, example, largest, LONG, run } from "./support/tools.js";

describe.each([
  ["D2Q9", ["4/9", "1/9", "1/36"], 90],
  ["D3Q19", ["1/3", "1/18", "1/36"], 204],
  ["D3Q27", ["8/27", "2/27", "1/54", "1/216"], 260],
])("%s", (lattice, weights, mostOperations) => {
  const settings = [`options.lattice=${lattice}`];

  test("has the known weights, and few operations", async () => {
    expect([...new Set(deriveLattice(lattice).links.map(({ weight }) => weight.exact.toString()))]).toEqual(weights);
    const solver = await createSolver(
      { model: "hermite-lattice", options: { lattice } },
      { grid: { x: { from: 0, to: 1, cells: 4 } } },
      { backend: "wasm" },
    );
    expect(solver.description.kernels.streamAndCollide.operations).toBeLessThanOrEqual(mostOperations);
  });

  test("the Taylor-Green vortex decays as it should, with an error of second order", async () => {
    const errors = [];
    for (const n of [32, 64]) {
      const speed = 0.64 / n;
      const { summary } = await run(
        readCase(example("taylor-green.yaml"), [
          ...settings,
          `constants.n=${n}`,
          `constants.speed=${speed}`,
          `time.steps=${n ** 2 / 8}`,
        ]).data,
      );
      errors.push(summary.differences.exact.ux.max / speed);
    }
    expect(errors[1]).toBeLessThan(1e-3);
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 0.5);
  });

  test("Poiseuille flow is the exact parabola", async () => {
    const { summary, final } = await run(
      readCase(example("poiseuille.yaml"), [...settings, "constants.width=12"]).data,
      // There rounding leaves uy alternating by 1e-15 for good, which must pass for steady.
      { backend: "wasm" },
    );
    expect(summary.status).toBe("finished");
    expect(summary.differences.exact.ux.max / largest(final.ux)).toBeLessThan(1e-8);
  });

  test(
    "a moving wall drives Couette's straight profile, on every back end",
    lattice === "D2Q9" ? {} : LONG,
    async () => {
      const [across, along] = lattice === "D2Q9" ? ["x", "uy"] : ["z", "uy"];
      const grid = { x: { cells: 3 }, y: { cells: 2 }, [across]: { cells: 9 } };
      const boundaries = { [across]: { low: "wall", high: { type: "wall", [along]: 0.05 } } };
      for (const backend of BACKENDS) {
        const { final } = await run(
          { model: "hermite-lattice", options: { lattice }, grid, boundaries, time: { steps: 2000 } },
          { backend },
        );
        expect(
          distance(
            final[along],
            final[across].map((at) => (0.05 * at) / 9),
          ),
        ).toBeLessThan(1e-13);
      }
    },
  );
});

// Each grid is large enough to be swept in several slices, along its last axis.
test.each([[[4001]], [[3, 601]], [[7, 5, 43]]])(
  "streaming in place on %j cells carries a periodic pattern unchanged",
  async (cells) => {
    const last = "xyz"[cells.length - 1];
    const flow = (copies) => ({
      model: "hermite-lattice",
      grid: Object.fromEntries(
        cells.map((count, n) => ["xyz"[n], { cells: "xyz"[n] === last ? copies * count : count }]),
      ),
      initial: { density: `1 + 0.01 sin(mod(${last}, ${cells.at(-1)})^2)`, uy: 0.03 },
      time: { steps: 15 },
    });
    const [once, twice] = [await run(flow(1)), await run(flow(2))];
    expect(twice.final.density).toEqual([...once.final.density, ...once.final.density]);
    expect(once.summary.totals.end.mass / once.summary.totals.start.mass).toBeCloseTo(1, 12);
  },
);

test("an inflow fills a channel that has an outflow", async () => {
  const boundaries = { x: { low: { type: "inflow", uy: 0.02 }, high: "outflow" } };
  const { final } = await run({
    model: "hermite-lattice",
    grid: { x: { cells: 16 } },
    initial: { ux: 0.1 },
    boundaries,
    time: { steps: 4000 },
  });
  expect(
    distance(
      final.uy,
      final.x.map(() => 0.02),
    ),
  ).toBeLessThan(1e-6);
});

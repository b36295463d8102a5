import { describe, expect, test } from "vitest";
import { range } from "../../generator/algebra/lists.js";
import { caseOf, runRow, sweeps } from "../support/particles.js";
import { meanSize, runExample } from "../support/quantum.js";
import { fixture, largest, run, valueAt } from "../support/tools.js";

const within = (value, low, high) => expect([value >= low, value <= high], String(value)).toEqual([true, true]);

describe("particles", () => {
  test("on too fine a mesh, fermions do worse", async () => {
    const { squaredError, kurtosis } = await runRow("fig2");
    within(squaredError, 88, 97);
    within(kurtosis, 1.59, 1.63);
  });

  test("ten times the particles and cells give a tenth of the error", async () => {
    within((await runRow("fermi-fine")).squaredError, 0.25, 0.5);
  });

  test("bosons near condensation reach the state that is predicted on their mesh", async () => {
    const { squaredError, unpredicted, kurtosis } = await runRow("fig6");
    within(squaredError, 6, 8.2);
    within(unpredicted, 0, 0.15);
    within(kurtosis, 2.24, 2.36);
  });

  const rows = sweeps.flatMap(({ theta, A, rows_N, columns_m, E_predicted }) =>
    range(theta < 0 ? 2 : 1).flatMap((i) =>
      range(theta < 0 ? 4 : 2).map((j) => ({ theta, A, N: rows_N[i], m: columns_m[j], E: E_predicted[i][j] })),
    ),
  );
  test.each(rows)(
    "the sweep's error at theta = $theta, N = $N, m = $m is near the predicted $E",
    async ({ E, ...row }) => {
      const runs = [{ burn: row.theta < 0 ? 20 : 200, span: 400 }];
      const { summary } = await run(caseOf({ ...row, dv: (row.theta < 0 ? 9.45 : 8) / row.m, runs }));
      within(summary.estimates.squaredError.mean / E, 0.8, 1.25);
    },
  );
});

describe("the quadrant problems, along the edges of the square,", () => {
  const CELLS = 100;
  /** For each interface, the axis across it and the edge that lies farthest from the other waves. */
  const EDGES = { "2|1": ["x", CELLS - 1], "3|4": ["x", 0], "3|2": ["y", 0], "4|1": ["y", CELLS - 1] };

  test.each(fixture("semiclassical-bgk").quadrants)(
    "have the plateaus and shocks of $name for $stat",
    async ({ name, stat, quadrants, interfaces }) => {
      // Once a wave has left through an edge, that edge no longer lies between the first states.
      const fastest = largest(Object.values(interfaces).flatMap(({ wave_speeds }) => wave_speeds.flat()));
      const changes = {
        ...(name.startsWith("dom-17") && { "time.end": 0.45 / fastest }),
        "grid.x.cells": CELLS,
        "grid.y.cells": CELLS,
        "options.statistics": stat.replace("classical", "boltzmann"),
      };
      const { final, summary } = await runExample(`quadrants-${/\d+/.exec(name)[0]}`, changes, { threads: 2 });
      const report = [];
      for (const [
        pair,
        {
          n: stars,
          u_normal,
          wave_speeds: [left, right],
        },
      ] of Object.entries(interfaces)) {
        const [axis, edge] = EDGES[pair];
        const line = range(CELLS).map((k) => final.density[axis === "x" ? edge * CELLS + k : k * CELLS + edge]);
        const xs = final.x.slice(0, CELLS);
        const [outerLeft, outerRight] = pair.split("|").map((quadrant) => quadrants[quadrant - 1].n);
        const place = (speed) => Math.min(1, Math.max(0, 0.5 + speed * summary.time));
        const plateaus = [
          [0, place(left[0]), outerLeft],
          [place(left.at(-1)), place(u_normal), stars[0]],
          [place(u_normal), place(right.at(-1)), stars[1]],
          [place(right[0]), 1, outerRight],
        ].filter(([from, to]) => to - from > 0.1);
        report.push(
          ...plateaus.map(([from, to, n]) => [
            `${pair} plateau`,
            Math.abs(valueAt(xs, line, (from + to) / 2) / n - 1) / 0.02,
          ]),
        );
        for (const [wave, ahead, behind] of [
          [left, outerLeft, stars[0]],
          [right, outerRight, stars[1]],
        ]) {
          if (wave.length > 1 || Math.abs(behind / ahead - 1) < 0.1) continue;
          const middle = (ahead + behind) / 2;
          const crossings = range(CELLS - 1).filter((k) => (line[k] - middle) * (line[k + 1] - middle) < 0);
          report.push([
            `${pair} shock`,
            Math.min(...crossings.map((k) => Math.abs(k + 1 - CELLS * place(wave[0])))) / 2,
          ]);
        }
      }
      expect(report.length).toBeGreaterThan(7);
      expect(report.filter(([, share]) => !(share <= 1))).toEqual([]);
    },
  );
});

describe("quantum-hermite", () => {
  const { flows } = fixture("quantum-hermite");

  /** The mean errors of the density, and of the worst other field, with the centre that the case chooses itself. */
  async function sodErrors(knudsen, theta0, changes) {
    const name = knudsen < 1 ? "quantum-sod" : "quantum-sod-rarefied";
    const { final } = await runExample(name, {
      "parameters.theta0": theta0,
      "options.centreTemperature": "",
      ...changes,
    });
    const { x, ...flow } = flows[`sod_eps${knudsen}_theta${theta0}`];
    const errorIn = (field, key) => meanSize(x.map((at, n) => valueAt(final.x, final[field], at) - flow[key][n]));
    return [
      errorIn("density", "rho"),
      largest([errorIn("ux", "u"), errorIn("internalEnergy", "e0"), errorIn("temperature", "T")]),
    ];
  }

  test.each(
    [9, -9, -0.01].flatMap((theta0) => [
      [0.01, theta0, "weno5"],
      [1, theta0, "minmod"],
    ]),
  )(
    "solves the Sod problem at knudsen = %d and theta0 = %d with its own centre and %s",
    async (knudsen, theta0, reconstruction) => {
      const [density, others] = await sodErrors(knudsen, theta0, { "options.reconstruction": reconstruction });
      expect(density).toBeLessThan(4e-3);
      expect(others).toBeLessThan(8e-3);
    },
  );

  // An order has order + 1 speeds, and in a rarefied gas each carries a step of its own. Minmod on 256 cells smears them.
  test.each([9, -9, -0.01])(
    "at knudsen = 1 and theta0 = %d, WENO's error is the order's, and halves with it",
    async (theta0) => {
      const errorAt = async (order) =>
        (await sodErrors(1, theta0, { "options.reconstruction": "weno5", "options.order": order }))[0];
      expect(await errorAt(60)).toBeLessThan((await errorAt(30)) / 2);
    },
  );

  // At knudsen = 1 the jumps at the lid's corners reach into the gas, and no reconstruction keeps first order.
  test.each([
    [4, 0.1, 1, 10],
    [0.01, 0.1, 1, 10],
    [-4, 0.1, 1, 10],
    [4, 1, 0.5, 15],
  ])(
    "the cavity at theta0 = %d and knudsen = %d settles, keeps its mass, and converges with the grid at order %d or more",
    async (theta0, knudsen, least, order) => {
      const middles = [];
      for (const cells of [9, 17, 33]) {
        const changes = {
          "parameters.theta0": theta0,
          "parameters.knudsen": knudsen,
          "options.order": order,
          "time.tolerance": 1e-6,
          "time.cfl": 0.2,
        };
        const { final, summary } = await runExample(
          "quantum-cavity",
          { ...changes, "grid.x.cells": cells, "grid.y.cells": cells },
          { threads: 2 },
        );
        expect([summary.status, Math.abs(summary.totals.end.mass - 1) < 1e-10]).toEqual(["finished", true]);
        middles.push(final.ux[(cells * cells) >> 1]);
      }
      expect(Math.abs(middles[2] - middles[1])).toBeLessThan(Math.abs(middles[1] - middles[0]) / 2 ** least);
    },
  );
});

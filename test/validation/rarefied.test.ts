import { describe, expect, test } from "vitest";
import { readCase, createSolver, plot } from "../../index.js";
import { planCase } from "../../api/case/plan.js";
import { openCase, setupOf } from "../../api/case/setup.js";
import { range } from "../../generator/algebra/lists.js";
import { runExample } from "../support/quantum.js";
import { l1, plates, reference, shockOf, tubeOf, wallsOf } from "../support/rarefied.js";
import { distance, example, largest, valueAt } from "../support/tools.js";

const off = (found, expected) => Math.abs(found / expected - 1);

test("the monatomic tube of 1996 is that of a separate program", async () => {
  const tube = reference.kineticTube[3];
  const { final } = await runExample("rarefied-diatomic-tube", { ...tubeOf(tube), "options.collision": "bgk" });
  expect(l1(final.density, tube.n)).toBeLessThan(2.2e-2);
});

test("a full-range rule of 20 points misses Poiseuille's flow by the known 5%", async () => {
  const { poiseuille_G } = await plates("bgk", 1, { "options.nodes": "gauss-hermite", "options.points": 20 });
  expect(off(poiseuille_G, 1.53868)).toBeCloseTo(0.049, 2);
});

test.for(reference.shockStructure)(
  "the shock of $model at Mach $mach has the structure of a separate program",
  async (shock, { annotate }) => {
    const { model, mach, chi } = shock;
    const changes = { "options.collision": model, "constants.M": mach, "parameters.chi": chi };
    const nodes =
      mach < 9 ? { options: `{collision: ${model}, levels: 16, points: 64}`, "map.from": -80, "time.end": 80 } : {};
    const { final } = await runExample("rarefied-shock", {
      ...changes,
      ...nodes,
      "constants.gamma": model === "morse-holway" ? 1.4 : "5/3",
    });
    const found = shockOf(final);
    await annotate(JSON.stringify(found));
    expect(off(found.inverse_thickness, shock.inverse_thickness)).toBeLessThan(0.03);
    expect(off(found.q_min, shock.q_min)).toBeLessThan(0.01);
    expect(Math.abs(found.T_max_over_T2 - shock.T_max_over_T2)).toBeLessThan(0.003);
    if (found.middle) expect(Math.max(off(found.middle[0], 4.159), off(found.middle[1], 2.908))).toBeLessThan(0.02);
  },
);

describe("a cylinder", () => {
  const coarse = { "grid.x.cells": 24, "grid.y.cells": 30 };

  test.for([
    ["rarefied-cylinder", 0],
    ["rarefied-cylinder-fast", 1],
  ])("of %s has the drag of free flight without collisions", async ([name, number], { annotate }) => {
    const { mach, free_molecular_CD } = reference.cylinder[number];
    const { summary, out } = await runExample(name, { ...coarse, "parameters.knudsen": "inf" });
    const coefficient = (4 * summary.walls["y.low"].drag) / ((5 / 6) * mach ** 2);
    await annotate(`drag coefficient ${coefficient}`);
    expect(off(coefficient, free_molecular_CD)).toBeLessThan(0.02);
    expect(largest(wallsOf(out).massFlux)).toBeLessThan(1e-12);
  });

  test("at Kn = 0.1 loses four decades of its residual within 1500 iterations", async ({ annotate }) => {
    const { data } = readCase(example("rarefied-cylinder.yaml"));
    const solver = await createSolver(
      { model: "rarefied", options: planCase(data).order.options },
      setupOf(openCase(data)),
    );
    const residual = () => {
      const before = solver.output("density");
      solver.advance();
      return Math.hypot(...solver.output("density").map((value, n) => value - before[n]));
    };
    const first = residual();
    while (solver.steps < 1500 && residual() > 1e-4 * first) solver.advance(19);
    await annotate(`${solver.steps} iterations`);
    expect(solver.steps).toBeLessThan(1500);
  });

  test("at Kn = 0.1 has the same drag by implicit and by explicit steps, and on two threads", async ({ annotate }) => {
    const small = { ...coarse, "options.points": 14, "options.scale": 1.1, "options.transport": "tvd2" };
    const drags = [];
    for (const [changes, threads] of [
      [{}, 1],
      [{}, 2],
      [{ "options.stepping": "explicit", time: "{end: 30}" }, 1],
    ])
      drags.push(
        (await runExample("rarefied-cylinder", { ...small, ...changes }, { threads })).summary.walls["y.low"].drag,
      );
    await annotate(drags.join());
    expect(off(drags[1], drags[0])).toBeLessThan(1e-4);
    expect(off(drags[2], drags[0])).toBeLessThan(0.01);
  });

  test("that a shock strikes feels more than the pressure of the stream behind it, and less than that of a flat wall", async () => {
    const { out } = await runExample("rarefied-shock-on-cylinder", {
      "grid.x.cells": 48,
      "grid.y.cells": 30,
      "time.end": 0.2,
    });
    const [ratio, nose] = [9.620125, 2 * wallsOf(out).pressure[0]];
    expect(nose).toBeGreaterThan(2 * ratio);
    expect(nose).toBeLessThan((ratio * (6 * ratio - 1)) / (ratio + 4));
  });

  test("at Mach 12 in a dense gas has Rayleigh's pitot pressure at its nose", async ({ annotate }) => {
    const changes = {
      "grid.x.cells": 12,
      "grid.y.cells": 20,
      "options.points": 45,
      "options.pointsY": 45,
      "parameters.knudsen": 0.0025,
      time: "{steps: 1000}",
    };
    const { summary, out } = await runExample("rarefied-blunt-body", changes);
    const pitot = ((4 / 3) * 144) ** 2.5 / ((5 / 4) * 144 - 1 / 4) ** 1.5;
    await annotate(`${2 * wallsOf(out).pressure[0]} of ${pitot} after ${summary.steps} iterations`);
    expect(off(2 * wallsOf(out).pressure[0], pitot)).toBeLessThan(0.01);
  });
});

describe("the airfoil", () => {
  const small = {
    "options.points": 14,
    "options.scale": 1.2,
    "grid.x.cells": 65,
    "grid.y.cells": 48,
    "map.growth": 2.5,
    "time.tolerance": 1e-2,
  };
  async function stagnationLine(changes) {
    const { final } = await runExample("rarefied-airfoil", { ...small, ...changes });
    const cells = range(48).map((j) => 32 + 65 * (47 - j));
    const [x, density] = [final.x, final.density].map((values) => cells.map((cell) => values[cell]));
    return { x, density, standOff: -valueAt(density, x, 1.1) };
  }

  // The steepest rise lies at 0.12 and 0.08 chords, in the particle simulation too. The paper's figures fit the shock's foot.
  test("has the density of a particle simulation ahead of it, and the shock's foot where the paper has the shock", async ({
    annotate,
  }) => {
    const [monatomic, diatomic] = [
      await stagnationLine({ "options.collision": "bgk", "constants.gamma": "5/3" }),
      await stagnationLine({}),
    ];
    await annotate(`stand-off ${monatomic.standOff} and ${diatomic.standOff}`);
    const { x, density } = reference.airfoil;
    expect(
      distance(
        x.map((place, n) => valueAt(monatomic.x, monatomic.density, place) / density[n]),
        x.map(() => 1),
      ),
    ).toBeLessThan(0.04);
    expect(distance([monatomic.standOff, diatomic.standOff], [0.2, 0.15])).toBeLessThan(0.03);
  });

  test("at 10 degrees has lift, and its pictures are drawn", async () => {
    const { summary, out } = await runExample("rarefied-airfoil", {
      ...small,
      "grid.x.cells": 40,
      "grid.y.cells": 24,
      "options.internal": "summed",
      "map.degrees": 10,
    });
    const { drag, lift } = summary.walls["y.low"];
    expect([summary.status, lift > 0.2 * drag, lift < drag]).toEqual(["finished", true, true]);
    expect((await plot(out)).join()).toMatch(/map-density.png.*close-density.png.*walls.png.*settling.png/);
  });
});

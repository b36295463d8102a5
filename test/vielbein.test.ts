import { expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { readCase } from "../index.js";
import { runExample } from "./support/quantum.js";
import { createSolver, distance, example, largest, leading, LONG, relativeDistance, run } from "./support/tools.js";
import { couetteErrors, expectWithin, REFERENCE, rules } from "./support/vielbein.js";

const wasm = { backend: "wasm" };
const NINE = { ruleX: "H(2;3)", ruleY: "H(2;3)" };

test("a gas at rest between cylinders stays so in the chi form, and not in the other", LONG, async () => {
  const rest = {
    "constants.omega": 0,
    "grid.x.cells": 16,
    "options.stepping": "explicit",
    "time.steps": 2000,
    "time.dt": 5e-4,
  };
  const [chi, weighted] = [
    await runExample("couette-rigid", rest, wasm),
    await runExample("couette-rigid", { ...rest, "options.form": "weighted" }, wasm),
  ];
  expect(largest(chi.final.density.map((n) => n - 1))).toBeLessThan(1e-12);
  expect(largest(weighted.final.density.map((n) => n - 1))).toBeGreaterThan(1e-4);
  expect(weighted.summary.totals.end.mass / weighted.summary.totals.start.mass).toBeCloseTo(1, 12);
});

test.each(
  leading(1, [
    ["x = xi + 0.2 sin(3 eta) + 0.3 xi^2; y = eta (1 + 0.4 xi)", "xi"],
    ["wedge", "eta"],
    ["channel; reynolds = 6; from = -1; to = 2", "xi"],
    ["r = 1 + xi; x = r cos(eta (1 + xi)); y = r sin(eta (1 + xi))", "xi"],
    ["polar; strength = 0.9", "eta"],
    ["cylinder", "eta"],
    ["naca", "eta"],
  ]),
)("it stays so at any temperature on the map %s", async (map, normal) => {
  const solver = await createSolver(
    { model: "vielbein", options: { map, normal, ruleX: "HH(2;3)", ruleY: "H(2;3)" } },
    {
      grid: { x: { cells: 10 }, y: { cells: 7 } },
      initial: { temperature: 2.5 },
      boundaries: { x: "wall", y: "wall" },
    },
    wasm,
  );
  solver.advance(100);
  const changes = [
    ["density", 1],
    ["temperature", 2.5],
    ["ux", 0],
    ["uy", 0],
  ].map(([name, value]) => largest(solver.output(name).map((other) => other - value)));
  expect(largest(changes)).toBeLessThan(1e-13);
  for (const { faces } of Object.values(solver.observe().walls))
    expect(largest([...faces.pressure.map((p) => p - 2.5), ...faces.shear, ...faces.heatFlux])).toBeLessThan(1e-12);
});

const transition = REFERENCE.transition.find(({ Kn, Omega }) => Kn === 0.1 && Omega > 0.7);

test("Couette flow at Kn = 0.1 is that of the integral equation, and keeps its mass", LONG, async () => {
  const errors = await couetteErrors("transition", { "time.dt": 1e-3 }, transition, wasm);
  expectWithin(errors, { u: 5e-3, density: 1.5e-3, temperature: 1.5e-3, torque: 5e-3, wallTorque: 5e-3 });
  const { steps, totals, repairs } = errors.summary;
  expect([steps, repairs.narrowRange]).toEqual([20_000, 0]);
  expect(Math.abs(totals.end.mass / totals.start.mass - 1)).toBeLessThan(1e-10);
});

test("the loads on the walls are what the gas loses", async () => {
  const solver = await createSolver(
    {
      model: "vielbein",
      options: { map: "polar; strength = 0.95", ruleX: "HH(3;4)", ruleY: "H(4;5)", scale: 1, relaxation: "free-path" },
    },
    {
      grid: { x: { cells: 16 } },
      boundaries: { x: { low: { type: "wall", uy: 0.5 }, high: { type: "wall", temperature: 1.3 } } },
    },
    { backend: "native" },
  );
  const [before, now, after] = [-1, 0, 1].map((step) => (solver.advanceTo(0.5 + 1e-5 * step), solver.observe()));
  const [inner, outer] = ["x.low", "x.high"].map((side) => now.walls[side].sums);
  const lost = (before.totals.energy - after.totals.energy) / 2e-5;
  expect(lost / (inner.heat + 0.5 * inner.torque + outer.heat)).toBeCloseTo(1, 7);
});

test("a full-range rule cannot hold that flow, and says so", LONG, async () => {
  const changes = rules("H(4;5)", "H(4;5)");
  expect((await couetteErrors("transition", changes, transition, wasm)).u).toBeGreaterThan(5e-2);
  const { data } = readCase(example("couette-transition.yaml"), ["options.ruleX=H(4;5)"]);
  expect(planCase(data).warnings).toEqual([expect.stringContaining("a full-range ruleX cannot resolve")]);
});

test("a force accelerates a uniform gas without heating it", async () => {
  const solver = await createSolver(
    { model: "vielbein", options: { ruleX: "HH(3;4)", ruleY: "H(2;3)" } },
    { grid: { x: { cells: 2 } }, parameters: { forceX: 0.1, forceY: -0.2, knudsen: 0.01 } },
    wasm,
  );
  solver.advanceTo(1);
  expect(
    distance(
      ["ux", "uy", "temperature"].map((name) => solver.output(name)[0]),
      [0.1, -0.2, 1],
    ),
  ).toBeLessThan(1e-7);
});

const CHANNEL = { "grid.x.cells": 6, "grid.y.cells": 12, "time.steps": 12, "options.stepping": "explicit" };

test("a channel is the same on two threads bit for bit, and on every back end", LONG, async () => {
  const one = await runExample("channel-incompressible", CHANNEL, wasm);
  const two = await runExample("channel-incompressible", CHANNEL, { ...wasm, threads: 2 });
  expect([two.final, two.summary.walls, two.summary.threads]).toEqual([one.final, one.summary.walls, 2]);
  for (const backend of leading(1, ["typescript", "native"])) {
    const { final } = await runExample("channel-incompressible", CHANNEL, { backend });
    expect(relativeDistance(Object.values(final).flat(), Object.values(one.final).flat())).toBeLessThanOrEqual(
      backend === "native" ? 1e-13 : 0,
    );
  }
});

test("an inlet lets in the given mass, and an outlet cannot take more than there is", async () => {
  const request = { model: "vielbein", options: NINE };
  const pipe = (low, high) => ({ grid: { x: { to: 1, cells: 8 } }, boundaries: { x: { low, high } } });
  const solver = await createSolver(
    request,
    pipe({ type: "inlet", ux: 0.1, density: 2 }, { type: "outlet", ux: 0.05 }),
    wasm,
  );
  solver.advanceTo(1);
  expect(solver.observe().totals.mass).toBeCloseTo(1 + 0.2 - 0.05, 13);
  await expect(createSolver(request, pipe("wall", { type: "outlet", ux: 0.6 }), wasm)).rejects.toThrow(
    /more gas than reaches it/,
  );
});

test("vorticity and the stream function are those of a ring that turns as a whole", async () => {
  const solver = await createSolver(
    { model: "vielbein", options: { ...NINE, map: "polar" } },
    {
      grid: { x: { cells: 8 }, y: { cells: 24 } },
      initial: { ux: (x, y) => -0.05 * y, uy: (x) => 0.05 * x },
      boundaries: { x: "outflow" },
    },
    wasm,
  );
  const radii = solver.positions("x").map((x, cell) => Math.hypot(x, solver.positions("y")[cell]));
  expect(largest(solver.output("vorticity").map((value) => value - 0.1))).toBeLessThan(1e-13);
  expect(
    distance(
      solver.output("uEta"),
      radii.map((r) => 0.05 * r),
    ),
  ).toBeLessThan(1e-15);
  expect(
    distance(
      solver.output("streamFunction"),
      radii.map((r) => -0.025 * (r * r - 1)),
    ),
  ).toBeLessThan(2e-4);
});

const ring = { model: "vielbein", map: "polar", grid: { x: { cells: 8 } }, boundaries: { x: "wall" } };

test("a velocity range that is too narrow is reported before the run and counted in it", async () => {
  const fast = {
    model: "vielbein",
    options: NINE,
    grid: { x: { cells: 8 } },
    initial: { uy: 0.8 },
    time: { steps: 3 },
  };
  expect(planCase(fast).warnings).toEqual([expect.stringMatching(/too narrow.* 1.8,.* ruleY is 1.73/)]);
  expect((await run(fast, wasm)).summary.repairs).toEqual({ narrowRange: 24 });
  const hot = { ...ring, options: { scale: 1 }, boundaries: { x: { type: "wall", temperature: 3 } } };
  expect(planCase(hot).warnings).toEqual([expect.stringContaining("raise options.scale above 1.22")]);
  expect(planCase({ ...hot, options: {} }).warnings).toEqual([]);
});

test("a case chooses rules, frame and stepping by itself", () => {
  const optionsOf = (changes) => planCase({ ...ring, ...changes }).order.options;
  expect(optionsOf({ parameters: { knudsen: 1e-3 } })).toMatchObject({ ruleX: "H(4;5)", stepping: "implicit" });
  expect(optionsOf({ parameters: { knudsen: 1 } })).toMatchObject({ ruleX: "HH(4;24)", stepping: "explicit" });
  const body = {
    map: "cylinder",
    grid: { x: { cells: 8 }, y: { cells: 8 } },
    boundaries: { y: { low: "wall", high: "inflow" } },
  };
  expect(optionsOf(body)).toMatchObject({ normal: "eta", ruleX: "H(4;5)", ruleY: expect.stringMatching(/^HH/) });
  const warningsOn = (map) =>
    planCase({ ...ring, ...body, map, boundaries: { ...body.boundaries, x: "outflow" } }).warnings;
  expect(["cylinder", "naca"].map(warningsOn)).toEqual([[], [expect.stringContaining("no seams")]]);
});

const plane = { x: { cells: 8 }, y: { cells: 8 } };

test.each([
  [{ options: { ruleX: "G(3;4)" } }, /a rule is H\(N;Q\) or HH\(N;Q\)/],
  [{ options: { ruleX: "HH(4;4)" } }, /N must be below Q/],
  [{ options: { ruleY: "H(1;3)" } }, /would not conserve energy/],
  [{ options: { ruleX: "HH(4;201)" } }, /Q must be from 3 to 200/],
  [{ options: { momenta: "cartesian" } }, /changes along eta, as seen by Cartesian momenta/],
  [{ map: "channel" }, /changes along eta, as seen by its own frame/],
  [{ map: "x = xi; z = zeta" }, /x and y only/],
  [{ boundaries: {} }, /cannot be periodic/],
  [{ boundaries: { x: { type: "wall", ux: 0.3 } } }, /moves only along itself/],
  [
    { map: "channel", grid: plane, options: { momenta: "cartesian" }, boundaries: { x: "specular", y: "inlet" } },
    /high end of x .* cannot be specular/,
  ],
  [{ parameters: { knudsen: -1 } }, /knudsen must be/],
  [{ initial: { temperature: -1 } }, /temperature must be/],
])("%j is refused", (changes, message) => {
  expect(() => planCase({ ...ring, ...changes })).toThrow(message);
});

import { describe, expect, test } from "vitest";
import {
  classicalGas,
  edited,
  errorOfFlow,
  firstCell,
  flowRateOf,
  greyFlux,
  line,
  mobilityOf,
  modelFile,
  REFERENCE,
} from "./support/model-files.js";
import { createSolver, distance, largest, leading, LONG, run, total } from "./support/tools.js";

const { PI, cos, sin, exp } = Math;
const expectWithin = (actual, expected, tolerance) => expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);

describe("flows", () => {
  test.each(["marle", "callaway", "optical-lattice"])("%s agrees with a spectral solution", async (model) => {
    expect(await errorOfFlow(model, 128)).toBeLessThan(1e-4);
  });

  test("Bjorken flow agrees with its integral equation", async () => {
    const { start, end, etaOverS, energy, longitudinal } = REFERENCE.bjorken[0];
    const { final } = await run({ model: modelFile("expanding"), parameters: { etaOverS }, time: { start, end } });
    expectWithin(final.energy[0], energy, 1e-5);
    expectWithin(final.longitudinal[0], longitudinal, 1e-5);
  });

  test("free flight is of fifth order in space", async () => {
    const errors = [];
    for (const cells of [24, 48]) {
      const model = classicalGas(1, { x: 3 });
      const setup = {
        grid: line(cells),
        parameters: { tau: Infinity },
        initial: { n: (x) => 2 + sin(2 * PI * x) },
        time: { cfl: 0.05 },
      };
      const solver = await createSolver({ model }, setup);
      solver.advanceTo(0.2);
      // The three nodes are 0 and ±√3, with a sixth of the gas in each that moves.
      const exact = solver.coordinates("x").map((x) => 2 + (sin(2 * PI * x) * (2 + cos(0.4 * PI * Math.sqrt(3)))) / 3);
      errors.push(distance(solver.output("N"), exact));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(4.7);
  });

  test.each(leading(1, [0.1, 1e-3, Infinity]))(
    "the Anderson-Witting file converges to juttner at tau = %s",
    async (tau) => {
      const initial = { density: (x) => 1 + 0.5 * sin(2 * PI * x), temperature: (x) => 1 + 0.1 * cos(2 * PI * x) };
      const setup = { grid: line(48), parameters: { tau }, initial };
      const builtIn = await createSolver({ model: "juttner", options: { order: 8, directions: 16 } }, setup);
      builtIn.advanceTo(0.3);
      const gaps = [];
      for (const options of [
        { radial: 3, directions: 4 },
        { radial: 8, directions: 16 },
      ]) {
        const solver = await createSolver({ model: modelFile("anderson-witting"), options }, setup);
        solver.advanceTo(0.3);
        gaps.push(
          largest(["density", "pressure", "ux"].map((name) => distance(solver.output(name), builtIn.output(name)))),
        );
      }
      expect(gaps[1]).toBeLessThan(Math.min(2e-5, gaps[0] / 10));
    },
  );

  test("a wave along y is the wave along x", LONG, async () => {
    const axis = (cells) => ({ to: cells / 12, cells });
    const [alongX, alongY] = [
      await createSolver(
        { model: modelFile("quartic") },
        { grid: { x: axis(12), y: axis(4) }, initial: { ux: (x) => 0.2 * sin(2 * PI * x) } },
      ),
      await createSolver(
        { model: modelFile("quartic") },
        { grid: { x: axis(4), y: axis(12) }, initial: { uy: (_, y) => 0.2 * sin(2 * PI * y) } },
      ),
    ];
    for (const solver of [alongX, alongY]) solver.advance(10);
    const column = alongY.output("uy").filter((_, n) => n % 4 === 0);
    expect(largest(column)).toBeGreaterThan(0.05);
    expect(distance(alongX.output("ux").slice(0, 12), column)).toBeLessThan(1e-12);
  });
});

describe("collisions", () => {
  test("a rate that depends on momentum conserves to rounding", async () => {
    const initial = { alpha: (x) => sin(2 * PI * x), ux: (x) => 0.1 + 0.3 * cos(2 * PI * x) };
    const solver = await createSolver({ model: modelFile("marle") }, { grid: line(16), initial });
    const sums = () => ["number", "momentumX", "energy"].map((name) => total(solver.output(name)));
    const before = sums();
    solver.advance(50);
    sums().forEach((sum, n) => expectWithin(sum, before[n], 1e-13));
  });

  test.each([
    [0, 1],
    [1e-9, 1],
    [0.02, 1],
    [Infinity, 1],
    [0, 0],
    [1e-12, 1e-12],
    [1, 0],
    [Infinity, Infinity],
  ])("with the times %s and %s, only the resistive term takes momentum", async (tauNormal, tauResistive) => {
    const solver = await createSolver(
      { model: modelFile("callaway") },
      { parameters: { tauNormal, tauResistive }, initial: { ux: 0.3 } },
    );
    const before = firstCell(solver);
    solver.advanceTo(2);
    const after = firstCell(solver);
    expectWithin(after.energy, before.energy, 1e-12);
    expect(after.heatFluxX / before.heatFluxX).toBeCloseTo(exp(-2 / tauResistive), 4);
  });
});

describe("forces", () => {
  test.each(
    leading(3, [
      [2, { x: 10, y: 10 }, "none"],
      [2, { radial: 8, directions: 16 }, "none"],
      [2, { x: 12, y: 12 }, "xy"],
      [2, { radial: 8, directions: 24 }, "x"],
      [3, { radial: 8, directions: 10, azimuths: 12 }, "none"],
      [3, { x: 8, y: 8, z: 8 }, "none"],
    ]),
  )(
    "a gas in %i dimensions on %j (half-range: %s) drifts in crossed fields and keeps its particles",
    async (dimensions, nodes, halfRange) => {
      const model = classicalGas(dimensions, nodes, { force: { x: "vy + 0.1", y: "-vx" } });
      const solver = await createSolver({ model, options: { halfRange } }, { initial: { ux: 0.3 } });
      const before = firstCell(solver);
      solver.advanceTo(5);
      const { N, ux, uy } = firstCell(solver);
      expectWithin(N, before.N, 1e-13);
      expect(distance([ux, uy], [0.3 * cos(5) + 0.1 * sin(5), 0.1 * (cos(5) - 1) - 0.3 * sin(5)])).toBeLessThan(1e-4);
    },
  );

  test("a force with a divergence takes particles away as the equation says", async () => {
    const solver = await createSolver({ model: classicalGas(1, { x: 15 }, { force: { x: "-0.1 vx" } }) }, {});
    solver.advanceTo(2);
    const { N, T } = firstCell(solver);
    expect(distance([N, T], [exp(-0.2), exp(-0.4)])).toBeLessThan(1e-4);
  });

  test("carriers with impurities have Drude's conductivity", async () => {
    const parameters = { tauCarriers: Infinity, tauImpurities: 2, drive: 1e-5 };
    const solver = await createSolver({ model: modelFile("dirac-fluid") }, { parameters });
    solver.advanceTo(60);
    expectWithin(firstCell(solver).currentY, 2e-5 * PI * Math.log(1 + Math.E), 1e-4);
  });

  test("a band has Esaki and Tsu's current", async () => {
    const model = {
      name: "band",
      kind: "kinetic",
      momentum: { dimensions: 1, energy: "-cos(px)", weight: "abs(px) < pi", nodes: { x: 24 } },
      state: { mu: 0 },
      equilibrium: "1 / (exp(E - mu) + 1)",
      collision: { rate: 1, conserves: [1] },
      force: { x: 1 },
      outputs: { current: "integral(vx f)", energy: "integral(E f)" },
    };
    const solver = await createSolver({ model }, {});
    const { energy } = firstCell(solver);
    solver.advanceTo(20);
    expectWithin(firstCell(solver).current, -energy / 2, 1e-4);
  });

  test.each(leading(1, [0.5, 0, Infinity]))(
    "the centre of a trapped Fermi gas swings undamped at tau = %s",
    async (tau) => {
      const model = edited(
        "optical-lattice",
        "depth * sin(2 * pi * x)",
        "-x",
        "x: 32",
        "x: 24",
        "exp(E)",
        "exp(E - 1)",
      );
      const initial = { mu: (x) => 1 - (x - 0.3) ** 2 / 2 };
      const solver = await createSolver(
        { model },
        { grid: line(64, -7, 7), parameters: { tau }, initial, boundaries: { x: "specular" } },
      );
      solver.advanceTo(2 * PI);
      const number = solver.output("number");
      expectWithin(total(solver.coordinates("x").map((x, n) => x * number[n])) / total(number), 0.3, 3e-3);
    },
  );
});

describe("walls", () => {
  test.each(leading(1, [1, 0, 2]))(
    "phonons between black walls carry the flux of a grey medium, row %i",
    async (row) => {
      const { thickness, flux } = REFERENCE.grey[row];
      expectWithin(await greyFlux(thickness, row === 1 ? 32 : 64), flux, 5e-3);
    },
  );

  test("carriers in a channel have their mobility", LONG, async () => {
    expectWithin(await mobilityOf(REFERENCE.channel[2], 32), REFERENCE.channel[2].mobility, 0.01);
  });

  test("a rarefied gas has its flow rate", LONG, async () => {
    expectWithin(await flowRateOf(1, 32), REFERENCE.poiseuille[1].flowRate, 5e-3);
  });

  test("fermions take the temperature of diffuse walls, and none crosses", async () => {
    const solver = await createSolver(
      { model: modelFile("optical-lattice"), options: { x: 16 } },
      {
        grid: line(8),
        parameters: { depth: 0, tau: 0.2 },
        initial: { mu: 2 },
        boundaries: { x: { type: "diffuse", temperature: 1.4 } },
      },
    );
    const before = total(solver.output("number"));
    solver.advanceTo(20);
    expect(distance(solver.output("temperature"), Array(8).fill(1.4))).toBeLessThan(1e-6);
    expectWithin(total(solver.output("number")), before, 1e-12);
  });

  test("a specular wall is a mirror", async () => {
    const flow = {
      model: modelFile("marle"),
      initial: { alpha: "0.3 cos(pi x)", ux: "0.2 sin(pi x)" },
      time: { end: 0.5 },
    };
    const half = await run({ ...flow, grid: line(12), boundaries: { x: "specular" } });
    const whole = await run({ ...flow, grid: line(24, 0, 2) });
    expect(distance(half.final.ux, whole.final.ux.slice(0, 12))).toBeLessThan(1e-12);
  });

  test("a stream passes from an inflow to an outflow", async () => {
    const { final } = await run({
      model: classicalGas(1, { x: 16 }),
      grid: line(8),
      initial: { ux: 2 },
      boundaries: { x: { low: { type: "inflow", n: 2, ux: 2 }, high: "outflow" } },
      parameters: { tau: 0.01 },
      time: { end: 20 },
    });
    expect(distance(final.n, Array(8).fill(2))).toBeLessThan(0.02);
  });
});

describe("nodes", () => {
  test("directions that the flow cannot tell apart are merged, and no result changes", async () => {
    const setup = { grid: line(8), initial: { temperature: (x) => 1 + 0.1 * sin(2 * PI * x) } };
    const solvers = [];
    for (const velocities of [1, 2]) {
      solvers.push(await createSolver({ model: modelFile("quartic"), options: { velocities } }, setup));
      solvers.at(-1).advance(10);
    }
    expect(solvers[0].description.fields.f).toBeLessThan(0.6 * solvers[1].description.fields.f);
    expect(distance(...solvers.map((solver) => solver.output("energy")))).toBeLessThan(1e-12);
  });

  test.each([
    [{ temperature: 8 }, "radial"],
    [{ ux: 0.9, temperature: 0.4 }, "directions"],
    [{ ux: 0.1 }, undefined],
  ])("the state %j gets a warning about %s", async (initial, option) => {
    const messages = [];
    await run(
      { model: modelFile("marle"), grid: line(8), initial, time: { steps: 1 } },
      { notify: (message) => messages.push(message) },
    );
    expect(messages.filter((message) => message.startsWith("warning")).join()).toMatch(
      option ? `options.${option}` : /^$/,
    );
  });
});

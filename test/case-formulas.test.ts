import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { readArrays } from "../api/plot/arrays.js";
import { CATALOGUE } from "../generator/models/catalogue.js";
import { audit } from "../index.js";
import { classicalGas, line, modelFile, REFERENCE } from "./support/model-files.js";
import { bjorkenFrom, breathingError, conductivities, dipoleError, historyOf } from "./support/research.js";
import { BACKENDS, distance, largest, leading, LONG, relativeDistance, run, total } from "./support/tools.js";

const { PI, cos, sin } = Math;
const expectWithin = (actual, expected, tolerance) => expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);

/** Each gas, with the name of its relaxation time. */
const GASES = [
  ["juttner", "tau", {}],
  ["quantum-hermite", "knudsen", { order: 5, dimensions: 2 }],
  ["semiclassical-bgk", "tau", { points: 12 }],
  ["rarefied", "knudsen", {}],
  ["vielbein", "knudsen", { ruleX: "HH(3;4)", ruleY: "H(4;5)" }],
];
const UNIFORM = line(3, 0, 3);

describe.each(GASES)("%s", (model, time, options) => {
  test("drifts in crossed fields, and integrals of f are its moments", async () => {
    const { final } = await run({
      model,
      options,
      grid: UNIFORM,
      initial: { ux: 0.02 },
      potential: "-0.01 x",
      force: { x: "vy", y: "-vx" },
      parameters: { [time]: 0.01 },
      time: { end: 2 },
      outputs: { number: "integral(f)", across: "integral(py vy f) / number" },
    });
    // A massless gas has the inertia 4 T for each particle.
    const angle = model === "juttner" ? 0.5 : 2;
    const exact = [0.02 * cos(angle) + 0.01 * sin(angle), 0.01 * (cos(angle) - 1) - 0.02 * sin(angle)];
    expect(distance([final.ux[0], final.uy[0]], exact)).toBeLessThan(2e-5);
    expectWithin(final.number[0], final.density[0] * (model === "juttner" ? (2 * PI) ** 3 : 1), 1e-3);
    expectWithin(final.across[0], final.pressure[0] / final.density[0], 5e-3);
  });

  test("starts from a distribution, and gives it back", async () => {
    const f = model === "juttner" ? "(1 + 0.3 vx) exp(-p)" : "exp(-(p^2 - 0.45 px + 0.225^2) / 1.5)";
    const { out, final } = await run({
      model,
      options,
      grid: UNIFORM,
      initial: { f },
      time: { steps: 0 },
      output: { distribution: true },
    });
    const arrays = readArrays(join(out, "distribution.npz"));
    const [px, weights, values] = [arrays.px, arrays.weights]
      .map((array) => array.read())
      .concat([arrays.f.read(0, arrays.f.shape[1])]);
    const number = total(weights.map((weight, q) => weight * values[q]));
    const dimensions = ["px", "py", "pz"].filter((name) => name in arrays).length;
    expectWithin(number, model === "juttner" ? 8 * PI : (1.5 * PI) ** (dimensions / 2), 2e-3);
    expectWithin(
      total(weights.map((weight, q) => weight * values[q] * px[q])) / number,
      model === "juttner" ? 0.3 : 0.225,
      2e-3,
    );
    expect(final.ux[0]).toBeGreaterThan(0.05);
  });

  test("relaxes in a time that follows its state", LONG, async () => {
    const flow = {
      model,
      options,
      grid: line(8),
      initial: { density: 2, ux: "0.001 sin(2 pi x)" },
      time: { end: 0.2 },
    };
    const ux = async (value) => (await run({ ...flow, parameters: { [time]: value } })).final.ux;
    const [formula, same, other] = [await ux("0.05 density"), await ux(0.1), await ux(0.05)];
    expect(distance(formula, same)).toBeLessThan(distance(formula, other) / 100);
  });

  test(
    "takes the temperature and the speed of a diffuse wall, which keeps its particles at any specularity",
    LONG,
    async () => {
      const beside = (high, end) =>
        run({
          model,
          options,
          grid: line(8),
          parameters: { [time]: 0.1 },
          boundaries: { x: { low: "specular", high } },
          time: { end },
        });
      const wall = { type: "diffuse", temperature: 1.1, uy: 0.05 };
      const settled = await beside(wall, 60);
      expect(distance([settled.final.temperature[0], settled.final.uy[0]], [1.1, 0.05])).toBeLessThan(6e-3);
      const drags = [];
      for (const specularity of [0, 0.5, 1]) {
        const {
          summary: { totals },
          final,
        } = await beside({ ...wall, specularity }, 0.3);
        expectWithin(Object.values(totals.end)[0], Object.values(totals.start)[0], 1e-12);
        drags.push(total(final.uy));
      }
      expect(drags[1] / drags[0]).toSatisfy((share) => share > 0.5 && share < 0.8);
      expect(Math.abs(drags[2])).toBeLessThan(1e-12);
    },
  );

  test("passes its audit under a force", LONG, async () => {
    const needed = {
      juttner: { axes: 1, velocities: 2 },
      "quantum-hermite": { axes: 1 },
      "semiclassical-bgk": { dimensions: 2, axes: 1 },
      rarefied: { velocities: 2, points: 12 },
    };
    const { checks } = await audit({
      model,
      options: { ...options, ...needed[model] },
      formulas: { force: { x: "0.1 vy + 0.05", y: "-0.1 vx" } },
    });
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  });
});

describe("known values", () => {
  test.each(["juttner", "expanding"])("Bjorken flow from an anisotropic start, in %s", async (model) => {
    const flow = REFERENCE.bjorken[1];
    const { energy, longitudinal } = await bjorkenFrom(flow, model, { radial: 16, directions: 40 });
    expectWithin(energy, flow.energy, 1e-4);
    expectWithin(longitudinal, flow.longitudinal, 1e-4);
  });

  test.each(leading(1, ["inf", 0.01, 5]))("a trapped Fermi gas swings undamped at tau = %s", async (tau) => {
    expect(await dipoleError(`parameters.tau=${tau}`, "time.end=4 pi")).toBeLessThan(3e-3);
  });

  test("a squeezed one breathes at twice that frequency", LONG, async () => {
    expect(
      await breathingError("grid.x.cells=20", "grid.y.cells=20", "options={ x: 10, y: 10 }", "time.end=1"),
    ).toBeLessThan(0.01);
  });

  test("carriers with impurities have Drude's and Hall's conductivities", async () => {
    const { found, exact } = await conductivities();
    found.forEach((value, n) => expectWithin(value, exact[n], 1e-3));
  });
});

test("a force on a curved grid is Cartesian, whatever the frame of the momenta", LONG, async () => {
  const speeds = [];
  for (const cells of [12, 24]) {
    const { final } = await run({
      model: "vielbein",
      map: "polar",
      options: { ruleX: "H(4;5)", ruleY: "H(4;5)" },
      grid: line(cells, 1, 2),
      potential: "0.25 (x^2 + y^2)",
      initial: { density: "exp(-0.25 x^2)" },
      boundaries: { x: "diffuse" },
      time: { end: 0.5 },
    });
    speeds.push(largest(final.ux));
  }
  expect(speeds[1]).toBeLessThan(speeds[0] / 1.8);
});

test("a relaxation time in the energy conserves, and is the plain one if it does not vary", async () => {
  const flow = {
    model: "juttner",
    options: { order: 2 },
    grid: line(8),
    initial: { ux: "0.2 sin(2 pi x)" },
    time: { steps: 8 },
  };
  const [plain, flat, steep] = [
    await run({ ...flow, parameters: { tau: 0.1 } }),
    await run({ ...flow, parameters: { tau: "0.1 + 1e-30 E" } }),
    await run({ ...flow, parameters: { tau: "0.03 E" } }),
  ];
  expect(distance(flat.final.ux, plain.final.ux)).toBeLessThan(1e-12);
  expect(distance(steep.final.ux, plain.final.ux)).toBeGreaterThan(1e-4);
  for (const name of ["particles", "energy"])
    expectWithin(steep.summary.totals.end[name], steep.summary.totals.start[name], 1e-13);
});

test("a case adds to a file's force, and makes its parameters formulas in the state", async () => {
  const model = classicalGas(2, { x: 8, y: 8 }, { force: { x: 0.1 } });
  const flow = {
    model,
    force: { x: 0.2 },
    initial: { n: 2, f: "exp(-px^2 / 2.4 - py^2 / 1.6) / pi / sqrt(0.96)" },
    outputs: { excess: "integral(((px - ux)^2 - py^2) f) / N" },
    time: { end: 0.5 },
  };
  const { final } = await run({ ...flow, parameters: { tau: "0.25 n" } });
  expect(distance([final.ux[0], final.excess[0]], [0.15, 0.4 / Math.E])).toBeLessThan(1e-3);
});

test("juttner's stress has no trace, and it and the heat flux are those of f", async () => {
  const { final } = await run({
    model: "juttner",
    grid: UNIFORM,
    initial: { f: "exp(-p) (1 + 0.001 vx vy + 0.001 (4 - p) vx + 0.001 vz^2)" },
    time: { steps: 0 },
    outputs: {
      xy: "integral(px vy f) / (2 pi)^3",
      zz: "integral(pz vz f) / (2 pi)^3 - pressure",
      heat: "-4 temperature integral(vx f) / (2 pi)^3",
    },
  });
  const [ours, direct] = [
    ["stressXY", "stressZZ", "heatFluxX"],
    ["xy", "zz", "heat"],
  ].map((names) => names.map((name) => final[name][0]));
  ours.forEach((value, n) => expectWithin(value, direct[n], 1e-3));
  expect(final.stressXX[0] + final.stressYY[0] + final.stressZZ[0]).toBeCloseTo(0, 14);
});

test.each([2, 3])("graphene's contacts at order %i carry what the ribbon gains", async (order) => {
  const history = historyOf(
    await run({
      model: "graphene",
      options: { order },
      grid: { x: { cells: 12 }, y: { cells: 9 } },
      initial: { ux: 0.02, obstacle: "hypot(x - 5, y - 4) < 2" },
      boundaries: { x: { low: "inflow", high: "outflow" }, y: { low: "wall", high: "pressure" } },
      time: { steps: 6 },
      output: { historyEvery: 1 },
    }),
  );
  const gain = (history.particles[6] - history.particles[5]) / (history.t[6] - history.t[5]);
  expectWithin(total(["x.low", "x.high", "y.high"].map((side) => history[`${side}.current`][5])), gain, 1e-11);
});

test("spins between specular walls are those between maxwell walls that accommodate nothing", LONG, async () => {
  const flow = {
    model: "spin-boltzmann",
    options: { modes: 6, angles: 2, box: 6 },
    grid: line(4),
    initial: { ux: 0.3 },
    time: { steps: 3 },
  };
  const uy = async (x) => (await run({ ...flow, boundaries: { x } })).final.ux;
  expect(await uy("specular")).toEqual(await uy({ type: "maxwell", accommodation: 0, ux: 0.3 }));
  expect(await uy({ type: "diffuse", specularity: 0.25 })).toEqual(await uy({ type: "maxwell", accommodation: 0.75 }));
});

test("formulas agree on all back ends", LONG, async () => {
  const flow = {
    model: "rarefied",
    grid: line(9),
    potential: "sin(2 pi x) / 5",
    initial: { f: "exp(-px^2) (1 + x)" },
    outputs: { tail: "integral(px^4 f)" },
    time: { steps: 5 },
  };
  const tails = [];
  for (const backend of BACKENDS) tails.push((await run(flow, { backend })).final.tail);
  for (const tail of tails) expect(relativeDistance(tail, tails[0])).toBeLessThan(1e-12);
});

test.each([
  [{ model: "relativistic-euler", force: { x: 1 } }, ["force"], /takes no force.*juttner.*take one/],
  [{ model: "hermite-lattice", potential: "x" }, ["potential"], /parameters.forceX/],
  [{ model: "graphene", initial: { f: 1 } }, ["initial", "f"], /just after their collision.*juttner/],
  [{ model: "graphene", boundaries: { x: "diffuse" } }, ["boundaries", "x"], /dirac-fluid/],
  [{ model: "spin-boltzmann", output: { distribution: true } }, ["output", "distribution"], /w0 to w3/],
  [{ model: "quantum-hermite", force: { x: "px^2" } }, ["force"], /linear in the momentum/],
  [
    { model: "rarefied", parameters: { knudsen: "E" } },
    ["parameters", "knudsen"],
    /in juttner and in kinetic model files/,
  ],
  [{ model: "rarefied", parameters: { chi: "temperature" } }, ["parameters", "chi"], /only knudsen can/],
  [{ model: "rarefied", force: { z: 1 } }, ["force", "z"], /no force acts along z/],
  [{ model: "juttner", force: { x: "vq" } }, ["force", "x"], /unknown name "vq"/],
  [{ model: "juttner", options: { velocities: 1 }, force: { y: 1 } }, ["options", "velocities"], /needs velocities: 2/],
  [{ model: "juttner", outputs: { density: 1 } }, ["outputs", "density"], /a column of the results already/],
  [{ model: "juttner", outputs: { "a,b": 1 } }, ["outputs", "a,b"], /cannot be a name/],
  [{ model: "juttner", outputs: { a: "px f" } }, ["outputs", "a"], /only within integral/],
  [{ model: "juttner", output: { integrals: { energy: 1 } } }, ["output", "integrals", "energy"], /already/],
  [{ model: "juttner", output: { probes: { a: { x: 2 } } } }, ["output", "probes", "a", "x"], /on the grid/],
  [{ model: "juttner", output: { distribution: "probes" } }, ["output", "distribution"], /no probes/],
  [{ model: "juttner", time: { dt: "0.01 + t" } }, ["time", "dt"], /at t = .*for stability/],
  [{ model: "juttner", time: { dt: "0.1 t" } }, ["time", "dt"], /at t = 0, dt must be above 0/],
  [{ model: "juttner", initial: { specularity: 1 } }, ["initial", "specularity"], /unknown/],
  [{ model: modelFile("shallow-water"), force: { x: 1 } }, ["force"], /in its source/],
])("%j is refused with its cause", (flow, path, cause) => {
  expect(() => planCase({ grid: line(8), ...flow })).toThrow(
    expect.objectContaining({ path, message: expect.stringMatching(cause) }),
  );
});

test.each([
  [{ initial: { f: "px" } }, /f is negative/],
  [{ initial: { f: "log(px - 100)" } }, /not a finite number|is NaN/],
  [{ parameters: { tau: "temperature - 2" } }, /tau must be at least 0/],
  [{ outputs: { bad: "log(-density)" } }, /bad is not a finite number/],
])("%j does not start", async (flow, cause) => {
  await expect(run({ model: "semiclassical-bgk", grid: line(8), ...flow })).rejects.toThrow(cause);
});

test.each(CATALOGUE.map(({ name }) => name))("%s takes outputs and integrals", LONG, async (model) => {
  const small = { "spin-boltzmann": { modes: 6, angles: 2, box: 6 } }[model];
  const flow = {
    model,
    options: small,
    grid: model === "uehling-uhlenbeck" ? undefined : line(8),
    time: { start: 1.5, steps: 0 },
  };
  const { summary } = await run({ ...flow, outputs: { twice: "2 t" }, output: { integrals: { whole: "twice + 1" } } });
  expect(summary.integrals.whole).toBeCloseTo(4, 12);
});

import { describe, expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { load } from "../generator/ir/control.js";
import { incompletePolylogs } from "../generator/numerics/incomplete-polylog.js";
import { audit, readCase, runCase } from "../index.js";
import { CRUMPLED, inputsOf, REFERENCE, shockAt, shockOf, solverOf, tube } from "./support/euler.js";
import { singleBeam, split } from "./support/euler-parts.js";
import { drifts, meanSize, runExample } from "./support/quantum.js";
import {
  BACKENDS,
  createSolver,
  distance,
  example,
  largest,
  leading,
  LONG,
  newFolder,
  relativeDistance,
  run,
  total,
  valueAt,
} from "./support/tools.js";

const wasm = { backend: "wasm" };
const line = (cells) => ({ x: { from: 0, to: 1, cells } });

test.each(["bose", "fermi", "boltzmann"])(
  "half-range fluxes of a %s gas equal direct integrals",
  async (statistics) => {
    const states = REFERENCE.splitFluxes.filter(({ stat }) => stat === statistics);
    const { erfs, exps } = incompletePolylogs(statistics, 1.5, load("given", 0), load("given", 10));
    const options = { flux: "kfvs", dimensions: 3, velocities: 3, statistics };
    const found = await split(options, states, (_, halves) => [...erfs, ...exps, ...halves]);
    states.forEach(({ n, P, U, normal, Qerf_3_2, Qerf_5_2, Qexp_2, Qexp_3, F_plus, F_minus }, cell) => {
      const [functions, halves] = [found[cell].slice(0, 4), found[cell].slice(4)];
      expect(relativeDistance(functions, [Qerf_3_2, Qerf_5_2, Qexp_2, Qexp_3])).toBeLessThan(1e-10);
      expect(relativeDistance(halves, [...F_plus, ...F_minus])).toBeLessThan(1e-10);
      const [speed, squared] = [normal, U].map((along) => total(U.map((part, i) => part * along[i])));
      const euler = [
        n * speed,
        ...U.map((u, i) => n * speed * u + P * normal[i]),
        speed * (2.5 * P + (n * squared) / 2),
      ];
      const sums = range(5).map((q) => halves[q] + halves[q + 5]);
      expect(relativeDistance(sums, euler)).toBeLessThan(1e-12);
    });
  },
);

test.each(
  ["bose", "fermi", "boltzmann"].flatMap((statistics) => [
    ...[1, 2, 3].map((d) => [statistics, d, "fourth-moment"]),
    [statistics, 2, "printed"],
  ]),
)("the beams of a %s gas in %i dimensions are the %s ones", async (statistics, dimensions, beams) => {
  const states = REFERENCE.beams.filter(
    ({ stat, d, variant }) => stat === statistics && d === dimensions && variant.startsWith(beams),
  );
  const options = { flux: "beam", dimensions, velocities: dimensions, statistics, beams };
  const found = await split(options, states, (closure, halves) => [...closure, ...halves]);
  expect(states).not.toEqual([]);
  states.forEach(({ n, du, w_side, w_centre, Fx_plus, Fx_minus }, cell) => {
    const [offset, side, ...halves] = found[cell];
    expect(distance([offset, side / n, 1 - (2 * dimensions * side) / n], [du, w_side, w_centre])).toBeLessThan(1e-10);
    expect(relativeDistance(halves, [...Fx_plus, ...Fx_minus])).toBeLessThan(1e-10);
  });
});

test.each([
  [{ statistics: "bose" }, 3],
  [{ statistics: "fermi" }, 3],
  [{ flux: "beam", dimensions: 2, statistics: "bose", transport: "eno2" }, 2],
  [{ flux: "beam", dimensions: 2, statistics: "fermi", transport: "eno2" }, 2],
])("%j finds the fugacity and temperature of tubes and moving shocks", async (options, dimensions) => {
  const states = [...REFERENCE.tubes, ...REFERENCE.movingShocks]
    .filter(({ d, stat }) => d === dimensions && stat === options.statistics)
    .flatMap((problem) => Object.values(problem).filter((state) => state.z));
  const profile = (name) => (x) => inputsOf(states[Math.floor(x)])[name];
  const initial = Object.fromEntries(["density", "pressure", "ux"].map((name) => [name, profile(name)]));
  const solver = await solverOf(options, { grid: { x: { cells: states.length } }, initial });
  const [z, T] = ["fugacity", "temperature"].map((name) => solver.output(name));
  expect(largest(states.flatMap((state, n) => [z[n] / state.z - 1, T[n] / state.T - 1]))).toBeLessThan(1e-9);
});

describe("shock tubes", () => {
  test.each(
    leading(2, [
      ["kfvs-tube-bose", 200, 1.28e-2, 0.05],
      ["beam-tube-fermi", 200, 3.35e-3, 0.1],
      ["kfvs-tube-fermi", 200, 6.19e-3, 0.05],
      ["kfvs-tube-bose", 400, 7.94e-3, 0.05],
      ["beam-tube-bose", 200, 1.17e-2, 0.1],
    ]),
  )("at first order, %s on %i cells has the error %d of a separate program", async (name, cells, expected, within) => {
    const { error } = await tube(
      name,
      { "options.transport": "upwind", "grid.x.cells": cells },
      { backend: name.startsWith("kfvs") ? "native" : "wasm" },
    );
    expect(Math.abs(error / expected - 1)).toBeLessThan(within);
  });

  test.each(
    leading(6, [
      ["kfvs-tube-bose", "weno5", 3.5e-3],
      ["kfvs-tube-fermi", "weno5", 1.8e-3],
      ["beam-tube-bose", "eno2", 1.25 * 4.4e-3],
      ["beam-tube-fermi", "eno2", 1.25 * 8.8e-4],
      ["beam-tube-fermi", "weno5", 1.25 * 9.3e-4],
      // The scheme with r = 2 has no published error, and must be as good as TVD2.
      ["beam-tube-bose", "weno3", 1.25 * 5.4e-3],
      ["beam-tube-fermi", "weno3", 1.25 * 1.19e-3],
      ["beam-tube-bose", "tvd2", 1.25 * 5.4e-3],
      ["beam-tube-fermi", "tvd2", 1.25 * 1.19e-3],
      ["beam-tube-bose", "eno3", 1.25 * 4.4e-3],
      ["beam-tube-fermi", "eno3", 1.25 * 8.8e-4],
      ["beam-tube-bose", "weno5", 1.25 * 3.2e-3],
    ]),
  )("%s with %s comes within %d, and does not ring", LONG, async (name, transport, tolerance) => {
    const { error, variation, summary } = await tube(name, { "options.transport": transport });
    expect(summary.repairs.firstOrder).toBe(0);
    expect(error).toBeLessThanOrEqual(tolerance);
    expect(variation).toBeLessThanOrEqual(1.1);
  });

  test.each(["bose", "fermi"])("%s: z stays 0.8 through the fan, and is exact behind the shock", async (statistics) => {
    const { final, exact } = await tube(`kfvs-tube-${statistics}`);
    const { t, star_left, star_right, right_wave } = REFERENCE.tubes.find(
      ({ name, stat }) => name === "kfvs-tube" && stat === statistics,
    );
    const fan = final.fugacity.filter((_, n) => exact.ux[n] > 0 && exact.ux[n] < 0.999 * star_left.u && n < 100);
    const middle = 0.5 + (t * (star_right.u + right_wave.shock_speed)) / 2;
    expect(fan.length).toBeGreaterThan(25);
    expect(largest(fan.map((z) => z - 0.8))).toBeLessThan(2e-3);
    expect(Math.abs(valueAt(final.x, final.fugacity, middle) - star_right.z)).toBeLessThan(2e-3);
    expect(valueAt(exact.x, exact.fugacity, middle)).toBeCloseTo(star_right.z, 8);
  });

  test("degenerate fermions reach the exact states on both sides of the contact", async () => {
    const { final, summary } = await tube("kfvs-tube-degenerate");
    const { star_left, star_right } = REFERENCE.tubes.find(({ name }) => name === "extra-degenerate");
    const ratios = Object.entries({ 0.53: star_left, 0.7: star_right }).flatMap(([x, { n, P, T }]) =>
      Object.entries({ density: n, pressure: P, temperature: T }).map(
        ([name, value]) => valueAt(final.x, final[name], Number(x)) / value - 1,
      ),
    );
    expect(largest(ratios)).toBeLessThan(0.01);
    expect(summary.repairs).toEqual({ firstOrder: 0, tooCold: 0 });
  });

  test("fermions that undershoot their ground state are counted, conserved and still right", async () => {
    const cold = { "initial.fugacity": "", "initial.density": '"x < 0.5 ? 1 : 0.4"', "initial.temperature": 1e-3 };
    const { error, summary } = await tube("kfvs-tube-degenerate", cold);
    expect(summary.repairs.tooCold).toBeGreaterThan(0);
    expect(largest(drifts(summary).slice(0, 2))).toBeLessThan(1e-12);
    expect(error).toBeLessThan(3e-3);
  });

  test("a condensate moves with the gas", async () => {
    const dense = { "initial.fugacity": "", "initial.density": '"x < 0.5 ? 4 : 1"', "initial.temperature": 1 };
    const { final, error, variation } = await tube("kfvs-tube-bose", dense);
    // The share that has condensed depends on the entropy alone, so it keeps its value of 1 - ζ(3/2)/4 through the fan.
    expect(final.condensate[80] / final.density[80]).toBeCloseTo(1 - 2.612375 / 4, 2);
    expect([final.density[80] < 3.9, error < 2e-2, variation < 1.1]).toEqual([true, true, true]);
  });
});

test.each([[{ statistics: "bose" }], [{ flux: "beam", dimensions: 2, statistics: "fermi", transport: "weno5" }]])(
  "%j carries a wave of density at fifth order",
  async (options) => {
    const mean = await solverOf(options, { grid: line(1), initial: { fugacity: 0.5 } });
    const [[n], [pressure]] = ["density", "pressure"].map((name) => mean.output(name));
    const errors = [];
    for (const cells of [20, 80]) {
      const density = (x) => n * (1 + 0.1 * Math.sin(2 * Math.PI * x));
      const setup = { grid: line(cells), initial: { density, pressure, ux: 0.5 }, time: { cfl: 0.4 } };
      const solver = await solverOf(options, setup);
      solver.advanceTo(0.1);
      errors.push(meanSize([...solver.positions("x")].map((x, i) => solver.output("density")[i] - density(x - 0.05))));
    }
    expect(Math.log(errors[0] / errors[1]) / Math.log(4)).toBeGreaterThanOrEqual(4.5);
  },
);

test.each([1, -1])("ENO3 carries a single beam of speed %i at third order", async (speed) => {
  const model = singleBeam(speed);
  const errors = [];
  for (const cells of [80, 160]) {
    const solver = await createSolver({ model }, { grid: line(cells), initial: { density: Math.exp } }, wasm);
    solver.advanceTo(0.1);
    const misses = [...solver.positions("x")].map((x, i) => solver.output("density")[i] - Math.exp(x - 0.1 * speed));
    // The jump at the ends has not come this far.
    errors.push(meanSize(misses.slice(0.45 * cells, 0.55 * cells)));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThanOrEqual(2.9);
});

test.each([
  [{ statistics: "bose" }, 3, 0.9, "wall"],
  [{ statistics: "bose" }, 3, 0.9, "characteristic-wall"],
  [{ flux: "beam", dimensions: 2, statistics: "fermi", transport: "eno2" }, 2, 0.8, "wall"],
  [{ flux: "beam", dimensions: 2, statistics: "fermi", transport: "eno2" }, 2, 0.8, "characteristic-wall"],
])("%j: a shock comes back from a flat wall as theory says (%i, %d, %s)", async (options, d, z, wall) => {
  const shock = shockOf(d, options.statistics, z);
  const { P, shock_speed } = shock.head_on_reflection;
  const setup = { grid: line(200), initial: shockAt(shock, 0.8), boundaries: { x: { low: "inflow", high: wall } } };
  const solver = await solverOf(options, setup);
  solver.advanceTo(0.6);
  const [{ faces, sums }, pressure] = [solver.observe().walls["x.high"], [...solver.output("pressure")]];
  const front = pressure.findIndex((value) => value > (P + shock.state2.P) / 2) / 200;
  expect(largest([faces.pressure[0], sums.drag, pressure[150]].map((value) => value / P - 1))).toBeLessThan(0.01);
  expect(Math.abs((front - 1) / 0.5 / shock_speed - 1)).toBeLessThan(0.01);
  expect(largest([faces.massFlux[0], faces.heatFlux[0]])).toBe(0);
});

describe("on a mapped grid", () => {
  const KFVS = { statistics: "bose", transport: "weno5", map: CRUMPLED[2] };
  const BEAMS = { flux: "beam", dimensions: 2, statistics: "fermi", transport: "eno2", map: CRUMPLED[2] };
  const plane = { x: { cells: 9 }, y: { cells: 10 } };
  const rough = { fugacity: (x, y) => 0.5 + 0.2 * Math.sin(7 * x * y), ux: (_, y) => 0.4 * y, uy: -0.2 };
  const SCHEMES = leading(2, [
    KFVS,
    BEAMS,
    ...["upwind", "tvd2", "eno3", "weno3"].map((transport) => ({ ...BEAMS, transport })),
    ...["upwind", "eno2"].map((transport) => ({ ...KFVS, transport })),
    { ...KFVS, splitting: "strang" },
    { ...BEAMS, splitting: "none" },
    { ...KFVS, map: CRUMPLED[3] },
    { ...BEAMS, dimensions: 3, transport: "eno3", map: CRUMPLED[3] },
  ]).map((options) => [options, options.map === CRUMPLED[3] ? { ...plane, z: { cells: 7 } } : plane]);

  test.each(SCHEMES)("%j keeps a uniform stream uniform", async (options, grid) => {
    const initial = { fugacity: 0.7, temperature: 1.2, ux: 0.8, uy: -0.5 };
    const solver = await solverOf(options, { grid, initial, boundaries: { x: "inflow", y: "far-field" } });
    solver.advance(20);
    const changes = Object.entries(initial).flatMap(([name, value]) => [...solver.output(name)].map((x) => x - value));
    expect(largest(changes)).toBeLessThan(1e-12);
  });

  test.each(SCHEMES)(
    "%j conserves, and loses between walls only the momentum that they take",
    async (options, grid) => {
      const walls = { y: { low: "wall", high: "characteristic-wall" } };
      for (const [boundaries, kept] of [
        [{}, 4],
        [walls, 2],
      ]) {
        const solver = await solverOf(options, { grid, initial: rough, boundaries });
        const start = solver.observe().totals;
        solver.advance(10);
        expect(largest(drifts({ totals: { start, end: solver.observe().totals } }).slice(0, kept))).toBeLessThan(1e-13);
      }
      const solver = await solverOf(options, { grid, initial: rough, boundaries: walls, time: { dt: 1e-7 } });
      const before = solver.observe();
      solver.advance();
      const lost = ["momentumX", "momentumY"].map(
        (name) => (before.totals[name] - solver.observe().totals[name]) / 1e-7,
      );
      const loads = ["drag", "lift"].map((name) => total(Object.values(before.walls).map(({ sums }) => sums[name])));
      expect(relativeDistance(loads, lost)).toBeLessThan(1e-5);
    },
  );

  test.each(leading(1, [BEAMS, KFVS]))(
    "%j is the same on every back end and team, and across a restart",
    LONG,
    async (options) => {
      const flow = {
        ...{ model: "quantum-euler", options, grid: plane, time: { steps: 6 }, output: { vtk: false } },
        initial: { fugacity: "0.5 + 0.2 sin(7 x y)", ux: "0.4 y", uy: -0.2 },
        boundaries: { x: "wall", y: { low: "characteristic-wall", high: { type: "inflow", uy: "-0.2 - t" } } },
      };
      // Only the full suite waits for the C compiler.
      const [backends, finals] = [leading(2, BACKENDS), []];
      for (const backend of backends) finals.push((await run(flow, { backend })).final);
      expect(finals[1]).toEqual(finals[0]);
      const [backend, values] = [backends.at(-1), finals.map((final) => Object.values(final).flat())];
      expect(relativeDistance(values.at(-1), values[0])).toBeLessThan(1e-12);
      const { out } = await run({ ...flow, time: { steps: 2 } }, { backend, threads: 3 });
      expect((await run(flow, { backend, threads: 2, out, resume: true })).final).toEqual(finals.at(-1));
    },
  );
});

test.each(["upwind", "weno5"])(
  "with %s, a far field lets a shock out and sends back less than 3 in 100",
  async (transport) => {
    const { final } = await runExample("kfvs-tube-bose", { "options.transport": transport, "time.end": 0.6 }, wasm);
    const { star_right } = REFERENCE.tubes.find(({ name, stat }) => name === "kfvs-tube" && stat === "bose");
    // At first order this is Eq. 38 to the letter, which sends back 2.4%.
    expect(largest(final.pressure.slice(70).map((pressure) => pressure / star_right.P - 1))).toBeLessThan(0.03);
  },
);

test("the step allows for a jet that is faster than the gas that it enters", async () => {
  const boundaries = { x: { low: { type: "inflow", ux: 10 }, high: "outflow" } };
  const solver = await solverOf({ statistics: "bose" }, { grid: line(200), initial: { fugacity: 0.8 }, boundaries });
  solver.advanceTo(0.1);
  // Two equal gases meet halfway in speed.
  expect(solver.output("ux")[115]).toBeCloseTo(5, 1);
});

test("streams that collide at Mach 15 cross a few faces at first order, and give the exact shocks", async () => {
  const state = { "initial.fugacity": 0.1, "initial.temperature": 1, "initial.ux": '"x < 0.5 ? 20 : -20"' };
  const { summary, error, exact } = await tube("kfvs-tube-bose", { ...state, "time.end": 0.015 });
  expect(summary.repairs.firstOrder).toBeGreaterThan(0);
  expect(error / largest(exact.density)).toBeLessThan(0.01);
});

test("a hypersonic gas on a characteristic wall stops the run, and the advice helps", async () => {
  const failureWith = async (wall) => {
    const settings = ["initial.ux=12", `boundaries.x=${wall}`, "time.end=0.02", "output.plots=false"];
    const { data } = readCase(example("kfvs-tube-bose.yaml"), settings);
    return (await runCase(data, { ...wasm, threads: 1, out: newFolder() })).failure?.reason;
  };
  expect(await failureWith("characteristic-wall")).toMatch(/not a positive number; .* make that a wall/);
  expect(await failureWith("wall")).toBeUndefined();
});

test("the audit of the beams passes, and reads every fact", LONG, async () => {
  const options = { flux: "beam", dimensions: 2, statistics: "fermi", transport: "weno3", axes: 1 };
  const { checks, facts } = await audit({ model: "quantum-euler", options });
  expect([...checks.filter(({ passed }) => !passed), ...facts.filter((fact) => fact.checks.length === 0)]).toEqual([]);
  expect(checks.map(({ id }) => id)).toEqual(expect.arrayContaining(["beams.sum", "bound.halves", "weno3.exact"]));
});

test.each([
  [{ "initial.fugacity": 1.2 }, /fugacity of bosons must be at most 1; give the density instead/],
  [{ "options.beams": "printed" }, /printed beams are those of flux: beam with dimensions: 2/],
  [{ "options.transport": "eno2", "options.stepping": "first-order" }, /follows each beam, and kfvs has none/],
  [{ "options.dimensions": 1, "grid.y.cells": 4 }, /a grid of 2 axes needs 2 dimensions/],
  [{ map: "wedge" }, /the grid needs 2 axes, not 1/],
  [{ "time.cfl": 1.5 }, /for stability, at most 1/],
  [{ "time.dt": 0.01 }, /dt is too long to be stable/],
  [
    { "options.statistics": "fermi", "initial.fugacity": "", "initial.temperature": "" },
    /beyond saturation; raise the pressure/,
    { "initial.density": 5, "initial.pressure": 1 },
  ],
])("%j is refused with its cause", async (changes, message, more = {}) => {
  await expect(runExample("kfvs-tube-bose", { ...changes, ...more }, wasm)).rejects.toThrow(message);
});

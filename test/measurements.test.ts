import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { readArrays } from "../api/plot/arrays.js";
import { plot, sweep } from "../index.js";
import { line } from "./support/model-files.js";
import { historyOf, runChanged } from "./support/research.js";
import { caseFile, command, distance, LONG, newFolder, relativeDistance, run } from "./support/tools.js";

const PLANE = {
  model: "juttner",
  options: { order: 2 },
  grid: { x: { to: 1, cells: 6 }, y: { to: 1, cells: 10 } },
  initial: { density: "2 + x + 3 y", ux: "0.1 sin(2 pi y)", uy: "0.1 sin(2 pi x)" },
  outputs: { flux: "density ux" },
  time: { steps: 6 },
  output: {
    every: 3,
    distribution: true,
    probes: { a: { x: 0.3, y: 0.49 }, edge: { x: 0, y: 0.35 } },
    integrals: { number: "density", moment: "y density" },
  },
};
const npz = ({ out }, file) => readArrays(join(out, file));

describe("measurements", () => {
  test("probes interpolate, also across a periodic end, and integrals are sums over cells", async () => {
    const result = await run(PLANE);
    const [probes, history] = [historyOf(result, "probes.csv"), historyOf(result)];
    expect(
      distance([probes["a.density"][0], probes["edge.density"][0], history.number[0]], [3.77, 3.55, 4]),
    ).toBeLessThan(1e-12);
    expect([probes.time, result.summary.integrals.moment]).toEqual([history.t, history.moment.at(-1)]);
    expect(npz(result, "fields/000000006.npz").flux.read()).toEqual(result.final.flux);
    expect(npz(result, "fields/000000003.npz").time.read()).toEqual([history.t[3]]);
  });

  test("are the same on threads, and go on across a resume", LONG, async () => {
    const whole = await run(PLANE);
    const { out } = await run({ ...PLANE, time: { steps: 3 } }, { threads: 2 });
    const parts = await run(PLANE, { out, threads: 3, resume: true });
    for (const file of ["probes.csv", "history.csv"])
      for (const [name, values] of Object.entries(historyOf(whole, file)))
        expect(distance(historyOf(parts, file)[name], values), name).toBeLessThan(1e-12);
    expect(readFileSync(join(out, "distribution.npz")).equals(readFileSync(join(whole.out, "distribution.npz")))).toBe(
      true,
    );
  });

  test("outputs see the time at the end of a split step, and how often they are taken changes nothing", async () => {
    const flow = {
      model: "rarefied",
      options: { stepping: "heun" },
      grid: line(8),
      parameters: { knudsen: "0.002 + 0.1 t" },
      initial: { ux: "0.1 sin(2 pi x)" },
      outputs: { now: "t" },
      time: { steps: 6 },
    };
    const [often, seldom] = [await run({ ...flow, output: { historyEvery: 1 } }), await run(flow)];
    expect([often.final, often.final.now[0]]).toEqual([seldom.final, seldom.summary.time]);
  });

  test("a resume may measure something else, but not change the force", async () => {
    const flow = {
      model: "semiclassical-bgk",
      grid: line(8),
      force: { x: 0.1 },
      output: { integrals: { a: 1, b: 2 } },
      time: { steps: 2 },
    };
    const { out } = await run(flow);
    const resume = (changes) => run({ ...flow, time: { steps: 3 }, ...changes }, { out, resume: true });
    await expect(resume({ force: { x: 0.2 } })).rejects.toThrow(/cannot be resumed, because it had force/);
    expect(historyOf(await resume({ output: { integrals: { c: 3, b: 2 } } }))).toMatchObject({
      b: [2, 2, 2, 2],
      c: [NaN, NaN, NaN, 3],
    });
  });

  test("a probe on a curved grid reads its nearest cell, and one outside it or in a body is refused", async () => {
    const ring = { model: "relativistic-euler", grid: line(8), time: { steps: 0 } };
    const ribbon = {
      ...ring,
      model: "graphene",
      grid: { x: { cells: 8 }, y: { cells: 8 } },
      initial: { density: "1 + x", obstacle: "y > 6" },
    };
    const probed = (flow, place) => run({ ...flow, output: { probes: { a: place } } });
    expect(historyOf(await probed(ribbon, { x: 2.2, y: 2 }), "probes.csv")["a.density"][0]).toBeCloseTo(
      1 + 2.5 * Math.sqrt(0.75),
      12,
    );
    await expect(probed(ribbon, { x: 2, y: 7.5 })).rejects.toThrow(/within an obstacle/);
    const polar = {
      ...ring,
      model: "vielbein",
      map: "polar",
      options: { ruleX: "H(2;3)", ruleY: "H(2;3)" },
      grid: line(8, 1, 2),
      boundaries: { x: "wall" },
    };
    await expect(probed(polar, { x: 5 })).rejects.toThrow(/outside the grid/);
  });

  test("a step that grows takes Bjorken flow from t = 0.001 in few steps", async () => {
    const { summary } = await run({
      model: "juttner",
      options: { geometry: "bjorken", order: 8, radialOrder: 2 },
      parameters: { tau: 0 },
      time: { start: 0.001, end: 10, dt: "0.02 t" },
    });
    expect(summary.steps).toBe(Math.ceil(Math.log(1e4) / Math.log(1.02)));
    expect(summary.differences.inviscid.energyDensity.relative).toBeLessThan(1e-4);
  });
});

describe("units", () => {
  const HBAR_C = 197.3269804;
  const GLUONS = {
    model: "juttner",
    options: { order: 2 },
    grid: { x: { to: "2 fm", cells: 8 } },
    parameters: { etaOverS: 0.2, degeneracy: 16 },
    initial: { temperature: "x < 1 fm ? 600 MeV : 0.4 GeV", chemicalPotential: 0 },
    time: { end: "0.25 fm/c" },
  };

  test("any base units give the flow of the plain numbers", LONG, async () => {
    const initial = { temperature: `(x < 1 ? 600 : 400) / ${HBAR_C}`, chemicalPotential: 0 };
    const plain = await run({
      ...GLUONS,
      options: { order: 2, referenceTemperature: 600 / HBAR_C },
      grid: line(8, 0, 2),
      initial,
      time: { end: 0.25 },
    });
    for (const [units, label, size] of [
      [undefined, "MeV", HBAR_C],
      [{ length: "fm" }, "1/fm", 1],
      [{ length: "fm", energy: "GeV" }, "GeV", HBAR_C / 1000],
    ]) {
      const { final, summary } = await run({
        ...GLUONS,
        units,
        options: { order: 2, family: "A", ...(units && { referenceTemperature: "600 MeV" }) },
      });
      expect(summary.units).toMatchObject({ temperature: label, x: "fm", t: "fm/c", density: "1/fm^3" });
      expect(
        relativeDistance(
          final.temperature,
          plain.final.temperature.map((value) => value * size),
        ),
      ).toBeLessThan(1e-8);
      expect(relativeDistance(final.density, plain.final.density)).toBeLessThan(1e-8);
    }
  });

  test("graphene's tau becomes one in steps", () => {
    const { problem, units } = planCase({
      model: "graphene",
      grid: { x: { cells: 4 }, y: { to: "1 um", cells: 4 } },
      parameters: { tau: "2 ps" },
      initial: { temperature: "300 K" },
    });
    expect(problem.parameters[0].profile).toBeCloseTo(8.5, 12);
    expect(units.temperature).toBe("K");
  });

  test.each([
    [{ initial: { temperature: "2 fm" } }, /not those of energy/],
    [{ constants: { T0: "3 fm" }, initial: { temperature: "T0" } }, /not those of energy/],
    [{ initial: { ux: "1 MeV" } }, /has no unit/],
    [{ units: { length: "MeV" } }, /a unit such as fm/],
    [{ model: "rarefied", units: { length: "um" } }, /juttner and graphene take any units/],
  ])("%j is refused", (change, cause) => {
    expect(() => planCase({ ...GLUONS, ...change })).toThrow(cause);
  });
});

describe("sweeps", () => {
  const FLOW = {
    model: "hermite-lattice",
    grid: { x: { cells: 16 } },
    constants: { u: 0.01 },
    initial: { uy: "u sin(2 pi x / 16)" },
    time: { steps: 20 },
    output: { integrals: { size: "uy^2" } },
    sweep: { "parameters.tau": [0.6, 0.4, 1], "constants.u": [0.01, 0.02] },
  };
  const options = { backend: "wasm", threads: 1 };

  test("run every combination, outlive a failure, go on after a stop, and take more values", LONG, async () => {
    const [out, stop, started] = [newFolder(), new AbortController(), []];
    const notify = (message) => / of \d+, /.test(message) && started.push(message) === 2 && stop.abort();
    expect((await sweep(FLOW, { ...options, out, notify, signal: stop.signal })).stopped).toBe(true);
    const { rows } = await sweep(FLOW, { ...options, out, notify });
    expect(rows.map(({ status }) => status)).toEqual([
      "finished",
      "finished",
      "refused",
      "refused",
      "finished",
      "finished",
    ]);
    expect(started.filter((message) => message.startsWith("1 of"))).toHaveLength(1);
    expect(rows[1].results.size / rows[0].results.size).toBeCloseTo(4, 6);
    expect(readFileSync(join(out, "sweep.csv"), "utf8")).toMatch(
      /^parameters.tau,constants.u,status,.*size,cause\n.*tau must be/s,
    );
    expect(existsSync(join(out, "sweep.png"))).toBe(true);

    started.length = 0;
    await sweep(
      { ...FLOW, sweep: { "parameters.tau": [0.6, 0.8, 1], "constants.u": [0.01] } },
      { ...options, out, notify },
    );
    expect(started).toEqual(["2 of 3, parameters.tau=0.8 constants.u=0.01:"]);
    await expect(sweep({ ...FLOW, time: { steps: 3 } }, { ...options, out })).rejects.toThrow(/sweep of another case/);
  });

  test("a fault of every run is one of the case", async () => {
    const { status, stderr } = await command([
      "sweep",
      caseFile({ ...FLOW, sweep: { "parameters.tua": [1, 2] } }),
      "--out",
      newFolder(),
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/did you mean "tau"/)]);
  });
});

describe("figures", () => {
  const svg = (out, name) => readFileSync(join(out, `${name}.svg`), "utf8");

  test("show the fields, cuts and scales that are asked for", LONG, async () => {
    const [{ out: results }, out] = [await run(PLANE), newFolder()];
    await plot(results, {
      out,
      fields: ["density", "ux"],
      cut: { y: 0.52 },
      limits: { x: [0.2, 0.9], density: [1, 10] },
      log: ["density"],
      streamlines: true,
    });
    const stems = [
      "distribution",
      "integrals",
      "map-density",
      "map-ux",
      "probes",
      "profiles",
      "series-density",
      "series-ux",
    ];
    expect(readdirSync(out).filter((name) => name.endsWith(".svg"))).toEqual(stems.map((stem) => `${stem}.svg`));
    expect(svg(out, "profiles")).toMatch(/x, at y = 0.55.*velocity u<tspan/s);
    expect(svg(out, "map-density")).toMatch(/log color scale|stroke="white"/);
    for (const [choices, cause] of [
      [{ fields: ["densty"] }, /did you mean "density"/],
      [{ cut: { y: 2 } }, /on the grid/],
      [{ limits: { x: [1, 0] } }, /lower one first/],
    ])
      await expect(plot(results, choices)).rejects.toThrow(cause);
  });

  test("carry units", LONG, async () => {
    const { out } = await runChanged("graphene-hall", "time.end=1 ps");
    await plot(out);
    expect(svg(out, "probes")).toMatch(/t \(µm\/vF\).*temperature T \(K\)/s);
  });
});

import { expect, test } from "vitest";
import { readColumns } from "../api/run/table.js";
import { radialSimilarity } from "../generator/exact/radial-similarity.js";
import { audit, readClaims } from "../index.js";
import { crossing, focusIn, radial, ratioError, WASM } from "./support/massless.js";
import { createSolver, distance, example, fixture, largest, leading, run, slowTest, valueAt } from "./support/tools.js";

const { selfSimilar, scheme } = fixture("ultrarelativistic-radial");
const model = "ultrarelativistic-radial";
const EXAMPLES = { example3: "bubble-expansion", example4: "bubble-collapse", example5: "wave" };

test.each(Object.entries(selfSimilar))("the self-similar flow %s is that of a separate program", (_, expected) => {
  const { front, ahead, core, at } = radialSimilarity(expected.d, expected.v0);
  const pairs = [
    [front, expected.shock_speed ?? expected.core_edge_speed],
    [core.pressure, expected.p_core],
    [ahead.pressure, expected.p_plus ?? expected.p_core],
    [1 + ahead.ux, 1 + (expected.v_plus ?? 0)],
    ...expected.xi_p_v.flatMap(([xi, p, v]) => [
      [at(1 / xi).pressure, p],
      [1 + at(1 / xi).ux, 1 + v],
    ]),
  ];
  expect(largest(pairs.map(([found, value]) => ratioError(found, value)))).toBeLessThan(1e-6);
});

test("a fast expansion leaves a vacuum in 3 dimensions, and a core at rest in 2", () => {
  expect(radialSimilarity(3, 0.9).at(1.01)).toEqual({ pressure: 0, ux: NaN });
  expect(radialSimilarity(2, 0.9)).toMatchObject({ front: expect.closeTo(Math.sqrt(1 / 3), 9), core: { ux: 0 } });
});

test.each(leading(1, [2, 3]))("a gas at rest in %i dimensions stays so for 1000 steps", async (dimensions) => {
  const { final } = await run(
    { model, options: { dimensions }, grid: { x: { cells: 50 } }, time: { steps: 1000 } },
    WASM,
  );
  expect(largest([...final.pressure.map((p) => p - 1), ...final.ux])).toBeLessThan(1e-12);
});

test.each(
  leading(1, [
    [2, 0.001],
    [3, 0.003],
  ]),
)(
  "an implosion in %i dimensions has the shock of the self-similar flow, and its core within %d",
  async (d, tolerance) => {
    const { final, out } = await radial("implosion", d, 1000, { end: 1, seen: 2 });
    const { shock_speed, p_core, p_plus } = selfSimilar[`example1_d${d}`];
    expect(Math.abs(crossing(final.x, final.pressure, (p_core + p_plus) / 2) - shock_speed)).toBeLessThan(0.002);
    expect(ratioError(valueAt(final.x, final.pressure, 0.2), p_core)).toBeLessThan(tolerance);
    expect(readColumns(`${out}/reference-self-similar.csv`).pressure[0]).toBeCloseTo(p_core, 6);
  },
);

test.each(leading(1, Object.entries(scheme)))(
  "%s at N = 600 has the values of a separate program",
  async (name, expected) => {
    const everyStep = { "output.historyEvery": 1 };
    const { final, out } = await radial(EXAMPLES[name.split("_")[0]], expected.d, 600, { end: 6, seen: 6 }, everyStep);
    const probed = (output) => expected.probe_x.map((x) => valueAt(final.x, final[output], x));
    expect(largest(probed("pressure").map((p, k) => ratioError(p, expected.p[k])))).toBeLessThan(1e-7);
    expect(distance(probed("ux"), expected.v)).toBeLessThan(1e-9);
    const { time, pressure } = focusIn(out);
    expect(ratioError(pressure, expected.axis_peak_p)).toBeLessThan(1e-7);
    expect(time).toBeCloseTo(expected.focus_time, 9);
  },
);

test("a shell between walls keeps its energy to first order", async () => {
  const loss = async (cells) => {
    const flow = {
      grid: { x: { from: 1, to: 2, cells } },
      initial: { ux: "0.5 sin(pi x)" },
      boundaries: { x: "wall" },
    };
    const { totals } = (await run({ model, ...flow, time: { end: 2 } }, WASM)).summary;
    return ratioError(totals.end.energy, totals.start.energy);
  };
  const [coarse, fine] = [await loss(100), await loss(400)];
  expect(Math.log(coarse / fine) / Math.log(4)).toBeGreaterThan(0.9);
});

slowTest("fields do not depend on the threads, or on being resumed", async () => {
  const flow = {
    model,
    grid: { x: { cells: 37 } },
    initial: { ux: "0.9 sin(9 x)" },
    boundaries: { x: { low: "wall", high: { type: "inflow", ux: "-0.5 t" } } },
  };
  for (const backend of ["wasm", "native"]) {
    const [alone, { out }] = [
      await run({ ...flow, time: { steps: 30 } }, { backend }),
      await run({ ...flow, time: { steps: 7 } }, { backend }),
    ];
    const team = await run({ ...flow, time: { steps: 30 } }, { backend, threads: 3, out, resume: true });
    expect([team.summary.threads, team.final]).toEqual([3, alone.final]);
  }
});

slowTest("the audit has the numerical eigenvalues of a separate program, and refutes Eq. B.17", async () => {
  const { facts, claims } = await audit(
    { model, options: { dimensions: 3 } },
    { claims: readClaims(example("claims/kunik-2024.yaml")) },
  );
  const speeds = [0, 3].map((k) => Number(facts.find(({ id }) => id === `eigenvalue[${k}]`).value));
  expect(distance(speeds, [-0.004526, 0.746356])).toBeLessThan(1e-6);
  expect(claims.map(({ verdict }) => verdict)).toEqual(["agrees", "differs", "differs"]);
});

test.each([
  [{ initial: { ux: (x) => (x > 0.7 ? -1 : 0) } }, /cell \(7\).*ux must be below 1/],
  [{ initial: { pressure: (x) => 0.5 - x } }, /cell \(5\).*pressure must be a finite number above 0/],
  [{ grid: { x: { from: -1, to: 1, cells: 10 } } }, /x is the radius/],
  [{ boundaries: { x: "periodic" } }, /cannot be periodic/],
  [{ boundaries: { x: { type: "inflow", ux: 0.5 } } }, /nothing can flow in at x = 0/],
  [{ time: { cfl: 1.1 } }, /at most 1/],
])("a wrong setup is refused (%#)", async (changes, message) => {
  await expect(createSolver({ model }, { grid: { x: { cells: 10 } }, ...changes }, WASM)).rejects.toThrow(message);
});

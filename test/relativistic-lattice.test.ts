import { describe, expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { deriveLattice } from "../generator/numerics/cubic-lattice.js";
import { readCase, richardson } from "../index.js";
import { populationsOf } from "./support/juttner.js";
import { expectSoundSupernova } from "./support/supernova.js";
import {
  BACKENDS,
  createSolver,
  distance,
  example,
  fixture,
  largest,
  leading,
  LONG,
  relativeDistance,
  run,
  seeded,
  slowTest,
  total,
  valueAt,
} from "./support/tools.js";

const { directions, equilibria, gluon_tubes: gluonTubes, tubes } = fixture("relativistic-lattice");
const model = "relativistic-lattice";
const gluons = (...settings) => run(readCase(example("gluon-tube.yaml"), settings).data);

test.each(equilibria)(
  "the equilibria at c_l = $c_l equal the reference",
  async ({ n, P, u: [ux, uy, uz], c_l, f, g }) => {
    const solver = await createSolver(
      { model, options: { latticeSpeed: c_l } },
      { grid: { x: { cells: 1 } }, initial: { density: n, pressure: P, ux, uy, uz } },
      { backend: "wasm" },
    );
    const order = deriveLattice("D3Q19").links.map(({ velocity }) =>
      directions.findIndex((e) => e.every((step, axis) => step === velocity[axis])),
    );
    expect(
      distance(
        populationsOf(solver, "f"),
        [f, g].flatMap((set) => order.map((q) => set[q])),
      ),
    ).toBeLessThan(1e-13);
  },
);

test.each([
  ...BACKENDS.map((backend) => [1, "ultrarelativistic", backend]),
  [10, "ultrarelativistic", "wasm"],
  [1, "ideal", "wasm"],
])(
  "at c_l = %d an %s state comes back from its equilibrium, up to |u| = 0.9 (%s)",
  async (latticeSpeed, eos, backend) => {
    const random = seeded(13);
    const states = range(50).map((n) => {
      const v = range(3).map(() => 2 * random() - 1);
      const [ux, uy, uz] = v.map((part) => (part * 0.9 * n) / 49 / Math.hypot(...v));
      return { density: 0.5 + random(), pressure: 0.5 + random(), ux, uy, uz };
    });
    const initial = Object.fromEntries(
      Object.keys(states[0]).map((name) => [name, (x) => states[Math.floor(x)][name]]),
    );
    const solver = await createSolver(
      { model, options: { latticeSpeed, eos } },
      { grid: { x: { cells: 50 } }, initial },
      { backend },
    );
    for (const name in initial)
      expect(
        distance(
          solver.output(name),
          states.map((state) => state[name]),
        ),
        name,
      ).toBeLessThan(1e-13);
  },
);

describe.each([1, 2, 10])("small waves at c_l = %d", (latticeSpeed) => {
  const k = (2 * Math.PI) / 400;
  const wave =
    (size, level = 0) =>
    (x) =>
      level + 1e-6 * size * Math.sin(k * x);
  /** The rate at which the root mean square of `departure` decays, over ν k². */
  async function decay(initial, departure, options = {}, parameters = {}) {
    const solver = await createSolver(
      { model, options: { latticeSpeed, ...options } },
      { grid: { x: { cells: 400 } }, initial, parameters: { tau: 0.8, ...parameters } },
    );
    const [early, late] = [200, 1400].map(
      (time) => (solver.advanceTo(time), Math.sqrt(total(departure(solver).map((value) => value ** 2)))),
    );
    return Math.log(early / late) / 1200 / ((latticeSpeed * 0.3) / 3) / k ** 2;
  }

  test("shear and density decay at nu k^2", async () => {
    expect(Math.abs((await decay({ uy: wave(1) }, (solver) => solver.output("uy"))) - 1)).toBeLessThan(0.01);
    expect(
      Math.abs(
        (await decay({ density: wave(1, 1), pressure: 1 }, (solver) => solver.output("density").map((n) => n - 1))) - 1,
      ),
    ).toBeLessThan(0.01);
  });

  test("sound decays at (3 - 1/c_l^2) nu k^2 / 2", async () => {
    const travelling = (solver) =>
      solver.output("ux").map((u, n) => u + (Math.sqrt(3) / 4) * (solver.output("pressure")[n] - 1));
    const rate = await decay({ density: 1, pressure: wave(4 / Math.sqrt(3), 1), ux: wave(1) }, travelling);
    expect(Math.abs(rate / ((3 - latticeSpeed ** -2) / 2) - 1)).toBeLessThan(0.01);
  });
});

slowTest("sound in an ideal gas travels at the root of gamma P/(eps + P)", async () => {
  const [gamma, mass] = [1.4, 2];
  const enthalpy = mass + gamma / (gamma - 1);
  const speed = Math.sqrt(gamma / enthalpy);
  const shape = (t) => `1e-6 sin(2 pi (x - ${speed} ${t}) / 400)`;
  const initial = {
    density: `1 + ${shape("* 0")} / ${gamma}`,
    pressure: `1 + ${shape("* 0")}`,
    ux: `${shape("* 0")} / ${enthalpy * speed}`,
  };
  const { summary } = await run({
    model,
    options: { eos: "ideal" },
    parameters: { tau: 0.55, gamma, mass },
    grid: { x: { cells: 400 } },
    initial,
    time: { end: 300 },
    exact: { pressure: `1 + ${shape("t")}` },
  });
  expect(summary.differences.exact.pressure.max).toBeLessThan(5e-9);
});

describe("the gluon tube", () => {
  test.each(gluonTubes)(
    "at eta/s = $eta_over_s agrees with a separate program",
    async ({ eta_over_s, cell, n, P, u }) => {
      const { final, summary } = await gluons(`parameters.etaOverS=${eta_over_s}`);
      expect(summary).toMatchObject({ steps: 400, units: { x: "fm", pressure: "GeV/fm^3", temperature: "MeV" } });
      expect(
        distance(
          [final.density, final.pressure, final.ux].flatMap((values) => cell.map((i) => values[i])),
          [...n, ...P, ...u],
        ),
      ).toBeLessThan(1e-8);
    },
  );

  test("reaches the inviscid plateau", async () => {
    const { final } = await gluons();
    expect(Math.abs(valueAt(final.x, final.pressure, 0.32) / 3.470384 - 1)).toBeLessThan(1e-3);
    expect(Math.abs(valueAt(final.x, final.ux, 0.32) / 0.191456 - 1)).toBeLessThan(3e-4);
  });

  slowTest("converges at second order from 50 to 3200 cells", async () => {
    const pressures = [];
    for (let cells = 50; cells <= 3200; cells *= 2)
      pressures.push((await gluons(`grid.x.cells=${cells}`)).final.pressure);
    const errors = pressures
      .slice(1)
      .map((fine, n) => total(richardson(pressures[n], fine).relativeErrors) / pressures[n].length);
    for (const order of errors.slice(1).map((error, n) => Math.log2(errors[n] / error)))
      expect(Math.abs(order - 2.025)).toBeLessThan(0.175);
  });

  test("takes its values in any unit of the right kind, and in no other", async () => {
    const [usual, other] = [
      await gluons(),
      await gluons("initial.temperature=0.35 GeV", "initial.pressure=x < 0 fm ? 5430 MeV fm^-3 : 2.22"),
    ];
    expect(relativeDistance(other.final.density, usual.final.density)).toBeLessThan(1e-12);
    await expect(gluons("initial.pressure=x < 0 ? 5 MeV : 2")).rejects.toThrow("cannot be turned into GeV/fm^3");
    await expect(gluons("initial.ux=0.1 fm")).rejects.toThrow("has no unit");
    await expect(gluons("initial.density=3")).rejects.toThrow("give two of the three");
  });
});

describe("tubes at a fixed tau", () => {
  const tube = ({ nL_PL_nR_PR: [nL, PL, nR, PR], cells, steps, tau, c_l }, options = {}) =>
    run({
      model,
      options: { latticeSpeed: c_l, ...options },
      parameters: { tau },
      grid: { x: { from: -cells / 2, cells } },
      initial: { density: `x < 0 ? ${nL} : ${nR}`, pressure: `x < 0 ? ${PL} : ${PR}` },
      boundaries: { x: "outflow" },
      time: { steps },
    });

  test.each(leading(1, tubes))("at c_l = $c_l agree with a separate program", async (expected) => {
    // The end cells of that program are copies of their neighbours, as ghost cells are here.
    const { final } = await tube({ ...expected, cells: expected.cells - 2 });
    expect(
      distance(
        [final.density, final.pressure, final.ux].flatMap((values) => expected.cell.map((i) => values[i - 1])),
        [...expected.n, ...expected.P, ...expected.u],
      ),
    ).toBeLessThan(1e-8);
  });

  test("a pressure ratio of 12 gives the exact plateau and shock position", async () => {
    const [{ final }, { P, u, shock_speed: speed }] = [
      await tube({ ...tubes[1], tau: 0.6 }),
      tubes[1].inviscid_plateau,
    ];
    expect(Math.abs(valueAt(final.x, final.pressure, 0.2 * 135) / P - 1)).toBeLessThan(0.015);
    expect(Math.abs(valueAt(final.x, final.ux, 0.2 * 135) / u - 1)).toBeLessThan(0.005);
    expect(
      Math.abs(final.x[final.pressure.findLastIndex((pressure) => pressure > (P + 1) / 2)] + 0.5 - speed * 135),
    ).toBeLessThan(3);
  });

  test("the positivity bound is 0 in equilibrium, and after one step that of the populations from the other side", async () => {
    const { final } = await tube({ ...tubes[0], cells: 8, steps: 1 }, { diagnostics: true });
    expect(largest([...final.inverseNup.slice(0, 3), ...final.inverseNup.slice(5)])).toBeLessThan(1e-14);
    const [N, u] = [final.density[4] / Math.sqrt(1 - final.ux[4] ** 2), final.ux[4]];
    expect(final.inverseNup[4]).toBeCloseTo(
      largest([1 / (N * (1 + 3 * u)) - 1, 0.41 / N - 1, 0.41 / (N * (1 - 3 * u)) - 1]),
      12,
    );
  });
});

test("the supernova at a fifth of its size stays positive and symmetric", LONG, () => expectSoundSupernova(40));

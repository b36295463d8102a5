import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { readColumns } from "../api/run/table.js";
import { range } from "../generator/algebra/lists.js";
import { termsBetween } from "../generator/models/spin-boltzmann/identities.js";
import { HAMILTONIAN, INTEGRAND } from "../generator/models/spin-boltzmann/options.js";
import { audit, formatAudit, plot, runCase } from "../index.js";
import { runExample } from "./support/quantum.js";
import { gridsOf, model, operatorsOf, spectralError, start, stateOf } from "./support/spin.js";
import { distance, largest, leading, LONG, newFolder, run } from "./support/tools.js";

const wasm = { backend: "wasm" };
const SMALL = { modes: 8, angles: 4, box: 6 };
const MEDIUM = { modes: 16, angles: 8, radii: 8 };
const line = (cells) => ({ x: { from: 0, to: 1, cells } });
const failed = ({ checks }) => checks.filter(({ passed }) => !passed).map(({ id }) => id);

test.each(leading(1, ["wasm", "native", "typescript"]))(
  "%s: Cc and Cd equal those of a separate program",
  async (backend) => {
    expect(await spectralError("state69_N16_J8_M8", backend)).toBeLessThan(1e-11);
  },
);

describe("the algebra", () => {
  test("proves the paper's identities, and sets them in both reports", LONG, async () => {
    const report = await audit({ model, options: { modes: 4, angles: 2, axes: 0 } });
    expect(report.identities.map(({ id }) => id)).toEqual([
      ...[10, 34, 35, 36, 37, 38, 39, 40].map((equation) => `pauli.eq${equation}`),
      ...["scalar.eq5", "scalar.eq10"],
    ]);
    expect(failed(report)).toEqual([]);
    expect(await formatAudit(report, "latex")).toContain("\\langle w_{3}, w_{4}\\rangle_\\eta");
    expect(await formatAudit(report, "html")).toMatch(/id="identities".*class="katex"/s);
  });

  test("does not prove a misprint, nor the scalar operator for matrices", () => {
    const options = { hamiltonian: HAMILTONIAN, integrand: INTEGRAND };
    expect(termsBetween("-i commutator(W2, W1)", "2 cross(W1, W2)", options)).toBeGreaterThan(0);
    expect(termsBetween("-i commutator(H, W1)", "0", options)).toBeGreaterThan(0);
  });

  // The audit holds the running solver to a sum over modes of the plain matrix products.
  test("takes another integrand and another Hamiltonian by the same route", LONG, async () => {
    const formulas = {
      integrand: "W3 W2 W4/3 - tr(W3 W4) W1 + W1 W2 W4 + 2 W3 - 1",
      hamiltonian: "W2 W3 + tr(W4) W1 + W4",
    };
    const report = await audit({ model, options: { modes: 6, angles: 4, radii: 5, axes: 0, ...formulas } });
    expect([failed(report), report.checks.some(({ id }) => id === "solver.shares")]).toEqual([[], true]);
    expect(report.identities.map(({ id }) => id)).toEqual(["pauli.eq36", "pauli.eq38"]);
  });

  test("gives an unpolarised gas the scalar operator, which a user can type", async () => {
    const setup = { initial: { w0: (x, vx, vy) => 0.8 * Math.exp(-((vx - 1) ** 2) / 3 - vy ** 2 / 5) } };
    const scalar = { integrand: "W3 W4 (1 - W1 - W2) - W1 W2 (1 - W3 - W4)", hamiltonian: 0 };
    const [spin, plain] = [
      await operatorsOf(SMALL, setup, "wasm"),
      await operatorsOf({ ...SMALL, ...scalar }, setup, "wasm"),
    ];
    expect(largest(plain.Cd[0])).toBeGreaterThan(0.1);
    expect(distance(spin.Cd.flat(), plain.Cd.flat())).toBeLessThan(1e-12);
    expect(largest(spin.Cc.flat())).toBe(0);
  });
});

test("a uniform field turns the Bloch vector about itself at the rate 2|B|, to second order", async () => {
  const errors = [];
  for (const dt of [0.02, 0.01]) {
    const parameters = { dissipation: 0, fieldX: 3, fieldZ: 4 };
    const solver = await start(SMALL, { initial: { muUp: 1, upY: 1, upZ: 0 }, parameters, time: { dt } }, "wasm");
    const bloch = () => [..."XYZ"].map((axis) => solver.output(`bloch${axis}`)[0]);
    const [, size] = bloch();
    solver.advanceTo(0.2);
    errors.push(
      distance(
        bloch(),
        [-0.8 * Math.sin(2), Math.cos(2), 0.6 * Math.sin(2)].map((part) => size * part),
      ) / size,
    );
  }
  expect(errors[1]).toBeLessThan(4e-3);
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
});

test("the fit finds a Fermi-Dirac state again, which has no relative entropy", async () => {
  const gas = { temperature: 1.5, muUp: 0.5, muDown: -1, ux: 0.3, uy: -0.2 };
  const solver = await start({ modes: 32, angles: 2, radii: 2 }, { initial: { ...gas, upX: 1, turnY: 0.4 } }, "wasm");
  expect(
    distance(
      Object.keys(gas).map((name) => solver.output(name)[0]),
      Object.values(gas),
    ),
  ).toBeLessThan(1e-5);
  expect(Math.abs(solver.output("relativeEntropy")[0])).toBeLessThan(1e-9);
});

describe("on a line", () => {
  const free = { model, options: SMALL, parameters: { dissipation: 0 }, grid: line(8) };

  test("a free unpolarised wave moves with its velocity, at second order", LONG, async () => {
    const errors = [];
    for (const cells of [16, 32]) {
      const initial = { w0: "vx == 1.5 and vy == 0 ? 0.5 + 0.2 sin(2 pi x) : 0" };
      const { final } = await run({ ...free, grid: line(cells), initial, time: { end: 0.04 } }, wasm);
      const misses = final.x.map((x, n) =>
        Math.abs(final.density[n] / 4.5 - 0.5 - 0.2 * Math.sin(2 * Math.PI * (x - 0.06))),
      );
      errors.push(misses.reduce((a, b) => a + b) / cells);
    }
    expect(errors[1]).toBeLessThan(1e-3);
    expect(errors[0] / errors[1]).toBeGreaterThan(3);
  });

  test("reservoirs fill it with the halves of their states that fly in", async () => {
    const beam = (w0, w3) => ({
      type: "dirichlet",
      w0: `vy == 0 and abs(abs(vx) - 4.5) < 0.1 ? ${w0} : 0`,
      w3: `vy == 0 and abs(abs(vx) - 4.5) < 0.1 ? ${w3} : 0`,
    });
    const boundaries = { x: { low: beam(0.4, 0.1), high: beam(0.2, -0.15) } };
    const initial = { w0: "vy == 0 and vx == 4.5 ? 0.1 : 0" };
    const { final } = await run(
      { ...free, grid: line(4), initial, boundaries, time: { end: 2, dt: 0.04 } },
      { backend: "native" },
    );
    const found = [final.density, final.spinZ, final.ux].flat();
    expect(
      distance(
        found,
        [4.5 * 0.6, 2.25 * -0.05, 1.5].flatMap((value) => Array(4).fill(value)),
      ),
    ).toBeLessThan(1e-6);
  });

  test.each(leading(1, [0.4, 0, 1]))(
    "Maxwell walls of accommodation %d keep the mass and bring in their spin",
    async (accommodation) => {
      const wall = { type: "maxwell", accommodation, muUp: 1.5, muDown: -1.5, up: [1, 0, 0] };
      const { summary } = await run(
        { ...free, initial: { ux: 0.5, temperature: "1 + x/2" }, boundaries: { x: wall }, time: { steps: 20 } },
        wasm,
      );
      const { start: before, end } = summary.totals;
      expect(Math.abs(end.mass / before.mass - 1)).toBeLessThan(1e-13);
      // Only the velocity -L, which has no mirror image, is emitted by a wall that reflects all.
      expect(end.totalSpinX / end.mass > 1e-3).toBe(accommodation > 0);
    },
  );

  test("a run draws profiles and histories", LONG, async () => {
    const { out } = await run({ ...free, initial: { muUp: "sin(2 pi x)" }, time: { steps: 2 } }, wasm);
    expect((await plot(out)).filter((path) => path.endsWith("png")).map((path) => basename(path))).toEqual([
      "profiles.png",
      "history.png",
    ]);
    expect(readFileSync(join(out, "profiles.svg"), "utf8")).toContain("blochZ");
  });
});

describe("a homogeneous run", () => {
  const changes = Object.fromEntries(Object.entries(MEDIUM).map(([name, value]) => [`options.${name}`, value]));

  test(
    "of the paper's test state warns of its eigenvalues, goes on, and has a row for each velocity",
    LONG,
    async () => {
      const messages = [];
      const notify = (message) => messages.push(message);
      const { out, final, summary } = await runExample(
        "spin-operator",
        { ...changes, "time.steps": 2 },
        { ...wasm, notify },
      );
      expect(messages.join()).toMatch(/warning: \d+ times, .*outside \[0, 1\]/);
      expect([summary.status, Object.keys(final).join(), final.vx.length]).toEqual([
        "finished",
        "vx,vy,w0,w1,w2,w3",
        256,
      ]);

      const solver = await start(MEDIUM, stateOf("state69"), "wasm");
      solver.advance(2);
      expect(range(4).map((k) => final[`w${k}`])).toEqual(gridsOf(solver, "f"));
      const names = readFileSync(join(out, "history.csv"), "utf8").split("\n")[0].split(",");
      expect(new Set(names).size).toBe(names.length);
      expect(readColumns(join(out, "history.csv")).lowestEigenvalue[0]).toBeLessThan(-0.05);
      expect((await plot(out)).map((path) => basename(path))).toEqual(
        expect.arrayContaining(["history.png", "map-w3.png"]),
      );
    },
  );

  test.each(leading(1, ["wasm", "native", "typescript"]))(
    "%s: shares its angles among threads, and resumes, bit for bit",
    LONG,
    async (backend) => {
      const runFor = (steps, options) =>
        runExample("spin-relaxation", { ...changes, "time.end": "", "time.steps": steps }, { backend, ...options });
      const [alone, { out }] = [await runFor(3), await runFor(2, { threads: 2 })];
      const team = await runFor(3, { out, resume: true, threads: 3 });
      expect([team.summary.threads, team.final]).toEqual([3, alone.final]);
    },
  );

  test("that blows up stops, and keeps its last good outputs", LONG, async () => {
    const out = newFolder();
    const growing = { model, options: { modes: 4, angles: 2, integrand: "W3 W4" }, time: { steps: 500, dt: 0.01 } };
    const { status, failure } = await runCase(growing, { out, threads: 2, ...wasm });
    expect([status, failure.field]).toEqual(["failed", "w"]);
    expect(readColumns(join(out, "last-good.csv")).density.map(Number.isFinite)).toEqual([true]);
  });
});

test.each([
  [{ options: { box: 10, radius: 7.5 } }, /box of at least 11\.705, or a radius of at most 6\.407/],
  [{ options: { modes: 14 } }, /such as 12 or 16/],
  [{ options: { angles: 7 } }, /such as 6 or 8/],
  [{ options: { integrand: "W1 W2 W3 W4" } }, /at most three of the matrices/],
  [{ options: { integrand: "W1 / W2" } }, /divide by a number/],
  [{ options: { hamiltonian: "W3 W2 W4" } }, /not both W3 and W4|at most three/],
  [{ time: { dt: 0.1 } }, /stable for the collisions.*dt: 0\.0\d+ or less would work/],
  [{ parameters: { field: [0, 0, 1000] } }, /stable for the collisions and the field/],
  [{ grid: line(200), time: { dt: 0.001 } }, /0\.00083/],
  [{ initial: { w0: 0.1, temperature: 1 } }, /w0|temperature/],
])("%j is refused with what would work", async (changes, message) => {
  await expect(run({ model, ...changes }, wasm)).rejects.toThrow(message);
});

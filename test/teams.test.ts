import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCase } from "../index.js";
import { BACKENDS, leading, newFolder, run } from "./support/tools.js";

const unit = (cells) => ({ from: 0, to: 1, cells });
const gas = { model: "juttner", options: { order: 2 }, parameters: { tau: 0.05 }, time: { steps: 9 } };
const FLOWS = {
  "a periodic line": { ...gas, grid: { x: unit(23) }, initial: { ux: "0.3 sin(2 pi x)" } },
  "a plane with an inflow and a wall": {
    ...gas,
    grid: { x: unit(5), y: unit(10) },
    initial: { temperature: "1 + x y" },
    boundaries: { y: { low: { type: "inflow", uy: "0.2 x + t" }, high: "wall" } },
  },
  "a ribbon with an obstacle": {
    model: "graphene",
    grid: { x: { cells: 12 }, y: { cells: 9 } },
    initial: { ux: 0.1, obstacle: "hypot(x - 5, y - 3.5) < 2" },
    boundaries: { x: "inflow", y: "wall" },
    time: { steps: 9 },
  },
  "a relativistic wind on a sphere": {
    model: "relativistic-lattice",
    grid: { x: { cells: 7 }, y: { cells: 5 }, z: { cells: 6 } },
    initial: { uz: 0.1, obstacle: "hypot(x - 3, y - 2, z - 2) < 1.5" },
    boundaries: { z: { low: "inflow", high: "outflow" } },
    time: { steps: 9 },
  },
  "a quantum cavity": {
    model: "quantum-hermite",
    options: { order: 3, dimensions: 2 },
    parameters: { theta0: -2, knudsen: "0.1 + y" },
    grid: { x: unit(5), y: unit(10) },
    boundaries: { x: "wall", y: { low: "inflow", high: { type: "wall", ux: "0.5 x + t" } } },
    time: { steps: 9 },
  },
  "a plane of fermions whose step the collisions set": {
    model: "semiclassical-bgk",
    options: { points: 8, statistics: "fermi", transport: "tvd", stepping: "explicit" },
    parameters: { knudsen: 1e-3 },
    grid: { x: unit(5), y: unit(10) },
    initial: { fugacity: "1 + x y", uy: 0.2 },
    boundaries: { y: "wall" },
    time: { steps: 9 },
  },
  "spins between a reservoir and a wall": {
    model: "spin-boltzmann",
    options: { modes: 6, angles: 4, box: 6 },
    parameters: { field: [0, "cos(x + t)", 1] },
    grid: { x: unit(7) },
    initial: { muUp: "x", turn: ["vx", 0, "vy x"] },
    boundaries: { x: { low: { type: "dirichlet", muDown: "t" }, high: { type: "maxwell", accommodation: 0.4 } } },
    time: { steps: 9 },
  },
  "a solid cavity": {
    model: "hermite-lattice",
    grid: { x: { cells: 11 }, y: { cells: 6 }, z: { cells: 31 } },
    initial: { uz: "0.05 sin(x + y z)" },
    boundaries: { x: "wall", z: { low: "wall", high: { type: "wall", ux: 0.1 } } },
    time: { steps: 9 },
  },
};
/** Each flow on one back end, and then on the others. */
const PAIRS = [0, 1, 2].flatMap((turn) => Object.keys(FLOWS).map((name, n) => [BACKENDS[(n + turn + 2) % 3], name]));
const bytes = ({ out }, ...path) => readFileSync(join(out, ...path)).toString("latin1");
const newest = ({ out }, folder, ending) => readdirSync(join(out, folder)).findLast((name) => name.endsWith(ending));
const files = (result) => [
  bytes(result, "final.csv"),
  bytes(result, "fields", newest(result, "fields", "vti")),
  bytes(result, "checkpoints", newest(result, "checkpoints", "f64")),
];

test.each(leading(Object.keys(FLOWS).length, PAIRS))(
  "%s: %s is the same, bit for bit, on 1 and 3 threads",
  async (backend, name) => {
    const [alone, team] = [await run(FLOWS[name], { backend }), await run(FLOWS[name], { backend, threads: 3 })];
    expect(team.summary).toMatchObject({ threads: 3, backend, steps: 9 });
    expect(files(team)).toEqual(files(alone));
  },
);

test("messages that are longer than a mailbox go in pieces", async () => {
  const wide = {
    ...gas,
    grid: { x: unit(1000), y: unit(6) },
    initial: { uy: "0.2 sin(7 x + 2 pi y)" },
    time: { steps: 2 },
  };
  expect(files(await run(wide, { threads: 2 }))).toEqual(files(await run(wide)));
});

test.each(leading(3, Object.keys(FLOWS)))("%s resumes bit for bit, with another number of threads", async (name) => {
  const { out } = await run({ ...FLOWS[name], time: { steps: 5 } }, { threads: 2 });
  expect(files(await run(FLOWS[name], { out, resume: true, threads: 3 }))).toEqual(files(await run(FLOWS[name])));
});

test("a damaged checkpoint is reported, and the one before it is used", async () => {
  const [flow, messages] = [{ ...FLOWS["a periodic line"], output: { checkpointEvery: 4 } }, []];
  const whole = await run(flow);
  const expected = files(whole);
  truncateSync(join(whole.out, "checkpoints", newest(whole, "checkpoints", "f64")), 100);
  expect(files(await run(flow, { out: whole.out, resume: true, notify: (message) => messages.push(message) }))).toEqual(
    expected,
  );
  expect(messages.join("\n")).toMatch(/step 9 is skipped.*\nresuming from step 8/);
  await expect(run({ ...flow, parameters: { tau: 1 } }, { out: whole.out, resume: true })).rejects.toThrow(
    /cannot be resumed.*tau/,
  );
});

test("every team names the same failure", async () => {
  const flow = {
    ...FLOWS["a periodic line"],
    parameters: { tau: "t > 0.1 and x > 0.7 ? -1 : 0.05" },
    output: { plots: false },
  };
  for (const threads of [1, 3]) {
    const { status, failure } = await runCase(flow, { out: newFolder(), threads });
    expect({ status, ...failure }).toMatchObject({ status: "failed", step: 5, cell: [16], field: "tau" });
  }
});

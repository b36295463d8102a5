import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cheapestOf } from "../api/converge/converge.js";
import { resampled } from "../api/converge/errors.js";
import { seriesOf } from "../api/converge/series.js";
import { range } from "../generator/algebra/lists.js";
import { converge } from "../index.js";
import { caseFile, distance, kinegen, LONG, newFolder } from "./support/tools.js";

/** A shear wave that decays by the same factor on any number of cells. */
const WAVE = {
  model: "hermite-lattice",
  constants: { n: 8 },
  parameters: { tau: 0.8 },
  grid: { x: { to: 1, cells: "n" }, y: { cells: 1 } },
  initial: { uy: "0.01 sin(2 pi x)" },
  time: { end: "n / 4" },
};
const EXACT = { uy: "0.01 sin(2 pi x) exp(-4 pi^2 t / (10 n))" };
const series = (flow, options) =>
  converge(flow, { out: newFolder(), backend: "wasm", vary: ["constants.n=16,32,64,256"], ...options });

test("against an exact solution it finds the order and the cheapest setting, and writes a table and a plot", () => {
  const words = [
    "converge",
    caseFile({ ...WAVE, exact: EXACT }),
    "--vary",
    "constants.n=16,32,64",
    "--backend",
    "wasm",
    "--out",
    newFolder(),
  ];
  const { status, stdout } = kinegen([...words, "--tolerance", "3e-3"]);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^64 .* (1\.9|2\.0)\d\n.*exact solution.*\n.*is constants.n=32\n$/m),
  ]);
  expect(readFileSync(join(words.at(-1), "convergence.csv"), "utf8")).toMatch(
    /^constants.n,status,seconds,error,order\n16,finished,/,
  );
  expect(readFileSync(join(words.at(-1), "convergence.svg"), "utf8")).toContain("observed order");
  expect(kinegen(words)).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
});

test(
  "against its last run it finds nearly the same errors, and recommends none that it has not measured",
  LONG,
  async () => {
    const [own, exact] = [
      await series(WAVE, { tolerance: 1e-9, fields: ["uy"] }),
      await series({ ...WAVE, exact: EXACT }),
    ];
    for (const n of [0, 1]) expect(own.settings[n].error / exact.settings[n].error).toBeCloseTo(1, 1);
    expect([own.reference, own.settings[3].error, own.cheapest]).toEqual(["constants.n=256", undefined, undefined]);
  },
);

test.each([
  { seconds: [0.05, 0.3, 0.1, 0.2], winner: 1 },
  { seconds: [1, 110, 100, 200], winner: 1 },
  { seconds: [1, 130, 100, 20], winner: 2 },
])("among runs of $seconds seconds, only a clear gain beats an earlier accurate setting", ({ seconds, winner }) => {
  const settings = [1, 0.1, 0.01, undefined].map((error, n) => ({ error, seconds: seconds[n] }));
  expect(cheapestOf(settings, 0.5)).toBe(settings[winner]);
});

test("ranges count up, or double for cells, which keep their proportions", () => {
  const flow = { model: "juttner", grid: { x: { cells: 10 }, y: { cells: 5 } } };
  expect(
    seriesOf(flow, ["cells=20..90", "options.order=2..4"]).map(({ data }) => [
      data.grid.x.cells,
      data.grid.y.cells,
      data.options.order,
    ]),
  ).toEqual([
    [20, 10, 2],
    [40, 20, 3],
    [80, 40, 4],
  ]);
  expect(seriesOf(flow, ["initial.ux=min(x, 1), 0"])[0].data.initial.ux).toBe("min(x, 1)");
});

test.each([
  [{ vary: ["constants.n=8"] }, /2 to 64 values/],
  [{ vary: ["constants.n=1..1000000000"] }, /2 to 64 values/],
  [{ vary: ["constants.n=8,16", "time.end=1,2,3"] }, /as many values each/],
  [{ vary: ["parameters.tau=1,0.1"] }, /with parameters.tau=0.1, tau must be/],
  [{ fields: ["uu"] }, /unknown output "uu"/],
  [{ tolerance: NaN }, /tolerance must be/],
])("%j is refused before anything runs", async (options, message) => {
  await expect(series(WAVE, { ...options, notify: expect.unreachable })).rejects.toThrow(message);
});

test("a plane is carried to another grid exactly, if it is a polynomial of degree 5", () => {
  const on = (nx, ny) =>
    range(nx * ny).map((n) => (((n % nx) + 0.5) / nx) ** 5 * (1 + ((Math.floor(n / nx) + 0.5) / ny) ** 3));
  expect(distance(resampled(on(12, 9), [12, 9], [5, 4]), on(5, 4))).toBeLessThan(1e-14);
});

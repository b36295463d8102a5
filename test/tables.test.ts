import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withPlan } from "../api/case/plan.js";
import { readCase } from "../index.js";
import { filesOf, FLOWS } from "./support/flows.js";
import { distance, newFile, run } from "./support/tools.js";

const LINE = { model: "juttner", grid: { x: { from: 0, to: 1, cells: 4 } } };
const PLANE = { model: "juttner", grid: { x: { from: 0, to: 1, cells: 2 }, y: { from: 0, to: 3, cells: 3 } } };

/** What a table gives each field at some places, and any warnings. */
const sampled = (contents, flow = LINE, places = [[0], [0.25], [1]]) =>
  withPlan(
    { ...flow, initial: { file: newFile("start.csv", contents), ...flow.initial } },
    async ({ setup, warnings }) => ({
      ...Object.fromEntries(
        Object.entries(setup.initial).map(([name, profile]) => [
          name,
          typeof profile === "number" ? profile : places.map((place) => profile(...place)),
        ]),
      ),
      ...(warnings.length > 0 && { warnings }),
    }),
  );

const CLEAN = "x,density,ux\n0,1.5,-0.001\n1,3.5,0.007\n";

test.each(
  Object.entries({
    clean: CLEAN,
    "a byte-order mark and CRLF": `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
    "UTF-16 and tabs": Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
    "big-endian UTF-16 and lone CRs": Buffer.from(`\ufeff${CLEAN.replaceAll("\n", "\r")}`, "utf16le").swap16(),
    "other letter case, quotes and spaces": '"X" , Density,UX\n"0", 1.5 ,-0.001\n1,3.5,0.007',
    "semicolons and decimal commas": "sep=;\nx;density;ux\n0;1,5;-1,0E-03\n1;3,5;0,007\n",
    "titles and empty rows":
      "Initial density of run 7,,\n2026-12-21,,\n\nx,density,ux\n,,\n0,1.5,-0.001\n\n1,3.5,0.007\n,,\n",
    "NumPy's header, with units": "# x (fm) density [1/fm^3] ux\n  0.0e0   1.5e0  -1e-3\n  1.0e0   3.5e0   7e-3\n",
    "the index of pandas, and falling rows": ",ux,x,density\n0,0.007,1,3.5\n1,-0.001,0,1.5\n",
    "Fortran and fractions": "x,density,ux\n0d0,3/2,-1d-3\n1.D+0,7/2,7.0D-03\n",
    "the signs of a PDF": "x,density,ux\n0,1.5 π/π,−1×10⁻³\n1,0.5×7,7 × 10^−3\n",
  }),
)("a table with %s gives the same fields", async (_, contents) => {
  const { density, ux, ...rest } = await sampled(contents);
  expect([density, distance(ux, [-0.001, 0.001, 0.007]) < 1e-17, rest]).toEqual([[1.5, 2, 3.5], true, {}]);
});

test.each([
  ["", /no header that names a field, such as density/],
  ["0,1\n1,2\n", /no header/],
  ["x,density\n", /no numbers below its header/],
  ["x,energyDensity\n0,1\n1,2\n", /no column that the case needs/],
  ["x,density,Density\n0,1,1\n1,2,2\n", /two columns density/],
  ["x,density\n0,1\n1,2,5\n", /:3: the row has 3 cells .*decimal commas need semicolons/],
  ['x,density\n0,"1,5"\n1,2\n', /:2: density is no number.*decimals are written with a point/],
  ["x,density\n0,1\n1\n", /:3: the row has only 1/],
  ["x,density\n0,\n1,2\n", /:2: density is empty/],
  ["x,density\n0,1\n1,NaN\n", /:3: density is no number/],
  ["x,density\nzero,1\n0.5,1\n1,2\n", /:2: x is no number/],
  ["x,density\n#N/A,1\n0.5,1\n1,2\n", /:2: x is no number/],
  ["x,ux\n0,0\n1,(0.5)\n", /:3: ux must be a finite number/],
  ["x,density\n0,1\n1,1.0-100\n", /:3: density must be a finite number/],
  ["x,density\n0,1\n1,2×10−3\n", /:3: .*write 10\^-3/],
  ["x,density\n0,1\n1,2\n0.5,3\n", /must be sorted/],
  ["x,density\n0,1\n1,-2\n", /density must be .* above 0/],
  ["density\n1\n2\n", /needs a column x, or else 4 rows and not 2/],
  ["x,y,density\n0,0,1\n0,1,2\n", /varies along y, which the grid lacks/],
  [Buffer.from("PK\x03\x04\x14\0\0\0"), /not text/],
])("the table %j is refused", (contents, message) => expect(sampled(contents)).rejects.toThrow(message));

test("a column that is no field is reported, and the case's own fields come first", async () => {
  expect(
    await sampled("x,densty,pressure,ux\n0,1,1,0.1\n1,2,2,0.1\n", { ...LINE, initial: { temperature: 1.1 } }),
  ).toEqual({
    ux: 0.1,
    temperature: 1.1,
    warnings: [expect.stringMatching(/not used: unknown field "densty"; did you mean "density"/)],
  });
});

test.each([
  ["juttner", {}, "density pressure"],
  ["rarefied", {}, "density pressure"],
  ["quantum-euler", {}, "density pressure"],
  ["semiclassical-bgk", {}, "density pressure"],
  ["relativistic-lattice", {}, "density pressure"],
  ["juttner", { initial: { chemicalPotential: 0 } }, "chemicalPotential temperature"],
  ["juttner", { boundaries: { x: { type: "inflow", chemicalPotential: 0 } } }, "density temperature"],
  ["vielbein", { boundaries: { x: "wall" } }, "density temperature"],
  ["vielbein", { boundaries: { x: { type: "wall", temperature: 1 } } }, "density pressure"],
])("of all the columns of a result, %s with %j takes %s", async (model, more, fields) => {
  const table = "x,fugacity,chemicalPotential,temperature,pressure,density\n0,0.5,0,1,1,1\n1,0.5,0,1,1,1\n";
  const taken = Object.keys(await sampled(table, { ...LINE, model, ...more })).filter((key) => key !== "warnings");
  expect(taken.sort().join(" ")).toBe(fields);
});

test("a table may jump, leave out its coordinates, or run through a plane either way", async () => {
  expect((await sampled("x,density\n0,1\n0.5,1\n0.5,2\n1,2\n", LINE, [[0.49], [0.51]])).density).toEqual([1, 2]);
  expect((await sampled("density\n1\n2\n3\n5\n", LINE, [[0.125], [0.875]])).density).toEqual([1, 5]);
  for (const rows of ["0,0,1\n1,0,2\n0,3,4\n1,3,9\n", "0,3,4\n0,0,1\n1,3,9\n1,0,2\n"])
    expect(
      (
        await sampled(`x,y,density\n${rows}`, PLANE, [
          [1, 0],
          [0.5, 1.5],
        ])
      ).density,
    ).toEqual([2, 4]);
});

test("a run starts from the final.csv of another, which lies beside its case, and is not resumed once that has changed", async () => {
  const [flow, options] = [FLOWS["a periodic line"], { backend: "wasm" }];
  const { out, final } = await run(flow, options);
  writeFileSync(join(out, "next.json"), JSON.stringify({ ...flow, initial: { file: "final.csv" } }));
  const { data } = readCase(join(out, "next.json"));
  const again = await run({ ...data, time: { steps: 0 } }, options);
  for (const name of ["density", "pressure", "ux"])
    expect(distance(again.final[name], final[name])).toBeLessThan(1e-14);
  const team = await run(data, { ...options, out: again.out, resume: true, threads: 3 });
  expect(filesOf(team)).toEqual(filesOf(await run(data, options)));

  await expect(run({ ...data, grid: { x: { from: 0, to: 2, cells: 23 } } }, options)).rejects.toThrow(
    /reaches from x = 0.02.* to 0.97.*, but the grid has x = 1.08/,
  );
  writeFileSync(data.initial.file, "x,ux\n0,0\n1,0.1\n");
  await expect(run(data, { ...options, out: again.out, resume: true })).rejects.toThrow(/because it had initial/);
});

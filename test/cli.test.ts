import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { planCase } from "../api/case/plan.js";
import { caseSchema } from "../api/case/schema.js";
import { Reporter } from "../cli/progress.js";
import { readColumns } from "../api/run/table.js";
import { readCase } from "../index.js";
import { EXAMPLES } from "./support/flows.js";
import { command, example, kinegen, LONG, newFile, newFolder, slowTest, summaryIn } from "./support/tools.js";

const TUBE = `model: juttner
options: { order: 3 }
parameters: { tau: 0.02 }
grid:
  x: { from: -1, to: 1, cells: 80 }
initial:
  density: "x < 0 ? 1 : 0.125"
  pressure: "x < 0 ? 1 : 0.1"
boundaries: { x: outflow }
time: { end: 0.4 }
`;
/** Quick to generate. */
const LEAN = TUBE.replace("order: 3", "order: 2, transport: upwind");
const QUIET = ["--set", "output.plots=false"];

describe("kinegen run", () => {
  test("leaves data, a summary and plots, and does not overwrite them unasked", LONG, async () => {
    const [file, out] = [newFile("tube.yaml", TUBE), newFolder()];
    const { status, stdout, stderr } = kinegen([
      "run",
      file,
      "--out",
      out,
      "--set",
      "grid.x.cells=100",
      "--threads",
      "2",
    ]);
    expect(status).toBe(0);
    expect(stderr).toMatch(/native back end with 2 threads\n(.*\n)*.*100%/);
    expect(stdout).toMatch(/^40 steps to t = 0.4/);
    expect(summaryIn(out)).toMatchObject({ steps: 40, time: 0.4, cells: 100, backend: "native", threads: 2, ranks: 1 });
    expect(readColumns(join(out, "final.csv")).x).toHaveLength(100);
    expect(readFileSync(join(out, "profiles.svg"), "utf8")).toMatch(/>pressure P<.*>inviscid</s);

    rmSync(join(out, "profiles.png"));
    expect((await command(["plot", out])).stdout).toContain("profiles.png");
    expect(readFileSync(join(out, "profiles.png"), "latin1").slice(1, 4)).toBe("PNG");

    writeFileSync(join(out, "notes.txt"), "mine");
    expect(await command(["run", file, "--out", out])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect((await command(["run", file, "--out", out, "--force", ...QUIET])).status).toBe(0);
    expect([summaryIn(out).cells, readFileSync(join(out, "notes.txt"), "utf8")]).toEqual([80, "mine"]);
  });

  test.each([
    ["juttner", "jutner", /:1:1: model: .*did you mean "juttner"/],
    ["order: 3", "ordr: 3", /:2:12: options.ordr: .*did you mean "order"/],
    ["order: 3", "order: 2.5", /:2:12: .*a whole number from 2/],
    ["order: 3", "statistics: fermy", /did you mean "fermi"/],
    ["tau: 0.02", "tau: -1", /:3:15: parameters.tau: tau must be a number from 0 up/],
    ["tau: 0.02", "tau: 1, etaOverS: 1", /one of tau, etaOverS/],
    ["cells: 80", "cells: 0", /:5:25: grid.x.cells/],
    ["cells: 80", "cells: 1e12", /cells must be a whole number from 1 to/],
    ["1 : 0.125", "1 : sqr(2)", /:7:3: initial.density: at character 13 .*did you mean "sqrt"/],
    ["1 : 0.125", "1 : y", /unknown name "y"/],
    ['1 : 0.1"', '1 : -x"', /:8:3: .*above 0, but is -0.0125 at x = 0.0125/],
    ['"x < 0 ? 1 : 0.125"', "x < 0 ? 1 : 0.125", /:7:\d+: .*needs quotes/],
    ["initial:", "initial:\n  ux: 1.2", /initial.*below that of light/],
    ["initial:", "initial:\n  temperature: 1", /not both/],
    ["outflow", "outflo", /:9:15: boundaries.x: .*did you mean "outflow"/],
    ["end: 0.4", "cfl: 3", /:10:9: time.cfl: .*at most 1/],
    ["time:", "tyme:", /:10:1: .*did you mean "time"/],
    ["time:", "format: 2\ntime:", /format must be 1/],
  ])("with %j changed to %j, it refuses and writes nothing", async (from, to, message) => {
    const out = join(newFolder(), "out");
    const { status, stdout, stderr } = await command([
      "run",
      newFile("tube.yaml", TUBE.replace(from, to)),
      "--out",
      out,
      "--backend",
      "wasm",
    ]);
    expect(stderr).toMatch(message);
    expect([status, stdout, existsSync(out)]).toEqual([2, "", false]);
  });

  test("an unphysical state stops it with step, cell and field, and the last good output is kept", async () => {
    const out = newFolder();
    const settings = ["parameters.tau=0.5001", "constants.lid=0.4", "constants.n=16", "output.historyEvery=5"].flatMap(
      (setting) => ["--set", setting],
    );
    const { status, stderr } = await command([
      "run",
      example("cavity.yaml"),
      "--out",
      out,
      ...settings,
      "--backend",
      "wasm",
      ...QUIET,
    ]);
    expect(stderr).toMatch(/step \d+ \(t = .*\), cell \(\d+, \d+\) at x = .*: (density|velocity) /);
    const { failure, steps } = summaryIn(out);
    expect([status, existsSync(join(out, "final.csv")), failure.step - steps <= 5, steps > 0]).toEqual([
      1,
      false,
      true,
      true,
    ]);
    expect(readColumns(join(out, "last-good.csv")).density.every((density) => density > 0)).toBe(true);
  });

  test("a state that is unphysical from the start is refused, and earlier results stay", LONG, async () => {
    const words = ["run", example("gluon-tube.yaml"), "--out", newFolder(), "--force", "--backend", "wasm", ...QUIET];
    expect((await command(words)).status).toBe(0);
    expect(await command([...words, "--set", "initial.temperature=35"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/initial.*entropy/),
    });
    expect(summaryIn(words[3]).steps).toBe(400);
  });

  test("a destination below a file is refused", async () => {
    const file = newFile("tube.yaml", TUBE);
    expect(await command(["run", file, "--out", join(file, "out")])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is a file"),
    });
  });

  test("without a C compiler it says so and uses wasm", LONG, () => {
    const [file, env] = [newFile("tube.yaml", LEAN), { CC: "no-such-compiler" }];
    expect(kinegen(["run", file, ...QUIET], { env })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/no C compiler.*wasm back end/s),
    });
    expect(kinegen(["run", file, "--backend", "native"], { env }).status).toBe(2);
  });

  test("a solver is generated once, and again if its cached copy is damaged", LONG, () => {
    const env = { KINEGEN_CACHE: newFolder() };
    const attempt = () => kinegen(["run", newFile("tube.yaml", LEAN), "--backend", "wasm", ...QUIET], { env });
    expect([attempt(), attempt()].map(({ stderr }) => stderr.includes("generating"))).toEqual([true, false]);
    writeFileSync(join(env.KINEGEN_CACHE, readdirSync(env.KINEGEN_CACHE)[0], "kernels.wasm"), "");
    expect(attempt()).toMatchObject({ status: 0, stderr: expect.stringContaining("damaged") });
  });
});

test("a case reads the same as JSON, with Windows line ends, and in UTF-16", () => {
  const { data } = readCase(newFile("case.yaml", TUBE));
  const forms = [
    JSON.stringify(data, null, "\t"),
    `\ufeff${TUBE.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${TUBE}`, "utf16le"),
  ];
  for (const contents of forms) expect(readCase(newFile("case.txt", contents)).data).toEqual(data);
});

test.each(EXAMPLES)("the example %s passes its checks without a warning", (name) => {
  expect(planCase(readCase(example(`${name}.yaml`)).data).warnings).toEqual([]);
});

test("kinegen init copies out an example, which runs, and leaves an edited copy alone", () => {
  const cwd = newFolder();
  expect(kinegen(["init"]).stdout).toMatch(/^cavity +hermite-lattice$/m);
  expect(kinegen(["init", "cavity"], { cwd }).status).toBe(0);
  expect(readCase(join(cwd, "cavity.yaml")).data).toEqual(readCase(example("cavity.yaml")).data);
  const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(cwd, "cavity.yaml"), "utf8"));
  expect(existsSync(join(cwd, schema))).toBe(true);
  writeFileSync(join(cwd, "cavity.yaml"), "mine");
  expect([kinegen(["init", "cavity"], { cwd }).status, readFileSync(join(cwd, "cavity.yaml"), "utf8")]).toEqual([
    2,
    "mine",
  ]);
});

test("the schema accepts every example, and refuses misspelt keys and options out of range", () => {
  const accepts = new Ajv({ strictTypes: false, strictRequired: false }).compile(caseSchema());
  for (const name of EXAMPLES)
    expect(accepts(readCase(example(`${name}.yaml`)).data) || accepts.errors, name).toBe(true);
  const tube = (...settings) => readCase(newFile("tube.yaml", TUBE), settings).data;
  expect(accepts(tube())).toBe(true);
  for (const setting of [
    "model=jutner",
    "options.ordr=3",
    "options.order=1",
    "time.ends=1",
    "grid.x.cells=",
    "boundaries.x={ lo: wall }",
  ])
    expect(accepts(tube(setting)), setting).toBe(false);
});

test("a dry run gives the steps and the memory, and writes nothing", LONG, () => {
  const cwd = newFolder();
  const words = ["run", newFile("tube.yaml", TUBE), "--dry-run", "--backend", "wasm"];
  expect(kinegen(words, { cwd }).stdout).toMatch(
    /memory +[\d.]+ kB for the fields.*\n +steps +32 of 0.0125\n +time +[\d.e-]+ s of stepping/,
  );
  expect(kinegen([...words, "--set", "initial.ux=1.5"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("light"),
  });
  expect(readdirSync(cwd)).toEqual([]);
});

slowTest("a dry run also takes a grid that is too large for the machine", () => {
  const cwd = newFolder();
  const sides = [..."xy"].flatMap((axis) => ["--set", `grid.${axis}.cells=${axis === "x" ? 1e3 : 1e9}`]);
  const large = kinegen(
    ["run", example("taylor-green.yaml"), "--dry-run", "--set", "grid={}", ...sides, "--set", "time={ steps: 9 }"],
    { cwd },
  );
  expect([large.stdout, large.stderr]).toEqual([
    expect.stringMatching(/memory +1\d\d TB/),
    expect.stringMatching(/this machine has only/),
  ]);
});

test("a terminal gets one line of progress, redrawn", () => {
  let text = "";
  const reporter = new Reporter({ isTTY: true, write: (part) => (text += part) });
  for (const steps of [5, 10]) reporter.progress(steps, 10);
  reporter.notify("done");
  expect(text.replaceAll("\x1b[K", "")).toMatch(/^\r\[#{15}\.{15}\] +50% .*\r\[#{30}\] 100% .*\ndone\n$/);
});

test("kinegen models lists the catalogue, and a model's units, options and fields", async () => {
  expect((await command(["models"])).stdout).toMatch(/^juttner .*\nhermite-lattice /);
  expect((await command(["models", "juttner"])).stdout).toMatch(/Units: .*order +3 .*etaOverS.*pressure.*wall/s);
});

test("kinegen quadrature prints decimal strings, for a name or a formula", () => {
  const rule = JSON.parse(
    kinegen(["quadrature", "laguerre", "--points", "2", "--set", "a=2", "--digits", "5", "--format", "json"]).stdout,
  );
  expect(rule).toEqual({ nodes: ["2.0000", "6.0000"], weights: ["1.5000", "0.50000"] });
  expect(
    kinegen(["quadrature", "x", "--support", "0,3", "--points", "1", "--digits", "3", "--format", "csv"]).stdout,
  ).toBe("node,weight\n2.00,4.50\n");
});

test.each([
  ["modles"],
  ["models", "jutner"],
  ["run", "missing.yaml"],
  ["plot", "."],
  ["test", "."],
  ["bench", "colision"],
  ["quadrature", "hermite", "--points", "x"],
])("kinegen %s with a wrong word exits with 2", async (...words) => {
  expect(await command(words)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.not.stringContaining("internal error"),
  });
});

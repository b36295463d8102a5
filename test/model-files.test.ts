import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { modelSchema } from "../api/case/schema.js";
import { audit, InputError, readCase, readClaims } from "../index.js";
import { classicalGas, edited, firstCell, line, modelFile } from "./support/model-files.js";
import {
  BACKENDS,
  command,
  createSolver,
  distance,
  example,
  leading,
  LONG,
  newFile,
  newFolder,
  relativeDistance,
  run,
} from "./support/tools.js";

const FILES = readdirSync(example("models")).map((name) => name.split(".")[0]);
const SMALL = { grid: line(8), time: { steps: 4 } };

test.each([
  ["marle", "/ temperature)", "/ temperatur)", 13, /unknown name "temperatur"; did you mean "temperature"/],
  ["marle", "sqrt(1 - ux^2) }", "b, b: lorentz }", 12, /circular: lorentz needs b needs lorentz/],
  ["marle", "sqrt(p^2 + mass^2)", "E + p", 8, /circular: E needs E/],
  ["marle", "sqrt(p^2 + mass^2)", "p tau", 8, /tau, which is a parameter; make it an option/],
  ["marle", "[1, px, E]", "[1, E]", 14, /conserves lists 2, but the term has 3 free/],
  ["marle", "[1, px, E]", "[1, E, 2 E]", 14, /Jacobian is singular.* ux changes none/],
  ["marle", "[1, px, E]", "[1, px, E], fixed: { uz: 0 }", 14, /unknown variable "uz"/],
  ["marle", "exp(-E)", "1", 9, /no finite moments/],
  ["marle", "exp(-E)", "1 / (1 + p^6)", 9, /no finite moments of degree 4/],
  ["marle", "exp(-E)", "sin(p) exp(-E)", 9, /not negative/],
  ["marle", "radial: 10", "radial: 100000", 10, /from 1 to 256/],
  ["marle", "radial: 10, directions: 10", "x: 8", 10, /y is missing/],
  ["marle", "ux: 0", "ux: 2", 13, /not finite at every node/],
  ["marle", "ux: 0", "ux: 0, tau: 1", 11, /tau is already a parameter/],
  ["marle", "collision:", "colision:", 14, /did you mean "collision"/],
  ["marle", "kind: kinetic", "format: 2\nkind: future", 3, /format must be 1/],
  ["marle", "name: marle", "name: a*/b", 2, /a name starts with a letter/],
  ["marle", "number:", "__proto__:", 16, /cannot be a name/],
  ["marle", "integral(f)", "px", 16, /outside integral/],
  ["marle", "integral(f)", "process.exit(1)", 16, /unknown function "process.exit"/],
  ["marle", "integral(f)", "1".padEnd(1001, "+1"), 16, /at most 1000 characters/],
  ["taub-mathews", "ux + pressure", "ux - pressure", 12, /not hyperbolic in its default state/],
  ["taub-mathews", ", momentumX]", "]", 12, /needs one for each of mass, momentumX, energy/],
  ["taub-mathews", ", energy: inertia - pressure", "", 10, /conserved has 2 quantities/],
  ["taub-mathews", "inertia - pressure", "2 density lorentz", 10, /Jacobian is singular/],
  ["taub-mathews", "density > 0", "density > 2", 13, /does not meet density > 2/],
])("fault %#, in %s at %s, gets its line and its cause", async (name, old, replacement, number, cause) => {
  const model = edited(name, old, replacement);
  const error = await createSolver({ model }, { grid: line(8) }).catch((refusal) => refusal);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`${model}:${number}:`);
  expect(error.message).toMatch(cause);
});

test("too many nodes are refused before any is worked out", async () => {
  await expect(createSolver({ model: classicalGas(3, { x: 200, y: 200, z: 200 }) }, {})).rejects.toThrow(
    /at most 50000 nodes/,
  );
});

test("the JSON Schema takes every example, and no misspelt key", () => {
  const isValid = new Ajv({ strict: false }).compile(modelSchema());
  const files = FILES.map((name) => parse(readFileSync(modelFile(name), "utf8")));
  expect(files.filter((data) => !isValid(data))).toEqual([]);
  expect(isValid({ ...files[0], stat: {} })).toBe(false);
});

test("the same definitions as data give the same solver", async () => {
  const flow = { ...SMALL, initial: { ux: "0.1 sin(2 pi x)" } };
  const data = parse(readFileSync(modelFile("marle"), "utf8"));
  expect((await run({ ...flow, model: data })).final).toEqual(
    (await run({ ...flow, model: modelFile("marle") })).final,
  );
});

test("an edit is never missed, and a comment is no edit", async () => {
  const model = edited("taub-mathews", "admissible", "outputs: { one: 1 }\nadmissible");
  const edit = (old, replacement) => writeFileSync(model, readFileSync(model, "utf8").replace(old, replacement));
  const { out, final } = await run({ model, ...SMALL });
  const resume = () => run({ model, ...SMALL, time: { steps: 6 } }, { out, resume: true });
  edit("# Relativistic", "# A");
  expect((await resume()).summary.steps).toBe(6);
  edit("one: 1", "one: 2");
  expect([final.one[0], (await run({ model, ...SMALL })).final.one[0]]).toEqual([1, 2]);
  await expect(resume()).rejects.toThrow(/cannot be resumed/);
});

test.each(BACKENDS)("on %s, names that C, TypeScript or the generator use are the file's own", async (backend) => {
  const model = {
    name: "names",
    kind: "kinetic",
    options: { double: 2 },
    parameters: { class: 0.1, heap: 0.5, e: 3 },
    momentum: { dimensions: 1, energy: "p^2 / double", weight: "exp(-E)", nodes: { x: 6 } },
    state: { int: 1, cell: 0 },
    let: { return: "(px - cell)^2 / double", t1: "int / sqrt(2 pi)", Math: "1 / class", f0: "heap" },
    equilibrium: "t1 exp(-return)",
    collision: { rate: "Math", conserves: [1, "px"] },
    force: { x: "f0" },
    outputs: { function: "integral(px f)", NULL: "e int" },
  };
  const { final } = await run(
    { model, grid: line(8), parameters: { class: "0.1 + x" }, time: { end: 0.2 } },
    { backend },
  );
  expect(distance([final.function[3], final.NULL[3]], [0.1, 3])).toBeLessThan(1e-6);
});

test("every function of a formula is that of Math, in a kernel too", async () => {
  const unary =
    "abs sign floor ceil round sqrt cbrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh".split(
      " ",
    );
  const calls = [
    ...unary.map((name) => [name, "q"]),
    ["acosh", "1 + q"],
    ...["atan2", "hypot", "min", "max", "pow"].map((name) => [name, "q, -0.7"]),
  ];
  const outputs = Object.fromEntries(calls.map(([name, operands]) => [`of_${name}`, `${name}(${operands})`]));
  const model = {
    name: "functions",
    kind: "conservation-law",
    state: { q: 0.6 },
    conserved: { q: "q" },
    flux: { x: ["q"] },
    outputs,
  };
  const values = firstCell(await createSolver({ model }, { grid: line(8) }));
  for (const [name, operands] of calls)
    expect(values[`of_${name}`], name).toBeCloseTo(
      Math[name](...{ q: [0.6], "1 + q": [1.6], "q, -0.7": [0.6, -0.7] }[operands]),
      13,
    );
});

test.each(["optical-lattice", "shallow-water"])("%s agrees on all back ends", LONG, async (name) => {
  const flow = { model: modelFile(name), grid: line(11), initial: { ux: "0.1 + 0.3 sin(2 pi x)" }, time: { steps: 9 } };
  const results = [];
  for (const backend of BACKENDS) results.push((await run(flow, { backend })).final.ux);
  for (const result of results.slice(1)) expect(relativeDistance(result, results[0])).toBeLessThan(1e-12);
});

test.each(leading(2, [...new Set(["marle", "taub-mathews", ...FILES])]))(
  "%s passes its audit, in which every fact is checked",
  LONG,
  async (name) => {
    const { passed, checks, facts } = await audit({ model: modelFile(name) });
    expect([...checks.filter((check) => !check.passed), ...facts.filter((fact) => fact.checks.length === 0)]).toEqual(
      [],
    );
    expect(passed).toBe(true);
  },
);

test("an audit has the velocity from nerdamer, and judges claims about it", async () => {
  const claims = readClaims(newFile("claims.yaml", "vx: px / sqrt(px^2 + py^2 + pz^2 + 4)\nvy: py / 2"));
  const report = await audit({ model: modelFile("marle"), options: { radial: 4, directions: 4 } }, { claims });
  expect(report.formulas.find(({ id }) => id === "vx").source).toMatch(/by nerdamer/);
  expect(report.claims.map(({ verdict }) => verdict)).toEqual(["agrees", "differs"]);
});

test("init copies a case with its model file, which models describes", async () => {
  const folder = newFolder();
  await command(["init", "marle", "--out", join(folder, "mine.model.yaml")]);
  const { model } = readCase(join(folder, "mine.yaml")).data;
  expect(model).toBe(join(folder, "mine.model.yaml"));
  expect((await command(["models", model])).stdout).toMatch(/^ +mass +2 .*^ +tau +0.03 .*^ +stressXX /ms);
});

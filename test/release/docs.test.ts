import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../generator/installation.js";
import { audit, readCase, readClaims } from "../../index.js";
import { kinegen, newFile, newFolder, node, run } from "../support/tools.js";

const blocksIn = (page, language) =>
  Array.from(
    readFileSync(packagePath("docs", page), "utf8").matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")),
    ([, block]) => block,
  );
const blockIn = (page, language) => blocksIn(page, language)[0];

/** Runs a program in a project that depends on Kinegen. */
function asUser(program, files = {}) {
  const cwd = newFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packagePath(), join(cwd, "node_modules", "kinegen"));
  for (const [name, text] of Object.entries({ ...files, "program.mjs": program })) writeFileSync(join(cwd, name), text);
  return { cwd, ...node(["program.mjs"], { cwd }) };
}

test("the library's example runs", () => {
  expect(asUser(blockIn("packages.md", "js"))).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/^0\.4\d+\n.*true\n$/s),
  });
});

test("the example of the notation prints what it says", () => {
  const program = blockIn("notation.md", "js");
  const { stdout, stderr } = asUser(program);
  expect([stderr, ...stdout.trim().split("\n")]).toEqual(["", ...program.match(/(?<=; \/\/ ).*/g)]);
});

test("the tutorial's model has under 100 lines, and gets all back ends, a run, an audit and tests that pass", () => {
  const [model, program] = blocksIn("tutorial.md", "js");
  expect(model.split("\n").length).toBeLessThan(100);
  const { stdout, status } = asUser(program, { "telegraph.mjs": model });
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^(1,1,3,1,5,1,3,1,1\n){3}finished\ntrue\n.*keeps its totals.*\ntrue\n$/s),
  ]);
});

test("every command of the tutorial runs on its model file", () => {
  const cwd = newFolder();
  blocksIn("tutorial.md", "yaml").forEach((text, n) =>
    writeFileSync(join(cwd, ["quartic.model.yaml", "wave.yaml"][n]), text),
  );
  for (const command of blockIn("tutorial.md", "sh").trim().split("\n"))
    expect(kinegen(command.split(" ").slice(1), { cwd }), command).toMatchObject({ status: 0 });
});

test("the README's model file is that of the example", () => {
  expect(readFileSync(packagePath("examples", "models", "marle.model.yaml"), "utf8")).toContain(
    blockIn("../README.md", "yaml"),
  );
});

test("every command of the README runs", () => {
  const readme = readFileSync(packagePath("README.md"), "utf8");
  const blanks = {
    CASE: "qgp-shock-tube.yaml",
    MODEL: "hermite-lattice",
    EXAMPLE: "qgp-shock-tube",
    WEIGHT: "hermite",
    N: "4",
    NAME: "orders",
  };
  const shown = Array.from(readme.matchAll(/npx kinegen (\w.*)/g), ([, command]) => command);
  const listed = /^## Commands\n\n(\|.*\n)+/m
    .exec(readme)[0]
    .match(/(?<=`)[a-z][^`]*(?=`(,| +\|))/g)
    .slice(1);
  expect([shown.length, listed.length]).toEqual([2, 11]);
  const cwd = newFolder();
  symlinkSync(packagePath("examples"), join(cwd, "examples"));
  for (const command of [...shown, ...listed]) {
    const filled = command
      .replace(/ \[--against CLAIMS]|[[\]]/g, "")
      .replace("plot DIR", "plot results/qgp-shock-tube")
      .replace("sweep CASE", "sweep examples/grey-slab.yaml --set grid.x.cells=8")
      .replace("KEY=VALUES", "cells=50,100")
      .replace(/\b[A-Z]+\b/g, (word) => blanks[word] ?? word);
    // The audit of the paper finds its misprints, which counts as a failed check.
    expect(kinegen(filled.split(" "), { cwd }).status, filled).toBe(command.includes("oettinger") ? 1 : 0);
  }
});

test("the README's kernel is one that is emitted", () => {
  const emitted = readFileSync(packagePath("generated", "d2q9", "kernels.ts"), "utf8").replace(/^ +/gm, "");
  expect(emitted).toContain(blockIn("../README.md", "ts"));
});

test("the series of the manual has the errors that it shows", () => {
  const { stdout } = kinegen([...blockIn("convergence.md", "sh").trim().split(" ").slice(1), "--out", newFolder()], {
    cwd: packagePath(),
  });
  const errorsIn = (text) => text.match(/ \d\.\d\de-\d |cheapest setting within.*/g);
  expect(errorsIn(stdout)).toEqual(errorsIn(readFileSync(packagePath("docs", "convergence.md"), "utf8")));
});

test("the case and the claims of the manual are right", async () => {
  expect((await run(readCase(newFile("case.yaml", blockIn("cases.md", "yaml"))).data)).summary.time).toBe(0.8);
  const { claims } = await audit(
    { model: "graphene" },
    { claims: readClaims(newFile("claims.yaml", blockIn("audit.md", "yaml"))) },
  );
  expect(claims.map(({ verdict }) => verdict)).toEqual(Array(6).fill("agrees"));
});

test.each(["forces.md", "measurements.md"])("the case of %s runs", async (page) => {
  expect((await run(readCase(newFile("case.yaml", blockIn(page, "yaml"))).data)).summary.status).toBe("finished");
});

test("the map of the manual is an ellipse on which a stream settles", async () => {
  const { summary } = await run(readCase(newFile("case.yaml", blockIn("curved-grids.md", "yaml"))).data, {
    backend: "wasm",
  });
  expect([summary.status, summary.walls["y.low"].drag > 0]).toEqual(["finished", true]);
});

test("the mixture of the manual runs", async () => {
  const { data } = readCase(newFile("case.yaml", blockIn("models/relativistic-mixture.md", "yaml")));
  expect((await run(data, { backend: "wasm" })).summary.differences.inviscid.density.mean).toBeLessThan(0.02);
});

test("the exact solver's example runs", () => {
  expect(asUser(blockIn("models/relativistic-euler.md", "js"))).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/^\d\.\d+ 5 \d\.\d+\n$/),
  });
});

test("every link of the manual leads to a file", () => {
  const pages = [
    packagePath("README.md"),
    ...readdirSync(packagePath("docs"), { recursive: true })
      .filter((name) => name.endsWith(".md"))
      .map((name) => packagePath("docs", name)),
  ];
  const targets = pages.flatMap((page) =>
    Array.from(readFileSync(page, "utf8").matchAll(/\]\(([^)#]+)/g), ([, link]) => join(dirname(page), link)),
  );
  expect(targets.length).toBeGreaterThan(15);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../generator/installation.js";
import { audit, readCase, readClaims } from "../../index.js";
import { kinegen, newFile, newFolder, node, run } from "../support/tools.js";

const blockIn = (page, language) =>
  new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(readFileSync(packagePath("docs", page), "utf8"))[1];

/** Runs a program in a project that depends on Kinegen. */
function asUser(program) {
  const cwd = newFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packagePath(), join(cwd, "node_modules", "kinegen"));
  writeFileSync(join(cwd, "program.mjs"), program);
  return { cwd, ...node(["program.mjs"], { cwd }) };
}

test("the library's example runs", () => {
  expect(asUser(blockIn("packages.md", "js"))).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/^0\.4\d+\n.*true\n$/s),
  });
});

test("the model of the architecture page runs, and its package passes its tests", () => {
  const { cwd, stdout, stderr } = asUser(
    `${blockIn("architecture.md", "js")}await (await import("kinegen")).generate({ model }, { out: "own" });`,
  );
  expect([stdout, stderr]).toEqual(["1,1,3,1,5,1,3,1,1\n", ""]);
  expect(kinegen(["test", "own"], { cwd }).status).toBe(0);
});

test("the case and the claims of the manual are right", async () => {
  expect((await run(readCase(newFile("case.yaml", blockIn("cases.md", "yaml"))).data)).summary.time).toBe(0.8);
  const { claims } = await audit(
    { model: "graphene" },
    { claims: readClaims(newFile("claims.yaml", blockIn("audit.md", "yaml"))) },
  );
  expect(claims.map(({ verdict }) => verdict)).toEqual(Array(6).fill("agrees"));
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

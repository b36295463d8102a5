import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createSolver, generate } from "../../index.js";
import { mutate } from "../support/mutants.js";
import { kinegen, leading, newFolder, slowTest } from "../support/tools.js";

test("a package gives the numbers of the library, from its TypeScript and from its wasm", async () => {
  const [out, request] = [newFolder(), { model: "juttner", options: { axes: 1 } }];
  await generate(request, { out });
  const setup = { grid: { x: { from: 0, to: 1, cells: 9 } }, initial: { ux: (x) => 0.3 * x } };
  const own = await import(join(out, "dist", "solver.js"));
  const solvers = [
    await createSolver(request, setup, { backend: "wasm" }),
    own.createSolver(setup),
    own.createSolver(setup, own.wasmBackend(readFileSync(join(out, "kernels.wasm")))),
  ];
  const [library, ...others] = solvers.map((solver) => (solver.advance(5), [...solver.output("pressure")]));
  expect(library[0]).not.toBe(library[4]);
  expect(others).toEqual([library, library]);
});

test("generating again gives the same bytes, and never replaces an edit unasked", async () => {
  const [out, request] = [newFolder(), { model: "hermite-lattice" }];
  await generate(request, { out });
  await generate(request, { out });
  appendFileSync(join(out, "kernels.ts"), "// mine\n");
  await expect(generate(request, { out })).rejects.toThrow(/kernels.ts exists and differs/);
  await generate(request, { out, force: true });
  expect(readFileSync(join(out, "kernels.ts"), "utf8")).not.toContain("mine");
});

slowTest("a solver that fails its audit is written all the same, with exit status 1", () => {
  const words = ["generate", "relativistic-lattice", "--set", "latticeSpeed=0.3", "--out", newFolder()];
  expect(kinegen(words)).toMatchObject({
    status: 1,
    stderr: "",
    stdout: expect.stringMatching(/checks fail: solver\..*\nThe package is in/),
  });
});

let original;
async function latticePackage() {
  if (!original) await generate({ model: "hermite-lattice" }, { out: (original = newFolder()) });
  const out = newFolder();
  cpSync(original, out, { recursive: true });
  return out;
}

test.each(
  leading(2, [
    ["constants.ts", "0.4444444444444444", "0.44448888888888"],
    ["kernels.ts", "+ kept * f3", "- kept * f3"],
    ["kernels.c", "+ kept * f3", "- kept * f3"],
    ["kernels.c", "kept * f3", "kept f3"],
    ["solver.ts", '{ "kind": "ghosts" },', ""],
    ["dist/kernels.js", "+ kept * f3", "- kept * f3"],
  ]),
)("kinegen test notices an edit to %s", async (file, from, to) => {
  const out = await latticePackage();
  writeFileSync(join(out, file), readFileSync(join(out, file), "utf8").replace(from, to));
  expect(kinegen(["test", out]).status).toBe(1);
});

test("without a C compiler, kinegen test says what it leaves out", async () => {
  const out = await latticePackage();
  expect(kinegen(["test", out], { env: { CC: "no-such-compiler" } })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("kernels.c is not tested"),
  });
});

test("the generated tests catch a sample of mutants", async () => {
  const { "sign in a kernel": signs, ...constants } = (await mutate({ model: "hermite-lattice" }, 60)).whole;
  expect([signs.tried > 40, signs.survivors.length <= 1]).toEqual([true, true]);
  expect(Object.values(constants)).toEqual(Array(2).fill({ tried: 11, survivors: [] }));
});

import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../generator/installation.js";
import { createSolver, generate } from "../index.js";
import { kinegen, newFolder, node } from "./support/tools.js";

test.each([
  ["juttner", "--order", "3", "--set", "axes=1"],
  ["juttner", "--set", "statistics=fermi", "--set", "mass=1", "--set", "relaxation=etaOverS", "--varying", "etaOverS"],
  ["hermite-lattice", "--set", "forced=true"],
])("a generated %s package passes the strict type checker, and its README's program runs (%#)", (...words) => {
  const cwd = newFolder();
  expect(kinegen(["generate", ...words, "--out", cwd]).status).toBe(0);
  const checked = node(
    [packagePath("node_modules", "typescript", "bin", "tsc"), "--noEmit", "--noUnusedLocals", "--noUnusedParameters"],
    { cwd },
  );
  expect([checked.stdout, checked.status]).toEqual(["", 0]);
  writeFileSync(join(cwd, "program.js"), /```js\n(.*?)```/s.exec(readFileSync(join(cwd, "README.md"), "utf8"))[1]);
  expect(node(["program.js"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Float64Array\(64\) \[\s+[01]\.\d/),
  });
});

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

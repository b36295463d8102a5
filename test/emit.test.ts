/** What goes into the emitted files, and what it takes to make them. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bindRow, unitOf } from "../generator/audit/single-kernel.js";
import { planCase } from "../api/case/plan.js";
import { writeArtifact } from "../generator/build/artifacts.js";
import { compile } from "../generator/compile.js";
import { printC } from "../generator/emit/c.js";
import { compileKernel } from "../generator/emit/kernel.js";
import { kernelModules } from "../generator/emit/modules.js";
import { emitCheckedModules } from "../generator/emit/project.js";
import { printTypeScript } from "../generator/emit/typescript.js";
import { printWasm } from "../generator/emit/wasm.js";
import { add } from "../generator/ir/build.js";
import { load, store } from "../generator/ir/control.js";
import { findModel } from "../generator/models/catalogue.js";
import { exp } from "../generator/ir/elementary.js";
import { resolveRequest } from "../generator/request.js";
import { generate } from "../index.js";
import { openBackend } from "../runtime/node/open.js";
import { BACKENDS, newFolder, relativeDistance } from "./support/tools.js";

function twoKernelsWithExp() {
  const x = load("given", 0);
  const unit = unitOf([store("found", 0, add(exp(x), exp(add(x, 1))))]);
  const other = compileKernel({ name: "other", purpose: "Another.", body: [store("found", 0, exp(x))] }, []);
  return { ...unit, kernels: [...unit.kernels, other] };
}

test("a routine that two kernels call is printed once", () => {
  const unit = twoKernelsWithExp();
  expect(printTypeScript(unit).functions.map(({ name }) => name)).toEqual(["trial", "other", "shared_exp"]);
  expect(printWasm(unit).match(/(?<=\(func \$)\w*exp\w*/g)).toEqual(["shared_exp"]);
  expect(printC(unit).match(/(?<=void )\w*exp\w*(?=\(CONTEXT\) \{\n)/g)).toEqual(["shared_exp"]);
});

test.each(BACKENDS)("%s gives the values of a shared routine", async (backend) => {
  const unit = twoKernelsWithExp();
  const folder = newFolder();
  const path = join(folder, await writeArtifact(unit, backend, folder));
  const given = [-3, -0.1, 0, 0.7, 2];
  const row = bindRow(await openBackend({ backend, path }), unit, [given], 1);
  row.run();
  const expected = given.map((x) => Math.exp(x) + Math.exp(x + 1));
  expect(relativeDistance(row.found(0), expected)).toBeLessThan(1e-15);
});

test("a module imports what its code uses, whatever its comments say", () => {
  const kernel = compileKernel({ name: "copy", purpose: "Cannot fail(ever).", body: [store("found", 0, 1)] }, []);
  const modules = kernelModules(printTypeScript({ provenance: [], parameters: [], kernels: [kernel] }), "./bare.js");
  const { sources } = emitCheckedModules(modules, { "bare.ts": "export type Launch = any;" });
  expect(sources["kernels.ts"].match(/^import .*/gm)).toEqual(['import { type Launch } from "./bare.js";']);
});

test("a run leaves out the kernels that only `apply` can reach", async () => {
  const lattice = findModel("hermite-lattice");
  const spare = { name: "spare", purpose: "Named by no action.", body: [store("state", 0, 1)] };
  const derive = async (options) => {
    const derivation = await lattice.derive(options);
    return { ...derivation, kernels: [...derivation.kernels, spare] };
  };
  const order = resolveRequest({ model: { ...lattice, derive } });
  const namesOf = async (withExtras) => Object.keys((await compile(order, withExtras)).description.kernels);
  expect([...(await namesOf(false)), "spare"]).toEqual(await namesOf(true));
});

test("and those of boundaries that its case does not have", async () => {
  const namesWith = async (boundaries) => {
    const grid = { x: { cells: 4 }, y: { cells: 4 } };
    const { order } = planCase({ model: "hermite-lattice", grid, boundaries, time: { steps: 1 } });
    return Object.keys((await compile(order, false)).description.kernels).sort();
  };
  expect(await namesWith({})).toEqual(["initialise", "observe", "streamAndCollide"]);
  expect(await namesWith({ y: "wall" })).toContain("bounceLowY");
});

test("a package that fails the type checker is refused, and nothing is written", async () => {
  const lattice = findModel("hermite-lattice");
  const model = { ...lattice, signature: (options) => ({ ...lattice.signature(options), usualBoundry: "wall" }) };
  const out = join(newFolder(), "package");
  await expect(generate({ model }, { out })).rejects.toThrow(
    /generated solver\.ts fails its type check: .*usualBoundry/,
  );
  expect(existsSync(out)).toBe(false);
});

/** Turns a compiled unit into something that can be loaded. */
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Backend } from "../../runtime/backend.js";
import { printC } from "../emit/c.js";
import { render } from "../emit/templates.js";
import { printTypeScript } from "../emit/typescript.js";
import type { Unit } from "../emit/unit.js";
import { assembleWasm, printWasm } from "../emit/wasm.js";
import { packagePath } from "../installation.js";
import { runCompiler } from "./toolchain.js";

/** Writes into `folder`, and returns the name of the file to load. */
export function writeArtifact(unit: Unit, backend: Backend["name"], folder: string): Promise<string> {
  return { typescript: writeJavaScript, wasm: writeWasm, native: writeLibrary }[backend](unit, folder);
}

async function writeJavaScript(unit: Unit, folder: string): Promise<string> {
  const { kernelModules } = await import("../emit/modules.js");
  const { emitModules } = await import("../emit/project.js");
  const { javaScript } = emitModules(kernelModules(printTypeScript(unit), "./backend.js"));
  for (const [name, text] of Object.entries(javaScript)) writeFileSync(join(folder, name), text);
  copyFileSync(packagePath("dist", "runtime", "backend.js"), join(folder, "backend.js"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  return "kernels.js";
}

async function writeWasm(unit: Unit, folder: string): Promise<string> {
  writeFileSync(join(folder, "kernels.wasm"), await assembleWasm(printWasm(unit)));
  return "kernels.wasm";
}

/** Each kernel is a translation unit of its own. They are compiled side by side, longest first. */
async function writeLibrary(unit: Unit, folder: string): Promise<string> {
  const jobs = [
    ...unit.kernels.map((kernel) => ({
      source: printC({ ...unit, kernels: [kernel] }),
      level: kernel.seldom ? "-O1" : "-O2",
    })),
    { source: render("heap.c", {}), level: "-O1" },
  ].map((job, n) => ({ ...job, name: `unit${n}` }));
  const waiting = jobs.toSorted((a, b) => a.source.length - b.source.length);
  const work = async (): Promise<void> => {
    for (let job = waiting.pop(); job; job = waiting.pop()) {
      writeFileSync(join(folder, `${job.name}.c`), job.source);
      await runCompiler([job.level, ...(unit.unfused ? ["-ffp-contract=off"] : []), "-c", `${job.name}.c`], folder);
    }
  };
  const outcomes = await Promise.allSettled(Array.from({ length: availableParallelism() }, work));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  await runCompiler(["-shared", "-o", "kernels.so", ...jobs.map(({ name }) => `${name}.o`), "-lm"], folder);
  for (const { name } of jobs) for (const ending of ["c", "o"]) rmSync(join(folder, `${name}.${ending}`));
  return "kernels.so";
}

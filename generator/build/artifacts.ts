/** Turns a compiled unit into something that can be loaded. */
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Backend } from "../../runtime/backend.js";
import { printTypeScript } from "../emit/typescript.js";
import type { Unit } from "../emit/unit.js";
import { assembleWasm, printWasm } from "../emit/wasm.js";
import { packagePath } from "../installation.js";
import { Library } from "./library.js";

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

const writeLibrary = (unit: Unit, folder: string): Promise<string> => new Library(folder).link(unit);

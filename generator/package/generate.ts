import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SolverDescription } from "../../runtime/description.js";
import { InputError } from "../../runtime/errors.js";
import { transpile } from "../build/artifacts.js";
import { compile } from "../compile.js";
import { printC } from "../emit/c.js";
import { render } from "../emit/templates.js";
import { assembleWasm, printWasm } from "../emit/wasm.js";
import { packagePath } from "../installation.js";
import { resolveRequest, type SolverRequest } from "../request.js";
import { solverSources } from "./sources.js";

export interface GenerateOptions {
  readonly out: string;
  /** Replace files that are there and differ. */
  readonly force?: boolean;
}

/** Writes a solver as a package with its own copy of the runtime, so that it works unchanged whatever Kinegen becomes. */
export async function generate(
  request: SolverRequest,
  { out, force = false }: GenerateOptions,
): Promise<SolverDescription> {
  const compilation = await compile(resolveRequest(request), true);
  const { unit, description } = compilation;
  const sources = solverSources(compilation, "./runtime/index.js");
  for (const name of readdirSync(packagePath("runtime")).filter((file) => file.endsWith(".ts"))) {
    sources[`runtime/${name}`] = readFileSync(packagePath("runtime", name), "utf8");
  }
  const files: Record<string, string | Uint8Array> = {
    ...sources,
    "kernels.c": printC(unit),
    "kernels.wasm": await assembleWasm(printWasm(unit)),
    "package.json": render("package.json", { name: JSON.stringify(`${description.model}-solver`) }),
    "tsconfig.json": render("tsconfig.json", {}),
    "README.md": render("README.md", { ...description, header: unit.provenance, ...exampleFor(description) }),
  };
  for (const [name, source] of Object.entries(sources)) {
    if (name.endsWith(".ts")) files[`dist/${name.replace(/ts$/, "js")}`] = await transpile(source);
  }

  const differs = ([name, contents]: [string, string | Uint8Array]): boolean =>
    existsSync(join(out, name)) && !readFileSync(join(out, name)).equals(Buffer.from(contents));
  const [taken] = Object.entries(files).find(differs) ?? [];
  if (taken && !force)
    throw new InputError(`${join(out, taken)} exists and differs; choose another --out, or pass --force to replace it`);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(out, name)), { recursive: true });
    writeFileSync(join(out, name), contents);
  }
  return description;
}

function exampleFor({ axes, inputs, outputs, parameters }: SolverDescription): object {
  return {
    gridded: axes > 0,
    input: inputs[0].name,
    output: outputs[0].name,
    settable: parameters.filter(({ refusal }) => !refusal),
  };
}

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SolverDescription } from "../../runtime/description.js";
import { InputError } from "../../runtime/errors.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { examine } from "../audit.js";
import type { Audit } from "../audit/report.js";
import { compile } from "../compile.js";
import { commentText } from "../emit/unit.js";
import { render } from "../emit/templates.js";
import { packagePath } from "../installation.js";
import { resolveRequest, type SolverRequest } from "../request.js";
import { checkDestination } from "./destination.js";
import { expectationsOf } from "./expectations.js";
import { compactJson, solverModules } from "./sources.js";

export interface GenerateOptions {
  readonly out: string;
  /** Replace files that are there and differ. */
  readonly force?: boolean;
}

export interface Generated {
  readonly description: SolverDescription;
  /** The package is written even if a check has failed. */
  readonly audit: Audit;
}

/**
 * Writes a solver as a package with its own copy of the runtime, so that it works unchanged whatever Kinegen becomes.
 * Nothing is written unless its TypeScript passes the type checker.
 */
export async function generate(request: SolverRequest, { out, force = false }: GenerateOptions): Promise<Generated> {
  const order = resolveRequest(request);
  checkDestination(out);
  const compilation = await compile(order, true);
  const { unit, description } = compilation;
  const examination = await examine(order, compilation);
  const runtime = runtimeFiles(".", ".ts");
  const { emitCheckedModules } = await import("../emit/project.js");
  const modules = await solverModules(compilation, examination.typescript, "./runtime/index.js");
  const { sources, javaScript } = emitCheckedModules(modules, runtime);
  const built = { ...javaScript, ...runtimeFiles("dist", ".js") };
  const files: Record<string, string | Uint8Array> = {
    ...sources,
    ...runtime,
    ...Object.fromEntries(Object.entries(built).map(([name, text]) => [`dist/${name}`, text])),
    "kernels.c": examination.c,
    "kernels.wasm": examination.wasm,
    "audit.json": `${compactJson(examination.audit, Infinity)}\n`,
    "expected.json": `${compactJson(expectationsOf(examination), Infinity)}\n`,
    "solver.test.ts": render("solver.test.ts", { header: unit.provenance.map(commentText) }),
    "package.json": render("package.json", { name: JSON.stringify(`${description.model}-solver`) }),
    "tsconfig.json": render("tsconfig.json", {}),
    "README.md": render("README.md", { ...description, header: unit.provenance, ...exampleFor(description) }),
  };

  const differs = ([name, contents]: [string, string | Uint8Array]): boolean =>
    existsSync(join(out, name)) && !readFileSync(join(out, name)).equals(Buffer.from(contents));
  const [taken] = Object.entries(files).find(differs) ?? [];
  if (taken && !force)
    throw new InputError(`${join(out, taken)} exists and differs; choose another --out, or pass --force to replace it`);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(out, name)), { recursive: true });
    writeFileSync(join(out, name), contents);
  }
  return { description, audit: examination.audit };
}

/** The runtime's core and trials, without the parts that need Node, by their paths from `root`. */
function runtimeFiles(root: string, ending: string): Record<string, string> {
  const paths = ["runtime", "runtime/testing"]
    .flatMap((folder) => readdirSync(packagePath(root, folder)).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith(ending));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(packagePath(root, path), "utf8")]));
}

function exampleFor({ axes, mapped, boundaries, inputs, outputs, parameters }: SolverDescription): object {
  return {
    gridded: axes > 0,
    // The ends of a map need not match, so its axes are not left periodic.
    mappedAxes: mapped ? AXIS_NAMES.slice(0, axes) : [],
    boundary: Object.keys(boundaries)[0],
    input: inputs.find(({ refusal }) => !refusal)?.name,
    output: outputs[0].name,
    settable: parameters.filter(({ refusal }) => !refusal),
  };
}

/** From a request to kernels that are ready to load. The generator itself is loaded only if the cache has none. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Backend } from "../../runtime/backend.js";
import type { SolverDescription } from "../../runtime/description.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import type { Artifact } from "../../runtime/node/open.js";
import type { Compilation } from "../compile.js";
import type { Unit } from "../emit/unit.js";
import { CATALOGUE } from "../models/catalogue.js";
import type { Order } from "../request.js";
import { cached, digest, generatorDigest } from "./cache.js";
import { compilerIdentity, ToolchainError } from "./toolchain.js";

export const BACKEND_CHOICES = ["auto", "typescript", "wasm", "native"] as const;

export interface BuildOptions {
  /** `auto`, the default, is `native` where a C compiler works and `wasm` elsewhere. */
  readonly backend?: (typeof BACKEND_CHOICES)[number];
  /** Hears of what is being done, and of every fallback. */
  readonly notify?: (message: string) => void;
}

export interface Built extends Artifact {
  readonly description: SolverDescription;
}

export async function build(order: Order, withExtras: boolean, options: BuildOptions = {}): Promise<Built> {
  const { backend = "auto", notify = (): void => {} } = options;
  if (!BACKEND_CHOICES.includes(backend)) throw new InputError(unknownName("back end", backend, BACKEND_CHOICES));
  let compilation: Promise<Compilation> | undefined;
  const compiled = (onKernel?: (alone: Unit) => Promise<void>): Promise<Compilation> => {
    if (!compilation) notify(`generating the ${order.model.name} solver`);
    return (compilation ??= import("../compile.js").then(({ compile }) => compile(order, withExtras, onKernel)));
  };
  // A model in the code of a user may change at any time, so it is known by what it compiles to.
  const model = order.origin?.model ?? order.model;
  const source = model.digest ?? (CATALOGUE.includes(model) ? "" : await fingerprint(await compiled()));

  const buildFor = async (name: Backend["name"]): Promise<Built> => {
    const request = JSON.stringify([
      order.model.name,
      order.options,
      order.varying,
      order.rules,
      order.origin?.formulas,
      withExtras,
      name,
    ]);
    // The compiler answers while the generator's files are read.
    const compiler = name === "native" ? compilerIdentity() : "";
    const key = digest([generatorDigest(), source, request, await compiler]);
    const fill = async (folder: string): Promise<void> => {
      const library = name === "native" ? new (await import("./library.js")).Library(folder) : undefined;
      const { unit, description } = await compiled(library?.add.bind(library)).catch(async (error: unknown) => {
        await library?.settle();
        throw error;
      });
      const file = await (library?.link(unit) ?? (await import("./artifacts.js")).writeArtifact(unit, name, folder));
      writeFileSync(join(folder, "solver.json"), JSON.stringify({ file, description }));
    };
    const folder = await cached(key, fill, notify);
    const { file, description } = JSON.parse(readFileSync(join(folder, "solver.json"), "utf8")) as {
      file: string;
      description: SolverDescription;
    };
    return { backend: name, path: join(folder, file), description };
  };

  try {
    return await buildFor(backend === "auto" ? "native" : backend);
  } catch (error) {
    if (!(error instanceof ToolchainError)) throw error;
    if (backend !== "auto") throw new InputError(`${error.message}; the wasm back end needs none`);
    notify(`${error.message}; using wasm instead`);
    return buildFor("wasm");
  }
}

async function fingerprint({ unit, description }: Compilation): Promise<string> {
  return (await import("../emit/c.js")).printC(unit) + JSON.stringify(description);
}

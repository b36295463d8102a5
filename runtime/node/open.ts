import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Backend, typescriptBackend } from "../backend.js";
import { wasmBackend } from "../wasm.js";

/** Built kernels on disk: a JavaScript module, a WebAssembly module or a shared library. */
export interface Artifact {
  readonly backend: Backend["name"];
  readonly path: string;
}

export async function openBackend({ backend, path }: Artifact): Promise<Backend> {
  if (backend === "native") return (await import("./native.js")).nativeBackend(path);
  if (backend === "wasm") return wasmBackend(new Uint8Array(readFileSync(path)));
  return typescriptBackend((await import(pathToFileURL(path).href)) as Parameters<typeof typescriptBackend>[0]);
}

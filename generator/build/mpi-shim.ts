import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { render } from "../emit/templates.js";
import { cached, digest } from "./cache.js";
import { runMpiCompiler } from "./toolchain.js";

/** The library through which the runtime calls MPI. It is built once for each MPI installation. */
export async function buildMpiShim(notify: (message: string) => void): Promise<string> {
  const source = render("mpi.c", {});
  const fill = async (folder: string): Promise<void> => {
    writeFileSync(join(folder, "mpi.c"), source);
    await runMpiCompiler(["-O2", "-fPIC", "-shared", "-o", "mpi.so", "mpi.c"], folder);
    rmSync(join(folder, "mpi.c"));
  };
  return join(await cached(digest([source, process.arch, await runMpiCompiler(["-show"])]), fill, notify), "mpi.so");
}

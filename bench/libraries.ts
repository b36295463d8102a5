/** What a race with a C library needs: a few lines of C around it, and one generated kernel by itself. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import koffi from "koffi";
import { writeArtifact } from "../generator/build/artifacts.js";
import { runCompiler, ToolchainError } from "../generator/build/toolchain.js";
import type { Unit } from "../generator/emit/unit.js";
import type { Backend } from "../runtime/backend.js";
import { openBackend } from "../runtime/node/open.js";
import { type Figure, inScratchFolder } from "./measure.js";

export const openNative = (unit: Unit): Promise<Backend> =>
  inScratchFolder(async (folder) =>
    openBackend({ backend: "native", path: join(folder, await writeArtifact(unit, "native", folder)) }),
  );

export interface Library {
  readonly title: string;
  readonly link: string;
  readonly source: string;
}

/** @param measure It must open a native back end before its first C function, since that sets koffi up. */
export function beside(
  { title, link, source }: Library,
  measure: (bind: (declaration: string) => (...values: unknown[]) => unknown) => Promise<Figure[]>,
): Promise<Figure[]> {
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "rival.c"), source);
    try {
      await runCompiler(["-O2", "-shared", "-o", "rival.so", "rival.c", `-l${link}`, "-lm"], folder);
    } catch (error) {
      if (!(error instanceof ToolchainError)) throw error;
      return [{ what: `not measured: it needs a C compiler and ${title}`, value: NaN }];
    }
    return measure((declaration) => koffi.load(join(folder, "rival.so")).func(declaration));
  });
}

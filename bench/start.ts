/** How long a user waits: whole commands, each in a process of its own. */
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Case } from "../api/case/case.js";
import { gasFlow, latticeFlow } from "./flows.js";
import { type Figure, inScratchFolder, runKinegen } from "./measure.js";

/** Seconds from the command to the snapshot that is written just before the first step: cold, and then warm. */
function coldAndWarm(flow: Case): Promise<number[]> {
  return inScratchFolder((folder) => {
    const [file, out] = [join(folder, "case.yaml"), join(folder, "out")];
    writeFileSync(file, JSON.stringify({ ...flow, time: { steps: 1 }, output: { plots: false, checkpoints: false } }));
    const [cold, ...warm] = Array.from({ length: 6 }, () => {
      const started = Date.now();
      runKinegen(["run", file, "--force", "--out", out], { KINEGEN_CACHE: join(folder, "cache") });
      return (statSync(join(out, "fields", "000000000.vti")).mtimeMs - started) / 1000;
    });
    return [cold, Math.min(...warm)];
  });
}

export async function start(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [order, atMost] of [
    [5, 3],
    [10, 20],
  ]) {
    for (const cells of [[200], [6, 6, 6]]) {
      const [name, [cold, warm]] = [
        `juttner, order ${order}, ${cells.length}D`,
        await coldAndWarm(gasFlow({ order }, cells)),
      ];
      figures.push(
        { what: `${name}: cold start, seconds`, value: cold, atMost },
        { what: `${name}: warm start, seconds`, value: warm, atMost: 0.5 },
      );
    }
  }
  for (const [name, cells] of Object.entries({ D2Q9: [128, 128], D3Q19: [32, 32, 32] })) {
    const [cold] = await coldAndWarm(latticeFlow("hermite-lattice", {}, cells));
    figures.push({ what: `${name}: cold start, seconds`, value: cold });
  }
  return figures;
}

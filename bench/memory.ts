import type { Case } from "../api/case/case.js";
import { packagePath } from "../generator/installation.js";
import { example, gasFlow, latticeFlow, quantumFlow, rarefiedFlow, spinFlow } from "./flows.js";
import { type Figure, inScratchFolder, runNode } from "./measure.js";
import type { Probes } from "./probe.js";

/** A fresh process, since a peak is never forgotten and garbage of other work would be counted. */
export function probe<K extends keyof Probes>(
  name: K,
  inputs: Parameters<Probes[K]>,
  environment?: Readonly<Record<string, string>>,
): Awaited<ReturnType<Probes[K]>> {
  const flags = ["--expose-gc", "--min-semi-space-size=16"].filter(() => name === "garbage");
  return JSON.parse(
    runNode([...flags, packagePath("dist", "bench", "probe.js"), name, JSON.stringify(inputs)], environment),
  );
}

const LARGE: Readonly<Record<string, Case>> = {
  "juttner, order 3, 400²": gasFlow({ order: 3 }, [400, 400]),
  "D3Q19, 128³": latticeFlow("hermite-lattice", {}, [128, 128, 128]),
  "rarefied, 20² nodes, 240 × 120": rarefiedFlow({ points: 20 }, [240, 120]),
};

export async function memory(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, flow] of Object.entries(LARGE)) {
    const { peak, fields } = await inScratchFolder((out) => probe("run", [{ ...flow, time: { steps: 2 } }, out]));
    const what = `${name}, ${Math.round(fields / 1e6)} MB of fields: peak MB of a whole run`;
    figures.push({ what, value: peak / 1e6, atMost: Math.floor(1.2e-6 * fields + 300) });
  }
  const supernova = example("supernova", "time.steps=2");
  const { peak } = await inScratchFolder((out) => probe("run", [supernova, out]));
  figures.push({ what: "the supernova example: peak MB of a whole run", value: peak / 1e6, atMost: 1500 });
  const small = {
    juttner: gasFlow({ order: 3 }, [16]),
    D2Q9: latticeFlow("hermite-lattice", {}, [16, 16]),
    hermite: quantumFlow("quantum-hermite", { order: 4 }, [16]),
    ordinates: quantumFlow("semiclassical-bgk", { stepping: "explicit", transport: "tvd" }, [16]),
    rarefied: rarefiedFlow({ points: 4, transport: "uw1" }, [4, 2]),
    relativistic: example("relativistic-beam-tube", "grid.x.cells=16"),
    spin: { ...spinFlow({ modes: 4, angles: 2, radii: 2 }, []), time: { dt: 1e-9 } },
  };
  for (const backend of ["typescript", "wasm", "native"] as const) {
    const value = Math.max(...Object.values(small).map((flow) => probe("garbage", [flow, backend])));
    figures.push({ what: `${backend}: bytes allocated per step`, value, atMost: 0 });
  }
  return figures;
}

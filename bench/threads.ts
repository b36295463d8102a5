import type { Case } from "../api/case/case.js";
import { runCase } from "../api/run/run.js";
import { example, gasFlow, latticeFlow, quantumFlow, rarefiedFlow, spinFlow } from "./flows.js";
import { type Figure, inScratchFolder } from "./measure.js";

const ROUNDS = 3;
const RUNS: Readonly<Record<string, Case>> = {
  "juttner, order 5, 2,000 cells": { ...gasFlow({ order: 5 }, [2000]), time: { steps: 2000 } },
  "juttner, order 3, 96²": { ...gasFlow({ order: 3 }, [96, 96]), time: { steps: 150 } },
  "D2Q9, 400²": { ...latticeFlow("hermite-lattice", {}, [400, 400]), time: { steps: 6000 } },
  "quantum-hermite, order 10, 64²": { ...quantumFlow("quantum-hermite", {}, [64, 64]), time: { steps: 150 } },
  "rarefied, cylinder, 64 × 48": { ...rarefiedFlow({}, [64, 48]), time: { steps: 60 } },
  "vielbein, channel, 32 × 96": {
    ...example("channel-incompressible", "grid.x.cells=32", "grid.y.cells=96"),
    time: { steps: 400 },
  },
  "quantum-euler, wedge, 96²": { ...example("kfvs-wedge", "grid.x.cells=96", "grid.y.cells=96"), time: { steps: 60 } },
  "semiclassical-bgk, 48²": { ...quantumFlow("semiclassical-bgk", {}, [48, 48]), time: { steps: 40 } },
  "graphene, 400²": { ...latticeFlow("graphene", {}, [400, 400]), time: { steps: 300 } },
  "relativistic-lattice, 64³": { ...latticeFlow("relativistic-lattice", {}, [64, 64, 64]), time: { steps: 100 } },
  "relativistic-euler, 256²": { ...example("relativistic-blast"), time: { steps: 200 } },
  "relativistic-mhd, 20,000 cells": { ...example("mhd-seven-waves", "grid.x.cells=2e4"), time: { steps: 300 } },
  "relativistic-mixture, 325 × 90": { ...example("mixture-bubble"), time: { steps: 150 } },
  "ultrarelativistic, 200²": { ...example("kunik-implosion-2d"), time: { steps: 20 } },
  "ultrarelativistic-radial, 50,000 cells": {
    ...example("radial-expansion", "grid.x.cells=5e4"),
    time: { steps: 2000 },
  },
  "spin-boltzmann, N = 32, one cell": { ...spinFlow({}, []), time: { steps: 8 } },
  "spin-boltzmann, N = 32, 8 cells": { ...spinFlow({}, [8]), time: { steps: 1 } },
};

export async function threads(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, flow] of Object.entries(RUNS)) {
    const quiet: Case = { ...flow, output: { plots: false, vtk: false, checkpoints: false, historyEvery: 1e6 } };
    const seconds = async (threads: number): Promise<number> =>
      (await inScratchFolder((out) => runCase(quiet, { out, threads }))).steppingSeconds;
    let [one, two, apart] = [Infinity, Infinity, Infinity];
    for (let turn = 0; turn < ROUNDS; turn++) {
      one = Math.min(one, await seconds(1));
      two = Math.min(two, await seconds(2));
      apart = Math.min(apart, Math.max(...(await Promise.all([seconds(1), seconds(1)]))));
    }
    // Two runs that never wait for each other show what the machine's two cores can give.
    figures.push(
      { what: `${name}: two threads over one`, value: one / two, atLeast: 1.7 },
      { what: `${name}: two separate runs at once, over one`, value: (2 * one) / apart },
    );
  }
  return figures;
}

/** The costs of the quantum gases' published cases, each run as a user would, in a process of its own. */
import { example, start } from "./flows.js";
import { type Figure, inScratchFolder, race, runKinegen, secondsFor } from "./measure.js";
import { probe } from "./memory.js";

export function hermite(): Promise<Figure[]> {
  return inScratchFolder(async (folder) => {
    const cache = { KINEGEN_CACHE: `${folder}/cache` };
    const [cold, warm] = ["cold", "warm"].map((out) =>
      probe("run", [example("mixing-regime"), `${folder}/${out}`], cache),
    );
    const full = {
      model: "quantum-hermite",
      options: { order: 30, velocities: 3, statistics: "any" },
      time: { steps: 1 },
      output: { plots: false },
    } as const;
    const cavity = { ...example("quantum-cavity", "grid.x.cells=4", "grid.y.cells=4"), ...full };
    return [
      { what: "mixing regime: CPU seconds of the whole run with its plots", value: warm.cpuSeconds, atMost: 2.8 },
      { what: "the same, of the stepping alone", value: warm.summary.steppingSeconds * warm.summary.threads },
      { what: "the same, of a first run, which generates and builds", value: cold.cpuSeconds },
      {
        what: "order 30 in 3 dimensions, all 5,456 modes, with walls: seconds to the end of a first step",
        value: secondsFor(() => probe("run", [cavity, `${folder}/built`], cache)),
        atMost: 60,
      },
      {
        what: "the same, to generate a package with its audit",
        value: secondsFor(() =>
          runKinegen(["generate", "quantum-hermite", "--order", "30", "--out", `${folder}/package`]),
        ),
        atMost: 60,
      },
    ];
  });
}

/** Three times what it needs. */
const MOST_CAVITY_STEPS = 46_000;

export function cavity(): Promise<Figure[]> {
  return inScratchFolder((folder) => {
    const { summary, seconds, peak } = probe("run", [
      example("quantum-cavity", `time.steps=${MOST_CAVITY_STEPS}`),
      folder,
    ]);
    const what = `quantum cavity, 100², order 10: seconds for ${summary.steps} steps to a steady state`;
    return [
      { what, value: summary.status === "finished" ? seconds : Infinity, atMost: 900 },
      { what: "the same, peak MB", value: peak / 1e6, atMost: 500 },
    ];
  });
}

export async function particles(): Promise<Figure[]> {
  // A cell of the mesh for each particle, as the paper advises.
  const gas = (count: number, ...settings: string[]): ReturnType<typeof example> => {
    const side = Math.round(Math.cbrt(count));
    const mesh = [`parameters.meshCells=${side}`, `parameters.meshWidth=9.45/${side}`];
    return example("fermi-particles", `parameters.particles=${count}`, ...mesh, ...settings);
  };
  const { peak } = await inScratchFolder((out) => probe("run", [gas(1e6, "time.steps=1"), out]));
  const counts = [1e3, 1e4, 1e5, 1e6];
  const figures: Figure[] = [
    { what: "a million fermions in each of 2 replicas: peak MB of a whole run", value: peak / 1e6, atMost: 200 },
  ];
  for (const count of counts) {
    const solver = await start(
      gas(count, "parameters.replicas=2", `time.dt=${Math.min(0.01, 1000 / count)}`),
      "native",
    );
    const [seconds] = race([() => solver.advance()]);
    const trials = (2 * solver.output("trials")[0]) / solver.steps;
    figures.push({
      what: `${count} fermions, 2 replicas on one thread: ns per trial`,
      value: (1e9 * seconds) / trials,
    });
  }
  return figures;
}

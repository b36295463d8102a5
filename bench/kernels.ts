/** The speed of generated code in cache, on one thread. */
import type { Case } from "../api/case/case.js";
import { range } from "../generator/algebra/lists.js";
import type { Solver } from "../runtime/solver.js";
import { example, gasFlow, latticeFlow, quantumFlow, rarefiedFlow, spinFlow, start } from "./flows.js";
import { type Figure, race } from "./measure.js";
import { TableLoop } from "./table-loop.js";

const CELLS = 256;

/** A gas that has streamed out of equilibrium, with all three components of the velocity. */
async function stirred(order: number, backend: Solver["backend"]): Promise<Solver> {
  const solver = await start(gasFlow({ order }, [CELLS], 3), backend);
  solver.advance(4);
  return solver;
}

export async function collision(): Promise<Figure[]> {
  const [solver, loop] = [await stirred(3, "native"), new TableLoop(3)];
  const columns = range(loop.populations).map((q) => solver.read("f", q));
  const f = Float64Array.from(range(CELLS).flatMap((cell) => columns.map((column) => column[cell])));
  const rates = new Float64Array(f.length);
  const [native, table] = race([() => solver.apply("collisionTerm"), () => loop.collide(f, rates, 0.1)]);
  return [
    {
      what: `juttner, order 3, ${loop.populations} momenta: native, million collisions a second`,
      value: CELLS / native / 1e6,
    },
    { what: "the same, over a table-driven loop in TypeScript", value: table / native, atLeast: 10 },
  ];
}

const IN_CACHE: Readonly<Record<string, Case>> = {
  "juttner, order 5, 1D": gasFlow({ order: 5 }, [512]),
  "juttner, order 3, 2D": gasFlow({ order: 3 }, [64, 8]),
  "juttner, order 3, massive, 1D": gasFlow({ order: 3, mass: 1 }, [512]),
  D2Q9: latticeFlow("hermite-lattice", {}, [64, 64]),
  D3Q19: latticeFlow("hermite-lattice", {}, [48, 12, 12]),
  graphene: latticeFlow("graphene", {}, [64, 32]),
  "relativistic-lattice": latticeFlow("relativistic-lattice", {}, [64, 24]),
  ...Object.fromEntries(
    [4, 10, 20, 30].map((order) => [
      `quantum-hermite, order ${order}, 1D`,
      quantumFlow("quantum-hermite", { order }, [256]),
    ]),
  ),
  "quantum-hermite, order 10, 2D": quantumFlow("quantum-hermite", { order: 10 }, [32, 8]),
  "quantum-hermite, order 30, all modes": quantumFlow("quantum-hermite", { order: 30, velocities: 3 }, [64]),
  "semiclassical-bgk, 1D": quantumFlow("semiclassical-bgk", {}, [512]),
  "semiclassical-bgk, 2D": quantumFlow("semiclassical-bgk", {}, [32, 8]),
  "vielbein, Couette flow": example("couette-transition", "grid.x.cells=128"),
  "quantum-euler, kfvs, 1D": example("kfvs-tube-bose", "grid.x.cells=512", "time.cfl=1e-3"),
  "quantum-euler, beams on a wedge": example("beam-wedge", "grid.x.cells=64", "grid.y.cells=16", "time.cfl=1e-3"),
  "relativistic-euler, hlle, 2D": example("relativistic-blast", "grid.x.cells=64", "grid.y.cells=32"),
  "rarefied, cylinder": rarefiedFlow({}, [64, 12]),
  "relativistic-mhd": example("mhd-seven-waves", "grid.x.cells=1024", "time.cfl=1e-3"),
  "relativistic-mixture, 2D": example("mixture-explosion", "grid.x.cells=64", "grid.y.cells=32", "time.cfl=1e-3"),
  ultrarelativistic: example("kunik-standing-wave", "grid.x.cells=1024"),
  "ultrarelativistic-radial": example("radial-expansion", "grid.x.cells=1024"),
  "spin-boltzmann, a line": spinFlow({ modes: 8, box: 6, angles: 8, radii: 8 }, [8]),
};

export async function backends(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, flow] of Object.entries(IN_CACHE)) {
    const solvers = [await start(flow, "typescript"), await start(flow, "wasm"), await start(flow, "native")];
    const [typescript, wasm, native] = race(solvers.map((solver) => () => solver.advance()));
    figures.push(
      { what: `${name}: wasm over TypeScript`, value: typescript / wasm, atLeast: 1.8 },
      { what: `${name}: native over TypeScript`, value: typescript / native, atLeast: 4 },
    );
  }
  return figures;
}

export async function orders(): Promise<Figure[]> {
  const solvers = [await stirred(3, "typescript"), await stirred(10, "typescript")];
  const seconds = race(solvers.map((solver) => () => solver.apply("collisionTerm")));
  const [low, high] = solvers.map(({ description }, n) => seconds[n] / description.kernels.collisionTerm.operations);
  return [
    {
      what: "juttner collision in TypeScript: time per operation, order 10 over order 3",
      value: high / low,
      atMost: 3,
    },
  ];
}

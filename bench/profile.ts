/** Where the time of whole native steps goes, and how it grows with the grid. */
import type { Case } from "../api/case/case.js";
import { planCase } from "../api/case/plan.js";
import { build } from "../generator/build/build.js";
import type { Backend } from "../runtime/backend.js";
import { openBackend } from "../runtime/node/open.js";
import { Solver } from "../runtime/solver.js";
import { example, gasFlow, latticeFlow, quantumFlow, rarefiedFlow, spinFlow, start } from "./flows.js";
import { type Figure, race, secondsFor } from "./measure.js";
import { probe } from "./memory.js";

const PROFILED: Readonly<Record<string, Case>> = {
  "D2Q9, 128²": latticeFlow("hermite-lattice", {}, [128, 128]),
  "D2Q9, 2050²": latticeFlow("hermite-lattice", {}, [2050, 2050]),
  "D3Q19, 128³": latticeFlow("hermite-lattice", {}, [128, 128, 128]),
  "relativistic-lattice, 64³": latticeFlow("relativistic-lattice", {}, [64, 64, 64]),
  "rarefied, cylinder": rarefiedFlow({}, [64, 48]),
  "the relativistic blast": example("relativistic-blast"),
  "spin-boltzmann": spinFlow({}, []),
  "quantum-hermite, order 4": quantumFlow("quantum-hermite", { order: 4 }, [256]),
  "quantum-euler, beams": example("beam-wedge", "grid.x.cells=64", "grid.y.cells=16", "time.cfl=1e-3"),
};
const [LEAST_SHARE, MILLISECONDS] = [0.05, 1500];

/** The same back end, which adds the seconds of each kernel to `spent`. */
function timed(backend: Backend, spent: Map<string, number>): Backend {
  return {
    name: backend.name,
    open(doubles) {
      const { heap, bind } = backend.open(doubles);
      return {
        heap,
        bind(kernel, launch) {
          const call = bind(kernel, launch);
          return () => void spent.set(kernel, (spent.get(kernel) ?? 0) + secondsFor(call));
        },
      };
    },
  };
}

export async function profile(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, flow] of Object.entries(PROFILED)) {
    const [{ order, setup }, spent] = [planCase(flow), new Map<string, number>()];
    const built = await build(order, false, { backend: "native" });
    const solver = new Solver(built.description, timed(await openBackend(built), spent), setup);
    solver.advance(2);
    spent.clear();
    const seconds = secondsFor(() => {
      for (const end = performance.now() + MILLISECONDS; performance.now() < end;) solver.advance();
    });
    const shares = [...spent].sort((a, b) => b[1] - a[1]).filter(([, own]) => own > LEAST_SHARE * seconds);
    figures.push(
      ...shares.map(([kernel, own]) => ({
        what: `${name}: per cent in ${kernel}`,
        value: Math.round((100 * own) / seconds),
      })),
    );
  }
  return figures;
}

/** Each at a size that has left the caches, and then with ten times the rows. */
const GROWING: Readonly<Record<string, (rows: number) => Case>> = {
  D2Q9: (rows) => latticeFlow("hermite-lattice", {}, [2000, 1000 * rows]),
  "juttner, order 3": (rows) => gasFlow({ order: 3 }, [400, 100 * rows]),
  "relativistic-euler": (rows) => example("relativistic-blast", "grid.x.cells=1000", `grid.y.cells=${600 * rows}`),
};

export async function growth(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, flowOf] of Object.entries(GROWING)) {
    const flows = [1, 10].map(flowOf);
    const peaks = flows.map((flow) => probe("stepping", [flow]));
    const solvers = [await start(flows[0], "native"), await start(flows[1], "native")];
    const [small, large] = race(solvers.map((solver) => () => solver.advance()));
    figures.push(
      { what: `${name}, ten times the cells: time of a step`, value: large / small, atMost: 12 },
      { what: `${name}, ten times the cells: peak memory`, value: peaks[1] / peaks[0], atMost: 12 },
    );
  }
  return figures;
}

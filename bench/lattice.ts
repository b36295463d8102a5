/** The lattice models, native and on one thread. On a large grid a step is bound by the speed of memory, as a copy is. */
import type { Case } from "../api/case/case.js";
import type { Solver } from "../runtime/solver.js";
import { latticeFlow, start } from "./flows.js";
import { type Figure, race } from "./measure.js";

/** Two steps, since a solution moves down in memory and back. The kernel alone spoils the flow, so it comes last. */
function speeds(name: string, solver: Solver, twoSteps: number): Figure[] {
  const kernel = solver.storage.kernel("streamAndCollide");
  const [twoSweeps] = race([() => [0, 1].forEach(kernel)]);
  return [
    { what: `${name}: million cells a second, whole steps`, value: (2 * solver.slab.cells) / twoSteps / 1e6 },
    { what: `${name}: million cells a second, kernel alone`, value: (2 * solver.slab.cells) / twoSweeps / 1e6 },
  ];
}

async function small(name: string, flow: Case, mostOperations: number): Promise<Figure[]> {
  const solver = await start(flow, "native");
  const { operations } = solver.description.kernels.streamAndCollide;
  return [
    { what: `${name}: operations per cell`, value: operations, atMost: mostOperations },
    ...speeds(name, solver, race([() => solver.advance(2)])[0]),
  ];
}

/** The copy moves the populations alone, so whatever else a model keeps counts against it. */
async function large(name: string, flow: Case, populations: number, leastShare?: number): Promise<Figure[]> {
  const solver = await start(flow, "native");
  const [source, target] = [1, 2].map((value) => new Float64Array(solver.slab.cells * populations).fill(value));
  const [twoSteps, copy] = race([() => solver.advance(2), () => target.set(source)]);
  const what = `${name}: whole steps, as a share of the copy bandwidth of ${Math.round((2 * source.byteLength) / copy / 1e9)} GB/s`;
  return [...speeds(name, solver, twoSteps), { what, value: (2 * copy) / twoSteps, atLeast: leastShare }];
}

export async function lattice(): Promise<Figure[]> {
  const classical = (...cells: number[]): Case => latticeFlow("hermite-lattice", {}, cells);
  return [
    ...(await small("D2Q9, 128²", classical(128, 128), 90)),
    ...(await large("D2Q9, 2050²", classical(2050, 2050), 9)),
    ...(await small("D3Q19, 32³", classical(32, 32, 32), 204)),
    ...(await large("D3Q19, 128³", classical(128, 128, 128), 19)),
    ...(await large("graphene, 2048²", latticeFlow("graphene", {}, [2048, 2048]), 18, 0.6)),
    ...(await large(
      "graphene with obstacles, 2048²",
      latticeFlow("graphene", { obstacles: true }, [2048, 2048]),
      18,
      0.6,
    )),
    ...(await large(
      "relativistic-lattice, 200 × 100²",
      latticeFlow("relativistic-lattice", {}, [200, 100, 100]),
      38,
      0.6,
    )),
    ...(await large(
      "relativistic-lattice with obstacles, 200 × 100²",
      latticeFlow("relativistic-lattice", { obstacles: true }, [200, 100, 100]),
      38,
      0.6,
    )),
  ];
}

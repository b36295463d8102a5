/** Whole steps of the lattice models, native and on one thread. On a large grid they cannot go faster than a copy. */
import type { Case } from "../cli/case/case.js";
import { latticeFlow, start } from "./flows.js";
import { type Figure, race } from "./measure.js";

async function small(name: string, flow: Case, mostOperations: number): Promise<Figure[]> {
  const solver = await start(flow, "native");
  const [seconds] = race([() => solver.advance()]);
  return [
    {
      what: `${name}: operations per cell`,
      value: solver.description.kernels.streamAndCollide.operations,
      atMost: mostOperations,
    },
    { what: `${name}: million cells a second`, value: solver.slab.cells / seconds / 1e6 },
  ];
}

async function large(name: string, flow: Case, leastShare?: number): Promise<Figure[]> {
  const solver = await start(flow, "native");
  const { fields, solution } = solver.description;
  const [source, target] = [1, 2].map((value) => new Float64Array(solver.slab.cells * fields[solution]).fill(value));
  const [step, copy] = race([() => solver.advance(2), () => target.set(source)]);
  return [
    { what: `${name}: million cells a second`, value: (2 * solver.slab.cells) / step / 1e6 },
    {
      what: `${name}: share of the copy bandwidth, ${Math.round((2 * source.byteLength) / copy / 1e9)} GB/s`,
      value: (2 * copy) / step,
      atLeast: leastShare,
    },
  ];
}

export async function lattice(): Promise<Figure[]> {
  const classical = (...cells: number[]): Case => latticeFlow("hermite-lattice", {}, cells);
  return [
    ...(await small("D2Q9, 128²", classical(128, 128), 90)),
    ...(await large("D2Q9, 2050²", classical(2050, 2050))),
    ...(await small("D3Q19, 32³", classical(32, 32, 32), 204)),
    ...(await large("D3Q19, 128³", classical(128, 128, 128))),
  ];
}

/** One Cc + Cd at N = J = M = 32, on one thread. */
import { spinFlow, start } from "./flows.js";
import { type Figure, race } from "./measure.js";
import { probe } from "./memory.js";

export async function spin(): Promise<Figure[]> {
  const flow = spinFlow({}, []);
  const solvers = [await start(flow, "typescript"), await start(flow, "wasm"), await start(flow, "native")];
  for (const solver of solvers) solver.apply("lift");
  const [typescript, wasm, native] = race(solvers.map((solver) => () => solver.apply("collide")));
  return [
    { what: "Cc + Cd at N = J = M = 32: native, ms", value: 1000 * native },
    { what: "the same, wasm", value: 1000 * wasm },
    { what: "wasm over TypeScript", value: typescript / wasm, atLeast: 1.8 },
    { what: "native over TypeScript", value: typescript / native, atLeast: 4 },
    ...[[], [40]].map((cells) => ({
      what: `MB that a native thread touches for the collisions of ${cells[0] ?? "a single cell"}${cells[0] ? " cells" : ""}`,
      value: probe("workspace", [spinFlow({}, cells)]) / 1e6,
      atMost: 100,
    })),
  ];
}

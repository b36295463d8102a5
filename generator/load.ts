import { openBackend } from "../runtime/node/open.js";
import { checkSetup, type Setup } from "../runtime/setup.js";
import { Solver } from "../runtime/solver.js";
import { build, type BuildOptions } from "./build/build.js";
import { resolveRequest, type SolverRequest } from "./request.js";

/** Generates, builds and starts a solver in this thread. It is specialised to the setup, as a case's solver is. */
export async function createSolver(request: SolverRequest, setup: Setup, options: BuildOptions = {}): Promise<Solver> {
  const order = resolveRequest(request, setup);
  const problem = checkSetup(order.signature, setup);
  order.model.check?.(order.options, problem);
  const built = await build(order, true, options);
  return new Solver(built.description, await openBackend(built), setup);
}

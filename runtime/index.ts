/** The runtime that generated solvers stand on. It uses no Node API and no package, so it also runs in a browser. */
export { type Backend, fail, type Launch, typescriptBackend } from "./backend.js";
export type { SolverDescription } from "./description.js";
export type { Estimate } from "./ensemble.js";
export { type Failure, InputError, StateError } from "./errors.js";
export type { Profile } from "./inputs.js";
export type { Boundary, Setup } from "./setup.js";
export type { Axis } from "./slab.js";
export { type Observation, Solver } from "./solver.js";
export type { Messages, Team } from "./team.js";
export { wasmBackend } from "./wasm.js";
export type { Wall } from "./walls.js";

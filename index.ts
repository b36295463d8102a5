/** Kinegen's library. Everything exported here stays compatible. */
export { readClaims } from "./api/audit/claims-file.js";
export { type AuditFormat, formatAudit } from "./api/audit/formats.js";
export type { Case } from "./api/case/case.js";
export { type CaseFile, readCase } from "./api/case/file.js";
export { converge, type Convergence, type ConvergeOptions } from "./api/converge/converge.js";
export type { PlotOptions } from "./api/plot/choices.js";
export { plot } from "./api/plot/plot.js";
export { runCase, type RunOptions } from "./api/run/run.js";
export type { Summary } from "./api/run/summary.js";
export { testPackage, type TestOptions } from "./api/suite/test.js";
export { sweep, type Sweep, type SweepOptions, type SweepRow } from "./api/sweep/sweep.js";
export { type Extrapolation, richardson } from "./generator/algebra/richardson.js";
export { audit, type AuditOptions } from "./generator/audit.js";
export type { Audit, Claim } from "./generator/audit/report.js";
export type { BuildOptions } from "./generator/build/build.js";
export {
  type Enthalpy,
  gammaLaw,
  type RiemannSolution,
  type RiemannState,
  solveRiemann,
  synge,
  ultrarelativistic,
} from "./generator/exact/relativistic-riemann.js";
export { createSolver } from "./generator/load.js";
export type { CaseFormulas } from "./generator/models/case-formulas.js";
export { CATALOGUE as models } from "./generator/models/catalogue.js";
export type { ModelFile } from "./generator/models/file/format.js";
export { generate, type Generated, type GenerateOptions } from "./generator/package/generate.js";
export { quadrature, type Quadrature, type QuadratureRequest } from "./generator/quadrature/quadrature.js";
export type { SolverRequest } from "./generator/request.js";
export {
  type Estimate,
  type Failure,
  InputError,
  type Observation,
  type Profile,
  type Setup,
  type Solver,
  type Wall,
  StateError,
} from "./runtime/index.js";

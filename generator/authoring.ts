/** What a model is written with. docs/tutorial.md builds one from these. */
export { Rational } from "./algebra/rational.js";
export type { Auditor } from "./audit/auditor.js";
export type { Evidence } from "./audit/evidence.js";
export {
  abs,
  add,
  and,
  div,
  dot,
  fact,
  less,
  max,
  min,
  mul,
  named,
  neg,
  or,
  parameter,
  pow,
  select,
  sqrt,
  sub,
  sum,
} from "./ir/build.js";
export { demand, load, store } from "./ir/control.js";
export { exp, log } from "./ir/elementary.js";
export type { Expr, Kernel } from "./ir/expression.js";
export type { Derivation, Model } from "./models/model.js";
export { input, report } from "./engines/state.js";
export { equations, formula, vector } from "./notation/graph.js";
export { long } from "./notation/longs.js";
export { polynomial, rational, symbols } from "./notation/polynomials.js";
export { type Equations, type Solution, solve } from "./numerics/solve.js";
export { plan } from "./plan/plan.js";
export { clock, type Stage } from "./plan/stage.js";
export type { Signature } from "../runtime/description.js";

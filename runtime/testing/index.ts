/** The trials that an audit and a generated package's tests make of a solver. The rest of the runtime knows nothing of them. */
export { scenariosOf } from "./flows.js";
export { distance, lawsOf } from "./laws.js";
export { type Snapshot, snapshotOf, verdictsOf } from "./records.js";
export type { Subject, Trial, Trials } from "./trial.js";

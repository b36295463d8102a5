/** What the generated tests hold a package to. */
import { scenariosOf, snapshotOf } from "../../runtime/trials.js";
import type { Examination } from "../audit/audit.js";
import { trialsOf } from "../audit/solver-checks.js";
import type { TypeScriptSource } from "../emit/typescript.js";

const EXPECTATIONS_FORMAT = 1;
/** Every this-many-th output is recorded. It shares no factor with the sides of the grid, so it meets every row and column. */
const RECORDED_EVERY = 7;

export function expectationsOf({ evidence, subject }: Examination, { values }: TypeScriptSource): object {
  const trials = trialsOf(evidence, subject.description);
  const recorded = scenariosOf(subject.description, trials).map((setup) =>
    snapshotOf(subject, setup).cells.outputs.filter((_, n) => n % RECORDED_EVERY === 0),
  );
  return { format: EXPECTATIONS_FORMAT, trials, constants: values, recordedEvery: RECORDED_EVERY, recorded };
}

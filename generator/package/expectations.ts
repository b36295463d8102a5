/** What the generated tests hold a package to. */
import { StateError } from "../../runtime/errors.js";
import type { Setup } from "../../runtime/setup.js";
import { scenariosOf, snapshotOf } from "../../runtime/testing/index.js";
import type { Examination } from "../audit.js";
import { trialsOf } from "../audit/solver-checks.js";

const EXPECTATIONS_FORMAT = 1;
/** Every this-many-th output is recorded. It shares no factor with the sides of the grid, so it meets every row and column. */
const RECORDED_EVERY = 7;

export function expectationsOf({ evidence, subject, typescript }: Examination): object {
  const trials = trialsOf(evidence, subject.description);
  const record = (setup: Setup): readonly number[] => {
    try {
      return snapshotOf(subject, setup).cells.outputs.filter((_, n) => n % RECORDED_EVERY === 0);
    } catch (error) {
      // The suite then stops on the same flow, and says where.
      if (error instanceof StateError) return [];
      throw error;
    }
  };
  const recorded = scenariosOf(subject.description, trials).map(record);
  return { format: EXPECTATIONS_FORMAT, trials, constants: typescript.values, recordedEvery: RECORDED_EVERY, recorded };
}

/**
 * Generating a solver runs a thousand functions for a moment each. Node 20 optimises them all on other threads, for little gain,
 * and on a small machine that takes the cores from the work itself. Later versions choose in another way, and are left alone.
 */
import { setFlagsFromString } from "node:v8";

/** Bytes of bytecode that a function runs between two looks at whether to optimise it. */
const BUDGETS = { generating: 1_000_000, stepping: 67_584 };

/** For `stepping`, that is the engine's own setting. */
export function tuneEngineFor(work: keyof typeof BUDGETS): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(`--interrupt-budget=${BUDGETS[work]}`);
}

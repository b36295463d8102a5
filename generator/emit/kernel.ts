/** One kernel through the passes that come before a printer: simplify, schedule, split, count. */
import { countOperations } from "../ir/count.js";
import type { Kernel } from "../ir/expression.js";
import { schedule } from "../ir/schedule.js";
import { simplify } from "../ir/simplify.js";
import { split } from "../ir/split.js";
import { Layout } from "./layout.js";
import type { CompiledKernel } from "./unit.js";

export interface Budgets {
  /** The most nodes that one loop is unrolled to. */
  readonly unroll: number;
  /** The most terms in one function. V8 takes up to 9 bytes of bytecode for each, and gives up at 61,440. */
  readonly split: number;
}

export const BUDGETS: Budgets = { unroll: 1500, split: 4000 };

export function compileKernel(kernel: Kernel, varying: readonly string[], budgets: Budgets = BUDGETS): CompiledKernel {
  const simplified = simplify(kernel, { unrollBudget: kernel.seldom ? 0 : budgets.unroll, varying });
  const program = split(schedule(simplified), budgets.split);
  return { layout: new Layout(program), count: countOperations(program), seldom: kernel.seldom ?? false };
}

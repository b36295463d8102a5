import { describeCount, type OperationCount } from "../ir/count.js";
import type { Layout } from "./layout.js";

export interface CompiledKernel {
  readonly layout: Layout;
  readonly count: OperationCount;
  readonly seldom: boolean;
}

/** What a printer is given. */
export interface Unit {
  /** Lines that say what was asked for, and of which generator. */
  readonly provenance: readonly string[];
  /** The most axes that a grid may have; 3 unless given. */
  readonly axes?: number;
  readonly kernels: readonly CompiledKernel[];
  /** Whether every product must be rounded by itself. */
  readonly unfused?: boolean;
  /** The names behind the entries of a launch's `parameters`. */
  readonly parameters: readonly string[];
}

/** Text that cannot end the comment that it is put in. */
export function commentText(text: string): string {
  return text.replaceAll("*/", "* /").replace(/[\r\n\u2028\u2029\\]+/g, " ");
}

export function headerOf({ provenance, kernels }: Unit): string[] {
  const costs = kernels.map(({ layout, count }) => `${layout.program.name}: ${describeCount(count)}`);
  return [...provenance, ...costs].map(commentText);
}

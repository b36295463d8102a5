/** What a time stepper knows of an equation: how to take one forward step. */
import { range } from "../algebra/lists.js";
import { add, mul, named, parameter } from "../ir/build.js";
import { type IndexLike, load, Row, store } from "../ir/control.js";
import type { Counter, Expr, Kernel, Statement } from "../ir/expression.js";
import type { Stage } from "../plan/stage.js";

export interface Evolution {
  /** What must run before a forward step can be read. */
  readonly stages: readonly Stage[];
  /** The unknowns among the components of `f`. */
  readonly components: readonly IndexLike[];
  /** The loop that they run over, if any. */
  readonly planes?: Counter;
  /** The unknowns after a forward step. */
  readonly forward: readonly Expr[];
  /** Makes these values the solution. */
  set(values: readonly Expr[]): Statement[];
  /** The stages that run a kernel which sets it, if there are more than that kernel. */
  around?(kernel: Kernel): Stage[];
}

/** A term of a kinetic equation that is stepped explicitly. */
export interface ExplicitTerm {
  /** What must run before `rate` can be read. */
  readonly stages: readonly Stage[];
  /** The rate of change of the population in this row. It may not load f from another cell or component. */
  rate(row: Row<number>): Expr;
}

/** The population in this row, as a component. */
export const own = (row: Row<number>): IndexLike => row.index((q) => q);

export const rateOf = (terms: readonly ExplicitTerm[], row: Row<number>): Expr =>
  named("rate", add(...terms.map((term) => term.rate(row))));

/**
 * @param part The share of dt that the step covers.
 * @param from The field that it starts from.
 */
export function populationsUnder(
  terms: readonly ExplicitTerm[],
  populations: number,
  part: number = 1,
  from: string = "f",
): Evolution {
  const row = new Row("q", range(populations));
  return {
    stages: terms.flatMap(({ stages }) => stages),
    components: [own(row)],
    planes: row.counter,
    forward: [named("forward", add(load(from, own(row)), mul(part, parameter("dt"), rateOf(terms, row))))],
    set: ([value]) => [store("f", own(row), value)],
  };
}

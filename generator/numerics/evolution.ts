/** What a time stepper knows of an equation: how to take one forward step. */
import { range } from "../algebra/lists.js";
import { add, named } from "../ir/build.js";
import { type IndexLike, load, Row, store } from "../ir/control.js";
import type { Counter, Expr, Statement } from "../ir/expression.js";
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
}

/** A term of a kinetic equation that is stepped explicitly. */
export interface ExplicitTerm {
  /** What must run before `change` can be read. */
  readonly stages: readonly Stage[];
  /** What a forward step adds to the population in this row. It may not load f from another cell or component. */
  change(row: Row<number>): Expr;
}

/** The population in this row, as a component. */
export const own = (row: Row<number>): IndexLike => row.index((q) => q);

/** @param from The field that the step starts from. */
export function populationsUnder(terms: readonly ExplicitTerm[], populations: number, from: string = "f"): Evolution {
  const row = new Row("q", range(populations));
  return {
    stages: terms.flatMap(({ stages }) => stages),
    components: [own(row)],
    planes: row.counter,
    forward: [named("forward", add(load(from, own(row)), ...terms.map((term) => term.change(row))))],
    set: ([value]) => [store("f", own(row), value)],
  };
}

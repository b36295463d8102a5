/** Arrays that each replica of an ensemble owns, and loops over their entries. */
import { add, expr, lessEqual, mul, named, type Operand } from "./build.js";
import { iterateNamed, load } from "./control.js";
import type { Entry, Expr, Put } from "./expression.js";

/** Loop counters are 32-bit integers. */
export const MOST_ROUNDS = 2 ** 31 - 1;

const ALWAYS: Expr = { kind: "truth", value: true };

/** Nothing checks a position, so it must be a whole number within the length whatever the state, even in idle lanes. */
export class Pool {
  private readonly start: Expr;

  constructor(
    private readonly field: string,
    length: Operand,
  ) {
    this.start = named(`${field}Start`, mul(load("replica", 0), length));
  }

  entry(position: Operand): Entry {
    return { field: this.field, position: add(this.start, position) };
  }

  at(position: Operand): Expr {
    return { kind: "fetch", ...this.entry(position) };
  }

  set(position: Operand, value: Operand): Put {
    return { ...this.entry(position), value: expr(value), adds: false };
  }

  add(position: Operand, value: Operand): Put {
    return { ...this.set(position, value), adds: true };
  }
}

/**
 * A loop over 0 to count - 1, with a count of at least 1, which returns the variables that it carries. It runs only if
 * one of them is used, and after another pass only if it starts from a result of that one.
 */
export function pass<Name extends string>(
  name: string,
  count: Expr,
  start: Readonly<Record<Name, Operand>>,
  round: (
    position: Expr,
    values: Record<Name, Expr>,
  ) => { readonly next: Record<Name, Operand>; readonly puts?: readonly Put[] },
): Record<Name, Expr> {
  return iterateNamed<Name | "position">(name, MOST_ROUNDS, { ...start, position: 0 }, (values) => {
    const { next, puts } = round(values.position, values);
    const position = add(values.position, 1);
    return { next: { ...next, position }, done: lessEqual(count, position), effects: puts && { when: ALWAYS, puts } };
  }).values;
}

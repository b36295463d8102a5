/** Stacks of two-dimensional scratch arrays, and the rolled loops that work on them. */
import { range } from "../algebra/lists.js";
import { forEach, index, Scratch } from "./control.js";
import type { Constant, Counter, Expr, Index, Statement } from "./expression.js";

/** A whole number in each row of a loop. */
export interface Running {
  readonly counter: Counter;
  readonly values: readonly number[];
}

export type Place = Running | number;

export const mapped = ({ counter, values }: Running, of: (value: number) => number): Running => ({
  counter,
  values: values.map(of),
});

export const constantAt = (name: string, { counter, values }: Running, of: (value: number) => Constant): Expr => ({
  kind: "entry",
  table: { name, entries: values.map(of) },
  counter,
});

/** It keeps its counter even where it does not vary, so that a load stays inside the loop. */
export function indexAt(place: Place, stride: number = 1): Index {
  if (typeof place === "number") return index(place * stride);
  const { counter, values } = place;
  return {
    base: values[0] * stride,
    terms: [{ counter, values: values.map((value) => (value - values[0]) * stride) }],
  };
}

export function loop(name: string, count: number, body: (row: Running) => readonly Statement[]): Statement[] {
  return count === 0
    ? []
    : [forEach(name, range(count), ({ counter }) => body({ counter, values: range(count) }), true)];
}

/** Each entry is `width` numbers, such as the two parts of a complex one. */
export class Planes<Entry extends readonly Expr[]> {
  private readonly scratch: Scratch;
  /** An odd pitch spreads a column over all the sets of the cache. */
  private readonly pitch: number;

  constructor(
    name: string,
    private readonly width: Entry["length"],
    count: number,
    private readonly rows: number,
    columns: number,
  ) {
    this.pitch = (width * columns) | 1;
    this.scratch = new Scratch(name, count * rows * this.pitch);
  }

  at(plane: Place, row: Place, column: Place): Entry {
    return range(this.width).map((part) =>
      this.scratch.load(this.position(plane, row, column, part)),
    ) as readonly Expr[] as Entry;
  }

  set(plane: Place, row: Place, column: Place, entry: Entry): Statement[] {
    return entry.map((value, part) => this.scratch.store(this.position(plane, row, column, part), value));
  }

  private position(plane: Place, row: Place, column: Place, part: number): Index {
    return index(indexAt(plane, this.rows * this.pitch), indexAt(row, this.pitch), indexAt(column, this.width), part);
  }
}

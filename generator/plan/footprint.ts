/** What a kernel reads, how far away, and what it writes, from its graph. */
import type { Halo } from "../../runtime/description.js";
import { range, remember } from "../algebra/lists.js";
import type { Access, Index, Kernel } from "../ir/expression.js";
import { flatten, reachable, valuesIn } from "../ir/walk.js";

export interface Touch {
  readonly field: string;
  readonly components: ReadonlySet<number>;
  readonly reach: Halo;
}

export interface Footprint {
  readonly reads: readonly Touch[];
  readonly writes: readonly Touch[];
  /** Whether it has reductions, to which each cell must add once. */
  readonly counts: boolean;
}

/** The axes along which it leaves the cell. */
export const axesOf = (reach: Halo): number[] => range(reach.length).filter((axis) => Math.max(...reach[axis]) > 0);

export const overlap = (a: Touch, b: Touch): boolean =>
  a.field === b.field && [...a.components].some((component) => b.components.has(component));

/** All that an index takes in the rows of its loops. */
function valuesOf({ base, terms }: Index): number[] {
  return [...new Set(terms.map(({ counter }) => counter))].reduce(
    (sums, counter) => {
      const together = terms.filter((term) => term.counter === counter);
      const steps = together.map(({ values }) => values).reduce((a, b) => a.map((value, row) => value + b[row]));
      const found = new Set<number>();
      for (const step of new Set(steps)) for (const sum of sums) found.add(sum + step);
      return [...found];
    },
    [base],
  );
}

/** How far an offset goes down its axis, and up it. */
function reachOf(offset: Index): readonly [number, number] {
  const all = valuesOf(offset);
  return [Math.max(0, -Math.min(...all)), Math.max(0, ...all)];
}

function touchesOf(accesses: readonly Access[]): Touch[] {
  const touches = new Map<string, Touch & { components: Set<number> }>();
  for (const { field, component, offset } of accesses.filter(({ scratch }) => scratch === undefined)) {
    const reach = offset.map(reachOf);
    const { components } = remember(touches, `${field} ${reach}`, () => ({
      field,
      reach,
      components: new Set<number>(),
    }));
    for (const value of valuesOf(component)) components.add(value);
  }
  return [...touches.values()];
}

const known = new WeakMap<Kernel, Footprint>();

export function footprintOf(kernel: Kernel): Footprint {
  return remember(known, kernel, () => ({
    reads: touchesOf(
      [...reachable(valuesIn(kernel.body))].flatMap((node) => (node.kind === "load" ? node.access : [])),
    ),
    writes: touchesOf(
      flatten(kernel.body).flatMap((statement) => (statement.kind === "store" ? statement.access : [])),
    ),
    counts: flatten(kernel.body).some(({ kind }) => kind === "reduce"),
  }));
}

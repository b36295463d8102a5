/** One kernel by itself, on a row of cells. It loads from the field `given` and stores to `found`. */
import type { Backend } from "../../runtime/backend.js";
import { LINE, Slab } from "../../runtime/slab.js";
import { ALONE } from "../../runtime/team.js";
import { type Budgets, compileKernel } from "../emit/kernel.js";
import type { Unit } from "../emit/unit.js";
import type { Statement } from "../ir/expression.js";

/** Every parameter of the kernel is 1. */
export function unitOf(body: readonly Statement[], budgets?: Budgets, parameters: readonly string[] = []): Unit {
  return {
    provenance: [],
    kernels: [compileKernel({ name: "trial", purpose: "A trial.", body }, [], budgets)],
    parameters,
  };
}

export interface BoundRow {
  run(): void;
  found(column: number): number[];
  /** As in a launch, but with the cell counted from the start of the row. */
  results(): number[];
}

export function bindRow(
  backend: Backend,
  { kernels: [{ layout }] }: Unit,
  given: readonly ArrayLike<number>[],
  outputs: number,
): BoundRow {
  const cells = given[0].length;
  const box = new Slab([{ from: 0, to: 1, cells }], 1, ALONE).box();
  const size = box.stride * Math.max(outputs, given.length);
  const { heap, bind } = backend.open(4 * LINE + 2 * size);
  const [results, parameters] = [heap.subarray(0, LINE).fill(Infinity, 0, 1), heap.subarray(LINE, 2 * LINE).fill(1)];
  const arrays = { given: heap.subarray(2 * LINE), found: heap.subarray(2 * LINE + size) };
  given.forEach((column, n) => arrays.given.set(column, box.first + n * box.stride));
  const fields = Object.fromEntries(layout.fields.map((name) => [name, arrays[name as keyof typeof arrays]]));
  return {
    run: bind("trial", { fields, parameters, results, box }),
    found: (column) => [...arrays.found.subarray(box.first + column * box.stride).subarray(0, cells)],
    results: () => [results[0] - box.first, ...results.subarray(1)],
  };
}

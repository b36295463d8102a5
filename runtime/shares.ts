/**
 * The action `share`. Parts are added in the order of their numbers, so the sum does not depend on lanes or helpers.
 * Helpers are for a solver that has only one cell to share out: they wait for its values, and add their parts in turn.
 */
import type { Action } from "./description.js";
import type { Storage, Task } from "./storage.js";
import type { Team } from "./team.js";

export class Shares {
  private readonly run: Task;
  /** A cell's values, and after them a 1 while there is work. */
  private readonly message: Float64Array;
  private readonly sums: Float64Array;
  /** The kernel's fields, with a lane for each share, and where its first lane is. */
  private readonly given: Float64Array;
  private readonly part: Float64Array;
  private readonly first: number;

  constructor(
    private readonly storage: Storage,
    private readonly action: Extract<Action, { kind: "share" }>,
    private readonly helpers: Team,
  ) {
    const { fields } = storage.description;
    const slab = storage.sharesSlab;
    this.run = storage.kernel(action.kernel, undefined, slab);
    this.message = new Float64Array(fields[action.from] + 1);
    [this.given, this.part, this.first] = [storage.field("given", 0), storage.field("part", 0), slab.cellAt(0, 0, 0)];
    this.sums = new Float64Array(fields[action.into]);
    for (let n = 0; n < slab.cells; n++) storage.field("share", 0)[slab.cellAt(n, 0, 0)] = slab.cellsBefore + n;
  }

  bind(): Task {
    const { storage, message, sums } = this;
    const [{ slab }, from, into] = [storage, storage.field(this.action.from, 0), storage.field(this.action.into, 0)];
    const rows = slab.rows();
    return () => {
      for (let row = 0; row < rows.length; row++) {
        for (let cell = rows[row]; cell < rows[row] + slab.interior.count[0]; cell++) {
          for (let q = 0; q < message.length - 1; q++) message[q] = from[q * slab.stride + cell];
          message[message.length - 1] = 1;
          this.work();
          for (let q = 0; q < sums.length; q++) into[q * slab.stride + cell] = sums[q];
        }
      }
    };
  }

  /** What a helper does until it is dismissed. */
  assist(): void {
    do this.message.fill(0);
    while (this.work());
  }

  dismiss(): void {
    this.message.fill(0);
    this.work();
  }

  private work(): boolean {
    const { storage, message, sums, helpers } = this;
    helpers.reduce(message, "sum");
    if (message[message.length - 1] === 0) return false;
    const { first, given, part } = this;
    const { stride, cells: count } = storage.sharesSlab;
    for (let q = 0; q < message.length - 1; q++)
      for (let n = 0; n < count; n++) given[q * stride + first + n] = message[q];
    this.run(0);
    sums.fill(0);
    for (let turn = 0; turn < helpers.size; turn++) {
      if (turn !== helpers.rank) sums.fill(0);
      else
        for (let q = 0; q < sums.length; q++) for (let n = 0; n < count; n++) sums[q] += part[q * stride + first + n];
      helpers.reduce(sums, "sum");
    }
    return true;
  }
}

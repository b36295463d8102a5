/**
 * The action `share`. Parts are added in the order of their numbers, so the sum does not depend on lanes or helpers.
 * Helpers are for a solver that has only one cell to share out: they wait for its values, and send their parts back.
 */
import type { Action } from "./description.js";
import type { Storage, Task } from "./storage.js";
import type { Team } from "./team.js";

export class Shares {
  private run: Task;
  /** How many of this member's shares are worked out. */
  private count: number;
  /** A cell's values, and after them a 1 while there is work. */
  private readonly message: Float64Array;
  /** Every share's part, component by component. */
  private readonly parts: Float64Array;

  constructor(
    private readonly storage: Storage,
    readonly action: Extract<Action, { kind: "share" }>,
    private readonly helpers: Team,
  ) {
    const { fields, shares = 1 } = storage.description;
    const slab = storage.sharesSlab;
    [this.run, this.count] = [storage.kernel(action.kernel, undefined, slab), slab.cells];
    this.message = new Float64Array(fields[action.from] + 1);
    this.parts = new Float64Array(fields[action.into] * shares);
    for (let n = 0; n < slab.cells; n++) storage.field("share", 0)[slab.cellAt(n, 0, 0)] = slab.cellsBefore + n;
  }

  /** Keeps only so many shares, evenly spaced, which makes a trial quick and its result no longer physical. */
  thinTo(count: number): void {
    const [{ storage }, slab] = [this, this.storage.sharesSlab];
    this.count = Math.min(count, slab.cells);
    for (let n = 0; n < this.count; n++)
      storage.field("share", 0)[slab.cellAt(n, 0, 0)] = Math.floor((n * slab.cells) / this.count);
    this.run = storage.kernel(this.action.kernel, { ...slab.interior, count: [this.count, 1, 1] }, slab);
  }

  bind(): Task {
    const { storage, message, parts } = this;
    const [{ slab }, from, into] = [storage, storage.field(this.action.from, 0), storage.field(this.action.into, 0)];
    const [rows, shares] = [slab.rows(), storage.description.shares ?? 1];
    return () => {
      for (let row = 0; row < rows.length; row++) {
        for (let cell = rows[row]; cell < rows[row] + slab.interior.count[0]; cell++) {
          for (let q = 0; q < message.length - 1; q++) message[q] = from[q * slab.stride + cell];
          message[message.length - 1] = 1;
          this.work();
          for (let q = 0; q * shares < parts.length; q++) {
            let sum = 0;
            for (let n = 0; n < shares; n++) sum += parts[q * shares + n];
            into[q * slab.stride + cell] = sum;
          }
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
    const { storage, message, parts, helpers } = this;
    helpers.reduce(message, "sum");
    if (message[message.length - 1] === 0) return false;
    const [{ stride, cellsBefore }, cells] = [storage.sharesSlab, this.count];
    const [first, shares] = [storage.sharesSlab.cellAt(0, 0, 0), storage.description.shares ?? 1];
    const [given, part] = [storage.field("given", 0), storage.field("part", 0)];
    for (let q = 0; q < message.length - 1; q++) given.fill(message[q], q * stride + first, q * stride + first + cells);
    this.run(0);
    parts.fill(0);
    for (let q = 0; q * shares < parts.length; q++)
      for (let n = 0; n < cells; n++) parts[q * shares + cellsBefore + n] = part[q * stride + first + n];
    helpers.reduce(parts, "sum");
    return true;
  }
}

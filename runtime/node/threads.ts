/**
 * A team of threads. Each member owns its slab, as an MPI rank would, and posts messages in shared memory. There are
 * two sets of mailboxes, used in turn, so that one barrier per message is enough.
 */
import type { Messages, Team } from "../team.js";

/** Doubles in one mailbox. Longer messages go in pieces. */
const CAPACITY = 1 << 15;
/** The barrier's counters lie on cache lines of their own. */
const [ARRIVED, ROUND, SLEEPERS, CONTROL_WORDS] = [0, 32, 64, 96];
/** Waking a thread takes longer than many a step, so a member spins first, unless others need its core. */
const SPINS = 200_000;

export function shareMemory(size: number): SharedArrayBuffer {
  return new SharedArrayBuffer(4 * CONTROL_WORDS + 8 * CAPACITY * 4 * size);
}

export class ThreadTeam implements Team {
  private readonly control: Int32Array;
  private readonly mail: Float64Array;
  private readonly spins: number;
  private turn: number = 0;

  constructor(
    readonly rank: number,
    readonly size: number,
    memory: SharedArrayBuffer,
    cores: number,
  ) {
    this.control = new Int32Array(memory, 0, CONTROL_WORDS);
    this.mail = new Float64Array(memory, 4 * CONTROL_WORDS);
    this.spins = size <= cores ? SPINS : 0;
  }

  exchange({ toLow, toHigh, fromLow, fromHigh }: Messages): void {
    const { mail, rank, size } = this;
    for (let start = 0; start < toLow.length; start += CAPACITY) {
      const count = Math.min(CAPACITY, toLow.length - start);
      copy(toLow, start, mail, this.mailbox(rank, 0), count);
      copy(toHigh, start, mail, this.mailbox(rank, 1), count);
      this.barrier();
      copy(mail, this.mailbox((rank + size - 1) % size, 1), fromLow, start, count);
      copy(mail, this.mailbox((rank + 1) % size, 0), fromHigh, start, count);
      this.turn ^= 1;
    }
  }

  reduce(values: Float64Array, operation: "sum" | "min" | "max"): void {
    const { mail } = this;
    for (let start = 0; start < values.length; start += CAPACITY) {
      const count = Math.min(CAPACITY, values.length - start);
      copy(values, start, mail, this.mailbox(this.rank, 0), count);
      this.barrier();
      // Every member combines in the order of the ranks, so all get the same bits.
      copy(mail, this.mailbox(0, 0), values, start, count);
      for (let member = 1; member < this.size; member++) {
        for (let n = 0, from = this.mailbox(member, 0); n < count; n++) {
          const own = values[start + n];
          const other = mail[from + n];
          values[start + n] =
            operation === "sum" ? own + other : operation === "min" ? Math.min(own, other) : Math.max(own, other);
        }
      }
      this.turn ^= 1;
    }
  }

  private mailbox(member: number, direction: number): number {
    return CAPACITY * (4 * member + 2 * this.turn + direction);
  }

  private barrier(): void {
    const { control } = this;
    const round = Atomics.load(control, ROUND);
    if (Atomics.add(control, ARRIVED, 1) === this.size - 1) {
      Atomics.store(control, ARRIVED, 0);
      Atomics.add(control, ROUND, 1);
      if (Atomics.load(control, SLEEPERS) > 0) Atomics.notify(control, ROUND);
      return;
    }
    for (let spin = 0; spin < this.spins; spin++) if (Atomics.load(control, ROUND) !== round) return;
    Atomics.add(control, SLEEPERS, 1);
    while (Atomics.load(control, ROUND) === round) Atomics.wait(control, ROUND, round);
    Atomics.sub(control, SLEEPERS, 1);
  }
}

/** A loop, because `set` on part of an array needs a new view. */
function copy(source: Float64Array, from: number, target: Float64Array, to: number, count: number): void {
  for (let n = 0; n < count; n++) target[to + n] = source[from + n];
}

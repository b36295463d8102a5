/**
 * A team of threads. Each member owns its slab, as an MPI rank would, and posts messages in shared memory. There are
 * two sets of mailboxes, used in turn, so that one barrier per message is enough.
 */
import type { Messages, Parcel, Team } from "../team.js";

/** Doubles in one mailbox. Longer messages go in pieces. */
const CAPACITY = 1 << 16;
/** Each member counts its barriers, and the members that sleep on that count, on a cache line of its own. */
const [COUNT, SLEEPERS, CONTROL_WORDS] = [0, 1, 32];
/**
 * Waking a thread takes longer than many a step, so a member spins first. If the other is not running, as on a busy
 * machine, that only keeps it off the core. So spinning is cut back when it fails, and now and then tried in full again.
 */
const [MOST_SPINS, FEWEST_SPINS, RETRY_EVERY] = [1 << 19, 1 << 7, 1 << 10];

export function shareMemory(size: number): SharedArrayBuffer {
  return new SharedArrayBuffer(size * (4 * CONTROL_WORDS + 8 * CAPACITY * 4));
}

export class ThreadTeam implements Team {
  private readonly control: Int32Array;
  private readonly mail: Float64Array;
  private readonly mostSpins: number;
  private spins: number = 0;
  private turn: number = 0;

  constructor(
    readonly rank: number,
    readonly size: number,
    memory: SharedArrayBuffer,
    cores: number,
  ) {
    this.control = new Int32Array(memory, 0, size * CONTROL_WORDS);
    this.mail = new Float64Array(memory, 4 * size * CONTROL_WORDS);
    this.mostSpins = size <= cores ? MOST_SPINS : FEWEST_SPINS;
  }

  exchange({ toLow, toHigh, fromLow, fromHigh }: Messages): void {
    const { rank, size } = this;
    // A member at an end sends only one way, but gets the other kind of message, so all find the same length.
    const longest = Math.max(sizeOf(toLow), sizeOf(toHigh), sizeOf(fromLow), sizeOf(fromHigh));
    for (let skip = 0; skip < longest; skip += CAPACITY) {
      this.move(toLow, skip, this.mailbox(rank, 0), true);
      this.move(toHigh, skip, this.mailbox(rank, 1), true);
      this.barrier();
      this.move(fromLow, skip, this.mailbox((rank + size - 1) % size, 1), false);
      this.move(fromHigh, skip, this.mailbox((rank + 1) % size, 0), false);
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

  /** Posts or collects the piece of a parcel that follows its first `skip` values. */
  private move({ values, starts, length }: Parcel, skip: number, mailbox: number, posting: boolean): void {
    const end = Math.min(skip + CAPACITY, starts.length * length);
    for (let at = skip, run = (skip / length) | 0; at < end; run++) {
      const within = at - run * length;
      const count = Math.min(length - within, end - at);
      if (posting) copy(values, starts[run] + within, this.mail, mailbox + at - skip, count);
      else copy(this.mail, mailbox + at - skip, values, starts[run] + within, count);
      at += count;
    }
  }

  /** No member can be more than one barrier ahead of another, so it has arrived once its count has left the last. */
  private barrier(): void {
    const { control } = this;
    const own = CONTROL_WORDS * this.rank;
    const last = control[own + COUNT];
    Atomics.store(control, own + COUNT, (last + 1) & 0xffff);
    if (Atomics.load(control, own + SLEEPERS) > 0) Atomics.notify(control, own + COUNT);
    this.spins = last % RETRY_EVERY === 0 ? this.mostSpins : Math.min(this.mostSpins, this.spins + (this.spins >> 3));
    for (let other = 0; other < control.length; other += CONTROL_WORDS) {
      for (let spin = 0; Atomics.load(control, other + COUNT) === last; spin++) {
        if (spin < this.spins) continue;
        this.spins = Math.max(FEWEST_SPINS, this.spins >> 1);
        Atomics.add(control, other + SLEEPERS, 1);
        Atomics.wait(control, other + COUNT, last);
        Atomics.sub(control, other + SLEEPERS, 1);
      }
    }
  }
}

const sizeOf = ({ starts, length }: Parcel): number => starts.length * length;

/** A loop, because `set` on part of an array needs a new view. */
function copy(source: Float64Array, from: number, target: Float64Array, to: number, count: number): void {
  for (let n = 0; n < count; n++) target[to + n] = source[from + n];
}

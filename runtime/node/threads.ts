/**
 * A team of threads, in one process or in each rank of an MPI job. Each member owns its slab and posts messages in shared
 * memory. There are two sets of mailboxes, used in turn, so that one barrier per message is enough. With ranks, the first
 * thread of each then passes the messages on, which takes a second barrier.
 */
import type { Messages, Operation, Parcel, Team } from "../team.js";
import type { Mpi } from "./mpi.js";

/** Doubles in one mailbox. Longer messages go in pieces. */
const CAPACITY = 1 << 16;
/** Each member counts its barriers, and the members that sleep on that count, on a cache line of its own. */
const [COUNT, SLEEPERS, CONTROL_WORDS] = [0, 1, 32];
/**
 * Waking a thread takes longer than many a step, so a member spins first. If the other is not running, as on a busy
 * machine, that only keeps it off the core. So spinning is cut back when it fails, and now and then tried in full again.
 */
const [MOST_SPINS, FEWEST_SPINS, RETRY_EVERY] = [1 << 19, 1 << 7, 1 << 10];

/** Mailboxes are named for the way that their messages travel. */
const [DOWN, UP] = [0, 1];

/** One thread's place among those of its process. Every rank has the same number. */
export interface Seat {
  readonly thread: number;
  readonly threads: number;
  readonly cores: number;
  readonly memory: SharedArrayBuffer;
}

/** After the mailboxes of the threads come those for what other ranks send. */
export function shareMemory(threads: number): SharedArrayBuffer {
  return new SharedArrayBuffer(4 * CONTROL_WORDS * threads + 8 * CAPACITY * 4 * (threads + 1));
}

export class ThreadTeam implements Team {
  readonly rank: number;
  readonly size: number;
  private readonly thread: number;
  private readonly threads: number;
  private readonly control: Int32Array;
  private readonly mail: Float64Array;
  private readonly mostSpins: number;
  private spins: number = 0;
  private turn: number = 0;

  /** @param ranks This process among others. Only its first thread gets `mpi`. */
  constructor(
    { thread, threads, cores, memory }: Seat,
    private readonly ranks: Pick<Team, "rank" | "size"> & { readonly mpi?: Mpi },
  ) {
    [this.thread, this.threads] = [thread, threads];
    [this.rank, this.size] = [ranks.rank * threads + thread, ranks.size * threads];
    this.control = new Int32Array(memory, 0, threads * CONTROL_WORDS);
    this.mail = new Float64Array(memory, 4 * threads * CONTROL_WORDS);
    this.mostSpins = threads <= cores ? MOST_SPINS : FEWEST_SPINS;
  }

  exchange({ toLow, toHigh, fromLow, fromHigh }: Messages): void {
    const { thread, threads, ranks } = this;
    const ring = ranks.size > 1 ? threads + 1 : threads;
    // A member at an end sends only one way, but gets the other kind of message, so all find the same length.
    const longest = Math.max(sizeOf(toLow), sizeOf(toHigh), sizeOf(fromLow), sizeOf(fromHigh));
    for (let skip = 0; skip < longest; skip += CAPACITY) {
      this.move(toLow, skip, this.mailbox(thread, DOWN), true);
      this.move(toHigh, skip, this.mailbox(thread, UP), true);
      this.barrier();
      if (ranks.size > 1) this.passOn(Math.min(CAPACITY, longest - skip));
      this.move(fromLow, skip, this.mailbox((thread + ring - 1) % ring, UP), false);
      this.move(fromHigh, skip, this.mailbox((thread + 1) % ring, DOWN), false);
      this.turn ^= 1;
    }
  }

  reduce(values: Float64Array, operation: Operation): void {
    const { mail } = this;
    for (let start = 0; start < values.length; start += CAPACITY) {
      const count = Math.min(CAPACITY, values.length - start);
      copy(values, start, mail, this.mailbox(this.thread, DOWN), count);
      this.barrier();
      if (this.ranks.size === 1) this.combine(values, start, count, operation);
      else {
        const common = this.mailbox(this.threads, DOWN);
        if (this.thread === 0) this.combine(mail, common, count, operation);
        this.ranks.mpi?.combine(mail, common, count, operation);
        this.barrier();
        copy(mail, common, values, start, count);
      }
      this.turn ^= 1;
    }
  }

  /** Other ranks close the ring of threads, as one more member. */
  private passOn(count: number): void {
    const { threads } = this;
    this.ranks.mpi?.pass(
      this.mail,
      this.mailbox(0, DOWN),
      this.mailbox(threads - 1, UP),
      this.mailbox(threads, UP),
      this.mailbox(threads, DOWN),
      count,
    );
    this.barrier();
  }

  /** It goes in the order of the threads, so all get the same bits. */
  private combine(into: Float64Array, start: number, count: number, operation: Operation): void {
    const { mail } = this;
    copy(mail, this.mailbox(0, DOWN), into, start, count);
    for (let thread = 1; thread < this.threads; thread++) {
      for (let n = 0, from = this.mailbox(thread, DOWN); n < count; n++) {
        const own = into[start + n];
        const other = mail[from + n];
        into[start + n] =
          operation === "sum" ? own + other : operation === "min" ? Math.min(own, other) : Math.max(own, other);
      }
    }
  }

  private mailbox(thread: number, direction: number): number {
    return CAPACITY * (4 * thread + 2 * this.turn + direction);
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
    const own = CONTROL_WORDS * this.thread;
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

/** What every printer needs to know about a program beyond its instructions: names, slots and arguments. */
import { remember } from "../algebra/lists.js";
import type { Access, Counter, Index, Scope } from "../ir/expression.js";
import {
  accessesIn,
  calleesIn,
  fieldsIn,
  instructionsIn,
  type Local,
  localsIn,
  type Procedure,
  proceduresOf,
  type Program,
  termsIn,
} from "../ir/program.js";
import { countersOf } from "../ir/walk.js";

/** Words of TypeScript and C, and the names that the printers use themselves. */
const RESERVED =
  `auto await bool break case catch char class const continue debugger default delete do double else enum eval export
  extends extern false finally float for function goto if implements import in inline instanceof int interface let long
  new null package private protected public register restrict return short signed sizeof static struct super switch this
  throw true try typedef typeof union unsigned var void volatile while with yield arguments asm linux unix
  active all any box cell constants count fail fetch fields first frame heap lane lanes launch load lookup mask parameters pick prefetch results
  row slots splat store stride strideY strideZ vec x y z countX countY countZ
  abs_of bits exponent_of first_lanes floor_of for_lanes forget i386 load_ahead load_one max_align_t max_of max_of_lanes min_of
  offsetof power_of_two ptrdiff_t require_that sqrt_of store_ahead store_one sum_of_lanes unaligned_vec undefined words
  alignas alignof constexpr int32_t int64_t nullptr static_assert thread_local typeof_unqual`.split(/\s+/);

/** The routines that a file holds once for all its kernels: the name of each copy, and the slots that they use. */
export interface Shared {
  readonly names: ReadonlyMap<Procedure, string>;
  readonly slots: ReadonlyMap<Local, number>;
  readonly slotCount: number;
}

export class Layout {
  /** Callees first, and the kernel itself last. */
  readonly procedures: readonly Procedure[];
  /** In the order in which a launch supplies them. */
  readonly fields: readonly string[];
  readonly slots: Map<Local, number> = new Map();
  /** The slots that the kernel needs: those of shared routines, of its locals, and then of its scratch arrays. */
  readonly slotCount: number;
  private readonly scratchStarts: Map<string, number> = new Map();
  private readonly names: Map<Local | Scope, string> = new Map();
  private readonly taken: Set<string>;
  private readonly nextSuffix: Map<string, number> = new Map();
  private readonly free: Map<Procedure, Counter[]> = new Map();

  constructor(
    readonly program: Program,
    readonly shared: Shared = { names: new Map(), slots: new Map(), slotCount: 0 },
  ) {
    this.procedures = [...proceduresOf(program)];
    this.fields = [...new Set(this.procedures.flatMap(({ body }) => fieldsIn(body)))].sort();
    const clash = this.fields.find((field) => RESERVED.includes(field) || !/^[a-z][A-Za-z0-9]*$/.test(field));
    if (clash !== undefined) throw new Error(`"${clash}" cannot be the name of a field in emitted code`);
    this.taken = new Set([...RESERVED, ...this.fields, ...this.procedures.map((callee) => this.functionName(callee))]);
    this.slotCount = shared.slotCount;
    const seen = new Set<Local>();
    for (const local of this.procedures.flatMap(({ body }) => [...localsIn(body)])) {
      const slot = shared.slots.get(local);
      if (slot !== undefined) this.slots.set(local, slot);
      else if (seen.has(local) && !this.slots.has(local)) this.slots.set(local, this.slotCount++);
      seen.add(local);
    }
    for (const { field, scratch } of this.procedures.flatMap(({ body }) => accessesIn(body))) {
      if (!scratch || this.scratchStarts.has(field)) continue;
      this.scratchStarts.set(field, this.slotCount);
      this.slotCount += scratch;
    }
  }

  /** The slot of an entry of a scratch array. */
  slotOf({ field, component }: Access): Index {
    return { ...component, base: component.base + (this.scratchStarts.get(field) as number) };
  }

  functionName(procedure: Procedure): string {
    return this.shared.names.get(procedure) ?? procedure.name;
  }

  nameOf(thing: Local | Scope): string {
    return remember(this.names, thing, () => {
      // Starting in lower case keeps locals apart from constants.
      const stem = thing.name?.replace(/\W/g, "_").replace(/^[^a-z]/, (first) => `v${first}`);
      let name = stem;
      while (name === undefined || this.taken.has(name)) {
        const suffix = this.nextSuffix.get(stem ?? "") ?? (stem ? 2 : 0);
        this.nextSuffix.set(stem ?? "", suffix + 1);
        name = stem ? `${stem}_${suffix}` : `t${suffix}`;
      }
      this.taken.add(name);
      return name;
    });
  }

  /** The loop counters that a procedure uses but its callers own. */
  countersFor(procedure: Procedure): readonly Counter[] {
    return remember(this.free, procedure, () => {
      const instructions = instructionsIn(procedure.body);
      const used = [
        ...(accessesIn(procedure.body).flatMap(countersOf) as Counter[]),
        ...termsIn(procedure.body).flatMap((term) => (term.kind === "entry" ? [term.counter] : [])),
        ...calleesIn(procedure.body).flatMap((callee) => this.countersFor(callee)),
      ];
      const own = instructions.flatMap((instruction) => (instruction.kind === "loop" ? [instruction.counter] : []));
      return [...new Set(used)].filter((counter) => !own.includes(counter));
    });
  }
}

/** The step between rows, if the values are evenly spaced and need no table. */
export function slopeOf(values: readonly number[]): number | undefined {
  return values.every((value, row) => value === row * values[1]) ? values[1] : undefined;
}

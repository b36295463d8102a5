/**
 * Puts kernels together in one file, with one copy of each routine that several of them call. Every kernel schedules its
 * own copy, for the outputs that it uses. Only copies that agree instruction for instruction are merged, so sharing changes
 * neither a bit nor the work.
 */
import { remember } from "../algebra/lists.js";
import type { Constant } from "../ir/expression.js";
import { calleesIn, type Local, localsIn, type Procedure } from "../ir/program.js";
import { Layout, type Shared } from "./layout.js";
import { identityOf } from "./pool.js";
import type { CompiledKernel } from "./unit.js";

/** One function of the file. */
export interface Definition {
  readonly layout: Layout;
  readonly procedure: Procedure;
}

export interface Linked {
  /** The routines that kernels share, callees first. */
  readonly shared: readonly Definition[];
  /** Each with the procedures that are its alone, and then itself. */
  readonly kernels: readonly (CompiledKernel & { readonly definitions: readonly Definition[] })[];
  /** The shared routines, and then all of the kernels' definitions. */
  readonly definitions: readonly Definition[];
  readonly slotCount: number;
}

export function link(compiled: readonly CompiledKernel[]): Linked {
  const groups = copiesIn(compiled.map(({ layout }) => layout));
  const common = share(groups, new Set(compiled.flatMap(({ layout }) => layout.procedures.map(({ name }) => name))));
  // A routine is laid out as if for a kernel that does nothing but call it.
  const shared = groups.map(([{ layout, procedure }]) => ({
    layout: new Layout({ ...layout.program, body: [{ kind: "call", procedure }] }, common),
    procedure,
  }));
  const kernels = compiled.map((kernel) => {
    const own = kernel.layout.procedures.filter((procedure) => !common.names.has(procedure));
    const layout =
      own.length < kernel.layout.procedures.length ? new Layout(kernel.layout.program, common) : kernel.layout;
    return { ...kernel, layout, definitions: own.map((procedure) => ({ layout, procedure })) };
  });
  return {
    shared,
    kernels,
    definitions: [...shared, ...kernels.flatMap(({ definitions }) => definitions)],
    slotCount: Math.max(...kernels.map(({ layout }) => layout.slotCount)),
  };
}

/** The groups of two or more equal routines, callees first. */
function copiesIn(layouts: readonly Layout[]): Definition[][] {
  const groups = new Map<string, Definition[]>();
  const groupOf = new Map<Procedure, Definition[]>();
  for (const layout of layouts.length > 1 ? layouts : []) {
    for (const procedure of layout.procedures) {
      // One that has been split calls parts, which belong to its kernel.
      if (!procedure.routine || !calleesIn(procedure.body).every((callee) => groupOf.has(callee))) continue;
      const group = remember(groups, shapeOf(procedure), () => []);
      group.push({ layout, procedure });
      groupOf.set(procedure, group);
    }
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

/** A text that is the same for two routines if they differ only in their names for things. */
function shapeOf({ routine, body }: Procedure): string {
  const numbers = new Map<unknown, number>();
  return JSON.stringify({ routine, body }, (key, value: { kind?: string } | undefined) => {
    if (key === "local" || key === "counter")
      return [remember(numbers, value, () => numbers.size), { ...value, name: "" }];
    if (key === "procedure") return { ...value, name: "" };
    return value?.kind === "constant" ? identityOf(value as Constant) : value;
  });
}

/** Gives all copies of a routine one name, and the same slots for their inputs and outputs. */
function share(groups: readonly (readonly Definition[])[], taken: Set<string>): Shared {
  const names = new Map<Procedure, string>();
  const slots = new Map<Local, number>();
  let slotCount = 0;
  for (const group of groups) {
    const stem = `shared_${group[0].procedure.routine}`;
    let name = stem;
    for (let suffix = 2; taken.has(name); suffix++) name = `${stem}_${suffix}`;
    taken.add(name);
    const slotAt = new Map<number, number>();
    for (const { layout, procedure } of group) {
      names.set(procedure, name);
      [...localsIn(procedure.body)].forEach((local, position) => {
        if (layout.slots.has(local)) remember(slots, local, () => remember(slotAt, position, () => slotCount++));
      });
    }
  }
  return { names, slots, slotCount };
}

/** A scheduled kernel: plain instructions in order, which every printer translates one for one. */
import { remember } from "../algebra/lists.js";
import type { Access, Constant, Counter, Operator, Put, Reduction, Table } from "./expression.js";

export interface Local {
  /** What it holds, if that has a name. Printers make names unique. */
  readonly name?: string;
  readonly isCondition: boolean;
  readonly mutable: boolean;
}

export type Term =
  | Constant
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "local"; readonly local: Local }
  | { readonly kind: "parameter"; readonly name: string }
  | { readonly kind: "load"; readonly access: Access }
  | { readonly kind: "entry"; readonly table: Table; readonly counter: Counter }
  | { readonly kind: "lookup"; readonly table: Table; readonly position: Term }
  | { readonly kind: "fetch"; readonly field: string; readonly position: Term }
  | { readonly kind: "operation"; readonly operator: Operator; readonly operands: readonly Term[] }
  /** `value` in the lanes that hold a cell, and `idle` in those past the end of a row. */
  | { readonly kind: "masked"; readonly value: Term; readonly idle: Term };

export type Instruction =
  | { readonly kind: "define" | "assign"; readonly local: Local; readonly value: Term }
  | { readonly kind: "store"; readonly access: Access; readonly value: Term }
  | { readonly kind: "prefetch"; readonly field: string; readonly value: Term }
  /** Makes the puts for each lane in which `value` holds. */
  | { readonly kind: "when"; readonly value: Term; readonly puts: readonly Put<Term>[] }
  | { readonly kind: "require"; readonly value: Term; readonly code: number }
  /** Combines the lanes of an accumulator into the kernel's result number `position`. */
  | { readonly kind: "report"; readonly value: Term; readonly reduction: Reduction; readonly position: number }
  /** Leaves the loop around it once the condition holds in all lanes. */
  | { readonly kind: "exitWhen"; readonly value: Term }
  | { readonly kind: "loop"; readonly counter: Counter; readonly body: readonly Instruction[] }
  | { readonly kind: "sweep"; readonly body: readonly Instruction[] }
  | { readonly kind: "call"; readonly procedure: Procedure };

/** Procedures take and return nothing: a local that two of them use lives in a shared slot. */
export interface Procedure {
  readonly name: string;
  readonly purpose: string;
  /** The name of the routine that it is one kernel's copy of. */
  readonly routine?: string;
  readonly body: readonly Instruction[];
}

export interface Program extends Procedure {
  readonly singleLane: boolean;
  readonly backward: boolean;
  readonly manyStreams: boolean;
  readonly failures: readonly { readonly field: string; readonly reason: string }[];
  readonly reductions: readonly { readonly name: string; readonly reduction: Reduction }[];
}

export function partsOf(term: Term): readonly Term[] {
  if (term.kind === "operation") return term.operands;
  if (term.kind === "masked") return [term.value, term.idle];
  return "position" in term ? [term.position] : [];
}

/** The instructions of a body and of its loops, without entering calls. */
export function instructionsIn(body: readonly Instruction[], found: Instruction[] = []): Instruction[] {
  for (const instruction of body) {
    found.push(instruction);
    if ("body" in instruction) instructionsIn(instruction.body, found);
  }
  return found;
}

const putsOf = (instruction: Instruction): readonly Put<Term>[] =>
  instruction.kind === "when" ? instruction.puts : [];

const knownTerms = new WeakMap<readonly Instruction[], readonly Term[]>();

/** Every term and subterm of a body, without entering calls. */
export function termsIn(body: readonly Instruction[]): readonly Term[] {
  // Passes ask again and again about a whole procedure, but only once about one instruction.
  return body.length > 1 ? remember(knownTerms, body, () => collectTerms(body)) : collectTerms(body);
}

function collectTerms(body: readonly Instruction[]): Term[] {
  const terms: Term[] = [];
  for (const instruction of instructionsIn(body)) {
    if ("value" in instruction) terms.push(instruction.value);
    for (const { position, value } of putsOf(instruction)) terms.push(position, value);
  }
  for (const term of terms) for (const part of partsOf(term)) terms.push(part);
  return terms;
}

export function accessesIn(body: readonly Instruction[]): Access[] {
  return [...termsIn(body), ...instructionsIn(body)].filter((item) => "access" in item).map(({ access }) => access);
}

/** The fields and pools that a body reads or writes. */
export function fieldsIn(body: readonly Instruction[]): string[] {
  const instructions = instructionsIn(body);
  const names = new Set<string>();
  for (const item of [...termsIn(body), ...instructions, ...instructions.flatMap(putsOf)]) {
    if ("field" in item) names.add(item.field);
    else if ("access" in item && !item.access.scratch) names.add(item.access.field);
  }
  return [...names].sort();
}

export function localsIn(body: readonly Instruction[]): Set<Local> {
  const items = [...instructionsIn(body), ...termsIn(body)];
  return new Set(items.filter((item) => "local" in item).map(({ local }) => local));
}

/** The procedure of each call in a body. */
export function calleesIn(body: readonly Instruction[]): Procedure[] {
  return instructionsIn(body).flatMap((instruction) => (instruction.kind === "call" ? [instruction.procedure] : []));
}

/** A procedure and all that it calls, callees first. */
export function proceduresOf(main: Procedure, found: Set<Procedure> = new Set()): Set<Procedure> {
  for (const callee of calleesIn(main.body)) if (!found.has(callee)) proceduresOf(callee, found);
  return found.add(main);
}

/**
 * Orders a simplified graph into instructions. Each value is computed just before its first use, in the outermost
 * block whose loops it does not depend on. So work on parameters leaves the sweep, and work on the cell leaves the
 * loops over momenta, with no separate pass.
 */
import { remember } from "../algebra/lists.js";
import { exact, NEVER, ZERO } from "./build.js";
import {
  type Call,
  CELL,
  type Expr,
  type Iteration,
  type Operator,
  type Reduction,
  type Routine,
  type Scope,
  type Statement,
} from "./expression.js";
import { type Instruction, type Local, partsOf, type Procedure, type Program, type Term } from "./program.js";
import type { SimplifiedKernel } from "./simplify.js";
import { childrenOf, flatten, isCondition, reachable, scopesOf, valuesIn } from "./walk.js";

/** A value that is used once and has no name is written into its user, up to this size. */
const LONGEST_TERM = 11;

type LoopSum = Extract<Expr, { kind: "sumOver" }>;

interface Block {
  readonly scope?: Scope;
  readonly instructions: Instruction[];
  readonly values: Map<Expr, Term>;
  readonly results: Map<Call | Iteration, readonly Term[]>;
  /** Fields whose loads have all been made, so that they may be overwritten. */
  readonly drained: Set<string>;
}

interface Linkage {
  readonly procedure: Procedure;
  readonly inputs: readonly Local[];
  readonly outputs: ReadonlyMap<number, Local>;
}

/** What the schedulers of one kernel and of its routines share. */
interface Routines {
  readonly linkages: Map<Routine, Linkage>;
  readonly wanted: Map<Routine, Map<number, Expr>>;
}

const read = (local: Local): Term => ({ kind: "local", local });
const apply = (operator: Operator, ...operands: Term[]): Term => ({ kind: "operation", operator, operands });
const LOWEST = exact(-Number.MAX_VALUE);
const combine = (reduction: Reduction, total: Term, part: Term): Term =>
  reduction === "sum" ? apply("add", total, part) : apply("select", apply("less", total, part), part, total);
const variable = (name?: string, condition: boolean = false): Local => ({
  name,
  isCondition: condition,
  mutable: true,
});
const sizeOf = (term: Term): number => partsOf(term).reduce((size, part) => size + sizeOf(part), 1);
const newBlock = (scope?: Scope): Block => ({
  scope,
  instructions: [],
  values: new Map(),
  results: new Map(),
  drained: new Set(),
});

/** A load or a table's entry that has no name of its own is called after its source. */
function plainName(node: Expr): string | undefined {
  if (node.kind === "entry") return node.table.name.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase());
  return node.kind === "load" ? `${node.access.field}${node.access.component.base}` : undefined;
}

export function schedule(kernel: SimplifiedKernel): Program {
  const roots = valuesIn(kernel.body);
  return new Scheduler(roots, kernel, { linkages: new Map(), wanted: wantedOutputs(roots) }).kernel();
}

/** The outputs of each routine that some call uses, by their positions. */
function wantedOutputs(roots: readonly Expr[], wanted: Routines["wanted"] = new Map()): Routines["wanted"] {
  for (const node of reachable(roots)) {
    if (node.kind !== "returned") continue;
    const [{ routine }, { index }] = [node.call, node];
    const outputs = remember(wanted, routine, () => new Map());
    if (!outputs.has(index)) wantedOutputs([outputs.set(index, routine.outputs[index]).get(index) as Expr], wanted);
  }
  return wanted;
}

class Scheduler {
  private readonly open: Block[] = [newBlock()];
  private readonly nodes: readonly Expr[];
  private readonly uses: Map<Expr, number> = new Map();
  private readonly failures: { field: string; reason: string }[] = [];
  private readonly accumulators: Map<string, Local> = new Map();

  constructor(
    roots: readonly Expr[],
    private readonly source: SimplifiedKernel,
    private readonly routines: Routines,
  ) {
    this.nodes = [...reachable(roots)];
    // The results of one call or iteration share its operands, which count once.
    const users = new Map(
      this.nodes.map((n) => [n.kind === "outcome" ? n.iteration : n.kind === "returned" ? n.call : n, n]),
    );
    for (const used of [...roots, ...[...users.values()].flatMap(childrenOf)])
      this.uses.set(used, (this.uses.get(used) ?? 0) + 1);
  }

  kernel(): Program {
    const {
      name,
      purpose,
      body,
      planes,
      inOrder,
      singleLane = inOrder !== undefined,
      manyStreams = false,
    } = this.source;
    const reduced = flatten(body).filter((statement) => statement.kind === "reduce");
    const reductions = [...new Map(reduced.map(({ name, reduction }) => [name, { name, reduction }])).values()];
    for (const { name, reduction } of reductions) {
      this.accumulators.set(name, this.define(variable(name), reduction === "sum" ? ZERO : LOWEST));
    }
    const sweep = (): void => this.emit({ kind: "sweep", body: this.inside(CELL, () => this.statements(body)) });
    if (planes) this.emit({ kind: "loop", counter: planes, body: this.inside(planes, sweep) });
    else sweep();
    [...this.accumulators.values()].forEach((local, position) => {
      this.emit({ kind: "report", value: read(local), reduction: reductions[position].reduction, position });
    });
    return {
      name,
      purpose,
      body: this.block.instructions,
      singleLane,
      backward: inOrder === "backward",
      manyStreams,
      failures: this.failures,
      reductions,
    };
  }

  private routine({ name, purpose, inputs }: Routine, outputs: ReadonlyMap<number, Expr>): Linkage {
    const inputLocals = inputs.map((input) => variable(input.name));
    inputs.forEach((input, i) =>
      this.block.values.set(input, read(this.define(this.fresh(input), read(inputLocals[i])))),
    );
    const outputLocals = new Map(
      [...outputs].map(([n, output]) => [n, this.define(variable(name), this.term(output))]),
    );
    const procedure = { name: `${this.source.name}_${name}`, purpose, routine: name, body: this.block.instructions };
    return { procedure, inputs: inputLocals, outputs: outputLocals };
  }

  private get block(): Block {
    return this.open[this.open.length - 1];
  }

  private emit(instruction: Instruction): void {
    this.block.instructions.push(instruction);
  }

  private define(local: Local, value: Term): Local {
    this.emit({ kind: "define", local, value });
    return local;
  }

  private fresh(node: Expr): Local {
    const name = node.kind === "variable" ? node.name : this.source.names.get(node);
    return { name, isCondition: isCondition(node), mutable: false };
  }

  private inside(scope: Scope, fill: () => void): Instruction[] {
    const block = newBlock(scope);
    this.open.push(block);
    fill();
    this.open.pop();
    return block.instructions;
  }

  private statements(body: readonly Statement[]): void {
    for (const statement of body) {
      if (statement.kind === "forEach") {
        const { counter } = statement;
        this.emit({ kind: "loop", counter, body: this.inside(counter, () => this.statements(statement.body)) });
        continue;
      }
      const value = this.term(statement.value, statement.kind === "settle");
      if (statement.kind === "settle") continue;
      if (statement.kind === "store") {
        if (!statement.access.scratch) this.drain(statement.access.field);
        this.emit({ kind: "store", access: statement.access, value });
      } else if (statement.kind === "require") {
        const { field, reason } = statement;
        const known = this.failures.findIndex((failure) => failure.field === field && failure.reason === reason);
        this.emit({ kind: "require", value, code: known >= 0 ? known : this.failures.push({ field, reason }) - 1 });
      } else {
        const local = this.accumulators.get(statement.name) as Local;
        const idle = statement.reduction === "sum" ? ZERO : read(local);
        const part = read(this.define(this.fresh(ZERO), { kind: "masked", value, idle }));
        this.emit({ kind: "assign", local, value: combine(statement.reduction, read(local), part) });
      }
    }
  }

  /** Makes the remaining loads of a field, also those inside sums and iterations, before it is overwritten. */
  private drain(field: string): void {
    if (this.block.drained.has(field)) return;
    this.block.drained.add(field);
    const loads = (node: Expr): boolean => node.kind === "load" && node.access.field === field;
    if (!this.nodes.some(loads)) return;
    const readers = this.nodes.filter((node) => loads(node) || node.kind === "sumOver" || node.kind === "outcome");
    for (const node of readers) if (this.available(node)) this.term(node, true);
  }

  private available(node: Expr): boolean {
    return scopesOf(node).every((scope) => this.open.some((block) => block.scope === scope));
  }

  private depthOf(node: Expr): number {
    const scopes = scopesOf(node);
    return Math.max(
      0,
      this.open.findLastIndex(({ scope }) => scope && scopes.includes(scope)),
    );
  }

  private term(node: Expr, pinned: boolean = false): Term {
    if (node.kind === "constant" || node.kind === "truth") return node;
    const depth = this.depthOf(node);
    const known = this.open[depth].values.get(node);
    if (known) return known;
    const deeper = this.open.splice(depth + 1);
    let term = this.compute(node);
    const local = this.fresh(node);
    const inline =
      !pinned && deeper.length === 0 && this.uses.get(node) === 1 && !local.name && sizeOf(term) <= LONGEST_TERM;
    if (term.kind !== "local" && !inline)
      term = read(this.define({ ...local, name: local.name ?? plainName(node) }, term));
    this.block.values.set(node, term);
    this.open.push(...deeper);
    return term;
  }

  private compute(node: Expr): Term {
    switch (node.kind) {
      case "parameter":
      case "load":
      case "entry":
        return node;
      case "operation":
        return { ...node, operands: node.operands.map((operand) => this.term(operand)) };
      case "lookup":
      case "fetch":
        return { ...node, position: this.term(node.position, true) };
      case "sumOver":
        return this.sums(node);
      case "outcome":
        return remember(this.block.results, node.iteration, () => this.iteration(node.iteration))[node.index];
      case "returned":
        return remember(this.block.results, node.call, () => this.call(node.call))[node.index];
      default:
        throw new Error(`a ${node.kind} node is outside its scope in the kernel ${this.source.name}`);
    }
  }

  /** All the sums over this counter that belong in the current block, in one loop. */
  private sums(wanted: LoopSum): Term {
    const { counter } = wanted;
    const here = (node: Expr): boolean => this.available(node) && this.depthOf(node) === this.open.length - 1;
    const group = this.nodes.filter(
      (node): node is LoopSum => node === wanted || (node.kind === "sumOver" && node.counter === counter && here(node)),
    );
    const totals = group.map((node) =>
      this.define(variable(this.source.names.get(node)), node.largest ? LOWEST : ZERO),
    );
    const records = group.map(({ picked }, i) => (picked ? this.define(variable("record"), LOWEST) : totals[i]));
    const body = this.inside(counter, () =>
      group.forEach(({ term, largest, picked }, i) => {
        const part = this.term(term, largest);
        if (picked) {
          const isRecord = apply("less", read(records[i]), part);
          const value = apply("select", isRecord, this.term(picked), read(totals[i]));
          this.emit({ kind: "assign", local: totals[i], value });
        }
        this.emit({
          kind: "assign",
          local: records[i],
          value: combine(largest ? "max" : "sum", read(records[i]), part),
        });
      }),
    );
    this.emit({ kind: "loop", counter, body });
    group.forEach((node, i) => this.block.values.set(node, read(totals[i])));
    return read(totals[group.indexOf(wanted)]);
  }

  private iteration({ scope, variables, start, next, done, unless, effects, upcoming = [] }: Iteration): Term[] {
    const state = variables.map(({ name }, i) => this.define(variable(name), this.term(start[i])));
    const idleIsSettled: Term = {
      kind: "masked",
      value: this.term(unless ?? NEVER, true),
      idle: { kind: "truth", value: true },
    };
    const settled = this.define(variable("settled", true), idleIsSettled);
    const body = this.inside(scope, () => {
      if (unless) this.emit({ kind: "exitWhen", value: read(settled) });
      variables.forEach((node, i) => this.block.values.set(node, read(state[i])));
      for (const { field, position } of upcoming)
        this.emit({ kind: "prefetch", field, value: this.term(position, true) });
      // Every new value is computed before any variable changes.
      const [finished, ...values] = [done, ...next].map((node) => {
        const term = this.term(node, true);
        return node.kind === "variable" ? read(this.define(this.fresh(node), term)) : term;
      });
      if (effects) this.effects(effects, apply("not", read(settled)));
      state.forEach((local, i) =>
        this.emit({ kind: "assign", local, value: apply("select", read(settled), read(local), values[i]) }),
      );
      this.emit({ kind: "assign", local: settled, value: apply("or", read(settled), finished) });
      this.emit({ kind: "exitWhen", value: read(settled) });
    });
    this.emit({ kind: "loop", counter: scope, body });
    return [...state, settled].map(read);
  }

  private effects({ when, puts }: NonNullable<Iteration["effects"]>, running: Term): void {
    const terms = puts.map((put) => ({
      ...put,
      position: this.term(put.position, true),
      value: this.term(put.value, true),
    }));
    const holds = when.kind === "truth" && when.value ? running : apply("and", running, this.term(when));
    const value = read(this.define({ name: "writing", isCondition: true, mutable: false }, holds));
    this.emit({ kind: "when", value, puts: terms });
  }

  private call(call: Call): Term[] {
    const wanted = this.routines.wanted.get(call.routine) as Map<number, Expr>;
    const { procedure, inputs, outputs } = remember(this.routines.linkages, call.routine, () =>
      new Scheduler([...wanted.values()], this.source, this.routines).routine(call.routine, wanted),
    );
    const values = call.inputs.map((input) => this.term(input));
    inputs.forEach((local, i) => this.emit({ kind: "assign", local, value: values[i] }));
    this.emit({ kind: "call", procedure });
    // The next call overwrites the outputs, so those that are needed are copied now.
    const results: Term[] = [];
    for (const node of this.nodes) {
      if (node.kind !== "returned" || node.call !== call) continue;
      results[node.index] = read(this.define(this.fresh(node), read(outputs.get(node.index) as Local)));
    }
    return results;
  }
}

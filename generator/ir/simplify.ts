/**
 * Rebuilds a kernel in a fresh `Graph`, which folds constants and merges common subexpressions. A loop is unrolled
 * if the result stays within the budget, so that its table entries become constants. Otherwise it stays rolled.
 */
import { range, remember } from "../algebra/lists.js";
import { exact } from "./build.js";
import { index, load } from "./control.js";
import type { Access, Call, Counter, Expr, Index, Iteration, Kernel, Routine, Statement, Table } from "./expression.js";
import { Graph, negated, positive, type Signed } from "./graph.js";
import { childrenOf, flatten, operandsOf, reachable, scopesOf, valuesIn } from "./walk.js";

export interface SimplifyOptions {
  /** The most nodes that one unrolled loop may grow to. */
  readonly unrollBudget: number;
  /** Parameters that differ from cell to cell. Each is read from the field of its name. */
  readonly varying: readonly string[];
}

export interface SimplifiedKernel extends Kernel {
  readonly names: ReadonlyMap<Expr, string>;
}

export function simplify(kernel: Kernel, options: SimplifyOptions): SimplifiedKernel {
  const simplifier = new Simplifier(options);
  simplifier.survey(valuesIn(kernel.body));
  return { ...kernel, body: withoutIdleScratch(simplifier.statements(kernel.body)), names: simplifier.names };
}

/** Drops the statements that only fill scratch arrays which nothing after them loads. */
function withoutIdleScratch(body: readonly Statement[]): Statement[] {
  const [seen, loaded] = [new Set<Expr>(), new Set<string>()];
  const isNeeded = (statement: Statement): boolean => {
    const isIdle = (part: Statement): boolean =>
      part.kind === "store" && part.access.scratch !== undefined && !loaded.has(part.access.field);
    if (flatten([statement]).every(isIdle)) return false;
    for (const node of reachable(valuesIn([statement]), (candidate) => !seen.has(candidate))) {
      seen.add(node);
      if (node.kind === "load") loaded.add(node.access.field);
    }
    return true;
  };
  return body.toReversed().filter(isNeeded).reverse();
}

/** One row of an unrolled loop, with the results that depend on it. */
interface Frame {
  readonly counter?: Counter;
  readonly row: number;
  readonly results: Map<Expr, Signed>;
}

class Simplifier {
  readonly names: Map<Expr, string> = new Map();
  private readonly graph: Graph = new Graph();
  private readonly frames: Frame[] = [{ row: 0, results: new Map() }];
  private readonly termsByCounter: Map<Counter, Expr[]> = new Map();
  private readonly unrolled: Map<Counter, boolean> = new Map();
  /** The frames of unrolled sums, kept so that the sums of one loop share the work on each row. */
  private readonly rowFrames: Map<string, Frame> = new Map();
  private readonly shared: Map<string, Table | Call | Iteration> = new Map();
  /** Tables and the steps of indices as text, which for a long one is worth keeping. */
  private readonly spellings: Map<object, string> = new Map();
  private readonly stepNumbers: Map<string, number> = new Map();
  private readonly routines: Map<Routine, Routine> = new Map();
  /** What has been stored in scratch arrays at positions that are known. */
  private readonly stored: Map<string, Signed> = new Map();

  constructor(private readonly options: SimplifyOptions) {}

  survey(roots: readonly Expr[]): void {
    for (const node of reachable(roots)) {
      if (node.kind === "sumOver") remember(this.termsByCounter, node.counter, () => []).push(node.term);
    }
  }

  statements(body: readonly Statement[]): Statement[] {
    return body.flatMap((statement): Statement[] => {
      if (statement.kind === "forEach") {
        const rolled = this.statements(statement.body);
        if (!this.fitsBudget(statement.counter, valuesIn(rolled))) return [{ ...statement, body: rolled }];
        return this.eachRow(statement.counter, () => this.statements(statement.body)).flat();
      }
      if (statement.kind === "settle") return [{ ...statement, value: this.signed(statement.value).node }];
      const value = this.node(statement.value);
      if (statement.kind === "store") {
        const access = this.access(statement.access);
        if (access.scratch && access.component.terms.length === 0)
          this.stored.set(this.keyOf(access), this.signed(statement.value));
        return [{ ...statement, access, value }];
      }
      return value.kind === "truth" && value.value ? [] : [{ ...statement, value }];
    });
  }

  private fitsBudget(counter: Counter, roots: readonly Expr[]): boolean {
    if (counter.rolled) return false;
    const varying = reachable(roots, (node) => scopesOf(node).includes(counter));
    return counter.count * (varying.size + roots.length) <= this.options.unrollBudget;
  }

  private eachRow<T>(counter: Counter, work: () => T): T[] {
    return range(counter.count).map((row) => {
      const key = `${this.graph.idOf(this.frames[this.frames.length - 1])} ${this.graph.idOf(counter)} ${row}`;
      this.frames.push(remember(this.rowFrames, key, () => ({ counter, row, results: new Map() })));
      const result = work();
      this.frames.pop();
      return result;
    });
  }

  private rowOf(counter: Counter): number | undefined {
    return this.frames.find((frame) => frame.counter === counter)?.row;
  }

  private node(raw: Expr): Expr {
    return this.graph.resolve(this.signed(raw));
  }

  private signed(raw: Expr): Signed {
    const home = this.frames.findLast(({ counter }) => !counter || scopesOf(raw).includes(counter)) as Frame;
    return remember(home.results, raw, () => this.rebuild(raw));
  }

  private rebuild(raw: Expr): Signed {
    const { graph } = this;
    switch (raw.kind) {
      case "constant":
        return graph.constant(raw);
      case "truth":
        return graph.truth(raw.value);
      case "variable":
        return positive(raw);
      case "parameter":
        if (this.options.varying.includes(raw.name)) return this.name(raw.name, this.rebuild(load(raw.name, 0)));
        return this.name(
          raw.name,
          graph.intern(`parameter ${raw.name}`, () => raw),
        );
      case "load": {
        const access = this.access(raw.access);
        const key = this.keyOf(access);
        return this.stored.get(key) ?? graph.intern(key, () => ({ kind: "load", access }));
      }
      case "fetch": {
        const position = this.node(raw.position);
        return graph.intern(`fetch ${raw.field} ${this.ids([position])}`, () => ({ ...raw, position }));
      }
      case "operation":
        return graph.apply(
          raw.operator,
          raw.operands.map((operand) => this.signed(operand)),
        );
      case "sum":
        return graph.sum(raw.terms.map((term) => this.signed(term)));
      case "named":
        return this.name(raw.name, this.signed(raw.value));
      case "withPartials":
        return this.signed(raw.value);
      case "entry":
        return this.entry(raw.table, raw.counter);
      case "lookup": {
        const [table, position] = [this.table(raw.table), this.node(raw.position)];
        return graph.intern(`lookup ${this.ids([table, position])}`, () => ({ kind: "lookup", table, position }));
      }
      case "sumOver": {
        if (!raw.largest) return this.sumOver(raw.counter, raw.term);
        const rebuilt = { ...raw, term: this.node(raw.term), picked: raw.picked && this.node(raw.picked) };
        return graph.intern(`largest ${this.ids([raw.counter, ...childrenOf(rebuilt)])}`, () => rebuilt);
      }
      case "outcome": {
        const rebuilt = this.iteration(raw.iteration);
        const key = `iteration ${this.ids([rebuilt.scope, ...operandsOf(rebuilt)])}`;
        const iteration = this.share(key, () => rebuilt);
        return graph.intern(`${key} ${raw.index}`, () => ({ ...raw, iteration }));
      }
      case "returned": {
        const [routine, inputs] = [this.routine(raw.call.routine), raw.call.inputs.map((input) => this.node(input))];
        const key = `call ${this.ids([routine, ...inputs])}`;
        const call = this.share(key, () => ({ routine, inputs }));
        return graph.intern(`${key} ${raw.index}`, () => ({ ...raw, call }));
      }
    }
  }

  private iteration({ start, next, done, unless, effects, upcoming, ...rest }: Iteration): Iteration {
    const node = (raw: Expr): Expr => this.node(raw);
    return {
      ...rest,
      start: start.map(node),
      next: next.map(node),
      done: node(done),
      unless: unless && node(unless),
      upcoming: upcoming?.map((entry) => ({ ...entry, position: node(entry.position) })),
      effects: effects && {
        when: node(effects.when),
        puts: effects.puts.map((put) => ({ ...put, position: node(put.position), value: node(put.value) })),
      },
    };
  }

  private keyOf({ field, component, offset }: Access): string {
    const indices = [component, ...offset].map(({ base, terms }) =>
      [base, ...terms.map(({ counter, values }) => `${this.graph.idOf(counter)}:${this.numberOf(values)}`)].join("+"),
    );
    return `load ${field} ${indices.join(" ")}`;
  }

  /** The same for equal lists of steps, so that a key stays short. */
  private numberOf(steps: readonly number[]): number {
    const text = remember(this.spellings, steps, () => steps.join());
    return remember(this.stepNumbers, text, () => this.stepNumbers.size);
  }

  private ids(things: readonly object[]): string {
    return things.map((thing) => this.graph.idOf(thing)).join();
  }

  private share<T extends Table | Call | Iteration>(key: string, make: () => T): T {
    return remember(this.shared, key, make) as T;
  }

  private name(name: string, value: Signed): Signed {
    const spelling = value.negative ? `minus${name[0].toUpperCase()}${name.slice(1)}` : name;
    if (!this.names.has(value.node)) this.names.set(value.node, spelling);
    return value;
  }

  private access({ component, offset, ...rest }: Access): Access {
    const substitute = ({ base, terms }: Index): Index =>
      index(base, ...terms.map((term) => term.values[this.rowOf(term.counter) ?? -1] ?? { base: 0, terms: [term] }));
    return { ...rest, component: substitute(component), offset: offset.map(substitute) };
  }

  private entry(raw: Table, counter: Counter): Signed {
    const row = this.rowOf(counter);
    const uniform = (): boolean => raw.entries.every(({ value }) => value.eq(raw.entries[0].value));
    if (row !== undefined || uniform()) return this.graph.constant(raw.entries[row ?? 0]);
    const table = this.table(raw);
    return this.graph.intern(`entry ${this.ids([table, counter])}`, () => ({ kind: "entry", table, counter }));
  }

  private table(raw: Table): Table {
    const key = remember(this.spellings, raw, () => raw.entries.map(({ value }) => value.toNumber()).join());
    return this.share(`table ${key}`, () => raw);
  }

  private sumOver(counter: Counter, rawTerm: Expr): Signed {
    const { graph } = this;
    const together = (): Expr[] => (this.termsByCounter.get(counter) ?? []).map((term) => this.signed(term).node);
    if (remember(this.unrolled, counter, () => this.fitsBudget(counter, together()))) {
      return graph.sum(this.eachRow(counter, () => this.signed(rawTerm)));
    }
    const term = this.signed(rawTerm);
    if (!scopesOf(term.node).includes(counter)) return graph.apply("mul", [graph.constant(exact(counter.count)), term]);
    const total = graph.intern(`sum ${this.ids([counter, term.node])}`, () => ({
      kind: "sumOver",
      counter,
      term: term.node,
    }));
    return negated(total, term.negative);
  }

  private routine(raw: Routine): Routine {
    return remember(this.routines, raw, () => {
      this.survey(raw.outputs);
      return { ...raw, outputs: raw.outputs.map((output) => this.node(output)) };
    });
  }
}

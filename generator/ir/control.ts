/** Fields, loops, iteration, calls and the statements of a kernel. */
import { range } from "../algebra/lists.js";
import { expr, isZero, type Operand, ZERO, NEVER, not } from "./build.js";
import type {
  Access,
  Constant,
  Counter,
  Expr,
  Index,
  Iteration,
  Reduction,
  Statement,
  Table,
  Variable,
} from "./expression.js";

export type IndexLike = Index | number;

export function index(...parts: readonly IndexLike[]): Index {
  const indices = parts.map((part) => (typeof part === "number" ? { base: part, terms: [] } : part));
  return { base: indices.reduce((base, part) => base + part.base, 0), terms: indices.flatMap((part) => part.terms) };
}

function access(field: string, component: IndexLike, offset: readonly IndexLike[]): Access {
  return { field, component: index(component), offset: range(3).map((axis) => index(offset[axis] ?? 0)) };
}

/** The offset of `distance` cells along one axis. */
export function along(axis: number, distance: IndexLike): IndexLike[] {
  return range(3).map((other) => (other === axis ? distance : 0));
}

export function load(field: string, component: IndexLike, offset: readonly IndexLike[] = []): Expr {
  return { kind: "load", access: access(field, component, offset) };
}

export function store(
  field: string,
  component: IndexLike,
  value: Operand,
  offset: readonly IndexLike[] = [],
): Statement {
  return { kind: "store", access: access(field, component, offset), value: expr(value) };
}

/**
 * An array in which one loop of a kernel leaves values for later ones. Each entry is stored once, before it is loaded
 * and before the kernel overwrites a field. Where the loops are unrolled, the array vanishes. Rolled loops may store an
 * entry again, if every load of it has the counter of its own loop in its position.
 */
export class Scratch {
  constructor(
    private readonly name: string,
    private readonly length: number,
  ) {}

  load(position: IndexLike): Expr {
    return { kind: "load", access: this.access(position) };
  }

  store(position: IndexLike, value: Operand): Statement {
    return { kind: "store", access: this.access(position), value: expr(value) };
  }

  private access(position: IndexLike): Access {
    return { ...access(this.name, position, []), scratch: this.length };
  }
}

/** Stops the run with "field reason" where the condition is false. The earliest such statement names the failure. */
export function demand(condition: Expr, field: string, reason: string): Statement {
  return { kind: "require", value: condition, field, reason };
}

export function reduce(name: string, reduction: Reduction, value: Operand): Statement {
  return { kind: "reduce", name, reduction, value: expr(value) };
}

export function lookup(table: Table, position: Operand): Expr {
  return { kind: "lookup", table, position: expr(position) };
}

/** The current row of a loop over `items`. The simplifier decides whether the loop is unrolled or reads tables. */
export class Row<T> {
  readonly counter: Counter;

  constructor(
    name: string,
    private readonly items: readonly T[],
    rolled: boolean = false,
  ) {
    this.counter = { name, count: items.length, rolled };
  }

  constant(tableName: string, of: (item: T) => Constant): Expr {
    return { kind: "entry", table: { name: tableName, entries: this.items.map(of) }, counter: this.counter };
  }

  index(of: (item: T, position: number) => number): Index {
    const [base, ...others] = this.items.map(of);
    const values = [0, ...others.map((value) => value - base)];
    return { base, terms: values.some((value) => value !== 0) ? [{ counter: this.counter, values }] : [] };
  }

  /** The sum of a term over all rows. Sums of one `Row` share a loop. */
  sum(term: Operand): Expr {
    return isZero(term) ? ZERO : { kind: "sumOver", counter: this.counter, term: expr(term) };
  }

  /** The largest of a term over all rows. Its derivative is that of the first row in which it is reached. */
  largest(term: Expr): Expr {
    return { kind: "sumOver", counter: this.counter, term, largest: true };
  }
}

export function forEach<T>(
  name: string,
  items: readonly T[],
  body: (row: Row<T>) => readonly Statement[],
  rolled: boolean = false,
): Statement {
  const row = new Row(name, items, rolled);
  return { kind: "forEach", counter: row.counter, body: body(row) };
}

type RoundEnd = Pick<Iteration, "done" | "unless" | "effects" | "upcoming">;

export interface Iterated {
  readonly values: readonly Expr[];
  readonly converged: Expr;
}

/** Repeats `step` at most `limit` times. Each cell stops by itself, so its result does not depend on its vector mates. */
export function iterate(
  name: string,
  limit: number,
  start: Readonly<Record<string, Operand>>,
  step: (values: readonly Expr[]) => { readonly next: readonly Operand[] } & RoundEnd,
): Iterated {
  const scope = { name, count: limit };
  const variables = Object.keys(start).map((key): Variable => ({ kind: "variable", scope, name: key }));
  const { next, ...rest } = step(variables);
  const iteration = { scope, variables, start: Object.values(start).map(expr), next: next.map(expr), ...rest };
  const outcome = (position: number): Expr => ({ kind: "outcome", iteration, index: position });
  return { values: range(variables.length).map(outcome), converged: outcome(variables.length) };
}

/** The same with its variables by name, for when there are many. */
export function iterateNamed<Name extends string>(
  name: string,
  limit: number,
  start: Readonly<Record<Name, Operand>>,
  step: (values: Record<Name, Expr>) => { readonly next: Record<Name, Operand> } & RoundEnd,
): { values: Record<Name, Expr>; converged: Expr } {
  const names = Object.keys(start) as Name[];
  const byName = (values: readonly Expr[]): Record<Name, Expr> =>
    Object.fromEntries(names.map((key, n) => [key, values[n]])) as Record<Name, Expr>;
  const { values, converged } = iterate(name, limit, start, (variables) => {
    const { next, ...rest } = step(byName(variables));
    return { next: names.map((key) => next[key]), ...rest };
  });
  return { values: byName(values), converged };
}

/**
 * Costly functions of `x` that only some cells want. They are 0 in the others, and a vector with none that does skips them.
 * That is an iteration of at most one round.
 */
export function onlyWhere(wanted: Expr, x: Expr, count: number, compute: (x: Expr) => readonly Expr[]): Expr[] {
  const start = { argument: x, ...Object.fromEntries(range(count).map((n) => [`branch${n}`, 0])) };
  const { values } = iterate("branch", 1, start, ([at]) => ({
    next: [at, ...compute(at)],
    done: not(NEVER),
    unless: not(wanted),
  }));
  return values.slice(1);
}

/** Declares a function that is emitted once per kernel, and returns the means to call it. */
export function routine(
  name: string,
  purpose: string,
  inputNames: readonly string[],
  expand: (inputs: readonly Expr[]) => readonly Expr[],
): (...inputs: readonly Operand[]) => Expr[] {
  const scope = { name };
  const inputs = inputNames.map((key): Variable => ({ kind: "variable", scope, name: key }));
  const definition = { name, purpose, inputs, outputs: expand(inputs), expand };
  return (...values) => {
    const call = { routine: definition, inputs: values.map(expr) };
    return definition.outputs.map((_, position) => ({ kind: "returned", call, index: position }));
  };
}

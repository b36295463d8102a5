/** Questions about the shape of a graph. */
import { remember } from "../algebra/lists.js";
import { type Access, CELL, type Expr, type Iteration, type Scope, type Statement } from "./expression.js";

export function childrenOf(node: Expr): readonly Expr[] {
  switch (node.kind) {
    case "constant":
    case "truth":
    case "variable":
    case "parameter":
    case "load":
    case "entry":
      return [];
    case "operation":
      return node.operands;
    case "lookup":
    case "fetch":
      return [node.position];
    case "sumOver":
      return node.picked ? [node.term, node.picked] : [node.term];
    case "outcome":
      return operandsOf(node.iteration);
    case "returned":
      return node.call.inputs;
    case "sum":
      return node.terms;
    case "named":
    case "withPartials":
      return [node.value];
  }
}

export function operandsOf({ start, next, done, unless, effects, upcoming = [] }: Iteration): Expr[] {
  const written = effects ? [effects.when, ...effects.puts.flatMap(({ position, value }) => [position, value])] : [];
  return [
    ...start,
    ...next,
    done,
    ...(unless ? [unless] : []),
    ...written,
    ...upcoming.map(({ position }) => position),
  ];
}

/** Every node that the roots depend on, each once. Nodes that `within` rejects are neither listed nor entered. */
export function reachable(roots: readonly Expr[], within: (node: Expr) => boolean = () => true): Set<Expr> {
  const found = new Set(roots.filter(within));
  for (const node of found) for (const child of childrenOf(node)) if (within(child)) found.add(child);
  return found;
}

export function flatten(body: readonly Statement[]): Exclude<Statement, { kind: "forEach" }>[] {
  return body.flatMap((statement) => (statement.kind === "forEach" ? flatten(statement.body) : [statement]));
}

export function valuesIn(body: readonly Statement[]): Expr[] {
  return flatten(body).map((statement) => statement.value);
}

export function countersOf({ component, offset }: Access): Scope[] {
  return [component, ...offset].flatMap(({ terms }) => terms.map((term) => term.counter));
}

const knownScopes = new WeakMap<Expr, readonly Scope[]>();

/** The scopes that a node's value varies with. It can be computed outside every other loop. */
export function scopesOf(node: Expr): readonly Scope[] {
  return remember(knownScopes, node, () => {
    if (node.kind === "load") return [CELL, ...countersOf(node.access)];
    if (node.kind === "entry") return [node.counter];
    if (node.kind === "variable") return [node.scope];
    let scopes: readonly Scope[] = node.kind === "fetch" ? [CELL] : [];
    for (const child of childrenOf(node)) scopes = union(scopes, scopesOf(child));
    const bound = node.kind === "sumOver" ? node.counter : node.kind === "outcome" ? node.iteration.scope : undefined;
    return bound ? scopes.filter((scope) => scope !== bound) : scopes;
  });
}

/** Most nodes share the list of a child. */
function union(a: readonly Scope[], b: readonly Scope[]): readonly Scope[] {
  if (a.length === 0) return b;
  return a === b || b.every((scope) => a.includes(scope)) ? a : [...new Set([...a, ...b])];
}

export function isCondition(node: Expr): boolean {
  if (node.kind === "operation") return ["less", "lessEqual", "and", "or", "not"].includes(node.operator);
  return node.kind === "truth" || (node.kind === "outcome" && node.index === node.iteration.variables.length);
}

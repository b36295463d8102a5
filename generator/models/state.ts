/** How kernels meet the inputs and outputs of a signature, by name. */
import type { Signature } from "../../runtime/description.js";
import { abs, less, named, NEVER, type Operand, parameter, select } from "../ir/build.js";
import { type IndexLike, load, reduce, store } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";

/** What the user gave for an input: NaN if an alternative stands in for it. */
export function input({ inputs }: Signature, name: string, offset: readonly IndexLike[] = []): Expr {
  const position = inputs.findIndex((candidate) => candidate.name === name);
  if (position < 0) throw new Error(`the signature has no input ${name}`);
  return named(name, load("state", position, offset));
}

/** Whether the input `obstacle` marks the cell. It never does in a solver that is without obstacles. */
export function isObstacle(signature: Signature): Expr {
  const offered = signature.inputs.some(({ name, zeroBecause }) => name === "obstacle" && zeroBecause === undefined);
  return offered ? named("solid", less(0, abs(input(signature, "obstacle")))) : NEVER;
}

/** The statements of an `observe` kernel. `values` has every output and the density of every total. */
export function report({ outputs, totals }: Signature, values: Readonly<Record<string, Operand>>): Statement[] {
  const valueOf = (name: string): Operand => {
    if (!Object.hasOwn(values, name)) throw new Error(`the model does not work out ${name}`);
    return values[name];
  };
  const commit = named("committing", less(0, parameter("commit")));
  return [
    ...outputs.map(({ name }, position) =>
      store("state", position, select(commit, valueOf(name), load("state", position))),
    ),
    ...totals.map(({ name }) => reduce(name, "sum", valueOf(name))),
  ];
}

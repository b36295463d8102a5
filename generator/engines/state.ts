/** How kernels meet the inputs and outputs of a signature, by name. */
import { reductionsOf, type Signature } from "../../runtime/description.js";
import { abs, less, mul, named, NEVER, type Operand, parameter, select } from "../ir/build.js";
import { type IndexLike, load, reduce, store } from "../ir/control.js";
import type { Expr, Statement } from "../ir/expression.js";
import type { GivenState } from "../numerics/quantum-gas.js";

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

/**
 * The statements of an `observe` kernel. `values` has every output and the density of every total.
 * @param volume That of the cell over dx dy dz, on a mapped grid.
 * @param densities Those of totals that differ from the outputs of their names.
 */
export function report(
  { outputs, totals }: Signature,
  values: Readonly<Record<string, Operand>>,
  volume: Operand = 1,
  densities: Readonly<Record<string, Operand>> = {},
): Statement[] {
  const valueOf = (name: string): Operand => {
    if (!Object.hasOwn(values, name)) throw new Error(`the model does not work out ${name}`);
    return values[name];
  };
  return [
    ...outputs.map(({ name }, position) => committed(position, valueOf(name))),
    ...totals.map(({ name }) => reduce(name, "sum", mul(volume, densities[name] ?? valueOf(name)))),
  ];
}

/** Stores an output, in the second pass of `observe`. */
export function committed(position: number, value: Operand): Statement {
  return store(
    "state",
    position,
    select(named("committing", less(0, parameter("commit"))), value, load("state", position)),
  );
}

/** The statements of an `observe` kernel that add a cell to a gauge. */
export function gauge(name: string, part: Operand, whole: Operand): Statement[] {
  return reductionsOf(name).map((reduction, n) => reduce(reduction, "sum", [part, whole][n]));
}

/** A value for each axis, under a name such as `ux` or `momentumX`. */
export function byAxis(stem: string, values: readonly Operand[]): Record<string, Operand> {
  return Object.fromEntries(values.map((value, axis) => [stem + (stem.length > 1 ? "XYZ" : "xyz")[axis], value]));
}

/** The inputs of `quantumInputs`. */
export function givenState(signature: Signature, offset?: readonly IndexLike[]): GivenState {
  const [density, fugacity, temperature, pressure] = ["density", "fugacity", "temperature", "pressure"].map((name) =>
    input(signature, name, offset),
  );
  return { density, fugacity, temperature, pressure };
}

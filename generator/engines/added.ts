/** A case's additions as graphs. */
import { AXIS_NAMES } from "../../runtime/slab.js";
import { named, parameter } from "../ir/build.js";
import { load } from "../ir/control.js";
import type { Expr } from "../ir/expression.js";
import type { Additions } from "./additions.js";
import type { State } from "./kinetic/phase-space.js";
import { type Context, Reader } from "./reader.js";

/** Reads formulas in a cell that has these values. */
export function readerIn(
  { isMapped }: Pick<Additions, "isMapped">,
  values: State,
  integral?: Context["integral"],
): Reader {
  return new Reader({ names: new Map(), parameters: {} }, [], {
    values: { ...placeOn(isMapped), ...values },
    integral,
  });
}

/** A reader finds the place on a plain grid by itself. */
export const placeOn = (isMapped: boolean): State =>
  isMapped ? Object.fromEntries(AXIS_NAMES.map((name, axis) => [name, load("position", axis)])) : {};

/** A parameter, or the formula in the state that the case gives for it. */
export function parameterIn(additions: Additions, name: string, state: State): Expr {
  const given = additions.parameters[name];
  return given ? named(name, readerIn(additions, state).value(given)) : parameter(name);
}

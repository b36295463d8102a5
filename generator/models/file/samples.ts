/** The states in which a model file's solver is tried. */
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { COORDINATES } from "../../algebra/formula-double.js";
import { namesIn } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import type { Long } from "../../algebra/long-float.js";
import { FACT_DIGITS } from "../../algebra/long.js";
import { checkApproximation } from "../../audit/approximations.js";
import { Auditor, Wide } from "../../audit/auditor.js";
import type { Sample } from "../../audit/evidence.js";
import type { System } from "../../engines/system.js";
import type { Expr } from "../../ir/expression.js";

/** A uniform trial has one cell of unit size. It starts late, since a force may be singular at t = 0. */
const [CENTRE, START] = [0.5, 1];

/** Digits for values that are held against doubles, and for slopes that are held against facts. */
export const DIGITS = { samples: 40, slopes: Math.ceil(2.6 * FACT_DIGITS) };

/** The parameters, the place and the time of a trial. */
export function surroundingsOf({ parameters, axes }: System): Record<string, number> {
  const finite = Object.entries(parameters).map(([name, value]) => [name, Math.min(value, 1e30)]);
  return { ...Object.fromEntries([...finite, ...AXIS_NAMES.slice(0, axes).map((name) => [name, CENTRE])]), t: START };
}

/**
 * The default state with one variable after another moved a little, as far as that is sound. A variable that is 0 goes below it first,
 * where a boson's chemical potential belongs.
 */
export function movedState(
  { state }: System,
  isSound: (state: Record<string, number>) => boolean,
): Record<string, number> {
  return Object.entries(state).reduce((sofar, [name, value], n) => {
    const changes = [-1, 1].map((sign) =>
      Number((value + sign * (0.02 + 0.01 * (n % 3)) * (Math.abs(value) || 1)).toPrecision(6)),
    );
    return changes.map((changed) => ({ ...sofar, [name]: changed })).find(isSound) ?? sofar;
  }, state);
}

export function trialOf(
  system: System,
  initial: Record<string, number>,
): Pick<Sample, "initial" | "parameters" | "start"> {
  const around = surroundingsOf(system);
  return {
    initial,
    parameters: Object.fromEntries(Object.keys(system.parameters).map((name) => [name, around[name]])),
    start: START,
  };
}

export const dependOnPlace = (formulas: readonly Formula[]): boolean =>
  formulas.flatMap(namesIn).some((name) => COORDINATES.includes(name));

/** Holds graphs of some values against mathjs. Errors are measured against the largest value of each. */
export function checkGraphs(
  auditor: Auditor,
  id: string,
  what: string,
  point: Readonly<Record<string, number>>,
  graph: (values: Record<string, Expr>) => readonly Expr[],
  exact: readonly Long[],
): Promise<void> {
  const largest = exact.reduce((most, value) => Wide.max(most, value.abs()), new Wide(1e-290));
  return checkApproximation(auditor, {
    id,
    what: `${what}, against mathjs,`,
    bound: 1e-11,
    points: [Object.values(point)],
    graph: (inputs) => graph(Object.fromEntries(Object.keys(point).map((name, n) => [name, inputs[n]]))),
    exact: () => exact,
    scale: (_, n) => exact[n].abs().plus(largest.times(1e-3)),
  });
}

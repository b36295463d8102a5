/** Checks a whole case and fills in its defaults. Nothing is derived or built here. */
import { closeSync } from "node:fs";
import { COORDINATES } from "../../generator/algebra/formula-double.js";
import type { CaseFormulas } from "../../generator/models/case-formulas.js";
import { findModel } from "../../generator/models/catalogue.js";
import type { Model, Reference } from "../../generator/models/model.js";
import { isNumeric, type Options } from "../../generator/models/options.js";
import { sidesOf } from "../../generator/models/survey.js";
import { type Order, resolveRequest } from "../../generator/request.js";
import type { Signature } from "../../runtime/description.js";
import { checkNames, InputError, short } from "../../runtime/errors.js";
import { HISTORY_ROWS, type Schedule } from "../../runtime/node/march.js";
import { checkGrid, checkSetup, type Problem, type Setup } from "../../runtime/setup.js";
import { IMAGE_PATH, type Mask, readMask } from "../table/image.js";
import { loadTable } from "../table/load.js";
import type { Table } from "../table/table.js";
import { type Case, checkCase } from "./case.js";
import { splitCase } from "./formulas.js";
import { mapOf } from "./map.js";
import { type Converted, inBaseUnits } from "./measures.js";
import { placesOf } from "./probes.js";
import { restlessWarnings } from "./restless.js";
import type { Section } from "./section.js";
import { openCase, setupOf, withMask } from "./setup.js";
import { mentionsUnits } from "./units.js";

const USUAL_CHECKPOINT_MINUTES = 15;
/** Where a run that waits for a steady state gives up, unless the case sets a limit. */
const MOST_STEADY_STEPS = 1_000_000;
const MOST_STEPS = 2 ** 31 - 1;
const MANY_STEPS = 100_000;

interface Request {
  readonly model: Model;
  readonly options: Options;
}

/** A case in base units, without what goes into its kernels or comes from a picture. */
interface Prepared extends Converted {
  readonly model: Model;
  readonly formulas?: CaseFormulas;
  readonly mask?: Mask;
}

export interface Plan {
  /** What each thread needs of the case to make its setup. */
  readonly data: Case;
  readonly mask?: Mask;
  /** Of the coordinates and outputs, in a case that has chosen its own. */
  readonly units?: Readonly<Record<string, string>>;
  readonly order: Order;
  readonly setup: Setup;
  readonly problem: Problem;
  readonly table?: Table;
  readonly schedule: Schedule;
  /** 0 where the flow sets the pace. */
  readonly expectedSteps: number;
  readonly plots: boolean;
  /** The solution that the case itself gives. */
  readonly exact: readonly Reference[];
  readonly warnings: readonly string[];
}

/** Plans a case, and keeps its table open while `work` goes on. */
export async function withPlan<T>(data: Case, work: (plan: Plan) => Promise<T>): Promise<T> {
  const prepared = prepare(data);
  const { table, warnings = [] } = tableOf(prepared) ?? {};
  try {
    const plan = planOf(prepared, table);
    return await work({ ...plan, warnings: [...warnings, ...plan.warnings] });
  } finally {
    if (table) closeSync(table.file);
  }
}

export function announce({ table, warnings }: Plan, notify: (message: string) => void): void {
  if (table) notify(`taking ${table.fields.map(({ name }) => name).join(", ")} from ${table.path}`);
  for (const warning of warnings) notify(`warning: ${warning}`);
}

function prepare(typed: Case): Prepared {
  checkCase(typed);
  const model = findModel(typed.model);
  const { data, unitOf } = inBaseUnits(typed, model, (plain) => {
    const top = openCase(plain);
    const { grid } = setupOf(openCase({ constants: plain.constants, grid: plain.grid }));
    return checkSetup(resolveRequest(requestOf(top, model), { grid }).signature, { grid }).dt;
  });
  const { rest, formulas } = splitCase(data, model);
  const picture = rest.initial?.obstacle;
  if (typeof picture !== "string" || !IMAGE_PATH.test(picture)) return { data: rest, unitOf, model, formulas };
  return {
    data: { ...rest, initial: { ...rest.initial, obstacle: 1 } },
    unitOf,
    model,
    formulas,
    mask: readMask(picture),
  };
}

function tableOf({ data, model }: Prepared): ReturnType<typeof loadTable> | undefined {
  const top = openCase(data);
  const { file } = top.section("initial").entries;
  if (typeof file !== "string") return undefined;
  const request = requestOf(top, model);
  const setup = setupOf(top, signatureFor(request));
  // What a case sets decides which fields its solver has. Any value will do to find out.
  const signatureWith = (fields: readonly string[]): Signature => {
    const initial = { ...Object.fromEntries(fields.map((name) => [name, 0.1])), ...setup.initial };
    return resolveRequest(request, { ...setup, initial }).signature;
  };
  const grid = checkGrid(signatureWith([]), setup.grid ?? {});
  try {
    return loadTable(file, { signatureWith, grid, given: Object.keys(setup.initial ?? {}), sides: sidesOf(setup) });
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, ["initial", "file"]) : error;
  }
}

const signatureFor = (request: Request): Signature | undefined =>
  request.options.units === "physical" || request.model.nodal || request.model.numbered
    ? resolveRequest(request).signature
    : undefined;

export const planCase = (data: Case, table?: Table): Plan => planOf(prepare(data), table);

function planOf({ data, model, formulas, mask, unitOf }: Prepared, table?: Table): Plan {
  const top = openCase(data);
  const request = requestOf(top, model);
  const typed = setupOf(top, signatureFor(request), table);
  const order = resolveRequest({ ...request, formulas }, typed);
  const setup = withMask(typed, mask, order.signature);
  const { lengthUnit } = order.signature;
  const problem = checkSetup(order.signature, setup);
  order.model.check?.(order.options, problem);
  const output = top.section("output");
  const exact = top.section("exact");
  const { npz = true, checkpoints = true, vtk = true, plots = true, distribution } = data.output ?? {};

  const limits = limitsOf(top.section("time"), problem, order.signature);
  if (limits.tolerance && problem.replicas)
    throw new InputError("a random process never stands still; give end or steps instead", ["time", "until"]);
  const snapshotInterval = output.positive("interval", lengthUnit) ?? Infinity;
  if (!problem.cfl && !problem.dtAt && snapshotInterval < problem.dt * (1 - 1e-9))
    output.refuse("interval", `at least the time step, ${problem.dt}`);
  const onLattice = order.signature.timeStep.kind === "lattice";
  const expectedSteps = problem.cfl
    ? 0
    : problem.dtAt
      ? countSteps(problem.dtAt, problem.start, limits)
      : Math.min(
          limits.steps,
          stepsFor(limits.end - problem.start, problem.dt, onLattice ? Infinity : snapshotInterval),
        );
  if (expectedSteps > MOST_STEPS)
    throw new InputError(`the run would take ${expectedSteps} steps, more than ${MOST_STEPS}`, ["time"]);
  const gridded = problem.axes.length > 0;
  const probes = placesOf(output.section("probes"), problem, order.signature);
  if (distribution === "probes" && Object.keys(probes).length === 0)
    throw new InputError("the case has no probes; give some, or set distribution: true", ["output", "distribution"]);
  const schedule: Schedule = {
    ...limits,
    probes,
    ...(problem.dtAt && { expectedSteps }),
    ...(distribution && { distribution: distribution === true ? "cells" : "probes" }),
    arrays: npz && gridded && (snapshotInterval < Infinity || output.entries.every !== undefined),
    historyEvery: output.whole("historyEvery", 1),
    snapshotEvery: output.whole("every", 1) ?? Infinity,
    snapshotInterval,
    checkpointEvery: output.whole("checkpointEvery", 1) ?? Infinity,
    checkpointMinutes: output.positive("checkpointMinutes") ?? USUAL_CHECKPOINT_MINUTES,
    npz,
    checkpoints,
    vtk: vtk && gridded,
  };

  checkNames(
    "output",
    exact.entries,
    order.signature.outputs.map(({ name }) => name),
    exact.path,
  );
  const outputs = exact.map((name) => exact.profile(name, [...Object.keys(setup.grid ?? {}), "t"]));
  const reached = problem.start + Math.round((limits.end - problem.start) / problem.dt) * problem.dt;
  const between = onLattice && Math.abs(reached - limits.end) > 1e-6 * problem.dt;
  const named = [
    ...COORDINATES,
    ...order.signature.outputs.flatMap(({ name }) => (name in (formulas?.outputs ?? {}) ? [] : name)),
  ];
  return {
    data,
    mask,
    units:
      unitOf && Object.fromEntries(named.flatMap((name) => (unitOf(name) ? [[name, unitOf(name) as string]] : []))),
    order: { ...order, rules: [...new Set(problem.sides.flatMap(({ kind, rule }) => [kind, rule]))].sort() },
    setup,
    problem,
    table,
    schedule,
    expectedSteps,
    plots,
    exact: Object.keys(outputs).length > 0 ? [{ name: "exact", outputs, holds: true }] : [],
    warnings: [
      ...(order.model.warnings?.(order.options, problem, setup) ?? []),
      ...fortranWarnings(top),
      ...(order.signature.timeStep.kind === "expansion" && !problem.dtAt && expectedSteps > MANY_STEPS
        ? [
            `the step is a share of the starting time, so the run takes ${expectedSteps}; let it grow, as in time.dt: ${short(problem.dt / problem.start)} t`,
          ]
        : []),
      ...restlessWarnings(order.signature, problem, schedule),
      ...(between ? [`a lattice takes whole steps, so the run ends at t = ${reached}, not ${limits.end}`] : []),
    ],
  };
}

/** Options that are numbers may be formulas, and a case that names a unit is in physical units. */
function requestOf(top: Section, model: Model): Request {
  const section = top.section("options");
  const takesNumber = (name: string): boolean =>
    model.options.some((option) => option.name === name && isNumeric(option));
  const given = section.map((name) =>
    takesNumber(name) && typeof section.entries[name] === "string" ? section.number(name) : section.entries[name],
  );
  const physical = model.options.some(({ name }) => name === "units") && mentionsUnits(top.entries);
  const map = mapOf(top);
  if (map !== undefined && !model.options.some(({ name }) => name === "map"))
    throw new InputError(`${model.name} runs on plain grids only`, ["map"]);
  if (map !== undefined && "map" in given) throw new InputError("give map or options.map, not both", ["map"]);
  return {
    model,
    options: { ...(physical && { units: "physical" }), ...(map !== undefined && { map }), ...given } as Options,
  };
}

/** 2d-3 is a number in Fortran, but a difference where the case has a constant d. */
function fortranWarnings({ entries, constants }: Section): string[] {
  const found = JSON.stringify({ ...entries, model: undefined }).matchAll(/(?<![\w.])[\d.]+([dD])[+-]\d+/g);
  return [...found]
    .filter(([, letter]) => letter in constants)
    .map(([text, letter]) => `${text} is read as a multiple of the constant ${letter}; for a power of ten write e`);
}

/** Follows a step that is a formula, which also checks it. After many steps, the last stands for the rest. */
function countSteps(
  dtAt: (t: number) => number,
  start: number,
  { end, steps }: Pick<Schedule, "end" | "steps">,
): number {
  let [t, count] = [start, 0];
  for (; t < end && count < steps; count++) {
    if (count === 10 * MANY_STEPS) return Math.min(steps, count + Math.ceil((end - t) / dtAt(t)));
    t += dtAt(t);
  }
  return count;
}

/** A step is cut short to land on the end of each interval. */
function stepsFor(duration: number, dt: number, interval: number): number {
  const across = (span: number): number => Math.ceil(span / dt - 1e-6);
  const whole = Math.floor(duration / interval);
  return whole > 0 && whole < Infinity
    ? whole * across(interval) + across(duration - whole * interval)
    : across(duration);
}

function limitsOf(
  time: Section,
  { start, dt, axes: [axis] }: Problem,
  { lengthUnit, timeStep }: Signature,
): Pick<Schedule, "end" | "steps" | "tolerance"> {
  const end = time.number("end", lengthUnit);
  const steps = time.whole("steps", 0);
  const tolerance = time.positive("tolerance");
  const { until } = time.entries;
  if (end !== undefined && end < start) time.refuse("end", `no earlier than the start, ${start}`);
  if (until === undefined && tolerance !== undefined)
    throw new InputError("tolerance goes with until: steady", ["time", "tolerance"]);
  if (until)
    return {
      end: end ?? Infinity,
      steps: steps ?? (end === undefined ? MOST_STEADY_STEPS : Infinity),
      tolerance: tolerance ?? 1e-8,
    };
  // By default, light from the middle of the grid gets most of the way to its ends.
  const usualEnd = axis
    ? start + 0.4 * (axis.to - axis.from)
    : timeStep.kind === "free"
      ? start + HISTORY_ROWS * dt
      : start > 0
        ? 10 * start
        : start + 1;
  return { end: end ?? (steps === undefined ? usualEnd : Infinity), steps: steps ?? Infinity };
}

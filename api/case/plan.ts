/** Checks a whole case and fills in its defaults. Nothing is derived or built here. */
import { closeSync } from "node:fs";
import { findModel } from "../../generator/models/catalogue.js";
import type { Model, Reference } from "../../generator/models/model.js";
import { isNumeric, type Options } from "../../generator/models/options.js";
import { sidesOf } from "../../generator/models/survey.js";
import { type Order, resolveRequest } from "../../generator/request.js";
import type { Signature } from "../../runtime/description.js";
import { checkNames, InputError } from "../../runtime/errors.js";
import { HISTORY_ROWS, type Schedule } from "../../runtime/node/march.js";
import { checkGrid, checkSetup, type Problem, type Setup } from "../../runtime/setup.js";
import { loadTable } from "../table/load.js";
import type { Table } from "../table/table.js";
import { type Case, checkCase } from "./case.js";
import { mapOf } from "./map.js";
import { restlessWarnings } from "./restless.js";
import type { Section } from "./section.js";
import { openCase, setupOf } from "./setup.js";
import { mentionsUnits } from "./units.js";

const USUAL_CHECKPOINT_MINUTES = 15;
/** Where a run that waits for a steady state gives up, unless the case sets a limit. */
const MOST_STEADY_STEPS = 1_000_000;
const MOST_STEPS = 2 ** 31 - 1;

interface Request {
  readonly model: Model;
  readonly options: Options;
}

export interface Plan {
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
  checkCase(data);
  const { table, warnings = [] } = tableOf(openCase(data)) ?? {};
  try {
    const plan = planCase(data, table);
    return await work({ ...plan, warnings: [...warnings, ...plan.warnings] });
  } finally {
    if (table) closeSync(table.file);
  }
}

export function announce({ table, warnings }: Plan, notify: (message: string) => void): void {
  if (table) notify(`taking ${table.fields.map(({ name }) => name).join(", ")} from ${table.path}`);
  for (const warning of warnings) notify(`warning: ${warning}`);
}

function tableOf(top: Section): ReturnType<typeof loadTable> | undefined {
  const { file } = top.section("initial").entries;
  if (typeof file !== "string") return undefined;
  const request = requestOf(top);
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

export function planCase(data: Case, table?: Table): Plan {
  checkCase(data);
  const top = openCase(data);
  const request = requestOf(top);
  const setup = setupOf(top, signatureFor(request), table);
  const order = resolveRequest(request, setup);
  const { lengthUnit } = order.signature;
  const problem = checkSetup(order.signature, setup);
  order.model.check?.(order.options, problem);
  const output = top.section("output");
  const exact = top.section("exact");
  const { npz = true, checkpoints = true, vtk = true, plots = true } = data.output ?? {};

  const limits = limitsOf(top.section("time"), problem, order.signature);
  if (limits.tolerance && problem.replicas)
    throw new InputError("a random process never stands still; give end or steps instead", ["time", "until"]);
  const snapshotInterval = output.positive("interval", lengthUnit) ?? Infinity;
  if (!problem.cfl && snapshotInterval < problem.dt * (1 - 1e-9))
    output.refuse("interval", `at least the time step, ${problem.dt}`);
  const onLattice = order.signature.timeStep.kind === "lattice";
  const expectedSteps = problem.cfl
    ? 0
    : Math.min(limits.steps, stepsFor(limits.end - problem.start, problem.dt, onLattice ? Infinity : snapshotInterval));
  if (expectedSteps > MOST_STEPS)
    throw new InputError(`the run would take ${expectedSteps} steps, more than ${MOST_STEPS}`, ["time"]);
  const gridded = problem.axes.length > 0;
  const schedule: Schedule = {
    ...limits,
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
  return {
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
      ...restlessWarnings(order.signature, problem, schedule),
      ...(between ? [`a lattice takes whole steps, so the run ends at t = ${reached}, not ${limits.end}`] : []),
    ],
  };
}

/** Options that are numbers may be formulas, and a case that names a unit is in physical units. */
function requestOf(top: Section): Request {
  const model = findModel(top.entries.model as Case["model"]);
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

/** Checks a whole case and fills in its defaults. Nothing is derived, built or written here. */
import { findModel } from "../../generator/models/catalogue.js";
import type { Model, Reference } from "../../generator/models/model.js";
import { isNumeric, type Options } from "../../generator/models/options.js";
import { type Order, resolveRequest } from "../../generator/request.js";
import type { Signature } from "../../runtime/description.js";
import { checkNames, InputError, unknownName } from "../../runtime/errors.js";
import { HISTORY_ROWS, type Schedule } from "../../runtime/node/march.js";
import { checkSetup, type Problem } from "../../runtime/setup.js";
import type { Case } from "./case.js";
import { mapOf } from "./map.js";
import { isMapping, type Section } from "./section.js";
import { openCase, setupOf } from "./setup.js";
import { mentionsUnits } from "./units.js";

const OUTPUT_KEYS = ["every", "interval", "historyEvery", "checkpointEvery", "checkpoints", "vtk", "plots"];
/** Where a run that waits for a steady state gives up, unless the case sets a limit. */
const MOST_STEADY_STEPS = 1_000_000;
const MOST_STEPS = 2 ** 31 - 1;

export interface Plan {
  readonly order: Order;
  readonly problem: Problem;
  readonly schedule: Schedule;
  /** 0 where the flow sets the pace. */
  readonly expectedSteps: number;
  readonly plots: boolean;
  /** The solution that the case itself gives. */
  readonly exact: readonly Reference[];
  readonly warnings: readonly string[];
}

export function planCase(data: Case): Plan {
  const top = openCase(data);
  const { model } = top.entries;
  if (typeof model !== "string" && !(isMapping(model) && typeof model.derive === "function")) {
    top.refuse("model", "the name of a model; `kinegen models` lists them");
  }
  const request = requestOf(top, findModel(model as string | Model));
  const needsSignature = request.options.units === "physical" || request.model.nodal || request.model.numbered;
  const setup = setupOf(top, needsSignature ? resolveRequest(request).signature : undefined);
  const order = resolveRequest(request, setup);
  const { lengthUnit } = order.signature;
  const problem = checkSetup(order.signature, setup);
  order.model.check?.(order.options, problem);
  const [time, output, exact] = [top.section("time"), top.section("output", OUTPUT_KEYS), top.section("exact")];

  const limits = limitsOf(time, problem, order.signature);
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
    checkpoints: output.flag("checkpoints") ?? true,
    vtk: (output.flag("vtk") ?? true) && gridded,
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
    order,
    problem,
    schedule,
    expectedSteps,
    plots: output.flag("plots") ?? true,
    exact: Object.keys(outputs).length > 0 ? [{ name: "exact", outputs }] : [],
    warnings: [
      ...(order.model.warnings?.(order.options, problem, setup) ?? []),
      ...(between ? [`a lattice takes whole steps, so the run ends at t = ${reached}, not ${limits.end}`] : []),
    ],
  };
}

/** Options that are numbers may be formulas, and a case that names a unit is in physical units. */
function requestOf(top: Section, model: Model): { model: Model; options: Options } {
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
  const [end, steps, tolerance, { until }] = [
    time.number("end", lengthUnit),
    time.whole("steps", 0),
    time.positive("tolerance"),
    time.entries,
  ];
  if (end !== undefined && end < start) time.refuse("end", `no earlier than the start, ${start}`);
  if (until !== undefined && until !== "steady")
    throw new InputError(unknownName("condition", String(until), ["steady"]), ["time", "until"]);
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
      : 10 * start;
  return { end: end ?? (steps === undefined ? usualEnd : Infinity), steps: steps ?? Infinity };
}

import { VERSION } from "../../generator/installation.js";
import type { Options } from "../../generator/models/options.js";
import type { Backend } from "../../runtime/backend.js";
import type { Estimate } from "../../runtime/ensemble.js";
import type { Failure } from "../../runtime/errors.js";
import type { Change } from "../../runtime/forecast.js";
import { FILES, type Outcome } from "../../runtime/node/march.js";
import { type Axis, cellsIn } from "../../runtime/slab.js";
import type { Observation } from "../../runtime/solver.js";
import type { Plan } from "../case/plan.js";
import { compare, type Differences } from "./compare.js";

export const SUMMARY_FORMAT = 1;

/** The contents of summary.json. After a failure, steps, time and totals are those of the last good output. */
export interface Summary {
  readonly format: typeof SUMMARY_FORMAT;
  readonly version: string;
  readonly status: "finished" | "not-steady" | "stopped" | "failed";
  readonly model: string;
  readonly options: Options;
  readonly grid: readonly Axis[];
  /** Of the coordinates and outputs that have one. */
  readonly units: Readonly<Record<string, string>>;
  readonly cells: number;
  readonly steps: number;
  readonly time: number;
  readonly dt: number;
  readonly backend: Backend["name"];
  /** In each rank. */
  readonly threads: number;
  readonly ranks: number;
  /** Without generating, building and writing. */
  readonly steppingSeconds: number;
  readonly totals: Readonly<Record<"start" | "end", Readonly<Record<string, number>>>>;
  /** How often each kind of repair was made. Models that stop rather than repair have none. */
  readonly repairs: Readonly<Record<string, number>>;
  /** The worst that each gauge has read, in a model that can see how well its momenta resolve the gas. */
  readonly gauges?: Readonly<Record<string, number>>;
  /** Whether a map carries the grid into space. */
  readonly mapped?: boolean;
  /** By side, such as `y.low`, and then by load, such as `drag`. */
  readonly walls?: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** The same for open ends, such as their `current`. */
  readonly contacts?: Observation["contacts"];
  /** The last values of those that the case has asked for. */
  readonly integrals?: Observation["integrals"];
  /** Where distribution.npz has f. */
  readonly distribution?: "cells" | "probes";
  /** In a model with a grid of velocities, their number. */
  readonly velocities?: number;
  /** In a model with replicas: how many, and the mean of each output over them. */
  readonly replicas?: number;
  readonly estimates?: Readonly<Record<string, Estimate>>;
  /** By reference solution, and then by output. */
  readonly differences: Readonly<Record<string, Differences>>;
  /** Those of the reference solutions that the run should meet. The others are limits, to compare it with. */
  readonly expected?: readonly string[];
  readonly residual?: number;
  /** In a run that is not steady: an input that has yet to come to rest. */
  readonly changing?: Change;
  readonly failure?: Failure;
}

export function summarise(
  plan: Plan,
  outcome: Outcome,
  folder: string,
  machine: Pick<Summary, "backend" | "threads" | "ranks">,
): Summary {
  const { order, problem } = plan;
  const { first, last, steppingSeconds, residual, unsteady, failure, stopped } = outcome;
  const references = stopped
    ? []
    : [...plan.exact, ...(order.model.references?.(order.options, problem, last.time) ?? [])];
  const result = problem.axes.length === 0 ? FILES.history : failure ? FILES.lastGood : FILES.final;
  const { lengthUnit, outputs } = order.signature;
  return {
    format: SUMMARY_FORMAT,
    version: VERSION,
    status: failure ? "failed" : stopped ? "stopped" : unsteady ? "not-steady" : "finished",
    model: order.model.name,
    options: order.options,
    grid: problem.axes,
    units:
      plan.units ??
      Object.fromEntries(
        [...[..."xyzt"].map((name) => ({ name, unit: lengthUnit })), ...outputs].flatMap(({ name, unit }) =>
          unit ? [[name, unit]] : [],
        ),
      ),
    cells: cellsIn(problem.axes),
    steps: last.step,
    time: last.time,
    dt: outcome.dt,
    ...machine,
    steppingSeconds,
    totals: { start: first.totals, end: last.totals },
    repairs: last.repairs ?? {},
    ...(order.signature.gauges && { gauges: outcome.gauges }),
    ...(order.signature.mapped && { mapped: true }),
    ...(last.walls && {
      walls: Object.fromEntries(Object.entries(last.walls).map(([side, { sums }]) => [side, sums])),
    }),
    ...(plan.schedule.distribution && { distribution: plan.schedule.distribution }),
    ...(last.contacts && { contacts: last.contacts }),
    ...(last.integrals && { integrals: last.integrals }),
    ...(order.signature.nodes && { velocities: order.signature.nodes.speeds.length ** 2 }),
    ...(problem.replicas && { replicas: problem.replicas.count, estimates: last.estimates }),
    differences: Object.fromEntries(
      references.map((reference) => [reference.name, compare(folder, result, last.time, reference)]),
    ),
    expected: references
      .filter(({ holds }) => holds === true || (holds === "steady" && plan.schedule.tolerance !== undefined))
      .map(({ name }) => name),
    ...(Number.isFinite(residual) && { residual }),
    ...(unsteady?.changing && { changing: unsteady.changing }),
    ...(failure && { failure }),
  };
}

/** What one member of a team does in a run. */
import type { Built } from "../../generator/build/build.js";
import { describeFailure, InputError, StateError } from "../../runtime/errors.js";
import { type Job, March, type Outcome } from "../../runtime/node/march.js";
import { openBackend } from "../../runtime/node/open.js";
import { type Seat, ThreadTeam } from "../../runtime/node/threads.js";
import { Probes } from "../../runtime/probes.js";
import { Solver } from "../../runtime/solver.js";
import { ALONE, meet } from "../../runtime/team.js";
import { openCase, setupOf, withMask } from "../case/setup.js";
import type { Mask } from "../table/image.js";
import type { Table } from "../table/table.js";
import { clearResults } from "./folder.js";

export interface Assignment {
  readonly built: Built;
  /** The case, without its model. */
  readonly data: object;
  readonly table?: Table;
  readonly mask?: Mask;
  readonly job: Job;
  readonly force: boolean;
}

/** A thread's seat, and that of its process among the ranks. */
export interface Place extends Seat {
  readonly rank: number;
  readonly size: number;
  readonly shim?: string;
}

/** Only a member that leads has an outcome. */
export async function takePart(
  { rank, size, shim, ...seat }: Place,
  { built, data, table, mask, job, force }: Assignment,
): Promise<Outcome | undefined> {
  const mpi = shim && seat.thread === 0 ? (await import("../../runtime/node/mpi.js")).openMpi(shim) : undefined;
  const everyone = size * seat.threads === 1 ? ALONE : new ThreadTeam(seat, { rank, size, mpi });
  // One cell cannot be cut, so there the first thread runs the case and the others help it with the cell's shares.
  const [team, helpers] =
    built.description.axes === 0 && built.description.shares ? [ALONE, everyone] : [everyone, ALONE];

  function lead(solver: Solver): Outcome {
    solver.observe();
    const probes = new Probes(solver, team, job.schedule.probes);
    // Only now is it certain that the run starts, so only now may earlier results go.
    if (team.rank === 0) clearResults(job.folder, job.resume !== undefined, force);
    meet(team);
    const outcome = new March(solver, team, job, probes).run();
    solver.shares?.dismiss();
    return outcome;
  }

  try {
    const setup = withMask(setupOf(openCase(data), built.description, table), mask, built.description);
    const solver = new Solver(built.description, await openBackend(built), setup, team, helpers);
    if (helpers.rank === 0) return lead(solver);
    solver.shares?.assist();
    return undefined;
  } catch (error) {
    // A march keeps the failures of its steps to itself, so one that gets here lies in the state that it starts from.
    throw error instanceof StateError ? new InputError(describeFailure(error.failure), ["initial"]) : error;
  }
}

/** A run as one member of the team sees it: step, and stop at the right steps to write. */
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Failure, StateError } from "../errors.js";
import type { Change } from "../forecast.js";
import { type Places, Probes } from "../probes.js";
import type { Observation, Solver } from "../solver.js";
import type { Team } from "../team.js";
import { type Checkpoint, restoreCheckpoint, writeCheckpoint } from "./checkpoint.js";
import { writeCsv, writeWalls } from "./csv.js";
import { writeDistribution } from "./distribution.js";
import { Log } from "./log.js";
import { Lookout } from "./lookout.js";
import { arraysOf, wholeArray, writeArrays } from "./npz.js";
import { type Readings, worstOf, writeBoard } from "./readings.js";
import { STEADY_EVERY, type SteadyNotes, SteadyWatch } from "./steady.js";
import { extensionFor, type Snapshot, writeCollection, writeSnapshot } from "./vtk.js";

export const FILES = {
  final: "final.csv",
  arrays: "final.npz",
  lastGood: "last-good.csv",
  history: "history.csv",
  residuals: "residuals.csv",
  walls: "walls.csv",
  probes: "probes.csv",
  distribution: "distribution.npz",
  series: "fields.pvd",
  snapshots: "fields",
  checkpoints: "checkpoints",
} as const;

export const HISTORY_ROWS = 200;
/** An observation costs up to a few steps. */
const SHORTEST_HISTORY_PERIOD = 20;

/** Infinity stands for a limit that is not set, or for something that is never done on the way. */
export interface Schedule {
  readonly end: number;
  readonly steps: number;
  /** The residual at which to stop as steady. */
  readonly tolerance?: number;
  readonly historyEvery?: number;
  readonly snapshotEvery: number;
  readonly snapshotInterval: number;
  readonly checkpointEvery: number;
  readonly checkpointMinutes: number;
  /** Where the first step says little of their number. */
  readonly expectedSteps?: number;
  readonly probes: Places;
  readonly distribution?: "cells" | "probes";
  /** Whether snapshots are also written for NumPy. */
  readonly arrays: boolean;
  readonly vtk: boolean;
  readonly npz: boolean;
  readonly checkpoints: boolean;
}

/** What a checkpoint keeps beside the solution. */
export interface Notes {
  /** The parts of the case that must not change on resuming. */
  readonly identity: Readonly<Record<string, unknown>>;
  readonly first: Observation;
  readonly snapshots: readonly Snapshot[];
  readonly gauges?: Readings;
  /** It is there if the fields of the last look for a steady state follow the solution. */
  readonly steady?: SteadyNotes;
}

export interface Job {
  readonly folder: string;
  readonly schedule: Schedule;
  readonly identity: Notes["identity"];
  readonly resume?: Checkpoint<Notes>;
  /** It is kept at the number of steps taken, and the number that the run would take at its present pace. */
  readonly progress: Int32Array;
  /** A 1 here makes the run write a checkpoint and stop. */
  readonly stop: Int32Array;
  /** It is kept at the worst readings of the gauges, and the counts of repairs. */
  readonly board: Float64Array;
}

export interface Outcome {
  readonly first: Observation;
  /** After a failure, the last one that was good. */
  readonly last: Observation;
  /** The worst at the rows of the history, or the last of a run that waits for a steady state. */
  readonly gauges: Readings;
  readonly dt: number;
  readonly steppingSeconds: number;
  readonly residual?: number;
  /** Whether a run that waits for a steady state has come to its end without one, and an input that stands in its way. */
  readonly unsteady?: { readonly changing?: Change };
  readonly failure?: Failure;
  readonly stopped?: boolean;
}

/** The totals, the sums over each wall or contact under names such as `y.low.drag`, and the case's integrals. */
function sumsOf({ totals, walls = {}, contacts, integrals }: Observation): Record<string, number> {
  const sides = { ...Object.fromEntries(Object.entries(walls).map(([side, { sums }]) => [side, sums])), ...contacts };
  const loads = Object.entries(sides).flatMap(([side, sums]) =>
    Object.entries(sums).map(([name, sum]) => [`${side}.${name}`, sum] as const),
  );
  return { ...totals, ...Object.fromEntries(loads), ...integrals };
}

export class March {
  private readonly first: Observation;
  private last: Observation;
  private gauges: Readings;
  private readonly snapshots: Snapshot[];
  private readonly watch: SteadyWatch | undefined;
  private readonly lookout: Lookout;
  /** Only the first member writes these. */
  private readonly logs: { readonly history?: Log; readonly residuals?: Log; readonly probes?: Log };
  private steppingSeconds: number = 0;
  private checkpointed: number = -1;

  constructor(
    private readonly solver: Solver,
    private readonly team: Team,
    private readonly job: Job,
    private readonly probes: Probes,
  ) {
    const { resume, schedule, stop } = job;
    this.watch = schedule.tolerance === undefined ? undefined : new SteadyWatch(solver, team, schedule.tolerance);
    this.lookout = new Lookout(team, stop, schedule.checkpoints ? schedule.checkpointMinutes : Infinity);
    if (resume?.notes.steady) this.watch?.recall(resume.time, resume.notes.steady);
    if (resume) restoreCheckpoint(solver, this.path("checkpoints"), resume, this.watch?.seen ?? []);
    this.last = solver.observe();
    this.first = resume?.notes.first ?? this.last;
    this.gauges = resume?.notes.gauges ?? {};
    this.snapshots = [...(resume?.notes.snapshots ?? [])];
    this.logs = team.rank === 0 ? this.prepareFolder() : {};
    if (!resume) this.record(true);
    if (!resume?.notes.steady && solver.steps % STEADY_EVERY === 0) this.watch?.look();
  }

  run(): Outcome {
    try {
      this.stepToEnd();
      if (!this.isDone()) {
        this.checkpoint();
        return { ...this.outcome(), stopped: true };
      }
      this.record(true);
      if (this.job.schedule.checkpoints) this.checkpoint();
      this.writeResult("final");
      const { watch } = this;
      return { ...this.outcome(), ...(watch && !watch.isSteady() && { unsteady: { changing: watch.comingChange() } }) };
    } catch (error) {
      if (!(error instanceof StateError)) throw error;
      this.writeResult("lastGood");
      return { ...this.outcome(), failure: error.failure };
    }
  }

  private outcome(): Outcome {
    const { first, last, gauges, solver, steppingSeconds, watch } = this;
    return { first, last, gauges, dt: solver.dt, steppingSeconds, residual: watch?.residual };
  }

  private isDone(): boolean {
    const [{ solver, watch }, { end, steps }] = [this, this.job.schedule];
    return solver.steps >= steps || solver.hasReached(end) || (watch?.isSteady() ?? false);
  }

  private stepToEnd(): void {
    const [{ solver, watch, lookout }, { schedule }] = [this, this.job];
    const { historyEvery = this.usualHistoryPeriod(), snapshotEvery, snapshotInterval, checkpointEvery } = schedule;
    const periods = [historyEvery, snapshotEvery, checkpointEvery];
    const isDue = (every: number): boolean => solver.steps % every === 0;

    while (!this.isDone() && !lookout.isStopping) {
      let count = Math.floor((solver.time - this.first.time) / snapshotInterval) + 1;
      while (solver.hasReached(this.first.time + count * snapshotInterval)) count++;
      const snapshotTime = this.first.time + count * snapshotInterval;
      const look = watch?.due ?? Infinity;
      this.stepTo(
        Math.min(schedule.steps, look, ...periods.map((every) => (Math.floor(solver.steps / every) + 1) * every)),
        Math.min(schedule.end, snapshotTime),
      );

      const snapshot = isDue(snapshotEvery) || solver.hasReached(snapshotTime);
      if (watch && solver.steps === look) {
        this.last = solver.observe();
        watch.look();
        if (isDue(STEADY_EVERY) && watch.residual < Infinity)
          this.logs.residuals?.add(solver.steps, [solver.time, watch.residual]);
      }
      if (snapshot || isDue(historyEvery)) this.record(snapshot);
      if (schedule.checkpoints && (isDue(checkpointEvery) || lookout.wantsCheckpoint) && !this.isDone())
        this.checkpoint();
    }
  }

  private usualHistoryPeriod(): number {
    const [{ solver, first }, { end, steps, tolerance, expectedSteps }] = [this, this.job.schedule];
    const expected = Math.min(steps, expectedSteps ?? Math.ceil((end - first.time) / solver.dt - 1e-6));
    const period = tolerance ? STEADY_EVERY : Math.floor(expected / HISTORY_ROWS);
    const { axes, timeStep, integrals } = solver.description;
    if (axes > 0) return Math.max(integrals || this.probes.names.length > 0 ? 1 : SHORTEST_HISTORY_PERIOD, period);
    // The steps that a lone cell chooses grow, so the first says little of their number.
    return Math.ceil(Math.min(Math.max(1, period), timeStep.kind === "paced" ? 50 : Infinity) / 10);
  }

  private writeResult(file: "final" | "lastGood"): void {
    writeCsv(this.solver, this.team, this.path(file), file === "final");
    if (file === "final" && this.job.schedule.npz)
      writeArrays(this.team, this.path("arrays"), arraysOf(this.solver, this.team));
    const { distribution } = this.job.schedule;
    if (file === "final" && distribution)
      writeDistribution(
        this.solver,
        this.team,
        this.path("distribution"),
        distribution === "probes" ? this.probes : undefined,
      );
    if (this.last.walls) writeWalls(this.last.walls, this.team, this.path("walls"));
  }

  private stepTo(steps: number, time: number): void {
    const [{ solver }, { progress, schedule }, started] = [this, this.job, performance.now()];
    try {
      while (solver.steps < steps && !solver.hasReached(time)) {
        const before = solver.time;
        solver.advance(1, time);
        if (this.lookout.interrupts()) return;
        if (this.team.rank > 0) continue;
        progress[0] = solver.steps;
        if (!solver.hasReached(time))
          progress[1] = Math.min(
            schedule.steps,
            solver.steps + (schedule.end - solver.time) / (solver.time - before),
            2 ** 31 - 1,
          );
      }
    } finally {
      this.steppingSeconds += (performance.now() - started) / 1000;
    }
  }

  private path(file: keyof typeof FILES): string {
    return join(this.job.folder, FILES[file]);
  }

  /** With no grid, the history is where the outputs belong. */
  private get followed(): readonly string[] {
    const { axes, outputs } = this.solver.description;
    return axes === 0 ? outputs.map(({ name }) => name) : [];
  }

  private prepareFolder(): March["logs"] {
    const { folder, schedule, resume } = this.job;
    mkdirSync(schedule.vtk || schedule.arrays ? this.path("snapshots") : folder, { recursive: true });
    const columns = ["t", ...this.followed, ...Object.keys(sumsOf(this.last))];
    const probed = this.probes.names.flatMap((probe) =>
      this.solver.description.outputs.map(({ name }) => `${probe}.${name}`),
    );
    return {
      history: new Log(this.path("history"), columns, resume?.steps),
      probes: probed.length > 0 ? new Log(this.path("probes"), ["time", ...probed], resume?.steps) : undefined,
      residuals: this.watch && new Log(this.path("residuals"), ["t", "residual"], resume?.steps),
    };
  }

  private record(snapshot: boolean): void {
    const { solver, team, snapshots } = this;
    const { step, time, estimates } = (this.last = solver.observe());
    const outputs = this.followed.map((name) => estimates?.[name].mean ?? solver.output(name)[0]);
    this.logs.history?.add(step, [time, ...outputs, ...Object.values(sumsOf(this.last))]);
    if (this.probes.names.length > 0) {
      const probed = this.probes.read("state", solver.description.outputs.length);
      this.logs.probes?.add(step, [time, ...probed]);
    }
    // The way to a steady state is forgotten, so there only the last readings count.
    this.gauges = worstOf(this.watch ? {} : this.gauges, this.last);
    const readings = { ...(!this.watch && this.gauges), ...this.last.repairs };
    if (team.rank === 0) writeBoard(solver.description, this.job.board, readings);
    const [stem, { vtk, arrays }] = [`${FILES.snapshots}/${String(step).padStart(9, "0")}`, this.job.schedule];
    if (snapshot && arrays)
      writeArrays(team, join(this.job.folder, `${stem}.npz`), {
        ...arraysOf(solver, team),
        time: wholeArray(team, [time], []),
      });
    if (!snapshot || !vtk || snapshots.at(-1)?.time === time) return;
    const file = `${stem}.${extensionFor(solver)}`;
    writeSnapshot(solver, team, join(this.job.folder, file));
    snapshots.push({ time, file });
    if (team.rank === 0) writeCollection(this.path("series"), snapshots);
  }

  private checkpoint(): void {
    const { solver, team, first, snapshots, job } = this;
    if (this.checkpointed === solver.steps) return;
    // Only a state that has passed its checks may replace an older checkpoint.
    this.last = solver.observe();
    if (team.rank === 0) mkdirSync(this.path("checkpoints"), { recursive: true });
    const { seen = [], notes: steady } = this.watch ?? {};
    const notes: Notes = { identity: job.identity, first, snapshots, gauges: this.gauges, steady };
    writeCheckpoint(solver, team, this.path("checkpoints"), notes, seen);
    this.checkpointed = solver.steps;
    this.lookout.noteCheckpoint();
  }
}

/** A run as one member of the team sees it: step, and stop at the right steps to write. */
import { appendFileSync, existsSync, mkdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Failure, StateError } from "../errors.js";
import type { Observation, Solver } from "../solver.js";
import type { Team } from "../team.js";
import { type Checkpoint, restoreCheckpoint, writeCheckpoint } from "./checkpoint.js";
import { writeCsv, writeWalls } from "./csv.js";
import { STEADY_EVERY, SteadyWatch } from "./steady.js";
import { extensionFor, type Snapshot, writeCollection, writeSnapshot } from "./vtk.js";

export const FILES = {
  final: "final.csv",
  lastGood: "last-good.csv",
  history: "history.csv",
  residuals: "residuals.csv",
  walls: "walls.csv",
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
  readonly vtk: boolean;
  readonly checkpoints: boolean;
}

/** What a checkpoint keeps beside the solution. */
export interface Notes {
  /** The parts of the case that must not change on resuming. */
  readonly identity: Readonly<Record<string, unknown>>;
  readonly first: Observation;
  readonly snapshots: readonly Snapshot[];
  readonly historyBytes: number;
}

export interface Job {
  readonly folder: string;
  readonly schedule: Schedule;
  readonly identity: Notes["identity"];
  readonly resume?: Checkpoint<Notes>;
  /** It is kept at the number of steps taken, and the number that the run would take at its present pace. */
  readonly progress: Int32Array;
}

export interface Outcome {
  readonly first: Observation;
  /** After a failure, the last one that was good. */
  readonly last: Observation;
  readonly dt: number;
  readonly steppingSeconds: number;
  readonly residual?: number;
  readonly failure?: Failure;
}

/** The totals, and the sums over each wall under names such as `y.low.drag`. */
function sumsOf({ totals, walls = {} }: Observation): Record<string, number> {
  const loads = Object.entries(walls).flatMap(([side, { sums }]) =>
    Object.entries(sums).map(([name, sum]) => [`${side}.${name}`, sum] as const),
  );
  return { ...totals, ...Object.fromEntries(loads) };
}

export class March {
  private readonly first: Observation;
  private last: Observation;
  private readonly snapshots: Snapshot[];
  private steppingSeconds: number = 0;
  private recorded: number = -1;

  constructor(
    private readonly solver: Solver,
    private readonly team: Team,
    private readonly job: Job,
  ) {
    const { resume } = job;
    if (resume) restoreCheckpoint(solver, this.path("checkpoints"), resume);
    this.last = solver.observe();
    this.first = resume?.notes.first ?? this.last;
    this.snapshots = [...(resume?.notes.snapshots ?? [])];
    if (team.rank === 0) this.prepareFolder();
    if (!resume) this.record(true);
  }

  run(): Outcome {
    const { solver, first } = this;
    try {
      const residual = this.stepToEnd();
      this.record(true);
      this.writeResult("final");
      if (solver.steps % this.job.schedule.checkpointEvery !== 0) this.checkpoint();
      return { first, last: this.last, dt: solver.dt, steppingSeconds: this.steppingSeconds, residual };
    } catch (error) {
      if (!(error instanceof StateError)) throw error;
      this.writeResult("lastGood");
      return { first, last: this.last, dt: solver.dt, steppingSeconds: this.steppingSeconds, failure: error.failure };
    }
  }

  private stepToEnd(): number | undefined {
    const { solver } = this;
    const {
      end,
      steps,
      tolerance,
      historyEvery = this.usualHistoryPeriod(),
      snapshotEvery,
      snapshotInterval,
      checkpointEvery,
    } = this.job.schedule;
    const watch = tolerance === undefined ? undefined : new SteadyWatch(solver, this.team);
    const periods = [historyEvery, snapshotEvery, checkpointEvery, watch ? STEADY_EVERY : Infinity];
    const isDue = (every: number): boolean => solver.steps % every === 0;
    let residual = watch && isDue(STEADY_EVERY) ? watch.residual() : undefined;

    while (solver.steps < steps && !solver.hasReached(end) && !((residual ?? Infinity) <= (tolerance ?? 0))) {
      let count = Math.floor((solver.time - this.first.time) / snapshotInterval) + 1;
      while (solver.hasReached(this.first.time + count * snapshotInterval)) count++;
      const snapshotTime = this.first.time + count * snapshotInterval;
      this.stepTo(
        Math.min(steps, ...periods.map((every) => (Math.floor(solver.steps / every) + 1) * every)),
        Math.min(end, snapshotTime),
      );

      const snapshot = isDue(snapshotEvery) || solver.hasReached(snapshotTime);
      if (watch && isDue(STEADY_EVERY)) {
        [this.last, residual] = [solver.observe(), watch.residual()];
        if (this.team.rank === 0 && residual < Infinity)
          appendFileSync(this.path("residuals"), `${solver.steps},${solver.time},${residual}\n`);
      }
      if (snapshot || isDue(historyEvery)) this.record(snapshot);
      if (isDue(checkpointEvery)) this.checkpoint();
    }
    return residual;
  }

  private usualHistoryPeriod(): number {
    const [{ solver, first }, { end, steps, tolerance }] = [this, this.job.schedule];
    const expected = Math.min(steps, Math.ceil((end - first.time) / solver.dt - 1e-6));
    const period = tolerance ? STEADY_EVERY : Math.floor(expected / HISTORY_ROWS);
    return solver.description.axes > 0
      ? Math.max(SHORTEST_HISTORY_PERIOD, period)
      : Math.ceil(Math.max(1, period) / 10);
  }

  private writeResult(file: "final" | "lastGood"): void {
    writeCsv(this.solver, this.team, this.path(file), file === "final");
    if (this.last.walls) writeWalls(this.last.walls, this.team, this.path("walls"));
  }

  private stepTo(steps: number, time: number): void {
    const [{ solver }, { progress, schedule }, started] = [this, this.job, performance.now()];
    try {
      while (solver.steps < steps && !solver.hasReached(time)) {
        const before = solver.time;
        solver.advance(1, time);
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

  private prepareFolder(): void {
    const { folder, schedule, resume } = this.job;
    mkdirSync(folder, { recursive: true });
    if (schedule.vtk) mkdirSync(this.path("snapshots"), { recursive: true });
    if (schedule.checkpoints) mkdirSync(this.path("checkpoints"), { recursive: true });
    const size = statSync(this.path("history"), { throwIfNoEntry: false })?.size;
    if (resume && size) truncateSync(this.path("history"), Math.min(size, resume.notes.historyBytes));
    else
      writeFileSync(
        this.path("history"),
        `${["step", "t", ...this.followed, ...Object.keys(sumsOf(this.first))].join()}\n`,
      );
    if (schedule.tolerance === undefined) return;
    const earlier =
      resume && existsSync(this.path("residuals")) ? readFileSync(this.path("residuals"), "utf8").split("\n") : [];
    const kept = earlier.filter((line) => parseInt(line) <= this.solver.steps);
    writeFileSync(this.path("residuals"), `${["step,t,residual", ...kept].join("\n")}\n`);
  }

  private record(snapshot: boolean): void {
    const { solver, team, snapshots } = this;
    const { step, time, estimates } = (this.last = solver.observe());
    if (team.rank === 0 && this.recorded !== step) {
      const outputs = this.followed.map((name) => estimates?.[name].mean ?? solver.output(name)[0]);
      appendFileSync(this.path("history"), `${[step, time, ...outputs, ...Object.values(sumsOf(this.last))].join()}\n`);
    }
    this.recorded = step;
    if (!snapshot || !this.job.schedule.vtk || snapshots.at(-1)?.time === time) return;
    const file = `${FILES.snapshots}/${String(step).padStart(9, "0")}.${extensionFor(solver)}`;
    writeSnapshot(solver, team, join(this.job.folder, file));
    snapshots.push({ time, file });
    if (team.rank === 0) writeCollection(this.path("series"), snapshots);
  }

  private checkpoint(): void {
    const { solver, team, first, snapshots, job } = this;
    if (!job.schedule.checkpoints) return;
    // Only a state that has passed its checks may replace an older checkpoint.
    this.last = solver.observe();
    const historyBytes = team.rank === 0 ? statSync(this.path("history")).size : 0;
    writeCheckpoint(solver, team, this.path("checkpoints"), {
      identity: job.identity,
      first,
      snapshots,
      historyBytes,
    } satisfies Notes);
  }
}

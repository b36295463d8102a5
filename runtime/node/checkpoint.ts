/**
 * Restart data. STEP.f64 holds the solution as little-endian doubles, component by component over the whole grid, so it
 * does not depend on the team. Any pools follow it, replica by replica, and then any fields that the run remembers.
 * STEP.json is written after it, and has a checksum of each. The last two checkpoints are kept.
 */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { cellsIn } from "../slab.js";
import type { Observation, Solver } from "../solver.js";
import type { Team } from "../team.js";
import { chunksOf, withFile, writeRows, writeTogether, writeWhole } from "./files.js";

const CHECKPOINT_FORMAT = 1;
const KEPT = 2;

export interface Checkpoint<Notes> {
  readonly format: typeof CHECKPOINT_FORMAT;
  readonly steps: number;
  readonly time: number;
  readonly repairs?: Observation["repairs"];
  /** Of the doubles. */
  readonly sha256: string;
  readonly notes: Notes;
  /** The checksum of the other keys as JSON. A checkpoint may lack it. */
  readonly seal?: string;
}

const pathOf = (folder: string, steps: number, ending: string): string =>
  join(folder, `${String(steps).padStart(9, "0")}.${ending}`);

/** Newest first. */
function stepsIn(folder: string): number[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^\d+\.json$/.test(name)) : [];
  return names.map((name) => parseInt(name, 10)).sort((a, b) => b - a);
}

function checksumOf(parts: Iterable<string | Buffer>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

function eachComponent(
  solver: Solver,
  remembered: readonly Float64Array[],
  visit: (position: number, rows: Float64Array[]) => void,
): void {
  const [{ solution, fields, ensemble }, { axes, cells, cellsBefore }] = [solver.description, solver.slab];
  for (let q = 0; q < fields[solution]; q++) visit(8 * (q * cellsIn(axes) + cellsBefore), solver.rowsOf(solution, q));
  let before = fields[solution];
  for (const values of [...Object.keys(ensemble?.pools ?? {}).map((name) => solver.pool(name)), ...remembered]) {
    visit(8 * (before * cellsIn(axes) + (values.length / cells) * cellsBefore), [values]);
    before += values.length / cells;
  }
}

/** @param remembered Arrays with a value for each of this member's cells. */
export function writeCheckpoint(
  solver: Solver,
  team: Team,
  folder: string,
  notes: unknown,
  remembered: readonly Float64Array[],
): void {
  const { step: steps, time, repairs } = solver.observe();
  const write = (file: number): void =>
    eachComponent(solver, remembered, (position, rows) => writeRows(file, position, rows));
  writeTogether(team, pathOf(folder, steps, "f64"), write, { durable: true });
  if (team.rank > 0) return;
  const sha256 = checksumOf(chunksOf(pathOf(folder, steps, "f64")));
  const checkpoint: Checkpoint<unknown> = { format: CHECKPOINT_FORMAT, steps, time, repairs, sha256, notes };
  const seal = checksumOf([JSON.stringify(checkpoint)]);
  writeWhole(pathOf(folder, steps, "json"), `${JSON.stringify({ ...checkpoint, seal })}\n`, { durable: true });

  // This also takes what an interrupted run left half written.
  const kept = stepsIn(folder)
    .filter((other) => other <= steps)
    .slice(0, KEPT);
  for (const name of readdirSync(folder).filter((file) => /^\d+\.(json|f64)(\.part)?$/.test(file))) {
    const step = parseInt(name, 10);
    if (step < steps && (!kept.includes(step) || name.endsWith(".part"))) rmSync(join(folder, name), { force: true });
  }
}

/** The newest checkpoint that is whole. */
export function findCheckpoint<Notes>(folder: string, notify: (message: string) => void): Checkpoint<Notes> {
  for (const steps of stepsIn(folder)) {
    try {
      return readCheckpoint(folder, steps);
    } catch (error) {
      if (error instanceof InputError) throw error;
      notify(`the checkpoint of step ${steps} is skipped: ${(error as Error).message}`);
    }
  }
  throw new InputError(`there is no checkpoint to resume from in ${folder}; without --resume the run starts anew`);
}

function readCheckpoint<Notes>(folder: string, steps: number): Checkpoint<Notes> {
  const path = pathOf(folder, steps, "json");
  const { seal, ...checkpoint } = JSON.parse(readFileSync(path, "utf8")) as Checkpoint<Notes>;
  if (seal !== undefined && seal !== checksumOf([JSON.stringify(checkpoint)]))
    throw new Error("its notes have changed");
  if (checkpoint.format > CHECKPOINT_FORMAT)
    throw new InputError(`${path} has the format ${String(checkpoint.format)}, which needs a newer Kinegen`);
  if (checkpoint.steps !== steps || checksumOf(chunksOf(pathOf(folder, steps, "f64"))) !== checkpoint.sha256)
    throw new Error("its checksum is wrong");
  return checkpoint;
}

/** @param remembered Arrays to fill with those that were written. */
export function restoreCheckpoint(
  solver: Solver,
  folder: string,
  { steps, time, repairs }: Checkpoint<unknown>,
  remembered: readonly Float64Array[],
): void {
  solver.restore(steps, time, repairs);
  withFile(pathOf(folder, steps, "f64"), "r", (file) =>
    eachComponent(solver, remembered, (position, rows) =>
      rows.forEach((row, n) => {
        if (readSync(file, row, 0, row.byteLength, position + n * row.byteLength) < row.byteLength)
          throw new InputError(`the checkpoint of step ${steps} is too short for this solver`);
      }),
    ),
  );
}

/**
 * Restart data. STEP.f64 holds the solution as little-endian doubles, component by component over the whole grid, so it
 * does not depend on the team. Any pools follow it, replica by replica. STEP.json is written after it and has its checksum. The last two are kept.
 */
import { createHash } from "node:crypto";
import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { cellsIn } from "../slab.js";
import type { Observation, Solver } from "../solver.js";
import type { Team } from "../team.js";
import { writeRows, writeTogether, writeWhole } from "./files.js";

const CHECKPOINT_FORMAT = 1;
const KEPT = 2;

export interface Checkpoint<Notes> {
  readonly format: typeof CHECKPOINT_FORMAT;
  readonly steps: number;
  readonly time: number;
  readonly repairs?: Observation["repairs"];
  readonly sha256: string;
  readonly notes: Notes;
}

const pathOf = (folder: string, steps: number, ending: string): string =>
  join(folder, `${String(steps).padStart(9, "0")}.${ending}`);

/** Newest first. */
function stepsIn(folder: string): number[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^\d+\.json$/.test(name)) : [];
  return names.map((name) => parseInt(name, 10)).sort((a, b) => b - a);
}

function checksumOf(path: string): string {
  const [hash, buffer, file] = [createHash("sha256"), Buffer.alloc(1 << 20), openSync(path, "r")];
  for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer))
    hash.update(buffer.subarray(0, size));
  closeSync(file);
  return hash.digest("hex");
}

function eachComponent(solver: Solver, visit: (position: number, rows: Float64Array[]) => void): void {
  const [{ solution, fields, ensemble }, { axes, cells, cellsBefore }] = [solver.description, solver.slab];
  for (let q = 0; q < fields[solution]; q++) visit(8 * (q * cellsIn(axes) + cellsBefore), solver.rowsOf(solution, q));
  let before = fields[solution];
  for (const name of Object.keys(ensemble?.pools ?? {})) {
    const pool = solver.pool(name);
    visit(8 * (before * cellsIn(axes) + (pool.length / cells) * cellsBefore), [pool]);
    before += pool.length / cells;
  }
}

export function writeCheckpoint(solver: Solver, team: Team, folder: string, notes: unknown): void {
  const { step: steps, time, repairs } = solver.observe();
  const write = (file: number): void => eachComponent(solver, (position, rows) => writeRows(file, position, rows));
  writeTogether(team, pathOf(folder, steps, "f64"), write, { durable: true });
  if (team.rank > 0) return;
  const checkpoint: Checkpoint<unknown> = {
    format: CHECKPOINT_FORMAT,
    steps,
    time,
    repairs,
    sha256: checksumOf(pathOf(folder, steps, "f64")),
    notes,
  };
  writeWhole(pathOf(folder, steps, "json"), `${JSON.stringify(checkpoint)}\n`);
  for (const old of stepsIn(folder)
    .filter((other) => other <= steps)
    .slice(KEPT)) {
    for (const ending of ["json", "f64"]) rmSync(pathOf(folder, old, ending), { force: true });
  }
}

/** The newest checkpoint that is whole. */
export function findCheckpoint<Notes>(folder: string, notify: (message: string) => void): Checkpoint<Notes> {
  for (const steps of stepsIn(folder)) {
    const path = pathOf(folder, steps, "json");
    try {
      const checkpoint = JSON.parse(readFileSync(path, "utf8")) as Checkpoint<Notes>;
      if (checkpoint.format !== CHECKPOINT_FORMAT)
        throw new InputError(`${path} has the format ${String(checkpoint.format)}, which needs a newer Kinegen`);
      if (checkpoint.steps === steps && checksumOf(pathOf(folder, steps, "f64")) === checkpoint.sha256)
        return checkpoint;
      notify(`the checkpoint of step ${steps} is skipped: its checksum is wrong`);
    } catch (error) {
      if (error instanceof InputError) throw error;
      notify(`the checkpoint of step ${steps} is skipped: ${(error as Error).message}`);
    }
  }
  throw new InputError(`there is no checkpoint to resume from in ${folder}`);
}

export function restoreCheckpoint(solver: Solver, folder: string, { steps, time, repairs }: Checkpoint<unknown>): void {
  solver.restore(steps, time, repairs);
  const file = openSync(pathOf(folder, steps, "f64"), "r");
  eachComponent(solver, (position, rows) =>
    rows.forEach((row, n) => {
      if (readSync(file, row, 0, row.byteLength, position + n * row.byteLength) < row.byteLength) {
        throw new InputError(`the checkpoint of step ${steps} is too short for this solver`);
      }
    }),
  );
  closeSync(file);
}

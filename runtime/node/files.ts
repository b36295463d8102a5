/** Files that a team writes together. No member holds more than its slab, and a file appears only when it is whole. */
import { closeSync, fsyncSync, openSync, renameSync, writeFileSync, writeSync } from "node:fs";
import { meet, type Team } from "../team.js";

const draftOf = (path: string): string => `${path}.part`;

export function writeWhole(path: string, text: string): void {
  writeFileSync(draftOf(path), text);
  renameSync(draftOf(path), path);
}

export interface Sharing {
  /** Members append one after another, for text whose length is not known beforehand. */
  readonly inTurn?: boolean;
  /** Wait until the data have reached the disk. */
  readonly durable?: boolean;
}

export function writeTogether(
  team: Team,
  path: string,
  write: (file: number) => void,
  { inTurn, durable }: Sharing = {},
): void {
  if (team.rank === 0) writeFileSync(draftOf(path), "");
  meet(team);
  for (let turn = 0; turn < (inTurn ? team.size : 1); turn++) {
    if (!inTurn || turn === team.rank) {
      const file = openSync(draftOf(path), inTurn ? "a" : "r+");
      write(file);
      if (durable) fsyncSync(file);
      closeSync(file);
    }
    meet(team);
  }
  if (team.rank === 0) renameSync(draftOf(path), path);
  meet(team);
}

export function writeAt(file: number, position: number, data: NodeJS.ArrayBufferView): void {
  for (let done = 0; done < data.byteLength;)
    done += writeSync(file, data, done, data.byteLength - done, position + done);
}

/** Writes rows one after another from a position on, gathered so that short rows do not cost a system call each. */
export function writeRows(file: number, position: number, rows: Iterable<Float64Array>): void {
  const buffer = new Float64Array(1 << 13);
  let [at, used] = [position, 0];
  const put = (values: Float64Array): void => {
    writeAt(file, at, values);
    at += values.byteLength;
  };
  for (const row of rows) {
    if (used + row.length > buffer.length) {
      put(buffer.subarray(0, used));
      used = 0;
    }
    if (row.length > buffer.length) put(row);
    else buffer.set(row, (used += row.length) - row.length);
  }
  put(buffer.subarray(0, used));
}

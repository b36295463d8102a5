/** Files that a team writes together. No member holds more than its slab, and a file appears only when it is whole. */
import {
  closeSync,
  constants,
  fsyncSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname } from "node:path";
import { ALONE, meet, type Team } from "../team.js";

/** The system refused a write, as on a full disk. */
class WriteError extends Error {
  override readonly name: string = "WriteError";
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  ENOENT: "its folder is not there, or not the same one for all ranks",
};

/** Names the file in whatever the system has to say against writing it. */
export function writing(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    throw syscall ? new WriteError(`cannot write ${path}: ${CAUSES[code ?? ""] ?? message}`) : error;
  }
}

export function withFile<T>(path: string, flags: string | number, work: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return work(file);
  } finally {
    closeSync(file);
  }
}

/** The bytes from one position to another, or to the end. Each chunk takes the place of the last. */
export function* chunksOf(path: string, from: number = 0, to: number = Infinity): Generator<Buffer, void> {
  const [file, buffer] = [openSync(path, "r"), Buffer.alloc(1 << 16)];
  try {
    for (let at = from, size = 1; size > 0; at += size) {
      // A pipe has no positions.
      size = readSync(file, buffer, 0, Math.min(buffer.length, to - at), from > 0 ? at : null);
      if (size > 0) yield buffer.subarray(0, size);
    }
  } finally {
    closeSync(file);
  }
}

export interface Sharing {
  /** Members append one after another, for text whose length is not known beforehand. */
  readonly inTurn?: boolean;
  /** Wait until the data and their name have reached the disk. */
  readonly durable?: boolean;
  /** What the first member adds once all have written. */
  readonly finish?: (draft: string) => void;
}

export function writeWhole(path: string, contents: string | Uint8Array, sharing?: Sharing): void {
  writeTogether(ALONE, path, (file) => writeFileSync(file, contents), sharing);
}

export function writeTogether(
  team: Team,
  path: string,
  write: (file: number) => void,
  { inTurn, durable, finish }: Sharing = {},
): void {
  const draft = `${path}.part`;
  const contribute = (file: number): void => {
    write(file);
    if (durable) fsyncSync(file);
  };
  try {
    writing(path, () => {
      if (team.rank === 0) writeFileSync(draft, "");
      meet(team);
      for (let turn = 0; turn < (inTurn ? team.size : 1); turn++) {
        if (!inTurn || turn === team.rank)
          withFile(draft, constants.O_WRONLY | (inTurn ? constants.O_APPEND : 0), contribute);
        meet(team);
      }
      if (team.rank === 0) {
        finish?.(draft);
        renameSync(draft, path);
        if (durable && process.platform !== "win32") withFile(dirname(path), "r", fsyncSync);
      }
      meet(team);
    });
  } catch (error) {
    // In a team the others may still be writing. There the next run removes the draft.
    if (team.size === 1) rmSync(draft, { force: true });
    throw error;
  }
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

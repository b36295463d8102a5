/** Reads the NumPy archives that a run has written. */
import { readSync } from "node:fs";
import { InputError } from "../../runtime/errors.js";
import { withFile } from "../../runtime/node/files.js";

export interface StoredArray {
  readonly shape: readonly number[];
  /** So many values, from a position on. */
  read(from?: number, count?: number): number[];
}

export function readArrays(path: string): Record<string, StoredArray> {
  const bytesAt = (position: number, length: number): Buffer =>
    withFile(path, "r", (file) => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, position));
    });
  const arrays: Record<string, StoredArray> = {};
  for (let at = 0, head = bytesAt(0, 512); head.toString("latin1", 0, 4) === "PK\x03\x04"; head = bytesAt(at, 512)) {
    const [nameLength, extra] = [head.readUInt16LE(26), head.readUInt16LE(28)];
    const start = 30 + nameLength + extra;
    const [, lengths] = /'descr': '<f8'.*'shape': \((.*?)\)/.exec(head.toString("latin1", start)) ?? [];
    if (lengths === undefined) throw new InputError(`${path} is not as Kinegen has written it`);
    const shape = (lengths.match(/\d+/g) ?? []).map(Number);
    const [first, size] = [at + start + 10 + head.readUInt16LE(start + 8), shape.reduce((a, b) => a * b, 1)];
    const read = (from: number = 0, count: number = size): number[] => {
      const bytes = bytesAt(first + 8 * from, 8 * count);
      return Array.from({ length: bytes.length / 8 }, (_, n) => bytes.readDoubleLE(8 * n));
    };
    arrays[head.toString("utf8", 30, 30 + nameLength - ".npy".length)] = { shape, read };
    at = first + 8 * size;
  }
  return arrays;
}

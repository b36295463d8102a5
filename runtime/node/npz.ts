/**
 * NumPy's archive of arrays: a ZIP file with an uncompressed .npy for each column. Every position is known beforehand, so
 * members write side by side, which no ZIP library lets them. It is always ZIP64, as an array may pass 4 GiB.
 */
import { crc32 } from "node:zlib";
import type { Solver } from "../solver.js";
import type { Team } from "../team.js";
import { chunksOf, withFile, writeAt, writeRows, writeTogether } from "./files.js";
import { resultOf } from "./result.js";

/** A little-endian number, and its bytes. */
type Field = readonly [value: number, bytes: number];

/** The version of ZIP that has 64-bit sizes, and what then stands in the place of a 32-bit one. */
const [ZIP64, ELSEWHERE] = [45, 0xffff_ffff];
/** 1980-01-01, so that equal results are equal files. */
const DATE = 33;

interface Entry {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
  readonly crc: number;
}

/** An array of doubles, of which this member has those from `before` on. */
export interface NumPyArray {
  readonly shape: readonly number[];
  readonly before: number;
  rows(): Iterable<Float64Array>;
}

/** One that every member knows. */
export const wholeArray = (team: Team, values: ArrayLike<number>, shape: readonly number[]): NumPyArray => ({
  shape,
  before: 0,
  rows: () => (team.rank === 0 ? [Float64Array.from(values)] : []),
});

/** The columns of the last observation. */
export function arraysOf(solver: Solver, team: Team): Record<string, NumPyArray> {
  const { shape, before, runs, columns } = resultOf(solver, team);
  function* rowsOf(column: (run: number) => Float64Array): Generator<Float64Array> {
    for (let run = 0; run < runs; run++) yield column(run);
  }
  return Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [name, { shape, before, rows: () => rowsOf(column) }]),
  );
}

export function writeArrays(team: Team, path: string, arrays: Readonly<Record<string, NumPyArray>>): void {
  const dataOf = (entry: Entry): number => entry.offset + localHeader(entry).length;
  let end = 0;
  const entries = Object.entries(arrays).map(([name, { shape }]): Entry => {
    const size = arrayHead(shape).length + shape.reduce((bytes, length) => bytes * length, 8);
    const entry = { name: `${name}.npy`, offset: end, size, crc: 0 };
    end = dataOf(entry) + size;
    return entry;
  });
  const write = (file: number): void =>
    Object.values(arrays).forEach(({ shape, before, rows }, n) => {
      const head = arrayHead(shape);
      if (team.rank === 0) writeAt(file, dataOf(entries[n]), head);
      writeRows(file, dataOf(entries[n]) + head.length + 8 * before, rows());
    });
  const finish = (draft: string): void => {
    const checked = entries.map((entry) => {
      let crc = 0;
      for (const chunk of chunksOf(draft, dataOf(entry), dataOf(entry) + entry.size)) crc = crc32(chunk, crc);
      return { ...entry, crc };
    });
    withFile(draft, "r+", (file) => {
      for (const entry of checked) writeAt(file, entry.offset, localHeader(entry));
      writeAt(file, end, directory(checked, end));
    });
  };
  writeTogether(team, path, write, { finish });
}

/** Version 1.0 of the .npy format, padded to a multiple of 64 bytes. */
function arrayHead(shape: readonly number[]): Buffer {
  const text = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.map((length) => `${length},`).join(" ")})}`;
  const padded = `${text.padEnd(64 * Math.ceil((text.length + 11) / 64) - 11)}\n`;
  return Buffer.concat([Buffer.from("\x93NUMPY\x01\x00", "latin1"), pack([padded.length, 2], padded)]);
}

function pack(...parts: readonly (Field | string)[]): Buffer {
  const bytesOf = ([value, length]: Field): number[] =>
    Array.from({ length }, (_, n) => Math.floor(value / 256 ** n) % 256);
  return Buffer.concat(
    parts.map((part) => (typeof part === "string" ? Buffer.from(part) : Buffer.from(bytesOf(part)))),
  );
}

/** What both headers of an entry have: the version, no flags, method or time, the date, the checksum and the lengths. */
function commonFields({ name, crc }: Entry, extra: number): Field[] {
  return [
    [ZIP64, 2],
    [0, 6],
    [DATE, 2],
    [crc, 4],
    [ELSEWHERE, 4],
    [ELSEWHERE, 4],
    [Buffer.byteLength(name), 2],
    [4 + extra, 2],
  ];
}

const extraField = (...values: readonly number[]): Field[] => [
  [1, 2],
  [8 * values.length, 2],
  ...values.map((value): Field => [value, 8]),
];

function localHeader(entry: Entry): Buffer {
  return pack("PK\x03\x04", ...commonFields(entry, 16), entry.name, ...extraField(entry.size, entry.size));
}

/** The central directory, the ZIP64 end record, its locator, and the old end record, which defers to it. */
function directory(entries: readonly Entry[], offset: number): Buffer {
  const listing = Buffer.concat(
    entries.map((entry) => {
      const extra = extraField(entry.size, entry.size, entry.offset);
      return pack("PK\x01\x02", [ZIP64, 2], ...commonFields(entry, 24), [0, 10], [ELSEWHERE, 4], entry.name, ...extra);
    }),
  );
  const count = entries.length;
  return Buffer.concat([
    listing,
    pack(
      "PK\x06\x06",
      [44, 8],
      [ZIP64, 2],
      [ZIP64, 2],
      [0, 8],
      [count, 8],
      [count, 8],
      [listing.length, 8],
      [offset, 8],
    ),
    pack("PK\x06\x07", [0, 4], [offset + listing.length, 8], [1, 4]),
    pack("PK\x05\x06", [0, 4], [count, 2], [count, 2], [listing.length, 4], [ELSEWHERE, 4], [0, 2]),
  ]);
}

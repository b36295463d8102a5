import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Reference } from "../../generator/models/model.js";
import { linesOf } from "../../generator/text/lines.js";
import { referenceFile } from "./folder.js";

export interface Difference {
  /** The largest and the mean absolute difference. */
  readonly max: number;
  readonly mean: number;
  /** The mean over that of the reference's size, unless the reference is 0. */
  readonly relative?: number;
  /** Those at which the reference is not a finite number. */
  readonly undefinedRows: number;
}

export type Differences = Record<string, Difference>;

/** A reference that is this small beside the median of its outputs is 0 but for rounding. */
const NEGLIGIBLE = 1e-12;

/** Writes a reference at the rows of a result, and measures how far the two are apart. */
export function compare(folder: string, result: string, time: number, { name, outputs }: Reference): Differences {
  const [lines, target] = [linesOf(join(folder, result)), join(folder, referenceFile(name))];
  const header = (lines.next().value ?? "").split(",");
  const coordinates = ["x", "y", "z", "t"].map((coordinate) => header.indexOf(coordinate));
  const present = coordinates.filter((column) => column >= 0);
  const tallies = Object.entries(outputs).map(([output, profile]) => ({
    output,
    profile,
    column: header.indexOf(output),
    max: 0,
    sum: 0,
    size: 0,
    rows: 0,
    undefinedRows: 0,
  }));

  writeFileSync(target, `${[...present.map((column) => header[column]), ...Object.keys(outputs)].join()}\n`);
  let text = "";
  for (const line of lines) {
    const row = line.split(",");
    const [x = 0, y = 0, z = 0, t = time] = coordinates.map((column) => (column < 0 ? undefined : Number(row[column])));
    const values = tallies.map((tally) => {
      const value = typeof tally.profile === "number" ? tally.profile : tally.profile(x, y, z, t);
      const difference = Math.abs(Number(row[tally.column]) - value);
      if (Number.isFinite(value)) {
        tally.max = Math.max(tally.max, difference);
        tally.sum += difference;
        tally.size += Math.abs(value);
        tally.rows++;
      } else tally.undefinedRows++;
      return value;
    });
    text += `${[...present.map((column) => row[column]), ...values].join()}\n`;
    if (text.length < 1 << 16) continue;
    appendFileSync(target, text);
    text = "";
  }
  appendFileSync(target, text);
  const sizes = tallies.map(({ size }) => size).sort((a, b) => a - b);
  const least = NEGLIGIBLE * sizes[sizes.length >> 1];
  return Object.fromEntries(
    tallies.map(({ output, max, sum, size, rows, undefinedRows }) => [
      output,
      { max, mean: sum / Math.max(1, rows), ...(size > least && { relative: sum / size }), undefinedRows },
    ]),
  );
}

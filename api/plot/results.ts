/** The files of a run, as its plots read them. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../runtime/errors.js";
import { FILES } from "../../runtime/node/march.js";
import { SUMMARY } from "../run/folder.js";
import { type Summary, SUMMARY_FORMAT } from "../run/summary.js";
import { type Columns, readColumns } from "../run/table.js";

/** SVG by the name of its file. */
export type Figures = Record<string, Promise<string>>;

export const short = (value: number): number => Number(value.toPrecision(5));

export class Results {
  readonly summary: Summary;

  constructor(private readonly folder: string) {
    this.summary = readSummary(folder);
  }

  /** The file with the latest state. */
  get last(): string {
    return this.summary.failure ? FILES.lastGood : FILES.final;
  }

  /** @param place Where in the grid a figure is taken, if that needs saying. */
  title(place: string = ""): string {
    const { model, time, units, failure } = this.summary;
    return `${model} at t = ${short(time)}${units.t ? ` ${units.t}/c` : ""}${place}${failure ? ", the last good output" : ""}`;
  }

  has(file: string): boolean {
    return existsSync(join(this.folder, file));
  }

  read(file: string, keep?: (row: number, line: string) => boolean): Columns {
    if (this.has(file)) return readColumns(join(this.folder, file), keep);
    throw new InputError(`${this.folder} has no ${file} to plot`);
  }
}

function readSummary(folder: string): Summary {
  const path = join(folder, SUMMARY);
  let summary: Summary;
  try {
    summary = JSON.parse(readFileSync(path, "utf8")) as Summary;
  } catch (error) {
    throw new InputError(
      existsSync(path)
        ? `${path} cannot be read: ${(error as Error).message}`
        : `${folder} holds no finished run: it has no ${SUMMARY}`,
    );
  }
  if (summary?.format !== SUMMARY_FORMAT) throw new InputError(`${path} is not a summary of format ${SUMMARY_FORMAT}`);
  if (summary.status === "stopped")
    throw new InputError(
      `the run in ${folder} was stopped; --resume --set time.steps=${summary.steps} writes its results so far`,
    );
  return summary;
}

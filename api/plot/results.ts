/** The files of a run, as its plots read them. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../runtime/errors.js";
import { FILES } from "../../runtime/node/march.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { SUMMARY } from "../run/folder.js";
import { type Summary, SUMMARY_FORMAT } from "../run/summary.js";
import { type Columns, readColumns } from "../run/table.js";
import { checkChoices, labelOf, type PlotOptions } from "./choices.js";
import type { Curve, Panel } from "./panels.js";
import { rangeOf } from "./vega.js";

/** SVG by the name of its file. */
export type Figures = Record<string, Promise<string>>;

export const short = (value: number): number => Number(value.toPrecision(5));

const MANY_TIMES = 200;

/** Columns that say where a row lies. */
export const NO_FIELDS: readonly string[] = [...AXIS_NAMES, "step", "t", "obstacle"];

/** The outputs that vary by more than rounding, or the first if none does. */
export function worthDrawing(result: Columns, columns: readonly string[]): readonly string[] {
  const names = columns.filter((name) => !NO_FIELDS.includes(name));
  const ranges = names.map((name) => rangeOf(result[name].filter(Number.isFinite)));
  // A fugacity is an exponential, and says nothing of the size of the others.
  const largest = Math.max(...ranges.flatMap((ends, n) => (names[n] === "fugacity" ? [] : ends.map(Math.abs))));
  const varying = names.filter(
    (_, n) => ranges[n][1] - ranges[n][0] > Math.max(1e-10 * Math.abs(ranges[n][1]), 1e-13 * largest),
  );
  return varying.length > 0 ? varying : names.slice(0, 1);
}

export class Results {
  readonly summary: Summary;

  constructor(
    private readonly folder: string,
    readonly choices: PlotOptions = {},
  ) {
    this.summary = readSummary(folder);
    const columns = [this.last, FILES.history].flatMap((file) =>
      this.has(file) ? Object.keys(this.read(file, () => false)) : [],
    );
    checkChoices(
      choices,
      this.summary,
      [...columns, ...(columns.includes("ux") ? ["speed"] : [])].filter((name) => name !== "step"),
    );
  }

  label(name: string): string {
    return labelOf(name, this.summary.units[name === "speed" ? "ux" : name]);
  }

  /** The user's fields among these, or else those that vary. */
  chosen(columns: Columns): readonly string[] {
    return this.choices.fields?.filter((name) => name in columns) ?? worthDrawing(columns, Object.keys(columns));
  }

  /** Unless the user has chosen fields or scales, a map is so if its values span many decades. */
  isLogarithmic(name: string, values: readonly number[]): boolean {
    const [{ log, fields, limits }, [least, most]] = [this.choices, rangeOf(values.filter(Number.isFinite))];
    if (log?.includes(name) && !(most > 0))
      throw new InputError(`${name} is nowhere above 0, so it has no logarithmic scale`);
    return (
      log?.includes(name) ??
      (!fields && !limits?.[name] && /ensity$|^pressure$/.test(name) && least > 0 && most > MANY_TIMES * least)
    );
  }

  /** Curves of one quantity against another, with the user's limits and scales. */
  panel(across: string, up: string, curves: readonly Curve[]): Panel {
    const { limits = {}, log } = this.choices;
    return {
      across: this.label(across),
      up: this.label(up),
      curves,
      decades: log?.includes(up),
      window: limits[across],
      limits: limits[up],
    };
  }

  path(file: string): string {
    return join(this.folder, file);
  }

  /** The file with the latest state. */
  get last(): string {
    return this.summary.failure ? FILES.lastGood : FILES.final;
  }

  /** @param place Where in the grid a figure is taken, if that needs saying. */
  title(place: string = ""): string {
    const { model, time, units, failure } = this.summary;
    return `${model} at t = ${short(time)}${units.t ? ` ${units.t}${units.t.includes("/") ? "" : "/c"}` : ""}${place}${failure ? ", the last good output" : ""}`;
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

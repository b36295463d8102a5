/** Runs a case with every combination of some values, and gathers what each run has measured. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../../generator/build/cache.js";
import { findModel } from "../../generator/models/catalogue.js";
import { checkDestination } from "../../generator/package/destination.js";
import { InputError, StateError } from "../../runtime/errors.js";
import { writeWhole } from "../../runtime/node/files.js";
import { FILES } from "../../runtime/node/march.js";
import { type Case, checkCase } from "../case/case.js";
import { withPlan } from "../case/plan.js";
import { describeSetting } from "../converge/converge.js";
import { type Variant, withValue } from "../converge/series.js";
import { checkFolder, clearResults, SUMMARY } from "../run/folder.js";
import { lockFolder } from "../run/lock.js";
import { runCase, type RunOptions } from "../run/run.js";
import type { Summary } from "../run/summary.js";
import { readColumns, textCell } from "../run/table.js";

export type SweepOptions = Omit<RunOptions, "resume" | "progress">;

export interface SweepRow {
  readonly values: Readonly<Record<string, string>>;
  /** Within the sweep's folder. */
  readonly folder: string;
  /** `refused` is for a case that could not start, and `waiting` for one that a stop has come before. */
  readonly status: Summary["status"] | "refused" | "waiting";
  readonly cause?: string;
  readonly results: Readonly<Record<string, number>>;
}

export interface Sweep {
  readonly rows: readonly SweepRow[];
  readonly stopped: boolean;
}

export const SWEEP_TABLE = "sweep.csv";
const [REGISTER, FORMAT] = ["sweep.json", 1];
const MOST_RUNS = 10_000;

/** It goes on where an earlier sweep of the same case in that folder has stopped, and values may be added in between. */
export async function sweep(data: Case, options: SweepOptions): Promise<Sweep> {
  const { out, force = false, signal, wallTime = Infinity, notify = (): void => {} } = options;
  const deadline = performance.now() + 1000 * wallTime;
  const variants = combinationsOf(data);
  await checkAny(variants);
  checkDestination(out);
  const unlock = lockFolder(out);
  try {
    const folders = register(out, data, variants, force);
    const rows = variants.map(({ values }, n): SweepRow => ({
      values,
      folder: folders[n],
      status: "waiting",
      results: {},
    }));
    let stopped = false;
    for (const [n, { data: flow, values }] of variants.entries()) {
      const folder = join(out, folders[n]);
      const earlier = force ? undefined : summaryIn(folder);
      const left = (deadline - performance.now()) / 1000;
      stopped ||= !earlier && (Boolean(signal?.aborted) || left <= 0);
      if (!earlier && stopped) continue;
      if (!earlier) notify(`${n + 1} of ${variants.length}, ${describeSetting({ values })}:`);
      try {
        const resume = !force && hasCheckpoint(join(folder, FILES.checkpoints));
        const quiet = { ...flow, output: { plots: false, ...flow.output } };
        const summary =
          earlier ?? (await runCase(quiet, { ...options, out: folder, resume, force: true, wallTime: left }));
        stopped ||= summary.status === "stopped";
        const cause = summary.failure && new StateError(summary.failure).message;
        rows[n] = {
          ...rows[n],
          status: summary.status,
          cause,
          results: summary.status === "stopped" || cause ? {} : resultsOf(summary, folder),
        };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        rows[n] = {
          ...rows[n],
          status: "refused",
          cause: [error.path.join("."), error.message].filter(Boolean).join(": "),
        };
      }
      if (rows[n].cause) notify(`warning: this run has no result: ${rows[n].cause}`);
      if (!earlier) writeWhole(join(out, SWEEP_TABLE), tableOf(rows));
    }
    writeWhole(join(out, SWEEP_TABLE), tableOf(rows));
    if (!stopped) await (await import("../plot/sweep.js")).plotSweep(out, rows);
    return { rows, stopped };
  } finally {
    unlock();
  }
}

/** The last key runs fastest. */
function combinationsOf({ sweep: lists, ...base }: Case): Variant[] {
  checkCase({ ...base, sweep: lists });
  const entries = Object.entries(lists ?? {});
  const count = entries.reduce((product, [, values]) => product * values.length, 1);
  if (entries.length === 0)
    throw new InputError("the case has nothing to sweep; add a key such as sweep: { parameters.tau: [0.1, 1] }");
  if (count > MOST_RUNS) throw new InputError(`a sweep may have at most ${MOST_RUNS} runs, not ${count}`, ["sweep"]);
  return entries.reduce<Variant[]>(
    (earlier, [key, values]) =>
      earlier.flatMap((variant) =>
        values.map((value) => ({
          values: { ...variant.values, [key]: String(value) },
          data: withValue(variant.data, key, String(value)),
        })),
      ),
    [{ values: {}, data: base }],
  );
}

/** A fault that every run would have is one of the case. */
async function checkAny(variants: readonly Variant[]): Promise<void> {
  let first: unknown;
  for (const { data } of variants) {
    try {
      return await withPlan(data, async () => {});
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      first ??= error;
    }
  }
  throw first;
}

/** The folder of each run. The register has a digest of the case apart from its sweep, and the settings in the order of their folders. */
function register(out: string, { model, ...base }: Case, variants: readonly Variant[], force: boolean): string[] {
  const { name, digest: definitions } = findModel(model);
  const [path, own] = [
    join(out, REGISTER),
    digest([JSON.stringify([name, definitions, { ...base, sweep: undefined }])]),
  ];
  const stored = existsSync(path) && !force ? readRegister(path) : { format: FORMAT, case: own, runs: [] };
  if (stored.case !== own)
    throw new InputError(`${out} holds the sweep of another case; choose another --out, or pass --force to replace it`);
  const settings = variants.map(describeSetting);
  const runs = [...new Set([...stored.runs, ...settings])];
  for (let n = stored.runs.length; n < runs.length; n++) {
    checkFolder(join(out, String(n + 1)), force);
    clearResults(join(out, String(n + 1)), false, true);
  }
  writeWhole(path, `${JSON.stringify({ ...stored, runs }, null, 2)}\n`);
  return settings.map((setting) => String(runs.indexOf(setting) + 1));
}

function readRegister(path: string): { format: number; case: string; runs: string[] } {
  try {
    const stored = JSON.parse(readFileSync(path, "utf8")) as ReturnType<typeof readRegister>;
    if (stored.format === FORMAT && Array.isArray(stored.runs)) return stored;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new InputError(`${path} is no register of a sweep, of format ${FORMAT}; choose another --out, or pass --force`);
}

const hasCheckpoint = (folder: string): boolean =>
  existsSync(folder) && readdirSync(folder).some((name) => name.endsWith(".json"));

/** That of a run that has come to an end. */
function summaryIn(folder: string): Summary | undefined {
  const path = join(folder, SUMMARY);
  const summary = existsSync(path) ? (JSON.parse(readFileSync(path, "utf8")) as Summary) : undefined;
  return summary?.status === "stopped" ? undefined : summary;
}

/** The last rows of the history and of the probes. */
function resultsOf({ steps, time }: Summary, folder: string): Record<string, number> {
  const tables = [FILES.history, FILES.probes]
    .filter((file) => existsSync(join(folder, file)))
    .map((file) => readColumns(join(folder, file)));
  const columns = tables.flatMap(Object.entries).filter(([name]) => !["step", "t", "time"].includes(name));
  return { steps, time, ...Object.fromEntries(columns.map(([name, values]) => [name, values.at(-1)])) };
}

function tableOf(rows: readonly SweepRow[]): string {
  const names = [...new Set(rows.flatMap(({ results }) => Object.keys(results)))];
  const lines = rows.map(({ values, status, folder, results, cause }) => [
    ...Object.values(values).map(textCell),
    status,
    folder,
    ...names.map((name) => results[name]),
    cause && textCell(cause),
  ]);
  return `${[[...Object.keys(rows[0].values).map(textCell), "status", "folder", ...names, "cause"], ...lines].join("\n")}\n`;
}

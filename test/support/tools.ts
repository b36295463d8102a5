import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Cluster } from "../../api/run/cluster.js";
import { takePart } from "../../api/run/member.js";
import { runOn } from "../../api/run/run.js";
import { readColumns } from "../../api/run/table.js";
import { interpret } from "../../cli/program.js";
import { packagePath } from "../../generator/installation.js";
import { createSolver as createOnAny, runCase } from "../../index.js";

export const BACKENDS = ["typescript", "wasm", "native"];
export const SEEDED = { seed: 7, numRuns: 100 };

const [IS_QUICK, IS_FULL] = ["quick", "full"].map((name) => process.env.KINEGEN_SUITE === name);
/** The rows of a table that is slow: `npm test` takes the first few, and `npm run validate` all. */
export const leading = (count, rows) => (IS_FULL ? rows : rows.slice(0, count));
/** A test that only `npm run validate` runs. */
export const slowTest = (...parts) => IS_FULL && test(...parts);

/** The options of a test that `npm test` leaves to `npm run test:release`. */
export const LONG = { tags: ["long"] };

/** The C compiler takes longer than most of the quick tests do, so those use it only where they ask for it. */
export const USUAL_BACKEND = IS_QUICK ? "wasm" : "native";
export const createSolver = (request, setup, { backend = USUAL_BACKEND, ...options } = {}) =>
  createOnAny(request, setup, { backend, ...options });

export const fixture = (name) => JSON.parse(readFileSync(packagePath("test", "fixtures", `${name}.json`), "utf8"));
export const example = (name) => packagePath("examples", name);
export const newFolder = () => mkdtempSync(join(process.env.KINEGEN_TEST_FOLDER, "case-"));

export function newFile(name, contents) {
  const path = join(newFolder(), name);
  writeFileSync(path, contents);
  return path;
}

export function node(words, { cwd = newFolder(), env = {} } = {}) {
  return spawnSync(process.execPath, words, { cwd, env: { ...process.env, ...env }, encoding: "utf8" });
}

export const MAIN = packagePath("dist", "cli", "main.js");
export const kinegen = (words, options) => node([MAIN, ...words], options);

/** The same without a process of its own, for a command that needs no folder or environment to itself. */
export async function command(words) {
  const printed = { stdout: "", stderr: "" };
  const spies = Object.entries({ stdout: "log", stderr: "error" }).flatMap(([stream, method]) => [
    vi.spyOn(process[stream], "write").mockImplementation((text) => Boolean((printed[stream] += text))),
    vi.spyOn(console, method).mockImplementation((line) => (printed[stream] += `${line}\n`)),
  ]);
  try {
    await interpret(words);
    return { status: process.exitCode ?? 0, ...printed };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** A process that goes on while the test does. `ended` gives its status, or its signal, and all that it has printed. */
export function started(program, words, { cwd = newFolder(), env = {} } = {}) {
  const child = spawn(program, words, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const printed = { stdout: "", stderr: "" };
  for (const stream of Object.keys(printed)) child[stream].on("data", (text) => (printed[stream] += text));
  onTestFinished(() => void child.kill());
  return {
    child,
    printed,
    ended: once(child, "close").then(([status, signal]) => ({ status: status ?? signal, ...printed })),
  };
}

export async function until(condition) {
  while (!condition()) await setTimeout(5);
}

export const onPath = (...names) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);
export const BROWSER = process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
/** Continuous integration installs every tool, so there the absence of one is a failure. */
export const isThere = (tool) => Boolean(tool || process.env.CI);

export const caseFile = (data) =>
  newFile("case.json", JSON.stringify({ ...data, output: { plots: false, ...data.output } }));
export const summaryIn = (out) => JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));

/** A new thread starts cold, which takes longer than most quick flows. So they stay on this one, unless they must be watched. */
const onThisThread = async (threads, { rank, size }, prepare) =>
  takePart({ rank, size, thread: 0, threads }, await prepare());
const needsWorkers = ({ threads, signal, wallTime, progress }) => threads !== 1 || signal || wallTime || progress;

/** Runs a case without plots, and reads its final.csv. */
export async function run(data, options = {}) {
  const out = options.out ?? newFolder();
  const running = { threads: 1, ...options, backend: options.backend ?? USUAL_BACKEND, out };
  const flow = { ...data, output: { plots: false, ...data.output } };
  const summary = await (IS_QUICK && !needsWorkers(running)
    ? runOn(new Cluster(), flow, running, undefined, onThisThread)
    : runCase(flow, running));
  expect(summary.failure).toBeUndefined();
  return { out, summary, final: readColumns(join(out, "final.csv")) };
}

/** Numbers from 0 to 1, by Park and Miller's generator. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest difference, which is NaN if any value is. */
export function distance(actual, expected) {
  expect(actual.length).toBe(expected.length);
  return largest(Array.from(actual, (value, n) => value - Number(expected[n])));
}

export const relativeDistance = (actual, expected) =>
  distance(actual, expected) / largest(Array.from(expected, Number));

/** Linear interpolation between the centres of cells. */
export function valueAt(xs, values, x) {
  const n = xs.findLastIndex((centre) => centre <= x);
  return values[n] + ((values[n + 1] - values[n]) * (x - xs[n])) / (xs[n + 1] - xs[n]);
}

import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { readColumns } from "../../api/run/table.js";
import { packagePath } from "../../generator/installation.js";
import { plot, readCase, runCase } from "../../index.js";
import { filesOf, newest } from "../support/flows.js";
import {
  caseFile,
  distance,
  kinegen,
  leading,
  MAIN,
  newFile,
  newFolder,
  run,
  seeded,
  started,
  summaryIn,
  until,
} from "../support/tools.js";

const flowOf = (steps, output) => ({
  model: "hermite-lattice",
  parameters: { tau: 50 },
  grid: { x: { cells: 16 }, y: { cells: 12 } },
  initial: { ux: "0.05 sin(2 pi y / 12)" },
  boundaries: { y: { low: "wall", high: { type: "wall", ux: "0.05 sin(t / 30)" } } },
  time: { steps },
  output: { historyEvery: 7, ...output },
});
const backend = "wasm";
const wordsFor = (flow, out, ...more) => ["run", caseFile(flow), "--out", out, "--backend", backend, ...more];
const start = (words, options) => started(process.execPath, [MAIN, ...words], options);
const text = (...path) => readFileSync(join(...path), "utf8");
const checkpointsIn = (out) => (existsSync(join(out, "checkpoints")) ? readdirSync(join(out, "checkpoints")) : []);

/** Resuming in the folder gives all that a run without a break does. */
async function expectToResume(flow, out) {
  const messages = [];
  const resumed = await run(flow, { out, backend, resume: true, notify: (message) => messages.push(message) });
  const whole = await run(flow, { backend });
  expect(filesOf(resumed)).toEqual(filesOf(whole));
  // Totals are added up in another order by another number of threads.
  const [found, expected] = [out, whole.out].map((folder) =>
    Object.values(readColumns(join(folder, "history.csv"))).flat(),
  );
  expect(distance(found, expected)).toBeLessThan(1e-12);
  return messages.join("\n");
}

test.each(
  leading(1, [
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ]),
)("%s leaves a checkpoint, even where the case asks for none", async (signal, expected) => {
  const out = newFolder();
  const { child, ended } = start(wordsFor(flowOf(1e9, { checkpoints: false }), out, "--threads", "2"));
  await until(() => existsSync(join(out, "fields.pvd")));
  child.kill(signal);
  expect(await ended).toMatchObject({ status: expected, stderr: expect.stringContaining("add --resume") });
  expect([summaryIn(out).status, existsSync(join(out, "final.csv"))]).toEqual(["stopped", false]);
  await expect(plot(out)).rejects.toThrow(/was stopped/);
  await expectToResume(flowOf(summaryIn(out).steps + 10), out);
});

test("a limit on the wall time does too, and checkpoints come by the clock", async () => {
  const out = newFolder();
  expect(kinegen(wordsFor(flowOf(1e9), out, "--wall-time", "0.1s")).status).toBe(3);
  const controller = new AbortController();
  const options = { out, backend, resume: true, signal: controller.signal };
  const going = runCase(flowOf(1e9, { checkpointMinutes: 1e-4 }), options);
  await until(() => checkpointsIn(out).length >= 4);
  await expect(runCase(flowOf(1), { out, backend, force: true })).rejects.toThrow(/another run is writing/);
  controller.abort();
  await expectToResume(flowOf((await going).steps + 10), out);
});

test("SIGKILL at random moments loses no checkpoint that was whole", async () => {
  const [out, random] = [newFolder(), seeded(5)];
  const latest = () =>
    Math.max(
      0,
      ...checkpointsIn(out)
        .filter((name) => name.endsWith(".json"))
        .map((name) => parseInt(name)),
    );
  for (const round of leading(3, [...Array(25).keys()])) {
    const before = latest();
    const words = wordsFor(flowOf(1e9, { checkpointEvery: 3, every: 5 }), out, "--threads", `${1 + (round % 2)}`);
    const { child, ended } = start(round > 0 ? [...words, "--resume"] : words);
    await until(() => latest() > before || child.exitCode !== null);
    await setTimeout(60 * random());
    child.kill("SIGKILL");
    expect(await ended).toMatchObject({ status: "SIGKILL", stderr: expect.not.stringContaining("skipped") });
  }
  await expectToResume(flowOf(latest() + 10, { every: 5 }), out);
  expect(checkpointsIn(out)).toHaveLength(4);
});

test.runIf(existsSync("/dev/full"))(
  "a full disk ends the run with the file's name, and the last checkpoint stays",
  async () => {
    const [flow, out] = [flowOf(30, { checkpointEvery: 7 }), newFolder()];
    await run(flowOf(7), { out, backend });
    symlinkSync("/dev/full", join(out, "checkpoints", "000000021.f64.part"));
    expect(kinegen(wordsFor(flow, out, "--resume", "--threads", "2"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/kinegen: cannot write .*021.f64: the disk is full\n$/),
    });
    expect(await expectToResume(flowOf(20), out)).toContain("resuming from step 14");
  },
);

test.each([
  ["cut short", /f64$/, (path) => truncateSync(path, 100)],
  ["without its notes' end", /json$/, (path) => truncateSync(path, 100)],
  [
    "with another time in its notes",
    /json$/,
    (path) => writeFileSync(path, text(path).replace('"time":14', '"time":15')),
  ],
])("a checkpoint that is %s is reported, and the one before it is used", async (_, ending, damage) => {
  const flow = flowOf(14, { checkpointEvery: 4 });
  const { out } = await run(flow, { backend });
  damage(newest(out, "checkpoints", ending));
  expect(await expectToResume(flow, out)).toMatch(/step 14 is skipped.*\nresuming from step 12/);
});

test("a changed case is not resumed, and its results stay", async () => {
  const result = await run(flowOf(9), { backend });
  const before = filesOf(result);
  for (const [key, value] of Object.entries({
    parameters: { tau: 1 },
    initial: {},
    grid: { x: { cells: 12 }, y: { cells: 16 } },
  }))
    await expect(run({ ...flowOf(20), [key]: value }, { out: result.out, resume: true })).rejects.toThrow(
      `resumed, because it had ${key}`,
    );
  expect(filesOf(result)).toEqual(before);
});

test("a run that waits for a steady state stops on the same step, wherever it was broken off", async () => {
  const flow = {
    ...flowOf(0, { historyEvery: 1 }),
    parameters: { tau: 1 },
    boundaries: { y: { low: "wall", high: { type: "wall", ux: 0.05 } } },
  };
  const steady = (steps) => ({ ...flow, time: { until: "steady", tolerance: 1e-4, steps } });
  const whole = await run(steady(), { backend });
  const { out } = await run(steady(whole.summary.steps - 30), { backend });
  await expectToResume(steady(), out);
  expect(text(out, "residuals.csv")).toBe(text(whole.out, "residuals.csv"));
});

test("so does one whose input starts late and in one corner, on any number of threads", async () => {
  const wall = { type: "wall", uy: "t > 1500 and y > 10 ? 0.05 : 0.02" };
  const flow = { ...flowOf(0), parameters: { tau: 1 }, boundaries: { x: { low: "wall", high: wall } } };
  const steady = (steps) => ({ ...flow, time: { until: "steady", tolerance: 1e-4, steps } });
  const whole = await run(steady(), { backend });
  expect(whole.summary.steps).toBeGreaterThan(1500);
  const { out } = await run(steady(1420), { backend, threads: 2 });
  await run(steady(whole.summary.steps - 80), { backend, out, resume: true, threads: 3 });
  expect(filesOf(await run(steady(), { backend, out, resume: true, threads: 2 }))).toEqual(filesOf(whole));
  expect(text(out, "residuals.csv")).toBe(text(whole.out, "residuals.csv"));
});

test("a thread that dies ends the run, and the last checkpoint stays", async () => {
  const saboteur = `const { workerData } = require("node:worker_threads"), { store } = Atomics;
    let barriers = 0;
    if (workerData?.thread === 1) Atomics.store = (...words) => (++barriers > 500 ? process.exit(9) : store(...words));`;
  const [out, env] = [newFolder(), { NODE_OPTIONS: `--require ${JSON.stringify(newFile("saboteur.cjs", saboteur))}` }];
  expect(kinegen(wordsFor(flowOf(900, { checkpointEvery: 10 }), out, "--threads", "2"), { env })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/kinegen: thread 1 ended early, with status 9\n$/),
  });
  await expectToResume(flowOf(900), out);
});

test("runs that start together share an empty cache, and each finds a folder of its own", async () => {
  const [cwd, env, file] = [newFolder(), { KINEGEN_CACHE: newFolder() }, caseFile(flowOf(9))];
  const runs = await Promise.all([0, 1].map(() => start(["run", file, "--backend", backend], { cwd, env }).ended));
  expect([runs.map(({ status }) => status), readdirSync(env.KINEGEN_CACHE).length]).toEqual([[0, 0], 1]);
  const [first, second] = ["case", "case-2"].map((name) => filesOf({ out: join(cwd, "results", name) }));
  expect(first).toEqual(second);
});

test("resuming and plotting shelve the files that they replace, with any edits", async () => {
  const { out } = await run({ ...flowOf(9), grid: { x: { cells: 4 } }, initial: {}, boundaries: {} }, { backend });
  for (const name of ["final.csv", "history.csv"]) appendFileSync(join(out, name), "my note\n");
  const edited = ["final.csv", "history.csv"].map((name) => text(out, name));
  await run({ ...flowOf(12), grid: { x: { cells: 4 } }, initial: {}, boundaries: {} }, { out, backend, resume: true });
  expect(["final.csv", "history.csv"].map((name) => text(out, "earlier", "1", name))).toEqual(edited);
  writeFileSync(join(out, "profiles.svg"), "my drawing");
  for (let times = 0; times < 2; times++) await plot(out);
  expect([readdirSync(join(out, "earlier")), text(out, "earlier", "2", "profiles.svg")]).toEqual([
    ["1", "2"],
    "my drawing",
  ]);
});

test.each(readdirSync(packagePath("test", "fixtures", "stored")))(
  "a case and a checkpoint of %s still resume",
  async (format) => {
    const [stored, out] = [packagePath("test", "fixtures", "stored", format), newFolder()];
    cpSync(join(stored, "checkpoints"), join(out, "checkpoints"), { recursive: true });
    const { final } = await run(readCase(join(stored, "case.yaml")).data, { out, backend, resume: true });
    for (const [name, values] of Object.entries(readColumns(join(stored, "final.csv"))))
      expect(distance(final[name], values)).toBeLessThan(1e-13);
  },
);

test("a run says that it goes on with a new default, and refuses a changed option", async () => {
  const stored = packagePath("test", "fixtures", "stored", "format-1-former-limiter");
  const out = newFolder();
  cpSync(join(stored, "checkpoints"), join(out, "checkpoints"), { recursive: true });
  const { data } = readCase(join(stored, "case.yaml"));
  const messages = [];
  const resume = (flow) => run(flow, { out, backend, resume: true, notify: (message) => messages.push(message) });
  await expect(resume({ ...data, options: { limiter: "third-order" } })).rejects.toThrow(/cannot be resumed/);
  await resume(data);
  expect(messages.join()).toMatch(/options.limiter was van-leer .* today's default, third-order/);
});

/** The measurements of memory.ts that need a process to themselves. */
import { existsSync, readFileSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import type { Case } from "../api/case/case.js";
import { planCase } from "../api/case/plan.js";
import { runCase } from "../api/run/run.js";
import type { Summary } from "../api/run/summary.js";
import { build } from "../generator/build/build.js";
import type { Solver } from "../runtime/solver.js";
import { start } from "./flows.js";

const STEPS = 20_000;

/** On Linux, maxRSS starts from that of the parent process, so the kernel's own mark is read. */
function peakBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

/** Of all threads, and on Linux of the compilers that were started too, which it counts in hundredths. */
function cpuSeconds(): number {
  const stat = existsSync("/proc/self/stat") ? readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ") : [];
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + stat.slice(13, 15).reduce((sum, ticks) => sum + Number(ticks) / 100, 0);
}

const PROBES = {
  /** What a run with all its output costs, and the bytes in the scheme's fields without ghosts or padding. */
  async run(
    flow: Case,
    out: string,
  ): Promise<{ summary: Summary; seconds: number; cpuSeconds: number; peak: number; fields: number }> {
    const summary = await runCase(flow, { out });
    const costs = { seconds: process.uptime(), cpuSeconds: cpuSeconds(), peak: peakBytes() };
    const { fields } = (await build(planCase(flow).order, false)).description;
    return { summary, ...costs, fields: 8 * summary.cells * Object.values(fields).reduce((sum, count) => sum + count) };
  },

  /** The peak of a solver that has taken a step. */
  async stepping(flow: Case): Promise<number> {
    (await start(flow, "native")).advance();
    return peakBytes();
  },

  /** The memory that is first touched when the spin solver works out the collisions of all its cells. */
  async workspace(flow: Case): Promise<number> {
    const solver = await start(flow, "native");
    solver.apply("lift");
    const before = process.memoryUsage.rss();
    solver.apply("collide");
    return process.memoryUsage.rss() - before;
  },

  /** Whole bytes by which the heap grows in a step, once the engine has optimised the loop. */
  async garbage(flow: Case, backend: Solver["backend"]): Promise<number> {
    const solver = await start(flow, backend);
    const growths = Array.from({ length: 12 }, () => {
      globalThis.gc?.();
      const before = getHeapStatistics().used_heap_size;
      solver.advance(STEPS);
      return Math.abs(getHeapStatistics().used_heap_size - before);
    });
    return Math.floor(Math.min(...growths) / STEPS);
  },
};

export type Probes = typeof PROBES;

const [name, inputs] = process.argv.slice(2);
console.log(JSON.stringify(await Reflect.apply(PROBES[name as keyof Probes], PROBES, JSON.parse(inputs) as unknown[])));

/** The measurements of memory.ts that need a process to themselves. */
import { existsSync, readFileSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import type { Case } from "../cli/case/case.js";
import { planCase } from "../cli/case/plan.js";
import { runCase } from "../cli/run/run.js";
import { build } from "../generator/build/build.js";
import type { Solver } from "../runtime/solver.js";
import { start } from "./flows.js";

const STEPS = 20_000;

/** On Linux, maxRSS starts from that of the parent process, so the kernel's own mark is read. */
function peakBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const PROBES = {
  /** Bytes at the peak of a run with all its output, and bytes in the scheme's fields without ghosts or padding. */
  async peak(flow: Case, out: string): Promise<{ peak: number; fields: number }> {
    const { cells } = await runCase(flow, { out });
    const { fields } = (await build(planCase(flow).order, false)).description;
    const components = Object.values(fields).reduce((sum, count) => sum + count);
    return { peak: peakBytes(), fields: 8 * cells * components };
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

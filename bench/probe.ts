/** The measurements of memory.ts that need a process to themselves. */
import { getHeapStatistics } from "node:v8";
import type { Case } from "../cli/case/case.js";
import { planCase } from "../cli/case/plan.js";
import { runCase } from "../cli/run/run.js";
import { build } from "../generator/build/build.js";
import type { Solver } from "../runtime/solver.js";
import { start } from "./flows.js";

const STEPS = 20_000;

const PROBES = {
  /** Bytes at the peak of a run with all its output, and bytes in the scheme's fields without ghosts or padding. */
  async peak(flow: Case, out: string): Promise<{ peak: number; fields: number }> {
    const { cells } = await runCase(flow, { out });
    const { fields, alternate = "" } = (await build(planCase(flow).order, false)).description;
    const components = Object.values(fields).reduce((sum, count) => sum + count) - (fields[alternate] ?? 0);
    return { peak: 1024 * process.resourceUsage().maxRSS, fields: 8 * cells * components };
  },

  /** Whole bytes by which the heap grows in a step, once the engine has optimised the loop. */
  async garbage(flow: Case, backend: Solver["backend"]): Promise<number> {
    const solver = await start(flow, backend);
    const growths = [0, 1, 2, 3].map(() => {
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

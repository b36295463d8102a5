/** How benchmarks time things. Rivals take turns, so that a slow spell of the machine meets them all. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../generator/installation.js";

export interface Figure {
  readonly what: string;
  readonly value: number;
  readonly atLeast?: number;
  readonly atMost?: number;
}

const ROUNDS = 9;
const WARM_UP_SECONDS = 0.4;
const TURN_SECONDS = 0.06;

export function secondsFor(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Seconds per call, over as many calls as fill the time. */
function repeatFor(seconds: number, work: () => void): number {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < 1000 * seconds; calls++) work();
  return (performance.now() - start) / 1000 / calls;
}

/** The seconds that one call of each rival takes in its best turn. */
export function race(rivals: readonly (() => void)[]): number[] {
  for (const work of rivals) repeatFor(WARM_UP_SECONDS, work);
  const best = rivals.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    rivals.forEach((work, n) => (best[n] = Math.min(best[n], repeatFor(TURN_SECONDS, work))));
  }
  return best;
}

export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "kinegen-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The output of a fresh Node process. */
export function runNode(words: readonly string[], environment: Readonly<Record<string, string>> = {}): string {
  return execFileSync(process.execPath, words, {
    env: { ...process.env, ...environment },
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1 << 26,
  });
}

export function runKinegen(words: readonly string[], environment?: Readonly<Record<string, string>>): string {
  return runNode([packagePath("dist", "cli", "main.js"), ...words], environment);
}

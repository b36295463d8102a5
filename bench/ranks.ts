/** MPI ranks on this machine. It needs `mpirun` and `mpicc`. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Case } from "../api/case/case.js";
import type { Summary } from "../api/run/summary.js";
import { packagePath } from "../generator/installation.js";
import { gasFlow, spinFlow } from "./flows.js";
import { type Figure, inScratchFolder } from "./measure.js";

const ROUNDS = 4;
const RUNS: Readonly<Record<string, Case>> = {
  "juttner, order 3, 96²": { ...gasFlow({ order: 3 }, [96, 96]), time: { steps: 150 } },
  "spin-boltzmann, N = 32, 8 cells": { ...spinFlow({}, [8]), time: { steps: 1 } },
};

function mpirun(ranks: number, program: string, words: readonly string[] = []): string {
  const command = ["-n", String(ranks), process.execPath, packagePath("dist", program), ...words];
  return execFileSync("mpirun", command, { encoding: "utf8", stdio: "pipe" });
}

function steppingSeconds(flow: Case, ranks: number): Promise<number> {
  return inScratchFolder((folder) => {
    const output = { plots: false, vtk: false, checkpoints: false, historyEvery: 1e6 };
    writeFileSync(join(folder, "case.json"), JSON.stringify({ ...flow, output }));
    mpirun(ranks, "cli/main.js", ["run", join(folder, "case.json"), "--threads", "1", "--out", folder]);
    return (JSON.parse(readFileSync(join(folder, "summary.json"), "utf8")) as Summary).steppingSeconds;
  });
}

export async function ranks(): Promise<Figure[]> {
  const figures: Figure[] = [];
  try {
    figures.push(...(JSON.parse(mpirun(2, "bench/exchange.js")) as Figure[]));
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    return [{ what: `not measured: ${/\w.*/.exec(stderr || message)?.[0]}`, value: NaN }];
  }
  for (const [name, flow] of Object.entries(RUNS)) {
    const best = [Infinity, Infinity];
    for (let turn = 0; turn < 2 * ROUNDS; turn++)
      best[turn % 2] = Math.min(best[turn % 2], await steppingSeconds(flow, 1 + (turn % 2)));
    figures.push({ what: `${name}: ms a step on one rank`, value: (1000 * best[0]) / Number(flow.time?.steps) });
    figures.push({ what: `${name}: two ranks over one`, value: best[0] / best[1], atLeast: 1.6 });
  }
  return figures;
}

import { availableParallelism, cpus } from "node:os";
import { audits } from "../../bench/audits.js";
import { fourier } from "../../bench/fftw.js";
import { polylog } from "../../bench/gsl.js";
import { backends, collision, orders } from "../../bench/kernels.js";
import { lattice } from "../../bench/lattice.js";
import type { Figure } from "../../bench/measure.js";
import { memory } from "../../bench/memory.js";
import { growth, profile } from "../../bench/profile.js";
import { cavity, hermite, particles } from "../../bench/quantum.js";
import { ranks } from "../../bench/ranks.js";
import { ordinates, steady } from "../../bench/rarefied.js";
import { blast, fluxes } from "../../bench/relativistic.js";
import { rules } from "../../bench/rules.js";
import { spin } from "../../bench/spin.js";
import { start } from "../../bench/start.js";
import { threads } from "../../bench/threads.js";
import { twins } from "../../bench/twins.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import { aligned } from "../columns.js";

const BENCHMARKS: Readonly<Record<string, () => Promise<Figure[]>>> = {
  collision,
  backends,
  orders,
  threads,
  ranks,
  profile,
  growth,
  lattice,
  start,
  memory,
  audits,
  rules,
  polylog,
  hermite,
  particles,
  cavity,
  ordinates,
  steady,
  blast,
  fluxes,
  twins,
  spin,
  fourier,
};

/** A missed target is reported but is no error, since it says as much about the machine as about the code. */
export async function benchCommand(name?: string): Promise<void> {
  const names = Object.keys(BENCHMARKS);
  if (name !== undefined && !names.includes(name)) throw new InputError(unknownName("benchmark", name, names));
  console.log(`${cpus()[0]?.model ?? process.arch}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  for (const chosen of name === undefined ? names : [name]) {
    console.log(`\n${chosen}`);
    console.log(aligned((await BENCHMARKS[chosen]()).map(rowOf), "  "));
  }
}

function rowOf({ what, value, atLeast, atMost }: Figure): string[] {
  const target = atLeast !== undefined ? `at least ${atLeast}` : atMost !== undefined ? `at most ${atMost}` : "";
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  return [
    what,
    String(value < 100 ? Number(value.toPrecision(3)) : Math.round(value)),
    target,
    target && (met ? "met" : "MISSED"),
  ];
}

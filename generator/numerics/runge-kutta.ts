/** Explicit steps that are convex sums of forward steps, and so keep what those keep (Shu and Osher 1988). */
import type { Action } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import { Rational } from "../algebra/rational.js";
import { add, mul, named, sub } from "../ir/build.js";
import { load, Row, store } from "../ir/control.js";
import type { Kernel } from "../ir/expression.js";
import type { ExplicitTerm } from "./imex.js";

/** For each order, the share of the step at which each stage starts. It takes a forward step, and goes part of the way back. */
const TIMES = { 1: [0], 2: [0, 1], 3: [0, 1, 0.5] };

export function strongStabilityPreserving(
  order: 1 | 2 | 3,
  populations: number,
  explicit: ExplicitTerm,
): { kernels: Kernel[]; fields: Record<string, number>; step: Action[] } {
  const times = TIMES[order];
  const stages = times.map((time, stage): Kernel => {
    const back = Rational.one.minus(Rational.of(times[stage + 1] ?? 1).div(time + 1));
    const row = new Row("q", range(populations));
    const q = row.index((population) => population);
    const forward = named("forward", add(load("f", q), explicit.change(row)));
    const kept = stage === 0 && order > 1 ? [store("start", q, load("f", q))] : [];
    return {
      name: `advance${stage + 1}`,
      purpose: `Stage ${stage + 1} of a Runge-Kutta step of order ${order}.`,
      planes: row.counter,
      body: [...kept, store("f", q, add(forward, mul(back, sub(load("start", q), forward))))],
    };
  });
  const step = stages.flatMap(({ name }, stage): Action[] => [
    { kind: "clock", fraction: times[stage] },
    ...explicit.actions,
    { kind: "run", kernel: name },
  ]);
  return {
    kernels: [...explicit.kernels, ...stages],
    fields: { f: populations, ...explicit.fields, ...(order > 1 && { start: populations }) },
    step,
  };
}

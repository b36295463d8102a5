/** Explicit steps that are convex sums of forward steps, and so keep what those keep (Shu and Osher 1988). */
import { Rational } from "../algebra/rational.js";
import { load, store } from "../ir/control.js";
import type { Expr } from "../ir/expression.js";
import { formula } from "../notation/graph.js";
import { clock, isMark, type Stage } from "../plan/stage.js";
import type { Evolution } from "./evolution.js";

/** For each order, the share of the step at which each stage starts. It takes a forward step, and goes part of the way back. */
const TIMES = { 1: [0], 2: [0, 1], 3: [0, 1, 0.5] };

/** One that leaves the clock alone. */
export function forwardStep({ stages, planes, forward, set }: Evolution, name: string, purpose: string): Stage[] {
  return [...stages, { name, purpose, planes, body: set(forward) }];
}

const blend = (forward: Expr, start: Expr, back: Rational): Expr =>
  back.toNumber() === 0.5
    ? formula({ forward, start })`0.5 (forward + start)`
    : formula({ forward, start, back })`forward + back (start - forward)`;

/** @param suffix Ends the names of the kernels that update the solution. */
export function rungeKutta(
  order: 1 | 2 | 3,
  { stages, components, planes, forward, set, around = (kernel) => [kernel] }: Evolution,
  suffix: string = "",
): Stage[] {
  return TIMES[order].flatMap((time, stage, times) => {
    const back = Rational.one.minus(Rational.of(times[stage + 1] ?? 1).div(time + 1));
    const kept = stage === 0 && order > 1 ? components.map((q) => store("start", q, load("f", q))) : [];
    const body = [...kept, ...set(components.map((q, n) => blend(forward[n], load("start", q), back)))];
    const purpose = `Stage ${stage + 1} of a Runge-Kutta step of order ${order}.`;
    return [clock(time), ...stages, ...around({ name: `advance${stage + 1}${suffix}`, purpose, planes, body })];
  });
}

/** Strang's splitting: each of these steps, which must cover dt/2, and then the same in reverse. */
export function strang(sweeps: readonly (readonly Stage[])[]): Stage[] {
  return [sweeps, sweeps.toReversed()].flatMap((list, half) =>
    list.flat().map((stage) => (isMark(stage, "clock") ? clock((half + stage.fraction) / 2) : stage)),
  );
}

/** Tells a user at the start, and not after a million steps, that a run waits for a steady state that its inputs rule out. */
import { range } from "../../generator/algebra/lists.js";
import type { Signature } from "../../runtime/description.js";
import { short } from "../../runtime/errors.js";
import { Forecast, type Source } from "../../runtime/forecast.js";
import { dependsOnTime, type Given } from "../../runtime/inputs.js";
import type { Schedule } from "../../runtime/node/march.js";
import type { Problem } from "../../runtime/setup.js";
import { centreOf } from "../../runtime/slab.js";
import { ALONE } from "../../runtime/team.js";

/** Along each axis. The run itself follows every cell. */
const SAMPLES = 5;

export function restlessWarnings({ mapped, nodes }: Signature, problem: Problem, schedule: Schedule): string[] {
  const { axes, parameters, sides, start, dt } = problem;
  const { end, steps, tolerance } = schedule;
  // Only the kernels know the places of such grids, and the steps of a flow that sets its own pace.
  if (tolerance === undefined || mapped || nodes || dt === Infinity) return [];

  const sampled = (givens: readonly Given[], side?: number): Source[] => {
    const [xs, ys, zs] = range(3).map((n) => {
      const cells = axes[n]?.cells ?? 1;
      const spread = range(SAMPLES).map((k) => Math.round((k * (cells - 1)) / (SAMPLES - 1)));
      const indices = side !== undefined && side >> 1 === n ? [side % 2 === 0 ? -1 : cells] : [...new Set(spread)];
      return indices.map((index) => centreOf(axes[n], index));
    });
    const places = xs.flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => [x, y, z])));
    return givens.filter(({ profile }) => dependsOnTime(profile)).map((given) => ({ given, places }));
  };
  const sources = [...sampled(parameters), ...sides.flatMap(({ values }, side) => sampled(values, side))];
  const last = Math.min(end, start + steps * dt);
  const change = new Forecast(sources, ALONE, problem).changeAfter(last, tolerance);
  return change
    ? [`the flow cannot become steady, since ${change.input} still changes after the run's limit, t = ${short(last)}`]
    : [];
}

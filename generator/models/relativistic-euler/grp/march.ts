/** The classical rule of Runge and Kutta in a kernel. Each round takes one stage, so the slopes are emitted once. */
import { iterate } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { equations } from "../../../notation/graph.js";
import { either, type Vector } from "./vectors.js";

const STAGES = 4;
/** For slopes of order 1, either leaves an error of about 1e-8: steps of this length, or one stage over the short span. */
const LENGTHS = { LONGEST_STEP: 0.04, SHORT_SPAN: 1e-4 };
const MOST_ROUNDS = 100_000;

/** The solution of y′ = slopes(y) after `span`. Each cell takes as many steps as it needs. */
export function march(start: Vector, span: Expr, slopes: (y: Vector) => Vector): Vector {
  const plan = equations(LENGTHS, { STAGES, span })`
    isShort = abs(span) < SHORT_SPAN
    steps   = floor(abs(span) / LONGEST_STEP) + 1
    step    = span / steps
    rounds  = isShort ? 1 : STAGES steps`;
  const copies = ["total", "base", "probe"].flatMap((name) => start.map((value, q) => [`${name}${q}`, value]));
  const { values } = iterate("stage", MOST_ROUNDS, { round: 0, ...Object.fromEntries(copies) }, ([round, ...rest]) => {
    const [total, base, probe] = [0, 1, 2].map((n) => rest.slice(n * start.length, (n + 1) * start.length));
    const { count, isLast, done, vectors } = equations(plan, { STAGES, round, total, base, slope: slopes(probe) })`
      stage     = round - STAGES floor(round / STAGES)
      isLast    = stage > 2
      weight    = isShort ? 1 : (stage < 1 or isLast) ? 1 / 6 : 1 / 3
      change[i] = step slope[i]
      summed[i] = total[i] + weight change[i]
      ahead[i]  = base[i] + (stage < 2 ? 1 / 2 : 1) change[i]
      count     = round + 1
      done      = not (count < rounds)`;
    const { summed, ahead } = vectors;
    return { next: [count, ...summed, ...either(isLast, summed, base), ...either(isLast, summed, ahead)], done };
  });
  return values.slice(1, 1 + start.length);
}

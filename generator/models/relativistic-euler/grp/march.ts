/** The classical rule of Runge and Kutta in a kernel. Each round takes one stage, so the slopes are emitted once. */
import { Rational } from "../../../algebra/rational.js";
import { abs, add, div, floor, less, mul, named, not, or, select, sub } from "../../../ir/build.js";
import { iterate } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { either, plus, times, type Vector } from "./vectors.js";

const STAGES = 4;
/** For slopes of order 1, either leaves an error of about 1e-8: steps of this length, or one stage over the short span. */
const [LONGEST_STEP, SHORT_SPAN] = [0.04, 1e-4];
const MOST_ROUNDS = 100_000;

/** The solution of y′ = slopes(y) after `span`. Each cell takes as many steps as it needs. */
export function march(start: Vector, span: Expr, slopes: (y: Vector) => Vector): Vector {
  const isShort = named("isShort", less(abs(span), SHORT_SPAN));
  const steps = named("steps", add(floor(div(abs(span), LONGEST_STEP)), 1));
  const [step, rounds] = [div(span, steps), select(isShort, 1, mul(STAGES, steps))];
  const copies = ["total", "base", "probe"].flatMap((name) => start.map((value, q) => [`${name}${q}`, value]));
  const { values } = iterate("stage", MOST_ROUNDS, { round: 0, ...Object.fromEntries(copies) }, ([round, ...rest]) => {
    const [total, base, probe] = [0, 1, 2].map((n) => rest.slice(n * start.length, (n + 1) * start.length));
    const stage = sub(round, mul(STAGES, floor(div(round, STAGES))));
    const [change, isLast] = [times(step, slopes(probe)), less(2, stage)];
    const weight = select(isShort, 1, select(or(less(stage, 1), isLast), Rational.of(1, 6), Rational.of(1, 3)));
    const sum = plus(total, times(weight, change));
    const ahead = plus(base, times(select(less(stage, 2), 0.5, 1), change));
    return {
      next: [add(round, 1), ...sum, ...either(isLast, sum, base), ...either(isLast, sum, ahead)],
      done: not(less(add(round, 1), rounds)),
    };
  });
  return values.slice(1, 1 + start.length);
}

/**
 * Newton's method for equations of which nothing is known but a point that is usually near their root, such as the root of the step
 * before. If it fails from there, it aims to remove only a share of that point's residuals, and goes on from where that leads. So it
 * follows a straight path in what the equations balance, which stays within any convex set of those. A good guess costs nothing more.
 */
import { range } from "../algebra/lists.js";
import { and, less, NEVER, not, type Operand } from "../ir/build.js";
import { iterate } from "../ir/control.js";
import type { Expr } from "../ir/expression.js";
import { equations } from "../notation/graph.js";
import { solveLinear } from "./linear.js";
import { type Equations, newtonRound } from "./solve.js";

export interface Approach extends Pick<Equations, "start" | "residuals" | "admissible"> {
  /** For the sum of the residuals' sizes, so those must be in units of what they balance. */
  readonly tolerance: number;
  /** A larger one, for a point from which no unknown changes by more than this share of itself. */
  readonly settled?: number;
  readonly mostRounds?: number;
}

export interface Approached {
  /** It meets the tolerance. */
  readonly point: readonly Expr[];
  /** The point less this is the root, but for about the square of the tolerance. */
  readonly step: readonly Expr[];
  readonly root: readonly Expr[];
  readonly converged: Expr;
}

const MOST_ROUNDS = 1000;
const LIMITS = {
  /** The rounds of one attempt, and the part of its misfit that one at a share may leave. */
  PATIENCE: 10,
  LEFT: 1e-4,
  LEAST_SHARE: 1e-25,
};

export function approach(name: string, problem: Approach): Approached {
  const { start, admissible, tolerance, settled = 0, mostRounds = MOST_ROUNDS } = problem;
  const guesses = Object.values(start);
  if (guesses.length === 0) return { point: [], step: [], root: [], converged: not(NEVER) };
  const numbered = (stem: string, values: readonly Operand[]): Record<string, Operand> =>
    Object.fromEntries(values.map((value, j) => [`${stem}.${j}`, value]));
  const split = (all: readonly Expr[]): Expr[][] =>
    range(4).map((part) => all.slice(part * guesses.length, part < 3 ? (part + 1) * guesses.length : undefined));
  const memory = { "aim.share": 1, "aim.rounds": 0, "aim.first": 0, "aim.last": 0 };
  const first = {
    ...start,
    ...numbered("base", guesses),
    ...numbered(
      "aim",
      guesses.map(() => 0),
    ),
    ...memory,
  };

  const { values, converged } = iterate(name, mostRounds, first, (variables) => {
    const [trial, base, before, [share, rounds, opening, last]] = split(variables);
    const { residuals, jacobian } = newtonRound(name, problem, trial);
    const { aim, gap } = equations({ residuals, before, share, rounds })`
      aim[i] = rounds > 0 ? before[i] : (1 - share) residuals[i]
      gap[i] = residuals[i] - aim[i]`.vectors;
    const known = { trial, base, aim, gap, share, rounds, opening, last, tolerance, settled };
    const next = equations(known, LIMITS, {
      step: solveLinear(jacobian, gap),
      isAdmissible: admissible?.(trial) ?? true,
    })`
      misfit    = sum(abs(gap[i]))
      first     = rounds > 0 ? opening : misfit
      isSound   = isAdmissible and isFinite(misfit + sum(step))
      isSettled = settled > 0 and misfit <= settled and sum(max(abs(step[i]) - settled abs(trial[i]), 0)) <= 0
      isRoot    = isSound and share >= 1 and (misfit <= tolerance or isSettled)
      isReached = isSound and share < 1 and misfit <= LEFT first
      isLost    = not (isRoot or isReached) and (not isSound or rounds >= PATIENCE or (rounds > 1 and misfit > last))
      taken     = isRoot ? 2 : isReached ? min(3 share, 1) : isLost ? share / 4 : share   # 2 marks success
      count     = isReached or isLost ? 0 : rounds + 1
      kept[i]   = isRoot or isReached ? trial[i] : base[i]
      moved[i]  = isReached or isLost ? kept[i] : trial[i] - step[i]
      held[i]   = isRoot ? step[i] : aim[i]
      done      = isRoot or taken < LEAST_SHARE`;
    const { moved, kept, held } = next.vectors;
    return { next: [...moved, ...kept, ...held, next.taken, next.count, next.first, next.misfit], done: next.done };
  });
  const [root, point, step, [share]] = split(values);
  return { point, step, root, converged: and(converged, less(1, share)) };
}

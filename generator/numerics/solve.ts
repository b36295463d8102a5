/**
 * The one root finder: Newton's method, with the safeguards that a problem asks for and no others. Each cell stops by itself.
 * A round proposes a point and says whether it is the last. A bracket or a line search may then put another in its place.
 */
import { add, and, isZero, less, named, NEVER, not, type Operand, or, select, ZERO } from "../ir/build.js";
import { iterate } from "../ir/control.js";
import { differentiate } from "../ir/differentiate.js";
import type { Expr } from "../ir/expression.js";
import { scopesOf } from "../ir/walk.js";
import { equations, formula, vector } from "../notation/graph.js";
import { type Matrix, solveInOrder, solveLinear } from "./linear.js";
import { magnitudesOf } from "./magnitude.js";

type Point = readonly Expr[];

export interface Equations {
  /** Named unknowns with their first guesses. The functions below get them as a list, in this order. */
  readonly start: Readonly<Record<string, Operand>>;
  /** As many as there are unknowns. */
  residuals(unknowns: Point): readonly Expr[];
  /** In place of the derivatives of the residuals. */
  jacobian?(unknowns: Point): Matrix;
  /** False saves the selections, where no leading minor of the Jacobian vanishes. */
  readonly pivoting?: boolean;
  /** Where the residuals make sense. A step is halved until it ends there. */
  admissible?(unknowns: Point): Expr;
  /** A step is also halved until it lowers the residuals, for which they are worked out again. */
  readonly descending?: boolean;
  /**
   * For one unknown, whose residual is negative at the low end and positive at the high one. Bisection then takes the place of
   * the line search, and what is not admissible must lie below the root.
   */
  readonly bracket?: readonly [low: Operand, high: Operand];
  /** What counts as a large change of each unknown. No step is more than half of it, and one below 1e-7 of it is the last. */
  scales?(unknowns: Point): readonly Operand[];
  /** Another test of whether a step is the last, and perhaps another point to go to than Newton's. */
  tuned?(round: Round): { readonly done: Expr; readonly next?: Point };
  /** Cells whose root is not wanted. They stop after one round, and count as converged. */
  readonly unless?: Expr;
  readonly mostRounds?: number;
  /** Whether to count the rounds. */
  readonly counted?: boolean;
}

/** Newton's method goes from `unknowns` to `unknowns - step`. */
export interface Round {
  readonly unknowns: Point;
  readonly residuals: readonly Expr[];
  readonly jacobian: Matrix;
  readonly step: readonly Expr[];
}

interface Proposal {
  readonly next: Point;
  readonly done: Expr;
  /** What is to be remembered for the next round. */
  readonly kept?: Partial<Memory>;
}

export interface Solution {
  /** They mean nothing where `converged` is false. */
  readonly values: Point;
  readonly converged: Expr;
  /** 0 unless they are `counted`. */
  readonly rounds: Expr;
}

/** What features keep from round to round: the bracket, the last misfit, 1 once the line search has failed, and the count. */
type Memory = Record<"low" | "high" | "misfit" | "stuck" | "rounds", Expr>;

const ALWAYS = not(NEVER);
const MOST_ROUNDS = 80;
const MOST_HALVINGS = 60;
const LIMITS = {
  /** Convergence is quadratic, so after a step of this share of the scales the error is about 1e-14. */
  LAST_STEP: 1e-7,
  /** Misfits: one that cannot be bettered, one from which a step ends at rounding, and the most that rounding explains. */
  EXACT: 1e-16,
  NEAR: 1e-9,
  ROUNDING: 1e-13,
  /** Terms smaller than this have lost digits to underflow. */
  TINY: 1e-290,
};

export function solve(name: string, problem: Equations): Solution {
  const { start, bracket, unless, mostRounds = MOST_ROUNDS } = problem;
  const count = Object.keys(start).length;
  if (count === 0) throw new RangeError(`${name} has no unknown`);
  if (bracket && count > 1) throw new RangeError(`${name} has ${count} unknowns, but a bracket holds only one`);
  const isSearched = !bracket && Boolean(problem.admissible ?? problem.descending);
  const first = {
    ...(bracket && { low: bracket[0], high: bracket[1] }),
    ...(!problem.scales && !problem.tuned && { misfit: 1 }),
    ...(isSearched && { stuck: 0 }),
    ...(problem.counted && { rounds: 0 }),
  };
  const keys = Object.keys(first) as (keyof Memory)[];
  const memoryIn = (variables: Point): Memory =>
    Object.fromEntries(keys.map((key, n) => [key, variables[count + n]])) as Memory;
  const unused = (key: string): string => (key in start ? unused(`${key}0`) : key);
  const all = { ...start, ...Object.fromEntries(keys.map((key) => [unused(key), first[key] as Operand])) };

  const { values, converged } = iterate(name, mostRounds, all, (variables) => {
    const memory = memoryIn(variables);
    const round = newtonRound(name, problem, variables.slice(0, count));
    const proposal = propose(problem, round, memory);
    const guard = bracket ? bisected : isSearched ? searched : undefined;
    const { next, done, kept } = guard?.(problem, round, proposal, memory) ?? proposal;
    const later = { ...proposal.kept, ...kept, ...(problem.counted && { rounds: add(memory.rounds, 1) }) };
    return { next: [...next, ...keys.map((key) => later[key] as Expr)], done: unless ? or(unless, done) : done };
  });

  const { stuck, rounds = ZERO } = memoryIn(values);
  const isFound = isSearched ? and(converged, or(unless ?? NEVER, less(stuck, 1))) : converged;
  return { values: values.slice(0, count), converged: isFound, rounds };
}

export function newtonRound(name: string, problem: Equations, unknowns: Point): Round {
  const residuals = problem.residuals(unknowns);
  if (residuals.length !== unknowns.length)
    throw new RangeError(`${name} has ${residuals.length} residual(s) for ${unknowns.length} unknown(s)`);
  const jacobian = problem.jacobian?.(unknowns) ?? jacobianOf(residuals, unknowns);
  const idle = Object.keys(problem.start).find((_, j) => jacobian.every((row) => isZero(row[j])));
  if (idle) throw new RangeError(`no residual of ${name} depends on ${idle}`);
  const step = (problem.pivoting === false ? solveInOrder : solveLinear)(jacobian, residuals);
  return { unknowns, residuals, jacobian, step: step.map((part) => named("step", part)) };
}

function jacobianOf(residuals: readonly Expr[], unknowns: Point): Matrix {
  const columns = unknowns.map((unknown) => differentiate(residuals, unknown));
  return residuals.map((_, i) => columns.map((column) => column[i]));
}

function propose({ scales, tuned }: Equations, round: Round, memory: Memory): Proposal {
  const plain = vector(round)`unknowns[i] - step[i]`;
  const own = scales && damped(round, scales(round.unknowns));
  if (!tuned) return own ?? untilRounding(round, plain, memory.misfit);
  const { next = own?.next ?? plain, done } = tuned(round);
  return { next, done };
}

function damped(round: Round, scales: readonly Operand[]): Proposal {
  const { done, vectors } = equations(round, LIMITS, { scales })`
    stepSize = sum(abs(step[i] / scales[i]))
    damping  = 0.5 / max(stepSize, 0.5)
    next[i]  = unknowns[i] - damping step[i]
    done     = stepSize <= LAST_STEP`;
  return { next: vectors.next, done };
}

/** The test that needs no scales. It ends on a point whose own residuals are lost in rounding. */
function untilRounding(round: Round, proposed: Point, before: Expr): Proposal {
  const { misfitOf, isMeasured } = yardstick(round);
  const { misfit, done, vectors } = equations(round, LIMITS, { misfitOf, isMeasured, proposed, before })`
    misfit  = misfitOf(residuals)
    done    = isMeasured and misfit <= (before <= NEAR ? ROUNDING : EXACT)
    next[i] = done ? unknowns[i] : proposed[i]`;
  return { next: vectors.next, done, kept: { misfit } };
}

/** Measures each residual by its terms, and by what the unknowns add to it. So no choice of units changes a misfit. */
function yardstick(round: Round): { misfitOf(residuals: readonly Expr[]): Expr; isMeasured: Expr } {
  const terms = magnitudesOf(round.residuals, scopesOf(round.unknowns[0])[0]);
  const { isMeasured, vectors } = equations(round, LIMITS, { terms })`
    size[i]    = terms[i] + sum(abs(jacobian[i][j] unknowns[j]))
    weight[i]  = size[i] > TINY ? 1 / size[i] : 0
    isMeasured = isFinite(sum(size))`;
  return { isMeasured, misfitOf: (r) => formula(vectors, { r })`sqrt(sum((weight[i] r[i])^2))` };
}

/** Narrows the bracket, and goes to its middle where the step would leave it. */
function bisected({ admissible }: Equations, round: Round, proposal: Proposal, memory: Memory): Proposal {
  const [x] = round.unknowns;
  const isReal = admissible?.([x]) ?? ALWAYS;
  const { below, above, taken, isLast } = equations(round, proposal, memory, { x, isReal })`
    isBelow = not isReal or residuals[0] < 0
    below   = isBelow ? x : low
    above   = isBelow ? high : x
    isLast  = isReal and done
    taken   = isLast or (isReal and below < next[0] < above) ? next[0] : 0.5 (below + above)`;
  return { next: [taken], done: isLast, kept: { low: below, high: above } };
}

/** Halves the step until its end will do. If none will, the cell stays where it is and gives up. */
function searched(problem: Equations, round: Round, { next, done }: Proposal): Proposal {
  const { unknowns } = round;
  const isLower = (trial: Point): Expr =>
    formula(round, LIMITS, yardstick(round), { found: problem.residuals(trial) })`
      misfitOf(found) < max(misfitOf(residuals), NEAR)`;
  const isAdmissible = (trial: Point): Expr => problem.admissible?.(trial) ?? ALWAYS;
  const start = Object.fromEntries(next.map((value, j) => [`trial${j}`, value]));
  const search = iterate("search", MOST_HALVINGS, start, (trial) => {
    const willDo = and(isAdmissible(trial), problem.descending ? isLower(trial) : ALWAYS);
    return {
      next: vector({ willDo, trial, unknowns })`willDo ? trial[i] : 0.5 (trial[i] + unknowns[i])`,
      done: willDo,
    };
  });
  return {
    next: search.values.map((value, j) => select(search.converged, value, unknowns[j])),
    done: or(and(done, isAdmissible(next)), not(search.converged)),
    kept: { stuck: select(search.converged, 0, 1) },
  };
}

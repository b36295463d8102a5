/** The exact solution of Riemann's problem at a face, with motion along the face (Pons, Martí and Müller 2000). */
import {
  abs,
  add,
  and,
  div,
  exact,
  less,
  lessEqual,
  max,
  min,
  mul,
  named,
  neg,
  or,
  select,
  sqrt,
  sub,
} from "../../../ir/build.js";
import { iterate } from "../../../ir/control.js";
import { linearise } from "../../../ir/differentiate.js";
import type { Expr } from "../../../ir/expression.js";
import { log } from "../../../ir/elementary.js";
import { BACK, DOPPLER, type Frame, PRESSURE } from "./frame.js";
import { either, type Vector } from "./vectors.js";
import { fanTo, type Wave, waveTo } from "./wave.js";

/** A wave, in the frame in which it runs to the left. */
export interface Side extends Wave {
  readonly frame: Frame;
}

export interface Riemann {
  /** Whether the face lies to the left of the contact. */
  readonly isLeftNear: Expr;
  /** The wave on the face's side of the contact. If the face lies inside it, it is cut off there. */
  readonly near: Side;
  readonly far: Side;
  /** Whether the face lies ahead of the near wave, or inside it. */
  readonly isSupersonic: Expr;
  readonly isSonic: Expr;
  /** The point at the face, in the frame of the near wave. */
  readonly point: Vector;
  /** Not if the gases part and leave a vacuum. */
  readonly isSolved: Expr;
}

/** In ln p. Convergence is quadratic, so after the last step the error is about 1e-14. */
const [LAST_STEP, LONGEST_STEP] = [1e-7, 4];
/** A pressure that lies further than this in ln p from both that are given counts as none. */
const FARTHEST = 60;
const MOST_ROUNDS = 60;

/** Newton's method for a rising function. It bisects where a step would leave what is known to hold the root. */
function rootOf(name: string, guess: Expr, bounds: Vector, f: (x: Expr) => Expr): { root: Expr; converged: Expr } {
  const { values, converged } = iterate(
    name,
    MOST_ROUNDS,
    { rise: guess, low: bounds[0], high: bounds[1] },
    ([x, below, above]) => {
      const {
        values: [value],
        jacobian: [[slope]],
      } = linearise(([at]) => [f(at)], [x]);
      const [low, high] = either(less(value, 0), [x, above], [below, x]);
      const step = named("step", min(max(div(value, slope), -LONGEST_STEP), LONGEST_STEP));
      const [next, done] = [sub(x, step), lessEqual(abs(step), LAST_STEP)];
      const isTaken = or(done, and(less(low, next), less(next, high)));
      return { next: [select(isTaken, next, mul(0.5, add(low, high))), low, high], done };
    },
  );
  return { root: values[0], converged };
}

/** The two waves that leave the same pressure and velocity. Their frames face each other, so z z = 1 there. */
function outerWaves(frame: Frame, primitives: readonly Vector[]): { sides: Side[]; converged: Expr } {
  const frames = [frame, frame.facingTo(exact(-1))];
  const points = frames.map((own, n) => own.pointOf(primitives[n]));
  const gap = named("gap", log(div(points[0][PRESSURE], points[1][PRESSURE])));
  const wavesAt = (rise: Expr): Wave[] => points.map((point, n) => waveTo(frame, point, add(rise, mul(n, gap))));
  const closing = ([left, right]: readonly Vector[]): Expr => log(mul(left[DOPPLER], right[DOPPLER]));

  const yields = points.map((point) => mul(frame.admittance(point), point[PRESSURE]));
  const acoustic = div(sub(closing(points), mul(yields[1], gap)), add(...yields));
  const [lower, higher] = [min(neg(gap), 0), max(neg(gap), 0)];
  const { root, converged } = rootOf(
    "star",
    min(max(acoustic, sub(lower, 1)), add(higher, 1)),
    [sub(lower, FARTHEST), add(higher, FARTHEST)],
    (rise) => neg(closing(wavesAt(rise).map(({ behind }) => behind))),
  );
  const waves = wavesAt(select(converged, root, 0));
  // Both take the mean velocity, which is exactly 0 at a wall.
  const dopplers = waves.map(({ behind }, n) => sqrt(div(behind[DOPPLER], waves[1 - n].behind[DOPPLER])));
  const sides = waves.map((wave, n) => ({ ...wave, frame: frames[n], behind: wave.behind.with(DOPPLER, dopplers[n]) }));
  return { sides, converged };
}

function sideOf(isFirst: Expr, first: Side, second: Side): Side {
  const [facing, rise, head, tail] = either(
    isFirst,
    ...([first, second].map((side) => [side.frame.facing, side.rise, side.head, side.tail]) as [Expr[], Expr[]]),
  );
  return {
    ...{ frame: first.frame.facingTo(facing), rise, isShock: less(0, rise), head, tail },
    ahead: either(isFirst, first.ahead, second.ahead),
    behind: either(isFirst, first.behind, second.behind),
  };
}

/** @param primitives ρ, p and the four-velocity, to the left and to the right. */
export function solveFace(frame: Frame, primitives: readonly Vector[]): Riemann {
  const {
    sides: [left, right],
    converged,
  } = outerWaves(frame, primitives);
  const isLeftNear = named("isLeftNear", lessEqual(1, left.behind[DOPPLER]));
  const [whole, far] = [sideOf(isLeftNear, left, right), sideOf(isLeftNear, right, left)];
  const isSupersonic = named("isSupersonic", lessEqual(0, whole.head));
  const isSonic = named("isSonic", and(less(whole.head, 0), less(0, whole.tail)));

  const guess = select(isSonic, div(mul(whole.rise, whole.head), sub(whole.head, whole.tail)), 0);
  const sonic = rootOf("sonic", guess, [sub(whole.rise, 1), exact(1)], (rise) =>
    select(isSonic, neg(frame.speeds(fanTo(frame, whole.ahead, rise))[BACK]), rise),
  );
  const near = {
    ...whole,
    behind: either(isSonic, fanTo(frame, whole.ahead, sonic.root), whole.behind),
    rise: select(isSonic, sonic.root, whole.rise),
  };
  const point = either(isSupersonic, near.ahead, near.behind);
  return { isLeftNear, near, far, isSupersonic, isSonic, point, isSolved: and(converged, sonic.converged) };
}

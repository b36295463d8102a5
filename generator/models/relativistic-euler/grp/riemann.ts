/** The exact solution of Riemann's problem at a face, with motion along the face (Pons, Martí and Müller 2000). */
import { add, and, exact, less, lessEqual, named, neg, select, sub } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, formula, vector } from "../../../notation/graph.js";
import { solve } from "../../../numerics/solve.js";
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
const LAST_STEP = 1e-7;
const LONGEST_STEP = 4;
/** A pressure that lies further than this in ln p from both that are given counts as none. */
const FARTHEST = 60;

/** The rise of ln p at which a rising function vanishes. */
function rootOf(
  name: string,
  guess: Expr,
  bracket: [Expr, Expr],
  f: (x: Expr) => Expr,
): { root: Expr; converged: Expr } {
  const { values, converged } = solve(name, {
    start: { rise: guess },
    residuals: ([rise]) => [f(rise)],
    bracket,
    tuned({ unknowns: [rise], step: [whole] }) {
      const { next, done } = equations({ rise, whole, LAST_STEP, LONGEST_STEP })`
        step = min(max(whole, -LONGEST_STEP), LONGEST_STEP)
        next = rise - step
        done = abs(step) <= LAST_STEP`;
      return { next: [next], done };
    },
    mostRounds: 60,
  });
  return { root: values[0], converged };
}

/** The two waves that leave the same pressure and velocity. Their frames face each other, so z z = 1 there. */
function outerWaves(frame: Frame, primitives: readonly Vector[]): { sides: Side[]; converged: Expr } {
  const frames = [frame, frame.facingTo(exact(-1))];
  const points = frames.map((own, n) => own.pointOf(primitives[n]));
  const p = points.map((point) => point[PRESSURE]);
  const admittance = points.map((point) => frame.admittance(point));
  const closing = (both: readonly Vector[]): Expr =>
    formula({ z: both.map((point) => point[DOPPLER]) })`log(z[0] z[1])`;
  const { gap, guess, low, high } = equations({ p, admittance, closing, points, FARTHEST })`
    gap      = log(p[0] / p[1])
    yield[i] = admittance[i] p[i]
    acoustic = (closing(points) - yield[1] gap) / (yield[0] + yield[1])
    lower    = min(-gap, 0)
    higher   = max(-gap, 0)
    guess    = min(max(acoustic, lower - 1), higher + 1)
    low      = lower - FARTHEST
    high     = higher + FARTHEST`;
  const wavesAt = (rise: Expr): Wave[] => [waveTo(frame, points[0], rise), waveTo(frame, points[1], add(rise, gap))];
  const { root, converged } = rootOf("star", guess, [low, high], (rise) =>
    neg(closing(wavesAt(rise).map(({ behind }) => behind))),
  );
  const waves = wavesAt(select(converged, root, 0));
  // Both take the mean velocity, which is exactly 0 at a wall.
  const z = waves.map(({ behind }) => behind[DOPPLER]);
  const dopplers = vector({ z, other: z.toReversed() })`sqrt(z[i] / other[i])`;
  const sides = waves.map((wave, n) => ({ ...wave, frame: frames[n], behind: wave.behind.with(DOPPLER, dopplers[n]) }));
  return { sides, converged };
}

function sideOf(isFirst: Expr, first: Side, second: Side): Side {
  const numbersOf = ({ frame, rise, head, tail }: Side): Vector => [frame.facing, rise, head, tail];
  const [facing, rise, head, tail] = either(isFirst, numbersOf(first), numbersOf(second));
  return {
    frame: first.frame.facingTo(facing),
    rise,
    isShock: less(0, rise),
    head,
    tail,
    ahead: either(isFirst, first.ahead, second.ahead),
    behind: either(isFirst, first.behind, second.behind),
  };
}

/** @param primitives ρ, p and the four-velocity, to the left and to the right. */
export function solveFace(frame: Frame, primitives: readonly Vector[]): Riemann {
  const { sides, converged } = outerWaves(frame, primitives);
  const [left, right] = sides;
  const isLeftNear = named("isLeftNear", lessEqual(1, left.behind[DOPPLER]));
  const whole = sideOf(isLeftNear, left, right);
  const far = sideOf(isLeftNear, right, left);
  const { isSupersonic, isSonic, guess } = equations(whole)`
    isSupersonic = head >= 0
    isSonic      = head < 0 < tail
    guess        = isSonic ? rise head / (head - tail) : 0`;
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

/** Steps (b) to (f) of Sec. II, for as many trials as fall into one step of time. */
import { range } from "../../algebra/lists.js";
import {
  abs,
  add,
  and,
  div,
  dot,
  floor,
  less,
  lessEqual,
  max,
  min,
  mul,
  named,
  neg,
  not,
  ONE,
  parameter,
  select,
  sqrt,
  square,
  sub,
  ZERO,
} from "../../ir/build.js";
import { demand, iterateNamed } from "../../ir/control.js";
import type { Expr, Kernel, Put } from "../../ir/expression.js";
import { MOST_ROUNDS } from "../../ir/pools.js";
import { boundedFormula, upTo } from "../../numerics/bounded-formula.js";
import { PI } from "../../ir/constants.js";
import { log } from "../../ir/elementary.js";
import { halfCircle, Stream } from "../../numerics/random.js";
import { endsOf, keep, kept, PARTICLES, setVelocity, velocityOf } from "./chain.js";
import { Mesh } from "./mesh.js";
import { hasMesh, type ParticleOptions } from "./options.js";

/** Room for the rounding of a bound that is reached. */
const SLACK = 1 + 1e-9;

/** Eq. 1.2. `normal` is the part of w - v along e. */
export function collide(
  v: readonly Expr[],
  w: readonly Expr[],
  e: readonly Expr[],
): { after: Expr[][]; normal: Expr; speed: Expr } {
  const relative = range(3).map((axis) => sub(w[axis], v[axis]));
  const normal = named("normal", dot(e, relative));
  const kick = e.map((part) => mul(part, normal));
  const after = [v.map((part, axis) => add(part, kick[axis])), w.map((part, axis) => sub(part, kick[axis]))];
  return { after, normal, speed: sqrt(dot(relative, relative)) };
}

/** What chance decides in a trial: two different particles, a direction, and the threshold of step (d). */
type Draw = Record<"i" | "j" | "ex" | "ey" | "ez" | "threshold", Expr>;

/** Even a NaN gives particles within the pool. */
function drawPair(stream: Stream): Expr[] {
  const below = (count: Expr): Expr => min(max(0, floor(mul(stream.uniform(), count))), sub(count, 1));
  const [i, other] = [below(PARTICLES), below(sub(PARTICLES, 1))];
  return [i, select(less(other, i), other, add(other, 1))];
}

/**
 * e and -e make the same collision, so half the sphere is enough. The pair was drawn a trial earlier, and that of the
 * next trial is drawn now, so that memory has time to deliver them.
 */
function draw(stream: Stream, [i, j]: readonly Expr[]): Draw & Record<"nextI" | "nextJ", Expr> {
  const [nextI, nextJ] = drawPair(stream);
  const [x, y] = halfCircle(stream.uniform());
  const ez = sub(mul(2, stream.uniform()), 1);
  const radius = named("radius", sqrt(max(sub(1, square(ez)), 0)));
  return { i, j, nextI, nextJ, ex: mul(radius, x), ey: mul(radius, y), ez, threshold: stream.uniform() };
}

/** In units of its mean. */
export const waitingTime = ({ waiting }: ParticleOptions, stream: Stream): Expr =>
  waiting === "fixed" ? ONE : neg(log(stream.uniform()));

interface Trial {
  /** Y B, and the bound on it of Eqs. 2.8 and 2.9. */
  readonly intensity: Expr;
  readonly bound: Expr;
  /** What an accepted trial does, and the `fastest` and `fullest` that then hold. */
  readonly puts: readonly Put[];
  readonly fastest: Expr;
  readonly fullest: Expr;
}

function trial(options: ParticleOptions, { i, j, ex, ey, ez }: Draw, fastest: Expr, fullest: Expr): Trial {
  const particles = [i, j];
  const before = particles.map((particle, n) => velocityOf(particle, "vw"[n]));
  const { after, normal, speed } = collide(before[0], before[1], [ex, ey, ez]);
  const limit = mul(2, sqrt(fastest));
  const B = boundedFormula(String(options.kernel), {
    g: upTo(speed, limit),
    gn: upTo(abs(normal), limit),
    c: upTo(select(less(0, speed), min(div(abs(normal), speed), 1), 0), ONE),
  });

  const mesh = new Mesh(options, kept("meshWidth"));
  const [unit, targets] = [mesh.unit(kept("density")), hasMesh(options) ? after.map((v) => mesh.sharesOf(v)) : []];
  const counts = targets.map((shares) => shares.map((share) => mesh.countIn(share)));
  const [x, y] = targets.map((shares, n) =>
    upTo(
      mul(
        unit,
        max(
          dot(
            shares.map(({ weight }) => weight),
            counts[n],
          ),
          0,
        ),
      ),
      mul(unit, fullest),
    ),
  );
  const Y = boundedFormula(String(options.enhancement), { x, y });
  const moves = targets.flatMap((shares, n) => [...mesh.enter(mesh.sharesOf(before[n]), -1), ...mesh.enter(shares, 1)]);
  return {
    intensity: named("intensity", mul(Y.value, B.value)),
    bound: named("bound", mul(Y.high, B.high)),
    puts: [...particles.flatMap((particle, n) => setVelocity(particle, after[n])), ...moves],
    fastest: max(fastest, ...after.map((v) => dot(v, v))),
    // Both particles may land in one cell.
    fullest: targets.length > 0 ? max(fullest, add(max(...counts.flat()), 2)) : ZERO,
  };
}

export function trials(options: ParticleOptions): Kernel {
  const first = Stream.at(kept);
  const start = {
    ...draw(first, drawPair(first)),
    ...first.terms,
    ...{ left: parameter("dt"), owed: kept("owed"), fastest: kept("fastest"), fullest: kept("fullest") },
    ...{ made: kept("trials"), accepted: 0, sound: 1, feasible: 1 },
  };
  const { values: last, converged } = iterateNamed("trial", MOST_ROUNDS, start, (now) => {
    const { intensity, bound, puts, ...raised } = trial(options, now, now.fastest, now.fullest);
    // Eq. 2.10. The wait that is still owed when the step ends is carried into the next.
    const rate = named("rate", mul(2, PI, kept("density"), sub(PARTICLES, 1), bound));
    const expected = named("expected", mul(rate, now.left));
    const feasible = less(expected, MOST_ROUNDS / 2);
    const happens = named("happens", and(feasible, less(now.owed, expected)));
    const accept = named("accept", and(happens, less(mul(now.threshold, bound), intensity)));
    // The next trial is drawn beside this one, so that the processor need not wait for either.
    const stream = Stream.at((term) => now[term]);
    const next = {
      ...draw(stream, [now.nextI, now.nextJ]),
      owed: select(happens, waitingTime(options, stream), sub(now.owed, expected)),
      ...stream.terms,
      left: sub(now.left, div(now.owed, rate)),
      fastest: select(accept, raised.fastest, now.fastest),
      fullest: select(accept, raised.fullest, now.fullest),
      made: add(now.made, select(happens, 1, 0)),
      accepted: add(now.accepted, select(accept, 1, 0)),
      sound: select(and(lessEqual(0, intensity), lessEqual(intensity, mul(SLACK, bound))), now.sound, 0),
      feasible: select(feasible, 1, 0),
    };
    return {
      next,
      done: not(happens),
      effects: { when: accept, puts },
      upcoming: [next.nextI, next.nextJ].flatMap(endsOf),
    };
  });
  const { owed, fastest, fullest, made, accepted } = last;
  return {
    name: "collide",
    purpose: "The trials of one step, each of which may make two particles collide.",
    body: [
      demand(
        and(converged, less(0, last.feasible)),
        "dt",
        "holds over 1e9 trials; shorten it, widen the cells, or use a kernel that has a bound",
      ),
      demand(less(0, last.sound), "kernel", "times enhancement is negative, not a number, or above its bound"),
      ...keep({
        ...{ owed, fastest, fullest, trials: made, frequency: div(mul(2, accepted), mul(PARTICLES, parameter("dt"))) },
        ...Stream.at((term) => last[term]).terms,
      }),
    ],
  };
}

/** Steps (b) to (f) of Sec. II, for as many trials as fall into one step of time. */
import { add, and, dot, less, max, mul, named, neg, not, ONE, parameter, ZERO } from "../../ir/build.js";
import { demand, iterateNamed } from "../../ir/control.js";
import type { Expr, Kernel, Put } from "../../ir/expression.js";
import { MOST_ROUNDS } from "../../ir/pools.js";
import { boundedFormula, upTo } from "../../numerics/bounded-formula.js";
import { log } from "../../ir/elementary.js";
import { equations, formula } from "../../notation/graph.js";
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
  const { normal, speed, vectors } = equations({ v, w, e })`
    relative[i] = w[i] - v[i]
    speed       = sqrt(dot(relative, relative))
    normal      = dot(e, relative)
    vAfter[i]   = v[i] + e[i] normal
    wAfter[i]   = w[i] - e[i] normal`;
  return { after: [vectors.vAfter, vectors.wAfter], normal, speed };
}

/** What chance decides in a trial: two different particles, a direction, and the threshold of step (d). */
type Draw = Record<"i" | "j" | "ex" | "ey" | "ez" | "threshold", Expr>;

/** Even a NaN gives particles within the pool. */
function drawPair(stream: Stream): Expr[] {
  const { first, second } = equations({ N: PARTICLES, r: [stream.uniform(), stream.uniform()] })`
    below(share, count) = min(max(0, floor(share count)), count - 1)
    first               = below(r[0], N)
    other               = below(r[1], N - 1)
    second              = other < first ? other : other + 1`;
  return [first, second];
}

/**
 * e and -e make the same collision, so half the sphere is enough. The pair was drawn a trial earlier, and that of the
 * next trial is drawn now, so that memory has time to deliver them.
 */
function draw(stream: Stream, [i, j]: readonly Expr[]): Draw & Record<"nextI" | "nextJ", Expr> {
  const [nextI, nextJ] = drawPair(stream);
  const [x, y] = halfCircle(stream.uniform());
  const { ex, ey, ez } = equations({ x, y, r: stream.uniform() })`
    ez     = 2 r - 1
    radius = sqrt(max(1 - ez^2, 0))
    ex     = radius x
    ey     = radius y`;
  return { i, j, nextI, nextJ, ex, ey, ez, threshold: stream.uniform() };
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
  const { limit, gn, c } = equations({ fastest, normal, g: speed })`
    limit = 2 sqrt(fastest)
    gn    = abs(normal)
    c     = g > 0 ? min(gn / g, 1) : 0`;
  const B = boundedFormula(String(options.kernel), { g: upTo(speed, limit), gn: upTo(gn, limit), c: upTo(c, ONE) });

  const mesh = new Mesh(options, kept("meshWidth"));
  const unit = mesh.unit(kept("density"));
  const targets = hasMesh(options) ? after.map((v) => mesh.sharesOf(v)) : [];
  const counts = targets.map((shares) => shares.map((share) => mesh.countIn(share)));
  const [x, y] = targets.map((shares, n) => {
    const occupation = formula({ unit, shares, counts: counts[n] })`unit max(sum(shares[l].weight counts[l]), 0)`;
    return upTo(occupation, mul(unit, fullest));
  });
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
    left: parameter("dt"),
    owed: kept("owed"),
    fastest: kept("fastest"),
    fullest: kept("fullest"),
    made: kept("trials"),
    accepted: 0,
    sound: 1,
    feasible: 1,
  };
  const { values: last, converged } = iterateNamed("trial", MOST_ROUNDS, start, (now) => {
    const tried = trial(options, now, now.fastest, now.fullest);
    // The next trial is drawn beside this one, so that the processor need not wait for either.
    const stream = Stream.at((term) => now[term]);
    const drawn = draw(stream, [now.nextI, now.nextJ]);
    const wait = waitingTime(options, stream);
    const scope = { now, tried, wait, n: kept("density"), N: PARTICLES, MOST_ROUNDS, SLACK };
    const { happens, accept, owed, left, fastest, fullest, made, accepted, sound, feasible } = equations(scope)`
      rate     = 2 pi n (N - 1) tried.bound                  # Eq. 2.10
      expected = rate now.left
      fits     = expected < MOST_ROUNDS / 2
      happens  = fits and now.owed < expected
      accept   = happens and now.threshold tried.bound < tried.intensity
      owed     = happens ? wait : now.owed - expected        # carried into the next step, if this one ends first
      left     = now.left - now.owed / rate
      fastest  = accept ? tried.fastest : now.fastest
      fullest  = accept ? tried.fullest : now.fullest
      made     = now.made + (happens ? 1 : 0)
      accepted = now.accepted + (accept ? 1 : 0)
      sound    = 0 <= tried.intensity <= SLACK tried.bound ? now.sound : 0
      feasible = fits ? 1 : 0`;
    return {
      next: { ...drawn, ...stream.terms, owed, left, fastest, fullest, made, accepted, sound, feasible },
      done: not(happens),
      effects: { when: accept, puts: tried.puts },
      upcoming: [drawn.nextI, drawn.nextJ].flatMap(endsOf),
    };
  });
  const { owed, fastest, fullest, made, accepted } = last;
  const frequency = formula({ accepted, N: PARTICLES, dt: parameter("dt") })`2 accepted / (N dt)`;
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
      ...keep({ owed, fastest, fullest, trials: made, frequency, ...Stream.at((term) => last[term]).terms }),
    ],
  };
}

/**
 * The generalised Riemann problem: the rate of change at a face between two sloping states, under a constant source.
 *
 * With ξ = x/t the solution is V₀(ξ) + t V₁(ξ), where V₀ solves Riemann's problem, and the rate is V₁(0). Each wave of speed λ
 * has an amplitude w in V₁ and σ in the source, and w + (λ - ξ) w′ = σ wherever V₀ is constant. So the amplitudes are carried
 * from the data through the two outer waves to the contact, across which pressure and velocity must agree.
 */
import { add, div, mul, named, neg, ONE, select, sub, ZERO } from "../../../ir/build.js";
import { linearise } from "../../../ir/differentiate.js";
import type { Expr } from "../../../ir/expression.js";
import { solveLinear } from "../../../numerics/newton.js";
import { BACK, DOPPLER, DRIFTING, FORTH, type Frame, PRESSURE } from "./frame.js";
import { march } from "./march.js";
import type { Riemann, Side } from "./riemann.js";
import { derivativeAlong, either, minus, plus, times, type Vector } from "./vectors.js";
import { shockTo } from "./wave.js";

const sourceAt = (frame: Frame, point: Vector, source: Vector): Vector =>
  frame.amplitudes(point, frame.fromConserved(point, source));

/** One side of the contact. */
class Flank {
  /** The amplitudes at the tail are `known` plus `perPressure` times the pressure of V₁ there. */
  readonly known: Vector;
  private readonly perPressure: Vector;
  private readonly frame: Frame;

  /** @param slope That of ρ, p and the four-velocity, along the axis. */
  constructor(
    private readonly side: Side,
    private readonly slope: Vector,
    private readonly source: Vector,
  ) {
    const { frame, ahead, behind, head, isShock } = side;
    this.frame = frame;
    // The jump conditions hold all along a shock, so they are differentiated along it.
    const acrossShock = (change: Vector): Vector =>
      frame.amplitudes(
        behind,
        derivativeAlong(
          ([pressure, ...at]) => shockTo(frame, at, pressure).behind,
          [behind[PRESSURE], ...ahead],
          change,
        ),
      );
    const [arriving, nothing] = [this.amplitudesAhead(head), ahead.map(() => ZERO)];
    const fanPerPressure = [mul(-2, frame.admittance(behind)), ...nothing.slice(1)];
    this.known = either(isShock, acrossShock([ZERO, ...frame.change(ahead, arriving)]), this.throughFan(arriving));
    this.perPressure = either(isShock, acrossShock([ONE, ...nothing]), fanPerPressure);
  }

  amplitudesAhead(xi: Expr): Vector {
    const [{ frame, source }, { ahead }] = [this, this.side];
    const slopes = frame.amplitudes(
      ahead,
      times(frame.facing, frame.fromPrimitive(frame.primitiveOf(ahead), this.slope)),
    );
    const lags = frame.speeds(ahead).map((speed, k) => mul(sub(speed, xi), slopes[k]));
    return minus(sourceAt(frame, ahead, source), lags);
  }

  /** What is left of the relation that the wave sets between the ln z and the p of V₁ at the contact. */
  mismatch(contact: Vector): Expr {
    return sub(this.sounds(contact, this.side.tail)[FORTH], this.atTail(contact)[FORTH]);
  }

  /** The amplitudes at a face between the tail and the contact. */
  atFace(contact: Vector): Vector {
    const drifting = this.carried(this.atTail(contact), this.side.tail, ZERO).slice(DRIFTING);
    return [...this.sounds(contact, ZERO), ...drifting];
  }

  /**
   * Those at a face inside the fan. The fan's own wave stands still there, and its equation reads 2w = σ less what the other
   * waves add to its speed.
   */
  atSonicPoint(): Vector {
    const [{ frame }, { behind }] = [this, this.side];
    const [own, others] = [behind.map((_, k) => (k === BACK ? ONE : ZERO)), this.known.with(BACK, ZERO)];
    const [byOwn, byOthers] = [own, others].map(
      (amplitudes) => derivativeAlong((at) => frame.speeds(at), behind, frame.change(behind, amplitudes))[BACK],
    );
    return others.with(BACK, mul(0.5, sub(sourceAt(frame, behind, this.source)[BACK], div(byOthers, byOwn))));
  }

  private atTail(contact: Vector): Vector {
    const [back, forth] = this.sounds(contact, this.side.tail);
    const pressure = mul(sub(forth, back), div(0.5, this.frame.admittance(this.side.behind)));
    return plus(this.known, times(pressure, this.perPressure));
  }

  private sounds([rapidity, pressure]: Vector, xi: Expr): Vector {
    const [{ frame }, { behind }] = [this, this.side];
    const push = mul(frame.admittance(behind), pressure);
    return this.carried([sub(rapidity, push), add(rapidity, push)], frame.speeds(behind)[DRIFTING], xi);
  }

  /** Behind the wave, w - σ is in proportion to λ - ξ. */
  private carried(amplitudes: Vector, from: Expr, to: Expr): Vector {
    const [speeds, sources] = [
      this.frame.speeds(this.side.behind),
      sourceAt(this.frame, this.side.behind, this.source),
    ];
    return amplitudes.map((w, k) =>
      add(sources[k], mul(div(sub(speeds[k], to), sub(speeds[k], from)), sub(w, sources[k]))),
    );
  }

  /**
   * Marches in ln p. The waves that cross the fan obey the same equation as outside it, except that entropy and shear change the
   * admittance, and so feed the sound. The fan's own amplitude comes out as that of a V₁ without pressure.
   */
  private throughFan(arriving: Vector): Vector {
    const [{ frame, source }, { ahead, rise, isShock }] = [this, this.side];
    const moving = DOPPLER + 1;
    const end = march([...ahead.slice(0, moving), ...arriving.slice(FORTH)], select(isShock, 0, rise), (y) => {
      const [point, amplitudes] = [
        [...y.slice(0, moving), ...ahead.slice(moving)],
        [ZERO, ...y.slice(moving)],
      ];
      const own = mul(-2, frame.admittance(point), point[PRESSURE]);
      const tangent = frame.change(
        point,
        point.map((_, k) => (k === BACK ? own : ZERO)),
      );
      const [speeds, sources] = [frame.speeds(point), sourceAt(frame, point, source)];
      const spreading = named("spreading", derivativeAlong((at) => frame.speeds(at), point, tangent)[BACK]);
      const [softening] = derivativeAlong(
        (at) => [frame.admittance(at)],
        point,
        frame.change(point, amplitudes.with(FORTH, ZERO)),
      );
      const slopes = amplitudes.map((w, k) => mul(div(spreading, sub(speeds[k], speeds[BACK])), sub(sources[k], w)));
      return [
        ...tangent.slice(0, moving),
        sub(slopes[FORTH], mul(point[PRESSURE], softening)),
        ...slopes.slice(DRIFTING),
      ];
    });
    return [end[moving], ...end.slice(moving)];
  }
}

/**
 * The rate of change of ρ, p and the four-velocity.
 * @param slopes Theirs along the axis, to the left and to the right.
 * @param source That of D, m and E.
 */
export function rateAtFace(riemann: Riemann, [left, right]: readonly Vector[], source: Vector): Vector {
  const { isLeftNear, isSupersonic, isSonic, point } = riemann;
  const near = new Flank(riemann.near, either(isLeftNear, left, right), source);
  const far = new Flank(riemann.far, either(isLeftNear, right, left), source);
  const { values, jacobian } = linearise(
    ([rapidity, pressure]) => [near.mismatch([rapidity, pressure]), far.mismatch([neg(rapidity), pressure])],
    [ZERO, ZERO],
  );
  const contact = solveLinear(jacobian, values.map(neg));
  const amplitudes = either(
    isSupersonic,
    near.amplitudesAhead(ZERO),
    either(isSonic, near.atSonicPoint(), near.atFace(contact)),
  );
  const { frame } = riemann.near;
  return frame.toPrimitive(point, frame.change(point, amplitudes));
}

/**
 * The generalised Riemann problem: the rate of change at a face between two sloping states, under a constant source.
 *
 * With ξ = x/t the solution is V₀(ξ) + t V₁(ξ), where V₀ solves Riemann's problem, and the rate is V₁(0). Each wave of speed λ
 * has an amplitude w in V₁ and σ in the source, and w + (λ - ξ) w′ = σ wherever V₀ is constant. So the amplitudes are carried
 * from the data through the two outer waves to the contact, across which pressure and velocity must agree.
 */
import { add, mul, named, neg, ONE, select, sub, ZERO } from "../../../ir/build.js";
import { linearise } from "../../../ir/differentiate.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, formula, vector } from "../../../notation/graph.js";
import { solveInOrder } from "../../../numerics/linear.js";
import { BACK, DOPPLER, DRIFTING, FORTH, type Frame, PRESSURE } from "./frame.js";
import { march } from "./march.js";
import type { Riemann, Side } from "./riemann.js";
import { derivativeAlong, either, times, type Vector } from "./vectors.js";
import { shockTo } from "./wave.js";

/** What a change of the point adds to the speed of sound to the left. */
const speedingUp = (frame: Frame, point: Vector, change: Vector): Expr =>
  derivativeAlong((at) => frame.speeds(at), point, change)[BACK];

/** The amplitudes of sound to the left alone. */
const onlyBack = (point: Vector, amplitude: Expr): Vector => point.map((_, k) => (k === BACK ? amplitude : ZERO));

/** One side of the contact. */
class Flank {
  /** The amplitudes at the tail are `known` plus `perPressure` times the pressure of V₁ there. */
  readonly known: Vector;
  private readonly perPressure: Vector;

  /** @param slope That of ρ, p and the four-velocity, along the axis. */
  constructor(
    private readonly side: Side,
    private readonly slope: Vector,
    private readonly source: Vector,
  ) {
    const { frame, ahead, behind, head, isShock } = side;
    // The jump conditions hold all along a shock, so they are differentiated along it.
    const shocked = ([pressure, ...at]: Vector): Vector => shockTo(frame, at, pressure).behind;
    const acrossShock = (change: Vector): Vector =>
      frame.amplitudes(behind, derivativeAlong(shocked, [behind[PRESSURE], ...ahead], change));
    const arriving = this.amplitudesAhead(head);
    const nothing = ahead.map(() => ZERO);
    const fanPerPressure = onlyBack(behind, mul(-2, frame.admittance(behind)));
    this.known = either(isShock, acrossShock([ZERO, ...frame.change(ahead, arriving)]), this.throughFan(arriving));
    this.perPressure = either(isShock, acrossShock([ONE, ...nothing]), fanPerPressure);
  }

  amplitudesAhead(xi: Expr): Vector {
    const { frame, ahead } = this.side;
    const slope = times(frame.facing, frame.fromPrimitive(frame.primitiveOf(ahead), this.slope));
    return vector(this.wavesAt(ahead), { xi, dw: frame.amplitudes(ahead, slope) })`sigma[i] - (lambda[i] - xi) dw[i]`;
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
    const { frame, behind } = this.side;
    const [byOwn, byOthers] = [onlyBack(behind, ONE), this.known.with(BACK, ZERO)].map((amplitudes) =>
      speedingUp(frame, behind, frame.change(behind, amplitudes)),
    );
    const own = formula(this.wavesAt(behind), { BACK, byOwn, byOthers })`(sigma[BACK] - byOthers / byOwn) / 2`;
    return this.known.with(BACK, own);
  }

  /** The speed λ of each wave, and its amplitude σ in the source. */
  private wavesAt(point: Vector): { lambda: Vector; sigma: Vector } {
    const { frame } = this.side;
    return { lambda: frame.speeds(point), sigma: frame.amplitudes(point, frame.fromConserved(point, this.source)) };
  }

  private atTail(contact: Vector): Vector {
    const [back, forth] = this.sounds(contact, this.side.tail);
    return vector(this.side, { back, forth, known: this.known, perPressure: this.perPressure })`
      pressure = (forth - back) (0.5 / frame.admittance(behind))
      known[i] + pressure perPressure[i]`;
  }

  private sounds([rapidity, pressure]: Vector, xi: Expr): Vector {
    const { frame, behind } = this.side;
    const push = mul(frame.admittance(behind), pressure);
    return this.carried([sub(rapidity, push), add(rapidity, push)], frame.speeds(behind)[DRIFTING], xi);
  }

  /** Behind the wave, w - σ is in proportion to λ - ξ. */
  private carried(amplitudes: Vector, from: Expr, to: Expr): Vector {
    const waves = this.wavesAt(this.side.behind);
    return amplitudes.map(
      (w, k) => formula(waves, { w, k, from, to })`sigma[k] + (lambda[k] - to) / (lambda[k] - from) * (w - sigma[k])`,
    );
  }

  /**
   * Marches in ln p. The waves that cross the fan obey the same equation as outside it, except that entropy and shear change the
   * admittance, and so feed the sound. The fan's own amplitude comes out as that of a V₁ without pressure.
   */
  private throughFan(arriving: Vector): Vector {
    const { frame, ahead, rise, isShock } = this.side;
    const moving = DOPPLER + 1;
    const end = march([...ahead.slice(0, moving), ...arriving.slice(FORTH)], select(isShock, 0, rise), (y) => {
      const point = [...y.slice(0, moving), ...ahead.slice(moving)];
      const w = [ZERO, ...y.slice(moving)];
      const tangent = frame.change(point, onlyBack(point, mul(-2, frame.admittance(point), point[PRESSURE])));
      const spreading = named("spreading", speedingUp(frame, point, tangent));
      const drifting = frame.change(point, w.with(FORTH, ZERO));
      const [softening] = derivativeAlong((at) => [frame.admittance(at)], point, drifting);
      const { sound, vectors } = equations(this.wavesAt(point), {
        w,
        spreading,
        softening,
        p: point[PRESSURE],
        BACK,
        FORTH,
      })`
        dw[k] = spreading / (lambda[k] - lambda[BACK]) * (sigma[k] - w[k])
        sound = dw[FORTH] - p softening`;
      return [...tangent.slice(0, moving), sound, ...vectors.dw.slice(DRIFTING)];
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
  const contact = solveInOrder(jacobian, values.map(neg));
  const amplitudes = either(
    isSupersonic,
    near.amplitudesAhead(ZERO),
    either(isSonic, near.atSonicPoint(), near.atFace(contact)),
  );
  const { frame } = riemann.near;
  return frame.toPrimitive(point, frame.change(point, amplitudes));
}

/**
 * The gas in the coordinates that make its waves along one axis simple. A point is ρ, p, the Doppler factor z = exp(artanh v)
 * of the velocity along the axis, and h u for each other component of the four-velocity. No sound or shock changes the last.
 */
import { div, mul, named, ONE, ZERO } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, formula } from "../../../notation/graph.js";
import {
  enthalpyOf,
  type EquationOfState,
  fluxOf,
  idealGas,
  listOf,
  lorentzOf,
  signalSpeeds,
  stateOf,
  TIME,
} from "../../../numerics/relativistic/gas.js";
import { stateAt } from "../../../numerics/relativistic/recovery.js";
import { derivativeAlong, times, type Vector } from "./vectors.js";

/** Positions in a point. */
export const [DENSITY, PRESSURE, DOPPLER] = [0, 1, 2];
/** Positions among the waves: sound against the axis and along it, and then the entropy and the shears, which drift. */
export const [BACK, FORTH, DRIFTING] = [0, 1, 2];

export const velocityOf = (doppler: Expr): Expr => formula({ z: doppler })`(z^2 - 1) / (z^2 + 1)`;

export class Frame {
  readonly eos: EquationOfState;
  /** Γ/(Γ - 1), which is (h - 1)/θ. */
  readonly kappa: Expr;

  /** @param facing -1 to see the gas in a mirror, in which a wave to the right is one to the left. */
  constructor(
    readonly gamma: Expr,
    readonly axis: number,
    readonly facing: Expr = ONE,
  ) {
    this.eos = idealGas(gamma);
    this.kappa = this.eos(ZERO);
  }

  facingTo(facing: Expr): Frame {
    return new Frame(this.gamma, this.axis, facing);
  }

  /** @param primitive ρ, p and the four-velocity. */
  pointOf(primitive: Vector): Expr[] {
    const { density, pressure, u } = stateOf(primitive);
    const sideways = u.toSpliced(this.axis, 1);
    const lorentz = { W: lorentzOf({ u }), sidewaysW: lorentzOf({ u: sideways }) };
    const doppler = formula(this, lorentz, { u })`doppler = (W + facing u[axis]) / sidewaysW`;
    return [density, pressure, doppler, ...times(this.enthalpy(primitive), sideways)];
  }

  primitiveOf(point: Vector): Expr[] {
    const [density, pressure, z] = point;
    const along = formula(this, { point, z })`facing / 2 * sidewaysLorentz(point) (z - 1 / z)`;
    return [density, pressure, ...this.sideways(point).toSpliced(this.axis, 0, along)];
  }

  /** The change of the point that a change of the primitive state makes, and back. */
  fromPrimitive(primitive: Vector, change: Vector): Expr[] {
    return derivativeAlong((at) => this.pointOf(at), primitive, change);
  }

  toPrimitive(point: Vector, change: Vector): Expr[] {
    return derivativeAlong((at) => this.primitiveOf(at), point, change);
  }

  /** The change of the point that a change of D, m and E makes. */
  fromConserved(point: Vector, change: Vector): Expr[] {
    const conserved = fluxOf(this.eos, stateOf(this.primitiveOf(point)), TIME);
    return derivativeAlong((at) => this.pointOf(listOf(stateAt(this.eos, at, point[PRESSURE]))), conserved, change);
  }

  /** The Lorentz factor that an observer sees who moves with the gas along the axis. */
  sidewaysLorentz(point: Vector): Expr {
    return lorentzOf({ u: this.sideways(point) });
  }

  /** Across sound, d ln z = ± admittance dp. It is Euler's equation for that observer. */
  admittance(point: Vector): Expr {
    const gas = { rho: point[DENSITY], h: this.enthalpy(point), u: this.sideways(point), c: this.sound(point) };
    return formula(gas)`admittance = 1 / (rho h (1 + dot(u, u)) c)`;
  }

  speeds(point: Vector): Expr[] {
    const { velocity, back, forth } = equations({ velocityOf, z: point[DOPPLER], c: this.sound(point) })`
      velocity = velocityOf(z)
      back     = (velocity - c) / (1 - velocity c)
      forth    = (velocity + c) / (1 + velocity c)`;
    return [back, forth, ...point.slice(DRIFTING).map(() => velocity)];
  }

  /** The left eigenvectors: how much of each wave a change of the point holds. */
  amplitudes(point: Vector, [dRho, dp, dz, ...shears]: Vector): Expr[] {
    const [rho, p, z] = point;
    const { back, forth, entropy } = equations(this, { point, rho, p, z, dRho, dp, dz })`
      rapidity = dz (1 / z)
      push     = admittance(point) dp
      back     = rapidity - push
      forth    = rapidity + push
      entropy  = dp (1 / p) - gamma dRho (1 / rho)`;
    return [back, forth, entropy, ...shears];
  }

  /** The right eigenvectors: the change that these amplitudes make. */
  change(point: Vector, [back, forth, entropy, ...shears]: Vector): Expr[] {
    const [rho, p, z] = point;
    const { dRho, dp, dz } = equations(this, { point, rho, p, z, back, forth, entropy })`
      dp   = (forth - back) (0.5 / admittance(point))
      dRho = 1 / gamma * rho (dp (1 / p) - entropy)
      dz   = z / 2 * (back + forth)`;
    return [dRho, dp, dz, ...shears];
  }

  private enthalpy([density, pressure]: Vector): Expr {
    return div(enthalpyOf(this.eos, { density, pressure, u: [] }), density);
  }

  private sideways(point: Vector): Expr[] {
    return point.slice(DOPPLER + 1).map((part) => mul(part, div(1, this.enthalpy(point))));
  }

  private sound(point: Vector): Expr {
    const state = { density: point[DENSITY], pressure: point[PRESSURE], u: [ZERO, ...this.sideways(point)] };
    return named("sound", signalSpeeds(this.eos, state, 0)[1]);
  }
}

/**
 * The gas in the coordinates that make its waves along one axis simple. A point is ρ, p, the Doppler factor z = exp(artanh v)
 * of the velocity along the axis, and h u for each other component of the four-velocity. No sound or shock changes the last.
 */
import { add, div, dot, mul, named, neg, ONE, square, sub, ZERO } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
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
import { derivativeAlong, type Vector } from "./vectors.js";

/** Positions in a point. */
export const [DENSITY, PRESSURE, DOPPLER] = [0, 1, 2];
/** Positions among the waves: sound against the axis and along it, and then the entropy and the shears, which drift. */
export const [BACK, FORTH, DRIFTING] = [0, 1, 2];

export const velocityOf = (doppler: Expr): Expr => div(sub(square(doppler), 1), add(square(doppler), 1));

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
    const state = stateOf(primitive);
    const [{ density, pressure, u }, h] = [state, this.enthalpy(primitive)];
    const sideways = u.toSpliced(this.axis, 1);
    const doppler = div(add(lorentzOf(state), mul(this.facing, u[this.axis])), lorentzOf({ u: sideways }));
    return [density, pressure, named("doppler", doppler), ...sideways.map((part) => mul(h, part))];
  }

  primitiveOf(point: Vector): Expr[] {
    const [density, pressure, doppler] = point;
    const along = mul(0.5, this.facing, this.sidewaysLorentz(point), sub(doppler, div(1, doppler)));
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
    const u = this.sideways(point);
    return named("admittance", div(1, mul(point[DENSITY], this.enthalpy(point), add(1, dot(u, u)), this.sound(point))));
  }

  speeds(point: Vector): Expr[] {
    const [v, c] = [named("velocity", velocityOf(point[DOPPLER])), this.sound(point)];
    const sounds = [neg(c), c].map((own) => div(add(v, own), add(1, mul(v, own))));
    return [...sounds, ...point.slice(DRIFTING).map(() => v)];
  }

  /** The left eigenvectors: how much of each wave a change of the point holds. */
  amplitudes(point: Vector, [dDensity, dPressure, dDoppler, ...shears]: Vector): Expr[] {
    const [[density, pressure, doppler], push] = [point, mul(this.admittance(point), dPressure)];
    const rapidity = mul(dDoppler, div(1, doppler));
    const entropy = sub(mul(dPressure, div(1, pressure)), mul(this.gamma, dDensity, div(1, density)));
    return [sub(rapidity, push), add(rapidity, push), entropy, ...shears];
  }

  /** The right eigenvectors: the change that these amplitudes make. */
  change(point: Vector, [back, forth, entropy, ...shears]: Vector): Expr[] {
    const [[density, pressure, doppler], dPressure] = [point, mul(sub(forth, back), div(0.5, this.admittance(point)))];
    const dDensity = mul(div(1, this.gamma), density, sub(mul(dPressure, div(1, pressure)), entropy));
    return [dDensity, dPressure, mul(0.5, doppler, add(back, forth)), ...shears];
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

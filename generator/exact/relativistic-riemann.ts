/**
 * Riemann's problem of a relativistic perfect fluid, with any equation of state on each side and with motion along the
 * membrane (Pons, Martí and Müller 2000). Fans are integrated in ln p, and are good to about 1e-10.
 */
import type { Problem } from "../../runtime/setup.js";
import type { Reference } from "./reference.js";
import { bisect } from "./ideal-gas.js";
import { type Membrane, tubeReference } from "./tubes.js";

/** The specific enthalpy and its slope, as functions of θ = p/ρ. */
export type Enthalpy = (theta: number) => readonly [h: number, slope: number];

export const gammaLaw =
  (gamma: number): Enthalpy =>
  (theta) => [1 + (gamma * theta) / (gamma - 1), gamma / (gamma - 1)];

/** Its particles have no mass, and `density` counts them. */
export const ultrarelativistic: Enthalpy = (theta) => [4 * theta, 4];

/** h = K₃/K₂ at 1/θ, by the trapezoidal rule on the integrals of exp(-cosh(t)/θ) cosh(nt). */
export const synge: Enthalpy = (theta) => {
  const step = Math.min(0.2, 0.6 * Math.sqrt(theta));
  let k2 = 0.5;
  let gap = 0;
  for (let t = step, weight = 1; weight * Math.cosh(3 * t) > 1e-18 * k2; t += step) {
    weight = Math.exp((-2 * Math.sinh(t / 2) ** 2) / theta);
    k2 += weight * Math.cosh(2 * t);
    gap += 2 * weight * Math.sinh(2.5 * t) * Math.sinh(t / 2);
  }
  const x = gap / k2;
  return [1 + x, (5 * theta * (1 + x) - x * (2 + x)) / theta ** 2];
};

/** Velocities are three-velocities, and x lies across the membrane. */
export interface RiemannState {
  readonly density: number;
  readonly pressure: number;
  readonly ux: number;
  readonly uy?: number;
  readonly uz?: number;
}

export interface RiemannSolution {
  /** On the two sides of the contact. */
  readonly stars: readonly Required<RiemannState>[];
  /** Of the head and the tail of the left wave, the contact, and the tail and the head of the right wave. */
  readonly speeds: readonly number[];
  /** The state at x/t. */
  at(speed: number): Required<RiemannState>;
}

type Full = Required<RiemannState>;

/** A wave that raises the pressure by less than this share is taken for an adiabat, from which it differs by the cube. */
const WEAK = 1e-5;
const LONGEST_STEP = 0.02;

/** One side of the problem. The wave runs to the left if `sign` is -1. */
class Wave {
  /** h W u along y and z, which no outer wave changes. */
  private readonly sideways: readonly number[];
  private readonly lorentz: number;

  constructor(
    readonly ahead: Full,
    private readonly enthalpy: Enthalpy,
    private readonly sign: number,
  ) {
    this.lorentz = 1 / Math.sqrt(1 - ahead.ux ** 2 - ahead.uy ** 2 - ahead.uz ** 2);
    this.sideways = [ahead.uy, ahead.uz].map(
      (speed) => enthalpy(ahead.pressure / ahead.density)[0] * this.lorentz * speed,
    );
  }

  /** The state that it leaves at this pressure, and the speeds of its head and tail. */
  leaving(pressure: number): { state: Full; head: number; tail: number } {
    if (pressure > (1 + WEAK) * this.ahead.pressure) return this.shock(pressure);
    const state = this.adiabat(this.ahead, pressure);
    return { state, head: this.sound(this.ahead).speed, tail: this.sound(state).speed };
  }

  /** The states within a fan, as a function of x/t. */
  fan(pressure: number): (speed: number) => Full {
    const marks = [this.ahead];
    while (marks[marks.length - 1].pressure > pressure)
      marks.push(this.adiabat(marks[marks.length - 1], marks[marks.length - 1].pressure * Math.exp(-LONGEST_STEP)));
    const speeds = marks.map((mark) => this.sign * this.sound(mark).speed);
    return (speed) => {
      const mark =
        marks[
          Math.max(
            0,
            speeds.findLastIndex((own) => own >= this.sign * speed),
          )
        ];
      const below = (depth: number): Full => this.adiabat(mark, mark.pressure * Math.exp(-depth));
      return below(bisect(0, LONGEST_STEP, (depth) => this.sign * (speed - this.sound(below(depth)).speed)));
    };
  }

  private stateOf(density: number, pressure: number, ux: number): Full {
    const scale = Math.sqrt(1 - ux ** 2) / Math.hypot(this.enthalpy(pressure / density)[0], ...this.sideways);
    return { density, pressure, ux, uy: scale * this.sideways[0], uz: scale * this.sideways[1] };
  }

  /** The speed of this side's sound, and the slopes of ln ρ and of artanh ux against ln p across it. */
  private sound({ density, pressure, ux, uy, uz }: Full): { speed: number; slopes: number[] } {
    const theta = pressure / density;
    const [h, slope] = this.enthalpy(theta);
    const slowness = 1 - ux ** 2 - uy ** 2 - uz ** 2;
    const c2 = (theta * slope) / (h * (slope - 1));
    const speed =
      (ux * (1 - c2) + this.sign * Math.sqrt(c2 * slowness * (1 - ux ** 2 - c2 * (uy ** 2 + uz ** 2)))) /
      (1 - c2 * (1 - slowness));
    return {
      speed,
      slopes: [1 - 1 / slope, (theta * slowness * (1 - ux * speed)) / (h * (speed - ux) * (1 - ux ** 2))],
    };
  }

  /** By the classical rule of Runge and Kutta. */
  private adiabat(from: Full, pressure: number): Full {
    const count = Math.ceil(Math.abs(Math.log(pressure / from.pressure)) / LONGEST_STEP - 1e-9);
    const step = Math.log(pressure / from.pressure) / count;
    const stateAt = ([lnDensity, rapidity]: readonly number[], n: number): Full =>
      this.stateOf(Math.exp(lnDensity), from.pressure * Math.exp(n * step || 0), Math.tanh(rapidity));
    let y = [Math.log(from.density), Math.atanh(from.ux)];
    for (let n = 0; n < count; n++) {
      const ks = [[0, 0]];
      for (const part of [0, 0.5, 0.5, 1])
        ks.push(
          this.sound(
            stateAt(
              y.map((value, i) => value + part * step * ks[ks.length - 1][i]),
              n + part,
            ),
          ).slopes,
        );
      y = y.map((value, i) => value + (step * (ks[1][i] + 2 * ks[2][i] + 2 * ks[3][i] + ks[4][i])) / 6);
    }
    return stateAt(y, count);
  }

  /** Taub's adiabat gives the temperature, and from it the flux of mass j. */
  private shock(pressure: number): ReturnType<Wave["leaving"]> {
    const { ahead, sign, lorentz } = this;
    const jump = pressure - ahead.pressure;
    const before = ahead.pressure / ahead.density;
    const [h0] = this.enthalpy(before);
    const gap = (theta: number, [h] = this.enthalpy(theta)): number =>
      (h - h0) * (h + h0) - ((h * theta) / pressure + h0 / ahead.density) * jump;
    const theta =
      before * Math.exp(bisect(0, Math.log(pressure / ahead.pressure), (rise) => gap(before * Math.exp(rise))));
    const j = sign * Math.sqrt(jump / (h0 / ahead.density - (this.enthalpy(theta)[0] * theta) / pressure));
    const D = ahead.density * lorentz;
    const speed = (D ** 2 * ahead.ux + j * Math.sqrt(j ** 2 + D ** 2 * (1 - ahead.ux ** 2))) / (D ** 2 + j ** 2);
    const kick = jump / (j * Math.sqrt(1 - speed ** 2));
    const ux = (h0 * lorentz * ahead.ux + kick) / (h0 * lorentz + kick * ahead.ux + jump / D);
    return { state: this.stateOf(pressure / theta, pressure, ux), head: speed, tail: speed };
  }
}

/** Nothing, if the two gases part and leave a vacuum. */
export function solveRiemann(
  left: RiemannState,
  right: RiemannState,
  leftGas: Enthalpy,
  rightGas: Enthalpy = leftGas,
): RiemannSolution | undefined {
  const waves = [new Wave({ uy: 0, uz: 0, ...left }, leftGas, -1), new Wave({ uy: 0, uz: 0, ...right }, rightGas, 1)];
  const parting = (lnPressure: number): number =>
    waves.reduce((gap, wave) => wave.leaving(Math.exp(lnPressure)).state.ux - gap, 0);
  let [low, high] = [Math.min, Math.max].map((pick) => Math.log(pick(left.pressure, right.pressure)));
  for (let tries = 0; !(parting(low) <= 0); tries++, low -= 3) if (tries > 10) return undefined;
  while (parting(high) < 0) high += 3;
  const pressure = Math.exp(bisect(low, high, parting));
  const ends = waves.map((wave) => wave.leaving(pressure));
  const fans = waves.map((wave) => wave.fan(pressure));
  const contact = ends[0].state.ux;
  return {
    stars: ends.map(({ state }) => state),
    speeds: [ends[0].head, ends[0].tail, contact, ends[1].tail, ends[1].head],
    at(speed) {
      const [side, sign] = speed < contact ? [0, -1] : [1, 1];
      return sign * speed >= sign * ends[side].head
        ? waves[side].ahead
        : sign * speed <= sign * ends[side].tail
          ? ends[side].state
          : fans[side](speed);
    },
  };
}

/**
 * The exact solution of a case that is a shock tube.
 * @param sideOf The state and the gas on one side, from its initial fields.
 * @param names The outputs to give.
 */
export function relativisticTube(
  problem: Problem,
  end: number,
  names: readonly (keyof RiemannState)[],
  sideOf: (value: Membrane["left"]) => readonly [RiemannState, Enthalpy],
): Reference[] {
  return tubeReference("inviscid", problem, end, (membrane) => {
    const [[left, leftGas], [right, rightGas]] = [sideOf(membrane.left), sideOf(membrane.right)];
    const solution = solveRiemann(left, right, leftGas, rightGas);
    return (
      solution && {
        reach: Math.max(...solution.speeds.map(Math.abs)),
        at: (speed) => Object.fromEntries(names.map((name) => [name, solution.at(speed)[name]])),
      }
    );
  });
}

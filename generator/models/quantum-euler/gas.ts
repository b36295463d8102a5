/** The ideal quantum gas as a conservation law. Its energy is dP/2 whatever its statistics, which only the halves know. */
import { Rational } from "../../algebra/rational.js";
import {
  add,
  and,
  div,
  dot,
  isFinite,
  less,
  max,
  mul,
  named,
  pow,
  select,
  sqrt,
  square,
  sub,
  ZERO,
} from "../../ir/build.js";
import { demand, reduce } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import type { Beams, Cell, ConservationLaw, Halves, Vector } from "../../numerics/conservation-law.js";
import { gammaAt, halfPower, PI } from "../../ir/constants.js";
import { exp, log } from "../../ir/elementary.js";
import { type GivenState, QuantumGas, type Thermal } from "../../numerics/quantum-gas.js";
import type { EulerOptions } from "./options.js";

/** The coldest fermions have this share more pressure than at T = 0. Their T is about 2e-5 of Fermi's. */
const COLDEST = 1e-9;
/** A run leaves fermions with less than that, by some thousandths. So its result can start another, they may lack this share. */
const UNDERSHOOT = 0.02;

export interface Flow {
  readonly density: Expr;
  readonly velocity: Vector;
  readonly pressure: Expr;
  /** In unit volume, with that of the motion. */
  readonly energy: Expr;
  readonly closure: readonly Expr[];
}

/** One way to split the flux. */
export interface Splitting {
  /** The highest of the gas's functions that the closure needs, in orders past that of the density. */
  readonly beyond: number;
  readonly closureSize: number;
  closure(state: Thermal): Expr[];
  halves(flow: Flow, normal: Vector): Halves;
  fastest(flow: Flow, normal: Vector): Expr;
  readonly beams?: Beams;
}

export class Gas {
  readonly thermal: QuantumGas;

  constructor(readonly options: EulerOptions) {
    const { dimensions, statistics } = options;
    const states = halfPower(mul(2, PI), -dimensions / 2);
    const saturationAdvice = "raise the pressure, or give the temperature instead";
    this.thermal = new QuantumGas({ dimensions, statistics, states, saturationAdvice });
  }

  flowOf(cell: Cell): Flow {
    const { dimensions, velocities } = this.options;
    const [density, momentum, energy] = [
      named("density", cell[0]),
      cell.slice(1, 1 + velocities),
      cell[1 + velocities],
    ];
    const volume = named("specificVolume", div(1, density));
    const velocity = momentum.map((part, i) => named(`u${"xyz"[i]}`, mul(part, volume)));
    const pressure = named("pressure", mul(Rational.of(2, dimensions), sub(energy, mul(0.5, dot(momentum, velocity)))));
    return { density, velocity, pressure, energy: named("energy", energy), closure: cell.slice(2 + velocities) };
  }

  conservedOf({ density, pressure }: Thermal, velocity: Vector): Expr[] {
    const energy = mul(0.5, add(mul(this.options.dimensions, pressure), mul(density, dot(velocity, velocity))));
    return [density, ...velocity.map((part) => mul(density, part)), energy];
  }

  soundSpeed({ density, pressure }: Flow): Expr {
    const { dimensions } = this.options;
    return named("soundSpeed", sqrt(mul(Rational.of(dimensions + 2, dimensions), div(pressure, density))));
  }

  /**
   * The equilibrium of a cell. Any scheme of high order undershoots the entropy a little, and a degenerate gas has next to
   * none. So fermions below their ground state get the coldest equilibrium, and `isTooCold` says where.
   */
  equilibriumOf({ density, pressure }: Flow, beyond: number): { state: Thermal; isTooCold?: Expr } {
    const advice = "lower time.cfl, or where a hypersonic gas hits a characteristic-wall, make that a wall";
    const demands = Object.entries({ density, pressure }).map(([name, value]) =>
      demand(and(less(0, value), isFinite(value)), name, `is not a positive number; ${advice}`),
    );
    const least = this.options.statistics === "fermi" ? mul(1 + COLDEST, this.groundPressure(density)) : undefined;
    const state = this.thermal.fromMoments(density, least ? max(pressure, least) : pressure, beyond);
    return {
      state: { ...state, pressure, demands: [...demands, ...state.demands] },
      isTooCold: least && less(pressure, least),
    };
  }

  /** The state that a user gave. Fermions just below their ground state are taken as in `equilibriumOf`. */
  fromGiven(given: GivenState, beyond: number): Thermal {
    if (this.options.statistics !== "fermi") return this.thermal.fromGiven(given, beyond);
    const least = mul(1 + COLDEST, this.groundPressure(given.density));
    const isNear = and(
      isFinite(given.density),
      less(given.pressure, least),
      less(mul(1 - UNDERSHOOT, least), given.pressure),
    );
    const state = this.thermal.fromGiven({ ...given, pressure: select(isNear, least, given.pressure) }, beyond);
    return { ...state, pressure: select(isNear, given.pressure, state.pressure) };
  }

  /** Eqs. 40 to 43 of the KFVS paper: u + dc and the entropy are kept. A gas that leaves fast enough leaves a vacuum. */
  stoppedPressure(cell: Cell, normal: Vector): Expr {
    const [flow, { dimensions }] = [this.flowOf(cell), this.options];
    const soundRatio = add(1, div(dot(flow.velocity, normal), mul(dimensions, this.soundSpeed(flow))));
    return mul(flow.pressure, pow(named("soundRatio", max(soundRatio, 0)), dimensions + 2));
  }

  lawOf(splitting: Splitting): ConservationLaw {
    const { velocities } = this.options;
    return {
      ...{ velocities, conserved: velocities + 2, components: velocities + 2 + splitting.closureSize },
      close: (cell) => {
        const { state, isTooCold } = this.equilibriumOf(this.flowOf(cell), splitting.beyond);
        const counts: Statement[] = isTooCold ? [reduce("tooCold", "sum", select(isTooCold, 1, 0))] : [];
        return { closure: splitting.closure(state), checks: [...state.demands, ...counts] };
      },
      isPossible: ([mass, ...rest]) => {
        const [momentum, energy] = [rest.slice(0, velocities), rest[velocities]];
        return and(less(0, mass), less(dot(momentum, momentum), mul(2, mass, energy)));
      },
      flux: (cell, vector) => {
        const { density, velocity, pressure, energy } = this.flowOf(cell);
        const speed = dot(velocity, vector);
        const momentum = velocity.map((part, i) => add(mul(density, speed, part), mul(pressure, vector[i] ?? ZERO)));
        return [mul(density, speed), ...momentum, mul(add(energy, pressure), speed)];
      },
      halves: (cell, normal) => splitting.halves(this.flowOf(cell), normal),
      fastest: (cell, normal) => splitting.fastest(this.flowOf(cell), normal),
      sizes: (cell) => {
        const { density, velocity, energy } = this.flowOf(cell);
        return [mul(density, energy), ...velocity.map(() => square(energy)), mul(square(energy), div(energy, density))];
      },
      beams: splitting.beams,
    };
  }

  /** At T = 0, n = μ^s/Γ(s + 1) and P = nμ/(s + 1). */
  private groundPressure(density: Expr): Expr {
    const s = this.thermal.order;
    const fermiEnergy = named("fermiEnergy", exp(div(log(mul(gammaAt(s + 1), density)), s)));
    return mul(Rational.one.div(s + 1), density, fermiEnergy);
  }
}

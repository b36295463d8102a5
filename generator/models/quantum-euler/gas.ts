/** The ideal quantum gas as a conservation law. Its energy is dP/2 whatever its statistics, which only the halves know. */
import { range } from "../../algebra/lists.js";
import { and, div, isFinite, less, max, mul, named, select, square, ZERO } from "../../ir/build.js";
import { demand, reduce } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import type { Beams, Cell, ConservationLaw, Halves, Vector } from "../../engines/conservation/split-law.js";
import { gammaAt } from "../../ir/constants.js";
import { equations, formula } from "../../notation/graph.js";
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
    const states = formula({ d: dimensions })`(2 pi)^(-d/2)`;
    const saturationAdvice = "raise the pressure, or give the temperature instead";
    this.thermal = new QuantumGas({ dimensions, statistics, states, saturationAdvice });
  }

  flowOf(cell: Cell): Flow {
    const { dimensions, velocities } = this.options;
    const density = named("density", cell[0]);
    const momentum = cell.slice(1, 1 + velocities);
    const energy = named("energy", cell[1 + velocities]);
    const { pressure, vectors } = equations({ density, momentum, energy, d: dimensions })`
      specificVolume = 1 / density
      u[i]           = momentum[i] specificVolume
      pressure       = 2 / d * (energy - dot(momentum, u) / 2)`;
    return { density, velocity: vectors.u, pressure, energy, closure: cell.slice(2 + velocities) };
  }

  conservedOf(state: Thermal, u: Vector): Expr[] {
    const { energy, vectors } = equations(state, { u, d: this.options.dimensions })`
      momentum[i] = density u[i]
      energy      = (d pressure + density dot(u, u)) / 2`;
    return [state.density, ...vectors.momentum, energy];
  }

  soundSpeed(flow: Flow): Expr {
    return formula(flow, { d: this.options.dimensions })`soundSpeed = sqrt((d + 2) / d * (pressure / density))`;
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
    const least = this.options.statistics === "fermi" ? this.leastPressure(density) : undefined;
    const state = this.thermal.fromMoments(density, least ? max(pressure, least) : pressure, beyond);
    return {
      state: { ...state, pressure, demands: [...demands, ...state.demands] },
      isTooCold: least && less(pressure, least),
    };
  }

  /** The state that a user gave. Fermions just below their ground state are taken as in `equilibriumOf`. */
  fromGiven(given: GivenState, beyond: number): Thermal {
    if (this.options.statistics !== "fermi") return this.thermal.fromGiven(given, beyond);
    const least = this.leastPressure(given.density);
    const isNear = formula(given, { least, UNDERSHOOT })`
      isFinite(density) and pressure < least and pressure > (1 - UNDERSHOOT) least`;
    const state = this.thermal.fromGiven({ ...given, pressure: select(isNear, least, given.pressure) }, beyond);
    return { ...state, pressure: select(isNear, given.pressure, state.pressure) };
  }

  /** Eqs. 40 to 43 of the KFVS paper: u + dc and the entropy are kept. A gas that leaves fast enough leaves a vacuum. */
  stoppedPressure(cell: Cell, normal: Vector): Expr {
    const flow = this.flowOf(cell);
    return formula(flow, { normal, d: this.options.dimensions, c: this.soundSpeed(flow) })`
      soundRatio = max(1 + dot(velocity, normal) / (d c), 0)
      pressure soundRatio^(d + 2)`;
  }

  lawOf(splitting: Splitting): ConservationLaw {
    const { velocities } = this.options;
    return {
      velocities,
      conserved: velocities + 2,
      components: velocities + 2 + splitting.closureSize,
      close: (cell) => {
        const { state, isTooCold } = this.equilibriumOf(this.flowOf(cell), splitting.beyond);
        const counts: Statement[] = isTooCold ? [reduce("tooCold", "sum", select(isTooCold, 1, 0))] : [];
        return { closure: splitting.closure(state), checks: [...state.demands, ...counts] };
      },
      isPossible: ([mass, ...rest]) =>
        formula({ mass, momentum: rest.slice(0, velocities), energy: rest[velocities] })`
          mass > 0 and dot(momentum, momentum) < 2 mass energy`,
      flux: (cell, vector) => {
        const { mass, energyFlux, vectors } = equations(this.flowOf(cell), { normal: this.padded(vector) })`
          speed       = dot(velocity, normal)
          mass        = density speed
          momentum[i] = mass velocity[i] + pressure normal[i]
          energyFlux  = (energy + pressure) speed`;
        return [mass, ...vectors.momentum, energyFlux];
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

  /** A vector of the grid, with 0 for the velocities that have no axis. */
  padded(vector: Vector): Expr[] {
    return range(this.options.velocities).map((i) => vector[i] ?? ZERO);
  }

  /** That of the coldest fermions. At T = 0, n = μ^s/Γ(s + 1) and P = nμ/(s + 1). */
  private leastPressure(n: Expr): Expr {
    const s = this.thermal.order;
    return formula({ n, s, COLDEST })`
      fermiEnergy    = exp(log(${gammaAt(s + 1)} n) / s)
      groundPressure = n / (s + 1) * fermiEnergy
      (1 + COLDEST) groundPressure`;
  }
}

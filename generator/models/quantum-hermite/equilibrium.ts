/** The modes of an isotropic distribution that drifts, summed one axis at a time. See basis.ts for the algebra. */
import { groupBy, range } from "../../algebra/lists.js";
import { div, dot, mul, named, parameter, pow, ZERO } from "../../ir/build.js";
import { forEach, type Row, Scratch } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { QuantumGas, type Thermal } from "../../numerics/quantum-gas.js";
import { central, shift } from "./basis.js";
import { type Mode, Modes, orderOf } from "./modes.js";
import { centreOf, type HermiteOptions } from "./options.js";
import { paperFunctions } from "./paper-rule.js";

/** The n-th power of the drift along an axis. */
export type Powers = (axis: number, n: number) => Expr;

export const powersOf =
  (drift: readonly Expr[]): Powers =>
  (axis, n) =>
    pow(drift[axis] ?? ZERO, n);

/** The c_k that go with these μ_k. */
export function hermiteMoments(mu: readonly Expr[]): Expr[] {
  const shares = mu.map((_, k) => range(k + 1).map((j) => central(k, j)));
  return shares.map((row, k) => named(`c${k}`, dot(row, mu)));
}

export class Expansion {
  readonly modes: Modes;
  readonly gas: QuantumGas;
  /** The last k for which c_k is needed. */
  readonly highest: number;

  constructor(readonly options: HermiteOptions) {
    const { order, dimensions, statistics, polylog } = options;
    const theta0 = parameter("theta0");
    const states = formula({ theta0, mayVanish: statistics === "any" })`
      states = mayVanish ? (abs(theta0) > 0 ? 1 / abs(theta0) : 1) : 1 / abs(theta0)`;
    this.modes = new Modes(options);
    this.highest = order >> 1;
    this.gas = new QuantumGas({
      dimensions,
      statistics: statistics === "any" ? theta0 : statistics,
      states: statistics === "boltzmann" ? 1 : states,
      functions: polylog === "accurate" ? undefined : paperFunctions,
      saturationAdvice: "start from a higher pressure, lower theta0, or raise the order or the number of cells",
    });
  }

  driftOf(velocity: readonly Expr[]): Expr[] {
    const u0 = centreOf(this.options).slice(0, velocity.length);
    return vector({ u: velocity, u0, T0: this.options.centreTemperature })`(u[i] - u0[i]) / sqrt(T0)`;
  }

  /** μ_k of Eq. 4.13. The first two are the density and the pressure themselves, so any condensate is included. */
  isotropicMoments({ density, pressure, temperature, alpha }: Thermal): Expr[] {
    const functions = this.gas.functions(alpha, this.highest);
    const F = (k: number): Expr => functions(this.gas.order + k);
    const [first, ratio] = [pressure, temperature].map((value) => div(value, this.options.centreTemperature));
    const higher = (k: number): Expr => formula({ first, ratio, F, k })`first / F(1) * ratio^(k - 1) F(k)`;
    return range(this.highest + 1).map((k) => named(`mu${k}`, k > 1 ? higher(k) : k === 1 ? first : density));
  }

  /** Hands each of the wanted modes to `use`, in loops over those that share their degree along x. */
  expand(
    c: readonly Expr[],
    powers: Powers,
    use: (row: Row<Mode>, value: Expr) => Statement[],
    wanted: readonly Mode[] = this.modes.all,
  ): Statement[] {
    // What has been summed so far: for each choice of degrees along the later axes, a list like c.
    let summed = new Scratch("central", c.length);
    let starts = new Map([["", 0]]);
    const statements = c.map((value, k) => summed.store(k, value));
    const loop = <T>(
      axis: number,
      a: number,
      rows: readonly T[],
      start: (item: T) => number,
      finish: (row: Row<T>, value: Expr) => Statement[],
    ): void => {
      const shares = range((a >> 1) + 1).map((kappa) => mul(shift(a, kappa), powers(axis, a - 2 * kappa)));
      const body = (row: Row<T>): Statement[] => {
        const earlier = shares.map((_, kappa) => summed.load(row.index((item) => start(item) + kappa)));
        return finish(row, named("equilibrium", dot(shares, earlier)));
      };
      statements.push(forEach("mode", rows, body, this.modes.rolled));
    };
    const startOf = (tail: Mode): number => starts.get(tail.slice(1).join()) as number;

    for (let axis = wanted[0].length - 1; axis > 0; axis--) {
      const tails = [...new Map(wanted.map((mode) => [mode.slice(axis).join(), mode.slice(axis)])).values()];
      const entries = tails
        .flatMap((tail) => range(((this.options.order - orderOf(tail)) >> 1) + 1).map((k) => ({ tail, k })))
        .map((entry, position) => ({ ...entry, position }));
      const next = new Scratch(`summed${"XYZ"[axis]}`, entries.length);
      const keep = (row: Row<(typeof entries)[number]>, value: Expr): Statement[] => {
        const place = row.index(({ position }) => position);
        return [next.store(place, value)];
      };
      for (const [a, rows] of groupBy(entries, ({ tail }) => tail[0]))
        loop(axis, a, rows, ({ tail, k }) => startOf(tail) + k, keep);
      summed = next;
      starts = new Map(entries.flatMap(({ tail, k, position }) => (k === 0 ? [[tail.join(), position]] : [])));
    }
    for (const [a, rows] of groupBy(wanted, (mode) => mode[0])) loop(0, a, rows, startOf, use);
    return statements;
  }
}

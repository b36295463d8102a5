/** The moments and fluxes of the BGK schemes, beside the paper's formulas summed over a mesh of momenta. */
import { range } from "../../../algebra/lists.js";
import type { Long } from "../../../algebra/long.js";
import { Rational, solveExactly } from "../../../algebra/rational.js";
import { checkApproximation } from "../../../audit/approximations.js";
import { type Auditor, type Pair, Wide } from "../../../audit/auditor.js";
import { dotOf, type Invariants, JuttnerSums, unitRule } from "../../../audit/juttner-sums.js";
import { exact } from "../../../ir/build.js";
import type { Expr } from "../../../ir/expression.js";
import { inLongs } from "../../../notation/longs.js";
import { stateOf, TIME, unitVectors } from "../../../numerics/relativistic/gas.js";
import type { RelativisticOptions } from "../options.js";
import { arriving, freeFlux, SIGNS } from "./face.js";
import { fullFlux, simplifiedFlux } from "./fluxes.js";
import { halfRange } from "./half-range.js";
import { Moments } from "./moments.js";
import { RAPIDITY_POINTS } from "./rapidity.js";

/** The gases on the left of a face, on its right and on it: ρ, p and the four-velocity, and the gradient of D, m and E. */
const GASES = [
  { state: [1.3, 0.7, 0.3, -0.2, 0.1], gradient: [0.3, -0.2, 0.5, 0.1, -0.4] },
  { state: [2, 0.2, -0.4, 0.3, 0.2], gradient: [-0.6, 0.1, -0.3, 0.2, 0.3] },
  { state: [0.5, 4, 0.5, 0.4, -0.3], gradient: [0.2, 0.9, 0.7, -0.5, 0.6] },
];
/** Of one size, so that every term of a flux counts. */
const [TAU, DT] = [0.2, 0.3];

const solve = (matrix: readonly (readonly number[])[], right: readonly number[]): number[] =>
  solveExactly(
    matrix.map((row) => row.map((entry) => Rational.of(entry))),
    right.map((entry) => Rational.of(entry)),
  ).map((entry) => entry.toNumber());

/** A gas with the slopes a, b and the rate A of Eq. 4.10, as coefficients of Ψ. */
class Expanded extends JuttnerSums {
  readonly slopes: readonly number[][];
  readonly rate: readonly number[];

  constructor(state: readonly number[], axis: number, gradients: readonly (readonly number[])[]) {
    super(state, axis);
    const inertia = this.matrix(state.length - 1);
    this.slopes = gradients.map((gradient) => solve(inertia, gradient));
    this.rate = solve(
      inertia,
      this.moments((psi) => -this.advection(psi)),
    );
  }

  /** p¹a + p²b */
  advection(psi: Invariants): number {
    return this.slopes.reduce((sum, slope, axis) => sum + psi[1 + axis] * dotOf(slope, psi), 0);
  }
}

/** The mean flux of Eq. 4.12, or of Eq. 4.21 with Remark 4.1. */
function printedFlux([left, right, face]: readonly Expanded[], axis: number, isFull: boolean): number[] {
  const through = (gas: Expanded, f: (psi: Invariants) => (t: number) => number, sign: number = 0): number[] =>
    gas.moments((psi) => {
      if (sign * psi[1 + axis] < 0) return 0;
      const at = f(psi);
      return psi[1 + axis] * unitRule().reduce((mean, { node, weight }) => mean + weight * at(node * DT), 0);
    });
  const termsOf = (gas: Expanded, psi: Invariants): { flight: number; av: number; A: number } => ({
    flight: isFull ? (TAU * psi[psi.length - 1]) / gas.ownEnergy(psi) : TAU,
    av: gas.advection(psi) / psi[psi.length - 1],
    A: dotOf(gas.rate, psi),
  });
  const collided = through(face, (psi) => {
    const { flight, av, A } = termsOf(face, psi);
    return (t) => {
      const decay = Math.exp(-t / flight);
      return 1 - decay + A * t + (isFull ? av * ((t + flight) * decay - flight) - A * flight * (1 - decay) : 0);
    };
  });
  const [fromLeft, fromRight] = [left, right].map((gas, n) =>
    through(
      gas,
      (psi) => {
        const own = termsOf(gas, psi);
        const { flight } = termsOf(face, psi);
        return (t) => (isFull ? 1 - own.flight * (own.A + own.av) - own.av * t : 1) * Math.exp(-t / flight);
      },
      SIGNS[n],
    ),
  );
  return collided.map((part, q) => part + fromLeft[q] + fromRight[q]);
}

function checkRule(auditor: Auditor): void {
  const all = (part: string): Long[] => range(RAPIDITY_POINTS).map((n) => auditor.value(`rapidity.${part}[${n}]`));
  const power = (k: number): Pair => [
    inLongs(Wide).formula({ x: all("node"), w: all("weight"), k })`sum(w[n] x[n]^k)`,
    Wide.div(1, k + 1),
  ];
  auditor.equal("rapidity.exact", `the rule over rapidities is exact up to degree ${2 * RAPIDITY_POINTS - 1}`, () =>
    range(2 * RAPIDITY_POINTS).map(power),
  );
}

export async function checkBgk(auditor: Auditor, { flux, axes, velocities }: RelativisticOptions): Promise<void> {
  const size = 2 + velocities;
  const axis = axes - 1;
  const isFull = flux === "bgk";
  const states = GASES.map(({ state }) => state.slice(0, size));
  const gradients = GASES.map((_, n) => range(axes).map((other) => GASES[(n + other) % 3].gradient.slice(0, size)));
  const gases = states.map((state, n) => new Expanded(state, axis, gradients[n]));
  const check = (
    id: string,
    what: string,
    points: number[][],
    graph: (inputs: readonly Expr[]) => Expr[],
    sums: (n: number) => number[],
  ): Promise<void> =>
    checkApproximation(auditor, {
      id: `bgk.${id}`,
      what: `${what}, beside sums over a mesh of momenta,`,
      bound: 1e-10,
      points,
      graph,
      exact: (point) => sums(points.findIndex((other) => other === point)).map((value) => new Wide(value)),
      scale: (all) => Wide.max(...all.map((value) => value.abs())),
    });

  checkRule(auditor);
  await check(
    "matrices",
    "the matrices M0, M1 and M2",
    states,
    (state) => {
      const moments = new Moments(stateOf(state));
      return [...range(velocities), TIME].flatMap((direction) =>
        unitVectors(size).flatMap((unit) => moments.carried(direction, moments.combination(unit))),
      );
    },
    (n) => range(size - 1).flatMap((k) => gases[n].matrix(1 + k).flat()),
  );
  await check(
    "halfRange",
    "N and T of the particles that cross a face either way",
    states,
    (state) =>
      SIGNS.flatMap((sign) => {
        const { current, stress } = halfRange(stateOf(state), axis, sign);
        return current.flatMap((part, mu) => [part, ...stress[mu]]);
      }),
    (n) =>
      SIGNS.flatMap((sign) =>
        range(size - 1).flatMap((mu) => gases[n].moments((psi) => (sign * psi[1 + axis] > 0 ? psi[1 + mu] : 0))),
      ),
  );
  await check(
    "flux",
    `the flux of Eq. ${isFull ? 4.12 : 4.21}`,
    [states.flat()],
    (inputs) => {
      const [left, right, state] = range(3).map((n) => stateOf(inputs.slice(n * size, (n + 1) * size)));
      const slopes = gradients.map((gas) => gas.map((gradient) => gradient.map((part) => exact(part))));
      const face = { axis, state, gradients: slopes[2], tau: exact(TAU), dt: exact(DT) };
      const sides = [left, right].map((side, n) => ({ state: side, gradient: slopes[n][0] }));
      return isFull ? fullFlux(face, sides) : simplifiedFlux(face, freeFlux(arriving([left, right], axis), axis));
    },
    () => printedFlux(gases, axis, isFull),
  );
}

import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long.js";
import { checkApproximation, exactly } from "../../audit/approximations.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import type { Evidence, Sample } from "../../audit/evidence.js";
import { checkSynge, syngeEnthalpy } from "../../audit/synge.js";
import { dot, exact, mul, sum } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { vector } from "../../notation/graph.js";
import { inLongs } from "../../notation/longs.js";
import {
  type EquationOfState,
  idealGas,
  listOf,
  type State,
  stateOf,
  TIME,
  fluxOf,
} from "../../numerics/relativistic/gas.js";
import { recover } from "../../numerics/relativistic/recovery.js";
import { syngeGas } from "../../numerics/relativistic/synge.js";
import { fluxJacobian, wavesOf } from "../../numerics/relativistic/waves.js";
import { beamsOf } from "./beam/beams.js";
import { checkBgk } from "./bgk/evidence.js";
import { checkGrp } from "./grp/evidence.js";
import type { RelativisticOptions } from "./options.js";

const wide = inLongs(Wide);

const GAMMA = 1.4;
/** ρ, p and the four-velocity. */
const STATES = [
  [1.3, 0.7, 0.3, -0.2, 0.1],
  [2, 0.01, -0.05, 0.04, 0.5],
  [0.5, 20, 1.5, 0.7, -0.4],
];

/** The specific enthalpy in long floats. */
export type LongEnthalpy = (theta: Long) => Long;

const idealEnthalpy: LongEnthalpy = (theta) => wide.formula({ theta, GAMMA })`1 + GAMMA theta / (GAMMA - 1)`;

/** N^μ, T^μi and T^μ0, from their definition. */
function longFlux(enthalpy: LongEnthalpy, values: readonly number[], direction: number): Long[] {
  const [rho, p, ...u] = values.map(exactly);
  const U = [...u, wide.formula({ u })`sqrt(1 + dot(u, u))`];
  const mu = direction === TIME ? u.length : direction;
  const g = U.map((_, nu) => (nu !== mu ? 0 : direction === TIME ? -1 : 1));
  const T = wide.vector({ rho, p, U, mu, g, h: enthalpy(p.div(rho)) })`rho h U[mu] U[i] + p g[i]`;
  return [rho.times(U[mu]), ...T];
}

async function checkGas(
  auditor: Auditor,
  { flux, velocities }: RelativisticOptions,
  eos: EquationOfState,
  enthalpy: LongEnthalpy,
): Promise<void> {
  const points = STATES.map((state) => state.slice(0, 2 + velocities));
  const check = (
    id: string,
    what: string,
    bound: number,
    graph: (state: State) => Expr[],
    values: (point: readonly number[]) => Long[],
  ): Promise<void> =>
    checkApproximation(auditor, {
      id,
      what,
      bound,
      points,
      graph: (inputs) => graph(stateOf(inputs)),
      exact: values,
      scale: (all) => Wide.max(...all.map((value) => value.abs())),
    });
  const size = 2 + velocities;
  const axis = velocities - 1;
  const identity = range(size * size).map((n) => new Wide(Number(n % (size + 1) === 0)));
  await check(
    "recovery",
    "the state of a state's D, m and E, from a guess of 0,",
    1e-12,
    (state) => listOf(recover(eos, fluxOf(eos, state, TIME), exact(0)).state),
    (point) => point.map(exactly),
  );
  await check(
    "waves",
    "L R and L (A - speed) R + 1, which are both the unit matrix if the eigensystem is that of the differentiated flux A,",
    1e-10,
    (state) => {
      const { left, right, speeds } = wavesOf(eos, state, axis);
      const A = fluxJacobian(eos, state, axis);
      const moved = right.map((R, k) => vector({ A, R, speed: speeds[k] })`dot(A[i], R) - (speed - 1) R[i]`);
      return [right, moved].flatMap((waves) => left.flatMap((row) => waves.map((wave) => dot(row, wave))));
    },
    () => [...identity, ...identity],
  );
  if (flux !== "beam") return;
  const summed = (state: State, direction: number): Expr[] =>
    range(size).map((q) =>
      sum(beamsOf(eos, state).map(({ velocity, carried }) => mul(velocity[direction] ?? 1, carried[q]))),
    );
  const directions = [TIME, ...range(velocities)];
  await check(
    "beams",
    "the sums of the beams and of their fluxes, beside the stress tensor,",
    1e-13,
    (state) => directions.flatMap((direction) => summed(state, direction)),
    (point) => directions.flatMap((direction) => longFlux(enthalpy, point, direction)),
  );
}

function sampleOf(
  { eos, velocities, levelSet }: RelativisticOptions,
  enthalpy: LongEnthalpy,
  state: readonly number[],
): Sample {
  const [density, pressure, ...u] = state.slice(0, 2 + velocities);
  const velocity = u.map((part) => part / Math.hypot(1, ...u));
  const initial = {
    density,
    pressure,
    ...Object.fromEntries(velocity.map((speed, axis) => [`u${"xyz"[axis]}`, speed])),
    ...(levelSet && { levelSet: 0.6 }),
  };
  return {
    initial,
    parameters: eos === "ideal" ? { gamma: GAMMA } : {},
    outputs: Object.fromEntries(
      Object.entries({ ...initial, lorentz: Math.hypot(1, ...u) }).map(([name, value]) => [name, new Wide(value)]),
    ),
    populations: longFlux(enthalpy, [density, pressure, ...u], TIME),
  };
}

export async function evidence(options: RelativisticOptions, auditor: Auditor): Promise<Evidence> {
  const [eos, enthalpy] = options.eos === "synge" ? [syngeGas, syngeEnthalpy] : [idealGas(exact(GAMMA)), idealEnthalpy];
  if (options.eos === "synge") await checkSynge(auditor);
  await checkGas(auditor, options, eos, enthalpy);
  if (options.flux.endsWith("bgk")) await checkBgk(auditor, options);
  if (options.flux === "grp")
    await checkGrp(auditor, options, { gamma: GAMMA, states: STATES, flux: longFlux.bind(null, enthalpy) });
  const leaks = options.flux === "grp" && options.update === "adaptive";
  const samples = STATES.map((state) => ({ ...sampleOf(options, enthalpy, state), ...(leaks && { leaks }) }));
  // The paper's ENO3 tells left from right.
  const isSymmetric = options.flux !== "beam" || options.transport !== "eno3-printed";
  return { samples, symmetries: range(isSymmetric ? options.axes : 0).map((axis) => [axis]) };
}

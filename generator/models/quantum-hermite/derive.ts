import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import type { Additions } from "../../engines/additions.js";
import { type Drift, forceIsFinite, LOW_ORDER_DRIFT, paceUnder } from "../../engines/kinetic/drift.js";
import { ductEnds, type DuctGas } from "../../engines/kinetic/duct.js";
import { ratesIn } from "../../engines/kinetic/forces.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, gauge, givenState, input } from "../../engines/state.js";
import { abs, div, isFinite, less, lessEqual, mul, parameter, sub, ZERO } from "../../ir/build.js";
import { demand, load, Row, store } from "../../ir/control.js";
import { exp } from "../../ir/elementary.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import type { ExplicitTerm } from "../../numerics/evolution.js";
import type { Thermal } from "../../numerics/quantum-gas.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { central, fastest, ladder, shift } from "./basis.js";
import { convergent, stepping } from "./collisions.js";
import { Expansion, hermiteMoments, type Powers, powersOf } from "./equilibrium.js";
import { forceOn } from "./force.js";
import { type Mode, momentsOf, orderOf } from "./modes.js";
import type { HermiteOptions } from "./options.js";
import { paperRule } from "./paper-rule.js";
import { hermiteSpace } from "./phase-space.js";
import { transport } from "./transport.js";
import { mirrors, walls } from "./walls.js";

export function derive(options: HermiteOptions, signature: Signature, additions: Additions): Derivation {
  const expansion = new Expansion(options);
  const explicit = options.axes === 0 ? source(expansion) : transport(options, expansion.modes);
  const drift = additions.force && forceOn(expansion, additions);
  const triangle = (count: number, width: (row: number) => number): number[][] =>
    range(count + 1).flatMap((row) => range(width(row) + 1).map((column) => [row, column]));
  return assemble(signature, {
    facts: [
      fastest(options.order),
      ...range(options.order).map((a) => ladder(a + 1)),
      ...triangle(expansion.highest, (k) => k).map(([k, j]) => central(k, j)),
      ...triangle(options.order, (a) => a >> 1).map(([a, kappa]) => shift(a, kappa)),
      ...(options.polylog === "accurate" ? [] : paperRule().flatMap(({ node, weight }) => [node, weight])),
    ],
    components: expansion.modes.all.length,
    initial: initialise(expansion, signature),
    observed: observe(expansion, signature),
    phaseSpace: () => hermiteSpace(expansion, additions),
    boundaries: {
      wall: walls(expansion, signature),
      specular: mirrors(expansion, signature),
      ...ductEnds(signature, () => gasAtEnd(expansion, signature)),
    },
    step: [
      ...paceUnder(drift, signature, LOW_ORDER_DRIFT),
      ...(drift && options.axes === 0 ? [clock(0), shortEnough(drift)] : []),
      ...stepping(expansion, [explicit, ...(drift ? [drift.term] : [])], additions),
    ],
  });
}

function fill(expansion: Expansion, field: string, mu: readonly Expr[], powers: Powers): Statement[] {
  return expansion.expand(hermiteMoments(mu), powers, (row, value) => [
    store(field, expansion.modes.componentOf(row), value),
  ]);
}

/** Without a grid the step is the user's. */
function shortEnough({ rate }: Drift): Kernel {
  const isShort = demand(
    lessEqual(mul(rate, parameter("dt")), LOW_ORDER_DRIFT),
    "dt",
    "is too long for the force; shorten it",
  );
  return {
    name: "checkStep",
    purpose: "Refuses a step in which the force would be unstable.",
    body: [forceIsFinite(rate), isShort],
  };
}

/** Eq. 7.2, for a homogeneous gas. */
function source(expansion: Expansion): ExplicitTerm {
  const { options, highest } = expansion;
  const scope = { n: parameter("sourceDensity"), T: parameter("sourceTemperature"), T0: options.centreTemperature };
  const mu = vector(scope, { k: range(highest + 1) })`n (T / T0)^k[i]`;
  const atRest = powersOf(expansion.driftOf(range(options.velocities).map(() => ZERO)));
  return ratesIn("source", [
    { name: "feed", purpose: "The modes of the source.", body: fill(expansion, "source", mu, atRest) },
  ]);
}

function initialise(expansion: Expansion, signature: Signature): Statement[] {
  const { options, gas, highest } = expansion;
  const state = gas.fromGiven(givenState(signature), highest);
  const drift = expansion.driftOf(range(options.velocities).map((axis) => input(signature, `u${"xyz"[axis]}`)));
  // The modes are linear in the powers of the drift, so the two streams of Eq. 7.3 need only the mean of those.
  const streams = (n: number): Expr =>
    formula({ n, d: drift[0], counterflow: input(signature, "counterflow"), T0: options.centreTemperature })`
      split = counterflow / sqrt(T0)
      0.5 ((d + split)^n + (d - split)^n)`;
  const powers: Powers = (axis, n) => (axis === 0 && options.axes === 0 ? streams(n) : powersOf(drift)(axis, n));
  const bosons = demand(less(parameter("theta0"), 0), "theta0", "must be below 0 in a solver for bosons");
  return [
    ...(options.statistics === "bose" ? [bosons] : []),
    ...state.demands,
    convergent(options, state.temperature),
    ...fill(expansion, "f", expansion.isotropicMoments(state), powers),
  ];
}

function gasAtEnd(expansion: Expansion, signature: Signature): DuctGas {
  const { options, modes, gas, highest } = expansion;
  const { density, pressure, velocity } = momentsOf(options, modes);
  const state = gas.fromGiven(givenState(signature), highest);
  return {
    inside: { density, pressure, u: velocity },
    given: { ...state, u: range(options.velocities).map((axis) => input(signature, `u${"xyz"[axis]}`)) },
    freedoms: options.dimensions,
    populations: modes.all.length,
    equilibrium(amount, u) {
      const mu = expansion.isotropicMoments(state).map((moment) => mul(div(amount, state.density), moment));
      return [
        ...state.demands,
        convergent(options, state.temperature),
        ...fill(expansion, "f", mu, powersOf(expansion.driftOf(u))),
      ];
    },
  };
}

/** The last two modes along each axis of the grid, less those of the equilibrium. Below 3 they are the fluid's own. */
function fineDetail(expansion: Expansion, state: Thermal, drift: readonly Expr[]): Statement[] {
  const { order, axes } = expansion.options;
  const last = expansion.modes.all.filter((mode) =>
    mode.slice(0, axes).some((degree) => degree === orderOf(mode) && degree >= Math.max(3, order - 1)),
  );
  const tally = (row: Row<Mode>, equilibrium: Expr): Statement[] =>
    gauge("fineDetail", abs(sub(load("f", expansion.modes.componentOf(row)), equilibrium)), state.density);
  return expansion.expand(hermiteMoments(expansion.isotropicMoments(state)), powersOf(drift), tally, last);
}

function observe(expansion: Expansion, signature: Signature): Observed {
  const { options, modes, gas, highest } = expansion;
  const { density, pressure, drift, velocity, stress, heatFlux } = momentsOf(options, modes);
  const state = gas.fromMoments(density, pressure, signature.gauges ? highest : 1);
  const row = new Row("mode", modes.all);
  const everyMode = row.sum(load("f", modes.componentOf(row)));
  const { internalEnergy, energy, vectors } = equations({ density, pressure, u: velocity, D: options.dimensions })`
    heat           = D / 2 * pressure
    internalEnergy = heat / density
    energy         = heat + 0.5 density dot(u, u)
    momentum[i]    = density u[i]`;
  const stresses = velocity.map((_, axis) => stress(0, axis));
  const heatFluxes = velocity.map((_, axis) => heatFlux(axis));
  const values = {
    density,
    pressure,
    temperature: state.temperature,
    fugacity: exp(state.alpha),
    rounds: state.rounds,
    internalEnergy,
    condensate: gas.condensate(state),
    mass: density,
    energy,
    ...byAxis("u", velocity),
    ...byAxis("momentum", vectors.momentum),
    ...byAxis("stressX", stresses),
    ...byAxis("heatFlux", heatFluxes),
  };
  return {
    checks: [...state.demands, demand(isFinite(everyMode), "f", "has a mode that is not finite")],
    values,
    gauges: signature.gauges ? fineDetail(expansion, state, drift) : [],
  };
}

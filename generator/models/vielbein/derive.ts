/** The Boltzmann-BGK equation in the conservative form of Busuioc and Ambrus 2019, Eq. 2.24. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import type { Additions } from "../../engines/additions.js";
import { type Drift, driftOf, forceIsFinite } from "../../engines/kinetic/drift.js";
import { ratesIn } from "../../engines/kinetic/forces.js";
import { collisionTerm, relax, type Relaxation } from "../../engines/kinetic/relaxation.js";
import { type Stream, transport } from "../../engines/kinetic/transport.js";
import { assemble } from "../../engines/solver.js";
import { abs, add, dot, mul, select, ZERO } from "../../ir/build.js";
import { along, reduce, store } from "../../ir/control.js";
import type { Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { populationsUnder } from "../../numerics/evolution.js";
import { imex, THIRD_ORDER } from "../../numerics/imex.js";
import { pace } from "../../numerics/pace.js";
import type { Reconstruction } from "../../numerics/reconstruction.js";
import { rungeKutta } from "../../numerics/runge-kutta.js";
import { weno5 } from "../../numerics/weno.js";
import { clock, type Stage } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { boundaries } from "./boundaries.js";
import { eachEquilibrium } from "./equilibrium.js";
import { forceKernels, forceRate } from "./forces.js";
import { gasOf, givenGas, type Kinetics, relaxationTime } from "./gas.js";
import { Grid } from "./grid.js";
import { Momenta } from "./momenta.js";
import { observe, surveys } from "./observe.js";
import { HOTTEST, RULE_NAMES, type VielbeinOptions } from "./options.js";
import { vielbeinSpace } from "./phase-space.js";
import { factsIn, fastestOf, ruleOf } from "./rule.js";

/** No roughness counts as negligible, so a stencil that is exactly smooth takes all the weight (Table II). */
const WENO: Reconstruction = { reach: 2, value: (cells) => weno5(cells, ZERO) };

/**
 * Three stages are stable up to a Courant number of 1.43 with WENO, to √3 on the imaginary axis, where the forces have
 * their eigenvalues, and to 2.51 on the real one. These turn the latter two into Courant numbers.
 */
const TURNING = 0.82;
const DECAYING = 0.57;

export function derive(options: VielbeinOptions, signature: Signature, additions: Additions): Derivation {
  const rules = RULE_NAMES.map((name) => ruleOf(name, options[name], options.scale));
  const momenta = new Momenta(rules);
  const grid = new Grid(options);
  const kinetics = { options, signature, momenta, grid, additions };
  const drift = additions.force && driftOf(vielbeinSpace(kinetics), false);
  const streams = range(options.axes).map((axis) => streamAlong(kinetics, axis));
  const streaming = transport(streams, WENO);

  const isExplicit = options.stepping === "explicit";
  const relaxation = collisions(kinetics);
  const sources = [...(isExplicit ? [collisionTerm(relaxation, "rates")] : []), ...forceKernels(kinetics, isExplicit)];
  const terms = [...(sources.length > 0 ? [ratesIn("rates", sources)] : []), streaming, ...(drift ? [drift.term] : [])];
  const stepping = isExplicit
    ? { facts: [], step: rungeKutta(3, populationsUnder(terms, momenta.populations)) }
    : imex(THIRD_ORDER, momenta.populations, terms, (h) => relax(relaxation, h));

  const isSurveyed = signature.outputs.some(({ name }) => name === "vorticity");
  return assemble(signature, {
    facts: [...rules.flatMap(factsIn), ...stepping.facts],
    mesh: grid.mesh,
    components: momenta.populations,
    initial: initialise(kinetics),
    observed: observe(kinetics),
    boundaries: boundaries(kinetics, streams),
    phaseSpace: () => vielbeinSpace(kinetics),
    step: [...(drift ? [clock(0)] : []), paceOf(kinetics, drift), ...stepping.step],
    beforeLoads: streaming.stages,
    beforeOutputs: isSurveyed ? [...streaming.stages.slice(2), ...surveys(kinetics, streams[1])] : undefined,
  });
}

function streamAlong({ momenta, grid }: Kinetics, axis: number): Stream {
  const rule = momenta.rules[axis];
  return {
    mesh: grid.mesh,
    axis,
    field: `flux${"XY"[axis]}`,
    populations: momenta.populations,
    inverseVolume: grid.inverseVolume,
    speed: (row, offset) => dot(momenta.momentum(row), grid.face(axis, offset)),
    ...(grid.isAligned(axis) && {
      direction: (q: number) => (rule[momenta.placeOf(q, axis)].node.value.gt(0) ? 1 : -1),
    }),
  };
}

function collisions(kinetics: Kinetics): Relaxation {
  const gas = gasOf(kinetics);
  return {
    tau: relaxationTime(kinetics, gas),
    checks: gas.demands,
    each: (use) => eachEquilibrium(kinetics.momenta, { ...gas, density: gas.amount }, use),
  };
}

/** Transport is fastest at the outermost nodes of an axis and the forces along it at the innermost, so they do not add up. */
function paceOf(kinetics: Kinetics, drift: Drift | undefined): Stage {
  const { options, signature, momenta, grid } = kinetics;
  const gas = gasOf(kinetics);
  const fastest = momenta.axes.map(fastestOf);
  const faces = range(options.axes).flatMap((axis) => [grid.face(axis), grid.face(axis, along(axis, 1))]);
  const speeds = faces.map((face) => dot(fastest, face.map(abs)));
  const terms = {
    speeds,
    forces: add(forceRate(kinetics), drift?.rate ?? 0),
    tau: relaxationTime(kinetics, gas),
    TURNING,
    DECAYING,
  };
  const rate = formula(grid, terms, { isExplicit: options.stepping === "explicit" })`
    max(0.5 inverseVolume sum(speeds), TURNING forces) + (isExplicit ? DECAYING / tau : 0)`;
  const isNarrow = formula(gas, { fastest, hottest: HOTTEST * options.scale ** 2 })`
    beyond[i] = abs(u[i]) + sqrt(temperature) > fastest[i]
    beyond[0] or beyond[1] or temperature > hottest`;
  return pace(signature, rate, [
    ...gas.demands,
    ...(drift ? [forceIsFinite(drift.rate)] : []),
    reduce("narrowRange", "sum", select(isNarrow, 1, 0)),
  ]);
}

function initialise({ signature, momenta, grid }: Kinetics): Statement[] {
  const { density, u, temperature } = givenGas(signature);
  const state = { density: mul(density, grid.weight()), u: grid.toFrame(u), temperature };
  return eachEquilibrium(momenta, state, (q, equilibrium) => [store("f", q, equilibrium)]);
}

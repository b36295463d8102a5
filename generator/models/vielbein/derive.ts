/** The Boltzmann-BGK equation in the conservative form of Busuioc and Ambrus 2019, Eq. 2.24. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { abs, dot, mul, parameter, select, ZERO } from "../../ir/build.js";
import { along, load, reduce, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { type ExplicitTerm, own, populationsUnder } from "../../numerics/evolution.js";
import { faceFlux, outflow, type Stream } from "../../numerics/face-flux.js";
import { imex, THIRD_ORDER } from "../../numerics/imex.js";
import { pace } from "../../numerics/pace.js";
import type { Reconstruction } from "../../numerics/reconstruction.js";
import { rungeKutta } from "../../numerics/runge-kutta.js";
import { weno5 } from "../../numerics/weno.js";
import { plan } from "../../plan/plan.js";
import type { Stage } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { boundaries } from "./boundaries.js";
import { eachEquilibrium } from "./equilibrium.js";
import { forceKernels, forceRate } from "./forces.js";
import { gasOf, givenGas, type Kinetics, relaxationTime } from "./gas.js";
import { Grid } from "./grid.js";
import { Momenta } from "./momenta.js";
import { observe, surveys } from "./observe.js";
import { HOTTEST, RULE_NAMES, type VielbeinOptions } from "./options.js";
import { factsIn, fastestOf, ruleOf } from "./rule.js";

/** No roughness counts as negligible, so a stencil that is exactly smooth takes all the weight (Table II). */
const WENO: Reconstruction = { reach: 2, value: (cells) => weno5(cells, ZERO) };

/**
 * Three stages are stable up to a Courant number of 1.43 with WENO, to √3 on the imaginary axis, where the forces have
 * their eigenvalues, and to 2.51 on the real one. These turn the latter two into Courant numbers.
 */
const TURNING = 0.82;
const DECAYING = 0.57;

export function derive(options: VielbeinOptions, signature: Signature): Derivation {
  const rules = RULE_NAMES.map((name) => ruleOf(name, options[name], options.scale));
  const momenta = new Momenta(rules);
  const grid = new Grid(options);
  const kinetics = { options, signature, momenta, grid };
  const streams = range(options.axes).map((axis) => streamAlong(kinetics, axis));
  const fluxes = streams.map((stream) => faceFlux(stream, WENO));
  const advection = fluxes.flat();

  const isExplicit = options.stepping === "explicit";
  const sources = [...(isExplicit ? [collisionTerm(kinetics)] : []), ...forceKernels(kinetics, isExplicit)];
  const explicit: ExplicitTerm = {
    stages: [...sources, ...advection],
    change(row) {
      const rates = sources.length > 0 ? load("rates", own(row)) : ZERO;
      const outflows = streams.map((stream) => outflow(stream, row));
      return formula(grid, { dt: parameter("dt"), rates, outflows })`dt (rates - inverseVolume sum(outflows))`;
    },
  };
  const stepping = isExplicit
    ? { facts: [], step: rungeKutta(3, populationsUnder([explicit], momenta.populations)) }
    : imex(THIRD_ORDER, momenta.populations, explicit, (h) => relax(kinetics, h));

  const sides = boundaries(kinetics, streams);
  const isSurveyed = signature.outputs.some(({ name }) => name === "vorticity");
  return plan(signature, {
    facts: [...rules.flatMap(factsIn), ...stepping.facts],
    kernels: [...grid.mesh.kernels, initialise(kinetics), ...sides.kernels, observe(kinetics)],
    fields: { f: momenta.populations, ...grid.mesh.fields },
    solution: "f",
    boundaryRules: sides.rules,
    step: [paceOf(kinetics), ...stepping.step],
    beforeLoads: advection,
    beforeOutputs: isSurveyed ? [...fluxes[1], ...surveys(kinetics, streams[1])] : undefined,
  });
}

function streamAlong({ momenta, grid }: Kinetics, axis: number): Stream {
  const rule = momenta.rules[axis];
  return {
    mesh: grid.mesh,
    axis,
    field: `flux${"XY"[axis]}`,
    populations: momenta.populations,
    speed: (row, offset) => dot(momenta.momentum(row), grid.face(axis, offset)),
    ...(grid.isAligned(axis) && {
      direction: (q: number) => (rule[momenta.placeOf(q, axis)].node.value.gt(0) ? 1 : -1),
    }),
  };
}

/** The statements that store something of each population f, its equilibrium and the relaxation time. */
function collide(
  kinetics: Kinetics,
  field: string,
  use: (terms: Record<"f" | "equilibrium" | "tau", Expr>) => Expr,
): Kernel["body"] {
  const gas = gasOf(kinetics);
  const tau = relaxationTime(kinetics.options, gas);
  const update = eachEquilibrium(kinetics.momenta, { ...gas, density: gas.amount }, (q, equilibrium) =>
    store(field, q, use({ f: load("f", q), equilibrium, tau })),
  );
  return [...gas.demands, ...update];
}

function collisionTerm(kinetics: Kinetics): Kernel {
  const body = collide(kinetics, "rates", (terms) => formula(terms)`1 / tau * (equilibrium - f)`);
  return { name: "collisionTerm", purpose: "The rate at which collisions change each population.", body };
}

function relax(kinetics: Kinetics, h: Expr): Kernel {
  const body = collide(kinetics, "f", (terms) => formula(terms, { h })`f + h / (h + tau) * (equilibrium - f)`);
  return { name: "relax", purpose: "One implicit step of collisions, in place.", body };
}

/** Transport is fastest at the outermost nodes of an axis and the forces along it at the innermost, so they do not add up. */
function paceOf(kinetics: Kinetics): Stage {
  const { options, signature, momenta, grid } = kinetics;
  const gas = gasOf(kinetics);
  const fastest = momenta.axes.map(fastestOf);
  const faces = range(options.axes).flatMap((axis) => [grid.face(axis), grid.face(axis, along(axis, 1))]);
  const speeds = faces.map((face) => dot(fastest, face.map(abs)));
  const terms = { speeds, forces: forceRate(kinetics), tau: relaxationTime(options, gas), TURNING, DECAYING };
  const rate = formula(grid, terms, { isExplicit: options.stepping === "explicit" })`
    max(0.5 inverseVolume sum(speeds), TURNING forces) + (isExplicit ? DECAYING / tau : 0)`;
  const isNarrow = formula(gas, { fastest, hottest: HOTTEST * options.scale ** 2 })`
    beyond[i] = abs(u[i]) + sqrt(temperature) > fastest[i]
    beyond[0] or beyond[1] or temperature > hottest`;
  return pace(signature, rate, [...gas.demands, reduce("narrowRange", "sum", select(isNarrow, 1, 0))]);
}

function initialise({ signature, momenta, grid }: Kinetics): Kernel {
  const { density, u, temperature } = givenGas(signature);
  const state = { density: mul(density, grid.weight()), u: grid.toFrame(u), temperature };
  return {
    name: "initialise",
    purpose: "The equilibrium of the given state.",
    singleLane: true,
    seldom: true,
    body: eachEquilibrium(momenta, state, (q, equilibrium) => store("f", q, equilibrium)),
  };
}

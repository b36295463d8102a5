/** One step: recover the gas, take its gradients, let it fly, and project what arrives onto an equilibrium. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, input } from "../../engines/state.js";
import { add, div, lessEqual, max, mul, named, sub } from "../../ir/build.js";
import { demand, index, load, reduce, Row, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { minmod } from "../../numerics/reconstruction.js";
import { listOf, type State, stateOf, TIME, velocityOf } from "../../numerics/relativistic/gas.js";
import { givenMotion } from "../../numerics/relativistic/given.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { antidiffusion, deepestDip, departure, type Gradients, gradientsOf } from "./chapman-enskog.js";
import { courantAlong, type Flight } from "./flight.js";
import { demandTimelike, fluidFrom, fluxesOf, reducedDensity, SHORTER_STEP } from "./fluid.js";
import { type Distribution, lineFlight } from "./line.js";
import { type FlightOptions, isGuarded, USUAL_VARIANT } from "./options.js";
import { sphereFlight } from "./sphere.js";

/** The field `gradients` holds those of n, p and u in time, then in space, and then whether they were cut back. */
const [IN_TIME, IN_SPACE, CUT_BACK] = [0, 3, 6];

const columns = (field: string, count: number, offset: number = 0, first: number = 0): Expr[] =>
  range(count).map((k) => load(field, first + k, [offset]));
const storeAll = (field: string, values: readonly Expr[]): Statement[] =>
  values.map((value, k) => store(field, k, value));
const fluidAt = ({ axes }: FlightOptions, offset: number): State => stateOf(columns("fluid", axes + 2, offset));

export function derive(options: FlightOptions, signature: Signature): Derivation {
  const { axes, correction } = options;
  const count = axes + 2;
  const own = fluidAt(options, 0);
  const flight = axes === 1 ? lineFlight(options, own, distributionOf(options)) : sphereFlight(options, own);
  const recover = {
    name: "recover",
    purpose: "The density, the pressure and the four-velocity of the conserved fields.",
    body: storeAll("fluid", listOf(fluidFrom(columns("conserved", count)))),
  };
  const fly = { name: "fly", purpose: "What each cell sends to each within its reach.", body: flight.body };
  const gradients = correction === "none" ? [] : [differentiate(options)];
  const unchanged = range(axes).map(() => range(count));
  return assemble(signature, {
    solution: "conserved",
    components: count,
    initial: initialise(options, signature),
    observed: observe(options),
    // Sec. 5.2.
    boundaries: {
      wall: { kind: "mirror", images: unchanged, reversed: range(axes).map((axis) => 2 + axis) },
      absorbing: { kind: "mirror", images: unchanged },
    },
    step: [clock(0), recover, ...gradients, fly, project(options, flight)],
  });
}

/** Eq. 6.27, whose τ/2 is in the gradients. */
function distributionOf(options: FlightOptions): Distribution {
  return (offset, rank, xi) => {
    const fluid = fluidAt(options, offset);
    const [inTime, inSpace] = [IN_TIME, IN_SPACE].map((first) => columns("gradients", 3, offset, first));
    const change = options.correction === "chapman-enskog" ? departure(fluid, { inTime, inSpace }, rank, xi) : 0;
    return add(reducedDensity(fluid, rank, xi), change);
  };
}

function differentiate(options: FlightOptions): Kernel {
  const [before, here, after] = [-1, 0, 1].map((offset) => listOf(fluidAt(options, offset)));
  const slopes = vector({ before, here, after, minmod, courant: courantAlong(0) })`
    slope[i] = 0.5 courant minmod(here[i] - before[i], after[i] - here[i])`;
  const name = "differentiate";
  const fluid = stateOf(here);
  const gradients = gradientsOf(fluid, slopes);
  if (options.correction === "antidiffusive")
    return {
      name,
      purpose: "g and h, times half a step.",
      body: storeAll("antidiffusion", antidiffusion(fluid, gradients)),
    };
  const values = isGuarded(options) ? guarded(fluid, gradients) : [...gradients.inTime, ...gradients.inSpace];
  return { name, purpose: "The limited gradients of the gas, times half a step.", body: storeAll("gradients", values) };
}

/** Q and M are linear in the gradients and carry nothing that is conserved, so scaling them down costs only accuracy. */
function guarded(fluid: State, gradients: Gradients): Expr[] {
  const { scale, isCutBack } = equations({ dip: named("dip", deepestDip(fluid, gradients)) })`
    scale     = 1 / max(dip, 1)
    isCutBack = dip > 1 ? 1 : 0`;
  return [...[...gradients.inTime, ...gradients.inSpace].map((part) => mul(scale, part)), isCutBack];
}

function project(options: FlightOptions, { destinations }: Flight): Kernel {
  const count = options.axes + 2;
  const row = new Row("parcel", destinations);
  const source = range(options.axes).map((axis) => row.index((offset) => -offset[axis]));
  const first = row.index((_, k) => count * k);
  const arrived = range(count).map((n) => row.sum(load("parcels", index(first, n), source)));
  const conserved = options.correction === "antidiffusive" ? sharpened(arrived) : arrived;
  return {
    name: "project",
    purpose: "The conserved fields that arrive, which are all that the next equilibrium keeps.",
    body: [
      ...demands(options, conserved),
      ...(isGuarded(options) ? [reduce("flattenedGradients", "sum", load("gradients", CUT_BACK))] : []),
      ...storeAll("conserved", conserved),
    ],
  };
}

/** Eq. 6.9, with the sign of Eq. 6.8. */
function sharpened([particles, energy, momentum]: readonly Expr[]): Expr[] {
  const [before, after] = [-1, 1].map((offset) => columns("antidiffusion", 2, offset));
  const [g, h] = vector({ before, after, courant: courantAlong(0) })`0.5 courant (after[i] - before[i])`;
  return [sub(particles, g), energy, sub(momentum, h)];
}

function demands(options: FlightOptions, [particles, ...stress]: readonly Expr[]): Statement[] {
  const advice = options.order === 1 || isGuarded(options) ? SHORTER_STEP : USUAL_VARIANT;
  return [
    demandTimelike(stress, advice),
    demand(
      formula({ particles })`particles > 0 and isFinite(particles)`,
      "density",
      `is not positive and finite; ${advice}`,
    ),
  ];
}

function initialise(options: FlightOptions, signature: Signature): Statement[] {
  const { axes, reach } = options;
  const { u, isSlowerThanLight } = givenMotion((name) => input(signature, name), axes);
  const conserved = fluxesOf({ density: input(signature, "density"), pressure: input(signature, "pressure"), u }, TIME);
  const withinReach = lessEqual(max(...range(axes).map(courantAlong)), reach * (1 + 2e-6));
  return [
    isSlowerThanLight,
    demand(withinReach, "dt", "lets light cross more cells than options.reach; shorten it, or raise that"),
    ...demands(options, conserved),
    ...storeAll("conserved", conserved),
  ];
}

function observe(options: FlightOptions): Observed {
  const conserved = columns("conserved", options.axes + 2);
  const [particles, energy, ...momentum] = conserved;
  const fluid = fluidFrom(conserved);
  const { density, pressure } = fluid;
  const values = {
    density,
    pressure,
    temperature: div(pressure, density),
    particles,
    energy,
    ...byAxis("u", velocityOf(fluid)),
    ...byAxis("momentum", momentum),
  };
  return { checks: demands(options, conserved), values };
}

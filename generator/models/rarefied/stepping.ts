/** The symmetric splitting of Eq. 32. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { driftOf, forceIsFinite, STABLE_DRIFT } from "../../engines/kinetic/drift.js";
import { faceFlux, outflow, type Stream } from "../../engines/kinetic/transport.js";
import { abs, max, mul, parameter, ZERO } from "../../ir/build.js";
import { along, load, Row, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { own, populationsUnder } from "../../numerics/evolution.js";
import { pace } from "../../numerics/pace.js";
import { RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import { rungeKutta } from "../../numerics/runge-kutta.js";
import { clock, type Stage } from "../../plan/stage.js";
import { collide, frequency } from "./collisions.js";
import type { Gas } from "./gas.js";
import { rarefiedSpace } from "./phase-space.js";

export interface Stepping {
  readonly step: readonly Stage[];
  /** These leave the fluxes of every axis in their fields. */
  readonly fluxes: readonly (readonly Stage[])[];
}

export const LIMITERS = {
  uw1: RECONSTRUCTIONS.constant,
  tvd2: RECONSTRUCTIONS.minmod,
  eno2: RECONSTRUCTIONS.eno2,
  eno3: RECONSTRUCTIONS.eno3,
};

/** The Courant number of the fastest node along an axis, in unit time. */
export function crossingRate({ grid }: Gas, { mesh, axis }: Stream): Expr {
  const fastest = grid.rules.map((rule) => max(abs(rule[0].node), abs(rule[rule.length - 1].node)));
  const [low, high] = [0, 1].map((end) =>
    mesh.face(axis, along(axis, end)).map((part) => (part === ZERO ? ZERO : abs(part))),
  );
  return formula({ fastest, low, high })`${mesh.inverseVolume()} max(dot(fastest, low), dot(fastest, high))`;
}

/**
 * On a curved grid a uniform stream enters a cell along one axis and leaves it along the other. So the first sweep of a
 * pair changes the volume that each population fills, and the second restores it (Easter 1993). That conserves, and keeps
 * a uniform stream.
 */
function sweep(stream: Stream, h: Expr, opens: boolean): Kernel {
  const { mesh, axis, populations } = stream;
  const row = new Row("q", range(populations), true);
  const [entering, leaving] = [0, 1].map((end) => stream.speed(row, along(axis, end)));
  const cell = { f: load("f", own(row)), outflow: outflow(stream, row), inverseVolume: mesh.inverseVolume() };
  const next = formula(cell, { h, entering, leaving, opens, isCurved: mesh.isMapped && mesh.axes > 1 })`
    share  = h inverseVolume
    spread = isCurved ? leaving - entering : 0
    change = share (f spread - outflow)
    f + (opens ? change / (1 - share spread) : change)`;
  return {
    name: `${opens ? "open" : "close"}${"XY"[axis]}`,
    purpose: `Half a step of transport along ${"xy"[axis]}.`,
    planes: row.counter,
    body: [store("f", own(row), next)],
  };
}

export function splitStep(gas: Gas, signature: Signature, streams: readonly Stream[]): Stepping {
  const { stepping, transport } = gas.options;
  const h = mul(0.5, parameter("dt"));
  const fluxes = streams.map((stream) => faceFlux(stream, LIMITERS[transport], h));
  const sweeps = streams.map((stream) =>
    [true, false].slice(0, streams.length).map((opens) => sweep(stream, h, opens)),
  );
  const relax = {
    name: "relax",
    purpose: "Half a step of collisions, in place.",
    manyStreams: true,
    body: collide(gas, "f", h).body,
  };

  const drift = gas.additions.force && driftOf(rarefiedSpace(gas, signature), true);
  const pushing = drift ? rungeKutta(3, populationsUnder([drift.term], gas.size)) : [];
  // Heun's rule needs a step below the time between collisions.
  const fluid = stepping === "heun" ? [gas.fluid()] : [];
  const rates = [
    ...streams.map((stream) => crossingRate(gas, stream)),
    ...fluid.map(({ density, temperature }) => frequency(gas, density, temperature)),
    ...(drift ? [mul(2 / STABLE_DRIFT, drift.rate)] : []),
  ];
  const pass = (axes: readonly number[]): Stage[] => axes.flatMap((axis, n) => [...fluxes[axis], sweeps[axis][n]]);
  const there = pass(range(streams.length));
  const back = pass(range(streams.length).reverse());
  return {
    step: [
      ...(drift ? [clock(0)] : []),
      pace(signature, mul(0.5, max(...rates)), [
        ...(fluid[0]?.demands ?? []),
        ...(drift ? [forceIsFinite(drift.rate)] : []),
      ]),
      clock(0.25),
      relax,
      ...there,
      ...pushing,
      ...(stepping === "euler-limit" ? [relax] : []),
      clock(0.75),
      ...back,
      relax,
    ],
    fluxes,
  };
}

/** The time step of a conservation law: along all axes at once, or in Strang's sweeps. */
import type { Signature } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import { add, max, mul, named, sub, sum, ZERO } from "../ir/build.js";
import { along, load, type Row, store } from "../ir/control.js";
import type { Expr } from "../ir/expression.js";
import { clock, faces, type Stage } from "../plan/stage.js";
import { cellOf, durationOf, faceOf, type Stepping } from "./conservation-law.js";
import { own, populationsUnder } from "./evolution.js";
import { pace } from "./pace.js";
import { rungeKutta, strang } from "./runge-kutta.js";
import { type FaceFluxes, fluxField } from "./split-flux.js";

/** @param fluxes For each axis. */
export function finiteVolume(
  stepping: Stepping,
  signature: Signature,
  fluxes: readonly FaceFluxes[],
): { step: Stage[]; beforeLoads: Stage[] } {
  const { mesh, law, split } = stepping;
  const axes = range(mesh.axes);
  const { closure, checks } = law.close(cellOf(law).slice(0, law.conserved));
  const close = {
    name: "close",
    purpose: "The closure of each cell, from what is conserved.",
    body: [...checks, ...closure.map((value, n) => store("f", law.conserved + n, value))],
  };
  const crossing = (swept: readonly number[]): Stage[] => [
    close,
    ...swept.flatMap((axis) => [...fluxes[axis].stages, faces(axis)]),
  ];
  const sweep = (swept: readonly number[]): Stage[] => sweepAlong(stepping, swept, crossing(swept));
  const drifts = split && mesh.isMapped ? axes.flatMap((axis) => openFlux(stepping, axis)) : [];
  const kept = drifts.map((value, n) => store("drift", n, value));
  const sweeps = split ? strang(axes.map((axis) => sweep([axis]))) : sweep(axes);
  return {
    step: [clock(0), close, pace(signature, courantRate(stepping), kept), ...sweeps],
    beforeLoads: crossing(axes),
  };
}

/** The Courant number of the longest forward step within a step of length 1. A jet in the ghosts may be the fastest. */
function courantRate({ mesh, law, split }: Stepping): Expr {
  const rates = range(mesh.axes).map((axis) => {
    const atFaces = [0, 1].flatMap((end) => {
      const { area, normal } = faceOf(mesh, axis, along(axis, end));
      return [end - 1, end].map((cell) => mul(area, law.fastest(cellOf(law, along(axis, cell)), normal)));
    });
    return max(...atFaces);
  });
  return named("rate", mul(mesh.inverseVolume(), split ? mul(0.5, max(...rates)) : sum(rates)));
}

/**
 * The two faces of one axis do not close a mapped cell, so a sweep by itself would drain even a uniform gas by this much.
 * Each sweep gives it back, as it was at the start of the step. Over all axes it adds up to 0, so the step conserves.
 */
function openFlux({ mesh, law }: Stepping, axis: number): Expr[] {
  const [low, high] = [mesh.face(axis), mesh.face(axis, along(axis, 1))];
  return law.flux(
    cellOf(law),
    high.map((part, i) => sub(part, low[i])),
  );
}

function sweepAlong(stepping: Stepping, swept: readonly number[], stages: readonly Stage[]): Stage[] {
  const { mesh, law, order, split } = stepping;
  const gain = (row: Row<number>, axis: number): Expr => {
    const [low, high] = [0, 1].map((end) => load(fluxField(axis), own(row), along(axis, end)));
    const drift = row.index((q) => axis * law.conserved + q);
    return add(sub(low, high), split && mesh.isMapped ? load("drift", drift) : ZERO);
  };
  const change = (row: Row<number>): Expr =>
    mul(durationOf(stepping), mesh.inverseVolume(), sum(swept.map((axis) => gain(row, axis))));
  const names = range(order).map((stage) => `advance${stage + 1}${split ? "XYZ"[swept[0]] : ""}`);
  return rungeKutta(order, populationsUnder([{ stages, change }], law.conserved), names);
}

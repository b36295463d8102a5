/** The time step of a law whose fluxes are split, on any mesh. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { max, mul, named, sub, sum } from "../../ir/build.js";
import { along, load, store } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { pace } from "../../numerics/pace.js";
import { clock, faces, type Stage } from "../../plan/stage.js";
import { afterFluxes, finiteVolume } from "./finite-volume.js";
import type { FaceFluxes } from "./split-flux.js";
import { cellOf, faceOf, type SplitScheme } from "./split-law.js";

/** @param fluxes For each axis. */
export function splitStep(
  stepping: SplitScheme,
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
  const drifts = split && mesh.isMapped ? axes.flatMap((axis) => openFlux(stepping, axis)) : [];
  const kept = drifts.map((value, n) => store("drift", n, value));
  const sweeps = finiteVolume(stepping, (swept, duration) => {
    const share = mul(duration, mesh.inverseVolume());
    const drift = range(drifts.length > 0 ? law.conserved : 0).map((q) => load("drift", swept[0] * law.conserved + q));
    return {
      stages: crossing(swept),
      components: range(law.conserved),
      forward: afterFluxes(cellOf(law).slice(0, law.conserved), swept, () => share, drift),
      set: (values) => values.map((value, q) => store("f", q, value)),
    };
  });
  return {
    step: [clock(0), close, pace(signature, courantRate(stepping), kept), ...sweeps],
    beforeLoads: crossing(axes),
  };
}

/** The Courant number of the longest forward step within a step of length 1. A jet in the ghosts may be the fastest. */
function courantRate({ mesh, law, split }: SplitScheme): Expr {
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
function openFlux({ mesh, law }: SplitScheme, axis: number): Expr[] {
  const [low, high] = [mesh.face(axis), mesh.face(axis, along(axis, 1))];
  return law.flux(
    cellOf(law),
    high.map((part, i) => sub(part, low[i])),
  );
}

/** The time step of a conservation law: along all axes at once, or in Strang's sweeps. */
import type { Action, Scheme, Signature } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import { add, max, mul, named, sub, sum, ZERO } from "../ir/build.js";
import { along, load, type Row, store } from "../ir/control.js";
import type { Expr, Kernel } from "../ir/expression.js";
import { cellOf, durationOf, faceOf, type Stepping } from "./conservation-law.js";
import { own } from "./face-flux.js";
import { pace } from "./pace.js";
import { strongStabilityPreserving } from "./runge-kutta.js";
import { type FaceFluxes, fluxField } from "./split-flux.js";

const CLOSE: Action = { kind: "run", kernel: "close" };

/** @param fluxes For each axis. */
export function finiteVolume(
  stepping: Stepping,
  signature: Signature,
  fluxes: readonly FaceFluxes[],
): Pick<Scheme, "fields" | "solution" | "step" | "beforeLoads"> & { kernels: Kernel[] } {
  const { mesh, law, split } = stepping;
  const axes = range(mesh.axes);
  const crossing = (swept: readonly number[]): Action[] => [
    CLOSE,
    ...swept.flatMap((axis): Action[] => [{ kind: "ghosts", axis }, ...fluxes[axis].actions, { kind: "faces", axis }]),
  ];
  const sweeps = (split ? axes.map((axis) => [axis]) : [axes]).map((swept) =>
    sweepAlong(stepping, swept, crossing(swept)),
  );
  const inHalf = (half: number, actions: readonly Action[]): Action[] =>
    actions.map((action) => (action.kind === "clock" ? { ...action, fraction: (half + action.fraction) / 2 } : action));
  const step = split
    ? [sweeps, sweeps.toReversed()].flatMap((list, half) => list.flatMap((sweep) => inHalf(half, sweep.step)))
    : sweeps[0].step;

  // The pace allows for the ghosts, since a jet may be faster than all that it enters. So they are filled before it.
  // Those along x come last, because the vectors that fill the others may run on into them.
  const ghosts = axes.toReversed().map((axis): Action => ({ kind: "ghosts", axis }));
  const opening: Action[] = [{ kind: "clock", fraction: 0 }, CLOSE, ...ghosts];
  const firstUpdate = step.findIndex((action) => action.kind === "run" && action.kernel.startsWith("advance"));
  const rest = step.filter((action, n) => n > firstUpdate || (action !== CLOSE && action.kind !== "ghosts"));

  const { closure, checks } = law.close(cellOf(law).slice(0, law.conserved));
  const closing = [...checks, ...closure.map((value, n) => store("f", law.conserved + n, value))];
  const drifts = split && mesh.isMapped ? axes.flatMap((axis) => openFlux(stepping, axis)) : [];
  const start = pace(
    signature,
    courantRate(stepping),
    drifts.map((value, n) => store("drift", n, value)),
  );
  return {
    kernels: [
      start.kernel,
      { name: "close", purpose: "The closure of each cell, from what is conserved.", body: closing },
      ...[...fluxes, ...sweeps].flatMap(({ kernels }) => kernels),
    ],
    fields: {
      ...Object.fromEntries([...fluxes, ...sweeps].flatMap(({ fields }) => Object.entries(fields))),
      ...(drifts.length > 0 && { drift: drifts.length }),
      f: law.components,
    },
    solution: "f",
    step: [...opening, start.action, ...rest],
    beforeLoads: crossing(axes),
  };
}

/** The Courant number of the longest forward step within a step of length 1. */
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

function sweepAlong(
  stepping: Stepping,
  swept: readonly number[],
  actions: readonly Action[],
): ReturnType<typeof strongStabilityPreserving> {
  const { mesh, law, order, split } = stepping;
  const gain = (row: Row<number>, axis: number): Expr => {
    const [low, high] = [0, 1].map((end) => load(fluxField(axis), own(row), along(axis, end)));
    const drift = row.index((q) => axis * law.conserved + q);
    return add(sub(low, high), split && mesh.isMapped ? load("drift", drift) : ZERO);
  };
  const { kernels, fields, step } = strongStabilityPreserving(order, law.conserved, {
    ...{ kernels: [], fields: {}, actions },
    change: (row) => mul(durationOf(stepping), mesh.inverseVolume(), sum(swept.map((axis) => gain(row, axis)))),
  });
  const suffix = split ? "XYZ"[swept[0]] : "";
  return {
    fields,
    kernels: kernels.map((kernel) => ({ ...kernel, name: kernel.name + suffix })),
    step: step.map((action) =>
      action.kind === "run" && !actions.includes(action) ? { ...action, kernel: action.kernel + suffix } : action,
    ),
  };
}

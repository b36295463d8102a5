/**
 * Yuan and Tang, "Two-stage fourth-order accurate time discretizations for 1D and 2D special relativistic hydrodynamics". Each
 * stage finds the flux through the faces and its rate of change, and then steps from the start with a mean flux made of those.
 */
import { range } from "../../../algebra/lists.js";
import { type Cell, Cells } from "../../../engines/conservation/cells.js";
import { safeFluxes, updated } from "../../../engines/conservation/fallback.js";
import { fluxField } from "../../../engines/conservation/finite-volume.js";
import { max, mul, parameter, sum } from "../../../ir/build.js";
import type { Expr, Kernel } from "../../../ir/expression.js";
import { vector } from "../../../notation/graph.js";
import type { Offset } from "../../../numerics/geometry/mesh.js";
import { clock, type Stage } from "../../../plan/stage.js";
import type { Gas } from "../gas.js";
import type { Scheme } from "../scheme.js";
import { AdaptiveUpdate } from "./adaptive.js";
import { faceOf } from "./face.js";
import { LineField, Lines } from "./lines.js";
import { COURANT_LIMIT } from "./options.js";
import { Reconstruction } from "./reconstruction.js";
import { characteristicVariables, PRIMITIVE_VARIABLES } from "./variables.js";
import { derivativeAlong, type Vector } from "./vectors.js";
import { LONGEST_STEP, MIDWAY, weightsOf } from "./weights.js";

/** The copies of a cell: the solution, and that which a stage reconstructs. */
const [SOLUTION, STAGE] = [0, 1];

/** That of the paper's time step. A step that α depends on is also kept short. */
function courantRate(gas: Gas, { primitive }: Cell): Expr {
  const rate = sum(gas.crossingRates(primitive));
  return gas.options.alpha === "constant" ? rate : max(rate, COURANT_LIMIT / LONGEST_STEP);
}

export function grp(gas: Gas): Scheme {
  const { options } = gas;
  const axes = range(gas.axes);
  const dt = parameter("dt");
  const cells = new Cells(gas, 2);
  const lines = new Lines(gas.axes);
  const weights = weightsOf(options.alpha, dt);
  const size = cells.at().conserved.length;
  const staged = (offset: Offset = []): Cell => cells.at(offset, STAGE);
  const variables = options.reconstruction === "primitive" ? PRIMITIVE_VARIABLES : characteristicVariables(gas);
  const reconstruction = new Reconstruction(variables, lines, staged);
  const adaptive = options.update === "adaptive" ? new AdaptiveUpdate(gas, cells, lines) : undefined;
  const [flux, fluxRate] = ["faceFlux", "faceFluxRate"].map((name) => new LineField(name, size));
  const [meanFlux, earlyPart] = [fluxField, (axis: number): string => `earlyPart${"XYZ"[axis]}`].map((nameOf) =>
    axes.map((axis) => new LineField(nameOf(axis), size)),
  );

  const solving = axes.map((axis): Kernel[] => {
    const body = lines.each((line) => {
      const face = faceOf(gas, reconstruction, axis, line);
      const fluxOf = (state: Vector): Vector => gas.flux(state, axis);
      return [
        ...flux.set(line, fluxOf(face.state)),
        ...fluxRate.set(line, derivativeAlong(fluxOf, face.state, face.rate)),
        ...(adaptive?.record(axis, line, face) ?? []),
      ];
    });
    const purpose = "The flux through the low face and its rate of change, from the generalised Riemann problem.";
    return [...reconstruction.prepare(axis), { name: `faces${"XYZ"[axis]}`, purpose, body }];
  });

  // Eqs. 17 and 20, as mean fluxes.
  const averaging = (axis: number, stage: number): Kernel => {
    const [now, rate] = [flux, fluxRate].map((field) => lines.mean((line) => field.at(line)));
    const bent = (start: Vector, weight: Expr): Vector =>
      vector({ start, weight, dt, rate })`start[i] + weight dt rate[i]`;
    return {
      name: `flux${["Early", "Late"][stage]}${"XYZ"[axis]}`,
      purpose: `The mean flux through the low face over ${["the first stage", "the whole step"][stage]}.`,
      body:
        stage === 0
          ? [...meanFlux[axis].set(0, bent(now, weights.bend)), ...earlyPart[axis].set(0, bent(now, weights.early))]
          : meanFlux[axis].set(0, bent(earlyPart[axis].at(0), weights.late)),
    };
  };

  const stages = [0, 1].flatMap((stage): Stage[] => {
    const name = ["Early", "Late"][stage];
    const duration = stage === 0 ? mul(weights.reach, dt) : dt;
    const conservative = updated(cells, axes, duration);
    const choice = adaptive?.choose(stage, weights, conservative);
    return [
      clock(stage * MIDWAY.toNumber()),
      ...axes.flatMap((axis) => [
        ...solving[axis],
        averaging(axis, stage),
        ...(adaptive ? [adaptive.gather(axis, stage, staged)] : []),
      ]),
      safeFluxes(cells, name, axes, duration),
      {
        name: `advance${name}`,
        purpose: `The cell after ${["the first stage", "the whole step"][stage]}.`,
        body: [
          ...(choice ? [choice.count] : []),
          ...cells.settle(choice?.next ?? conservative, [STAGE, SOLUTION][stage]),
        ],
      },
    ];
  });

  const begin = {
    name: "begin",
    purpose: "The first stage reconstructs the solution.",
    body: cells.set(cells.at(), STAGE),
  };
  return { cells, rate: courantRate(gas, cells.at()), stages: [begin, ...stages] };
}

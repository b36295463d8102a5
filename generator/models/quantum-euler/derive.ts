import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { slipWalls } from "../../engines/conservation/slip-walls.js";
import { beamFluxes, splitFluxes } from "../../engines/conservation/split-flux.js";
import { cellOf, type ConservationLaw, type SplitScheme } from "../../engines/conservation/split-law.js";
import { splitStep } from "../../engines/conservation/split-step.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, givenState, input } from "../../engines/state.js";
import { store } from "../../ir/control.js";
import { exp } from "../../ir/elementary.js";
import type { Statement } from "../../ir/expression.js";
import { Mesh } from "../../numerics/geometry/mesh.js";
import { RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import type { Derivation } from "../model.js";
import { beamSplitting } from "./beams.js";
import { Gas, type Splitting } from "./gas.js";
import { halfRangeSplitting } from "./half-range.js";
import { type EulerOptions, isOneStep } from "./options.js";

const TRANSPORTS = { ...RECONSTRUCTIONS, tvd2: RECONSTRUCTIONS.minmod, upwind: RECONSTRUCTIONS.constant };

export const splittingOf = (gas: Gas): Splitting =>
  gas.options.flux === "kfvs" ? halfRangeSplitting(gas) : beamSplitting(gas);

export function derive(options: EulerOptions, signature: Signature): Derivation {
  const gas = new Gas(options);
  const mesh = new Mesh(options.map, options.axes);
  const splitting = splittingOf(gas);
  const law = gas.lawOf(splitting);
  const order = options.stepping === "third-order" ? 3 : 1;
  const stepping: SplitScheme = {
    axes: mesh.axes,
    mesh,
    law,
    order,
    split: options.splitting === "strang" && mesh.axes > 1,
  };
  const crossing = { ...stepping, reconstruction: TRANSPORTS[options.transport] };
  const fluxes = range(mesh.axes).map((axis) =>
    law.beams && isOneStep(options) ? beamFluxes(crossing, law.beams, axis) : splitFluxes(crossing, axis),
  );
  const walls = slipWalls({ mesh, law, signature, fluxes, stoppedPressure: gas.stoppedPressure.bind(gas) });
  return assemble(signature, {
    ...splitStep(stepping, signature, fluxes),
    mesh,
    components: law.components,
    initial: initialise(gas, splitting, signature),
    observed: observe(gas, law),
    boundaries: {
      // Eq. 38 of the KFVS paper leaves out the difference of the entering halves, which is 0 beside a copy of the cell.
      "far-field": { kind: "copy" },
      wall: walls.mirror,
      "characteristic-wall": walls.characteristic,
    },
  });
}

function initialise(gas: Gas, { beyond, closure }: Splitting, signature: Signature): Statement[] {
  const state = gas.fromGiven(givenState(signature), beyond);
  const velocity = range(gas.options.velocities).map((axis) => input(signature, `u${"xyz"[axis]}`));
  const cell = [...gas.conservedOf(state, velocity), ...closure(state)];
  return [...state.demands, ...cell.map((value, q) => store("f", q, value))];
}

function observe(gas: Gas, law: ConservationLaw): Observed {
  const cell = cellOf(law);
  const flow = gas.flowOf(cell);
  const { density, velocity, pressure, energy } = flow;
  const { state } = gas.equilibriumOf(flow, 1);
  const values = {
    density,
    pressure,
    temperature: state.temperature,
    fugacity: exp(state.alpha),
    condensate: gas.thermal.condensate(state),
    mass: density,
    energy,
    ...byAxis("u", velocity),
    ...byAxis("momentum", cell.slice(1, 1 + velocity.length)),
  };
  return { checks: state.demands, values };
}

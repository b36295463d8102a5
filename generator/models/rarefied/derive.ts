import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import type { Additions } from "../../engines/additions.js";
import type { Stream } from "../../engines/kinetic/transport.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, gauge, input } from "../../engines/state.js";
import { dot, isZero } from "../../ir/build.js";
import { forEach, store } from "../../ir/control.js";
import type { Statement } from "../../ir/expression.js";
import { equations } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { Mesh } from "../../numerics/geometry/mesh.js";
import { peculiar } from "../../numerics/velocity-grid.js";
import type { Derivation } from "../model.js";
import { boundaries } from "./boundaries.js";
import { Gas } from "./gas.js";
import { implicitStep } from "./implicit.js";
import type { RarefiedOptions } from "./options.js";
import { rarefiedSpace } from "./phase-space.js";
import { splitStep } from "./stepping.js";

export function derive(options: RarefiedOptions, signature: Signature, additions: Additions): Derivation {
  const gas = new Gas(options, additions);
  const mesh = new Mesh(options.map, options.axes);
  const isImplicit = options.stepping === "implicit";
  // Split sweeps take turns with one field of fluxes.
  const streams = range(options.axes).map((axis) =>
    streamOf(gas, mesh, axis, isImplicit ? `flux${"XY"[axis]}` : "flux"),
  );
  const { step, fluxes } = (isImplicit ? implicitStep : splitStep)(gas, signature, streams);
  return assemble(signature, {
    facts: [...gas.grid.rules.flat(), ...gas.spectrum].flatMap(({ node, weight }) => [node, weight]),
    mesh,
    components: gas.size,
    initial: initialise(gas, signature),
    observed: observe(gas),
    phaseSpace: () => rarefiedSpace(gas, signature),
    boundaries: boundaries(gas, signature, streams),
    step,
    beforeLoads: fluxes.flatMap((stages, axis) => [...stages, { kind: "loads", axis } as const]),
  });
}

/** Eqs. 19 to 21. Where the faces of an axis all look along it, each node keeps its direction. */
function streamOf(gas: Gas, mesh: Mesh, axis: number, field: string): Stream {
  const isAligned =
    mesh.face(axis).every((part, i) => i === axis || isZero(part)) && (mesh.axes === 1 || !mesh.isMapped);
  return {
    mesh,
    axis,
    field,
    populations: gas.size,
    speed: (row, offset) => dot(gas.velocity(row), mesh.face(axis, offset)),
    ...(isAligned && { direction: (q) => (gas.nodeOf(q, axis).value.isNegative() ? -1 : 1) }),
  };
}

function initialise(gas: Gas, signature: Signature): Statement[] {
  const { statements, at } = gas.given((name) => input(signature, name));
  return [...statements, forEach("q", range(gas.size), (row) => [store("f", own(row), at(row))], true)];
}

function observe(gas: Gas): Observed {
  const fluid = gas.fluid();
  const { density, u, temperature, internalTemperature, totalTemperature, pressure, central, internal, demands } =
    fluid;
  const { statements, detail } = gas.fineDetail(fluid);
  const { c } = peculiar(u.length);
  const { energy, mach, vectors } = equations(fluid, { freedoms: gas.freedoms })`
    energy      = 0.5 density (freedoms / 2 * totalTemperature + dot(u, u))
    mach        = sqrt(2 freedoms dot(u, u) / ((freedoms + 2) totalTemperature))
    momentum[i] = density u[i]
    heatFlux[i] = 0.5 q[i]`;
  const internalHeatFlux = gas.rotates ? c.map((part) => internal(part.div(2))) : [];
  const values = {
    density,
    temperature,
    internalTemperature,
    totalTemperature,
    pressure,
    mass: density,
    energy,
    mach,
    stressXY: central(c[0].times(c[c.length - 1])),
    ...byAxis("u", u),
    ...byAxis("momentum", vectors.momentum),
    ...byAxis("heatFlux", vectors.heatFlux),
    ...byAxis("internalHeatFlux", internalHeatFlux),
  };
  return { checks: [...demands, ...statements], values, gauges: gauge("fineDetail", detail, density) };
}

import type { Signature } from "../../../runtime/description.js";
import { mul } from "../../ir/build.js";
import { Cells } from "../../engines/conservation/cells.js";
import { lorentzOf, velocityOf } from "../../numerics/relativistic/gas.js";
import { staggeredStep } from "../../engines/conservation/staggered.js";
import type { Derivation } from "../model.js";
import { solverOf } from "../../engines/conservation/solver.js";
import { byAxis } from "../../engines/state.js";
import { kineticStep } from "./kinetic.js";
import type { MhdOptions } from "./options.js";
import { mediumOf, Plasma } from "./plasma.js";
import { ENERGY, MOMENTUM_X, ownFieldOf, stateOf } from "./tensor.js";

export function derive(options: MhdOptions, signature: Signature): Derivation {
  const plasma = new Plasma(mediumOf(options.eos));
  const cells = new Cells(plasma);
  const stages = options.flux === "kinetic" ? kineticStep(plasma, cells, options) : staggeredStep(cells, options.order);
  const { conserved, primitive } = cells.at();
  const state = stateOf(primitive);
  const { density, pressure, across } = state;
  const outputs = {
    density,
    pressure,
    lorentz: lorentzOf(state),
    ...byAxis("u", velocityOf(state)),
    by: across[0],
    bz: across[1],
    magneticPressure: mul(0.5, ownFieldOf(plasma.medium, state).bSquared),
  };
  const totals = {
    particles: conserved[0],
    ...byAxis("momentum", conserved.slice(MOMENTUM_X, ENERGY)),
    energy: conserved[ENERGY],
    fieldY: across[0],
    fieldZ: across[1],
  };
  return solverOf(signature, cells, { stages }, { ...outputs, ...totals });
}

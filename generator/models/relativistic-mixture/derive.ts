import type { Signature } from "../../../runtime/description.js";
import { Cells } from "../../engines/conservation/cells.js";
import { lorentzOf, velocityOf } from "../../numerics/relativistic/gas.js";
import { staggeredStep } from "../../engines/conservation/staggered.js";
import type { Derivation } from "../model.js";
import { solverOf } from "../../engines/conservation/solver.js";
import { byAxis } from "../../engines/state.js";
import { Mixture } from "./mixture.js";
import { bySpecies, type MixtureOptions } from "./options.js";

export function derive(options: MixtureOptions, signature: Signature): Derivation {
  const mixture = new Mixture(options);
  const cells = new Cells(mixture);
  const { conserved, primitive } = cells.at();
  const [{ density, pressure, u }, densities] = [mixture.stateOf(primitive), mixture.massesOf(primitive)];
  const whole = mixture.wholeOf(conserved);
  const outputs = {
    density,
    pressure,
    lorentz: lorentzOf({ u }),
    ...byAxis("u", velocityOf({ u })),
    ...bySpecies("density", densities),
    gamma: mixture.gammaOf(densities),
    temperature: mixture.temperatureOf(primitive),
  };
  const totals = {
    particles: whole[0],
    ...byAxis("momentum", whole.slice(1, -1)),
    energy: whole[whole.length - 1],
    ...bySpecies("particles", mixture.massesOf(conserved)),
  };
  return solverOf(signature, cells, { stages: staggeredStep(cells, options.order) }, { ...outputs, ...totals });
}

import { InputError, unknownName } from "../../runtime/errors.js";
import type { ModelFile } from "./file/format.js";
import { MODEL_PATH, modelOf, readModel } from "./file/model.js";
import { graphene } from "./graphene/model.js";
import { hermiteLattice } from "./hermite-lattice/model.js";
import { juttner } from "./juttner/model.js";
import type { Model } from "./model.js";
import { quantumEuler } from "./quantum-euler/model.js";
import { quantumHermite } from "./quantum-hermite/model.js";
import { rarefied } from "./rarefied/model.js";
import { relativisticEuler } from "./relativistic-euler/model.js";
import { relativisticLattice } from "./relativistic-lattice/model.js";
import { relativisticMhd } from "./relativistic-mhd/model.js";
import { relativisticMixture } from "./relativistic-mixture/model.js";
import { semiclassicalBgk } from "./semiclassical-bgk/model.js";
import { spinBoltzmann } from "./spin-boltzmann/model.js";
import { uehlingUhlenbeck } from "./uehling-uhlenbeck/model.js";
import { ultrarelativisticRadial } from "./ultrarelativistic-radial/model.js";
import { ultrarelativistic } from "./ultrarelativistic/model.js";
import { vielbein } from "./vielbein/model.js";

export const CATALOGUE: readonly Model[] = [
  juttner,
  hermiteLattice,
  graphene,
  relativisticLattice,
  quantumHermite,
  semiclassicalBgk,
  uehlingUhlenbeck,
  quantumEuler,
  spinBoltzmann,
  vielbein,
  rarefied,
  relativisticEuler,
  relativisticMhd,
  relativisticMixture,
  ultrarelativistic,
  ultrarelativisticRadial,
];

/** A name from the catalogue, the path of a model file, what such a file holds, or a model that is written in code. */
export type ModelSource = string | ModelFile | Model;

export function findModel(model: ModelSource): Model {
  if (typeof model === "object") return "derive" in model ? model : modelOf(model);
  if (MODEL_PATH.test(model)) return readModel(model);
  const found = CATALOGUE.find(({ name }) => name === model);
  if (found) return found;
  throw new InputError(
    unknownName(
      "model",
      String(model),
      CATALOGUE.map(({ name }) => name),
    ),
    ["model"],
  );
}

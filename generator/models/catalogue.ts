import { InputError, unknownName } from "../../runtime/errors.js";
import { graphene } from "./graphene/model.js";
import { hermiteLattice } from "./hermite-lattice/model.js";
import { juttner } from "./juttner/model.js";
import type { Model } from "./model.js";
import { relativisticLattice } from "./relativistic-lattice/model.js";

export const CATALOGUE: readonly Model[] = [juttner, hermiteLattice, graphene, relativisticLattice];

export function findModel(model: string | Model): Model {
  if (typeof model === "object") return model;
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

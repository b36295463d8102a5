import { vector } from "../../notation/graph.js";
import type { Signature } from "../../../runtime/description.js";
import { lorentzOf } from "../../numerics/relativistic/gas.js";
import type { Derivation } from "../model.js";
import { solverOf } from "../../engines/conservation/solver.js";
import { byAxis } from "../../engines/state.js";
import { beam } from "./beam/scheme.js";
import { bgk, simplifiedBgk } from "./bgk/scheme.js";
import { Gas } from "./gas.js";
import { grp } from "./grp/scheme.js";
import { hlle } from "./hlle.js";
import type { RelativisticOptions } from "./options.js";
import type { Scheme } from "./scheme.js";

const SCHEMES: Readonly<Record<RelativisticOptions["flux"], (gas: Gas) => Scheme>> = {
  hlle,
  beam,
  "simplified-bgk": simplifiedBgk,
  bgk,
  grp,
};

export function derive(options: RelativisticOptions, signature: Signature): Derivation {
  const gas = new Gas(options);
  const scheme = SCHEMES[options.flux](gas);
  const { conserved, primitive } = scheme.cells.at();
  const { density, pressure, u } = gas.stateOf(primitive);
  const lorentz = lorentzOf({ u });
  const [energy, marked] = conserved.slice(1 + u.length);
  return solverOf(signature, scheme.cells, scheme, {
    density,
    pressure,
    lorentz,
    levelSet: primitive[2 + u.length],
    particles: conserved[0],
    energy,
    marked,
    ...byAxis("u", vector({ u, lorentz })`u[i] / lorentz`),
    ...byAxis("momentum", conserved.slice(1, 1 + u.length)),
  });
}

import type { Signature } from "../../../runtime/description.js";
import { div } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Kernel } from "../../ir/expression.js";
import { pace } from "../../schemes/pace.js";
import type { Cells } from "../../schemes/relativistic/cells.js";
import { lorentzOf } from "../../schemes/relativistic/gas.js";
import type { Derivation } from "../model.js";
import { byAxis, input, report } from "../state.js";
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
  const { cells, rate, demands, kernels, fields, actions } = SCHEMES[options.flux](gas);
  const [start, sides] = [
    pace(signature, rate, demands),
    cells.boundaries(signature, (name, offset) => input(signature, name, offset)),
  ];
  return {
    facts: [],
    kernels: [
      ...cells.kernels((name) => input(signature, name)),
      start.kernel,
      ...kernels,
      ...sides.kernels,
      observe(gas, cells, signature),
    ],
    fields: { f: cells.size, ...fields },
    solution: "f",
    boundaryRules: sides.rules,
    step: [start.action, ...actions],
  };
}

function observe(gas: Gas, cells: Cells, signature: Signature): Kernel {
  const { conserved, primitive } = cells.at();
  const state = gas.stateOf(primitive);
  const [{ density, pressure, u }, lorentz] = [state, lorentzOf(state)];
  const values = {
    ...{ density, pressure, lorentz, levelSet: primitive[2 + u.length] },
    ...{ particles: conserved[0], energy: conserved[1 + u.length], marked: conserved[2 + u.length] },
    ...byAxis(
      "u",
      u.map((part) => div(part, lorentz)),
    ),
    ...byAxis("momentum", conserved.slice(1, 1 + u.length)),
  };
  const body = [demand(gas.isAdmissible(conserved), "pressure", "is not positive"), ...report(signature, values)];
  return { name: "observe", purpose: "The fields of the gas.", seldom: true, body };
}

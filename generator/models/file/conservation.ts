/** A model from a file of the kind `conservation-law`. */
import type { Signature } from "../../../runtime/description.js";
import type { Path } from "../../../runtime/errors.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { numeral } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range, remember } from "../../algebra/lists.js";
import { type Additions, NO_ADDITIONS } from "../../engines/additions.js";
import { checkLaw, mirrorOf } from "../../engines/conservation/properties.js";
import type { ConservationSystem } from "../../engines/system.js";
import type { Model } from "../model.js";
import type { Option, Options } from "../options.js";
import { axesOf } from "../survey.js";
import { Definitions, inOneLine, optionsOf, quantitiesOf, type Refusal, scopeOf, UNITS } from "./definitions.js";
import type { ConservationFile } from "./format.js";

function systemOf(
  file: ConservationFile,
  options: Options,
  axes: number,
  refuse: Refusal,
  additions: Additions,
): ConservationSystem {
  const names = new Definitions(file, options, axes, refuse);
  names.declare();
  names.replace(additions.parameters);
  const state = Object.keys(file.state);
  const read = (text: number | string, ...path: Path): Formula =>
    names.within(text, path, [...names.ofCell, ...state], "a formula of a law");
  const entries = Object.entries(file.conserved);
  if (entries.length !== state.length)
    refuse(
      ["conserved"],
      `conserved has ${entries.length} quantities, but the state has ${state.length} variable(s), ${state.join(", ")}`,
    );
  for (const [name, text] of entries) {
    // A quantity that is just a variable or a named formula may keep its name.
    if (!names.has(name) || inOneLine(text) !== name)
      names.define(name, "a conserved quantity", ["conserved", name], () => read(text, "conserved", name));
  }
  const listAt = (list: readonly (number | string)[], ...path: Path): Formula[] =>
    list.length === entries.length
      ? list.map((text, q) => read(text, ...path, q))
      : refuse(
          path,
          `the list has ${list.length} formula(s), but needs one for each of ${Object.keys(file.conserved).join(", ")}`,
        );
  const fluxes = AXIS_NAMES.slice(0, lawAxes(file)).map((axis) =>
    listAt(file.flux[axis] ?? refuse(["flux"], `the flux along ${axis} is missing; a single axis is x`), "flux", axis),
  );
  return {
    conserved: Object.fromEntries(entries.map(([name]) => [name, names.named(name)])),
    fluxes,
    source: file.source ? listAt(file.source, "source") : [],
    admissible: (file.admissible ?? []).map((text, n) => ({
      condition: read(text, "admissible", n),
      text: inOneLine(text),
    })),
    ...names.system([], "an output of a law"),
  };
}

const lawAxes = ({ flux }: ConservationFile): number => Math.max(1, AXIS_NAMES.findLastIndex((axis) => flux[axis]) + 1);

function signatureOf(file: ConservationFile, system: ConservationSystem): Signature {
  const lopsided = AXIS_NAMES.slice(0, system.axes).find((_, axis) => !mirrorOf(system, axis));
  const refusal = `a wall is a mirror, and no change of signs makes this law its own image across ${lopsided}`;
  return {
    ...quantitiesOf(system, file),
    axes: system.axes,
    ghosts: 3,
    totals: Object.entries(file.conserved).map(([name, text]) => ({ name, meaning: inOneLine(text) })),
    boundaries: {
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      wall: { meaning: "a mirror", inputs: [], ...(lopsided && { refusal }) },
      inflow: { meaning: "a given state", inputs: Object.keys(system.state), inherits: true },
    },
    timeStep: { kind: "paced", cfl: 0.8, limit: 1 },
    repairs: [
      {
        name: "firstOrder",
        meaning:
          "a step would have left a cell without an admissible state, so its faces were worked out at first order; the totals are kept",
      },
    ],
  };
}

export function conservationModel(file: ConservationFile, refuse: Refusal, additions: Additions = NO_ADDITIONS): Model {
  const axes = lawAxes(file);
  const options: Option[] = [
    ...optionsOf(file, refuse),
    {
      name: "axes",
      meaning: "axes of the grid; a case sets it by itself",
      default: axes,
      values: range(axes).map((n) => n + 1),
    },
  ];
  const known = new Map<string, { system: ConservationSystem; signature: Signature }>();
  const studied = (chosen: Options): { system: ConservationSystem; signature: Signature } =>
    remember(known, JSON.stringify(chosen), () => {
      const system = systemOf(file, chosen, Number(chosen.axes), refuse, additions);
      checkLaw(system);
      return { system, signature: signatureOf(file, system) };
    });
  // A file's faults are told when it is read.
  systemOf(file, {}, axes, refuse, additions);
  return {
    name: file.name,
    scope: {
      ...scopeOf(file),
      force: "a conservation law has its forces in its source",
      vocabulary: (chosen) => ({ dimensions: 0, energy: numeral(0), names: studied(chosen).system.vocabulary }),
      with: (more) => conservationModel(file, refuse, more),
    },
    summary: `A conservation law for ${Object.keys(file.conserved).join(", ")}`,
    units: UNITS,
    options,
    signature: (chosen) => studied(chosen).signature,
    specialise: (setup) => ({ axes: Math.min(axes, Math.max(1, axesOf(setup))) }),
    async derive(chosen, varying = []) {
      const { system, signature } = studied(chosen);
      return (await import("../../engines/conservation/derive.js")).deriveConservation(system, varying, signature);
    },
    evidence: async (chosen, auditor) =>
      (await import("./conservation-evidence.js")).evidence(file, chosen, studied(chosen).system, auditor),
  };
}

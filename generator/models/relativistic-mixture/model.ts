import type { Input, Signature } from "../../../runtime/description.js";
import { InputError } from "../../../runtime/errors.js";
import type { Setup } from "../../../runtime/setup.js";
import type { Model } from "../model.js";
import type { Options } from "../options.js";
import { quantities, relativisticBoundaries, relativisticTotals, velocityInputs } from "../quantities.js";
import { adiabaticIndex, LORENTZ, staggeredPlan, THETA } from "../relativistic-central.js";
import { axesOf, sidesOf } from "../survey.js";
import { references } from "./exact.js";
import { checkOptions, type MixtureOptions, MOST_SPECIES, numbersOf, OPTIONS } from "./options.js";

function signature(options: MixtureOptions): Signature {
  checkOptions(options);
  const [{ order, merging, axes, velocities }, numbers] = [options, numbersOf(options)];
  const densities = numbers.map((k): Input => {
    const meaning = `of the rest mass of gas ${k}, in the fluid's own frame`;
    return { name: `density${k}`, meaning, default: Number(k === 1), atLeast: 0 };
  });
  const common: Input[] = [
    { name: "pressure", meaning: "in the fluid's own frame", default: 1, above: 0 },
    ...velocityInputs(velocities),
  ];
  const separate = numbers.flatMap((k) =>
    common.map((input) => ({
      ...input,
      name: `${input.name}${k}`,
      meaning: `${input.meaning}, of gas ${k} by itself`,
    })),
  );
  return {
    axes,
    ...staggeredPlan(order),
    ...relativisticBoundaries([...densities, ...(merging ? separate : common)]),
    parameters: [
      ...numbers.map((k) => adiabaticIndex(`gamma${k}`, `the adiabatic index of gas ${k}`)),
      ...numbers.map((k): Input => {
        const meaning = `the heat capacity of unit mass of gas ${k}, at constant volume`;
        return { name: `cv${k}`, meaning, default: 1, above: 0, uniform: true };
      }),
      THETA,
    ],
    outputs: [
      { name: "density", meaning: "of the whole rest mass, in the fluid's own frame" },
      ...quantities([...common, ...densities]),
      { name: "gamma", meaning: "the adiabatic index of the mixture" },
      { name: "temperature", meaning: "the heat over the heat capacity" },
      LORENTZ,
    ],
    totals: [
      ...relativisticTotals(velocities, "the rest mass"),
      ...numbers.map((k) => ({ name: `particles${k}`, meaning: `the rest mass of gas ${k}` })),
    ],
  };
}

/** A list that is too short is a slip, which defaults would hide. */
function checkLists({ parameters = {} }: Setup, species: number): void {
  for (const stem of ["gamma", "cv"]) {
    const missing = numbersOf({ species }).filter((k) => parameters[`${stem}${k}`] === undefined);
    if (missing.length === 0 || missing.length === species) continue;
    const message = `${stem} needs a value for each of the ${species} species, but ${stem}${missing[0]} is missing`;
    throw new InputError(message, ["parameters", stem]);
  }
}

function specialise(setup: Setup, given: Options): Partial<MixtureOptions> {
  const names = [setup.parameters ?? {}, setup.initial ?? {}, ...sidesOf(setup)].flatMap(Object.keys);
  const highest = Math.max(0, ...names.map((name) => Number(/^(?:gamma|cv|density)(\d+)$/.exec(name)?.[1] ?? 0)));
  const species = Number(given.species ?? (highest || 2));
  if (species <= MOST_SPECIES) checkLists(setup, species);
  const axes = Math.min(2, Math.max(1, axesOf(setup)));
  const moving = [..."xyz"].findLastIndex((axis) => names.some((name) => name.startsWith(`u${axis}`))) + 1;
  const merging = names.some((name) => /^(pressure|u[xyz])\d+$/.test(name));
  return { species, merging, axes, velocities: Math.max(axes, moving) };
}

export const relativisticMixture: Model<MixtureOptions> = {
  name: "relativistic-mixture",
  summary: "Special-relativistic mixtures of ideal gases by staggered central schemes",
  units: "c = 1. Each gas has the pressure (gamma - 1) cv density T. A case may give gamma, cv and density as lists.",
  numbered: true,
  options: OPTIONS,
  signature,
  specialise,
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  references,
};

import type { Option } from "../options.js";
import { ORDER } from "../relativistic-central.js";

export type MhdOptions = {
  readonly flux: "central" | "kinetic";
  readonly eos: "ideal" | "ultrarelativistic";
  readonly order: 1 | 2;
  readonly slopes: "primitive" | "conserved";
};

export const OPTIONS: readonly Option<MhdOptions>[] = [
  {
    name: "flux",
    meaning: "the staggered central scheme, or kinetic flux splitting",
    default: "central",
    values: ["central", "kinetic"],
  },
  {
    name: "eos",
    meaning: "the enthalpy is density + gamma p/(gamma - 1), or 4p",
    default: "ideal",
    values: ["ideal", "ultrarelativistic"],
  },
  ORDER,
  {
    name: "slopes",
    meaning: "what is reconstructed: what is conserved, as in the paper, or for kinetic also the state",
    default: "conserved",
    values: ["conserved", "primitive"],
  },
];

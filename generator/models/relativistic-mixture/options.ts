import { range } from "../../algebra/lists.js";
import { type Option, refuse } from "../options.js";
import { ORDER } from "../relativistic-central.js";

export type MixtureOptions = {
  readonly species: number;
  readonly order: 1 | 2;
  readonly merging: boolean;
  readonly axes: number;
  readonly velocities: number;
};

export const MOST_SPECIES = 100;

export const OPTIONS: readonly Option<MixtureOptions>[] = [
  {
    name: "species",
    meaning: "how many gases there are; a case sets it by the highest number that it names",
    default: 2,
    values: { from: 1, to: MOST_SPECIES, whole: true },
  },
  ORDER,
  {
    name: "merging",
    meaning: "whether each gas is given with its own pressure and velocity; a case sets it by giving one",
    default: false,
    values: [false, true],
  },
  { name: "axes", meaning: "axes of the grid; a case sets it by itself", default: 1, values: [1, 2] },
  {
    name: "velocities",
    meaning: "components of the velocity; a case takes the fewest that it needs",
    default: { text: "axes", value: ({ axes }) => axes },
    values: [1, 2, 3],
  },
];

export function checkOptions({ axes, velocities }: MixtureOptions): void {
  refuse(velocities < axes, "velocities", `a grid of ${axes} axes needs ${axes} velocities`);
}

/** The species are counted from 1 in names such as `density1`. */
export const numbersOf = ({ species }: Pick<MixtureOptions, "species">): number[] => range(species).map((k) => k + 1);

/** Such as `density1` and `density2`, with their values. */
export const bySpecies = <T>(stem: string, values: readonly T[]): Record<string, T> =>
  Object.fromEntries(values.map((value, k) => [`${stem}${k + 1}`, value]));

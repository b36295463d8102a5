/** What a model's quantities are, so that a case can give them in any units. */
import type { Options } from "./options.js";

/** Powers of energy and of length. The model's top speed, k_B and the charge are 1, so times are lengths and temperatures energies. */
export type Dimension = readonly [energy: number, length: number];

type Texts = Readonly<Record<string, number | string>>;

export interface Physics {
  /** The name of the speed that is 1, and its usual size. */
  readonly speed: readonly [name: string, size: string];
  /** The base units of a case that names none. A gas without ħ keeps its unit of energy even if the case gives one of length. */
  readonly length: string;
  readonly energy: string;
  readonly hasPlanck: boolean;
  /** Of momentum. */
  dimensions(options: Options): number;
  /** The parameters that are not yet right once all quantities are in base units, with {hbar} and the step {dt} in them. `timed` are those with units. */
  adjust(parameters: Texts, context: { readonly dimensions: number; readonly timed: readonly string[] }): Texts;
}

/** Of an option, a parameter, a field or an output of a massless or massive gas in d dimensions. */
export function dimensionIn(d: number, name: string): Dimension {
  if (/^(temperature|chemicalPotential|mass|referenceTemperature)$/.test(name)) return [1, 0];
  if (/^(density|condensate)$/.test(name)) return [0, -d];
  if (/^(pressure|stress..|heatFlux.|\w+Pressure|\w*[eE]nergyDensity)$/.test(name)) return [1, -d];
  return /^tau/.test(name) ? [0, 1] : [0, 0];
}

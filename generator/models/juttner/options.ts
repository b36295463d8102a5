import { InputError } from "../../../runtime/errors.js";
import { type Additions, needNodes, velocitiesFor } from "../../engines/additions.js";
import { checkAdditions, checkVelocities, type Option, refuse } from "../options.js";

export type JuttnerOptions = {
  readonly order: number;
  readonly dimensions: number;
  readonly statistics: "boltzmann" | "fermi" | "bose";
  readonly mass: number;
  readonly particles: "conserved" | "free";
  readonly family: "A" | "B";
  readonly radialOrder: number;
  readonly energies: number;
  readonly directions: number;
  readonly azimuths: number;
  readonly referenceTemperature: number;
  readonly referenceAlpha: number;
  readonly transport: "weno5" | "upwind";
  readonly relaxation: "tau" | "etaOverS" | "powerLaw";
  readonly geometry: "cartesian" | "bjorken";
  readonly axes: number;
  readonly velocities: number;
};

/** Whether a mirror across any axis of the grid turns each direction into another. */
export function hasMirrorImages({ dimensions, directions, azimuths, axes }: JuttnerOptions): boolean {
  return dimensions === 2 ? directions % 2 === 0 : axes < 2 || azimuths % 2 === 0;
}

/** For each axis that the gas varies along, the highest harmonic about it that the directions hold. Bjorken flow is even. */
export function finestHarmonics({ dimensions, directions, azimuths, axes, geometry }: JuttnerOptions): number[] {
  if (geometry === "bjorken") return [2 * ((directions - 1) >> 1)];
  const polar = dimensions === 2 ? (directions - 1) >> 1 : directions - 1;
  const across = dimensions === 2 ? polar : Math.min(polar, (azimuths - 1) >> 1);
  return [polar, across, across].slice(0, axes);
}

/** Going from powers of the energy to orthogonal polynomials costs half a digit per order, out of a double's 16. */
const USUAL_RADIAL_ORDER = 10;
const MOST_RADIAL_ORDER = 20;
const whole = (from: number, to: number): Option["values"] => ({ from, to, whole: true });

export const OPTIONS: readonly Option<JuttnerOptions>[] = [
  {
    name: "order",
    meaning: "the order of the expansion; moments up to this rank are exact",
    default: 3,
    values: whole(2, 64),
  },
  { name: "dimensions", meaning: "dimensions of momentum space", default: 3, values: [2, 3] },
  {
    name: "statistics",
    meaning: "Maxwell-Jüttner, Fermi-Dirac or Bose-Einstein",
    default: "boltzmann",
    values: ["boltzmann", "fermi", "bose"],
  },
  { name: "mass", meaning: "the rest mass of a particle", default: 0, values: { from: 0, to: 1e6 } },
  {
    name: "particles",
    meaning: "whether collisions keep their number, or are free to change it and hold mu = 0",
    default: "conserved",
    values: ["conserved", "free"],
  },
  {
    name: "family",
    meaning: "A has separate radial and angular orders and needs mass 0; B spans the polynomials in p^mu",
    default: { text: "A if massless, else B", value: ({ mass }) => (mass === 0 ? "A" : "B") },
    values: ["A", "B"],
  },
  {
    name: "radialOrder",
    meaning: "family A's order in the energy",
    default: {
      text: `order, at most ${USUAL_RADIAL_ORDER} in family A`,
      value: ({ order, family }) => Math.min(order, family === "A" ? USUAL_RADIAL_ORDER : MOST_RADIAL_ORDER),
    },
    values: whole(2, MOST_RADIAL_ORDER),
  },
  {
    name: "energies",
    meaning: "Gauss nodes in the energy",
    default: { text: "radialOrder + 1", value: (o) => o.radialOrder + 1 },
    values: whole(3, 64),
  },
  {
    name: "directions",
    meaning: "Gauss-Legendre nodes in the angle to x, or in 2 dimensions equal angles",
    default: {
      text: "order + 1, or 2 order + 2",
      value: ({ order, dimensions }) => (dimensions === 3 ? order + 1 : 2 * order + 2),
    },
    values: whole(3, 1000),
  },
  {
    name: "azimuths",
    meaning: "equal angles around x, in 3 dimensions",
    default: { text: "2 order + 2", value: (o) => 2 * o.order + 2 },
    values: whole(5, 1000),
  },
  {
    name: "referenceTemperature",
    meaning: "the temperature of the expansion's weight",
    default: 1,
    values: { from: 1e-6, to: 1e6 },
  },
  {
    name: "referenceAlpha",
    meaning: "(mu - mass)/T of the weight of a quantum gas",
    default: { text: "0, or -0.5 for bosons", value: ({ statistics }) => (statistics === "bose" ? -0.5 : 0) },
    values: { from: -30, to: 30 },
  },
  {
    name: "transport",
    meaning: "fifth order in space and third in time, or first in both",
    default: "weno5",
    values: ["weno5", "upwind"],
  },
  {
    name: "relaxation",
    meaning: "what sets the relaxation time; a case's parameters choose it",
    default: "tau",
    values: ["tau", "etaOverS", "powerLaw"],
  },
  {
    name: "geometry",
    meaning: "a grid, or one boost-invariant cell that expands along x",
    default: "cartesian",
    values: ["cartesian", "bjorken"],
  },
  {
    name: "axes",
    meaning: "axes of the grid; a case sets it by itself",
    default: { text: "dimensions", value: ({ geometry, dimensions }) => (geometry === "bjorken" ? 0 : dimensions) },
    values: whole(0, 3),
  },
  {
    name: "velocities",
    meaning: "how many of ux, uy, uz may differ from 0; fewer need fewer directions. A case sets it by itself",
    default: { text: "axes", value: ({ axes }) => Math.max(1, axes) },
    values: whole(1, 3),
  },
];

export function checkOptions(options: JuttnerOptions): void {
  const { order, dimensions, statistics, mass, family, radialOrder, referenceAlpha, geometry, axes, velocities } =
    options;
  const atLeast = (name: "energies" | "directions" | "azimuths", least: number): void =>
    refuse(
      options[name] < least,
      name,
      `exact moments at this order need at least ${least} ${name}, not ${options[name]}`,
    );
  refuse(family === "A" && mass > 0, "family", "family A is for massless particles; use family B");
  refuse(
    family === "B" && order > MOST_RADIAL_ORDER,
    "order",
    `family B loses its digits above order ${MOST_RADIAL_ORDER}`,
  );
  refuse(family === "B" && radialOrder !== order, "radialOrder", "family B has a single order; leave radialOrder out");
  atLeast("energies", radialOrder + 1);
  atLeast("directions", dimensions === 3 ? order + 1 : 2 * order + 1);
  atLeast("azimuths", 2 * order + 1);
  refuse(
    statistics === "bose" && referenceAlpha >= 0,
    "referenceAlpha",
    "the weight of bosons needs referenceAlpha below 0",
  );
  refuse(
    statistics === "boltzmann" && referenceAlpha !== 0,
    "referenceAlpha",
    "referenceAlpha is for fermions and bosons only",
  );
  refuse(
    options.particles === "free" && statistics === "bose" && dimensions === 2 && mass === 0,
    "particles",
    "massless bosons in a plane have no expansion at mu = 0, where the integral of f/E diverges; give them a small mass",
  );
  checkVelocities(options);
  refuse(geometry === "bjorken" && dimensions !== 3, "dimensions", "Bjorken flow needs 3 dimensions");
  refuse(
    geometry === "bjorken" && (axes > 0 || velocities > 1),
    "geometry",
    "Bjorken flow has no grid and no velocity",
  );
  refuse(geometry === "cartesian" && axes === 0, "axes", "a cartesian grid needs an axis");
}

export function checkNodes(options: JuttnerOptions, additions: Additions): void {
  const { geometry, dimensions, velocities } = options;
  if (geometry === "bjorken" && additions.force)
    throw new InputError("Bjorken flow in juttner stays at rest, so it takes no force; the model file expanding does", [
      "force",
    ]);
  if (geometry === "bjorken" && velocitiesFor(additions) > 1)
    throw new InputError("in Bjorken flow f must be the same all round the beam, which runs along x", ["initial", "f"]);
  checkAdditions("velocities", velocities, additions);
  const ring = dimensions === 2 ? "directions" : "azimuths";
  refuse(
    needNodes(additions) && options[ring] % 2 === 1,
    ring,
    `a force or a distribution needs an even number of ${ring}`,
  );
}

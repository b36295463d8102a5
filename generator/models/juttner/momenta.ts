/**
 * The discrete momenta: Gauss nodes in the energy times directions. A population is f at its node times the node's
 * share of the measure d^dp/((2π)^d E), so a moment is a plain sum of populations times powers of p^μ.
 */
import { range, remember } from "../../algebra/lists.js";
import { type Long, turn, Working } from "../../algebra/long.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { fact, ONE } from "../../ir/build.js";
import type { Constant } from "../../ir/expression.js";
import { long } from "../../notation/longs.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { formulaWeight, namedWeight, type Weight } from "../../quadrature/weights.js";
import type { JuttnerOptions } from "./options.js";

export const SOURCE = "Romatschke, Mendoza and Succi 2011; Oettinger, Mendoza and Herrmann 2013";

export interface EnergyNode {
  /** E - m. */
  readonly kinetic: Long;
  readonly energy: Constant;
  readonly momentum: Constant;
  readonly speed: Constant;
  /** The Gauss weight for p^(d-2) w(E) dE. */
  readonly weight: Constant;
}

export interface Direction {
  /** Only along the axes that the gas may move along. Directions that agree in those are one. */
  readonly cosines: readonly Constant[];
  /** They add up to 1. */
  readonly weight: Constant;
}

/** Population number `direction × energies + energy`. */
export interface Momenta {
  readonly energies: readonly EnergyNode[];
  readonly directions: readonly Direction[];
}

export function deriveMomenta(options: JuttnerOptions): Momenta {
  return { energies: energyNodes(options), directions: directionsOf(options) };
}

/** p^(d-2) w(E) in x = (E - m)/T0. */
export function radialWeight({
  dimensions,
  statistics,
  mass,
  referenceTemperature,
  referenceAlpha: mu,
}: JuttnerOptions): Weight {
  if (mass === 0 || dimensions === 2) {
    const a = dimensions - 2;
    return statistics === "boltzmann"
      ? namedWeight("laguerre", { a })
      : namedWeight(statistics === "fermi" ? "fermi-dirac" : "bose-einstein", { a, mu });
  }
  const zeta = `${mass} / ${referenceTemperature}`;
  if (statistics === "boltzmann") return namedWeight("juttner-energy", { d: dimensions, zeta });
  return formulaWeight("sqrt(x * (x + 2 * zeta)) / (exp(x - mu) + s)", [0, "inf"], {
    zeta,
    mu,
    s: SIGNS[statistics],
  });
}

export function energyNodes(options: JuttnerOptions): EnergyNode[] {
  const { mass, dimensions, referenceTemperature } = options;
  const { nodes, weights } = gaussRule(radialWeight(options), options.energies, Working.precision);
  return nodes.map((node, r) => {
    const kinetic = node.times(referenceTemperature);
    const energy = fact(`radial.node[${r}]`, `the energy of radial node ${r}`, SOURCE, kinetic.plus(mass));
    const momentum = long({ kinetic, mass })`sqrt(kinetic (kinetic + 2 mass))`;
    const weight = long({ w: weights[r], T0: referenceTemperature, d: dimensions })`w T0^(d - 1)`;
    return {
      kinetic,
      energy,
      momentum:
        mass === 0 ? energy : fact(`radial.momentum[${r}]`, `the momentum of radial node ${r}`, SOURCE, momentum),
      speed:
        mass === 0 ? ONE : fact(`radial.speed[${r}]`, `p/E at radial node ${r}`, SOURCE, momentum.div(energy.value)),
      weight: fact(`radial.weight[${r}]`, `the Gauss weight of radial node ${r}`, SOURCE, weight),
    };
  });
}

interface Point {
  readonly cosines: readonly Long[];
  readonly weight: Long;
}

/** Equal angles, placed so that an even number of them is symmetric about both axes. */
function circle(count: number): Point[] {
  return range(count).map((k) => ({ cosines: turn(2 * k + 1, 2 * count), weight: Working.div(1, count) }));
}

function sphere({ directions, azimuths, velocities }: JuttnerOptions): Point[] {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), directions, Working.precision);
  const ring = circle(velocities === 1 ? 1 : azimuths);
  return nodes.flatMap((xi, j) => {
    const radius = long({ xi })`sqrt(1 - xi^2)`;
    return ring.map(({ cosines, weight }) => ({
      cosines: [xi, ...cosines.map((c) => c.times(radius))],
      weight: weight.times(weights[j]).div(2),
    }));
  });
}

const keyOf = (cosines: readonly Long[]): string => cosines.map((c) => c.toDecimalPlaces(30).toString()).join();

function directionsOf(options: JuttnerOptions): Direction[] {
  const merged = new Map<string, { cosines: Long[]; weight: Long }>();
  for (const point of options.dimensions === 2 ? circle(options.directions) : sphere(options)) {
    const cosines = point.cosines.slice(0, options.velocities);
    const entry = remember(merged, keyOf(cosines), () => ({ cosines, weight: new Working(0) }));
    entry.weight = entry.weight.plus(point.weight);
  }
  return [...merged.values()].map(({ cosines, weight }, j) => ({
    cosines: cosines.map((c, axis) =>
      fact(`direction[${j}].${"xyz"[axis]}`, `the cosine of direction ${j} to ${"xyz"[axis]}`, SOURCE, c),
    ),
    weight: fact(`direction[${j}].weight`, `the share of direction ${j} in the angular average`, SOURCE, weight),
  }));
}

/** The population that each becomes in a mirror across one axis, or none if some direction has no image. */
export function mirrorImages({ energies, directions }: Momenta, axis: number): number[] {
  const key = ({ cosines }: Direction, flipped: number): string =>
    keyOf(cosines.map(({ value }, n) => (n === flipped ? value.neg() : value)));
  const positions = new Map(directions.map((direction, j) => [key(direction, -1), j]));
  const images = directions.map((direction) => positions.get(key(direction, axis)) ?? -1);
  return images.includes(-1) ? [] : images.flatMap((j) => energies.map((_, r) => j * energies.length + r));
}

/** States of the ideal quantum gas in long floats, by direct integration. */
import { range } from "../algebra/lists.js";
import { type Long, pi, power } from "../algebra/long.js";
import { PIECE_EDGES } from "../numerics/degenerate-fermi.js";
import { BOSE_SWITCH } from "../numerics/polylog.js";
import { REFERENCE_DIGITS } from "./approximations.js";
import { Wide } from "./auditor.js";
import type { Sample } from "./evidence.js";
import { quantumIntegrals } from "./thermal-integrals.js";

/** F_s, F_(s+1), ... F_(s+beyond) with s = dimensions/2. Bosons at α = 0 get ζ, from the η of fermions. */
export function functionsFrom(dimensions: number, sign: number, alpha: number, beyond: number): Long[] {
  const orders = range(beyond + 1).map((k) => dimensions / 2 + k);
  if (sign === 0) return orders.map(() => Wide.exp(alpha));
  const atOnset = sign < 0 && alpha === 0;
  const values = quantumIntegrals(atOnset ? 1 : sign, alpha, orders[beyond], REFERENCE_DIGITS).slice(-orders.length);
  return values.map((value, k) => Wide.div(value, atOnset ? Wide.sub(1, power(new Wide(2), 1 - orders[k])) : 1));
}

/** (2πT)^(dimensions/2) */
export const capacityAt = (dimensions: number, temperature: number): Long =>
  power(pi(Wide).times(2).times(temperature), dimensions / 2);

/** The named ones of these values, as doubles. */
export const asDoubles = (values: Readonly<Record<string, Long>>, names: readonly string[]): Record<string, number> =>
  Object.fromEntries(names.map((name) => [name, values[name].toNumber()]));

/**
 * Rough flows like a sample's, on both sides of each place where the gas's functions change from one series to another.
 * Only there do their far terms count.
 */
export function atEdges(
  sign: number,
  { initial, parameters }: Sample,
  temperatureAt: (alpha: number) => number,
): Sample[] {
  const edges = sign > 0 ? [0, PIECE_EDGES[PIECE_EDGES.length - 1]] : sign < 0 ? [BOSE_SWITCH] : [];
  const velocity = Object.fromEntries(Object.entries(initial).filter(([name]) => /^u[xyz]$/.test(name)));
  return edges.flatMap((edge) =>
    [edge - 0.01, edge + 0.2].map((alpha) => ({
      initial: { fugacity: Math.exp(alpha), temperature: temperatureAt(alpha), ...velocity },
      parameters,
      outputs: {},
      conservesOnly: [],
      roughness: 1e-5,
    })),
  );
}

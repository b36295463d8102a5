/**
 * Integrals of an equilibrium over the velocities between two planes, shell by shell and straight from its definition.
 * They are in doubles and good to about 1e-14, so hundreds of them are cheap.
 */
import { range } from "../algebra/lists.js";

/** (2π)^(-dimensions/2) / (exp(c²/2 - alpha) + sign), whose density is F_(dimensions/2)(alpha). */
export interface Equilibrium {
  readonly dimensions: number;
  readonly sign: number;
  readonly alpha: number;
}

/** The tanh-sinh rule on [0, 1], which does not mind roots at the ends. */
const ruleOf = (step: number): [node: number, weight: number][] =>
  range(Math.round(6.5 / step) + 1).map((k) => {
    const t = k * step - 3.25;
    const node = 1 / (1 + Math.exp(-Math.PI * Math.sinh(t)));
    return [node, (step * Math.PI * Math.cosh(t)) / (2 * Math.cosh((Math.PI * Math.sinh(t)) / 2)) ** 2];
  });
const RULE = ruleOf(1 / 16);

function integral(edges: readonly number[], of: (x: number) => number): number {
  let total = 0;
  for (let n = 1; n < edges.length; n++) {
    const width = edges[n] - edges[n - 1];
    if (width > 0) for (const [node, weight] of RULE) total += width * weight * of(edges[n - 1] + width * node);
  }
  return total;
}

/** Radii between which the occupation has no sharp feature: the edge of fermions, or the spike of bosons. */
function radiiOf({ sign, alpha }: Equilibrium): number[] {
  const spike = sign < 0 ? range(Math.ceil(-Math.log10(-alpha) / 2)).map((k) => -alpha * 100 ** k) : [];
  const edge = [-45, -8, 0, 8, 50].map((energy) => Math.max(alpha, 0) + energy);
  return [0, ...spike, ...edge].filter((energy) => energy >= 0).map((energy) => Math.sqrt(2 * energy));
}

/** The integral of f × of(cn, c²) over from < cn < to, where cn is one component of c. */
export function betweenPlanes(
  equilibrium: Equilibrium,
  [from, to]: readonly [number, number],
  of: (cn: number, squared: number) => number,
): number {
  const { dimensions, sign, alpha } = equilibrium;
  const onShell = (r: number, angles: readonly number[], value: typeof of): number =>
    dimensions === 1
      ? (angles[0] === 0 && angles[1] > 0 ? value(r, r * r) : 0) +
        (angles[1] === Math.PI && angles[0] < Math.PI ? value(-r, r * r) : 0)
      : integral(angles, (angle) => Math.sin(angle) ** (dimensions - 2) * value(r * Math.cos(angle), r * r));
  const anglesAt = (r: number): number[] => [to, from].map((cn) => Math.acos(Math.max(-1, Math.min(1, cn / r))));
  const radii = radiiOf(equilibrium);
  const cuts = [from, to].map(Math.abs).filter((r) => r < Math.max(...radii));
  const found = integral(
    [...radii, ...cuts].sort((a, b) => a - b),
    (r) => {
      const excess = (r * r) / 2 - alpha;
      const occupation = 1 / (sign < 0 ? Math.expm1(excess) : Math.exp(excess) + sign);
      return r ** (dimensions - 1) * occupation * onShell(r, anglesAt(r), of);
    },
  );
  const gaussian = integral([0, 4, 11], (r) => r ** (dimensions - 1) * Math.exp((-r * r) / 2));
  return found / (gaussian * onShell(1, [0, Math.PI], () => 1));
}

export const EVERYWHERE = [-Infinity, Infinity] as const;

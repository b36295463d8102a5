/**
 * The beam scheme. The equilibrium is replaced by one beam at the velocity of the flow, and two along each axis that are
 * faster and slower by du. Their masses and du follow from the moments of orders 0, 2 and 4.
 */
import { range } from "../../algebra/lists.js";
import { Rational, rising } from "../../algebra/rational.js";
import { abs, dot, exact, fact, max, min, mul, named } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Constant, Expr } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import type { Beams, Halves, Vector } from "../../engines/conservation/split-law.js";
import type { Thermal } from "../../numerics/quantum-gas.js";
import type { Flow, Gas, Splitting } from "./gas.js";
import { BEAM_SOURCE, type EulerOptions } from "./options.js";

/** Where the side beams lie, in units of du. */
const sideBeams = (dimensions: number): number[][] =>
  range(dimensions).flatMap((axis) => [1, -1].map((sign) => range(dimensions).map((i) => (i === axis ? sign : 0))));

/**
 * With side beams of mass m, a moment of order 2k is m du^2k times a sum over their directions. In the gas, that of
 * cx^2k is (2k - 1)!! T^(d/2+k) Q_(d/2+k). The printed beams give the gas's mean of cx⁴ to their own |c|⁴.
 */
function solveMoments({ dimensions, beams }: EulerOptions): Record<"spread" | "side", Constant> {
  const overBeams = (of: (direction: number[]) => number): number =>
    sideBeams(dimensions).reduce((total, direction) => total + of(direction), 0);
  const gaussian = (k: number): Rational => rising(0.5, k).times(2 ** k);
  const second = gaussian(1).div(overBeams(([x]) => x ** 2));
  const fourth = gaussian(2).div(overBeams((along) => (beams === "printed" ? Math.hypot(...along) : along[0]) ** 4));
  const source = `${BEAM_SOURCE}, ${beams === "printed" ? "Eqs. 16 to 18" : "Eqs. 68 and 69"}`;
  return {
    spread: fact("beam.spread", "du^2 over T Q_(d/2+2)/Q_(d/2+1)", source, fourth.div(second)),
    side: fact("beam.side", "the mass of a side beam over P/du^2", source, second),
  };
}

export function beamSplitting(gas: Gas): Splitting & { readonly beams: Beams } {
  const { dimensions, velocities } = gas.options;
  const { spread, side } = solveMoments(gas.options);
  // Side beams across the flow's own axes carry the same, so they are taken together.
  const across = 2 * (dimensions - velocities);
  const row = new Row("beam", [
    { direction: range(velocities).map(() => 0), centres: 1, sides: -2 * dimensions, unseen: 0 },
    ...sideBeams(velocities).map((direction) => ({ direction, centres: 0, sides: 1, unseen: 0 })),
    ...(across > 0 ? [{ direction: range(velocities).map(() => 0), centres: 0, sides: across, unseen: 1 }] : []),
  ]);

  function closure(state: Thermal): Expr[] {
    const F = gas.thermal.functions(state.alpha, 2);
    const s = gas.thermal.order;
    const { du, sideMass } = equations(state, { spread, side })`
      duSquared = spread temperature (${F(s + 2)} / ${F(s + 1)})
      du        = sqrt(duSquared)
      sideMass  = side (pressure / duSquared)`;
    return [du, sideMass];
  }

  function beamOf({ density, velocity: u, closure: [du, sideMass] }: Flow): ReturnType<Beams["of"]> {
    const [centres, sides, unseen] = (["centres", "sides", "unseen"] as const).map((name) =>
      row.constant(`beam.${name}`, (beam) => exact(beam[name])),
    );
    const direction = u.map((_, i) => row.constant(`beam.${"xyz"[i]}`, (beam) => exact(beam.direction[i])));
    const { mass, energy, vectors } = equations({ density, u, du, sideMass, centres, sides, unseen, direction })`
      mass        = centres density + sides sideMass
      v[i]        = u[i] + direction[i] du
      momentum[i] = mass v[i]
      energy      = mass / 2 * (dot(v, v) + unseen du^2)`;
    return { velocity: vectors.v, carried: [mass, ...vectors.momentum, energy] };
  }

  /** Eq. 28. */
  function halves(flow: Flow, normal: Vector): Halves {
    const { velocity, carried } = beamOf(flow);
    const speed = named("speed", dot(velocity, normal));
    const [forward, backward] = [max, min].map((clip) => carried.map((part) => row.sum(mul(clip(speed, 0), part))));
    return [forward, backward];
  }

  return {
    beyond: 2,
    closureSize: 2,
    closure,
    halves,
    fastest: ({ velocity, closure: [du] }, normal) =>
      formula({ velocity, du, normal })`abs(dot(velocity, normal)) + du ${max(...normal.map(abs))}`,
    beams: { row: row as Row<unknown>, of: (cell) => beamOf(gas.flowOf(cell)) },
  };
}

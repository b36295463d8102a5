/**
 * The beam scheme. The equilibrium is replaced by one beam at the velocity of the flow, and two along each axis that are
 * faster and slower by du. Their masses and du follow from the moments of orders 0, 2 and 4.
 */
import { range } from "../../algebra/lists.js";
import { Rational, rising } from "../../algebra/rational.js";
import { abs, add, div, dot, exact, fact, max, min, mul, named, sqrt, square } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Constant, Expr } from "../../ir/expression.js";
import type { Beams, Halves, Vector } from "../../numerics/conservation-law.js";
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

  function closure({ alpha, temperature, pressure }: Thermal): Expr[] {
    const [F, s] = [gas.thermal.functions(alpha, 2), gas.thermal.order];
    const squared = named("duSquared", mul(spread, temperature, div(F(s + 2), F(s + 1))));
    return [sqrt(squared), mul(side, div(pressure, squared))];
  }

  function beamOf({ density, velocity: flow, closure: [du, sideMass] }: Flow): ReturnType<Beams["of"]> {
    const [centres, sides, unseen] = (["centres", "sides", "unseen"] as const).map((name) =>
      row.constant(`beam.${name}`, (beam) => exact(beam[name])),
    );
    const mass = named("mass", add(mul(centres, density), mul(sides, sideMass)));
    const velocity = flow.map((part, i) => {
      const direction = row.constant(`beam.${"xyz"[i]}`, (beam) => exact(beam.direction[i]));
      return named(`v${"xyz"[i]}`, add(part, mul(direction, du)));
    });
    const energy = mul(0.5, mass, add(dot(velocity, velocity), mul(unseen, square(du))));
    return { velocity, carried: [mass, ...velocity.map((part) => mul(mass, part)), energy] };
  }

  /** Eq. 28. */
  function halves(flow: Flow, normal: Vector): Halves {
    const { velocity, carried } = beamOf(flow);
    const speed = named("speed", dot(velocity, normal));
    const [forward, backward] = [max, min].map((clip) => carried.map((part) => row.sum(mul(clip(speed, 0), part))));
    return [forward, backward];
  }

  return {
    ...{ beyond: 2, closureSize: 2, closure, halves },
    fastest: ({ velocity, closure: [du] }, normal) => add(abs(dot(velocity, normal)), mul(du, max(...normal.map(abs)))),
    beams: { row: row as Row<unknown>, of: (cell) => beamOf(gas.flowOf(cell)) },
  };
}

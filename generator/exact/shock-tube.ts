/** The exact solutions of a case that is a shock tube of a massless gas at rest. */
import type { Problem } from "../../runtime/setup.js";
import type { Reference } from "./reference.js";
import { ballisticTube, type Fluid, inviscidTube } from "./massless-riemann.js";
import { tubeReference } from "./tubes.js";

export interface MasslessGas {
  readonly dimensions: number;
  /** Density and pressure from the initial fields of one cell, or NaN where they are not known. */
  stateOf(initial: (name: string) => number): Omit<Fluid, "ux">;
  /** The temperature over P/n, if that is a constant. */
  readonly temperatureScale?: number;
  readonly limits: readonly ("inviscid" | "ballistic")[];
}

export function shockTube(gas: MasslessGas, problem: Problem, end: number): Reference[] {
  const { dimensions, temperatureScale: scale } = gas;
  return gas.limits.flatMap((name) =>
    tubeReference(name, problem, end, ({ left, right }) => {
      const [a, b] = [left, right].map((value): Fluid => ({ ...gas.stateOf(value), ux: 0 }));
      const stirred = ["ux", "uy", "uz", "obstacle"].some((field) => left(field) || right(field));
      if (stirred || Number.isNaN(a.density + a.pressure + b.density + b.pressure)) return undefined;
      const solution = { inviscid: inviscidTube, ballistic: ballisticTube }[name](dimensions, a, b);
      const at = (w: number): Record<string, number> => {
        const { density, pressure, ux } = solution(w);
        const thermal = scale !== undefined && { temperature: (scale * pressure) / density };
        return { density, pressure, ux, energyDensity: dimensions * pressure, ...thermal };
      };
      return { reach: 1, at };
    }),
  );
}

/**
 * Riemann's problem of an ideal quantum gas without viscosity. Its energy is dP/2 whatever its statistics, so it moves
 * as a classical gas with γ = (d + 2)/d, and only fugacity and temperature know the difference.
 */
import type { Problem } from "../../runtime/setup.js";
import type { Reference } from "./reference.js";
import { bisect, type GasState, type IdealGas, stateOf } from "./ideal-gas.js";
import { type Similarity, tubeReference } from "./tubes.js";

type Flow = GasState & { readonly ux: number };

/** The change of velocity across the wave that takes a gas to another pressure. */
function kick(gamma: number, { density, pressure }: Flow, to: number): number {
  if (to > pressure) return (to - pressure) * Math.sqrt(2 / density / ((gamma + 1) * to + (gamma - 1) * pressure));
  return (
    ((2 * Math.sqrt((gamma * pressure) / density)) / (gamma - 1)) * ((to / pressure) ** ((gamma - 1) / gamma / 2) - 1)
  );
}

/** The wave that runs into `ahead`, to the left if `side` is -1, and leaves this pressure and velocity behind. */
function wave(
  gas: IdealGas,
  ahead: Flow,
  side: number,
  pressure: number,
  ux: number,
): { reach: number; at(w: number): Flow } {
  const d = gas.dimensions;
  const gamma = 1 + 2 / d;
  if (pressure > ahead.pressure) {
    const density = (ahead.density * ((d + 1) * pressure + ahead.pressure)) / (pressure + (d + 1) * ahead.pressure);
    const speed =
      ahead.ux + side * Math.sqrt(((gamma + 1) * pressure + (gamma - 1) * ahead.pressure) / ahead.density / 2);
    const behind = { ...stateOf(gas, { density, pressure }), ux };
    return { reach: Math.abs(speed), at: (w) => (side * w > side * speed ? ahead : behind) };
  }
  const sound = Math.sqrt((gamma * ahead.pressure) / ahead.density);
  const at = (w: number): Flow => {
    // The speed of sound over that ahead. The fugacity does not change along an adiabat.
    const inFan = (d + (side * (w - ahead.ux)) / sound) / (d + 1);
    const r = Math.min(1, Math.max(inFan, (pressure / ahead.pressure) ** (1 / (d + 2))));
    return {
      alpha: ahead.alpha,
      temperature: ahead.temperature * r ** 2,
      ux: ahead.ux + side * d * sound * (r - 1),
      density: ahead.density * r ** d,
      pressure: ahead.pressure * r ** (d + 2),
    };
  };
  return { reach: Math.abs(ahead.ux) + sound, at };
}

/** @param temperatureScale The model's temperature over that of `IdealGas`. */
export function quantumTube(gas: IdealGas, temperatureScale: number, problem: Problem, end: number): Reference[] {
  const gamma = 1 + 2 / gas.dimensions;
  return tubeReference("inviscid", problem, end, (membrane): Similarity | undefined => {
    const [left, right] = [membrane.left, membrane.right].map((value): Flow => {
      const [density, fugacity, pressure, ux] = ["density", "fugacity", "pressure", "ux"].map(value);
      return {
        ...stateOf(gas, { density, fugacity, pressure, temperature: value("temperature") / temperatureScale }),
        ux,
      };
    });
    const closing = (pressure: number): number =>
      kick(gamma, left, pressure) + kick(gamma, right, pressure) + right.ux - left.ux;
    // Otherwise the gases part, and leave a vacuum.
    if (!(closing(0) < 0)) return undefined;
    const pressure = left.pressure * Math.exp(bisect(-60, 60, (u) => closing(left.pressure * Math.exp(u))));
    const ux = left.ux - kick(gamma, left, pressure);
    const waves = [wave(gas, left, -1, pressure, ux), wave(gas, right, 1, pressure, ux)];
    const at = (w: number): Record<string, number> => {
      const { alpha, temperature, ...flow } = waves[Number(w > ux)].at(w);
      return { ...flow, temperature: temperatureScale * temperature, fugacity: Math.exp(alpha) };
    };
    return { reach: Math.max(...waves.map(({ reach }) => reach)), at };
  });
}

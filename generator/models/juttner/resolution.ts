/** How well the directions and the energies resolve the gas. `gaugesOf` says what each reading means. */
import { memoised } from "../../algebra/lists.js";
import { type Long, Working } from "../../algebra/long.js";
import { abs, fact, lessEqual, max, mul, parameter, sum } from "../../ir/build.js";
import { Row } from "../../ir/control.js";
import type { Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { long } from "../../notation/longs.js";
import { gauge } from "../../engines/state.js";
import { type Kinetics, shellsOf } from "./collisions.js";
import { type Frame, populationsIn } from "./landau.js";
import { SOURCE } from "./momenta.js";
import { finestHarmonics } from "./options.js";
import { MOST_DEGENERATE } from "./thermal-rule.js";

export function resolution(kinetics: Kinetics, frame: Frame): Statement[] {
  return [...fineDetail(kinetics, frame), ...(kinetics.options.mass > 0 ? viscosityMiss(kinetics, frame) : [])];
}

/** C_l(ξ), by Gegenbauer's recurrence for polynomials that are 1 at ξ = 1. */
const harmonic = memoised((d: number, degree: number, cosine: string): Long => {
  const xi = new Working(cosine);
  const C = [new Working(1), xi];
  for (let l = 1; l < degree; l++)
    C.push(long({ C, l, below: l - 1, d, xi })`(xi C[l] (2 l + d - 2) - l C[below]) / (l + d - 2)`);
  return C[C.length - 1];
});

/** The energy that f - f_eq has in the highest harmonic about an axis. */
function fineDetail(kinetics: Kinetics, { variables, motion, energy: whole }: Frame): Statement[] {
  const { options, expansion } = kinetics;
  const { energies, directions } = expansion.momenta;
  const degrees = finestHarmonics(options);
  const row = new Row("direction", directions, true);
  const f = populationsIn(row, expansion.momenta);
  // An equilibrium has no harmonics above the order, and at rest none at all.
  const isInEquilibrium = options.geometry !== "bjorken" && degrees.some((degree) => degree <= options.order);
  const energy = isInEquilibrium
    ? sum(shellsOf(kinetics, variables, motion, row, expansion.bearing(row, motion)).energy)
    : formula({ energies, f })`sum(energies[r].energy^2 f[r])`;
  const amplitudes = degrees.map((degree, axis) => {
    const finest = row.constant(`direction.finest${"XYZ"[axis]}`, (direction) => {
      const j = directions.indexOf(direction);
      const meaning = `C_${degree} of the cosine of direction ${j} to ${"xyz"[axis]}, the highest harmonic that the directions hold`;
      const value = harmonic(options.dimensions, degree, direction.cosines[axis].value.toString());
      return fact(`direction[${j}].finest[${axis}]`, meaning, SOURCE, value);
    });
    return abs(row.sum(mul(finest, energy)));
  });
  return gauge("fineDetail", max(...amplitudes), whole);
}

/**
 * By parts, η/τ = P - ∫dΠ (p⁴/E²) f/(d (d + 2)). With a mass that is no polynomial in E, so the nodes get it only nearly,
 * and the worse the further the gas is from their weight. A perfect fluid has no use for it.
 */
function viscosityMiss({ options, gas, expansion }: Kinetics, { variables }: Frame): Statement[] {
  const { dimensions: d, radialOrder, relaxation } = options;
  const state = gas.at(variables, radialOrder);
  const viscosity = state.viscosity();
  const gauged = {
    given: parameter(relaxation === "etaOverS" ? "etaOverS" : "tau"),
    isKnown: options.statistics !== "fermi" || lessEqual(state.alpha, MOST_DEGENERATE),
  };
  const miss = formula(
    { d, viscosity, P: state.pressure, nodes: expansion.momenta.energies, f: expansion.atRest(state.moments) },
    gauged,
  )`
    onNodes = P - sum((nodes[r].momentum nodes[r].speed)^2 f[r]) / (d (d + 2))
    given > 0 and isKnown ? abs(onNodes - viscosity) : 0`;
  return gauge("viscosityMiss", miss, viscosity);
}

import { range } from "../../algebra/lists.js";
import { power } from "../../algebra/long.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, type Picture, type Sample } from "../../audit/evidence.js";
import { asDoubles, functionsFrom } from "../../audit/quantum-gas.js";
import { dotLong } from "../../audit/rules.js";
import { betweenPlanes, EVERYWHERE } from "../../audit/slab-integrals.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { NO_MAP, trialExtent } from "../../numerics/geometry/map.js";
import { checkFluxes } from "./flux-checks.js";
import type { EulerOptions } from "./options.js";

interface State {
  readonly alpha: number;
  readonly temperature: number;
  /** Times `DRIFT`. */
  readonly haste: number;
  readonly given: readonly string[];
  readonly signs: readonly number[];
  /** Over the density of the other bosons. It needs 3 dimensions. */
  readonly condensate?: number;
  readonly roughness?: number;
}

const STATES: readonly State[] = [
  { alpha: -1.25, temperature: 0.9, haste: 1, given: ["fugacity", "temperature"], signs: [-1, 0, 1] },
  { alpha: -3, temperature: 0.8, haste: -12, given: ["density", "pressure"], signs: [-1, 0, 1] },
  { alpha: -0.75, temperature: 1.3, haste: 4, given: ["fugacity", "pressure"], signs: [-1, 0, 1] },
  // So wild that some faces are crossed at first order.
  { alpha: -9, temperature: 1, haste: 40, given: ["density", "pressure"], signs: [-1, 0, 1], roughness: 0.95 },
  { alpha: -0.0625, temperature: 1.1, haste: -3, given: ["density", "temperature"], signs: [-1, 0, 1] },
  { alpha: 0, temperature: 0.6, haste: 2, given: ["density", "temperature"], signs: [-1], condensate: 0.5 },
  { alpha: 4, temperature: 0.4, haste: 6, given: ["density", "temperature"], signs: [1] },
  // Any rougher, and the scheme's error could cool a cell until its fugacity is out of the range of doubles.
  { alpha: 42, temperature: 0.05, haste: -5, given: ["density", "temperature"], signs: [1], roughness: 1e-5 },
];
const DRIFT = [0.2, -0.15, 0.1];
/** Beyond this, rounding of the energy shows in the fugacity, which then also dwarfs the other outputs. */
const DEGENERATE = 10;

function sampleOf({ dimensions, statistics, map, axes, velocities }: EulerOptions, state: State): Sample {
  const { alpha, haste, given, roughness, condensate = 0 } = state;
  const temperature = new Wide(state.temperature);
  const [thermal, pressure] = functionsFrom(dimensions, SIGNS[statistics], alpha, 1).map((F, k) =>
    F.times(power(temperature, dimensions / 2 + k)),
  );
  const density = thermal.times(1 + condensate);
  const u = range(velocities).map((i) => Wide.mul(DRIFT[i], haste));
  const speeds = Object.fromEntries(u.map((speed, i) => [`u${"xyz"[i]}`, speed]));
  const outputs = {
    density,
    pressure,
    temperature,
    ...speeds,
    ...(alpha < DEGENERATE && { fugacity: Wide.exp(alpha) }),
    ...(condensate > 0 && { condensate: thermal.times(condensate) }),
  };
  const twiceEnergy = pressure.times(dimensions).plus(density.times(dotLong(u, u)));
  return {
    initial: asDoubles(outputs, [...given, ...Object.keys(speeds)]),
    parameters: {},
    outputs,
    roughness,
    populations: [density, ...u.map((speed) => speed.times(density)), twiceEnergy.div(2)],
    // The ends of a mapped grid need not match, so it is closed by walls, which push.
    ...(map !== NO_MAP && { extent: trialExtent(map, axes), within: "wall", conservesOnly: ["mass", "energy"] }),
  };
}

/** What the statistics do to the scheme, whose two halves add up to the same for any gas. */
function pictureOf({ dimensions, statistics }: EulerOptions): Picture {
  const forwardMass = (sign: number, alpha: number): ((mach: number) => number) => {
    const gas = { dimensions, sign, alpha };
    const [n, P] = [0, 2].map((k) => betweenPlanes(gas, EVERYWHERE, (cn) => cn ** k));
    const sound = Math.sqrt(((1 + 2 / dimensions) * P) / n);
    return (mach) => betweenPlanes(gas, [-mach * sound, Infinity], (cn) => mach + cn / sound) / n;
  };
  const quantum = { fermi: { "z = 50": forwardMass(1, Math.log(50)) }, bose: { "z = 0.99": forwardMass(-1, -0.01) } };
  return comparison(
    "The mass that the equilibrium carries forward",
    "u/c",
    "flux/nc",
    range(13).map((k) => k / 4 - 1.5),
    { classical: forwardMass(0, 0), ...(statistics !== "boltzmann" && quantum[statistics]) },
  );
}

export async function evidence(options: EulerOptions, auditor: Auditor): Promise<Evidence> {
  const { flux, dimensions, statistics, map, axes } = options;
  await checkFluxes(auditor, options);
  const states = STATES.filter(
    ({ signs, condensate }) => signs.includes(SIGNS[statistics]) && (dimensions === 3 || !condensate),
  );
  return {
    samples: states.map((state) => sampleOf(options, state)),
    symmetries: map === NO_MAP ? range(axes).map((axis) => [axis]) : [],
    pictures: flux === "kfvs" ? [pictureOf(options)] : [],
  };
}

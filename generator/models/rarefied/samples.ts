/** Equilibria for the audit and the generated tests, in long floats. */
import { range } from "../../algebra/lists.js";
import { exp, type Long, total } from "../../algebra/long.js";
import { inLongs } from "../../notation/longs.js";
import { Wide } from "../../audit/auditor.js";
import type { Sample } from "../../audit/evidence.js";
import { correction, type LongOrdinate } from "../../audit/ordinates.js";
import { dotLong } from "../../audit/rules.js";
import { NO_MAP, trialExtent } from "../../numerics/geometry/map.js";
import { isGaussian, type RarefiedOptions, rulesOf } from "./options.js";

const wide = inLongs(Wide).formula;

type Rules = readonly (readonly LongOrdinate[])[];

interface Population {
  readonly isH: boolean;
  readonly level: number;
  readonly places: readonly number[];
  /** What it adds to the mass, to each momentum and to the energy. */
  readonly counts: readonly Long[];
}

export function populationsOf(
  { collision }: RarefiedOptions,
  rules: Rules,
  spectrum: readonly LongOrdinate[],
): Population[] {
  const summed = [
    [1, 0],
    [0, 1],
  ].slice(0, collision === "morse-holway" ? 2 : 1);
  const levels = spectrum.length > 0 ? spectrum.map(({ node }) => [1, node]) : summed;
  const planes = [
    ...levels.map(([mass, energy], level) => ({ isH: false, level, mass, energy })),
    ...levels.flatMap(([mass], level) => (mass ? [{ isH: true, level, mass: 0, energy: 1 }] : [])),
  ];
  const nodes = rules.reduce<number[][]>(
    (earlier, rule) => rule.flatMap((_, k) => earlier.map((places) => [...places, k])),
    [[]],
  );
  return planes.flatMap(({ mass, energy, ...plane }) =>
    nodes.map((places) => {
      const v = places.map((k, axis) => rules[axis][k].node);
      const weight = places.reduce((product, k, axis) => product.times(rules[axis][k].weight), new Wide(1));
      const counts = [
        new Wide(mass),
        ...v.map((part) => part.times(mass)),
        dotLong(v, v).times(mass).plus(energy).div(2),
      ];
      return { ...plane, places, counts: counts.map((count) => count.times(weight)) };
    }),
  );
}

/** A density at the nodes, corrected to have these moments about `mean`. */
function fitted(
  rule: readonly LongOrdinate[],
  density: (node: Long) => Long,
  mean: number,
  moments: readonly number[],
): Long[] {
  const plain = rule.map(({ node }) => density(node));
  const measure = plain.map((value, k) => value.times(rule[k].weight));
  const powers = moments.map((_, power) => rule.map(({ node }) => node.minus(mean).pow(power)));
  const defects = moments.map((moment, power) => Wide.sub(moment, dotLong(measure, powers[power])));
  return moments.length === 0
    ? plain
    : correction(measure, powers, defects).map((change, k) => plain[k].times(change.plus(1)));
}

/** The √T that the nodes hold best. */
function widthOf(options: RarefiedOptions): number {
  return Math.min(
    ...rulesOf(options).map(({ scale, points }) =>
      isGaussian(options.nodes) ? scale : scale * Math.max(1 / 4.5, 2 / (points - 1)),
    ),
  );
}

function equilibriumOf(
  options: RarefiedOptions,
  rules: Rules,
  spectrum: readonly LongOrdinate[],
  n: number,
  u: readonly number[],
  T: number,
  Ti: number,
): Pick<Sample, "populations" | "moments" | "outputs"> {
  const rotates = options.collision === "morse-holway";
  const fits = Number(options.equilibrium === "conservative");
  const central = [1, 0, T / 2, 0].slice(0, fits * (options.collision === "shakhov" ? 4 : 3));
  const factors = rules.map((rule, axis) =>
    fitted(rule, (v) => wide({ v, u: u[axis], T })`exp(-(v - u)^2 / T) / sqrt(pi T)`, u[axis], central),
  );
  const shares =
    spectrum.length > 0
      ? fitted(spectrum, (energy) => exp(energy.div(-Ti)).div(Ti), 0, [1, Ti].slice(0, 2 * fits)).map((share, l) =>
          share.times(spectrum[l].weight),
        )
      : [new Wide(1), new Wide(Ti)];
  const layout = populationsOf(options, rules, spectrum);
  const populations = layout.map(({ isH, level, places }) =>
    places.reduce(
      (product, k, axis) => product.times(factors[axis][k]),
      shares[level].times(n).times(isH ? Wide.mul(T, 3 - rules.length).div(2) : 1),
    ),
  );
  if (!fits)
    return { populations, outputs: { density: total(layout.map(({ counts }, q) => counts[0].times(populations[q]))) } };
  const speeds = u.map((speed) => new Wide(speed));
  const energy = wide({ n, u, T, Ti, rotates })`n (dot(u, u) + 1.5 T + (rotates ? Ti : 0)) / 2`;
  const outputs = {
    density: n,
    temperature: T,
    pressure: (n * T) / 2,
    heatFluxX: 0,
    ...(rotates && { internalTemperature: Ti, totalTemperature: 0.6 * T + 0.4 * Ti }),
    ...Object.fromEntries(u.map((speed, axis) => [`u${"xy"[axis]}`, speed])),
  };
  // Only Shakhov's fit reaches the third moment.
  const exact = Object.entries(outputs).filter(([name]) => name !== "heatFluxX" || options.collision === "shakhov");
  return {
    populations,
    moments: [new Wide(n), ...speeds.map((speed) => speed.times(n)), energy],
    outputs: Object.fromEntries(exact.map(([name, value]) => [name, new Wide(value)])),
  };
}

export function samplesOf(options: RarefiedOptions, rules: Rules, spectrum: readonly LongOrdinate[]): Sample[] {
  const { collision, stepping, equilibrium, forced, map, axes, centre } = options;
  const width = widthOf(options);
  const isMapped = map !== NO_MAP;
  const short = (value: number): number => Number(value.toPrecision(3));
  const sample = (n: number, warmth: number, internalWarmth: number, more: Partial<Sample>): Sample => {
    const [T, Ti] = [warmth, internalWarmth].map((share) => short(share * width ** 2));
    const u = range(rules.length).map((axis) => short([centre + 0.2 * width, -0.15 * width][axis]));
    return {
      initial: {
        density: n,
        ...(n > 1 ? { temperature: T } : { pressure: (n * T) / 2 }),
        ...(T !== Ti && collision === "morse-holway" && { internalTemperature: Ti }),
        ...Object.fromEntries(u.map((speed, axis) => [`u${"xy"[axis]}`, speed])),
      },
      ...equilibriumOf(options, rules, spectrum, n, u, T, Ti),
      ...(isMapped && { extent: trialExtent(map, axes) }),
      ...(((isMapped && axes > 1) || centre !== 0) && { without: ["specular"] }),
      onBoundary: { temperature: short(1.05 * T), ux: isMapped ? short(0.1 * width) : 0 },
      // Neither do the ends of a piece of a map match, nor do implicit steps conserve on their way.
      leaks: isMapped || stepping === "implicit",
      ...more,
      parameters: {
        ...(stepping !== "euler-limit" && { knudsen: short(0.3 * width ** 0.5), chi: 0.75 }),
        ...more.parameters,
      },
      ...(equilibrium === "sampled" && { conservesOnly: [] }),
    };
  };
  const walled = { within: "wall", conservesOnly: ["mass"], leaks: stepping === "implicit" };
  return [
    sample(1.3, 0.9, 0.9, {}),
    sample(0.5, 1, 1, walled),
    ...(collision === "morse-holway" ? [sample(2, 1, 0.7, { conservesOnly: ["mass", "energy", "momentumX"] })] : []),
    ...(forced
      ? [
          sample(2, 1, 1, {
            conservesOnly: ["mass"],
            parameters: Object.fromEntries(
              [..."XY"].slice(0, rules.length).map((axis) => [`force${axis}`, short(0.1 * width ** 2)]),
            ),
          }),
        ]
      : []),
  ];
}

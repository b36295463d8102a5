import { parseFormula } from "../../algebra/formula.js";
import { evaluateLong } from "../../algebra/formula-long.js";
import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long.js";
import { type Auditor, type Pair, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, type Sample } from "../../audit/evidence.js";
import { asDoubles, capacityAt, functionsFrom } from "../../audit/quantum-gas.js";
import { checkRandom } from "../../audit/random.js";
import { dotLong, SKEW } from "../../audit/rules.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { exact } from "../../ir/build.js";
import { fold } from "../../ir/fold.js";
import { inLongs } from "../../notation/longs.js";
import { BIN_POINTS } from "./census.js";
import { ENHANCEMENTS, HARD_SPHERES, type ParticleOptions } from "./options.js";
import { collide } from "./trials.js";

const { formula } = inLongs(Wide);

/** Degenerate enough to tell from a Maxwellian, and dilute enough for a coarse mesh. */
const ALPHAS = { boltzmann: 0, fermi: 1.5, bose: -0.5 };

function checkCollision(auditor: Auditor, { statistics, enhancement }: ParticleOptions): void {
  const before = [
    [0.3, -1.1, 0.7],
    [1.9, 0.2, -0.4],
  ].map((v) => v.map(exact));
  const e = SKEW[2].map(exact);
  const { after } = collide(before[0], before[1], e);
  const [old, made, undone] = [before, after, collide(after[0], after[1], e).after].map((pair) =>
    pair.map((v) => v.map((part) => new Wide(fold(part).value))),
  );
  const invariants = ([v, w]: readonly Long[][]): Long[] => [
    ...v.map((part, axis) => part.plus(w[axis])),
    dotLong(v, v).plus(dotLong(w, w)),
  ];
  const paired = (a: readonly Long[], b: readonly Long[]): Pair[] => a.map((value, n) => [value, b[n]]);
  auditor.equal("collision.conserves", "the collision map keeps momentum and energy, and is its own inverse", () => [
    ...paired(invariants(made), invariants(old)),
    ...paired(undone.flat(), old.flat()),
  ]);

  if (enhancement !== ENHANCEMENTS[statistics]) return;
  const occupation = (v: readonly Long[]): Long =>
    formula({ v, alpha: ALPHAS[statistics], sign: SIGNS[statistics] })`1 / (exp(dot(v, v) - alpha) + sign)`;
  const flow = (from: readonly Long[][], to: readonly Long[][]): Long =>
    evaluateLong(parseFormula(enhancement, ["x", "y"]), { x: occupation(to[0]), y: occupation(to[1]) }, Wide)
      .times(occupation(from[0]))
      .times(occupation(from[1]));
  auditor.equal("collision.balance", "in the equilibrium, a collision is as frequent as its reverse", () => [
    [flow(old, made), flow(made, old)],
  ]);
}

function samplesOf({ statistics, kernel, enhancement }: ParticleOptions): Sample[] {
  const alpha = ALPHAS[statistics];
  const F = functionsFrom(3, SIGNS[statistics], alpha, 2);
  const [density, pressure] = [F[0], F[1].div(2)].map((value) => value.times(capacityAt(3, 0.5)));
  const fields = { density, pressure, temperature: new Wide(1), fugacity: Wide.exp(alpha) };
  const sampleOf = (given: readonly string[], parameters: Sample["parameters"]): Sample => ({
    initial: asDoubles(fields, given),
    parameters: { replicas: 1, ...parameters },
    outputs: { density, pressure },
  });
  const settlesOn = {
    kurtosis: formula({ F })`5/3 * F[0] F[2] / F[1]^2`.toNumber(),
    // Of hard spheres: 2π n times the mean relative speed.
    ...(statistics === "boltzmann" && { collisionFrequency: 4 * density.toNumber() * Math.sqrt(2 * Math.PI) }),
  };
  const isUsual = kernel === HARD_SPHERES && enhancement === ENHANCEMENTS[statistics];
  return [
    sampleOf(["fugacity", "temperature"], {
      particles: 300,
      meshCells: 5,
      meshWidth: 0.7,
      bins: 12,
      highestSpeed: 2,
      burnIn: 0,
    }),
    sampleOf(["density", "pressure"], { particles: 100, meshCells: 8, replicas: 3, seed: 7 }),
    {
      ...sampleOf(["density", "temperature"], { particles: 4000, meshCells: 20, burnIn: 0.3 }),
      ...(isUsual && { settlesOn }),
    },
  ];
}

export async function evidence(options: ParticleOptions, auditor: Auditor): Promise<Evidence> {
  const { statistics } = options;
  await checkRandom(auditor);
  checkCollision(auditor, options);
  auditor.equal("bin.exact", `the rule averages every power up to ${2 * BIN_POINTS - 1} over a bin`, () => {
    const [x, w] = ["node", "weight"].map((part) => range(BIN_POINTS).map((k) => auditor.value(`bin.${part}[${k}]`)));
    return range(2 * BIN_POINTS).map((power): Pair => [
      formula({ x, w, power })`sum(w[k] x[k]^power)`,
      Wide.div(1, power + 1),
    ]);
  });
  const speeds = range(41).map((n) => n / 10);
  const equilibrium = (u: number): number =>
    (4 * Math.PI * u * u) / (Math.exp(u * u - ALPHAS[statistics]) + SIGNS[statistics]);
  return {
    samples: samplesOf(options),
    pictures: [comparison("The equilibrium that is tried", "speed", "particles", speeds, { equilibrium })],
  };
}

import type { Input, Quantity, Signature } from "../../../runtime/description.js";
import { NO_MAP } from "../../numerics/geometry/map.js";
import type { Model } from "../model.js";
import { diffuseKind, fineDetailGauge, newtonianTotals, SPECULARITY, velocityInputs } from "../quantities.js";
import { axesOf, defaultsUnlikeGas } from "../survey.js";
import { checkOptions, COMPONENTS, OPTIONS, RIM, speedsOf, type SpinOptions } from "./options.js";
import { checkStep } from "./stability.js";

const vector = (stem: string, meaning: string, defaults: readonly number[] = [0, 0, 0]): Input[] =>
  [..."XYZ"].map((axis, n) => ({
    name: stem + axis,
    meaning: `${meaning}, along ${axis.toLowerCase()}`,
    default: defaults[n],
  }));
const named = (inputs: readonly Input[]): Quantity[] => inputs.map(({ name, meaning }) => ({ name, meaning }));

const STATE: readonly Input[] = [
  ...COMPONENTS.map((name, k) => ({
    name,
    meaning: `the share of ${k === 0 ? "the identity" : `sigma${k}`} in W`,
    insteadOf: "temperature",
  })),
  { name: "temperature", meaning: "of a Fermi-Dirac state", default: 1, above: 0 },
  { name: "muUp", meaning: "its chemical potential for spin up", default: 0 },
  { name: "muDown", meaning: "and for spin down", default: 0 },
  ...velocityInputs(2),
  ...vector("up", "the direction of spin up", [0, 0, 1]).map((input) => ({
    ...input,
    tabulatedAs: input.name.replace("up", "spin"),
  })),
  ...vector("turn", "X, which turns W into exp(-i X.sigma) W exp(i X.sigma)"),
];

const OUTPUTS: readonly Quantity[] = [
  { name: "density", meaning: "the trace of the spin density rho" },
  ...named(vector("spin", "the share of sigma in rho")),
  ...named(vector("bloch", "the Bloch vector, 2 spin/density")),
  ...named(velocityInputs(2)),
  { name: "pressure", meaning: "the internal energy per area" },
  { name: "temperature", meaning: "of the Fermi-Dirac state with the same moments, or 0 if there is none" },
  { name: "muUp", meaning: "its chemical potential along the spin" },
  { name: "muDown", meaning: "and against it" },
  { name: "entropy", meaning: "with eigenvalues clipped to [0, 1]" },
  { name: "relativeEntropy", meaning: "relative to that state" },
  { name: "distance", meaning: "from that state, in the L1 norm of the components" },
  { name: "lowestEigenvalue", meaning: "of W, over all velocities" },
  { name: "highestEigenvalue", meaning: "likewise" },
];

const ENTROPIES: readonly Quantity[] = [
  { name: "totalEntropy", meaning: "the integral of the entropy, which is not conserved" },
  { name: "localRelativeEntropy", meaning: "that of the entropy relative to each cell's own equilibrium" },
  { name: "globalRelativeEntropy", meaning: "and relative to the equilibrium of the whole line" },
];

const USUAL_STEP = 0.001;

function signature(options: SpinOptions): Signature {
  checkOptions(options);
  const { axes, angles, box } = options;
  const accommodation = {
    name: "accommodation",
    meaning: "the share that a maxwell wall emits diffusely",
    default: 1,
    atLeast: 0,
    atMost: 1,
  };
  const state = STATE.map(({ name }) => name);
  return {
    axes,
    ghosts: 2 * axes,
    parameters: [
      {
        name: "dissipation",
        meaning: "the factor of Cd; the paper's runs had 1",
        default: Math.PI,
        atLeast: 0,
        uniform: true,
      },
      ...vector("field", "B"),
    ],
    inputs: [...STATE, ...(axes > 0 ? [accommodation, SPECULARITY] : [])],
    outputs: OUTPUTS,
    totals: [...newtonianTotals(2), ...named(vector("totalSpin", "spin")), ...(axes > 0 ? ENTROPIES : [])],
    boundaries: {
      dirichlet: { meaning: "a fixed incoming state", inputs: state },
      maxwell: {
        meaning: "a wall that reflects a part, and emits the rest in the shape of a state",
        inputs: [...state, accommodation.name],
        holds: { specularity: 0 },
      },
      diffuse: {
        ...diffuseKind(STATE, ["temperature", "muUp", "muDown"]),
        inputs: [...state, SPECULARITY.name],
        sameAs: "maxwell",
        holds: { accommodation: 1 },
      },
      specular: {
        meaning: "a mirror. The one velocity without an image comes back in the shape of a state",
        inputs: state,
        inherits: true,
        sameAs: "maxwell",
        holds: { accommodation: 0, specularity: 0 },
      },
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
    },
    // Transport takes two half steps.
    timeStep:
      axes === 0
        ? { kind: "free", dt: USUAL_STEP }
        : { kind: "courant", rate: box, cfl: 1, limit: 2, longest: 2 * USUAL_STEP },
    gauges: [
      // The jump at vx = 0 between two reservoirs reads 4% on the paper's 32 modes, even without collisions to smooth it.
      { ...fineDetailGauge("nodes", "raise options.modes, or for a cold gas lower options.box"), limit: 0.05 },
      {
        name: "rim",
        meaning: `of the particles lay in the outer ${100 * RIM}% of the box of velocities, beside its periodic images`,
        limit: 0.01,
        advice: "raise options.box, and options.modes with it",
      },
    ],
    repairs: [
      {
        name: "clippedEigenvalues",
        meaning: "an eigenvalue of W lay outside [0, 1] before a step; the run goes on, and only the entropy clips it",
      },
    ],
    nodes: { speeds: speedsOf(options), components: COMPONENTS },
    shares: angles,
    seesMeans: axes > 0,
  };
}

export const spinBoltzmann: Model<SpinOptions> = {
  name: "spin-boltzmann",
  summary: "Spin-1/2 fermions with the matrix-valued collisions of the Hubbard model, by a Fourier spectral method",
  units:
    "m = k_B = hbar = 1 and the energy is v^2/2, in a plane of velocities. W = w0 + w1 sigma1 + w2 sigma2 + w3 sigma3.",
  nodal: true,
  scope: {
    force: "its spectral collisions are periodic in velocity, so nothing may push particles across the box",
    distribution: "its W is a matrix, which initial.w0 to w3 give as formulas in vx and vy",
  },
  options: OPTIONS,
  signature,
  specialise: (setup) => ({ axes: Math.min(1, axesOf(setup)) }),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  check: checkStep,
  warnings: (_, problem, setup) =>
    defaultsUnlikeGas(problem, setup, NO_MAP, {
      temperature: (value) => value("temperature"),
      muUp: (value) => value("muUp"),
      muDown: (value) => value("muDown"),
    }),
};

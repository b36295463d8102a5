import type { Input, Quantity, Signature } from "../../../runtime/description.js";
import { InputError } from "../../../runtime/errors.js";
import type { Problem } from "../../../runtime/setup.js";
import { centreOf } from "../../../runtime/slab.js";
import { range } from "../../algebra/lists.js";
import { valueAt } from "../../exact/tubes.js";
import type { Model } from "../model.js";
import { newtonianTotals, velocityInputs } from "../quantities.js";
import { axesOf } from "../survey.js";
import { checkOptions, INTEGRAND, OPTIONS, type SpinOptions } from "./options.js";

export const COMPONENTS = ["w0", "w1", "w2", "w3"];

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
  ...vector("up", "the direction of spin up", [0, 0, 1]),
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

export const speedsOf = ({ modes, box }: SpinOptions): number[] =>
  range(modes).map((i) => (box * (2 * i - modes)) / modes);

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
    inputs: [...STATE, ...(axes > 0 ? [accommodation] : [])],
    outputs: OUTPUTS,
    totals: [...newtonianTotals(2), ...named(vector("totalSpin", "spin")), ...(axes > 0 ? ENTROPIES : [])],
    boundaries: {
      dirichlet: { meaning: "a fixed incoming state", inputs: state },
      maxwell: {
        meaning: "a wall that reflects a part, and emits the rest in the shape of a state",
        inputs: [...state, accommodation.name],
      },
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
    },
    // Transport takes two half steps.
    timeStep:
      axes === 0
        ? { kind: "free", dt: USUAL_STEP }
        : { kind: "courant", rate: box, cfl: 1, limit: 2, longest: 2 * USUAL_STEP },
    repairs: [
      {
        name: "clippedEigenvalues",
        meaning: "a step began with an eigenvalue of W outside [0, 1]; the run goes on, and only the entropies clip it",
      },
    ],
    nodes: { speeds: speedsOf(options), components: COMPONENTS },
    shares: angles,
    seesMeans: axes > 0,
  };
}

/** The midpoint rule is stable up to dt = 2/rate. A fast particle is scattered at about π dissipation density. */
function check(options: SpinOptions, { axes: [axis], initial, parameters, dt, start }: Problem): void {
  const speeds = speedsOf(options);
  const rates = range(Math.min(axis?.cells ?? 1, 32)).map((n, _, { length }) => {
    const x = centreOf(axis, Math.floor((n * (axis?.cells ?? 1)) / length));
    const traces = speeds.flatMap((vy) =>
      speeds.map((vx) => {
        const value = (name: string): number => valueAt(initial, name, [x, vx, vy], start);
        if (!(value("temperature") > 0)) return 2 * Math.abs(value("w0") || 0);
        const energy = ((vx - value("ux")) ** 2 + (vy - value("uy")) ** 2) / 2;
        return ["muUp", "muDown"].reduce(
          (sum, mu) => sum + 1 / (Math.exp((energy - value(mu)) / value("temperature")) + 1),
          0,
        );
      }),
    );
    const density = traces.reduce((a, b) => a + b) * (speeds[1] - speeds[0]) ** 2;
    const [dissipation, ...field] = parameters.map(({ input }) => valueAt(parameters, input.name, [x], start));
    // The rule lets every rotation grow, by a hundredth in a step of half a radian.
    return Math.max(options.integrand === INTEGRAND ? Math.PI * dissipation * density : 0, 8 * Math.hypot(...field));
  });
  const longest = 2 / Math.max(...rates);
  if (dt <= longest || Number.isNaN(longest)) return;
  const advice = Number((0.95 * longest).toPrecision(2));
  throw new InputError(
    `a step of ${dt} is unstable for the collisions and the field of this gas; dt: ${advice} or less would work`,
    ["time", "dt"],
  );
}

export const spinBoltzmann: Model<SpinOptions> = {
  name: "spin-boltzmann",
  summary: "Spin-1/2 fermions with the matrix-valued collisions of the Hubbard model, by a Fourier spectral method",
  units:
    "m = k_B = hbar = 1 and the energy is v^2/2, in a plane of velocities. W = w0 + w1 sigma1 + w2 sigma2 + w3 sigma3.",
  nodal: true,
  options: OPTIONS,
  signature,
  specialise: (setup) => ({ axes: Math.min(1, axesOf(setup)) }),
  derive: async (options) => (await import("./derive.js")).derive(options, signature(options)),
  evidence: async (options, auditor) => (await import("./evidence.js")).evidence(options, auditor),
  check,
};

import { range } from "../../algebra/lists.js";
import { type Option, refuse } from "../options.js";

export type SpinOptions = {
  readonly modes: number;
  readonly angles: number;
  readonly radii: number;
  readonly box: number;
  readonly radius: number;
  readonly hamiltonian: string | number;
  readonly integrand: string | number;
  readonly axes: number;
};

export const SOURCE = "Lu and Mendl 2015";
export const COMPONENTS = ["w0", "w1", "w2", "w3"];
/** The outer share of the box, from which collisions throw particles into its periodic images. */
export const RIM = 1 / 4;
export const MATRICES = ["W1", "W2", "W3", "W4"];

/** Eq. 6. */
export const HAMILTONIAN = "W3 W4 - W2 W3 - W3 W2 - tr(W4) W3 + tr(W2) W3 + W2";
/** The two halves of Eq. 8. */
export const GAIN = "W4 tr((1 - W2) W3) - W4 (1 - W2) W3";
export const LOSS =
  "((1 - W4) W3 - (1 - W4) W2 - (1 - W2) W3 + (1 - W4) tr(W2) - (1 - W4) tr(W3) + tr(W3 (1 - W2))) W1";
export const INTEGRAND = `${GAIN} - ${LOSS}`;

export const OPTIONS: readonly Option<SpinOptions>[] = [
  {
    name: "modes",
    meaning: "N, velocities along each axis; even, with no factors but 2, 3 and 5",
    default: 32,
    values: { from: 4, to: 96, whole: true },
  },
  {
    name: "angles",
    meaning: "J, directions on half a circle; even",
    default: 32,
    values: { from: 2, to: 256, whole: true },
  },
  {
    name: "radii",
    meaning: "M, Gauss-Legendre nodes along a diameter",
    default: { text: "modes", value: ({ modes }) => modes },
    values: { from: 2, to: 256, whole: true },
  },
  { name: "box", meaning: "L; velocities are periodic from -L to L", default: 12, values: { from: 1e-3, to: 1e3 } },
  {
    name: "radius",
    meaning: "R, where the collision integrals are cut off",
    default: { text: "5/8 of the box", value: ({ box }) => (5 * box) / 8 },
    values: { from: 1e-4, to: 1e3 },
  },
  {
    name: "hamiltonian",
    meaning: "the integrand of H, whose commutator with W1 is Cc",
    default: HAMILTONIAN,
    values: { formulaIn: MATRICES, matrices: true },
  },
  {
    name: "integrand",
    meaning: "A, which with its adjoint is the integrand of Cd",
    default: INTEGRAND,
    values: { formulaIn: MATRICES, matrices: true },
  },
  {
    name: "axes",
    meaning: "1 for a line, or 0 for a homogeneous gas; a case sets it by itself",
    default: 1,
    values: [0, 1],
  },
];

export const speedsOf = ({ modes, box }: SpinOptions): number[] =>
  range(modes).map((i) => (box * (2 * i - modes)) / modes);

/** Below this ratio of box to radius, a gas meets its own periodic images. */
const LEAST_BOX = (3 + Math.SQRT2) / (2 * Math.SQRT2);

const isSmooth = (n: number): boolean =>
  n === 1 || [2, 3, 5].some((factor) => n % factor === 0 && isSmooth(n / factor));
const isOffered = (modes: number): boolean => modes % 2 === 0 && isSmooth(modes);

export function checkOptions({ modes, angles, box, radius }: SpinOptions): void {
  const nearest = (step: number): number =>
    Array.from({ length: modes }, (_, n) => modes + step * n).find(isOffered) as number;
  refuse(
    !isOffered(modes),
    "modes",
    `modes must be even and have no factors but 2, 3 and 5, such as ${nearest(-1)} or ${nearest(1)}`,
  );
  // Otherwise a direction of Eq. 51 is at right angles to a staggered one, on the pole of the principal value.
  refuse(angles % 2 !== 0, "angles", `angles must be even, such as ${angles - 1} or ${angles + 1}`);
  const [least, most] = [Math.ceil(1000 * LEAST_BOX * radius) / 1000, Math.floor((1000 * box) / LEAST_BOX) / 1000];
  refuse(
    box < LEAST_BOX * radius,
    "box",
    `a box of ${box} is too small for the radius ${radius}; use a box of at least ${least}, or a radius of at most ${most}`,
  );
}

/** The longest step that the midpoint rule takes, 2/rate, estimated from the initial state. */
import { InputError } from "../../../runtime/errors.js";
import type { Problem } from "../../../runtime/setup.js";
import { centreOf } from "../../../runtime/slab.js";
import { range } from "../../algebra/lists.js";
import { valueAt } from "../../exact/tubes.js";
import { COMPONENTS, HAMILTONIAN, INTEGRAND, speedsOf, type SpinOptions } from "./options.js";

const MOST_CELLS_SURVEYED = 32;
/** The rule lets every rotation grow, by about a hundredth in a step of half a radian. */
const RATE_PER_FIELD = 8;
/** Cc turns spins about each other. This is fitted to the steps at which fully polarised gases blow up. */
const RATE_PER_POLARISED_DENSITY = 18;

/** The integrals of the sum and of the difference of the eigenvalues of W. */
function densitiesAt(options: SpinOptions, { initial, start }: Problem, x: number): number[] {
  const speeds = speedsOf(options);
  const partsAt = (vx: number, vy: number): number[] => {
    const value = (name: string): number => valueAt(initial, name, [x, vx, vy], start);
    if (!(value("temperature") > 0)) {
      const [w0, ...w] = COMPONENTS.map((name) => value(name) || 0);
      return [2 * w0, 2 * Math.hypot(...w)];
    }
    const energy = ((vx - value("ux")) ** 2 + (vy - value("uy")) ** 2) / 2;
    const [up, down] = ["muUp", "muDown"].map((mu) => 1 / (Math.exp((energy - value(mu)) / value("temperature")) + 1));
    return [up + down, up - down];
  };
  const parts = speeds.flatMap((vy) => speeds.map((vx) => partsAt(vx, vy)));
  return [0, 1].map((n) => parts.reduce((sum, part) => sum + Math.abs(part[n]), 0) * (speeds[1] - speeds[0]) ** 2);
}

/** Nothing is known of the rates of a user's own formulas. */
function rateAt(options: SpinOptions, problem: Problem, x: number): number {
  const { parameters, start } = problem;
  const [density, polarised] = densitiesAt(options, problem, x);
  const [dissipation, ...field] = parameters.map(({ input }) => valueAt(parameters, input.name, [x], start));
  return Math.max(
    // A fast particle, which no other blocks, is scattered at this rate.
    options.integrand === INTEGRAND ? Math.PI * dissipation * density : 0,
    options.hamiltonian === HAMILTONIAN ? RATE_PER_POLARISED_DENSITY * polarised : 0,
    RATE_PER_FIELD * Math.hypot(...field),
  );
}

export function checkStep(options: SpinOptions, problem: Problem): void {
  const { axes, dt } = problem;
  const [axis] = axes;
  const cells = axis?.cells ?? 1;
  const count = Math.min(cells, MOST_CELLS_SURVEYED);
  const longest =
    2 / Math.max(...range(count).map((n) => rateAt(options, problem, centreOf(axis, Math.floor((n * cells) / count)))));
  // A value that is no number is refused by name when the solver starts.
  if (dt <= longest || Number.isNaN(longest)) return;
  const advice = Number((0.8 * longest).toPrecision(2));
  throw new InputError(
    `a step of ${dt} is too long to be stable for the collisions and the field of this gas; dt: ${advice} or less would work`,
    ["time", "dt"],
  );
}

import type { Solver } from "../solver.js";
import type { Team } from "../team.js";

/** Steadiness is judged by the change over this many steps. */
export const STEADY_EVERY = 100;
/** A field that is smaller than this everywhere is measured against it, so that rounding noise can count as steady. */
const SMALLEST_SCALE = 1e-6;

/** Watches the outputs that are also primary inputs, such as density, temperature and velocity. */
export class SteadyWatch {
  private readonly names: readonly string[];
  private previous: Float64Array[] | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly team: Team,
  ) {
    const { inputs, outputs } = solver.description;
    this.names = inputs
      .filter(({ name, insteadOf }) => !insteadOf && outputs.some((output) => output.name === name))
      .map(({ name }) => name);
  }

  /** The largest change of a field since the last call, relative to that field's largest value. */
  residual(): number {
    const [before, now] = [this.previous, this.names.map((name) => this.solver.output(name))];
    this.previous = now;
    if (!before) return Infinity;
    const ratios = now.map((values, n) => {
      const change = values.reduce((most, value, cell) => Math.max(most, Math.abs(value - before[n][cell])), 0);
      const pair = Float64Array.of(
        change,
        values.reduce((most, value) => Math.max(most, Math.abs(value)), SMALLEST_SCALE),
      );
      this.team.reduce(pair, "max");
      return pair[0] / pair[1];
    });
    return Math.max(...ratios);
  }
}

import type { Signature } from "../description.js";
import type { Solver } from "../solver.js";
import type { Team } from "../team.js";

/** Steadiness is judged by the change over this many steps. */
export const STEADY_EVERY = 100;
/** A field that is smaller than this everywhere is measured against it, so that rounding noise can count as steady. */
const SMALLEST_SCALE = 1e-6;

/** The outputs that are also primary inputs, such as density, temperature and velocity. */
export function primaryFields({ inputs, outputs }: Signature): string[] {
  return inputs
    .filter(({ name, insteadOf }) => !insteadOf && outputs.some((output) => output.name === name))
    .map(({ name }) => name);
}

export class SteadyWatch {
  /** The largest change of a field between the last two looks, relative to that field's largest value. */
  residual: number = Infinity;
  /** The fields at the last look, if there has been one. */
  seen: readonly Float64Array[] = [];
  private readonly names: readonly string[];

  constructor(
    private readonly solver: Solver,
    private readonly team: Team,
  ) {
    this.names = primaryFields(solver.description);
  }

  /** Makes room in `seen` for the fields of a checkpoint. */
  recall(residual: number): void {
    [this.residual, this.seen] = [residual, this.names.map(() => new Float64Array(this.solver.slab.cells))];
  }

  look(): void {
    const [before, now] = [this.seen, this.names.map((name) => this.solver.output(name))];
    this.seen = now;
    if (before.length === 0) return;
    const ratios = now.map((values, n) => {
      const change = values.reduce((most, value, cell) => Math.max(most, Math.abs(value - before[n][cell])), 0);
      const pair = Float64Array.of(
        change,
        values.reduce((most, value) => Math.max(most, Math.abs(value)), SMALLEST_SCALE),
      );
      this.team.reduce(pair, "max");
      return pair[0] / pair[1];
    });
    this.residual = Math.max(...ratios);
  }
}

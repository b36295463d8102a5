/** A flow is steady once its fields have stood still throughout a window of steps, and its inputs will not change any more. */
import type { Signature } from "../description.js";
import { type Change, type Forecast, SMALLEST_SCALE } from "../forecast.js";
import type { Solver } from "../solver.js";
import type { Team } from "../team.js";

/** The steps in a window. */
export const STEADY_EVERY = 100;
/**
 * After how many of them the fields are held against those at its start. A flow whose period divides the window is back at its
 * end, but not at the others, which share no factor with it: the first sees the fast harmonics, and the second the slow ones.
 */
const LOOKS = [1, 37, STEADY_EVERY];
/** Rounding can keep a mode alternating for good, as on a lattice. Within a window, a change below this is taken for that. */
const JITTER = 1e-12;

/** The outputs that are also primary inputs, such as density, temperature and velocity. */
export function primaryFields({ inputs, outputs }: Signature): string[] {
  return inputs
    .filter(({ name, insteadOf }) => !insteadOf && outputs.some((output) => output.name === name))
    .map(({ name }) => name);
}

/** What a checkpoint keeps of a watch, beside the fields in `seen`. */
export interface SteadyNotes {
  readonly residual?: number;
  readonly swing?: number;
  /** When the last whole window began, and when the present one did. */
  readonly begun?: readonly [number, number];
}

export class SteadyWatch {
  /** The largest change of a field within the last whole window, relative to that field's largest value. */
  residual: number = Infinity;
  /** The fields at the start of the present window, if one has begun. */
  seen: readonly Float64Array[] = [];
  /** The same as the residual, so far in the present window. */
  private swing: number = 0;
  private begun: readonly [number, number];
  private verdict: boolean | undefined;
  private readonly names: readonly string[];
  private readonly forecast: Forecast;

  constructor(
    private readonly solver: Solver,
    private readonly team: Team,
    private readonly tolerance: number,
  ) {
    this.names = primaryFields(solver.description);
    this.forecast = solver.forecast();
    this.begun = [solver.time, solver.time];
  }

  get notes(): SteadyNotes | undefined {
    const { seen, residual, swing, begun } = this;
    return seen.length > 0 ? { residual: residual < Infinity ? residual : undefined, swing, begun } : undefined;
  }

  /** Takes up the notes of a checkpoint of this time, and makes room in `seen` for its fields. */
  recall(time: number, { residual = Infinity, swing = 0, begun }: SteadyNotes): void {
    this.residual = residual;
    this.swing = swing;
    this.begun = begun ?? [time - STEADY_EVERY * this.solver.dt, time];
    this.seen = this.names.map(() => new Float64Array(this.solver.slab.cells));
  }

  /** The step of the next look. */
  get due(): number {
    const within = this.solver.steps % STEADY_EVERY;
    return this.solver.steps - within + (LOOKS.find((steps) => steps > within) as number);
  }

  look(): void {
    const now = this.names.map((name) => this.solver.output(name));
    const isWithin = this.solver.steps % STEADY_EVERY !== 0;
    const changes = this.seen.map((before, n) => this.relativeChange(before, now[n], isWithin ? JITTER : 0));
    this.swing = Math.max(this.swing, ...changes);
    if (isWithin) return;
    if (changes.length > 0) this.residual = this.swing;
    this.seen = now;
    this.swing = 0;
    this.begun = [this.begun[1], this.solver.time];
    this.verdict = undefined;
  }

  /** Every member must ask. */
  isSteady(): boolean {
    return (this.verdict ??=
      this.residual <= this.tolerance && this.forecast.restsAfter(this.begun[0], this.tolerance));
  }

  /** An input that has changed since the last whole window began, or will. */
  comingChange(): Change | undefined {
    return this.forecast.changeAfter(this.begun[0], this.tolerance);
  }

  private relativeChange(before: Float64Array, now: Float64Array, negligible: number): number {
    let change = 0;
    let size = SMALLEST_SCALE;
    for (let cell = 0; cell < now.length; cell++) {
      change = Math.max(change, Math.abs(now[cell] - before[cell]));
      size = Math.max(size, Math.abs(now[cell]));
    }
    const both = Float64Array.of(change, size);
    this.team.reduce(both, "max");
    return both[0] < negligible * Math.max(1, both[1]) ? 0 : both[0] / both[1];
  }
}

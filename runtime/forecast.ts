/**
 * Whether the inputs that depend on time have come to rest for good. They are sampled at every one of the first steps, and then
 * ever more sparsely up to the last step that any run can take. Those times are fixed at the start, so the answer depends neither
 * on the team nor on a restart. A lone pulse that is shorter than `SPACING` times its delay can fall between them.
 */
import type { Given, Laid } from "./inputs.js";
import type { Problem } from "./setup.js";
import type { Storage } from "./storage.js";
import type { Team } from "./team.js";

/** A field that is smaller than this everywhere is measured against it, so that rounding noise can count as steady. */
export const SMALLEST_SCALE = 1e-6;
const SPACING = 0.002;
const LAST_STEP = 2 ** 31;

/** An input, and a time at which it is not what it was. */
export interface Change {
  /** Its key in a case, such as `boundaries.y.high.ux`. */
  readonly input: string;
  readonly time: number;
}

/** An input that depends on time, and the places at which this member follows it: three arguments for each. */
export interface Source {
  readonly given: Given;
  readonly places: readonly number[];
}

type Varying = Exclude<Given["profile"], number | undefined>;

export class Forecast {
  private readonly times: number[] = [];
  /** The last change that was found. While it lies ahead, it saves the search. */
  private found: number = -Infinity;

  constructor(
    private readonly sources: readonly Source[],
    private readonly team: Team,
    { start, dt }: Pick<Problem, "start" | "dt">,
  ) {
    for (let steps = 0; steps < LAST_STEP; steps += Math.max(1, SPACING * steps)) this.times.push(start + steps * dt);
  }

  /** A change after `since` by more than a share of the input's largest value, if there is one. Every member must ask. */
  changeAfter(since: number, tolerance: number): Change | undefined {
    return this.firstAmong(this.times, since, tolerance);
  }

  /** Whether there is none. */
  restsAfter(since: number, tolerance: number): boolean {
    const change = this.firstAmong([this.found], since, tolerance) ?? this.changeAfter(since, tolerance);
    this.found = change?.time ?? -Infinity;
    return !change;
  }

  private firstAmong(candidates: readonly number[], since: number, tolerance: number): Change | undefined {
    const times = candidates.filter((time) => time > since);
    for (const { given, places } of this.sources) {
      const at = (place: number, time: number): number =>
        (given.profile as Varying)(places[3 * place], places[3 * place + 1], places[3 * place + 2], time);
      const values = Float64Array.from({ length: places.length / 3 }, (_, place) => at(place, since));
      const allowed = tolerance * this.agreed("max", largestFinite(values));
      // A NaN is no change: exp(t) / (1 + exp(t)) has come to rest long before it overflows.
      const own = times.find((time) => values.some((value, place) => Math.abs(at(place, time) - value) > allowed));
      const time = this.agreed("min", own ?? Infinity);
      if (time < Infinity) return { input: given.path.join("."), time };
    }
    return undefined;
  }

  private agreed(reduction: "min" | "max", own: number): number {
    const vote = Float64Array.of(own);
    this.team.reduce(vote, reduction);
    return vote[0];
  }
}

function largestFinite(values: Float64Array): number {
  return values.reduce(
    (most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most),
    SMALLEST_SCALE,
  );
}

/** An input at every cell in which this member lays it. */
export function sourceOf(storage: Storage, [given, region]: Laid): Source {
  if (!region) return { given, places: [] };
  const { nodes, inputs } = storage.description;
  const speeds = inputs.some(({ name }) => name === given.input.name) ? nodes?.speeds : undefined;
  const places: number[] = [];
  for (const row of storage.slab.rows(region)) {
    for (let cell = row; cell < row + region.count[0]; cell++) {
      const [x = 0, y = 0, z = 0] = storage.positionOf(cell);
      if (speeds) for (const vy of speeds) for (const vx of speeds) places.push(x, vx, vy);
      else places.push(x, y, z);
    }
  }
  return { given, places };
}

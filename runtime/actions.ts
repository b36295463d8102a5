/** Turns the actions of a description into tasks, and keeps the clock and the counts that those work on. */
import { FIRST_REDUCTION } from "./backend.js";
import type { Action, Halo } from "./description.js";
import type { SideTask } from "./ghosts.js";
import type { Shares } from "./shares.js";
import type { Region } from "./slab.js";
import type { Storage, Task } from "./storage.js";
import type { Team } from "./team.js";

/** Positions in the clock. It is an array because the engine allocates for a double that is kept in an object. */
export const [NOW, NEXT_DT, END, LONGEST_DT] = [0, 1, 2, 3];

/** The tasks that are bound elsewhere. */
export interface Bound extends Readonly<Record<"ghosts" | "faces" | "loads", readonly SideTask[]>> {
  readonly shares: Shares | undefined;
  /** Lays the profiles that depend on time anew. */
  readonly refresh: Task;
}

type Sweep = Extract<Action, { kind: "run" | "surround" }>;

function haloOf(action: Sweep, axis: number): Halo[number] {
  const { layers = 0 } = action;
  const more = typeof layers === "number" ? layers : layers[axis];
  if (action.kind === "surround") return [more, more + Number(action.staggered ?? false)];
  if (axis === action.across) return [more, more + 1];
  return axis === action.widen ? [more + 1, more + 1] : (action.halo?.[axis] ?? [0, 0]);
}

export class Actions {
  /** How often this member has made each kind of repair. */
  readonly repairs: Float64Array;

  constructor(
    private readonly storage: Storage,
    private readonly team: Team,
    private readonly clock: Float64Array,
    private readonly bound: Bound,
  ) {
    this.repairs = new Float64Array(storage.description.repairs?.length ?? 0);
  }

  tasksOf(actions: readonly Action[]): Task[] {
    return actions.flatMap((action) => this.bind(action));
  }

  private bind(action: Action): Task[] {
    switch (action.kind) {
      case "ghosts":
      case "faces":
      case "loads":
        return this.bound[action.kind]
          .filter(({ axis }) => axis === (action.axis ?? axis))
          .map(({ task, bare = task }) => (action.kind === "ghosts" && action.bare ? bare : task));
      case "share":
        return [(this.bound.shares as Shares).bind()];
      case "pace":
        return [this.pacing(action.kernel)];
      case "repeat":
        return [this.repeating(action)];
      case "run":
        return [this.counting(action.kernel, this.regionOf(action))];
      case "surround":
        return [this.storage.kernel(action.kernel, this.regionOf(action))];
      case "clock":
        return [this.timing(action.fraction)];
    }
  }

  private regionOf(action: Sweep): Region {
    const { slab } = this.storage;
    return slab.axes.reduce((region, _, axis) => {
      const [below, above] = haloOf(action, axis);
      return slab.layers(axis, -below, region.count[axis] + below + above, region);
    }, slab.interior);
  }

  /** A kernel whose repairs are counted. */
  private counting(kernel: string, region?: Region): Task {
    const [{ storage, repairs }, { description }, run] = [this, this.storage, this.storage.kernel(kernel, region)];
    const positions = (description.repairs ?? []).map(({ name }) =>
      description.kernels[kernel].reductions.indexOf(name),
    );
    if (positions.every((position) => position < 0)) return run;
    return (parity) => {
      run(parity);
      for (let n = 0; n < positions.length; n++)
        if (positions[n] >= 0) repairs[n] += storage.results[FIRST_REDUCTION + positions[n]];
    };
  }

  private repeating({ kernel, actions, most }: Extract<Action, { kind: "repeat" }>): Task {
    const [{ team }, run, tasks] = [this, this.counting(kernel), this.tasksOf(actions)];
    const left = this.storage.results.subarray(FIRST_REDUCTION, FIRST_REDUCTION + 1);
    return (parity) => {
      for (let round = 0; ; round++) {
        run(parity);
        team.reduce(left, "sum");
        if (left[0] === 0 || round === most) return;
        for (let n = 0; n < tasks.length; n++) tasks[n](parity);
      }
    };
  }

  private pacing(kernel: string): Task {
    const [{ clock, team, storage }, run] = [this, this.counting(kernel)];
    const position = FIRST_REDUCTION + storage.description.kernels[kernel].reductions.indexOf("rate");
    const rate = storage.results.subarray(position, position + 1);
    return (parity) => {
      run(parity);
      team.reduce(rate, "max");
      if (rate[0] * clock[NEXT_DT] > 1) clock[NEXT_DT] = 1 / rate[0];
    };
  }

  private timing(fraction: number): Task {
    const [{ clock }, { parameters }, { refresh }] = [this, this.storage, this.bound];
    return (parity) => {
      // Until the pace is set, the step may be infinite.
      parameters[0] = fraction === 0 ? clock[NOW] : clock[NOW] + fraction * clock[NEXT_DT];
      parameters[1] = clock[NEXT_DT];
      refresh(parity);
    };
  }
}

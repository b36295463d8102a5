import { Actions, END, LONGEST_DT, NEXT_DT, NOW } from "./actions.js";
import { type Backend, FIRST_REDUCTION } from "./backend.js";
import { bindBodies, type Bodies } from "./bodies.js";
import {
  DESCRIPTION_FORMAT,
  integralReduction,
  reductionsOf,
  runtimeParametersOf,
  type SolverDescription,
} from "./description.js";
import { type Estimate, estimatesOf, tableOf } from "./ensemble.js";
import { describeFailure, InputError, type Path, StateError, unknownName } from "./errors.js";
import { Forecast, sourceOf } from "./forecast.js";
import { bindGhosts } from "./ghosts.js";
import { dependsOnTime, type Given, type Laid } from "./inputs.js";
import { placeCells } from "./mapped.js";
import { checkSetup, type Problem, type Setup, sharedAxes } from "./setup.js";
import { Shares } from "./shares.js";
import { AXIS_NAMES, cellsIn, mostMembers, type Region, type Slab, widthOf } from "./slab.js";
import { componentsOf, inTurn, slabFor, Storage, type Task } from "./storage.js";
import { ALONE, type Team } from "./team.js";
import { type Wall, Walls } from "./walls.js";

export interface Observation {
  readonly step: number;
  readonly time: number;
  /** Conserved quantities, integrated over the whole grid. */
  readonly totals: Readonly<Record<string, number>>;
  /** How often each kind of repair has been made so far, in a model that makes any. */
  readonly repairs?: Readonly<Record<string, number>>;
  /** What each gauge reads now, in a model that can see how well its momenta resolve the gas. */
  readonly gauges?: Readonly<Record<string, number>>;
  /** In a model with replicas, the mean of each output over them. */
  readonly estimates?: Readonly<Record<string, Estimate>>;
  /** The loads on each side that is a wall, such as `y.low`, in a model that works them out. */
  readonly walls?: Readonly<Record<string, Wall>>;
  /** The same for open ends, such as the `current` through `x.low`. */
  readonly contacts?: Readonly<Record<string, Wall["sums"]>>;
  /** Those that the case has asked for, over the whole grid. */
  readonly integrals?: Readonly<Record<string, number>>;
}

/**
 * Steps a generated solver. In a team every member makes the same calls, and arrays hold the member's own cells.
 * Cells are always listed with x running fastest.
 */
export class Solver {
  /** The length of a full step, or of the first where the flow sets the pace. */
  readonly dt: number;
  readonly backend: Backend["name"];
  /** @internal */
  readonly slab: Slab;
  /** @internal */
  readonly storage: Storage;
  /** @internal */
  readonly shares: Shares | undefined;
  /** @internal */
  readonly forecast: () => Forecast;
  /** @internal */
  readonly sides: Problem["sides"];
  private readonly bodies: Bodies | undefined;
  private readonly dtAt: Problem["dtAt"];
  private readonly clock: Float64Array = new Float64Array(4);
  /** Lays the profiles that depend on time anew. */
  private readonly refresh: Task;
  private readonly layBoundaries: Task;
  private readonly stepTasks: readonly Task[];
  private readonly walls: Walls;
  private readonly loadTasks: readonly Task[];
  private readonly kernels: Map<string, readonly Task[]> = new Map();
  private readonly repairs: Float64Array;
  private taken: number = 0;
  private observation: Observation | undefined;

  constructor(
    readonly description: SolverDescription,
    backend: Backend,
    setup: Setup,
    private readonly team: Team = ALONE,
    helpers: Team = ALONE,
  ) {
    if (description.format !== DESCRIPTION_FORMAT)
      throw new InputError(`this runtime cannot read solvers of format ${description.format}`);
    const problem = checkSetup(description, setup);
    if (team.size > mostMembers(sharedAxes(problem), description.ghosts))
      throw new InputError(`the grid is too thin for a team of ${team.size}`, ["grid"]);
    [this.backend, this.clock[NOW], this.clock[LONGEST_DT]] = [backend.name, problem.start, problem.dt];
    this.slab = slabFor(description, problem, team);
    this.storage = new Storage(description, backend, this.slab, team, helpers, problem.replicas);
    const sharing = description.step.find((action) => action.kind === "share");
    this.shares = sharing && new Shares(this.storage, sharing, helpers);

    const varying = this.setParameters(problem);
    if (description.mapped) this.prepare(placeCells(this.storage, problem.sides), []);
    const ghosts = bindGhosts(this.storage, problem.sides, team);
    [this.sides, this.dtAt, this.bodies] = [problem.sides, problem.dtAt, bindBodies(this.storage, problem, team)];
    const changing = [...varying, ...ghosts.values].filter(([{ profile }]) => dependsOnTime(profile));
    this.refresh = this.layAll(changing);
    this.forecast = () => {
      const sources = changing.map((laid) => sourceOf(this.storage, laid));
      return new Forecast(sources, team, { start: problem.start, dt: this.dt });
    };
    this.layBoundaries = this.layAll(ghosts.values);
    this.walls = new Walls(this.storage, problem.sides, team);
    const bound = {
      ghosts: ghosts.tasks,
      faces: ghosts.faces,
      loads: this.walls.tasks,
      shares: this.shares,
      refresh: this.refresh,
    };
    const actions = new Actions(this.storage, team, this.clock, bound);
    this.repairs = actions.repairs;
    const { step, beforeLoads = [], beforeOutputs = [] } = description;
    const measuring = beforeLoads.some(({ kind }) => kind === "loads")
      ? beforeLoads
      : [...beforeLoads, { kind: "loads" } as const];
    this.stepTasks = actions.tasksOf(step).toSpliced(-1, 0, ...(this.bodies ? [this.bodies.bounce] : []));
    this.loadTasks = actions.tasksOf([
      ...beforeOutputs,
      ...(this.walls.tasks.length > 0 || this.bodies ? measuring : []),
    ]);

    const initial = problem.initial.map((given): [Given, Region] => [given, this.slab.interior]);
    this.prepare([this.layAll(varying)], ["parameters"]);
    const starting = ["initialise", "startFromDistribution"].flatMap((name) =>
      name in description.kernels ? this.storage.kernel(name) : [],
    );
    this.prepare([this.layAll(initial), ...starting], ["initial"]);
    this.prepare([this.layBoundaries, ...actions.tasksOf([{ kind: "ghosts" }])], ["boundaries"]);
    if (description.timeStep.kind === "paced") {
      const opening = description.step.slice(0, description.step.findIndex(({ kind }) => kind === "pace") + 1);
      this.prepare(actions.tasksOf(opening), ["time"]);
    }
    this.dt = this.clock[NEXT_DT];
    this.repairs.fill(0);
  }

  get time(): number {
    return this.clock[NOW];
  }

  get steps(): number {
    return this.taken;
  }

  /**
   * Takes `steps` steps, or fewer if that reaches the time `end`. The last step is shortened to land on `end`, except
   * on a lattice, which stops at the nearest step.
   * @throws StateError if a state becomes NaN or unphysical.
   */
  advance(steps: number = 1, end: number = Infinity): void {
    if (!(steps >= 0) || Number.isNaN(end) || (steps === Infinity && end === Infinity)) {
      throw new InputError(`cannot advance by ${steps} steps towards the time ${end}`);
    }
    this.clock[END] = end;
    for (let done = 0; done < steps && !this.isAtEnd(); done++) this.step();
  }

  advanceTo(end: number): void {
    this.advance(Infinity, end);
  }

  /** Whether `advanceTo(time)` would have nothing to do. */
  hasReached(time: number): boolean {
    this.clock[END] = time;
    return this.isAtEnd();
  }

  /** Works out the outputs. If the state is unphysical, those of the previous observation are kept. */
  observe(): Observation {
    if (this.observation?.step === this.taken && this.observation.time === this.time) return this.observation;
    const { storage, description } = this;
    const volume = this.slab.axes.reduce((product, axis) => product * widthOf(axis), 1);
    const sums = (commit: number): number[] => {
      storage.setParameter("commit", commit);
      this.apply("observe");
      return this.observedSums(description.totals.map(({ name }) => name));
    };
    const means = sums(0).map((sum) => sum / cellsIn(this.slab.axes));
    const walls = this.loadTasks.length > 0 ? this.measureWalls() : {};
    if (description.seesMeans)
      description.totals.forEach(({ name }, n) => storage.setParameter(`mean.${name}`, means[n]));
    const totals = Object.fromEntries(sums(1).map((sum, n) => [description.totals[n].name, volume * sum]));
    const integrals = description.integrals?.map(
      ({ name }, n) => [name, volume * this.observedSums([integralReduction(n)])[0]] as const,
    );
    const gauges = description.gauges?.map(({ name }) => {
      const [part, whole] = this.observedSums(reductionsOf(name));
      return [name, whole > 0 ? part / whole : 0] as const;
    });
    // The last vector of each row has run on into the ghosts, where the boundaries keep their values.
    this.layBoundaries(this.parity);
    return (this.observation = {
      step: this.taken,
      time: this.time,
      totals,
      ...(description.repairs && { repairs: this.countRepairs() }),
      ...(gauges && { gauges: Object.fromEntries(gauges) }),
      ...(description.ensemble && { estimates: this.estimate() }),
      ...(integrals && { integrals: Object.fromEntries(integrals) }),
      ...(Object.keys(walls).length > 0 &&
        (description.loads?.areContacts
          ? { contacts: Object.fromEntries(Object.entries(walls).map(([side, { sums: own }]) => [side, own])) }
          : { walls })),
    });
  }

  /** The result of a model with replicas, such as a histogram, as means over them with their errors. */
  table(): Record<string, number[]> {
    const { ensemble } = this.description;
    if (!ensemble) throw new InputError("only a model with replicas has a table; a grid has outputs");
    return tableOf(ensemble, estimatesOf(this.pool("table"), this.slab, this.team));
  }

  /** A view of an array that each replica owns, such as `velocities`, with one replica after another. */
  pool(name: string): Float64Array {
    positionOf("pool", name, Object.keys(this.description.ensemble?.pools ?? {}));
    this.observation = undefined;
    return this.storage.field(name, 0);
  }

  /** One output, such as `density`, in every cell at the present time. */
  output(name: string): Float64Array {
    const position = positionOf(
      "output",
      name,
      this.description.outputs.map((output) => output.name),
    );
    this.observe();
    return this.read("state", position);
  }

  /** Where the centre of every cell lies in space, along one axis. */
  positions(axis: (typeof AXIS_NAMES)[number]): Float64Array {
    const n = positionOf("axis", axis, AXIS_NAMES);
    if (this.description.mapped && n < this.slab.axes.length) return this.read("position", n);
    const [centres, rises, { count }] = [this.slab.centres(n), this.slab.rises(), this.slab.interior];
    const period = count.slice(0, n).reduce((a, b) => a * b, 1);
    return Float64Array.from(
      { length: this.slab.cells },
      (_, cell) => centres[Math.floor(cell / period) % count[n]] + (n === 1 ? rises[cell % count[0]] : 0),
    );
  }

  /** The centres of the cells along one axis, before any map. */
  coordinates(axis: (typeof AXIS_NAMES)[number]): Float64Array {
    return this.slab.centres(positionOf("axis", axis, AXIS_NAMES));
  }

  /** One component of a field, such as a population of `f`. The field `state` holds the last observation. */
  read(field: string, component: number): Float64Array {
    const values = new Float64Array(this.slab.cells);
    this.rowsOf(field, component).forEach((row, n) => values.set(row, n * row.length));
    return values;
  }

  write(field: string, component: number, values: ArrayLike<number>): void {
    if (values.length !== this.slab.cells)
      throw new InputError(`${values.length} values cannot fill ${this.slab.cells} cells`);
    const source = values instanceof Float64Array ? values : Float64Array.from(values);
    this.rowsOf(field, component).forEach((row, n) => row.set(source.subarray(n * row.length, (n + 1) * row.length)));
    this.observation = undefined;
  }

  /** Sweeps the grid with one kernel, such as `collisionTerm`. */
  apply(kernel: string): void {
    if (!this.kernels.has(kernel)) {
      positionOf("kernel", kernel, Object.keys(this.description.kernels));
      if (this.description.kernels[kernel].fields.includes(this.description.alternate as string)) {
        throw new InputError(`${kernel} moves the solution, so it runs only as part of a step`);
      }
      const isShared = this.description.kernels[kernel].fields.includes("share") && this.shares;
      this.kernels.set(kernel, [isShared ? isShared.bind() : this.storage.kernel(kernel)]);
    }
    this.observation = undefined;
    if (!this.perform(this.kernels.get(kernel) as Task[]))
      throw new StateError(this.storage.failures.take(this.taken, this.time));
  }

  /** @internal Sets the clock to that of a checkpoint, before its solution is written. */
  restore(steps: number, time: number, repairs: Observation["repairs"]): void {
    if (this.team.rank === 0)
      this.repairs.set((this.description.repairs ?? []).map(({ name }) => repairs?.[name] ?? 0));
    [this.taken, this.clock[NOW], this.observation] = [steps, time, undefined];
    this.storage.parameters[0] = time;
    this.refresh(this.parity);
  }

  /** @internal The rows of one component, as views. */
  rowsOf(field: string, component: number): Float64Array[] {
    const fields = componentsOf(this.description);
    positionOf("field", field, Object.keys(fields));
    if (!(Number.isInteger(component) && component >= 0 && component < fields[field])) {
      throw new InputError(`${field} has the components 0 to ${fields[field] - 1}, not ${component}`);
    }
    const values = this.storage.component(field, component, this.parity);
    return Array.from(this.slab.rows(), (row) => values.subarray(row, row + this.slab.interior.count[0]));
  }

  private get parity(): number {
    return this.taken & 1;
  }

  private isAtEnd(): boolean {
    return this.clock[END] - this.clock[NOW] < this.dt * (this.description.timeStep.kind === "lattice" ? 0.5 : 1e-6);
  }

  private step(): void {
    const { clock } = this;
    if (this.dtAt) clock[LONGEST_DT] = this.dtAt(clock[NOW]);
    if (this.dtAt && this.description.timeStep.kind === "paced")
      this.storage.setParameter("givenDt", clock[LONGEST_DT]);
    const dt = clock[LONGEST_DT];
    const left = clock[END] - clock[NOW];
    const fixed = this.description.timeStep.kind === "lattice";
    const lands = fixed ? Math.abs(left - dt) < 1e-6 * dt : left < dt * (1 + 1e-6);
    const planned = (clock[NEXT_DT] = lands && !fixed ? left : dt);
    const sound = this.perform(this.stepTasks);
    clock[NOW] = lands && clock[NEXT_DT] === planned ? clock[END] : clock[NOW] + clock[NEXT_DT];
    this.taken++;
    if (!sound) throw new StateError(this.storage.failures.take(this.taken, this.time));
    // The last stage may lie short of the step's end. What is observed, and the next pace, must see the time that a resume would.
    if (this.storage.parameters[0] === clock[NOW]) return;
    this.storage.parameters[0] = clock[NOW];
    this.refresh(this.parity);
  }

  /** Tells whether the tasks went well on all members. */
  private perform(tasks: readonly Task[]): boolean {
    const { failures } = this.storage;
    for (let n = 0; n < tasks.length; n++, failures.action++) tasks[n](this.parity);
    return !failures.any();
  }

  private prepare(tasks: readonly Task[], path: Path): void {
    if (this.perform(tasks)) return;
    const failure = this.storage.failures.take(0, this.time);
    const isParameter = this.description.parameters.some(({ name }) => name === failure.field);
    throw new InputError(describeFailure(failure), [...(isParameter ? ["parameters"] : path), failure.field]);
  }

  private layAll(profiles: readonly Laid[]): Task {
    return inTurn(profiles.flatMap(([given, region]) => (region ? [this.storage.profile(given, region)] : [])));
  }

  /** It leaves the counts of repairs alone, so that they do not depend on how often anyone looks. */
  private measureWalls(): Record<string, Wall> {
    const repairs = this.repairs.slice();
    this.storage.parameters.set([this.time, this.dt]);
    this.refresh(this.parity);
    this.layBoundaries(this.parity);
    const sound = this.perform(this.loadTasks);
    this.repairs.set(repairs);
    if (!sound) throw new StateError(this.storage.failures.take(this.taken, this.time));
    return {
      ...this.walls.gather(),
      ...(this.bodies && { obstacle: { faces: {}, sums: this.bodies.loads(this.parity) } }),
    };
  }

  /** Reductions of the kernel `observe`, which has just run, over the whole grid. */
  private observedSums(wanted: readonly string[]): number[] {
    const names = this.description.kernels.observe.reductions;
    const sums = Float64Array.from(wanted, (name) =>
      names.includes(name) ? this.storage.results[FIRST_REDUCTION + names.indexOf(name)] : 0,
    );
    this.team.reduce(sums, "sum");
    return [...sums];
  }

  private countRepairs(): Record<string, number> {
    const counts = this.repairs.slice();
    this.team.reduce(counts, "sum");
    return Object.fromEntries((this.description.repairs ?? []).map(({ name }, n) => [name, counts[n]]));
  }

  private estimate(): Record<string, Estimate> {
    return Object.fromEntries(
      this.description.outputs.map(({ name }, n) => [
        name,
        estimatesOf(this.read("state", n), this.slab, this.team)[0],
      ]),
    );
  }

  /** Sets the parameters that are numbers, and returns those that live on the grid. */
  private setParameters({ parameters, axes, start, dt, cfl }: Problem): [Given, Region][] {
    const widths = AXIS_NAMES.map((_, axis) => (axis < axes.length ? widthOf(axes[axis]) : Infinity));
    this.storage.parameters.set([start, dt, ...widths]);
    this.clock[NEXT_DT] = dt;
    if (runtimeParametersOf(this.description).includes("start")) this.storage.setParameter("start", start);
    if (this.description.timeStep.kind === "paced") {
      this.storage.setParameter("cfl", cfl ?? Infinity);
      this.storage.setParameter("givenDt", cfl ? 0 : dt);
    }
    return parameters.flatMap((given): [Given, Region][] => {
      const { input, profile = NaN, path } = given;
      if (this.description.varying.includes(input.name)) return [[given, this.slab.interior]];
      if (typeof profile === "function")
        throw new InputError(`this solver was generated for a constant ${input.name}; list it as varying`, path);
      this.storage.setParameter(input.name, profile);
      return [];
    });
  }
}

function positionOf(what: string, name: string, choices: readonly string[]): number {
  if (!choices.includes(name)) throw new InputError(unknownName(what, name, choices));
  return choices.indexOf(name);
}

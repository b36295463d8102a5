/** One member's memory, and the calls that work on it. Everything is bound once, so that stepping allocates nothing. */
import { type Backend, FIRST_REDUCTION, type Workspace } from "./backend.js";
import { CLOCK_AND_GRID, isTriangular, runtimeParametersOf, type SolverDescription } from "./description.js";
import { doublesIn, RANDOM_WORDS, randomWord, type Replicas } from "./ensemble.js";
import { InputError } from "./errors.js";
import { FailureLog } from "./failures.js";
import { bindNodalProfile, bindProfile, type Given, heldAcross, requirementOf } from "./inputs.js";
import { type Problem, sharedAxes } from "./setup.js";
import { centreOf, LINE, type Region, Slab, wholeLines } from "./slab.js";
import { ALONE, type Team } from "./team.js";

/** The solution and its alternate trade places at every step, so a task is told which way round they are. */
export type Task = (parity: number) => void;

export function inTurn(tasks: readonly Task[]): Task {
  return (parity) => {
    for (let n = 0; n < tasks.length; n++) tasks[n](parity);
  };
}

/** Compiled kernels are given their positions as 32-bit integers. */
const MOST_DOUBLES = 2 ** 31 - 1;

export function componentsOf(description: SolverDescription): Record<string, number> {
  const { fields, inputs, outputs, parameters, varying, axes, loads } = description;
  const isRead = (field: string): boolean =>
    Object.values(description.kernels).some((kernel) => kernel.fields.includes(field));
  return {
    ...fields,
    state: Math.max(inputs.length, outputs.length),
    ...(isTriangular(description.timeStep) && { odd: 1 }),
    ...(isRead("border") && { border: 1 }),
    ...(isRead("outward") && { outward: axes }),
    ...(description.nodes && { nodal: inputs.length * description.nodes.speeds.length ** 2 }),
    ...(description.mapped && { place: 2 * axes, position: 2 * axes, seam: 1 }),
    ...(loads && { loads: loads.local.length + loads.summed.length }),
    ...(description.ensemble && { replica: 1 + RANDOM_WORDS }),
    ...(isRead("centre") && { centre: axes }),
    ...Object.fromEntries(parameters.flatMap(({ name, field = name }) => (varying.includes(name) ? [[field, 1]] : []))),
  };
}

export function slabFor(
  { ghosts, fields, solution, alternate, timeStep }: SolverDescription,
  problem: Problem,
  team: Team,
): Slab {
  return new Slab(sharedAxes(problem), ghosts, team, {
    streamed: alternate ? fields[solution] : 0,
    triangular: isTriangular(timeStep),
  });
}

/** The memory that the fields take, with their ghost cells. */
export function bytesFor(description: SolverDescription, problem: Problem): number {
  const components = Object.values(componentsOf(description)).reduce((sum, count) => sum + count);
  const pooled = problem.replicas ? problem.replicas.count * doublesIn(problem.replicas) : 0;
  return 8 * (components * slabFor(description, problem, ALONE).stride + pooled);
}

export class Storage {
  readonly parameters: Float64Array;
  readonly results: Float64Array;
  readonly failures: FailureLog;
  /** This member's part of the shares of one cell. */
  readonly sharesSlab: Slab;
  private readonly workspace: Workspace;
  private readonly fields: Map<string, Float64Array> = new Map();

  constructor(
    readonly description: SolverDescription,
    backend: Backend,
    readonly slab: Slab,
    team: Team,
    helpers: Team,
    replicas?: Replicas,
  ) {
    this.sharesSlab = new Slab([{ from: 0, to: 1, cells: description.shares ?? 1 }], 0, helpers);
    const sharing = description.step.find((action) => action.kind === "share");
    const shared = sharing
      ? { share: 1, given: description.fields[sharing.from], part: description.fields[sharing.into] }
      : {};
    const kernels = Object.values(description.kernels);
    const arrays = [
      ...Object.entries(componentsOf(description)).map(([name, count]) => ({ name, length: count * slab.stride })),
      ...Object.entries(replicas?.pools ?? {}).map(([name, length]) => ({ name, length: length * slab.cells })),
      ...Object.entries(shared).map(([name, count]) => ({ name, length: count * this.sharesSlab.stride })),
    ];
    const lengths = [
      CLOCK_AND_GRID.length + description.parameters.length + runtimeParametersOf(description).length,
      FIRST_REDUCTION + Math.max(...kernels.map(({ reductions }) => reductions.length)),
      slab.overlap.shift,
      ...arrays.map(({ length }) => length),
    ].map(wholeLines);
    // The spare lines take the loads of the last vector's idle lanes.
    const doubles = lengths.reduce((sum, length) => sum + length, 2 * LINE);
    if (doubles > MOST_DOUBLES) {
      const message = `the fields need ${Math.ceil(doubles / 2 ** 27)} GiB for one thread, which can hold 16 GiB`;
      throw new InputError(message, [replicas ? "parameters" : "grid"]);
    }
    this.workspace = backend.open(doubles);
    let end = 0;
    const [parameters, results, , ...fields] = lengths.map((length) =>
      this.workspace.heap.subarray(end, (end += length)),
    );
    [this.parameters, this.results] = [parameters, results];
    arrays.forEach(({ name, length }, position) => this.fields.set(name, fields[position].subarray(0, length)));
    if (description.alternate) {
      // Each component ends in unused room, which the alternate of the next one moves into.
      const { buffer, byteOffset, length } = this.field(description.solution, 0);
      this.fields.set(description.alternate, new Float64Array(buffer, byteOffset - 8 * slab.overlap.shift, length));
    }

    if (this.fields.has("centre")) this.layCentres();
    // Rows start at even positions.
    this.fields.get("odd")?.forEach((_, position, odd) => (odd[position] = position & 1));
    for (let n = 0; replicas && n < slab.cells; n++) {
      const words = Array.from({ length: RANDOM_WORDS }, (_, k) => randomWord(replicas.seed, slab.cellsBefore + n, k));
      [n, ...words].forEach((value, k) => (this.component("replica", k)[slab.cellAt(n, 0, 0)] = value));
    }

    const crossing = Object.entries(description.boundaries).flatMap(([name, kind]) =>
      description.inputs.map((input) => heldAcross(name, kind, input)),
    );
    const refusals = [...description.inputs, ...description.parameters, ...crossing].map((input) => ({
      field: input.name,
      reason: requirementOf(input),
    }));
    this.failures = new FailureLog(
      [...refusals, ...kernels.flatMap(({ failures }) => failures)],
      slab,
      team,
      replicas ? () => [] : (cell) => this.positionOf(cell),
    );
  }

  /** For kernels that read where a cell lies on a plain grid. Ghosts lie beyond its ends. */
  private layCentres(): void {
    const { slab } = this;
    const everywhere = slab.axes.reduce((region, _, axis) => slab.widened(axis, slab.ghosts, region), slab.interior);
    slab.axes.forEach((_, axis) => {
      const given = { input: { name: "centre", meaning: "" }, profile: (...at: number[]) => at[axis], path: [] };
      bindProfile(given, this.component("centre", axis), slab, everywhere, this.parameters)();
    });
  }

  /** Where a cell's centre lies in space. On a mapped grid, the ghosts behind a boundary lie on it. */
  positionOf(cell: number): number[] {
    const { slab } = this;
    return this.description.mapped
      ? slab.axes.map((_, axis) => this.component("position", axis)[cell])
      : slab.indicesOf(cell).map((index, axis) => centreOf(slab.axes[axis], index));
  }

  setParameter(name: string, value: number): void {
    this.parameters[this.positionOfParameter(name)] = value;
  }

  positionOfParameter(name: string): number {
    const { description } = this;
    const names = [
      ...CLOCK_AND_GRID,
      ...description.parameters.map((input) => input.name),
      ...runtimeParametersOf(description),
    ];
    return names.indexOf(name);
  }

  field(name: string, parity: number): Float64Array {
    const { solution, alternate = solution } = this.description;
    const traded = name === solution ? alternate : name === alternate ? solution : name;
    return this.fields.get(parity === 0 ? name : traded) as Float64Array;
  }

  component(name: string, component: number, parity: number = 0): Float64Array {
    return this.field(name, parity).subarray(component * this.slab.stride, (component + 1) * this.slab.stride);
  }

  kernel(name: string, region?: Region, slab: Slab = this.slab): Task {
    const { parameters, results, failures } = this;
    const signature = this.description.kernels[name];
    const codes = signature.failures.map((cause) => failures.codeOf(cause));
    const streams = signature.fields.includes(this.description.alternate as string);
    const calls = [0, 1].map((parity) => {
      const fields = Object.fromEntries(signature.fields.map((field) => [field, this.field(field, parity)]));
      // A solution that moves down in memory is swept from the bottom, and one that moves back up from the top.
      const regions = !streams ? [region] : parity === 0 ? this.slab.slices() : this.slab.slices().reverse();
      return regions.map((part) => this.workspace.bind(name, { fields, parameters, results, box: slab.box(part) }));
    });
    return (parity) => {
      results[0] = Infinity;
      for (let n = 0; n < calls[parity].length; n++) calls[parity][n]();
      if (results[0] < Infinity) failures.note(results[0], codes[results[1]]);
    };
  }

  /** Lays a parameter on its own field, or an input on its component of `state`. */
  profile(given: Given, region: Region): Task {
    const { name } = given.input;
    const position = this.description.inputs.findIndex((input) => input.name === name);
    const { nodes } = this.description;
    const lay =
      nodes && position >= 0
        ? bindNodalProfile(
            given,
            nodes.speeds,
            this.field("nodal", 0).subarray(position * nodes.speeds.length ** 2 * this.slab.stride),
            this.slab,
            region,
            this.parameters,
          )
        : bindProfile(
            given,
            position < 0 ? this.component(given.input.field ?? name, 0) : this.component("state", position),
            this.slab,
            region,
            this.parameters,
            this.fields.get("position"),
          );
    const code = this.failures.codeOf({ field: name, reason: requirementOf(given.input) });
    return () => {
      const refused = lay();
      if (refused >= 0) this.failures.note(refused, code);
    };
  }
}

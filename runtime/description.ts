/** A generated solver as plain data. With its kernels, this is all that the runtime knows of a model. */

export const DESCRIPTION_FORMAT = 1;

export interface Quantity {
  readonly name: string;
  readonly meaning: string;
  /** Such as "GeV/fm^3", in a solver that has physical units. */
  readonly unit?: string;
}

/** A value that the user supplies. Kernels read NaN for one that was left out and has no default. */
export interface Input extends Quantity {
  readonly default?: number;
  readonly optional?: boolean;
  readonly above?: number;
  readonly atLeast?: number;
  readonly atMost?: number;
  readonly whole?: boolean;
  readonly mayBeInfinite?: boolean;
  /** It is one number for the whole run. */
  readonly uniform?: boolean;
  /** It belongs to boundaries, and is no initial field. */
  readonly onBoundary?: boolean;
  /** Why this solver can only take the value 0. */
  readonly zeroBecause?: string;
  /** Why this solver cannot take it at all. */
  readonly refusal?: string;
  /** The input that this one replaces. */
  readonly insteadOf?: string;
  /** The inputs that together determine this one. A table that has them all is not read for it. */
  readonly followsFrom?: readonly string[];
  /** The input that it needs beside it. A table is then read for that one, and not for its alternative. */
  readonly goesWith?: string;
  /** The field that holds a parameter where it varies, if not that of its name. */
  readonly field?: string;
  /** The output that stands for it in a table which lacks it. */
  readonly tabulatedAs?: string;
}

/**
 * A measure of how badly the momenta resolve the gas. It is a share: the ratio of two sums over the grid, which `observe`
 * gives in the reductions of `reductionsOf`. Its `meaning` follows a percentage in a sentence.
 */
export interface Gauge extends Quantity {
  /** A run warns above this. */
  readonly limit: number;
  /** The setting to change. */
  readonly advice: string;
}

export const reductionsOf = (gauge: string): [part: string, whole: string] => [`${gauge}Part`, `${gauge}Whole`];

export const integralReduction = (position: number): string => `integral${position}`;

export interface BoundaryKind {
  readonly meaning: string;
  /** The inputs that may be set on the boundary. */
  readonly inputs: readonly string[];
  /** Inputs that are left out take their initial profiles, not their defaults: all of them, or those listed. */
  readonly inherits?: boolean | readonly string[];
  /** An input that turns it into another kind where it is 1. Trials try both. */
  readonly switch?: string;
  /** It takes a velocity along itself only. A text says why, where that is not because it is solid. */
  readonly slides?: boolean | string;
  /** The kind that it is, under another name and with its own defaults. */
  readonly sameAs?: string;
  /** Inputs that its rule reads, but that it gives a value of its own. */
  readonly holds?: Readonly<Record<string, number>>;
  /** Why this solver cannot offer it. */
  readonly refusal?: string;
}

export type TimeStepRule =
  /**
   * dt is the length of a link over `speed`, which is 1 unless given. Links are the sides of square cells. Or they form
   * triangles: then columns are √3/2 links apart, and odd ones lie half a link higher and have a 1 in the field `odd`.
   */
  | { readonly kind: "lattice"; readonly speed?: number; readonly triangular?: boolean }
  /** dt = cfl / (rate Σ 1/dx) on a grid, and cfl start / rate in an expanding system. */
  | {
      readonly kind: "courant" | "expansion";
      readonly rate: number;
      readonly cfl: number;
      readonly limit: number;
      /** The longest step to take unless told. */ readonly longest?: number;
    }
  /**
   * The step is not known before the kernels have run. It opens with a `pace` action, whose kernel gets the parameters
   * `cfl` and `givenDt`: the latter is 0 unless the user has set dt, and then the former is infinite.
   * What comes before that action may only fill ghosts and work out what follows from the solution.
   */
  | {
      readonly kind: "paced";
      readonly cfl: number;
      readonly limit: number; /** The fastest speed, if that is fixed. */
      readonly rate?: number;
    }
  /** Nothing moves from cell to cell, so any step will do. This one is the default. */
  | { readonly kind: "free"; readonly dt: number };

export const isTriangular = (rule: TimeStepRule): boolean => rule.kind === "lattice" && rule.triangular === true;

/** The width of a cell along each axis, in links. */
export const spacingOf = (rule: TimeStepRule): number[] => [isTriangular(rule) ? Math.sqrt(3) / 2 : 1, 1, 1];

/**
 * Independent replicas of a random process, which take the place of cells. The parameters `replicas` and `seed` say how
 * many there are and how they start. The field `replica` gives each its position in its pools, and then random words.
 */
export interface Ensemble {
  /** The arrays that each replica owns. A length is a product of numbers and parameters. */
  readonly pools: Readonly<Record<string, readonly (number | string)[]>>;
  /** The columns of the pool `table`, which is the result of a run. Those that are `random` get error bars. */
  readonly columns: readonly (Quantity & { readonly random?: boolean })[];
}

/**
 * A square grid of velocities, with vx running fastest. Every input is then a function of (x, vx, vy), which kernels read
 * from the field `nodal`. That and the solution hold one whole grid after another.
 */
export interface Nodes {
  readonly speeds: readonly number[];
  /** The names of the solution's grids. */
  readonly components: readonly string[];
}

/** What a solver takes and gives. It is known before anything is derived, so that a case can be checked at once. */
export interface Signature {
  /** The most axes that its grid may have. */
  readonly axes: number;
  /** Layers of ghost cells. */
  readonly ghosts: number;
  readonly lengthUnit?: string;
  readonly parameters: readonly Input[];
  /** In the order of the components of the field `state`, from which kernels read them. */
  readonly inputs: readonly Input[];
  readonly outputs: readonly Quantity[];
  /** Densities that the `observe` kernel sums over the grid. */
  readonly totals: readonly Quantity[];
  /** Those of a case, in the reductions of `integralReduction`. */
  readonly integrals?: readonly Quantity[];
  /** Beside `periodic`, which every solver has. */
  readonly boundaries: Readonly<Record<string, BoundaryKind>>;
  /** The kind that an axis has where a case names none, if that is not `periodic`. */
  readonly usualBoundary?: string;
  /**
   * Where a stream from `inflow` to `outflow` gets the rules `feed` and `pressure`, as `channel.ts` sets out: in every case, or only
   * in one with walls and no far field.
   */
  readonly channel?: "anywhere" | "duct";
  readonly timeStep: TimeStepRule;
  /** What the kernels of a step count, in reductions of these names, where they mend a state instead of refusing it. */
  readonly repairs?: readonly Quantity[];
  readonly gauges?: readonly Gauge[];
  readonly ensemble?: Ensemble;
  readonly nodes?: Nodes;
  /** Each cell's costly term is a sum of this many shares, which lanes and threads work out side by side. */
  readonly shares?: number;
  /** Whether the second pass of `observe` gets the mean of each total, as a parameter such as `mean.mass`. */
  readonly seesMeans?: boolean;
  /**
   * The grid's own coordinates are xi, eta and zeta, which a map carries into space. The kernel `measure` reads the bounds
   * of each cell from the field `place`, and writes its centre and then its lowest corner to `position`. It also fills
   * `mesh`, whose first component is 1 over the volume. The kernel `inspect` then refuses a map that folds.
   */
  readonly mapped?: boolean;
  readonly loads?: Loads;
  /** Whether its scheme has `bodies`. Its kernels then get the parameter `owed`: the mass that those have just lost, over the fluid cells. */
  readonly hasBodies?: boolean;
}

/** What the gas does to each face of a wall. These are the components of the field `loads`, in the ghost cell behind it. */
export interface Loads {
  readonly local: readonly Quantity[];
  /** Densities like the totals, which are summed over each side. */
  readonly summed: readonly Quantity[];
  /** They are those of open ends instead. */
  readonly areContacts?: boolean;
}

/** The parameters that the runtime sets, after the model's. */
export const runtimeParametersOf = ({ totals, seesMeans, timeStep, axes, hasBodies }: Signature): string[] => [
  ...(seesMeans ? totals.map(({ name }) => `mean.${name}`) : []),
  ...(timeStep.kind === "paced" ? ["cfl", "givenDt"] : []),
  ...(timeStep.kind === "lattice" || (timeStep.kind === "paced" && axes === 0) ? ["start"] : []),
  ...(hasBodies ? ["owed"] : []),
];

/** For each axis, a number of cells below and a number above. */
export type Halo = readonly (readonly [below: number, above: number])[];

export type Action =
  /**
   * Runs a kernel on the cells. `halo` adds so many layers of ghosts below and above, for each axis.
   * The rest are shorthands: `widen` adds a layer at both ends of that axis, and `across` at its high end, for all low faces.
   * Either then adds `layers` more at both ends. The two can name different axes.
   */
  | {
      readonly kind: "run";
      readonly kernel: string;
      readonly halo?: Halo;
      readonly widen?: number;
      readonly across?: number;
      readonly layers?: number;
    }
  /** Another shorthand, which counts no repairs: `layers` at both ends of every axis, or of each, and one more above if `staggered`. */
  | {
      readonly kind: "surround";
      readonly kernel: string;
      readonly layers: number | readonly number[];
      readonly staggered?: boolean;
    }
  /** Runs a kernel, and shortens the step to at most 1 over its reduction `rate`. It comes before any other use of dt. */
  | { readonly kind: "pace"; readonly kernel: string }
  /**
   * For each cell, sweeps its shares with a kernel. That reads the cell's components of `from` in the field `given` and
   * its own number in `share`, and writes to `part`. The sum of the parts goes to `into`.
   */
  | { readonly kind: "share"; readonly kernel: string; readonly from: string; readonly into: string }
  /**
   * Runs a kernel. While its first reduction is above 0 over the whole grid, runs the actions and then it again, at most so
   * often. `flag` is the component of the solution in which the kernel marks cells for them.
   */
  | {
      readonly kind: "repeat";
      readonly kernel: string;
      readonly actions: readonly Action[];
      readonly most: number;
      readonly flag?: number;
    }
  /** On all sides, or at the two ends of one axis. `bare` allows the corners that it shares with other axes to be left out. */
  | { readonly kind: "ghosts"; readonly axis?: number; readonly bare?: boolean }
  /** Runs the `faces` kernels of the boundaries, likewise. */
  | { readonly kind: "faces"; readonly axis?: number }
  /** Runs their `loads` kernels, for a scheme that has the fluxes of only one axis at a time. */
  | { readonly kind: "loads"; readonly axis?: number }
  /** Sets the time that kernels and profiles see to this fraction of the step. */
  | { readonly kind: "clock"; readonly fraction: number };

/** Sides are numbered 2 × axis, plus 1 for the high end. */
export type BoundaryRule = Filling & {
  /** For each side, the kernel that writes the field `loads`. */
  readonly loads?: readonly string[];
};

type Filling =
  /** The ghosts repeat the outermost cell. */
  | {
      readonly kind: "copy";
      /** A kernel that then sweeps them. */
      readonly amend?: string;
      /** On a triangular lattice, those along x repeat the second column, which is level with them. */
      readonly level?: boolean;
      /** They reach into the corners that the side shares with walls. */
      readonly corners?: boolean;
    }
  /** images[axis][component] is the component that a mirror across that axis turns it into. */
  | {
      readonly kind: "mirror";
      readonly images: readonly (readonly number[])[];
      /** For each axis, the component that also changes its sign. */
      readonly reversed?: readonly number[];
    }
  /** A kernel that sweeps the ghost cells. */
  | { readonly kind: "fill"; readonly kernel: string }
  /**
   * A kernel for each side, which sweeps the outermost cells and writes to the ghosts beside them. Those of `faces` do
   * the same later in the step, to values that have been reconstructed.
   */
  | {
      readonly kind: "link";
      readonly kernels: readonly string[];
      /**
       * Those that run first, and leave notes in the ghosts behind their cells. The notes cross periodic ends and cuts as the
       * solution does, so `kernels` can read those of the neighbours.
       */
      readonly notes?: readonly string[];
      /** Those that do all the work on a side where the user has set no value. */
      readonly still?: readonly string[];
      readonly faces?: readonly string[];

      /**
       * Where a side along x lies on its own reverse, as in the wake of a C-grid, it is no boundary. The ghosts there copy
       * the cells across the seam, and have a 1 in the field `seam`.
       */
      readonly seams?: boolean;
      /** The kernels also sweep the ghosts of the axes before theirs, and run in the order of the axes. That fills the corners. */
      readonly corners?: boolean;
    };

/**
 * What the field `border` holds, for kernels that read it: whether a cell lies beyond a side of the grid, and of which sort.
 * In the same ghosts the field `outward` has the unit vector that points out of the grid.
 */
export const BORDER = { none: 0, open: 1, wall: 2 } as const;

/** Σ weights g f is the integral of g f over plain dᵈp. */
export interface Distribution {
  /** For each axis, that component at every node. */
  readonly momenta: readonly (readonly number[])[];
  readonly weights: readonly number[];
  /** Nodes that symmetry has merged share theirs. */
  readonly components: readonly number[];
}

/** How a solver's kernels are put to work. */
export interface Scheme {
  /** The number of components of each field. */
  readonly fields: Readonly<Record<string, number>>;
  /** The field that carries the solution from step to step, and that has ghost cells. */
  readonly solution: string;
  /**
   * The name under which one kernel of the step writes the next solution. It is not among the fields: it lies on top of
   * the solution, a few layers further on, and the runtime sweeps in the order that overwrites only what has been read.
   */
  readonly alternate?: string;
  /** For each side, the components that kernels read from its ghost cells. All of them, unless given. */
  readonly incoming?: readonly (readonly number[])[];
  readonly boundaryRules: Readonly<Record<string, BoundaryRule>>;
  readonly step: readonly Action[];
  /** What must run before the loads can be worked out. It leaves the solution as it is, and may run them itself. */
  readonly beforeLoads?: readonly Action[];
  /** Likewise for outputs that need a cell's neighbours. It runs between the two passes of `observe`. */
  readonly beforeOutputs?: readonly Action[];
  /** The nodes of the field `distribution`, which the kernel `sampleDistribution` fills. */
  readonly distribution?: Distribution;
  /** The links that bodies may cut, as `bodies.ts` sets out, and two kernels: one that runs just before the last of the step, and one that sums the loads. */
  readonly bodies?: { readonly links: readonly (readonly number[])[]; readonly bounce: string; readonly loads: string };
}

export interface KernelSignature {
  readonly fields: readonly string[];
  readonly failures: readonly { readonly field: string; readonly reason: string }[];
  readonly reductions: readonly string[];
  /** Floating-point operations per cell, with each iteration counted for one round. */
  readonly operations: number;
}

/**
 * What the runtime tells every kernel, ahead of the model's parameters. `observe` runs twice: with `commit` at 0 to
 * check all cells, and then at 1 to replace the outputs. So a failure leaves the last good ones whole.
 */
export const CLOCK_AND_GRID = ["time", "dt", "dx", "dy", "dz", "commit"] as const;

export interface SolverDescription extends Signature, Scheme {
  readonly format: typeof DESCRIPTION_FORMAT;
  readonly model: string;
  readonly options: Readonly<Record<string, number | string | boolean>>;
  /** Parameters that may differ from cell to cell. Each is held in the field of its name. */
  readonly varying: readonly string[];
  /** Always with `initialise`, which turns `state` into the solution, and `observe`, which does the reverse. */
  readonly kernels: Readonly<Record<string, KernelSignature>>;
}

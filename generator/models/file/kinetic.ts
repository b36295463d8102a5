/** A model from a file of the kind `kinetic`. */
import type { Signature } from "../../../runtime/description.js";
import { InputError, unknownName } from "../../../runtime/errors.js";
import { dependsOnTime } from "../../../runtime/inputs.js";
import type { Problem } from "../../../runtime/setup.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { combined, derivative, MOMENTA, namesIn, numeral, partsOf, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range, remember } from "../../algebra/lists.js";
import { type Additions, NO_ADDITIONS } from "../../engines/additions.js";
import type { Resolution } from "../../engines/kinetic/coordinates.js";
import type { Kinetics } from "../../engines/kinetic/kinetics.js";
import { countsOf, gaugedOf, sizeIn, totalsOf } from "../../engines/kinetic/properties.js";
import { type Reduced, Symmetry } from "../../engines/kinetic/symmetry.js";
import type { KineticSystem, Term } from "../../engines/system.js";
import type { Model } from "../model.js";
import { type Option, type Options, resolveOptions } from "../options.js";
import { DIFFUSE, fineDetailGauge, SPECULARITY } from "../quantities.js";
import { axesOf, hasBoundary, sidesOf } from "../survey.js";
import { Definitions, inOneLine, optionsOf, quantitiesOf, type Refusal, scopeOf, UNITS } from "./definitions.js";
import { type KineticFile, LIMITS } from "./format.js";

export interface Studied {
  readonly system: KineticSystem;
  readonly symmetry: Symmetry;
}

const HALF_RANGES = ["none", "x", "y", "z", "xy", "xz", "yz", "xyz"];
const MEANINGS: Readonly<Record<string, string>> = {
  radial: "Gauss nodes in the size of the momentum",
  directions: "Gauss nodes in the angle to x, or in 2 dimensions angles round the circle",
  azimuths: "angles around x",
};
/** A run warns above these. They are about where a flow's outputs are 1% off. */
const LARGEST_MISS = 0.005;

function systemOf(
  file: KineticFile,
  options: Options,
  axes: number,
  refuse: Refusal,
  additions: Additions,
): KineticSystem {
  const { momentum, collision, force } = file;
  const { dimensions } = momentum;
  const names = new Definitions(file, options, axes, refuse);
  const [momenta, state] = [MOMENTA.slice(0, dimensions), Object.keys(file.state)];
  momenta.forEach((name, axis) => {
    names.builtIn(name, "a component of the momentum");
    names.builtIn(`v${AXIS_NAMES[axis]}`, "a component of the velocity", () => derivative(names.named("E"), name));
  });
  names.builtIn("p", "the size of the momentum", () => sizeIn(dimensions));
  const ofEnergy = ["momentum", "energy"];
  names.builtIn("E", "the energy", () => names.within(momentum.energy, ofEnergy, momenta, "the energy"), ofEnergy);
  names.builtIn("f", "the distribution");
  names.declare();
  names.replace(additions.parameters);
  const ofNode = [...names.ofCell, ...momenta];
  const ofState = [...ofNode, ...state];

  const terms = [collision].flat().map(({ rate, conserves, fixed }, k): Term => {
    const path = Array.isArray(collision) ? ["collision", k] : ["collision"];
    const stranger = Object.keys(fixed ?? {}).find((name) => !state.includes(name));
    if (stranger !== undefined) refuse([...path, "fixed", stranger], unknownName("variable", stranger, state));
    const free = state.filter((name) => !Object.hasOwn(fixed ?? {}, name));
    if (free.length !== conserves.length) {
      const counts = `conserves lists ${conserves.length}, but the term has ${free.length} free variable(s)${free.length > 0 ? `, ${free.join(", ")}` : ""}`;
      refuse([...path, "conserves"], `${counts}; each needs one conserved quantity, unless it is fixed`);
    }
    const values = Object.entries(fixed ?? {}).map(([name, text]) => [
      name,
      names.within(text, [...path, "fixed", name], names.ofCell, "a fixed value"),
    ]);
    return {
      rate: names.within(rate, [...path, "rate"], ofState, "a rate"),
      conserves: conserves.map((text, n) =>
        names.within(text, [...path, "conserves", n], ofState, "a conserved quantity"),
      ),
      fixed: Object.fromEntries(values),
      path,
    };
  });
  const beyond = AXIS_NAMES.slice(dimensions).find((axis) => force?.[axis] !== undefined);
  if (beyond) refuse(["force", beyond], `momentum has ${dimensions} dimension(s), so no force acts along ${beyond}`);
  return {
    dimensions,
    energy: names.named("E"),
    velocity: AXIS_NAMES.slice(0, dimensions).map((axis) => names.named(`v${axis}`)),
    weight: names.within(momentum.weight, ["momentum", "weight"], momenta, "the weight"),
    isRadial: momentum.nodes.radial !== undefined,
    equilibrium: names.within(file.equilibrium, ["equilibrium"], ofState, "the equilibrium"),
    terms,
    initial: additions.f,
    force: AXIS_NAMES.slice(0, dimensions).map((axis, n) =>
      combined(
        "+",
        names.within(force?.[axis] ?? 0, ["force", axis], ofNode, "a force"),
        additions.force?.[n] ?? numeral(0),
      ),
    ),
    ...names.system(["integral"], "outside integral(...), an output"),
  };
}

function countOptions({ momentum: { nodes, dimensions } }: KineticFile, refuse: Refusal): Option[] {
  const wanted = countsOf(nodes.radial !== undefined, dimensions);
  const given: Readonly<Record<string, number | undefined>> = nodes;
  const [radial, cartesian] = [true, false].map((isRadial) => countsOf(isRadial, dimensions).join(", "));
  const rule = `in ${dimensions} dimension(s) the nodes are counted by ${radial}, or else by ${cartesian}`;
  for (const name of Object.keys(given)) if (!wanted.includes(name)) refuse(["momentum", "nodes", name], rule);
  return wanted.map((name) => {
    const [count, least] = [given[name], name === "radial" ? 1 : 2];
    if (count === undefined && name !== "azimuths") refuse(["momentum", "nodes"], `${name} is missing: ${rule}`);
    if (count !== undefined && !(Number.isInteger(count) && count >= least && count <= LIMITS.count))
      refuse(
        ["momentum", "nodes", name],
        `${name} must be a whole number from ${least} to ${LIMITS.count}, not ${count}`,
      );
    return {
      name,
      meaning: MEANINGS[name] ?? `Gauss nodes in p${name}`,
      default: count ?? {
        text: "twice directions, at most 32",
        value: ({ directions }) => Math.min(2 * Number(directions), 32),
      },
      values: { from: least, to: LIMITS.count, whole: true },
    };
  });
}

export function kineticModel(file: KineticFile, refuse: Refusal, additions: Additions = NO_ADDITIONS): Model {
  const { dimensions } = file.momentum;
  const [own, counts] = [optionsOf(file, refuse), countOptions(file, refuse)];
  const studies = new Map<string, Studied & { reductions: (Reduced | undefined)[] }>();
  /** With the reduction for each number of velocities. */
  const studied = (options: Options): Studied & { reductions: (Reduced | undefined)[] } =>
    remember(studies, JSON.stringify([options.axes, own.map(({ name }) => options[name])]), () => {
      const system = systemOf(file, options, Number(options.axes), refuse, additions);
      const symmetry = new Symmetry(system);
      return {
        system,
        symmetry,
        reductions: range(dimensions + 1).map((count) =>
          count < Math.max(1, system.axes) ? undefined : symmetry.reduced(count),
        ),
      };
    });
  const fewest = (options: Options, isNeeded: (name: string) => boolean): number =>
    studied(options).reductions.findIndex((reduced) => reduced && !reduced.dropped.some(isNeeded));
  const reducedBy = (options: Options): Reduced => {
    const reduced = studied(options).reductions[Number(options.velocities)];
    if (reduced) return reduced;
    throw new InputError(`this model on this grid needs at least ${fewest(options, () => false)} velocities`, [
      "options",
      "velocities",
    ]);
  };
  const resolutionOf = (options: Options): Resolution => ({
    counts: Object.fromEntries(counts.map(({ name }) => [name, Number(options[name])])),
    halfRange: String(options.halfRange).replace("none", ""),
  });

  const options: Option[] = [
    ...own,
    ...counts,
    { name: "axes", meaning: "axes of the grid; a case sets it by itself", default: 1, values: range(dimensions + 1) },
    {
      name: "velocities",
      meaning:
        "the axes that the gas may move along; nodes that differ only in the others are merged. A case takes the fewest that it needs",
      default: { text: "the fewest that keep every variable", value: (earlier) => fewest(earlier, () => true) },
      values: range(dimensions).map((n) => n + 1),
    },
    {
      name: "halfRange",
      meaning: "the axes across which f may jump at p = 0; a case takes those with an inflow or a diffuse wall",
      default: "none",
      values: HALF_RANGES.filter(
        (name) => name === "none" || !AXIS_NAMES.slice(dimensions).some((axis) => name.includes(axis)),
      ),
    },
  ];

  const signature = (chosen: Options): Signature =>
    signatureOf(file, studied(chosen), reducedBy(chosen), resolutionOf(chosen));
  const kineticsOf = async (chosen: Options, varying: readonly string[] = []): Promise<Kinetics> => {
    const { system, symmetry } = studied(chosen);
    const { Kinetics } = await import("../../engines/kinetic/kinetics.js");
    return new Kinetics(system, symmetry, reducedBy(chosen), resolutionOf(chosen), varying);
  };
  // A file's faults are told when it is read.
  if (additions === NO_ADDITIONS) studied(resolveOptions(options, {}));
  return {
    name: file.name,
    scope: {
      ...scopeOf(file),
      force: true,
      distribution: true,
      vocabulary(chosen) {
        const { energy, velocity, vocabulary: names } = studied(chosen).system;
        const parts = velocity.flatMap((part, axis) => [
          [MOMENTA[axis], variable(MOMENTA[axis])],
          [`v${AXIS_NAMES[axis]}`, part],
        ]);
        return {
          dimensions,
          energy,
          names,
          inRates: { E: energy, p: sizeIn(dimensions), ...Object.fromEntries(parts) },
        };
      },
      with: (more) => kineticModel(file, refuse, more),
    },
    summary: `A kinetic equation in ${dimensions} dimension(s) of momentum, with E = ${inOneLine(file.momentum.energy)}`,
    units: UNITS,
    options,
    signature,
    specialise(setup, given) {
      const axes = Math.min(dimensions, axesOf(setup));
      const places = [setup.initial ?? {}, ...sidesOf(setup)];
      const isCut = (axis: "x" | "y" | "z"): boolean =>
        ["inflow", "diffuse"].some((kind) => hasBoundary({ boundaries: { x: setup.boundaries?.[axis] } }, kind));
      const velocities = fewest(resolveOptions(options, { axes, ...given }), (name) =>
        places.some((place) => place[name]),
      );
      return { axes, velocities, halfRange: AXIS_NAMES.slice(0, axes).filter(isCut).join("") || "none" };
    },
    derive: async (chosen, varying) =>
      (await import("../../engines/kinetic/derive.js")).deriveKinetic(
        await kineticsOf(chosen, varying),
        signature(chosen),
      ),
    evidence: async (chosen, auditor) =>
      (await import("./kinetic-evidence.js")).evidence(file, chosen, await kineticsOf(chosen), auditor),
    warnings: (chosen, problem) => unpacedWarnings(studied(chosen).system, problem),
  };
}

function signatureOf(
  file: KineticFile,
  { system, symmetry }: Studied,
  reduced: Reduced,
  { counts }: Resolution,
): Signature {
  const gauged = gaugedOf(system, symmetry, reduced);
  const nodes = gauged.miss.reduce((product, option) => product * counts[option], 1);
  if (nodes > LIMITS.nodes)
    throw new InputError(`a model may have at most ${LIMITS.nodes} nodes, not ${nodes}`, ["options", gauged.miss[0]]);
  const common = quantitiesOf(system, file);
  const zeroBecause = `the solver was generated with velocities: ${reduced.velocities}`;
  const state = Object.keys(system.state);
  const moving = range(system.dimensions).flatMap((axis) => symmetry.reversedBy(axis) ?? []);
  const hasImages = range(system.axes).every((axis) => symmetry.hasImages(axis));
  const isColumn = (name: string): boolean =>
    system.axes === 0 && common.outputs.some((output) => output.name === name);
  return {
    ...common,
    axes: system.axes,
    ghosts: system.axes > 0 ? 3 : 0,
    inputs: [
      ...common.inputs.map((input) => (reduced.dropped.includes(input.name) ? { ...input, zeroBecause } : input)),
      {
        ...SPECULARITY,
        ...(!hasImages && { zeroBecause: "a mirror needs an energy and a weight that are even across it" }),
      },
    ],
    totals: Object.keys(totalsOf(system, symmetry)).flatMap((name) =>
      isColumn(name) ? [] : { name, meaning: "what every collision term conserves" },
    ),
    boundaries: {
      outflow: { meaning: "no gradient across the boundary", inputs: [] },
      inflow: { meaning: "a fixed equilibrium comes in", inputs: state, inherits: true },
      specular: {
        meaning: "a mirror",
        inputs: [],
        ...(!hasImages && { refusal: "a mirror needs an energy and a weight that are even across it" }),
      },
      diffuse: {
        meaning: DIFFUSE,
        inputs: [...state, SPECULARITY.name],
        inherits: state.filter((name) => !moving.includes(name)),
        slides: "a diffuse wall moves only along itself",
      },
    },
    timeStep: { kind: "paced", cfl: 0.5, limit: 1 },
    repairs: [
      {
        name: "unmatched",
        meaning:
          "no equilibrium on the nodes had a cell's moments, so it skipped its collisions and kept its last state; the totals are kept. Unless that was beside a vacuum, raise the number of nodes or bring momentum.weight nearer to the gas",
      },
    ],
    gauges: [
      ...gauged.miss.map((option) => ({
        name: `${option}Miss`,
        meaning: "of the equilibrium's moments was missed by the nodes, so they do not resolve the gas",
        limit: LARGEST_MISS,
        advice: `raise options.${option}${option === "directions" || option === "azimuths" ? "" : ", or bring momentum.weight nearer to the gas"}`,
      })),
      ...gauged.detail.map((option) => ({
        ...fineDetailGauge(
          option === "directions" || option === "azimuths" ? "directions" : "nodes",
          `raise options.${option}`,
        ),
        name: `${option}Detail`,
      })),
    ],
  };
}

/** A lone cell chooses its steps by its rates and the size of its force, and cannot see how fast those are about to change. */
function unpacedWarnings({ force, terms }: KineticSystem, { axes, cfl, parameters }: Problem): string[] {
  const isSmooth = (part: Formula): boolean =>
    part.kind !== "apply" ||
    !namesIn(part).includes("t") ||
    ["+", "-", "*", "/", "pow", "sqrt"].includes(part.operator);
  const formulas = [...force, ...terms.flatMap(({ rate, fixed }) => [rate, ...Object.values(fixed)])];
  const changes =
    parameters.some(({ profile }) => dependsOnTime(profile)) ||
    formulas.some((formula) => ![...partsOf(formula)].every(isSmooth));
  return axes.length === 0 && cfl && changes
    ? ["without a grid the steps grow, and may pass over what a formula in t does; give time.dt"]
    : [];
}

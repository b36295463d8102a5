/** The formulas of a case that become part of its kernels: what they may say, and their trees. */
import type { Signature } from "../../runtime/description.js";
import { checkNames, InputError, type Path } from "../../runtime/errors.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { COORDINATES } from "../algebra/formula-double.js";
import {
  combined,
  derivative,
  isNumeral,
  MOMENTA,
  namesIn,
  NODAL,
  numeral,
  rewriter,
  variable,
} from "../algebra/formula-trees.js";
import { type Formula, isFreeName, parseDefinition, parseFormula, wordsOf } from "../algebra/formula.js";
import type { Additions } from "../engines/additions.js";
import { sizeIn } from "../engines/kinetic/properties.js";
import type { Model } from "./model.js";
import type { Options } from "./options.js";

type Value = number | string;
type Values = Readonly<Record<string, Value>>;

export interface CaseFormulas {
  /** Numbers that the others may use. */
  readonly constants?: Readonly<Record<string, number>>;
  readonly force?: Readonly<Partial<Record<"x" | "y" | "z", Value>>>;
  readonly potential?: Value;
  /** The distribution at the start. */
  readonly f?: Value;
  /** Parameters that are formulas in the state. */
  readonly parameters?: Values;
  readonly outputs?: Values;
  /** Over the grid. */
  readonly integrals?: Values;
  /** Whether the solver can give f at its nodes. */
  readonly distribution?: boolean;
}

type Names = Readonly<Record<string, Formula>>;

const MOST_FORMULAS = 100;
const KINETIC = "juttner, quantum-hermite, semiclassical-bgk, rarefied, vielbein";
const ABLE = {
  force: `${KINETIC}, graphene and kinetic model files take one`,
  distribution: `${KINETIC} and kinetic model files have one`,
};
const LACKS = { force: "takes no force", distribution: "has no distribution to take, give or integrate" };

/** The words of some formulas. */
export const wordsIn = (...texts: readonly (Value | undefined)[]): string[] =>
  texts.flatMap((text) => wordsOf(String(text ?? "")));

export const textsOf = ({ force, potential, f, parameters, outputs, integrals }: CaseFormulas): Value[] =>
  [force, { potential, f }, parameters, outputs, integrals].flatMap((section) =>
    Object.values(section ?? {}).flatMap((text) => text ?? []),
  );

const variables = (names: readonly string[]): Names => Object.fromEntries(names.map((name) => [name, variable(name)]));

export class FormulaReader {
  readonly additions: Additions;
  private readonly ofCell: Names;
  private readonly ofNode: Names;

  /** @param signature That of the model without these formulas. */
  constructor(
    private readonly model: Model,
    private readonly formulas: CaseFormulas,
    options: Options,
    private readonly signature: Signature,
  ) {
    const { dimensions, energy, names, inRates } = model.scope?.vocabulary?.(options) ?? {
      dimensions: 0,
      energy: numeral(0),
    };
    const momenta = MOMENTA.slice(0, dimensions);
    const velocity = momenta.map((name) => [`v${name[1]}`, derivative(energy, name)]);
    const parameters = signature.parameters.flatMap(({ name }) => (name in (formulas.parameters ?? {}) ? [] : name));
    this.ofCell = { ...variables([...AXIS_NAMES.slice(0, signature.axes), "t", ...parameters]), ...names };
    this.ofNode =
      dimensions > 0
        ? { ...variables(momenta), ...Object.fromEntries(velocity), p: sizeIn(dimensions), E: energy }
        : {};
    const integrates = (section: Values = {}): boolean => wordsIn(...Object.values(section)).includes("integral");
    const reader = [
      formulas.distribution && ["output", "distribution"],
      integrates(formulas.outputs) && ["outputs"],
      integrates(formulas.integrals) && ["output", "integrals"],
    ].find(Boolean);
    if (reader) this.need("distribution", reader);
    this.additions = {
      dimensions,
      energy,
      force: this.force(dimensions),
      f: this.start(),
      parameters: Object.fromEntries(
        Object.entries(formulas.parameters ?? {}).map(([name, text]) => [name, this.relaxation(name, text, inRates)]),
      ),
      readsF: Boolean(reader),
      isMapped: Boolean(signature.mapped),
    };
  }

  /** The case's outputs and integrals, in the outputs that the solver has and in the case's earlier ones. */
  measurements({ outputs: own, totals }: Signature): Record<"outputs" | "integrals", Names> {
    const known: Record<string, Formula> = {
      ...this.ofCell,
      ...this.ofNode,
      ...this.additions.parameters,
      ...variables(["f", ...own.map(({ name }) => name)]),
    };
    const section = (values: Values, path: Path, taken: readonly string[]): Names => {
      if (Object.keys(values).length > MOST_FORMULAS)
        throw new InputError(`a case may have at most ${MOST_FORMULAS} of these`, path);
      return Object.fromEntries(
        Object.entries(values).map(([name, text]) => {
          const at = [...path, name];
          checkColumn(name, at, taken);
          const tree = this.read(text, at, known, true);
          const loose = namesIn(tree).find(
            (part) => NODAL.includes(part) && !own.some((output) => output.name === part),
          );
          if (loose) throw new InputError(`f and the momentum have a value only within integral(...)`, at);
          if (path[0] === "outputs") known[name] ??= tree;
          return [name, tree];
        }),
      );
    };
    const outputs = section(
      this.formulas.outputs ?? {},
      ["outputs"],
      own.map(({ name }) => name),
    );
    // Without a grid the outputs are columns of the history too.
    const inHistory = [
      ...totals.map(({ name }) => name),
      ...(this.signature.axes === 0 ? [...own.map(({ name }) => name), ...Object.keys(outputs)] : []),
    ];
    return { outputs, integrals: section(this.formulas.integrals ?? {}, ["output", "integrals"], inHistory) };
  }

  private need(feature: "force" | "distribution", path: Path): void {
    const answer = this.model.scope?.[feature] ?? "it is no kinetic equation on nodes in momentum";
    if (answer !== true)
      throw new InputError(`${this.model.name} ${LACKS[feature]}: ${answer}; ${ABLE[feature]}`, path);
  }

  private force(dimensions: number): Formula[] | undefined {
    const { force = {}, potential } = this.formulas;
    if (Object.keys(force).length === 0 && potential === undefined) return undefined;
    this.need("force", [potential === undefined ? "force" : "potential"]);
    // A potential may slope along an axis that the grid lacks.
    const V = this.without(
      this.read(potential ?? 0, ["potential"], { ...this.ofCell, ...variables(AXIS_NAMES) }),
      [...NODAL, ...(this.model.scope?.state ?? [])],
      ["potential"],
    );
    const onGrid = rewriter((part) =>
      part.kind === "variable" && AXIS_NAMES.slice(this.signature.axes).some((axis) => axis === part.name)
        ? numeral(0)
        : undefined,
    );
    const parts = AXIS_NAMES.map((axis, n) => {
      const given = this.without(
        this.read(force[axis] ?? 0, ["force", axis], { ...this.ofCell, ...this.ofNode }),
        ["f", ...(this.model.scope?.state ?? [])],
        ["force", axis],
      );
      const part = combined("-", given, onGrid(derivative(V, axis)));
      if (n >= dimensions && !isNumeral(part, 0))
        throw new InputError(
          `momentum has ${dimensions} dimension(s), so no force acts along ${axis}`,
          axis in force ? ["force", axis] : ["potential"],
        );
      return part;
    });
    return parts.every((part) => isNumeral(part, 0)) ? undefined : parts.slice(0, dimensions);
  }

  private start(): Formula | undefined {
    if (this.formulas.f === undefined) return undefined;
    const path = ["initial", "f"];
    this.need("distribution", path);
    const inputs = variables(this.signature.inputs.map(({ name }) => name));
    return this.without(this.read(this.formulas.f, path, { ...this.ofCell, ...this.ofNode, ...inputs }), ["f"], path);
  }

  private relaxation(name: string, text: Value, inRates: Names | undefined): Formula {
    const [{ relaxations = [], state = [] }, path] = [this.model.scope ?? {}, ["parameters", name]];
    checkNames(
      "parameter",
      { [name]: text },
      this.signature.parameters.map((input) => input.name),
      ["parameters"],
    );
    if (!relaxations.includes(name)) {
      const able =
        relaxations.length > 0
          ? `only ${relaxations.join(" and ")} can`
          : `that of ${KINETIC}, the lattices graphene and hermite-lattice, and model files can`;
      throw new InputError(`in ${this.model.name}, ${name} cannot depend on the state; ${able}`, path);
    }
    if (
      !inRates &&
      wordsIn(text).some(
        (word) => ["E", "p"].includes(word) && !(word in (this.formulas.constants ?? {})) && !state.includes(word),
      )
    )
      throw new InputError(
        `the equilibrium of ${this.model.name} conserves only if all particles relax alike; in juttner and in kinetic model files a relaxation time may depend on the energy`,
        path,
      );
    return this.without(
      this.read(text, path, { ...this.ofCell, ...variables(state), ...inRates }),
      state.includes("f") ? [] : ["f"],
      path,
    );
  }

  /** A named formula of a file may bring in what the place forbids. */
  private without(tree: Formula, forbidden: readonly string[], path: Path): Formula {
    const found = namesIn(tree).find((name) => name === "integral" || forbidden.includes(name));
    if (found) throw new InputError(`this formula cannot depend on ${found}`, path);
    return tree;
  }

  /** The case's constants come before the model's names, so E can be a field. */
  private read(text: Value, path: Path, names: Names, withIntegrals: boolean = false): Formula {
    const constants = Object.entries(this.formulas.constants ?? {}).map(([name, value]) => [name, numeral(value)]);
    const known: Names = { ...names, ...Object.fromEntries(constants) };
    try {
      if (Number.isNaN(text)) throw new InputError("this is no number");
      const parsed = (withIntegrals ? parseDefinition : parseFormula)(String(text), Object.keys(known));
      return rewriter((part) => (part.kind === "variable" ? known[part.name] : undefined))(parsed);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, path) : error;
    }
  }
}

/** The name of a column of results. */
function checkColumn(name: string, path: Path, taken: readonly string[] = []): void {
  if (!isFreeName(name) || name.length > 64 || name in Object.prototype)
    throw new InputError(
      `${JSON.stringify(name)} cannot be a name: use up to 64 letters, digits and _, and no name of a function or a constant`,
      path,
    );
  if ([...COORDINATES, "step", "time", "obstacle", ...taken].includes(name))
    throw new InputError(`${name} is a column of the results already; choose another name`, path);
}

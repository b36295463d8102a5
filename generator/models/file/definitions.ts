/** The names of a model file, and its formulas with those written out. */
import { CLOCK_AND_GRID, type Signature } from "../../../runtime/description.js";
import { InputError, type Path } from "../../../runtime/errors.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { COORDINATES } from "../../algebra/formula-double.js";
import { namesIn, numeral, rewriter, variable } from "../../algebra/formula-trees.js";
import { type Formula, isFreeName, parseDefinition } from "../../algebra/formula.js";
import { remember } from "../../algebra/lists.js";
import type { Additions } from "../../engines/additions.js";
import { evaluatorAt } from "../../engines/probes.js";
import { fieldOf, type System } from "../../engines/system.js";
import type { Scope } from "../scope.js";
import { mustBe } from "../../text/forms.js";
import type { Option, Options } from "../options.js";
import { quantities } from "../quantities.js";
import { LIMITS, type ModelFile } from "./format.js";

export type Refusal = System["refuse"];

interface Definition {
  /** Such as "a parameter". */
  readonly role: string;
  readonly path: Path;
  /** What it stands for, unless it is a variable. */
  readonly formula?: () => Formula;
}

/** Words that a case, the results or the runtime have another use for. */
const TAKEN: Readonly<Record<string, readonly string[]>> = {
  options: ["axes", "velocities", "halfRange", "radial", "directions", "azimuths", "map", "units"],
  parameters: [...CLOCK_AND_GRID, "cfl", "givenDt", "start"],
  state: ["specularity", "file", "type", "step", "obstacle", "low", "high"],
  outputs: ["step", "obstacle"],
};

export class Definitions {
  readonly names: Map<Formula, string> = new Map();
  private readonly known: Map<string, Definition> = new Map();
  private readonly written: Map<string, Formula> = new Map();
  private readonly open: string[] = [];
  private readonly depths: Map<Formula, number> = new Map();

  /** Coordinates that the grid lacks are 0. */
  constructor(
    private readonly file: ModelFile,
    options: Options,
    private readonly axes: number,
    readonly refuse: Refusal,
  ) {
    AXIS_NAMES.forEach((name, axis) => this.builtIn(name, "a coordinate", axis < axes ? undefined : () => numeral(0)));
    this.builtIn("t", "the time");
    for (const [name, value] of Object.entries(file.options ?? {})) {
      const formula = (): Formula =>
        name in options ? numeral(options[name] as number) : this.constant(value, ["options", name]);
      this.define(name, "an option", ["options", name], formula);
    }
  }

  builtIn(name: string, role: string, formula?: () => Formula, path: Path = []): void {
    const other = this.known.get(name);
    if (other) this.refuse(other.path, `${name} is ${role} here; choose another name`);
    this.known.set(name, { role, path, formula });
  }

  /** The parameters, the state and the named formulas. */
  declare(): void {
    const { parameters, state, let: named } = this.file;
    if (Object.keys(state).length === 0) this.refuse(["state"], "the state needs a variable, as in { temperature: 1 }");
    for (const name of Object.keys(parameters ?? {})) this.define(name, "a parameter", ["parameters", name]);
    for (const name of Object.keys(state)) this.define(name, "a variable of the state", ["state", name]);
    for (const [name, text] of Object.entries(named ?? {}))
      this.define(name, "a named formula", ["let", name], () => this.formula(text, ["let", name]));
  }

  has(name: string): boolean {
    return this.known.has(name);
  }

  define(name: string, role: string, path: Path, formula?: () => Formula): void {
    this.checkName(name, path);
    const other = this.known.get(name);
    if (other) this.refuse(path, `${name} is already ${other.role}; choose another name`);
    this.known.set(name, { role, path, formula });
  }

  /** What the options and the named formulas stand for. */
  get vocabulary(): Record<string, Formula> {
    return Object.fromEntries(
      [this.file.options, this.file.let].flatMap((section) =>
        Object.keys(section ?? {}).map((name) => [name, this.named(name)]),
      ),
    );
  }

  /** A parameter that a case makes a formula in the state is one here too. */
  replace(parameters: Additions["parameters"]): void {
    for (const [name, tree] of Object.entries(parameters))
      this.known.set(name, { ...(this.known.get(name) as Definition), formula: () => tree });
  }

  /** What a name stands for. */
  named(name: string): Formula {
    const { formula, path } = this.known.get(name) as Definition;
    if (this.open.includes(name)) {
      const circle = [...this.open.slice(this.open.indexOf(name)), name];
      const inFile = circle.map((one) => this.known.get(one)?.path ?? []).find((own) => own.length > 0);
      this.refuse(inFile ?? path, `the definition is circular: ${circle.join(" needs ")}`);
    }
    return remember(this.written, name, () => {
      this.open.push(name);
      const tree = formula?.() ?? variable(name);
      this.open.pop();
      if (tree.kind === "apply" && !this.names.has(tree)) this.names.set(tree, name);
      return tree;
    });
  }

  formula(text: number | string | undefined, path: Path): Formula {
    if (text === undefined || Number.isNaN(text)) this.refuse(path, mustBe(path, "a number or a formula", text));
    let parsed: Formula;
    try {
      parsed = parseDefinition(String(text), [...this.known.keys()]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refuse(path, error.message);
    }
    const tree = rewriter((part) => (part.kind === "variable" ? this.named(part.name) : undefined))(parsed);
    if (this.depthOf(tree) > LIMITS.depth)
      this.refuse(path, `with its names written out, the formula is more than ${LIMITS.depth} operations deep`);
    return tree;
  }

  /** @param allowed The variables that it may depend on. */
  within(text: number | string | undefined, path: Path, allowed: readonly string[], what: string): Formula {
    const tree = this.formula(text, path);
    const stranger = namesIn(tree).find((name) => !allowed.includes(name));
    if (stranger === undefined) return tree;
    const role = this.known.get(stranger)?.role;
    const advice = role === "a parameter" ? "; make it an option" : "";
    return this.refuse(
      path,
      `${what} cannot depend on ${role ? `${stranger}, which is ${role}` : "an integral"}${advice}`,
    );
  }

  /** The place, the time and the parameters. */
  get ofCell(): string[] {
    return [...AXIS_NAMES.slice(0, this.axes), "t", ...Object.keys(this.file.parameters ?? {})];
  }

  /** The values of a section of numbers, each of which may be a formula in the options. */
  numbers(section: "options" | "parameters" | "state"): Record<string, number> {
    const entries = Object.entries(this.file[section] ?? {}).map(([name, text]) => {
      const value = evaluatorAt({})(this.constant(text, [section, name])).toNumber();
      const isAllowed = Number.isFinite(value) || (section === "parameters" && value === Infinity);
      return isAllowed
        ? [name, value]
        : this.refuse([section, name], `${name} must be a finite number, but is ${value}`);
    });
    return Object.fromEntries(entries);
  }

  /** What every system has. It comes last, since an output may use any other name, and those of the outputs before it. */
  system(ofOutputs: readonly string[], what: string): System {
    const outputs = Object.entries(this.file.outputs ?? {}).map(([name, text]) => {
      const path = ["outputs", name];
      this.checkName(name, path);
      if (Object.hasOwn(this.file.state, name) || COORDINATES.includes(name))
        this.refuse(path, `${name} is a column of the results already`);
      const tree = this.within(text, path, [...this.ofCell, ...Object.keys(this.file.state), ...ofOutputs], what);
      if (!this.has(name)) this.define(name, "an output", path, () => tree);
      return [name, tree];
    });
    // Those that nothing uses are checked too.
    for (const name of Object.keys(this.file.let ?? {})) this.named(name);
    const { names, axes, refuse, vocabulary } = this;
    return {
      state: this.numbers("state"),
      parameters: this.numbers("parameters"),
      outputs: Object.fromEntries(outputs),
      names,
      vocabulary,
      axes,
      refuse,
    };
  }

  private constant(text: number | string | undefined, path: Path): Formula {
    return this.within(text, path, [], "a default");
  }

  /** A file may take the name e from Euler's number. */
  private checkName(name: string, path: Path): void {
    const isWord = (isFreeName(name) || name === "e") && name.length <= 64 && !["erf", "integral"].includes(name);
    if (!isWord || name in Object.prototype)
      this.refuse(
        path,
        `${JSON.stringify(name)} cannot be a name: use up to 64 letters, digits and _, and no name of a function or a constant`,
      );
    if (TAKEN[path[0]]?.includes(name))
      this.refuse(path, `Kinegen has its own use for ${name} here; choose another name`);
  }

  private depthOf(formula: Formula): number {
    if (formula.kind !== "apply") return 0;
    return remember(this.depths, formula, () => 1 + Math.max(...formula.operands.map((part) => this.depthOf(part))));
  }
}

/** The options that a file declares. */
export function optionsOf(file: ModelFile, refuse: Refusal): Option[] {
  return Object.entries(new Definitions(file, {}, 3, refuse).numbers("options")).map(([name, value]) => ({
    name,
    meaning: "an option of the file",
    default: value,
    values: { from: -1e300, to: 1e300 },
  }));
}

/** The parts of a signature that follow from what every system has. */
export function quantitiesOf(
  system: System,
  { outputs = {} }: ModelFile,
): Pick<Signature, "parameters" | "inputs" | "outputs"> {
  const inputs = Object.entries(system.state).map(([name, value]) => ({
    name,
    meaning: "a variable of the state",
    default: value,
  }));
  return {
    parameters: Object.entries(system.parameters).map(([name, value]) => ({
      name,
      meaning: "a parameter of the file",
      // JSON has no infinity.
      default: Math.min(value, Number.MAX_VALUE),
      mayBeInfinite: true,
      field: fieldOf(system, name),
    })),
    inputs,
    outputs: [
      ...quantities(inputs),
      ...Object.keys(system.outputs).map((name) => ({ name, meaning: inOneLine(outputs[name]) })),
    ],
  };
}

/** Any parameter may be a formula in the state. */
export const scopeOf = ({ parameters = {}, state, let: named = {} }: ModelFile): Scope => ({
  relaxations: Object.keys(parameters),
  state: Object.keys(state),
  named: Object.keys(named),
});

export const inOneLine = (text: number | string): string => String(text).trim().replace(/\s+/g, " ");

export const UNITS = "those of the file's formulas.";

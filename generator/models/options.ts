/** Options are fixed when a solver is generated. */
import { checkNames, InputError, unknownName } from "../../runtime/errors.js";
import { isInKernels, KERNEL_OPERATORS, operatorsOf, parseFormula, parseMatrixFormula } from "../algebra/formula.js";
import { type Additions, velocitiesFor } from "../engines/additions.js";

export type OptionValue = number | string | boolean;
export type Options = Readonly<Record<string, OptionValue>>;

export interface Option<O extends Options = Options> {
  readonly name: string;
  readonly meaning: string;
  readonly default: OptionValue | { readonly text: string; value(earlier: O): OptionValue };
  /** What an earlier release took by default. A case that leaves the option out still resumes its checkpoints. */
  readonly formerDefault?: OptionValue;
  readonly values:
    | readonly OptionValue[]
    | { readonly from: number; readonly to: number; readonly whole?: boolean }
    | { readonly formulaIn: readonly string[]; readonly matrices?: boolean }
    /** Text in a form of its own. `parse` throws an InputError for what it cannot read. */
    | { readonly text: string; parse(value: string): unknown };
}

export function describeValues({ values }: Pick<Option, "values">): string {
  if ("text" in values) return values.text;
  if ("formulaIn" in values) return `a formula in ${values.formulaIn.join(", ")}`;
  if (!("from" in values)) return values.join(", ");
  return `${values.whole ? "a whole number" : "a number"} from ${values.from} to ${values.to}`;
}

export function isNumeric({ values }: Pick<Option, "values">): boolean {
  return "from" in values || (Array.isArray(values) && typeof values[0] === "number");
}

/** What is wrong with a value, if anything. */
function objectionTo(value: OptionValue, { name, values }: Pick<Option, "name" | "values">): string | undefined {
  const refusal = (expected: string): string =>
    `${name} must be ${expected}${describeValues({ values })}, not ${JSON.stringify(value)}`;
  if ("from" in values) {
    const within = typeof value === "number" && value >= values.from && value <= values.to;
    return within && (!values.whole || Number.isInteger(value)) ? undefined : refusal("");
  }
  if ("text" in values) return typeof value === "string" ? complaintOf(() => values.parse(value)) : refusal("");
  if ("formulaIn" in values)
    return typeof value === "boolean" || typeof value === "object"
      ? refusal("")
      : complaintOf(() => checkFormula(String(value), values.formulaIn, values.matrices));
  if (values.includes(value)) return undefined;
  return typeof value === "string" && typeof values[0] === "string"
    ? unknownName(name, value, values.map(String))
    : refusal("one of ");
}

function checkFormula(text: string, variables: readonly string[], matrices: boolean = false): void {
  if (matrices) return void parseMatrixFormula(text, variables);
  const stranger = operatorsOf(parseFormula(text, variables)).find((operator) => !isInKernels(operator));
  if (stranger)
    throw new InputError(`a formula in a kernel cannot use "${stranger}"; it has ${KERNEL_OPERATORS.join(" ")}`);
}

function complaintOf(attempt: () => unknown): string | undefined {
  try {
    return void attempt();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Every option with its value, in the model's order. */
export function resolveOptions<O extends Options>(options: readonly Option<O>[], given: Options): O {
  checkNames(
    "option",
    given,
    options.map(({ name }) => name),
    ["options"],
  );
  const resolved: Record<string, OptionValue> = {};
  for (const option of options) {
    const { name, default: fallback } = option;
    const value =
      given[name] === undefined
        ? typeof fallback === "object"
          ? fallback.value(resolved as O)
          : fallback
        : given[name];
    const objection = objectionTo(value, option);
    if (objection) throw new InputError(objection, ["options", name]);
    resolved[name] = value;
  }
  return resolved as O;
}

export function refuse(wrong: boolean, option: string, message: string): void {
  if (wrong) throw new InputError(message, ["options", option]);
}

/** A gas can move along every axis of its grid, and along none that its particles lack. */
export function checkVelocities({
  axes,
  velocities,
  dimensions,
}: Record<"axes" | "velocities" | "dimensions", number>): void {
  refuse(axes > dimensions, "dimensions", `a grid of ${axes} axes needs ${axes} dimensions of momentum`);
  refuse(
    velocities < axes || velocities > dimensions,
    "velocities",
    `velocities must be from ${axes} (the axes) to ${dimensions} (the dimensions)`,
  );
}

/** A case's force or distribution may set the gas moving along more axes than a solver has. */
export function checkAdditions(option: string, velocities: number, additions: Additions): void {
  const needed = velocitiesFor(additions);
  refuse(velocities < needed, option, `the force or the initial f needs ${option}: ${needed}, not ${velocities}`);
}

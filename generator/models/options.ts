/** Options are fixed when a solver is generated. */
import { checkNames, InputError, unknownName } from "../../runtime/errors.js";

export type OptionValue = number | string | boolean;
export type Options = Readonly<Record<string, OptionValue>>;

export interface Option<O extends Options = Options> {
  readonly name: string;
  readonly meaning: string;
  readonly default: OptionValue | { readonly text: string; value(earlier: O): OptionValue };
  readonly values: readonly OptionValue[] | { readonly from: number; readonly to: number; readonly whole?: boolean };
}

export function describeValues({ values }: Pick<Option, "values">): string {
  if (!("from" in values)) return values.join(", ");
  return `${values.whole ? "a whole number" : "a number"} from ${values.from} to ${values.to}`;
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
    const { name, values, default: fallback } = option;
    const value =
      given[name] === undefined
        ? typeof fallback === "object"
          ? fallback.value(resolved as O)
          : fallback
        : given[name];
    const valid =
      "from" in values
        ? typeof value === "number" &&
          value >= values.from &&
          value <= values.to &&
          (!values.whole || Number.isInteger(value))
        : values.includes(value);
    if (!valid) {
      const named = !("from" in values) && typeof value === "string" && typeof values[0] === "string";
      const expected = `${"from" in values ? "" : "one of "}${describeValues(option)}`;
      const message = named
        ? unknownName(name, value, values.map(String))
        : `${name} must be ${expected}, not ${JSON.stringify(value)}`;
      throw new InputError(message, ["options", name]);
    }
    resolved[name] = value;
  }
  return resolved as O;
}

/** Which of a table's columns a case takes. A result has more than are needed, such as both pressure and temperature. */
import type { Input, Signature } from "../../runtime/description.js";
import type { Profiles } from "../../runtime/inputs.js";

/** The field that each column holds, if any. */
type Names = readonly (string | undefined)[];

/** With outputs renamed to the inputs that they stand for, unless the table or the case has one of those itself. */
export function withStandIns(names: Names, { inputs }: Signature, given: readonly string[]): Names {
  const takers = inputs.filter(({ tabulatedAs }) => tabulatedAs);
  if (takers.some(({ name }) => names.includes(name) || given.includes(name))) return names;
  return names.map((column) => takers.find(({ tabulatedAs }) => tabulatedAs === column)?.name ?? column);
}

/**
 * Of alternatives it takes the one that is listed first, which is a moment of the gas. That is known in every state, while a
 * fugacity says nothing of a condensate, and overflows in a degenerate gas. One that something else needs comes before that.
 */
export function fieldsAmong(
  names: Names,
  { inputs, boundaries }: Signature,
  given: readonly string[],
  sides: readonly Profiles[],
): string[] {
  const isThere = (name: string): boolean => names.includes(name) || given.includes(name);
  const rivalsOf = (input: Input): Input[] =>
    inputs.filter((other) => other.insteadOf === input.name || other.name === input.insteadOf);
  const offered = inputs.filter(
    (input) =>
      names.includes(input.name) &&
      !input.refusal &&
      !input.followsFrom?.every(isThere) &&
      ![input, ...rivalsOf(input)].some(({ name }) => given.includes(name)),
  );
  const choose = (needed: readonly string[]): string[] => {
    const rank = (input: Input): number => (needed.includes(input.name) ? -1 : inputs.indexOf(input));
    const isFirst = (input: Input): boolean =>
      rivalsOf(input).every((rival) => !offered.includes(rival) || rank(input) < rank(rival));
    return offered.filter(isFirst).map(({ name }) => name);
  };

  const inUse = [...choose([]), ...given, ...sides.flatMap(Object.keys)];
  const partners = inputs.flatMap(({ name, goesWith }) => (goesWith && inUse.includes(name) ? [goesWith] : []));
  // A wall takes the gas's temperature, and can make nothing of its pressure.
  const inherited = sides.flatMap((side) => {
    const { inherits = false } = boundaries[String(side.type)] ?? {};
    return typeof inherits === "boolean" ? [] : inherits.filter((name) => !(name in side));
  });
  return choose([...partners, ...inherited]);
}

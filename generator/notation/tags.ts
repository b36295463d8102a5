/** The template tags of an algebra. docs/notation.md describes what they read. */
import { unknownName } from "../../runtime/errors.js";
import { type Algebra, Evaluation, type Scopes } from "./evaluation.js";
import { holeName, type Line, linesOf } from "./lines.js";

/** Takes the objects whose properties a text may name, and then the text. */
export type Tag<Result> = (...scopes: Scopes) => (text: TemplateStringsArray, ...holes: unknown[]) => Result;

/** The left sides by name. Those with one index are typed under `vectors`, and those with two under `matrices`. */
export type Defined<T> = Readonly<Record<string, T>> & {
  readonly vectors: Readonly<Record<string, T[]>>;
  readonly matrices: Readonly<Record<string, T[][]>>;
};

export interface Notation<T> {
  /** The value of the last line. Equations may come before it. */
  readonly formula: Tag<T>;
  /** The same for each value of the index i. */
  readonly vector: Tag<T[]>;
  readonly equations: Tag<Defined<T>>;
}

/** The parts of a velocity are named for their axes, and any other entries for their positions. */
const entryName = (name: string, at: readonly number[]): string =>
  name + at.map((n) => (/^[uvw]$/.test(name) && "xyz"[n]) || n).join("_");

export function notationOf<T>(algebra: Algebra<T>): Notation<T> {
  const define = (line: Line, scopes: Scopes): unknown => {
    const { name, indices, parameters } = line;
    if (name === "") throw new SyntaxError(`${JSON.stringify(line.text)} is no equation`);
    if (parameters.length > 0) {
      return (...values: unknown[]): T => {
        if (values.length !== parameters.length)
          throw new SyntaxError(`${name} takes ${parameters.length} argument(s)`);
        const given = Object.fromEntries(parameters.map((parameter, n) => [parameter, values[n]]));
        return new Evaluation(algebra, line, [given, ...scopes]).value();
      };
    }
    // Another name for a value is no new quantity.
    const isAlias = /=\s*[\w.[\]]+$/.test(line.text);
    const named = (value: T, at: readonly number[]): T =>
      algebra.named && !isAlias ? algebra.named(entryName(name, at), value) : value;
    return new Evaluation(algebra, line, scopes).over(indices, named);
  };

  const defineAll = (lines: readonly Line[], scopes: Scopes): Record<string, unknown> =>
    lines.reduce((earlier, line) => ({ ...earlier, [line.name]: define(line, [earlier, ...scopes]) }), {});

  const tagOf =
    <Result>(read: (lines: readonly Line[], scopes: Scopes) => Result): Tag<Result> =>
    (...scopes) =>
    (text, ...holes) =>
      read(linesOf(text), [...scopes, Object.fromEntries(holes.map((value, n) => [holeName(n), value]))]);

  const lastOver = (indices: readonly string[]): Tag<unknown> =>
    tagOf((lines, scopes) => {
      const last = lines.at(-1);
      if (!last) throw new SyntaxError("the formula is empty");
      const all = [defineAll(lines.slice(0, -1), scopes), ...scopes];
      if (last.name === "") return new Evaluation(algebra, last, all).over(indices, (value) => value);
      if (last.indices.length !== indices.length || last.parameters.length > 0)
        throw new SyntaxError(`${JSON.stringify(last.text)} must define a ${indices.length > 0 ? "vector" : "scalar"}`);
      return define(last, all);
    });

  return {
    formula: lastOver([]) as Tag<T>,
    vector: lastOver(["i"]) as Tag<T[]>,
    equations: tagOf((lines, scopes) => guarded<T>(defineAll(lines, scopes), "equation")),
  };
}

/** The type checker cannot see the names in a text, so asking for a wrong one throws. */
function guarded<T>(defined: Record<string, unknown>, what: string): Defined<T> {
  const lists = Object.fromEntries(Object.entries(defined).filter(([, value]) => Array.isArray(value)));
  return new Proxy(defined, {
    get(_, name) {
      if (typeof name === "symbol" || name === "then") return undefined;
      if (name === "vectors" || name === "matrices") return guarded(lists, name === "vectors" ? "vector" : "matrix");
      if (!Object.hasOwn(defined, name)) throw new ReferenceError(unknownName(what, name, Object.keys(defined)));
      return defined[name];
    },
  }) as Defined<T>;
}

/**
 * A model file's formulas by mathjs, from their text. It shares no code with the generator: not the parser, the arithmetic or the
 * derivatives, which are differences here. The text has passed the generator's parser, so it holds only known names and functions.
 */
import { all, type BigNumber, create, type EvalFunction, isFunctionNode, type MathJsInstance } from "mathjs";
import type { Long } from "../../algebra/long-float.js";
import { plainText } from "../../algebra/typography.js";
import { Wide } from "../../audit/auditor.js";
import type { Options } from "../options.js";
import type { ModelFile } from "./format.js";

export type Values = Readonly<Record<string, number | string>>;
/** A function of a formula's text. */
export type Evaluator = (text: number | string) => BigNumber;

interface Compiled {
  readonly code: EvalFunction;
  readonly names: readonly string[];
  readonly integrands: readonly string[];
}

const SPELLINGS: Readonly<Record<string, string>> = {
  "**": "^",
  "&&": " and ",
  "||": " or ",
  "!": " not ",
  "%": " mod ",
  π: "pi",
  "∞": "Infinity",
  ln: "log",
  inf: "Infinity",
  Inf: "Infinity",
  infinity: "Infinity",
};
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?|[A-Za-z]\w*|\*\*|&&|\|\||!=|\S/gu;

export class SecondRoute {
  readonly math: MathJsInstance;
  private readonly compiled: Map<string, Compiled> = new Map();
  private readonly definitions: Values;
  private readonly variables: readonly string[];
  private readonly step: string;

  /** @param options The values of the file's options. */
  constructor(
    private readonly file: ModelFile,
    options: Options,
    digits: number,
  ) {
    this.math = create(all, {
      number: "BigNumber",
      precision: digits,
      relTol: 10 ** -Math.min(digits - 4, 300),
      absTol: 0,
    });
    this.step = `1e-${Math.floor(digits / 4.4)}`;
    const momenta = file.kind === "kinetic" ? ["px", "py", "pz"].slice(0, file.momentum.dimensions) : [];
    const own =
      file.kind === "kinetic"
        ? { E: file.momentum.energy, p: `sqrt(${momenta.map((name) => `${name}^2`).join(" + ")})` }
        : Object.fromEntries(Object.entries(file.conserved).filter(([name, text]) => String(text).trim() !== name));
    const chosen = Object.keys(file.options ?? {}).map((name) => [name, options[name]]);
    this.definitions = { ...file.outputs, ...file.let, ...own, ...Object.fromEntries(chosen) };
    const ofNode = momenta.length > 0 ? ["f", ...momenta, ...momenta.map((name) => name.replace("p", "v"))] : [];
    this.variables = [..."xyzt", ...ofNode, ...Object.keys({ ...this.definitions, ...file.state, ...file.parameters })];
  }

  /** @param integral Sums an integrand over the nodes. Variables that are left out are 0. */
  at(values: Values, integral?: Evaluator): Evaluator {
    const { math, file, definitions } = this;
    const known = new Map<string, BigNumber>();
    const lookUp = (name: string): BigNumber => {
      if (Object.hasOwn(values, name)) return math.bignumber(values[name]);
      if (Object.hasOwn(definitions, name)) return evaluate(definitions[name]);
      return file.kind === "kinetic" && /^v[xyz]$/.test(name)
        ? this.slope("E", values, `p${name[1]}`)
        : math.bignumber(0);
    };
    const evaluate: Evaluator = (text) => {
      const { code, names, integrands } = this.compile(String(text));
      const scope = new Map<string, unknown>([["erf", (x: BigNumber) => this.erf(x)]]);
      for (const name of names) scope.set(`the_${name}`, known.get(name) ?? known.set(name, lookUp(name)).get(name));
      integrands.forEach((integrand, n) => scope.set(`integral_${n}`, integral?.(integrand)));
      const result: unknown = code.evaluate(scope);
      return math.isBigNumber(result) ? result : math.bignumber(math.isComplex(result) ? NaN : Number(result));
    };
    return evaluate;
  }

  slope(text: number | string, values: Values, name: string): BigNumber {
    const here = this.math.bignumber(values[name] ?? 0);
    const step = here.isZero() ? this.math.bignumber(this.step) : here.abs().times(this.step);
    const [above, below] = [here.plus(step), here.minus(step)].map((at) =>
      this.at({ ...values, [name]: at.toString() })(text),
    );
    return above.minus(below).div(step).div(2);
  }

  /** Names get a prefix, so that none is a word of mathjs. */
  private compile(text: string): Compiled {
    const before = this.compiled.get(text);
    if (before) return before;
    const [names, integrands]: [Set<string>, string[]] = [new Set(), []];
    const tokens = plainText(text).match(TOKEN) ?? [];
    const words = tokens.map((token, n) => {
      if (/^[\d.]/.test(token))
        return `${token.replace(/d/i, "e")}${/^[A-Za-z(]/.test(tokens[n + 1] ?? "") && !/^(and|or)$/.test(tokens[n + 1]) ? " *" : ""}`;
      if (!this.variables.includes(token)) return Object.hasOwn(SPELLINGS, token) ? SPELLINGS[token] : token;
      return `the_${token}${tokens[n + 1] === "(" ? " *" : ""}`;
    });
    const tree = this.math
      .parse(
        words
          .join(" ")
          .replace(/([<>=]) =/g, "$1=")
          .replace(/\b(pi|e) \(/g, "$1 * ("),
      )
      .transform((node) => {
        if (!isFunctionNode(node) || node.fn.name !== "integral") return node;
        return new this.math.SymbolNode(
          `integral_${integrands.push(node.args[0].toString().replaceAll("the_", "")) - 1}`,
        );
      });
    tree.traverse(
      (node) => this.math.isSymbolNode(node) && node.name.startsWith("the_") && names.add(node.name.slice(4)),
    );
    return this.compiled.set(text, { code: tree.compile(), names: [...names], integrands }).get(text) as Compiled;
  }

  /** mathjs has it in doubles only. This is the series of exp(x²) erf(x). */
  private erf(x: BigNumber): BigNumber {
    if (x.abs().gt(30)) return this.math.bignumber(x.s);
    let [sum, term] = [x.times(0), x];
    for (let n = 3; !sum.plus(term).eq(sum); n += 2)
      [sum, term] = [sum.plus(term), term.times(x).times(x).times(2).div(n)];
    return sum
      .times(x.times(x).neg().exp())
      .times(2)
      .div((this.math.evaluate("pi") as BigNumber).sqrt());
  }
}

export const wide = (value: BigNumber): Long => new Wide(value.toString());

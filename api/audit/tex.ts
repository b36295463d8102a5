/** Formulas and text as LaTeX, in the subset that KaTeX also knows. */
import { type Formula, parseFormula, parseMatrixFormula } from "../../generator/algebra/formula.js";
import { remember } from "../../generator/algebra/lists.js";
import { decimalIn } from "../../generator/audit/claims.js";

const GREEK = [
  "alpha",
  "beta",
  "gamma",
  "delta",
  "zeta",
  "eta",
  "theta",
  "mu",
  "nu",
  "xi",
  "pi",
  "sigma",
  "tau",
  "phi",
];
const SYMBOLS: Readonly<Record<string, string>> = {
  eps: "\\varepsilon",
  cl: "c_l",
  cu: "(c\\cdot u)",
  uu: "(u\\cdot u)",
  doping: "(\\mu/T)",
  th: "\\theta",
  g: "\\gamma",
  dl: "\\delta",
  sg: "\\sigma",
};
const LETTERS: Readonly<Record<string, string>> = {
  γ: "\\gamma",
  δ: "\\delta",
  ζ: "\\zeta",
  θ: "\\theta",
  μ: "\\mu",
  ν: "\\nu",
  π: "\\pi",
  σ: "\\sigma",
  "−": "-",
  "×": "\\times",
  "·": "\\cdot",
  "…": "\\ldots",
};
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
};
/** A longer quotient is set on the line, where it can be broken. */
const LONGEST_FRACTION = 60;

/** About the number of characters that it takes on the page. */
const widthOf = (text: string): number =>
  text.replace(/\\(,|allowbreak|left|right|big[lr]?|mathrm|dfrac)|[{}^_ ]/g, "").replace(/\\[a-z]+/gi, "x").length;

/** Any text, with nothing left in it that LaTeX would act on. */
export function texText(text: string): string {
  return text.replace(/[^A-Za-z0-9 .,:;=+()/'!?-]/gu, (mark) => {
    if (Object.hasOwn(LETTERS, mark)) return `\\ensuremath{${LETTERS[mark]}}`;
    if (Object.hasOwn(ESCAPES, mark)) return ESCAPES[mark];
    if (/\s/.test(mark)) return " ";
    return /[#$%&_{}]/.test(mark)
      ? `\\${mark}`
      : /[äöüéè]/.test(mark)
        ? mark
        : `(U+${mark.codePointAt(0)?.toString(16).toUpperCase()})`;
  });
}

function symbol(name: string): string {
  if (Object.hasOwn(SYMBOLS, name) || Object.hasOwn(LETTERS, name)) return SYMBOLS[name] ?? LETTERS[name];
  const [, stem = name, digits = "", brackets = ""] = /^(.*?)(\d*)((?:\[\w+\])*)$/.exec(name) ?? [];
  const [, base = stem, letter = ""] = /^(u)_?([abijxyz])$/.exec(stem) ?? [];
  const index = [letter + digits, ...(brackets.match(/\w+/g) ?? [])].filter(Boolean).join(",");
  const head =
    base === "gammaF"
      ? "\\Gamma"
      : GREEK.includes(base)
        ? `\\${base}`
        : /^[A-Za-z]$/.test(base)
          ? base
          : `\\mathrm{${base.replace(/[^A-Za-z0-9.]/g, "")}}`;
  return index ? `${head}_{${index.replaceAll("_", "")}}` : head;
}

function decimalTex(digits: string): string {
  return digits === "Infinity" ? "\\infty" : digits.replace(/[eE]\+?(-?\d+)$/, "\\times10^{$1}");
}

/** The Pauli components of a matrix, which are written in lower case. */
const components = (matrix: Formula): string => tex(matrix).replaceAll("W", "w");

/** The functions of identities in matrices, as Lu and Mendl write them. 1 - W has a tilde. */
const OF_MATRICES: Readonly<Record<string, (a: Formula, b: Formula) => string>> = {
  tr: (a) => `\\mathrm{tr}[${tex(a)}]`,
  hc: (a) => `${tex(a)} + \\mathrm{h.c.}`,
  commutator: (a, b) => `[${tex(a)}, ${tex(b)}]`,
  anticommutator: (a, b) => `\\{${tex(a)}, ${tex(b)}\\}`,
  scalar: (a) => components(a).replace("}", ",0}"),
  lowered: (a) => `(\\eta ${components(a)})\\cdot\\sigma`,
  inner: (a, b) => `\\langle ${components(a)}, ${components(b)}\\rangle_\\eta`,
  cross: (a, b) => `(\\vec ${components(a)}\\times\\vec ${components(b)})\\cdot\\sigma`,
};

export function texEquation(left: string, right: string): string {
  const arities = Object.fromEntries(Object.entries(OF_MATRICES).map(([name, { length }]) => [name, length]));
  const names = `${left} ${right}`.match(/\b(W\d|[A-Zi])\b/g) ?? [];
  return [left, right].map((side) => tex(parseMatrixFormula(side, names, arities))).join(" = ");
}

/** A quotient sets its parts twice, to measure them, which would take exponential time without this. */
const SET: WeakMap<Formula, Map<number, string>> = new WeakMap();

/** @param least How tightly the result must bind: 1 for a sum, 2 for a product, 3 for a power and 4 for a symbol. */
function tex(formula: Formula, least: number = 0): string {
  return remember(
    remember(SET, formula, () => new Map()),
    least,
    () => setOnce(formula, least),
  );
}

function setOnce(formula: Formula, least: number): string {
  if (formula.kind !== "apply") return formula.kind === "number" ? decimalTex(formula.digits) : symbol(formula.name);
  const { operator, operands } = formula;
  const [a, b] = operands;
  const bound = (binding: number, text: string): string => {
    if (binding >= least) return text;
    return widthOf(text) > LONGEST_FRACTION ? `\\bigl(${text}\\bigr)` : `\\left(${text}\\right)`;
  };
  const list = (parts: readonly Formula[]): string => `(${parts.map((part) => tex(part)).join(",")})`;
  if (Object.hasOwn(OF_MATRICES, operator))
    return bound(String(operator) === "hc" ? 1 : 4, OF_MATRICES[operator](a, b));
  if (operator === "-" && tex(a) === "1" && /^W_\{\d\}$/.test(tex(b))) return tex(b).replace("W", "\\tilde W");
  switch (operator) {
    case "+":
    case "-":
      return a.kind === "number" && a.digits === "0"
        ? bound(1.5, `${operator}${tex(b, 2)}`)
        : bound(1, `${tex(a, 1)} ${operator} ${tex(b, 2)}`);
    case "*": {
      const right = tex(b, 2);
      return bound(2, `${tex(a, 1.5)}${/^(\d|\.|\\dfrac\{\d)/.test(right) ? "\\cdot " : "\\,\\allowbreak "}${right}`);
    }
    case "/":
      if (Math.max(widthOf(tex(a)), widthOf(tex(b))) <= LONGEST_FRACTION)
        return bound(3, `\\dfrac{${tex(a)}}{${tex(b)}}`);
      return bound(1, `${tex(a, 1.5)}\\big/\\allowbreak ${tex(b, 3)}`);
    case "pow":
      return bound(3, `${tex(a, 4)}^{${tex(b)}}`);
    case "sqrt":
      return `\\sqrt{${tex(a)}}`;
    case "polylog":
      return `\\mathrm{Li}_{${tex(a)}}${list([b])}`;
    case "hyp2f1":
      return `{}_2F_1${list(operands)}`;
    default:
      return `${operator === "gamma" ? "\\Gamma" : GREEK.includes(operator) ? `\\${operator}` : /^\w+$/.test(operator) ? `\\mathrm{${operator}}` : `\\mathrm{[${operator}]}`}${list(operands)}`;
  }
}

/** A formula that has already been accepted, or a decimal. */
export function texFormula(text: string): string {
  const decimal = decimalIn(text);
  if (decimal) return decimalTex(/^[-+]?[\d.]+$/.test(text) ? text : decimal.value.toString());
  const functions = new Set(
    Array.from(
      text
        .replaceAll("ζ", "zeta")
        .matchAll(
          /\b(zeta|eta|gamma|polylog|hyp2f1|exp|ln|log|log10|a?(?:sin|cos|tan)h?|sqrt|cbrt|abs|pow|min|max|hypot|atan2|mod|sign|floor|ceil|round)\(/g,
        ),
      ([, name]) => name,
    ),
  );
  const parse = (called: ReadonlySet<string>): string =>
    tex(parseFormula(text, { includes: (name: string) => !called.has(name), list: () => [] }, true));
  try {
    return parse(functions);
  } catch {
    // Where gamma is a variable, "gamma(...)" is a product.
    return parse(new Set([...functions].filter((name) => name !== "gamma")));
  }
}

import type { Profile } from "../../runtime/inputs.js";
import { type Formula, variablesOf } from "./formula.js";

export const COORDINATES: readonly string[] = ["x", "y", "z", "t"];

/**
 * A formula in x, y, z, t and named constants, as a number where it is one and otherwise as a function that is fast
 * enough to call in every cell. The function's text is rebuilt from the parsed tree, never copied from the user's.
 */
export function toProfile(formula: Formula, constants: Readonly<Record<string, number>>): Profile {
  const used = variablesOf(formula);
  // The runtime takes a function of four arguments to depend on time.
  const names = COORDINATES.slice(0, used.includes("t") ? 4 : 3);
  const make = new Function("erf", `return (${names.join()}) => ${print(formula, constants)};`);
  const profile = make(erf) as (...at: number[]) => number;
  return used.some((name) => argumentFor(name, constants)) ? profile : profile();
}

/** A gas on a line has its two velocities in the places of y and z. */
function argumentFor(name: string, constants: Readonly<Record<string, number>>): string | undefined {
  if (COORDINATES.includes(name)) return name;
  return Object.hasOwn(constants, name) ? undefined : { vx: "y", vy: "z" }[name];
}

/** By the series of exp(x²) erf(x), whose terms have one sign. */
function erf(x: number): number {
  if (!(Math.abs(x) < 6)) return Math.sign(x);
  let [sum, term] = [0, x];
  for (let n = 3; sum + term !== sum; n += 2) [sum, term] = [sum + term, (term * 2 * x * x) / n];
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

function print(formula: Formula, constants: Readonly<Record<string, number>>): string {
  switch (formula.kind) {
    case "number":
      return String(Number(formula.digits));
    case "constant":
      return formula.name === "pi" ? "Math.PI" : "Math.E";
    case "variable":
      return argumentFor(formula.name, constants) ?? `(${Number(constants[formula.name])})`;
    case "apply":
      break;
  }
  const operands = formula.operands.map((operand) => print(operand, constants));
  const [a, b, c] = operands;
  switch (formula.operator) {
    case "if":
      return `(${a} ? ${b} : ${c})`;
    case "and":
      return `(${a} && ${b} ? 1 : 0)`;
    case "or":
      return `(${a} || ${b} ? 1 : 0)`;
    case "not":
      return `(${a} ? 0 : 1)`;
    case "mod":
      return `((a, b) => a - b * Math.floor(a / b))(${a}, ${b})`;
    case "erf":
      return `erf(${a})`;
    case "ln":
      return `Math.log(${a})`;
    default:
      return /^\w/.test(formula.operator)
        ? `Math.${formula.operator}(${operands.join(", ")})`
        : `(+(${a} ${formula.operator} ${b}))`;
  }
}

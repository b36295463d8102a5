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
  const profile = new Function(...names, `return ${print(formula, constants)};`) as (...at: number[]) => number;
  return used.some((name) => COORDINATES.includes(name)) ? profile : profile();
}

function print(formula: Formula, constants: Readonly<Record<string, number>>): string {
  switch (formula.kind) {
    case "number":
      return String(Number(formula.digits));
    case "constant":
      return formula.name === "pi" ? "Math.PI" : "Math.E";
    case "variable":
      return COORDINATES.includes(formula.name) ? formula.name : `(${Number(constants[formula.name])})`;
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
    case "ln":
      return `Math.log(${a})`;
    default:
      return /^\w/.test(formula.operator)
        ? `Math.${formula.operator}(${operands.join(", ")})`
        : `(+(${a} ${formula.operator} ${b}))`;
  }
}

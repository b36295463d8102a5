/** Parts of signatures that models have in common. */
import type { Input, Quantity } from "../../runtime/description.js";

export function velocityInputs(count: number): Input[] {
  return [..."xyz"]
    .slice(0, count)
    .map((axis) => ({ name: `u${axis}`, meaning: `three-velocity along ${axis}`, default: 0 }));
}

export function obstacleInput(offered: boolean, what: string): Input {
  const refusal = { zeroBecause: "the solver was generated without the option obstacles" };
  return { name: "obstacle", meaning: `any value but 0 marks ${what}`, default: 0, ...(!offered && refusal) };
}

/** Inputs as outputs: without their defaults and limits. */
export function quantities(inputs: readonly Quantity[]): Quantity[] {
  return inputs.map(({ name, meaning, unit }) => ({ name, meaning, ...(unit !== undefined && { unit }) }));
}

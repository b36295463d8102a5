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

/** What a relativistic gas conserves, with momentum along the first `axes` axes. */
export function relativisticTotals(axes: number, particles: string = "N^0"): Quantity[] {
  return [
    { name: "particles", meaning: particles },
    { name: "energy", meaning: "T^00" },
    ...[..."xyz"].slice(0, axes).map((axis) => ({ name: `momentum${axis.toUpperCase()}`, meaning: `T^0${axis}` })),
  ];
}

/** Inputs as outputs: without their defaults and limits. */
export function quantities(inputs: readonly Quantity[]): Quantity[] {
  return inputs.map(({ name, meaning, unit }) => ({ name, meaning, ...(unit !== undefined && { unit }) }));
}

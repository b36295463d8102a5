import { createSolver, total } from "./tools.js";

/** Halfway between the two middle columns of a square grid. */
export const centreLine = (values, n) =>
  Array.from({ length: n }, (_, row) => (values[row * n + n / 2 - 1] + values[row * n + n / 2]) / 2);

export async function stepped({ model, options, ...setup }, steps, backend = "wasm") {
  const solver = await createSolver({ model, options }, setup, { backend });
  solver.advance(steps);
  return solver;
}

/** Density times velocity in each cell of one layer across an axis, with x running fastest. */
export function fluxesThrough(solver, axis, layer) {
  const counts = [..."xyz"].map((name) => solver.coordinates(name).length);
  const position = "xyz".indexOf(axis);
  const period = counts.slice(0, position).reduce((a, b) => a * b, 1);
  const density = solver.output("density");
  return [...solver.output(`u${axis}`)].flatMap((u, cell) =>
    Math.floor(cell / period) % counts[position] === layer ? [u * density[cell]] : [],
  );
}

export const mean = (values) => total(values) / values.length;

/** The ends of an axis along which an inflow feeds an outflow, upwards for a positive speed and downwards for a negative one. */
export function stream(axis, speed, profile = speed) {
  const inflow = { type: "inflow", [`u${axis}`]: profile };
  return { [axis]: speed > 0 ? { low: inflow, high: "outflow" } : { low: "outflow", high: inflow } };
}

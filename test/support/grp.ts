import { range } from "../../generator/algebra/lists.js";
import { meanSize, runExample } from "./quantum.js";
import { createSolver, largest, total } from "./tools.js";

export const model = "relativistic-euler";
export const wasm = { backend: "wasm" };
/** For a tube: gases that part in the middle, and meet at its periodic ends. */
export const VACUUM = {
  "initial.ux": '"x < 0.5 ? -0.99 : 0.99"',
  "initial.pressure": 0.01,
  boundaries: "{}",
  "grid.x.cells": 40,
};

/** The three norms of the error in the density, as the paper's tables have them. */
export async function tableRow(name, cells, changes = {}, options = wasm) {
  const { final, summary } = await runExample(name, { "constants.cells": cells, ...changes }, options);
  const [isPlane, mean] = [name.endsWith("2d"), Math.sin(Math.PI / cells) / (Math.PI / cells)];
  const errors = final.density.map((density, n) => {
    const [x, y] = [final.x[n] - 0.4, final.y?.[n] - 0.4];
    return (
      density -
      1 -
      0.2 * (isPlane ? mean ** 2 * Math.sin(Math.PI * (Math.sqrt(3) * x + y)) : mean * Math.sin(2 * Math.PI * x))
    );
  });
  const area = isPlane ? 4 / Math.sqrt(3) : 1;
  return {
    l1: area * summary.differences.exact.density.mean,
    l2: Math.sqrt(area * meanSize(errors.map((error) => error ** 2))),
    linf: largest(errors),
  };
}

/** D, m and E of a sound wave of finite height with p = density^(5/3), from its straight characteristics. */
function simpleWave(x, t) {
  const [root, sound] = [Math.sqrt(2 / 3), (density) => Math.sqrt(5 / 3 / (density ** (-2 / 3) + 2.5))];
  const velocity = (density) =>
    Math.tanh((2 / root) * (Math.atanh(sound(density) / root) - Math.atanh(sound(1) / root)));
  let density = 1;
  for (let round = 0; round < 60; round++)
    density =
      1 + 0.2 * Math.sin(2 * Math.PI * (x - t * Math.tanh(Math.atanh(velocity(density)) + Math.atanh(sound(density)))));
  const [v, pressure] = [velocity(density), density ** (5 / 3)];
  const inertia = (density + 2.5 * pressure) / (1 - v ** 2);
  return [density / Math.sqrt(1 - v ** 2), inertia * v, inertia - pressure];
}

const GAUSS = [
  [-Math.sqrt(0.15), 5 / 18],
  [0, 4 / 9],
  [Math.sqrt(0.15), 5 / 18],
];

/** The mean error in the cell averages of D, for that wave along x or along the diagonal of a plane. */
export async function simpleWaveError(cells, axes, end, options = {}, running = wasm) {
  const side = { from: 0, to: Math.sqrt(axes), cells };
  const grid = axes > 1 ? { x: side, y: side } : { x: side };
  const solver = await createSolver({ model, options: { flux: "grp", axes, ...options } }, { grid }, running);
  const points =
    axes > 1
      ? GAUSS.flatMap(([x, a]) => GAUSS.map(([y, b]) => [x + y + 1, a * b]))
      : GAUSS.map(([x, a]) => [x + 0.5, a]);
  const averages = (q, t) => {
    const byPhase = range(cells).map((n) =>
      total(points.map(([x, weight]) => weight * simpleWave((n + x) / cells, t)[q])),
    );
    return range(cells ** axes).map((n) => byPhase[(n + Math.floor(n / cells)) % cells]);
  };
  const momentum = averages(1, 0).map((value) => value / Math.sqrt(axes));
  [averages(0, 0), ...range(axes).map(() => momentum), averages(2, 0)].forEach((values, q) =>
    solver.write("f", q, values),
  );
  solver.apply("recover");
  solver.advanceTo(end);
  const found = solver.read("f", 0);
  return meanSize(averages(0, end).map((value, n) => found[n] - value));
}

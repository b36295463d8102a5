import { openCase, setupOf } from "../../api/case/setup.js";
import { range } from "../../generator/algebra/lists.js";
import { readCase } from "../../index.js";
import { createSolver, example, fixture, largest, total } from "./tools.js";

export const REFERENCE = fixture("spin-boltzmann");
export const model = "spin-boltzmann";
export const sizes = ({ N, J, M }) => ({ modes: N, angles: J, radii: M });

/** The state of Eq. 69 or 70, from its example. */
export function stateOf(name, settings = []) {
  const { data } = readCase(example(name === "state69" ? "spin-operator.yaml" : "spin-relaxation.yaml"), settings);
  return setupOf(openCase(data), { inputs: [], parameters: [], nodes: {} });
}

export function start(options, setup, backend) {
  return createSolver({ model, options: { axes: 0, ...options } }, setup, { backend });
}

/** The four grids of a field. `first` is 4 for their imaginary parts. */
export function gridsOf(solver, field, first = 0) {
  const count = solver.description.options.modes ** 2;
  return range(4).map((k) => range(count).map((q) => solver.read(field, (first + k) * count + q)[0]));
}

/** Cc and Cd, each as its four real grids followed by the four imaginary ones. */
export async function operatorsOf(options, setup, backend) {
  const sums = [];
  for (const dissipation of [0, Math.PI]) {
    const solver = await start(options, { ...setup, parameters: { dissipation } }, backend);
    solver.apply("lift");
    solver.apply("collide");
    sums.push([...gridsOf(solver, "collisions"), ...gridsOf(solver, "collisions", 4)]);
  }
  return { Cc: sums[0], Cd: sums[1].map((grid, k) => grid.map((value, q) => value - sums[0][k][q])) };
}

/** The four components at a velocity, in steps from 0. */
export function componentsAt(grids, [i, j]) {
  const N = Math.sqrt(grids[0].length);
  return grids.slice(0, 4).map((grid) => grid[(j + N / 2) * N + i + N / 2]);
}

/** For each component, the Fourier coefficients as [real, imaginary], with the mode along x running fastest. */
export function coefficientsOf(grids) {
  const N = Math.sqrt(grids[0].length);
  const turns = range(N).map((n) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * n) / N) / N));
  /** Transforms the rows, and transposes. The grid starts at -L. */
  const pass = (values) =>
    range(N * N).map((q) =>
      range(N).reduce(
        ([re, im], n) => {
          const [[a, b], [c, s]] = [values[(q % N) * N + n], turns[(Math.floor(q / N) * (n + N / 2)) % N]];
          return [re + a * c + b * s, im + b * c - a * s];
        },
        [0, 0],
      ),
    );
  return range(4).map((k) => pass(pass(grids[k].map((value, q) => [value, grids[k + 4][q]]))));
}

export const l1 = (coefficients) => total(coefficients.map((z) => Math.hypot(...z)));

/** The largest error of values, norms and one mode against a case of the fixture, over its largest value. */
export async function spectralError(key, backend) {
  const reference = REFERENCE.spectral[key];
  const operators = await operatorsOf(sizes(reference), stateOf(key.split("_")[0]), backend);
  return largest(
    Object.entries(operators).flatMap(([name, grids]) => {
      const [{ value, l2, max, fourier_l1, mode_1_2 }, { N, L, index }] = [reference[name], reference];
      const [real, modes] = [grids.slice(0, 4), coefficientsOf(grids)];
      const found = [
        index.map((at) => componentsAt(grids, at)),
        real.map((grid) => (Math.sqrt(total(grid.map((x) => x * x))) * 2 * L) / N),
        real.map(largest),
        modes.map(l1),
        [0, 1].map((part) => modes.map((grid) => grid[2 * N + 1][part])),
      ].flat(2);
      return [value, l2, max, fourier_l1, mode_1_2].flat(2).map((expected, n) => (found[n] - expected) / largest(max));
    }),
  );
}

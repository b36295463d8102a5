/** f at the nodes, with their momenta and weights. The nodes are the last index of f, so `f @ weights` integrates it. */
import type { Distribution } from "../description.js";
import { Probes } from "../probes.js";
import { AXIS_NAMES } from "../slab.js";
import { Solver } from "../solver.js";
import type { Team } from "../team.js";
import { arraysOf, type NumPyArray, wholeArray, writeArrays } from "./npz.js";

/** @param probes The points to write it at, if not every cell. */
export function writeDistribution(solver: Solver, team: Team, path: string, probes?: Probes): void {
  const { momenta, weights, components } = solver.description.distribution as Distribution;
  const [{ slab, storage }, count] = [solver, solver.description.fields.distribution];
  solver.apply("sampleDistribution");
  const listed = (values: ArrayLike<number>, shape: readonly number[] = [values.length]): NumPyArray =>
    wholeArray(team, values, shape);
  const nodes = {
    ...Object.fromEntries(momenta.map((values, axis) => [`p${AXIS_NAMES[axis]}`, listed(values)])),
    weights: listed(weights),
    time: listed([solver.time], []),
  };
  if (probes) {
    const [values, places] = [probes.read("distribution", count), Object.values(probes.places)];
    const f = places.flatMap((_, n) => components.map((q) => values[n * count + q]));
    const coordinates = slab.axes.map((_, axis) => [AXIS_NAMES[axis], listed(places.map((place) => place[axis]))]);
    return writeArrays(team, path, {
      ...nodes,
      ...Object.fromEntries(coordinates),
      f: listed(f, [places.length, weights.length]),
    });
  }
  const field = storage.field("distribution", 0);
  function* rows(): Generator<Float64Array> {
    for (const row of slab.rows())
      for (let cell = row; cell < row + slab.interior.count[0]; cell++)
        yield Float64Array.from(components, (q) => field[q * slab.stride + cell]);
  }
  const f = {
    shape: [...slab.axes.map(({ cells }) => cells).reverse(), weights.length],
    before: slab.cellsBefore * weights.length,
    rows,
  };
  const coordinates = Object.entries(arraysOf(solver, team)).slice(0, slab.axes.length);
  writeArrays(team, path, { ...nodes, ...Object.fromEntries(coordinates), f });
}

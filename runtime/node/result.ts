/** The last observation as named columns, which every format writes alike. */
import type { Nodes } from "../description.js";
import { AXIS_NAMES } from "../slab.js";
import type { Solver } from "../solver.js";
import type { Team } from "../team.js";

export interface Result {
  /** Of the whole result, with the slowest index first. */
  readonly shape: readonly number[];
  /** How many values of each column the members before this one have. */
  readonly before: number;
  /** This member's values come in so many runs. */
  readonly runs: number;
  readonly columns: Readonly<Record<string, (run: number) => Float64Array>>;
}

/** @param isSound After a failure the solution is spoilt, and only the outputs are still good. */
export function resultOf(solver: Solver, team: Team, isSound: boolean = true): Result {
  const { ensemble, nodes } = solver.description;
  if (!ensemble && !(isSound && nodes && solver.slab.axes.length === 0)) return byCell(solver);
  const table = Object.entries(nodes ? byVelocity(solver, nodes) : solver.table());
  return {
    shape: nodes ? [nodes.speeds.length, nodes.speeds.length] : [table[0][1].length],
    before: 0,
    runs: team.rank === 0 ? 1 : 0,
    columns: Object.fromEntries(table.map(([name, values]) => [name, () => Float64Array.from(values)])),
  };
}

/** The solution of a homogeneous gas, with a row for each velocity. */
function byVelocity(solver: Solver, { speeds, components }: Nodes): Record<string, number[]> {
  const [vx, vy] = [speeds.flatMap(() => speeds), speeds.flatMap((speed) => speeds.map(() => speed))];
  const gridOf = (k: number): number[] =>
    vx.map((_, q) => solver.read(solver.description.solution, k * vx.length + q)[0]);
  return { vx, vy, ...Object.fromEntries(components.map((name, k) => [name, gridOf(k)])) };
}

/** Coordinates, and then outputs. */
function byCell(solver: Solver): Result {
  const { slab, description } = solver;
  const [[xs, ys, zs], rises] = [AXIS_NAMES.map((axis) => solver.coordinates(axis)), slab.rises()];
  const plain: Result["columns"][string][] = [
    () => xs,
    (run) => rises.map((rise) => ys[run % ys.length] + rise),
    (run) => xs.map(() => zs[Math.floor(run / ys.length)]),
  ];
  const stored = (field: string, component: number): Result["columns"][string] => {
    const rows = solver.rowsOf(field, component);
    return (run) => rows[run];
  };
  return {
    shape: slab.axes.map(({ cells }) => cells).reverse(),
    before: slab.cellsBefore,
    runs: ys.length * zs.length,
    columns: Object.fromEntries([
      ...slab.axes.map((_, axis) => [AXIS_NAMES[axis], description.mapped ? stored("position", axis) : plain[axis]]),
      ...description.outputs.map(({ name }, position) => [name, stored("state", position)]),
    ]),
  };
}

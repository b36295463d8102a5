/** Smooth periodic flows, which can be stepped for as long as a benchmark likes. */
import type { Case } from "../api/case/case.js";
import { readCase } from "../api/case/file.js";
import { planCase } from "../api/case/plan.js";
import type { BuildOptions } from "../generator/build/build.js";
import { packagePath } from "../generator/installation.js";
import { createSolver } from "../generator/load.js";
import type { Options } from "../generator/models/options.js";
import type { Solver } from "../runtime/solver.js";

const gridOf = (cells: readonly number[]): Case["grid"] =>
  Object.fromEntries(cells.map((count, axis) => ["xyz"[axis], { ...(axis === 0 && { to: 1 }), cells: count }]));

/** @param velocities How many components of the velocity are not 0. */
export function gasFlow(options: Options, cells: readonly number[], velocities: number = cells.length): Case {
  const motion = [..."xyz"].slice(0, velocities).map((axis, n) => [`u${axis}`, `0.2 sin(2 pi x + ${n})`]);
  const initial = { temperature: "1 + 0.2 cos(2 pi x)", ...Object.fromEntries(motion) };
  return { model: "juttner", options, parameters: { tau: 0.1 }, grid: gridOf(cells), initial };
}

export function latticeFlow(model: string, options: Options, cells: readonly number[]): Case {
  return { model, options, parameters: { tau: 0.8 }, grid: gridOf(cells), initial: { uy: "0.05 sin(2 pi x)" } };
}

/** A Fermi gas. */
export function quantumFlow(model: string, options: Options, cells: readonly number[]): Case {
  const parameters: Case["parameters"] = model === "quantum-hermite" ? { theta0: 4, knudsen: 0.1 } : { tau: 0.1 };
  const initial = { fugacity: 0.3, temperature: "1 + 0.1 cos(2 pi x)", ux: "0.1 sin(2 pi x)" };
  return { model, options: { statistics: "fermi", ...options }, parameters, grid: gridOf(cells), initial };
}

export function spinFlow(options: Options, cells: readonly number[]): Case {
  const initial = { muUp: cells.length > 0 ? "1 + sin(2 pi x)" : 1, turnX: 0.5, turnY: 0.3 };
  return { model: "spin-boltzmann", options: { axes: cells.length, ...options }, grid: gridOf(cells), initial };
}

/** A ring round a cylinder, with a wall inside and a stream outside. */
export function rarefiedFlow(options: Options, [around, across]: readonly number[]): Case {
  const [grid, boundaries] = [{ x: { cells: around }, y: { cells: across } }, { y: { low: "wall", high: "inflow" } }];
  return {
    model: "rarefied",
    options: { map: "cylinder", nodes: "gauss-hermite", points: 12, scale: 1, ...options },
    parameters: { knudsen: 0.1 },
    grid,
    boundaries,
    initial: { ux: 0.5 },
  };
}

export const example = (name: string, ...settings: string[]): Case =>
  readCase(packagePath("examples", `${name}.yaml`), settings).data;

export function start(flow: Case, backend: BuildOptions["backend"]): Promise<Solver> {
  const { order, setup } = planCase(flow);
  return createSolver(order, setup, { backend });
}

import { writeFileSync } from "node:fs";
import type { Nodes } from "../description.js";
import { AXIS_NAMES } from "../slab.js";
import type { Solver } from "../solver.js";
import type { Team } from "../team.js";
import type { Wall } from "../walls.js";
import { writeTogether, writeWhole } from "./files.js";

const CHUNK_CHARACTERS = 1 << 16;

function writeTable(table: Readonly<Record<string, readonly (number | string)[]>>, team: Team, path: string): void {
  const columns = Object.values(table);
  const rows = [Object.keys(table), ...columns[0].map((_, row) => columns.map((column) => column[row]))];
  if (team.rank === 0) writeWhole(path, `${rows.join("\n")}\n`);
}

/** The solution of a homogeneous gas, with a row for each velocity. */
function byVelocity(solver: Solver, { speeds, components }: Nodes): Record<string, number[]> {
  const [vx, vy] = [speeds.flatMap(() => speeds), speeds.flatMap((speed) => speeds.map(() => speed))];
  const gridOf = (k: number): number[] =>
    vx.map((_, q) => solver.read(solver.description.solution, k * vx.length + q)[0]);
  return { vx, vy, ...Object.fromEntries(components.map((name, k) => [name, gridOf(k)])) };
}

/** The last observation: a row per cell, with coordinates and then outputs, in digits that give back the same doubles. */
export function writeCsv(solver: Solver, team: Team, path: string, isSound: boolean = true): void {
  const { slab, description } = solver;
  if (description.ensemble) return writeTable(solver.table(), team, path);
  // After a failure the solution is spoilt, and only the outputs are still good.
  if (isSound && description.nodes && slab.axes.length === 0)
    return writeTable(byVelocity(solver, description.nodes), team, path);
  const axes = AXIS_NAMES.slice(0, slab.axes.length);
  const [xs, ys, zs] = AXIS_NAMES.map((axis) => solver.coordinates(axis));
  const rises = slab.rises();
  const placed = description.mapped ? axes.map((_, axis) => solver.rowsOf("position", axis)) : [];
  const columns = [...placed, ...description.outputs.map((_, position) => solver.rowsOf("state", position))];
  const write = (file: number): void => {
    let text = team.rank === 0 ? `${[...axes, ...description.outputs.map(({ name }) => name)].join()}\n` : "";
    columns[0].forEach((_, row) => {
      const [y, z] = [ys[row % ys.length], zs[Math.floor(row / ys.length)]];
      for (let i = 0; i < xs.length; i++) {
        text += `${[...[xs[i], y + rises[i], z].slice(0, axes.length - placed.length), ...columns.map((column) => column[row][i])].join()}\n`;
        if (text.length < CHUNK_CHARACTERS) continue;
        writeFileSync(file, text);
        text = "";
      }
    });
    writeFileSync(file, text);
  };
  writeTogether(team, path, write, { inTurn: true });
}

/** A row for each face of each wall. */
export function writeWalls(walls: Readonly<Record<string, Wall>>, team: Team, path: string): void {
  const all = Object.values(walls);
  const side = Object.entries(walls).flatMap(([name, { faces }]) => faces.x.map(() => name));
  const columns = Object.keys(all[0].faces).map((name) => [name, all.flatMap(({ faces }) => faces[name])] as const);
  writeTable({ side, ...Object.fromEntries(columns) }, team, path);
}

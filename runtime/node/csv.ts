import { writeFileSync } from "node:fs";
import type { Solver } from "../solver.js";
import type { Team } from "../team.js";
import type { Wall } from "../walls.js";
import { writeTogether, writeWhole } from "./files.js";
import { resultOf } from "./result.js";

const CHUNK_CHARACTERS = 1 << 16;

/** The last observation, in digits that give back the same doubles. */
export function writeCsv(solver: Solver, team: Team, path: string, isSound: boolean): void {
  const { runs, columns } = resultOf(solver, team, isSound);
  const write = (file: number): void => {
    let text = team.rank === 0 ? `${Object.keys(columns).join()}\n` : "";
    for (let run = 0; run < runs; run++) {
      const values = Object.values(columns).map((column) => column(run));
      for (let i = 0; i < values[0].length; i++) {
        text += `${values.map((column) => column[i]).join()}\n`;
        if (text.length < CHUNK_CHARACTERS) continue;
        writeFileSync(file, text);
        text = "";
      }
    }
    writeFileSync(file, text);
  };
  writeTogether(team, path, write, { inTurn: true });
}

/** A row for each face of each wall. */
export function writeWalls(walls: Readonly<Record<string, Wall>>, team: Team, path: string): void {
  // Bodies on a lattice have no faces.
  const sides = Object.entries(walls).filter(([, { faces }]) => faces.x);
  if (sides.length === 0) return;
  const names = Object.keys(sides[0][1].faces);
  const rows = sides.flatMap(([side, { faces }]) =>
    faces.x.map((_, face) => [side, ...names.map((name) => faces[name][face])]),
  );
  if (team.rank === 0) writeWhole(path, `${[["side", ...names], ...rows].join("\n")}\n`);
}

/** Model files beside the built-in models of the same equations, natively and on one thread. */
import type { Case } from "../api/case/case.js";
import { packagePath } from "../generator/installation.js";
import { example, start } from "./flows.js";
import { type Figure, race } from "./measure.js";

const fileOf = (name: string): string => packagePath("examples", "models", `${name}.model.yaml`);

const WAVE = { density: "1 + 0.2 sin(2 pi x)", ux: "0.2 cos(2 pi x)" };
const LINE: Partial<Case> = { grid: { x: { to: 1, cells: 1024 } } };
const PLANE: Partial<Case> = { grid: { x: { to: 1, cells: 64 }, y: { to: 1, cells: 64 } } };
const TUBE: Partial<Case> = {
  ...LINE,
  initial: { density: "x < 0.5 ? 10 : 1", pressure: "x < 0.5 ? 13.33 : 0.01" },
  boundaries: { x: "wall" },
};

/** Both take turns in one flow, so they meet the same states. */
async function costOf(file: Case, twin: Case): Promise<number> {
  const solvers = [await start(file, "native"), await start(twin, "native")];
  const [own, theirs] = race(solvers.map((solver) => () => solver.advance()));
  return own / theirs;
}

export async function twins(): Promise<Figure[]> {
  const figures: Figure[] = [];
  const add = async (what: string, file: Case, twin: Case): Promise<void> => {
    figures.push({
      what: `${what}: the file's time for a step over its twin's`,
      value: await costOf(file, twin),
      atMost: 2,
    });
  };
  for (const [where, grid, order] of [
    ["a line", LINE, 3],
    ["a line", LINE, 7],
    ["a plane", PLANE, 3],
  ] as const) {
    const flow = {
      ...grid,
      initial: { ...WAVE, ...(grid === PLANE && { uy: "0.1 sin(2 pi y)" }) },
      parameters: { tau: 0.01 },
    };
    const options = { radial: order + 1, directions: order + 1, azimuths: 2 * order + 2 };
    await add(
      `Anderson-Witting on ${where}, with the nodes of juttner at order ${order}`,
      { ...flow, model: fileOf("anderson-witting"), options },
      { ...flow, model: "juttner", options: { order } },
    );
  }
  const { grid, initial, boundaries } = example("relativistic-blast");
  // The file has two velocities, also on a line.
  for (const [what, flow] of Object.entries({
    "a wave": { ...LINE, initial: WAVE },
    "a tube": TUBE,
    "the blast": { grid, initial, boundaries },
  })) {
    await add(
      `the ideal relativistic gas, in ${what}`,
      { ...flow, model: fileOf("ideal-relativistic") },
      { ...flow, model: "relativistic-euler", options: { velocities: 2 } },
    );
  }
  return figures;
}

/** Small cases that try every way in which a team shares work, and what is compared of their results. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { planCase } from "../../api/case/plan.js";
import { readCase } from "../../index.js";
import { example } from "./tools.js";

const unit = (cells) => ({ from: 0, to: 1, cells });
const gas = { model: "juttner", options: { order: 2 }, parameters: { tau: 0.05 }, time: { steps: 9 } };
export const FLOWS = {
  "a periodic line": { ...gas, grid: { x: unit(23) }, initial: { ux: "0.3 sin(2 pi x)" } },
  "a plane with an inflow and a wall": {
    ...gas,
    grid: { x: unit(5), y: unit(10) },
    initial: { temperature: "1 + x y" },
    boundaries: { y: { low: { type: "inflow", uy: "0.2 x + t" }, high: "wall" } },
  },
  "a ribbon with an obstacle": {
    model: "graphene",
    grid: { x: { cells: 12 }, y: { cells: 9 } },
    initial: { ux: 0.1, obstacle: "hypot(x - 5, y - 3.5) < 2" },
    boundaries: { x: "inflow", y: "wall" },
    time: { steps: 9 },
  },
  "a relativistic wind on a sphere": {
    model: "relativistic-lattice",
    grid: { x: { cells: 7 }, y: { cells: 5 }, z: { cells: 6 } },
    initial: { uz: 0.1, obstacle: "hypot(x - 3, y - 2, z - 2) < 1.5" },
    boundaries: { z: { low: "inflow", high: "outflow" } },
    time: { steps: 9 },
  },
  "a quantum cavity": {
    model: "quantum-hermite",
    options: { order: 3, dimensions: 2 },
    parameters: { theta0: -2, knudsen: "0.1 + y" },
    grid: { x: unit(5), y: unit(10) },
    boundaries: { x: "wall", y: { low: "inflow", high: { type: "wall", ux: "0.5 x + t" } } },
    time: { steps: 9 },
  },
  "a plane of fermions whose step the collisions set": {
    model: "semiclassical-bgk",
    options: { points: 8, statistics: "fermi", transport: "tvd", stepping: "explicit" },
    parameters: { knudsen: 1e-3 },
    grid: { x: unit(5), y: unit(10) },
    initial: { fugacity: "1 + x y", uy: 0.2 },
    boundaries: { y: "wall" },
    time: { steps: 9 },
  },
  "spins between a reservoir and a wall": {
    model: "spin-boltzmann",
    options: { modes: 6, angles: 4, box: 6 },
    parameters: { field: [0, "cos(x + t)", 1] },
    grid: { x: unit(7) },
    initial: { muUp: "x", turn: ["vx", 0, "vy x"] },
    boundaries: { x: { low: { type: "dirichlet", muDown: "t" }, high: { type: "maxwell", accommodation: 0.4 } } },
    time: { steps: 9 },
  },
  "a solid cavity": {
    model: "hermite-lattice",
    grid: { x: { cells: 11 }, y: { cells: 6 }, z: { cells: 31 } },
    initial: { uz: "0.05 sin(x + y z)" },
    boundaries: { x: "wall", z: { low: "wall", high: { type: "wall", ux: 0.1 } } },
    time: { steps: 9 },
  },
  "a channel under a lid whose speed varies": {
    model: "hermite-lattice",
    options: { lattice: "D3Q27" },
    grid: { x: { cells: 5 }, y: { cells: 4 }, z: { cells: 3 } },
    initial: { density: "1 + 0.01 sin(x + y z)" },
    boundaries: {
      y: { low: "wall", high: { type: "wall", ux: "0.01 x", uz: "0.02 z" } },
      z: { low: "outflow", high: { type: "inflow", uz: "-0.01 x y" } },
    },
    time: { steps: 9 },
  },
  "a model file between walls, in a force": {
    model: example("models/dirac-fluid.model.yaml"),
    options: { radial: 4, directions: 8 },
    parameters: { drive: "0.1 x + t", tauCarriers: "0.1 + y" },
    grid: { x: unit(5), y: unit(10) },
    boundaries: { x: "specular", y: { low: "inflow", high: { type: "diffuse", ux: "0.1 x + t" } } },
    time: { steps: 9 },
  },
  "a conservation law that needs its fallback": {
    model: example("models/ideal-relativistic.model.yaml"),
    grid: { x: unit(5), y: unit(12) },
    initial: { pressure: "1e-4 (1 + x)", uy: "y < 0.5 ? -0.999 : 0.999" },
    boundaries: { x: "wall", y: "outflow" },
    time: { steps: 9 },
  },
  "a cylinder across a cut, with probes": {
    model: "hermite-lattice",
    options: { collision: "cumulant" },
    grid: { x: { cells: 21 }, y: { cells: 12 } },
    initial: { ux: 0.05, obstacle: "hypot(x - 12.2, y - 4.3) < 2.6 or hypot(x, y) < 2" },
    output: { probes: { wake: { x: 16, y: 4.1 } }, integrals: { flow: "ux" } },
    time: { steps: 9 },
  },
  "a trapped gas from its distribution": {
    ...gas,
    potential: "x^2 + t y",
    force: { x: "vy", y: "-vx" },
    parameters: { tau: "0.05 / temperature" },
    grid: { x: unit(5), y: unit(10) },
    initial: { f: "exp(-sqrt(p^2 + y px^2))" },
    boundaries: { x: "specular", y: { type: "diffuse", specularity: 0.3 } },
    outputs: { moment: "integral(px^2 f)" },
    time: { steps: 9, dt: "0.002 + 0.01 t" },
  },
  "a ribbon that is fed": {
    model: "graphene",
    grid: { x: { cells: 7 }, y: { cells: 3 } },
    boundaries: { x: { low: { type: "inflow", ux: "0.02 y" }, high: "outflow" }, y: "wall" },
    time: { steps: 9 },
  },
};

/** Each of its rows is longer than a mailbox. */
export const wideFlow = (rows) => ({
  ...gas,
  grid: { x: unit(1000), y: unit(rows) },
  initial: { uy: "0.2 sin(7 x + 2 pi y)" },
  time: { steps: 2 },
});

export const EXAMPLES = readdirSync(example("")).flatMap((name) => /^(.*)\.yaml$/.exec(name)?.[1] ?? []);

/** What makes an example small, where fewer cells do not. */
const SMALLER = [
  [/^spin-(dirichlet|maxwell|periodic)/, ["options.modes=8", "options.box=8", "options.angles=4", "options.radii=8"]],
  [/-particles$/, ["parameters.burnIn=0"]],
];

/** An example on at most about a thousand cells, for a few steps. */
export function reduced(name, steps) {
  const { data } = readCase(example(`${name}.yaml`), SMALLER.find(([pattern]) => pattern.test(name))?.[1]);
  const [{ problem, order }, time] = [planCase(data), { ...data.time, end: undefined, steps }];
  const shrink = Math.min(1, (problem.axes.length > 1 ? 32 : 64) / Math.max(...problem.axes.map(({ cells }) => cells)));
  const grid = problem.axes.map(({ from, to, cells }, axis) => {
    const fewer = Math.min(cells, Math.max(12, 2 * Math.round((shrink * cells) / 2)));
    // The cells of a lattice keep their size, on which its parameters depend.
    const width = order.signature.timeStep.kind === "lattice" ? ((to - from) * fewer) / cells : undefined;
    const middle = (from + to) / 2;
    return [
      "xyz"[axis],
      width ? { from: middle - width / 2, to: middle + width / 2, cells: fewer } : { from, to, cells: fewer },
    ];
  });
  return {
    ...data,
    grid: Object.fromEntries(grid),
    time: { ...time, until: undefined, tolerance: undefined },
    output: { integrals: data.output?.integrals },
  };
}

const bytes = (...path) => readFileSync(join(...path)).toString("latin1");
export const newest = (out, folder, ending) =>
  join(
    out,
    folder,
    readdirSync(join(out, folder)).findLast((name) => ending.test(name)),
  );

/** The result in each of its formats, and the solution behind it. */
export const filesOf = ({ out }) => [
  bytes(out, "final.csv"),
  bytes(out, "final.npz"),
  bytes(newest(out, "checkpoints", /f64$/)),
  ...(existsSync(join(out, "fields")) ? [bytes(newest(out, "fields", /vt[is]$/))] : []),
];

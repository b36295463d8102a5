import { describe, expect, test } from "vitest";
import { range } from "../../generator/algebra/lists.js";
import { audit } from "../../index.js";
import { CRUMPLED, shockAt, shockOf, solverOf } from "../support/euler.js";
import { meanSize, runExample } from "../support/quantum.js";
import { distance, largest, total } from "../support/tools.js";

const native = { backend: "native" };
const mean = (values) => total(values) / values.length;
const KFVS = { statistics: "bose" };
const BEAMS = { flux: "beam", dimensions: 2, statistics: "fermi", transport: "eno2" };
const SCHEMES = [
  [KFVS, shockOf(3, "bose", 0.9)],
  [BEAMS, shockOf(2, "fermi", 0.8)],
];

/** The slope of the line of least squares. */
function slopeOf(points) {
  const [x0, y0] = [0, 1].map((n) => mean(points.map((point) => point[n])));
  return total(points.map(([x, y]) => (x - x0) * (y - y0))) / total(points.map(([x]) => (x - x0) ** 2));
}

describe.each(["wall", "characteristic-wall"])("with a %s", (wall) => {
  test.each(SCHEMES)(
    "%j reflects a shock from a wedge of 60 degrees as two-shock theory says",
    async (options, shock) => {
      const [columns, rows, corner, travel] = [120, 80, 0.1, 0.8];
      const map = `wedge; degrees = 60; corner = ${corner}; length = 1; height = 1`;
      const boundaries = { x: "far-field", y: { low: wall, high: "far-field" } };
      const setup = {
        grid: { x: { cells: columns }, y: { cells: rows } },
        initial: shockAt(shock, corner),
        boundaries,
      };
      const solver = await solverOf({ ...options, map }, setup, "native");
      solver.advanceTo(travel / 2);
      const [x, y] = ["x", "y"].map((axis) => solver.positions(axis));
      const [pressure, ux, uy] = ["pressure", "ux", "uy"].map((name) => solver.output(name));
      const between = (from, to) =>
        range(columns).filter((i) => x[i] - corner > from * travel && x[i] - corner < to * travel);
      const { P, u, shock_to_wall_deg } = shock.regular_reflection;

      // Sound from the corner has come less than 0.8 of the way to the point of reflection.
      const plateau = between(0.8, 0.9);
      const { faces } = solver.observe().walls["y.low"];
      const level = (P + shock.state2.P) / 2;
      const front = between(0.6, 0.88).map((i) => {
        const above = i + columns * range(rows).find((j) => pressure[i + columns * j] < level);
        const below = above - columns;
        return [
          x[i],
          y[below] + ((y[above] - y[below]) * (level - pressure[below])) / (pressure[above] - pressure[below]),
        ];
      });
      const found = {
        pressure: mean(plateau.map((i) => faces.pressure[i])) / P,
        speed: mean(plateau.map((i) => Math.hypot(ux[i], uy[i]))) / u,
        angle: 60 - (Math.atan(slopeOf(front)) * 180) / Math.PI,
      };
      expect(Math.abs(found.pressure - 1)).toBeLessThan(0.03);
      expect(Math.abs(found.speed - 1)).toBeLessThan(0.03);
      expect(Math.abs(found.angle - shock_to_wall_deg)).toBeLessThan(2);
    },
  );

  test.each(SCHEMES)(
    "%j meets a cylinder with nearly the head-on pressure, and symmetrically",
    async (options, shock) => {
      // The cells at the body are those of the paper, but the grid ends soon.
      const [columns, rows] = [360, 24];
      const boundaries = { y: { low: wall, high: "far-field" } };
      const setup = { grid: { x: { cells: columns }, y: { cells: rows } }, initial: shockAt(shock, -0.6), boundaries };
      const solver = await solverOf({ ...options, map: "cylinder; outer = 0.69; growth = 0.23" }, setup, "native");
      const peaks = range(50).map((n) => {
        solver.advanceTo(0.05 + 0.001 * n);
        return solver.observe().walls["y.low"].faces.pressure[0] / shock.head_on_reflection.P;
      });
      const [density, { sums }] = [solver.output("density"), solver.observe().walls["y.low"]];
      const mirrored = density.map((_, cell) => density[cell + columns - 1 - 2 * (cell % columns)]);
      const found = { peak: Math.max(...peaks), asymmetry: distance(density, mirrored) / largest(density) };
      expect(found.peak).toBeGreaterThan(0.85);
      expect(found.peak).toBeLessThan(1.03);
      expect(found.asymmetry).toBeLessThan(1e-9);
      expect(largest([sums.lift, sums.torque]) / sums.drag).toBeLessThan(1e-9);
    },
  );
});

test.each([
  ["kfvs-wedge", 90, 60],
  ["beam-wedge", 50, 50],
  ["kfvs-cylinder", 90, 60],
  ["beam-cylinder", 90, 60],
])("the example %s runs to its end on %i by %i cells", async (name, columns, rows) => {
  const { summary, final } = await runExample(name, { "grid.x.cells": columns, "grid.y.cells": rows }, native);
  expect([summary.status, summary.repairs?.tooCold ?? 0]).toEqual(["finished", 0]);
  // Fugacity falls as entropy rises, so the gas ahead of the shock has the highest but for ripples.
  expect(largest(final.fugacity)).toBeLessThan(name.startsWith("kfvs") ? 0.92 : 0.82);
});

test.each([
  [KFVS, 1, 1.9],
  [{ ...KFVS, splitting: "strang" }, 1, 1.9],
  // The flux of a beam has a kink where it turns round, so the order is 2 only where none does.
  [{ ...BEAMS, transport: "weno5" }, 10, 1.9],
  [{ ...BEAMS, transport: "weno5" }, 1, 1.5],
  // Beams fly freely for a whole step.
  [BEAMS, 1, 0.9],
])(
  "on a crumpled grid, %j carries a wave at %i times the speed with an order above %d",
  async (options, haste, order) => {
    const density = (x, y) => 1 + 0.2 * Math.sin(2 * Math.PI * (x + 0.8 * y));
    const errors = [];
    for (const cells of [32, 64]) {
      const setup = {
        grid: { x: { cells }, y: { cells } },
        initial: { density, pressure: 1, ux: 0.6 * haste, uy: -0.4 * haste },
      };
      const solver = await solverOf({ ...options, map: CRUMPLED[2] }, setup);
      solver.advanceTo(0.1 / haste);
      const [x, y, found] = [solver.positions("x"), solver.positions("y"), solver.output("density")];
      errors.push(meanSize([...found].map((value, n) => value - density(x[n] - 0.06, y[n] + 0.04))));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order);
  },
);

test.each([KFVS, { ...BEAMS, dimensions: 3, statistics: "bose", splitting: "none" }, { ...BEAMS, dimensions: 3 }])(
  "%j solves a tube alike along x, y and z of a solid grid",
  async (options) => {
    const profiles = [];
    for (const axis of range(3)) {
      const grid = Object.fromEntries([..."xyz"].map((name, n) => [name, { to: 1, cells: n === axis ? 40 : 1 }]));
      const initial = { fugacity: (...at) => (at[axis] < 0.5 ? 0.8 : 0.3), [`u${"xyz"[(axis + 1) % 3]}`]: 0.3 };
      const solver = await solverOf(options, {
        grid,
        initial,
        boundaries: { ["xyz"[axis]]: "wall" },
        time: { dt: 2e-3 },
      });
      solver.advanceTo(0.5);
      profiles.push(["density", "temperature", `u${"xyz"[axis]}`].flatMap((name) => [...solver.output(name)]));
    }
    expect(largest(profiles[0].slice(80))).toBeGreaterThan(0.1);
    expect(largest([1, 2].map((axis) => distance(profiles[axis], profiles[0])))).toBeLessThan(1e-9);
  },
);

test.each([KFVS, BEAMS])("%j lets a stream through the wake of a C-grid, and loses nothing there", async (options) => {
  const setup = {
    grid: { x: { cells: 40 }, y: { cells: 10 } },
    initial: { uy: 0.3 },
    boundaries: { x: "wall", y: "wall" },
  };
  const solver = await solverOf({ ...options, map: "naca" }, setup);
  const start = solver.observe().totals;
  solver.advance(20);
  const { totals, walls } = solver.observe();
  expect(largest([totals.mass / start.mass - 1, totals.energy / start.energy - 1])).toBeLessThan(1e-13);
  expect(walls["y.low"].faces.x.length).toBe(24);
  expect(solver.output("uy")[3]).toBeCloseTo(0.3, 2);
});

test.each([
  ...["boltzmann", "fermi", "bose"].flatMap((statistics) =>
    [1, 2, 3].flatMap((dimensions) => [
      { statistics, dimensions, axes: 1, velocities: dimensions },
      { statistics, dimensions, flux: "beam", transport: ["eno3", "tvd2", "eno2"][dimensions - 1] },
    ]),
  ),
  { statistics: "bose", map: "wedge", transport: "weno3", splitting: "strang" },
  { statistics: "fermi", map: CRUMPLED[3], transport: "upwind" },
  { statistics: "bose", map: "cylinder", flux: "beam", dimensions: 2, beams: "printed" },
])("%j passes its audit, in which every fact is checked", async (options) => {
  const { checks, facts } = await audit({ model: "quantum-euler", options });
  expect([...checks.filter(({ passed }) => !passed), ...facts.filter((fact) => fact.checks.length === 0)]).toEqual([]);
});

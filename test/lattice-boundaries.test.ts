import { describe, expect, test } from "vitest";
import { centreLine, fluxesThrough, mean, stepped, stream } from "./support/lattices.js";
import { distance, largest, leading, relativeDistance, total } from "./support/tools.js";

const hermite = { model: "hermite-lattice", parameters: { tau: 0.5 + Math.sqrt(3) / 4 } };
const gridOf = (cells) => Object.fromEntries(Object.entries(cells).map(([axis, count]) => [axis, { cells: count }]));

/** The mean speed times this is Poiseuille's flow between walls that are `width` apart, on so many rows of nodes. */
function parabola(places, width) {
  const shape = places.map((y) => y * (width - y));
  return shape.map((value) => value / mean(shape));
}
const centres = (count) => Array.from({ length: count }, (_, n) => n + 0.5);

describe("an inflow feeds an outflow", () => {
  test.each(
    leading(4, [
      ["D2Q9", "x", "y", 0.02],
      ["D2Q9", "y", "x", -0.02],
      ["D3Q19", "z", "y", 0.02],
      ["D3Q27", "x", "z", -0.02],
      ["D2Q9", "x", "y", -0.02],
      ["D2Q9", "y", "x", 0.02],
      ...["D3Q19", "D3Q27"].flatMap((lattice) =>
        ["xy", "yz", "zx"].flatMap(([along, across]) => [0.02, -0.02].map((speed) => [lattice, along, across, speed])),
      ),
    ]),
  )(
    "%s along %s, between walls in %s: Poiseuille's flow at the mean speed %d",
    async (lattice, along, across, speed) => {
      const cells = { x: 1, y: 1, ...(lattice !== "D2Q9" && { z: 1 }), [along]: 24, [across]: 8 };
      const boundaries = { ...stream(along, speed), [across]: "wall" };
      const flow = { ...hermite, options: { lattice }, grid: gridOf(cells), initial: { density: 3 }, boundaries };
      const solver = await stepped(flow, 1500);
      const expected = parabola(centres(8), 8).map((share) => 3 * speed * share);
      for (const layer of [0, 12, 23])
        expect(mean(fluxesThrough(solver, along, layer)) / (3 * speed)).toBeCloseTo(1, 6);
      expect(relativeDistance(fluxesThrough(solver, along, speed > 0 ? 23 : 0), expected)).toBeLessThan(1e-3);
    },
  );

  test("a square duct carries the rate of its inflow", async () => {
    const boundaries = { x: "wall", ...stream("y", 0.02), z: "wall" };
    const solver = await stepped({ ...hermite, grid: gridOf({ x: 4, y: 8, z: 4 }), boundaries }, 600);
    expect(mean(fluxesThrough(solver, "y", 7)) / 0.02).toBeCloseTo(1, 6);
  });

  test("a creeping flow does not flicker from step to step", async () => {
    const boundaries = { ...stream("x", 1e-4), y: "wall" };
    const solver = await stepped({ ...hermite, grid: gridOf({ x: 40, y: 6 }), boundaries }, 2000);
    const before = solver.output("ux");
    solver.advance();
    expect(relativeDistance(solver.output("ux"), before)).toBeLessThan(1e-5);
  });

  test("a parabola passes from the inflow on", async () => {
    const profile = (x, y) => 0.05 * 4 * (y / 20) * (1 - y / 20);
    const boundaries = { ...stream("x", 1, profile), y: "wall" };
    const solver = await stepped({ ...hermite, grid: gridOf({ x: 20, y: 20 }), boundaries }, 2500);
    const expected = centres(20).map((y) => profile(0, y));
    for (const layer of [0, 10, 19])
      expect(relativeDistance(fluxesThrough(solver, "x", layer), expected)).toBeLessThan(0.02);
    expect(largest(solver.output("uy"))).toBeLessThan(1e-3);
  });

  test.each(
    leading(2, [
      [2, "x", 0.02],
      [2, "y", -0.02],
      [2, "x", -0.02],
      [2, "y", 0.02],
      ...[3, 4, 6, 9].flatMap((order) => [
        [order, "x", 0.02],
        [order, "y", -0.02],
      ]),
    ]),
  )("graphene of order %d along %s: a parabola at the mean speed %d", async (order, along, speed) => {
    const across = along === "x" ? "y" : "x";
    const grid = gridOf({ [along]: 32, [across]: 16 });
    const boundaries = { ...stream(along, speed), [across]: "wall" };
    const flow = { model: "graphene", options: { order }, grid, initial: { density: 2 }, boundaries };
    const fluxes = fluxesThrough(await stepped(flow, order === 2 ? 1500 : 5000), along, speed > 0 ? 31 : 0);
    expect(Math.abs(mean(fluxes) / (2 * speed) - 1)).toBeLessThan(0.02);
    expect(Math.abs(largest(fluxes) / Math.abs(mean(fluxes)) - 1.5)).toBeLessThan(0.03);
  });

  test("carriers pass a body at the rate of their inflow", async () => {
    const obstacle = (x, y) => Number(Math.hypot(x - 10, y - 6) < 2);
    const flow = {
      model: "graphene",
      grid: gridOf({ x: 28, y: 12 }),
      initial: { obstacle },
      boundaries: stream("x", 0.02),
    };
    expect(Math.abs(mean(fluxesThrough(await stepped(flow, 1500), "x", 27)) / 0.02 - 1)).toBeLessThan(0.02);
  });

  test("a relativistic gas at rest takes the state of its inflow", async () => {
    const flow = { model: "relativistic-lattice", grid: gridOf({ x: 10 }), boundaries: stream("x", -0.2) };
    const solver = await stepped(flow, 2000);
    const found = ["density", "pressure", "ux"].map((name) => solver.output(name)[5]);
    expect(distance(found, [1, 1, -0.2])).toBeLessThan(1e-9);
  });

  test.each([["hermite-lattice", "D3Q27"], ["graphene"], ["relativistic-lattice"]])(
    "%s keeps a slanted stream within any open sides",
    async (model, lattice) => {
      const axes = model === "graphene" ? "xy" : "xyz";
      const initial = Object.fromEntries([...axes].map((axis, n) => [`u${axis}`, 0.03 - 0.025 * n]));
      for (const along of axes) {
        for (const others of ["periodic", "outflow", "pressure", "inflow"]) {
          const sides = Object.fromEntries([...axes].map((axis) => [axis, others]));
          const boundaries = { ...sides, ...stream(along, initial[`u${along}`]) };
          const grid = gridOf(Object.fromEntries([...axes].map((axis) => [axis, 4])));
          const solver = await stepped({ model, options: lattice && { lattice }, grid, initial, boundaries }, 6);
          const speeds = solver.output("ux");
          expect(largest(speeds.map((ux) => ux - 0.03)), `${along} within ${others}`).toBeLessThan(1e-12);
        }
      }
    },
  );

  test("a stream turns a corner to the only outflow", async () => {
    const boundaries = { x: { low: { type: "inflow", ux: 0.02 }, high: "wall" }, y: { low: "wall", high: "outflow" } };
    const solver = await stepped({ ...hermite, grid: gridOf({ x: 8, y: 8 }), boundaries }, 1500);
    expect(total(fluxesThrough(solver, "y", 7)) / (7.5 * 0.02)).toBeCloseTo(1, 1);
  });
});

describe("pressure ends", () => {
  const channel = { grid: gridOf({ x: 16, y: 8 }), y: "wall" };

  test.each([
    [{ type: "pressure", density: 1.003 }, "pressure"],
    [{ type: "pressure", pressure: 1.003 / 3 }, "outflow"],
  ])("%j before %s drives Poiseuille's flow", async (low, high) => {
    const solver = await stepped({ ...hermite, grid: channel.grid, boundaries: { x: { low, high }, y: "wall" } }, 2000);
    const viscosity = (hermite.parameters.tau - 0.5) / 3;
    const expected = centres(8).map((y) => ((0.001 / 16) * y * (8 - y)) / (2 * viscosity));
    expect(relativeDistance(fluxesThrough(solver, "x", 8), expected)).toBeLessThan(1e-3);
  });

  test("they drive carriers at the rate that their viscosity allows", async () => {
    const boundaries = {
      x: { low: { type: "pressure", pressure: 1.005 }, high: { type: "pressure", pressure: 1 } },
      y: "wall",
    };
    const initial = { density: 1, pressure: 1 };
    const solver = await stepped({ model: "graphene", grid: gridOf({ x: 32, y: 16 }), initial, boundaries }, 2000);
    const gradient = 0.005 / (16 * Math.sqrt(3));
    expect(Math.abs(mean(fluxesThrough(solver, "x", 16)) / ((gradient * 16 ** 2) / (12 * 0.375)) - 1)).toBeLessThan(
      0.03,
    );
  });

  test("a creeping flow of carriers between them stops flickering", async () => {
    const boundaries = { x: { low: { type: "pressure", density: 1.0001 }, high: "pressure" }, y: "wall" };
    const solver = await stepped({ model: "graphene", grid: gridOf({ x: 10, y: 6 }), boundaries }, 4000);
    const before = solver.output("ux");
    solver.advance();
    expect(relativeDistance(solver.output("ux"), before)).toBeLessThan(1e-5);
  });

  test("they take no velocity across themselves", async () => {
    const flow = { ...hermite, grid: channel.grid, boundaries: { x: { type: "pressure", ux: 0.1 } } };
    await expect(stepped(flow, 0)).rejects.toThrow("the flow itself sets the velocity");
  });
});

describe("moving walls", () => {
  const lid = (values) => ({ low: "wall", high: { type: "wall", ...values } });
  const cavity = (n, values, tau = 0.8) => ({
    model: "hermite-lattice",
    parameters: { tau },
    grid: gridOf({ x: n, y: n }),
    boundaries: { x: "wall", y: lid(values) },
  });

  test.each([
    ["D2Q9", { x: "wall", y: lid({ ux: 0.1 }) }],
    ["D2Q9", { x: lid({ uy: 0.1 }), y: lid({ ux: (x) => 0.02 * x }) }],
    ["D2Q9", { y: lid({ ux: (x) => 0.02 * x }) }],
    ["D3Q19", { x: "wall", y: lid({ ux: 0.1, uz: 0.05 }), z: "wall" }],
    ["D3Q27", { x: lid({ uy: 0.1, uz: (x, y, z) => 0.01 * y * z }), y: lid({ ux: 0.1, uz: 0.05 }), z: "wall" }],
    ["D3Q27", { z: lid({ ux: (x, y) => 0.01 * x * y, uy: (x, y) => 0.02 * y }) }],
  ])("%s keeps its mass within the walls of row %#", async (lattice, boundaries) => {
    const grid = gridOf({ x: 5, y: 4, ...(lattice !== "D2Q9" && { z: 3 }) });
    const solver = await stepped({ ...hermite, options: { lattice }, grid, boundaries }, 50);
    expect(solver.observe().totals.mass / solver.output("ux").length).toBeCloseTo(1, 13);
    expect(largest(solver.output("ux"))).toBeGreaterThan(0.01);
  });

  test("the cavity converges at second order", async () => {
    const middles = [];
    for (const n of [8, 16, 32]) {
      const line = centreLine((await stepped(cavity(n, { ux: 0.16 / n }), 2 * n * n)).output("ux"), n);
      middles.push((line[n / 2 - 1] + line[n / 2]) / 2 / (0.16 / n));
    }
    expect(Math.log2((middles[0] - middles[1]) / (middles[1] - middles[2]))).toBeGreaterThan(1.8);
  });

  test.each([
    [{ ux: 0.6 }, "InputError", "of a wall or an inflow must be below the speed of sound"],
    [{ uy: 0.05 }, "InputError", "a wall moves only along itself"],
    [{ ux: (x, y, z, t) => (t < 5 ? 0.1 : 0.6) }, "StateError", "must be below the speed of sound"],
    [{ uy: (x, y, z, t) => (t < 5 ? 0 : 0.05) }, "StateError", "uy must be 0, because a wall moves only along itself"],
  ])("a wall that is too fast or crosses itself is refused: row %#", async (values, name, message) => {
    await expect(stepped(cavity(4, values), 10)).rejects.toMatchObject({
      name,
      message: expect.stringContaining(message),
    });
  });

  test.each([
    ["hermite-lattice", 0.6, "below the speed of sound"],
    ["graphene", 1, "below the Fermi speed"],
    ["relativistic-lattice", 1, "below that of light"],
  ])("%s refuses an inflow once it reaches %d", async (model, speed, message) => {
    const boundaries = stream("x", 1, (x, y, z, t) => (t < 5 ? 0.1 : speed));
    await expect(stepped({ model, grid: gridOf({ x: 10 }), boundaries }, 10)).rejects.toThrow(`must be ${message}`);
  });
});

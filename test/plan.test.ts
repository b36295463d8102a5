import { describe, expect, test } from "vitest";
import { range } from "../generator/algebra/lists.js";
import { add, clock, load, plan, report, store } from "../generator/authoring.js";
import { along, reduce, Row } from "../generator/ir/control.js";
import { footprintOf } from "../generator/plan/footprint.js";
import { BACKENDS, createSolver, seeded } from "./support/tools.js";

const density = { name: "density", meaning: "" };
const signatureOf = (ghosts) => ({
  axes: 2,
  ghosts,
  parameters: [],
  inputs: [density],
  outputs: [density],
  totals: [],
  boundaries: {},
  timeStep: { kind: "free", dt: 1 },
});
/** A kernel that writes the sum of what it reads. */
const summing = (name, to, from, ...offsets) => ({
  name,
  purpose: "",
  body: [store(to, 0, add(...offsets.map((offset) => load(from, 0, offset))))],
});
const planned = (step, ghosts = 3, rest = {}) =>
  plan(signatureOf(ghosts), { kernels: [], fields: { f: 1 }, solution: "f", boundaryRules: {}, step, ...rest });
const inWords = (actions) =>
  actions.map(({ kind, kernel = kind, axis = "", halo = [], actions: inner }) =>
    inner ? inWords(inner) : `${kernel}${axis} ${halo.join(" ")}`.trim(),
  );

const flux = summing("flux", "g", "f", [-2], [1]);
const update = summing("update", "f", "g", [], [1]);

test("a footprint has the components and offsets of all rows", () => {
  const row = new Row("q", range(3));
  const [q, offset] = [row.index((n) => 2 * n), row.index((n) => n - 2)];
  expect(footprintOf({ body: [store("g", q, load("f", q, along(1, offset)))] })).toMatchObject({
    reads: [{ field: "f", components: new Set([0, 2, 4]), reach: { 0: [0, 0], 1: [2, 0] } }],
    writes: [{ field: "g", components: new Set([0, 2, 4]) }],
  });
});

describe("a plan", () => {
  test("sweeps the ghosts that later stages read, and fills those of the solution once for each state of it", () => {
    const { step, fields, kernels } = planned([flux, update, flux, update]);
    expect(inWords(step)).toEqual(range(2).flatMap(() => ["ghosts0", "flux 0,1 0,0", "update"]));
    expect([fields, kernels]).toEqual([{ f: 1, g: 1 }, [flux, update]]);
  });

  test("fills corners only for a stage that reads them, and otherwise x last", () => {
    const copy = summing("copy", "g", "f", []);
    const [cross, square] = [[[1], [0, -1]], [[1, -1]]].map((offsets) => summing("use", "f", "g", ...offsets));
    expect(inWords(planned([copy, square]).step)).toEqual(["ghosts", "copy 0,1 1,0", "use"]);
    expect(inWords(planned([copy, cross]).step)).toEqual(["ghosts1", "ghosts0", "copy 0,1 0,0", "copy 0,0 1,0", "use"]);
  });

  test("follows each component to the stage that wrote it", () => {
    const other = { name: "other", body: [store("g", 1, load("f", 0))] };
    expect(inWords(planned([flux, other, update]).step)).toEqual(["ghosts0", "flux 0,1 0,0", "other", "update"]);
  });

  test("runs a kernel again only if the time has changed, or something that it touches", () => {
    const runs = (...stages) => inWords(planned(stages).step).filter((word) => word.startsWith("flux")).length;
    expect(runs(clock(0), flux, clock(0), flux, update)).toBe(1);
    expect(runs(clock(0), flux, clock(1), flux, update)).toBe(2);
    expect(runs(flux, summing("spoil", "g", "f", []), flux, update)).toBe(2);
    const doubling = summing("flux", "f", "f", [], []);
    expect(runs(doubling, doubling)).toBe(2);
  });

  test("prepares for a repeat that may take no round", () => {
    const probe = { name: "probe", body: [reduce("left", "sum", load("f", 0))] };
    const repeat = { kind: "repeat", kernel: probe, stages: [summing("mend", "g", "f", [0, 1])], most: 2 };
    expect(inWords(planned([flux, repeat, update]).step)).toEqual([
      "ghosts0",
      "flux 0,1 0,0",
      ["ghosts", "mend 0,1 0,0"],
      "update",
    ]);
  });

  test("serves the kernels of the boundaries", () => {
    const sides = [0, 1].map((end) => summing(`side${end}`, "loads", "g", [end], [1 - 2 * end]));
    const wall = { kind: "link", kernels: [], loads: ["side0", "side1"] };
    const { beforeLoads } = planned([], 3, { kernels: sides, boundaryRules: { wall }, beforeLoads: [flux] });
    expect(inWords(beforeLoads)).toEqual(["ghosts0", "flux 0,1 0,0"]);
  });

  test.each([
    [() => planned([flux, update], 1), "flux reads f in 2 layers of ghosts, but the signature has 1"],
    [() => planned([update, flux]), "g is read in other cells before a stage has written it"],
    [() => planned([{ ...flux, body: [...flux.body, reduce("n", "sum", 1)] }, update]), /flux writes g, which is read/],
    [() => planned([summing("smooth", "f", "f", [-1], [1])]), /smooth reads f in other cells while it writes it/],
    [() => planned([{ name: "push", body: [store("g", 0, load("f", 0), [1])] }]), /push stores g in another cell/],
    [() => planned([flux, { ...flux }]), "two kernels are called flux"],
  ])("refuses what cannot work: %#", (attempt, message) => expect(attempt).toThrow(message));
});

test("drawn chains of stencils give what plain loops give, on every back end", async () => {
  const random = seeded(3);
  const [nx, ny] = [9, 7];
  const drawOffset = () => range(2).map(() => Math.floor(3 * random()) - 1);
  for (const backend of [...BACKENDS, "typescript", "wasm"]) {
    const stencils = range(3).map(() => range(2).map(drawOffset));
    const fields = ["f", "g", "h", "f"];
    const step = stencils.map((offsets, n) => summing(`pass${n}`, fields[n + 1], fields[n], ...offsets));
    const signature = signatureOf(3);
    const kernels = [
      summing("initialise", "f", "state", []),
      { name: "observe", purpose: "", body: report(signature, { density: load("f", 0) }) },
    ];
    const derive = () => ({ facts: [], ...planned(step, 3, { kernels }) });
    const model = { name: "chain", options: [], signature: () => signature, derive };
    const grid = { x: { cells: nx }, y: { cells: ny } };
    const initial = { density: () => Math.floor(100 * random()) };
    const solver = await createSolver({ model }, { grid, initial }, { backend });
    const at = (values, n, [i, j]) => values[((n + i + nx) % nx) + nx * ((Math.floor(n / nx) + j + ny) % ny)];
    const expected = [...stencils, ...stencils].reduce(
      (values, [a, b]) => values.map((_, n) => at(values, n, a) + at(values, n, b)),
      [...solver.output("density")],
    );
    solver.advance(2);
    expect([...solver.output("density")]).toEqual(expected);
  }
});

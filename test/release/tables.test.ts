/** States that the examples lack. Each of those starts from its own final.csv in examples.test.ts. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { distance, largest, run } from "../support/tools.js";

const backend = "wasm";
const grid = { x: { from: 0, to: 1, cells: 12 } };
const wave = (mean) => `${mean} * (1 + 0.1 sin(2 pi x))`;
const SPINS = { modes: 32, box: 8, angles: 2, radii: 2 };

/** For each, the model, its options, the initial fields, the outputs that make it what it is called, and the rest of its case. */
const STATES = {
  "a condensate in a fluid": ["quantum-euler", { statistics: "bose" }, { density: wave(100) }, ["condensate"]],
  "a condensate in Hermite modes, between walls": [
    "quantum-hermite",
    { order: 4 },
    { density: wave(100) },
    ["condensate"],
    { parameters: { theta0: -1 }, boundaries: { x: "wall" } },
  ],
  "a massless condensate": ["juttner", { statistics: "bose", order: 2 }, { density: wave(1) }, ["condensate"]],
  "a massive condensate": ["juttner", { statistics: "bose", order: 2, mass: 1 }, { density: wave(1) }, ["condensate"]],
  "bosons in a plane whose fugacity rounds to 1": [
    "quantum-euler",
    { statistics: "bose", dimensions: 2 },
    { density: wave(50) },
  ],
  "fermions that have undershot their ground state": [
    "quantum-euler",
    { statistics: "fermi" },
    { density: "x < 0.5 ? 1 : 0.4", temperature: 1e-3 },
    [],
    { grid: { x: { from: 0, to: 1, cells: 100 } }, time: { steps: 40 } },
  ],
  "degenerate fermions on nodes": ["semiclassical-bgk", { statistics: "fermi", points: 40 }, { fugacity: wave(100) }],
  "degenerate fermions in Hermite modes": [
    "quantum-hermite",
    { order: 4 },
    { density: wave(100), temperature: 0.05 },
    [],
    { parameters: { theta0: 1, knudsen: 0 } },
  ],
  "degenerate relativistic fermions": ["juttner", { statistics: "fermi", order: 2 }, { chemicalPotential: wave(20) }],
  "free particles": [
    "juttner",
    { particles: "free", mass: 1, order: 2 },
    { temperature: wave(1) },
    [],
    { parameters: { tau: 0 } },
  ],
  "a gas between walls that take its temperature": [
    "vielbein",
    {},
    { temperature: wave(2) },
    [],
    { boundaries: { x: "wall" } },
  ],
  "a gas whose rotation is colder": [
    "rarefied",
    { collision: "morse-holway", internal: "summed" },
    { temperature: wave(2), internalTemperature: 1 },
    ["internalTemperature"],
  ],
  "spins that point along x and y, and in half the line nowhere": [
    "spin-boltzmann",
    SPINS,
    { muUp: "x < 0.5", up: [1, "x", 0] },
    ["spinX", "spinY"],
    { time: { steps: 0 } },
  ],
};
const FIELDS = /^(density|pressure|temperature|internalTemperature|chemicalPotential|condensate|ux|spin.)$/;

test.each(Object.keys(STATES))("%s: a run that starts from its own final.csv has the same state", async (name) => {
  const [model, options, initial, marks = [], rest = {}] = STATES[name];
  const flow = { model, options, grid, initial, time: { steps: 4 }, ...rest };
  const first = await run(flow, { backend });
  for (const mark of marks) expect(largest(first.final[mark]), mark).toBeGreaterThan(0.1);
  if (name.includes("undershot")) expect(first.summary.repairs.tooCold).toBeGreaterThan(0);

  const again = { ...flow, options: first.summary.options, initial: { file: join(first.out, "final.csv") } };
  const { final } = await run({ ...again, time: { steps: 0 } }, { backend });
  // Spins are sampled at the nodes, where the others are fitted to their moments.
  const tolerance = model === "spin-boltzmann" ? 1e-6 : 1e-9;
  for (const field of Object.keys(final).filter((column) => FIELDS.test(column)))
    expect(distance(final[field], first.final[field]), field).toBeLessThan(
      tolerance * Math.max(1, largest(first.final[field])),
    );
  if (flow.boundaries) await run({ ...again, time: { steps: 1 } }, { backend });
});

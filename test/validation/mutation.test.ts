import { expect, test } from "vitest";
import { mutate } from "../support/mutants.js";
import { total } from "../support/tools.js";

const share = ({ tried, survivors }) => `${tried - survivors.length} of ${tried}`;
const reportOf = (tallies) =>
  Object.entries(tallies)
    .flatMap(([kind, tally]) => [`${kind}: ${share(tally)}`, ...tally.survivors.map((line) => `survived: ${line}`)])
    .join("\n");

test.for([
  ["hermite-lattice", { forced: true }],
  ["hermite-lattice", { lattice: "D3Q19" }],
  ["graphene", {}],
  ["graphene", { order: 3 }],
  ["relativistic-lattice", { relaxation: "etaOverS", units: "physical", latticeSpeed: 10 }],
  ["juttner", { axes: 1 }],
  ["juttner", { order: 2, dimensions: 2 }],
  ["juttner", { axes: 1, mass: 1, statistics: "fermi" }, 200],
  ["quantum-hermite", { order: 4, axes: 1, velocities: 2 }, 200],
  ["semiclassical-bgk", { points: 12, statistics: "fermi", relaxation: "knudsen" }, 200],
  ["ultrarelativistic", { reach: 4 }, 150],
  ["ultrarelativistic", { axes: 2 }, 100],
  ["ultrarelativistic-radial", { dimensions: 3 }],
])(
  "the generated tests of %s with %j miss at most 1 in 100 mutants, beside those that no flow can show",
  async ([model, options, most = 600], { annotate }) => {
    const { whole, byBehaviour } = await mutate({ model, options }, most);
    const [tried, survivors] = [
      total(Object.values(whole).map((kind) => kind.tried)),
      Object.values(whole).flatMap((kind) => kind.survivors),
    ];
    await annotate(`${reportOf(whole)}\nscaled, by behaviour alone: ${share(byBehaviour())}`);
    // docs/packages.md gives the shares with these: terms of the Fermi and Bose series, and guards such as + 1e-50.
    const elsewhere = survivors.filter((line) => !/^\w*_(fermi|bose)UpTo|\+ 1e-(50|300);$/.test(line));
    expect(elsewhere.length / tried).toBeLessThanOrEqual(0.01);
  },
);

// These suites fall short of 99%, as docs/packages.md says. The floors keep them from getting worse.
test.for([
  ["rarefied", { collision: "shakhov", points: 8 }, 200, 0.85],
  ["rarefied", { collision: "morse-holway", levels: 2, points: 6, map: "cylinder" }, 150, 0.86],
  ["quantum-euler", { axes: 1, statistics: "boltzmann" }, 200, 0.87],
  ["vielbein", { map: "polar", axes: 1 }, 200, 0.87],
  ["relativistic-euler", {}, 150, 0.73],
  ["relativistic-euler", { flux: "simplified-bgk" }, 100, 0.87],
  ["relativistic-euler", { flux: "grp" }, 100, 0.83],
  ["relativistic-mhd", { flux: "kinetic" }, 100, 0.79],
  ["relativistic-mixture", {}, 150, 0.86],
])(
  "the generated tests of %s with %j catch every changed constant, and most flipped signs",
  async ([model, options, most, floor], { annotate }) => {
    const { whole } = await mutate({ model, options }, most);
    await annotate(reportOf(whole));
    const { "sign in a kernel": signs, ...constants } = whole;
    expect(Object.values(constants).flatMap(({ survivors }) => survivors)).toEqual([]);
    expect((signs.tried - signs.survivors.length) / signs.tried).toBeGreaterThanOrEqual(floor);
  },
);

import { expect, test } from "vitest";
import { mutate } from "../support/mutants.js";
import { total } from "../support/tools.js";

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
  ["uehling-uhlenbeck", { statistics: "bose" }, 100],
  ["rarefied", { collision: "shakhov", points: 8 }, 200],
  ["rarefied", { collision: "morse-holway", levels: 2, points: 6, map: "cylinder" }, 150],
  ["quantum-euler", { axes: 1, statistics: "boltzmann" }, 200],
  ["spin-boltzmann", { modes: 6, angles: 4, box: 6 }, 200],
  ["vielbein", { map: "polar", axes: 1 }, 200],
  ["relativistic-euler", {}, 150],
  ["relativistic-euler", { flux: "simplified-bgk" }, 100],
  ["relativistic-euler", { flux: "grp" }, 100],
  ["relativistic-mhd", { flux: "kinetic" }, 100],
  ["relativistic-mixture", {}, 150],
  ["ultrarelativistic", { reach: 4 }, 150],
  ["ultrarelativistic", { axes: 2 }, 100],
  ["ultrarelativistic-radial", { dimensions: 3 }],
])(
  "the generated tests of %s with %j miss at most 1 in 100 mutants, beside those in the Fermi and Bose series",
  async ([model, options, most = 600], { annotate }) => {
    const { whole, byBehaviour } = await mutate({ model, options }, most);
    const share = ({ tried, survivors }) => `${tried - survivors.length} of ${tried}`;
    const [tried, survivors] = [
      total(Object.values(whole).map((kind) => kind.tried)),
      Object.values(whole).flatMap((kind) => kind.survivors),
    ];
    await annotate(
      [
        ...Object.entries(whole).map(([kind, tally]) => `${kind}: ${share(tally)}`),
        `scaled, by behaviour alone: ${share(byBehaviour())}`,
        ...survivors.map((line) => `survived: ${line}`),
      ].join("\n"),
    );
    // docs/packages.md gives the share with those, which misses the limit, and says why no flow can show them.
    const elsewhere = survivors.filter((line) => !/^\w*_(fermi|bose)UpTo/.test(line));
    expect(elsewhere.length / tried).toBeLessThanOrEqual(0.01);
  },
);

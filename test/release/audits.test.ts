import { test } from "vitest";
import { expectSoundAudit } from "../support/audits.js";

// test/audit.test.ts has more, and packages.test.ts audits every model of the catalogue as it generates it.
test.each([
  // So many populations are tried on a second thread.
  ["juttner", { order: 6 }],
  ["graphene", { order: 3, integrals: "cubic" }],
  ["quantum-hermite", { order: 4, dimensions: 2 }],
  ["uehling-uhlenbeck", { statistics: "bose" }],
  ["spin-boltzmann", { modes: 10, angles: 6, radii: 7, box: 5 }],
  ["juttner", { particles: "free", geometry: "bjorken", statistics: "bose", order: 2 }],
  ["juttner", { particles: "free", axes: 1, order: 2, statistics: "fermi", mass: 1, relaxation: "etaOverS" }],
  ["juttner", { particles: "free", dimensions: 2, order: 2, mass: 2, relaxation: "powerLaw" }],
  ["juttner", { dimensions: 2, statistics: "bose", mass: 1, relaxation: "etaOverS", directions: 7 }],
  ["juttner", { axes: 1, statistics: "fermi", mass: 140, referenceTemperature: 200 }],
  ["juttner", { geometry: "bjorken", mass: 1 }],
  ["relativistic-lattice", { eos: "ideal", diagnostics: true }],
  ["relativistic-euler", { axes: 3, levelSet: true }],
  ["relativistic-euler", { flux: "beam", axes: 2 }],
  ["quantum-hermite", { order: 5, statistics: "fermi", axes: 0 }],
  ["quantum-hermite", { order: 3, axes: 1, polylog: "gauss-hermite", centreUx: 0.3, reconstruction: "none" }],
  ["semiclassical-bgk", { statistics: "bose", nodes: "uniform", transport: "tvd", stepping: "explicit", scale: 2.5 }],
  ["relativistic-euler", { flux: "simplified-bgk", axes: 2 }],
  ["relativistic-euler", { flux: "bgk" }],
  ["relativistic-euler", { flux: "hlle", eos: "synge" }],
  ["relativistic-mhd", {}],
  ["relativistic-mhd", { flux: "kinetic", eos: "ultrarelativistic" }],
  ["relativistic-mixture", { axes: 2, species: 3 }],
  ["relativistic-mixture", { order: 1, merging: true }],
  ["relativistic-euler", { flux: "grp" }],
  ["relativistic-euler", { flux: "grp", axes: 2, velocities: 3, alpha: "rational", update: "adaptive" }],
  ["ultrarelativistic", {}],
  ["ultrarelativistic", { interpolation: "printed", correction: "antidiffusive", reach: 5 }],
  ["ultrarelativistic", { axes: 2, reach: 3 }],
  ["ultrarelativistic", { axes: 3 }],
  ["ultrarelativistic-radial", {}],
  ["ultrarelativistic-radial", { dimensions: 3 }],
])("%s with %j passes its audit, in which every fact is checked", expectSoundAudit);

/** Parts of the finite-volume solver by themselves. */
import { range } from "../../generator/algebra/lists.js";
import { Mesh } from "../../generator/numerics/geometry/mesh.js";
import { exact, less, mul, NEVER } from "../../generator/ir/build.js";
import { load, Row, store } from "../../generator/ir/control.js";
import { splittingOf } from "../../generator/models/quantum-euler/derive.js";
import { Gas } from "../../generator/models/quantum-euler/gas.js";
import { report } from "../../generator/engines/state.js";
import { plan } from "../../generator/plan/plan.js";
import { splitStep } from "../../generator/engines/conservation/split-step.js";
import { RECONSTRUCTIONS } from "../../generator/numerics/reconstruction.js";
import { beamFluxes } from "../../generator/engines/conservation/split-flux.js";
import { sweep } from "./kernel.js";

const given = (from, count) => range(count).map((n) => load("given", from + n));

/** What `outputsOf` makes of each state's closure and split fluxes. */
export async function split(options, states, outputsOf) {
  const { velocities } = options;
  const splitting = splittingOf(new Gas(options));
  const [alpha, temperature, density, pressure] = given(0, 4);
  const closure = splitting.closure({
    ...{ alpha, temperature, density, pressure },
    condensed: NEVER,
  });
  const halves = splitting.halves({ density, pressure, velocity: given(4, velocities), closure }, given(7, 3));
  const outputs = outputsOf(closure, halves.flat());
  const rows = states.map(({ z, T, n, P, U, normal = [1, 0, 0], s = 0 }) => [
    ...[Math.log(z), T, n, P, ...range(3).map((i) => U[i] ?? 0), ...normal, s],
  ]);
  const { found } = await sweep(
    "wasm",
    outputs.map((value, n) => store("found", n, value)),
    rows[0].map((_, n) => rows.map((row) => row[n])),
    outputs.length,
  );
  return states.map((_, cell) => found.map((column) => column[cell]));
}

/** Linear advection by ENO3, as a model. */
export function singleBeam(speed) {
  const density = { name: "density", meaning: "what the beam carries" };
  const signature = {
    ...{ axes: 1, ghosts: 3, parameters: [], inputs: [density], outputs: [density], totals: [] },
    ...{ boundaries: {}, timeStep: { kind: "paced", cfl: 0.4, limit: 1 } },
  };
  const beams = { row: new Row("beam", [0]), of: (cell) => ({ velocity: [exact(speed)], carried: cell }) };
  const law = {
    ...{ conserved: 1, components: 1, close: () => ({ closure: [], checks: [] }), fastest: () => exact(1) },
    ...{ flux: ([value], [area]) => [mul(speed, value, area)], isPossible: ([value]) => less(0, value) },
  };
  const stepping = { axes: 1, mesh: new Mesh("none", 1), law, order: 1, split: false };
  const fluxes = beamFluxes({ ...stepping, reconstruction: RECONSTRUCTIONS.eno3 }, beams, 0);
  const { step } = splitStep(stepping, signature, [fluxes]);
  const ends = [
    { name: "initialise", purpose: "", body: [store("f", 0, load("state", 0))] },
    { name: "observe", purpose: "", body: report(signature, { density: load("f", 0) }) },
  ];
  const outline = { step, kernels: ends, fields: { f: 1 }, solution: "f", boundaryRules: {} };
  const derivation = { facts: [], ...plan(signature, outline) };
  return { name: "beam", options: [], signature: () => signature, derive: () => derivation };
}

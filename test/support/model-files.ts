/** Model files, and the flows whose values are known for them. */
import { readFileSync } from "node:fs";
import { createSolver, example, fixture, largest, newFile, relativeDistance, run, total } from "./tools.js";

export const REFERENCE = fixture("model-files");
export const modelFile = (name) => example(`models/${name}.model.yaml`);
export const line = (cells, from = 0, to = 1) => ({ x: { from, to, cells } });
export const firstCell = (solver) =>
  Object.fromEntries(solver.description.outputs.map(({ name }) => [name, solver.output(name)[0]]));

/** A copy of an example with each text replaced by the next. */
export function edited(name, ...texts) {
  let text = readFileSync(modelFile(name), "utf8");
  for (let n = 0; n < texts.length; n += 2) {
    if (!text.includes(texts[n])) throw new Error(`${name} has no ${texts[n]}`);
    text = text.replace(texts[n], texts[n + 1]);
  }
  return newFile("own.model.yaml", text);
}

/** The classical BGK gas. */
export function classicalGas(dimensions, nodes, more = {}) {
  const axes = [..."xyz"].slice(0, dimensions);
  return {
    name: "gas",
    kind: "kinetic",
    parameters: { tau: 0.1 },
    momentum: { dimensions, energy: "p^2 / 2", weight: "exp(-E)", nodes },
    state: { n: 1, T: 1, ...Object.fromEntries(axes.map((axis) => [`u${axis}`, 0])) },
    equilibrium: `n / (2 pi T)^(${dimensions}/2) * exp(-(${axes.map((axis) => `(p${axis} - u${axis})^2`).join(" + ")}) / (2 T))`,
    collision: { rate: "1 / tau", conserves: [1, "E", ...axes.map((axis) => `p${axis}`)] },
    outputs: { N: "integral(f)" },
    ...more,
  };
}

/** The largest error of any field over that field's largest value. The cells' centres include the reference's points. */
export async function errorOfFlow(model, cells = 256) {
  const { initial, end, fields } = REFERENCE.flows[model];
  const grid = line(cells, -0.5 / cells, 1 - 0.5 / cells);
  const { final } = await run({ model: modelFile(model), grid, initial, time: { end } });
  const sampled = (name) => final[name].filter((_, n) => n % (cells / 16) === 0);
  return largest(Object.entries(fields).map(([name, values]) => relativeDistance(sampled(name), values)));
}

/** The heat flux of phonons between black walls, over its ballistic value. */
export async function greyFlux(thickness, cells) {
  const solver = await createSolver(
    { model: modelFile("callaway") },
    {
      grid: line(cells),
      parameters: { tauNormal: Infinity, tauResistive: 1 / thickness },
      boundaries: { x: { low: { type: "inflow", temperature: 1.1 }, high: { type: "inflow", temperature: 1 } } },
    },
  );
  solver.advanceTo(25 + 3.5 * thickness);
  return solver.output("heatFluxX")[cells / 2] / ((Math.PI ** 5 / 15) * (1.1 ** 4 - 1));
}

/** That of carriers between diffuse walls. */
export async function mobilityOf({ tauCarriers, tauImpurities, mobility }, cells) {
  const parameters = { tauCarriers, tauImpurities, drive: 0.001 };
  const solver = await createSolver(
    { model: modelFile("dirac-fluid") },
    { grid: line(cells), parameters, boundaries: { x: "diffuse" } },
  );
  solver.advanceTo(10 * mobility + 5);
  return total(solver.output("momentumY")) / total(solver.output("number")) / parameters.drive;
}

/** That of a classical gas between diffuse walls. */
export async function flowRateOf(delta, cells) {
  const gas = classicalGas(2, { x: 24, y: 4 }, { force: { y: 1e-4 } });
  const model = { ...gas, momentum: { ...gas.momentum, weight: "exp(-2 E)" }, state: { ...gas.state, T: 0.5 } };
  const solver = await createSolver(
    { model },
    { grid: line(cells), parameters: { tau: 1 / delta }, boundaries: { x: "diffuse" } },
  );
  solver.advanceTo(delta < 1 ? 80 : 40);
  return total(solver.output("uy")) / cells / 1e-4;
}

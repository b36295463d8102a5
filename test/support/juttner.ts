import { range } from "../../generator/algebra/lists.js";
import { deriveMomenta } from "../../generator/models/juttner/momenta.js";
import { distance, fixture, run, total, valueAt } from "./tools.js";

export const REFERENCE = fixture("juttner");

/** Each population's p^μ, with the share of the measure that it stands for. */
export function momentaOf(options) {
  const { energies, directions } = deriveMomenta(options);
  const double = ({ value }) => value.toNumber();
  return directions.flatMap(({ cosines, weight }) =>
    energies.map((node) => ({
      p: [double(node.energy), ...cosines.map((cosine) => double(node.momentum) * double(cosine))],
      weight: double(node.weight) * double(weight),
    })),
  );
}

export const populationsOf = (solver, field, cell = 0) =>
  range(solver.description.fields[field]).map((q) => solver.read(field, q)[cell]);
export const moment = (momenta, f, ...indices) =>
  total(momenta.map(({ p }, q) => indices.reduce((product, mu) => product * p[mu], f[q])));

export function tube({ d, nL, PL, nR, PR }, options, tau, cells) {
  return {
    model: "juttner",
    options: { dimensions: d, ...options },
    parameters: { tau },
    grid: { x: { from: -1, to: 1, cells } },
    initial: { density: `x < 0 ? ${nL} : ${nR}`, pressure: `x < 0 ? ${PL} : ${PR}` },
    boundaries: { x: "outflow" },
    time: { end: 0.8 },
  };
}

/** The largest error of n, P and u against a profile of the reference. */
export async function tubeError(problem, profile, options, tauOverTime, cells) {
  const { final } = await run(tube(problem, options, 0.8 * tauOverTime, cells));
  const sampled = (name) => problem.w.map((w) => valueAt(final.x, final[name], 0.8 * w));
  return Math.max(
    distance(sampled("density"), profile.n),
    distance(sampled("pressure"), profile.P),
    distance(sampled("ux"), profile.u),
  );
}

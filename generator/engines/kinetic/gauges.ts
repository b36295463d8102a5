/** How well the nodes along each coordinate resolve the gas. */
import { combined, numeral } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { abs, exact, max, mul, sub } from "../../ir/build.js";
import { load } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { gauge } from "../state.js";
import type { Kinetics } from "./kinetics.js";
import type { State } from "./phase-space.js";
import { gaugedOf } from "./properties.js";

export function gaugesOf(kinetics: Kinetics, state: State): Statement[] {
  const { system, symmetry, reduced, resolution, nodes } = kinetics;
  const { miss, detail } = gaugedOf(system, symmetry, reduced);
  const row = nodes.row();
  const equilibrium = kinetics.equilibrium(state, row);
  const momentOf = (psi: Formula, of: Expr): Expr => row.sum(mul(kinetics.measure(psi, state, row), of));
  const amount = momentOf(numeral(1), abs(equilibrium));
  const moments = reduced.terms[0].conserves.length > 0 ? reduced.terms[0].conserves : [numeral(1)];

  // The equilibrium's moments are summed again with more nodes.
  const misses = miss.flatMap((option) => {
    const count = resolution.counts[option];
    const finer = kinetics.nodesFor({
      ...resolution,
      counts: { ...resolution.counts, [option]: count + 4 * Math.ceil(count / 16) },
    });
    const other = finer.row();
    const shares = moments.map((psi) => {
      const better = other.sum(
        mul(kinetics.measure(psi, state, other, finer), kinetics.equilibrium(state, other, finer)),
      );
      return formula({
        better,
        found: momentOf(psi, equilibrium),
        size: momentOf(combined("abs", psi), abs(equilibrium)),
      })`
        abs(better - found) / (max(size, abs(better)) + 1e-300)`;
    });
    return gauge(`${option}Miss`, mul(max(...shares), amount), amount);
  });

  // Signs in turns, which fade out towards each cut so that nothing smooth is mistaken for them.
  const details = detail.flatMap((option, n) => {
    const coordinate = nodes.coordinates.findIndex((one) => one.option === detail[n]);
    const { span } = nodes.coordinates[coordinate];
    const pattern = row.constant(`${option}.finest`, (q) => {
      const k = nodes.placeOf(q, coordinate);
      return exact(span < 3 ? 0 : Number(((-1) ** k * Math.sin((Math.PI * ((k % span) + 0.5)) / span)).toFixed(6)));
    });
    return gauge(
      `${option}Detail`,
      abs(momentOf(numeral(1), mul(pattern, sub(load("f", own(row)), equilibrium)))),
      amount,
    );
  });
  return [...misses, ...details];
}

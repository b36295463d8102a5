/** Checks of `numerics/incomplete-polylog.ts`, by the shares of a sphere that lie between two planes. */
import { range } from "../algebra/lists.js";
import { total } from "../algebra/long.js";
import { SIGNS } from "../exact/ideal-gas.js";
import { incompletePolylogs, PANEL_POINTS } from "../numerics/incomplete-polylog.js";
import type { Statistics } from "../numerics/quantum-gas.js";
import { checkApproximation, exactly } from "./approximations.js";
import { type Auditor, type Pair, Wide } from "./auditor.js";
import { betweenPlanes, EVERYWHERE } from "./slab-integrals.js";

const ALPHAS = { boltzmann: [-20, 0, 3], fermi: [-20, -0.5, 1.5, 6, 45, 1000], bose: [-20, -1, -0.1, -1e-3, -1e-12] };
/** Up to the tail of the Gaussian. Those of degenerate fermions are stretched, so that the fourth is at their edge. */
const SPEEDS = [0.02, -0.5, 1.3, 2, -3.4, 7];

/** @param order That of the first Qerf, which is the density's in twice as many dimensions. */
export async function checkIncompletePolylogs(auditor: Auditor, statistics: Statistics, order: number): Promise<void> {
  auditor.equal("panel.exact", `the rule of a panel integrates powers below ${2 * PANEL_POINTS} exactly`, () =>
    range(2 * PANEL_POINTS).map((power): Pair => {
      const terms = range(PANEL_POINTS).map((k) =>
        auditor
          .value(`panel.node[${k}]`)
          .pow(power)
          .times(auditor.value(`panel.weight[${k}]`)),
      );
      return [total(terms), Wide.div(1, power + 1)];
    }),
  );
  const densityAt = (index: number, alpha: number, planes: readonly [number, number]): number =>
    betweenPlanes({ dimensions: 2 * index, sign: SIGNS[statistics], alpha }, planes, () => 1);
  const stretched = (alpha: number, s: number): number =>
    alpha > 4 ? Math.sign(s) * Math.min((Math.abs(s) * Math.sqrt(alpha)) / 2, Math.sqrt(alpha + s * s)) : s;
  await checkApproximation(auditor, {
    id: "bound.incomplete",
    what: `Qerf of the orders ${order} and ${order + 1}, and Qexp of ${order + 0.5} and ${order + 1.5},`,
    bound: 1e-12,
    points: ALPHAS[statistics].flatMap((alpha) => SPEEDS.map((s) => [alpha, stretched(alpha, s)])),
    graph: ([alpha, s]) => Object.values(incompletePolylogs(statistics, order, alpha, s)).flat(),
    exact: ([alpha, s]) => {
      const reach = Math.SQRT2 * Math.abs(s);
      const erfs = [0, 1].map((k) => Math.sign(s) * densityAt(order + k, alpha, [-reach, reach]));
      return [...erfs, ...[0.5, 1.5].map((k) => densityAt(order + k, alpha - s * s, EVERYWHERE))].map(exactly);
    },
  });
}

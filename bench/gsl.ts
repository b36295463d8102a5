/** The generated Fermi-Dirac functions beside those of the GNU Scientific Library, where that is installed. */
import { range } from "../generator/algebra/lists.js";
import { bindRow, unitOf } from "../generator/audit/single-kernel.js";
import { load, store } from "../generator/ir/control.js";
import { polylogs } from "../generator/numerics/polylog.js";
import { beside, openNative } from "./libraries.js";
import { type Figure, race } from "./measure.js";

const POINTS = 2048;
/** GSL counts the orders from one lower. */
const RIVALS = [
  [0.5, "mhalf"],
  [1.5, "half"],
  [2, "1"],
  [2.5, "3half"],
  [3, "2"],
] as const;
const RANGES = [
  [-10, 0],
  [0, 40],
];

const loopOver = (name: string): string => `void loop_${name}(const double *alphas, double *values, int count) {
  for (int n = 0; n < count; n++) values[n] = gsl_sf_fermi_dirac_${name}(alphas[n]);
}`;

export function polylog(): Promise<Figure[]> {
  const source = ["#include <gsl/gsl_sf_fermi_dirac.h>", ...RIVALS.map(([, name]) => loopOver(name))].join("\n");
  return beside({ title: "GSL, such as Debian's libgsl-dev", link: "gsl", source }, async (bind) => {
    const figures: Figure[] = [];
    for (const [order, name] of RIVALS) {
      const unit = unitOf([store("found", 0, polylogs("fermi", load("given", 0), order)[Math.ceil(order)])]);
      const ours = await openNative(unit);
      const theirs = bind(`void loop_${name}(const double *alphas, double *values, int count)`);
      for (const [from, to] of RANGES) {
        // In ascending order, so that GSL's branches are foreseen.
        const alphas = Float64Array.from(range(POINTS), (n) => from + ((to - from) * (n + 0.5)) / POINTS);
        const [values, row] = [new Float64Array(POINTS), bindRow(ours, unit, [alphas], 1)];
        const [generated, gsl] = race([row.run, () => theirs(alphas, values, POINTS)]);
        const difference = Math.max(...row.found(0).map((value, n) => Math.abs(value / values[n] - 1)));
        const what = `order ${order}, alpha from ${from} to ${to}: ${((1e9 * generated) / POINTS).toFixed(1)} ns, within ${difference.toExponential(0)} of GSL; speed over GSL's`;
        figures.push({ what, value: gsl / generated, atLeast: 5 });
      }
    }
    return figures;
  });
}

import { meanSize } from "./quantum.js";
import { largest, total, valueAt } from "./tools.js";

export const STATE = ["density", "pressure", "ux", "uy", "uz", "by", "bz"];

/** Within a fan, the cubic through the nearest of its edges and its samples. */
function exactDensity({ t, states, speeds, fans }, x) {
  const edges = speeds.map((pair) => pair.map((speed) => 0.5 + speed * t));
  const n = edges.findIndex(([, high]) => x < high);
  if (n < 0 || x < edges[n][0]) return states.at(n)[0];
  const near = [[edges[n][0], states[n][0]], ...fans[n], [edges[n][1], states[n + 1][0]]]
    .toSorted(([a], [b]) => Math.abs(a - x) - Math.abs(b - x))
    .slice(0, 4);
  return total(near.map(([a, y]) => near.reduce((term, [b]) => (a === b ? term : (term * (x - b)) / (a - b)), y)));
}

export const densityError = (tube, { x, density }) => meanSize(x.map((at, i) => density[i] - exactDensity(tube, at)));

/** The largest error in the middle of a plateau wider than 0.03. Velocities and fields are measured against at least 1. */
export function plateauError({ t, states, speeds }, final) {
  const errors = speeds.slice(1).flatMap(([to], n) => {
    const from = speeds[n][1];
    if ((to - from) * t <= 0.03) return [];
    return states[n + 1].map((value, q) => {
      const found = valueAt(final.x, final[STATE[q]], 0.5 + (t * (from + to)) / 2);
      return (found - value) / Math.max(q < 2 ? 0 : 1, Math.abs(value));
    });
  });
  return errors.length > 0 ? largest(errors) : NaN;
}

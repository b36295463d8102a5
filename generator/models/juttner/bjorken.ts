/**
 * Boost-invariant expansion along x: ∂f/∂t = (p_x/t) ∂f/∂p_x in proper time t (Baym 1984). Integrating by parts against
 * any ψ(E, ξ) gives
 *
 *   t d/dt ∫dΠ f ψ = -∫dΠ f [(1 - ξ² p²/E²) ψ + ξ² (p²/E) ∂ψ/∂E + ξ (1 - ξ²) ∂ψ/∂ξ].
 *
 * With ψ the polynomial that is 1 at one node and 0 at the others, this is the equation of that node's population.
 * The laws of particles and energy then hold exactly.
 */
import type { Long } from "../../algebra/long.js";
import { eachRowOf, ratesIn } from "../../engines/kinetic/forces.js";
import { cardinals } from "../../engines/kinetic/lines.js";
import { div, fact, parameter } from "../../ir/build.js";
import { load, store } from "../../ir/control.js";
import type { Constant } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { long } from "../../notation/longs.js";
import type { ExplicitTerm } from "../../numerics/evolution.js";
import type { Momenta } from "./momenta.js";

const SOURCE = "Baym 1984";

/** [i][k]: factor(k) times the slope at node k of the polynomial that is 1 at node i and 0 at the others. */
function slopes(id: string, meaning: string, nodes: readonly Long[], factor: (k: number) => Long): Constant[][] {
  return cardinals(nodes).slopes.map((row, i) =>
    row.map((slope, k) => {
      return fact(
        `bjorken.${id}[${i}][${k}]`,
        `${meaning} of cardinal polynomial ${i}, at node ${k}`,
        SOURCE,
        slope.times(factor(k)),
      );
    }),
  );
}

export function bjorkenExpansion(momenta: Momenta): ExplicitTerm {
  const { energies, directions } = momenta;
  const nodes = directions.map(({ cosines }) => cosines[0].value);
  const radial = slopes(
    "radial",
    "p^2/E d/dE",
    energies.map(({ kinetic }) => kinetic),
    (r) => energies[r].momentum.value.times(energies[r].speed.value),
  );
  const angular = slopes("angular", "xi (1 - xi^2) d/dxi", nodes, (j) => long({ xi: nodes[j] })`xi - xi^3`);

  const body = eachRowOf("bjorken.angular", angular, (row, turning) => {
    const f = energies.map((_, r) =>
      load(
        "f",
        row.index((j) => j * energies.length + r),
      ),
    );
    const xi = row.constant("direction.x", (j) => directions[j].cosines[0]);
    return energies.map(({ speed }, r) => {
      const ring = directions.map((_, k) => load("f", k * energies.length + r));
      const loss = formula({ f, ring, r, xi, speed, radial, turning })`
        cooling = xi^2 (dot(radial[r], f) - speed^2 f[r])
        sum(f[r], cooling, dot(turning, ring))`;
      return store(
        "loss",
        row.index((j) => j * energies.length + r),
        loss,
      );
    });
  });
  const purpose = "What each population loses to the expansion, per logarithm of time.";
  return ratesIn("loss", [{ name: "expand", purpose, singleLane: true, body: [body] }], div(-1, parameter("time")));
}

/** Free flight along x, Eqs. 5.3, 5.4 and 6.28, in a panel of directions for each cell that is crossed. */
import { range } from "../../algebra/lists.js";
import { exact, mul, named, sub } from "../../ir/build.js";
import { forEach, index, Row, store } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { equations } from "../../notation/graph.js";
import { minmod } from "../../numerics/reconstruction.js";
import { lorentzOf, type State, velocityOf } from "../../numerics/relativistic/gas.js";
import { cellsCrossed, type Flight, unitRule } from "./flight.js";
import { type Rank, RANKS } from "./fluid.js";
import type { FlightOptions } from "./options.js";

/** The reduced density that takes off from the cell at an offset. */
export type Distribution = (offset: number, rank: Rank, xi: Expr) => Expr;

/** A flight ends the share `past` of a cell beyond the centre of one. This is what that cell gets, and what the next does. */
function shares({ order, interpolation }: FlightOptions, f: (offset: number) => Expr, past: Expr): Expr[] {
  const own = named("f", f(0));
  const linear = equations({ own, past })`
    eta   = 1 - past
    near  = eta own
    far   = past own
    bulge = 0.5 eta past`;
  if (order === 1) return [linear.near, linear.far];

  const curved = equations({ past, minmod, behind: sub(own, f(-1)), ahead: sub(f(1), own) }, linear);
  if (interpolation === "conservative") {
    const { first, second } = curved`
      slope  = minmod(0.5 (behind + ahead), 2 minmod(behind, ahead))
      first  = near - bulge slope
      second = far + bulge slope`;
    return [first, second];
  }
  // The next cell sees its foot point η beyond the source.
  const { second } = curved`
    ratio  = behind / ahead
    smooth = ratio <= 3 and -(1 + eta) <= past ratio        # Eqs. 6.36 and 6.38
    second = far + (smooth ? bulge (behind - ahead) : 0)    # Eq. 6.30`;
  return [linear.near, second];
}

export function lineFlight(options: FlightOptions, fluid: State, distribution: Distribution): Flight {
  const { reach, points } = options;
  const flow = { v: velocityOf(fluid)[0], gamma: lorentzOf(fluid), crossed: cellsCrossed(0, reach) };
  const panels = range(2 * reach).map((k) => k - reach);
  const body = forEach("panel", panels, (panel) => {
    const row = new Row("node", unitRule(points));
    const whole = panel.constant("wholeCells", exact);
    const node = row.constant("nodes", ({ node }) => node);
    const weight = row.constant("weights", ({ weight }) => weight);
    const { xi, dXi, past } = equations({ whole, node, weight }, flow)`
      # μ of the direction that crosses so many cells, or of the nearest one that exists.
      path(cells)       = max(crossed, abs(cells))
      restCosine(cells) = (cells - v path(cells)) / (path(cells) - v cells)

      width      = restCosine(whole + 1) - restCosine(whole)
      mu         = restCosine(whole) + width node
      aberration = 1 / (1 + v mu)
      xi         = (mu + v) aberration
      dXi        = width / gamma^2 * weight aberration^2
      past       = crossed xi - whole`;
    const [particles, energy] = RANKS.map((rank) => shares(options, (offset) => distribution(offset, rank, xi), past));
    const terms = range(2).flatMap((side) => [
      mul(dXi, particles[side]),
      mul(dXi, energy[side]),
      mul(dXi, energy[side], xi),
    ]);
    const first = panel.index((_, k) => terms.length * k);
    return terms.map((term, n) => store("parcels", index(first, n), row.sum(term)));
  });
  return { destinations: panels.flatMap((k) => [[k], [k + 1]]), body: [body] };
}

/** Free flight along x, Eqs. 5.3, 5.4 and 6.28, in a panel of directions for each cell that is crossed. */
import { range } from "../../algebra/lists.js";
import {
  abs,
  add,
  and,
  div,
  exact,
  lessEqual,
  max,
  mul,
  named,
  neg,
  select,
  square,
  sub,
  ZERO,
} from "../../ir/build.js";
import { forEach, index, Row, store } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { minmod } from "../../numerics/reconstruction.js";
import { lorentzOf, type State } from "../../numerics/relativistic/gas.js";
import { cellsCrossed, type Flight, unitRule } from "./flight.js";
import { type Rank, RANKS, velocityOf } from "./fluid.js";
import type { FlightOptions } from "./options.js";

/** The reduced density that takes off from the cell at an offset. */
export type Distribution = (offset: number, rank: Rank, xi: Expr) => Expr;

/** A flight ends the share `past` of a cell beyond the centre of one. This is what that cell gets, and what the next does. */
function shares({ order, interpolation }: FlightOptions, f: (offset: number) => Expr, past: Expr): Expr[] {
  const [own, eta] = [named("f", f(0)), named("eta", sub(1, past))];
  const [near, far] = [mul(eta, own), mul(past, own)];
  if (order === 1) return [near, far];

  const [behind, ahead, bulge] = [sub(own, f(-1)), sub(f(1), own), named("bulge", mul(0.5, eta, past))];
  if (interpolation === "conservative") {
    const slope = named("slope", minmod(mul(0.5, add(behind, ahead)), mul(2, minmod(behind, ahead))));
    return [sub(near, mul(bulge, slope)), add(far, mul(bulge, slope))];
  }
  // Eq. 6.30, within the limits of Eqs. 6.36 and 6.38. The next cell sees its foot point η beyond the source.
  const ratio = named("ratio", div(behind, ahead));
  const smooth = and(lessEqual(ratio, 3), lessEqual(neg(add(1, eta)), mul(past, ratio)));
  return [near, add(far, select(smooth, mul(bulge, sub(behind, ahead)), ZERO))];
}

export function lineFlight(options: FlightOptions, fluid: State, distribution: Distribution): Flight {
  const { reach, points } = options;
  const [[v], lorentz, crossed] = [velocityOf(fluid), lorentzOf(fluid), cellsCrossed(0, reach)];
  const panels = range(2 * reach).map((k) => k - reach);
  // μ of the direction that crosses so many cells, or of the nearest one that exists.
  const restCosine = (cells: Expr): Expr => {
    const path = max(crossed, abs(cells));
    return div(sub(cells, mul(v, path)), sub(path, mul(v, cells)));
  };
  const body = forEach("panel", panels, (panel) => {
    const whole = panel.constant("wholeCells", exact);
    const [from, to] = [restCosine(whole), restCosine(add(whole, 1))];
    const [row, width] = [new Row("node", unitRule(points)), named("width", sub(to, from))];
    const mu = named(
      "mu",
      add(
        from,
        mul(
          width,
          row.constant("nodes", ({ node }) => node),
        ),
      ),
    );
    const aberration = named("aberration", div(1, add(1, mul(v, mu))));
    const xi = named("xi", mul(add(mu, v), aberration));
    const dXi = named(
      "dXi",
      mul(
        div(width, square(lorentz)),
        row.constant("weights", ({ weight }) => weight),
        square(aberration),
      ),
    );
    const past = named("past", sub(mul(crossed, xi), whole));
    const [particles, energy] = RANKS.map((rank) => shares(options, (offset) => distribution(offset, rank, xi), past));
    return range(2)
      .flatMap((side) => [mul(dXi, particles[side]), mul(dXi, energy[side]), mul(dXi, energy[side], xi)])
      .map((term, n, { length }) =>
        store(
          "parcels",
          index(
            panel.index((_, k) => length * k),
            n,
          ),
          row.sum(term),
        ),
      );
  });
  return { destinations: panels.flatMap((k) => [[k], [k + 1]]), body: [body] };
}

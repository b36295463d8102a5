/**
 * Curved walls by interpolated bounce-back (Bouzidi, Firdaouss and Lallemand 2001). Before the step, each fluid cell leaves in its
 * solid neighbours the populations that it is about to pull from them. Only that cell reads those, so none is written twice.
 * Interpolation loses a little mass. All fluid cells get equal shares of it back, since giving it back on the spot would be of first order.
 */
import { div, less, parameter, select, sum } from "../../ir/build.js";
import { load, reduce, store } from "../../ir/control.js";
import type { Kernel } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import type { Lattice } from "../../numerics/cubic-lattice.js";

const GRAINS = 2 ** 40;

export function bodyKernels({ links }: Lattice): Kernel[] {
  const moving = links.flatMap(({ velocity, opposite }, q) => {
    if (q === opposite) return [];
    const source = velocity.map((step) => -step);
    const known = {
      cut: load("cuts", q),
      facing: load("cuts", opposite),
      leaving: load("f", opposite),
      coming: load("f", opposite, velocity),
      own: load("f", q),
    };
    // In a gap of one cell nothing lies behind to interpolate with, so the wall counts as halfway.
    const { returned } = equations(known)`
      near     = facing > 0 ? leaving : leaving + (1 - 2 cut) (coming - leaving)
      far      = own + (leaving - own) / max(2 cut, 1)
      returned = cut < 0.5 ? near : far`;
    return [{ ...known, returned, velocity, q, source }];
  });
  const stores = moving.map(({ cut, returned, q, source }) =>
    store("f", q, select(less(0, cut), returned, load("f", q, source)), source),
  );
  // In whole grains, a sum has no rounding, and so is the same on any team.
  const gaps = moving.map((link) => formula(link)`cut > 0 ? leaving - returned : 0`);
  const lost = formula({ gaps, GRAINS })`floor(GRAINS sum(gaps) + 0.5) / GRAINS`;
  // The momentum that the links hand to the body in a step.
  const loads = links[0].velocity.map((_, axis) => {
    const kicks = moving.map((link) => formula(link, { axis })`cut > 0 ? -velocity[axis] (leaving + returned) : 0`);
    return reduce(["drag", "lift", "sideForce"][axis], "sum", div(sum(kicks), parameter("dt")));
  });
  return [
    {
      name: "bounceFromBodies",
      purpose: "What the links that a body cuts bring back.",
      body: [reduce("lost", "sum", lost), ...stores],
    },
    {
      name: "bodyLoads",
      purpose: "The force on the bodies, by the momentum that their links exchange.",
      seldom: true,
      body: loads,
    },
  ];
}

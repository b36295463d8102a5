/**
 * Finite volumes for Eq. 3.13. A first sweep stores each mode's values at both faces of its cell. The HLL flux is linear
 * in those, because its speeds are the constant extremes of the spectrum.
 */
import { range } from "../../algebra/lists.js";
import { mul, named, parameter, square, sub, sum, ZERO } from "../../ir/build.js";
import { along, load, Row, store } from "../../ir/control.js";
import type { Expr, Index, Kernel } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { equations, formula } from "../../notation/graph.js";
import type { ExplicitTerm } from "../../numerics/evolution.js";
import { type Reconstruction, RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import { faces } from "../../plan/stage.js";
import { fastest, ladder } from "./basis.js";
import type { Modes } from "./modes.js";
import { centreOf, type HermiteOptions } from "./options.js";

/** WENO's ε, over the square of the density. Every mode is measured against that, since most pass through 0. */
const SMOOTH = 1e-6;

export const reconstructionOf = ({ reconstruction }: HermiteOptions): Reconstruction =>
  RECONSTRUCTIONS[reconstruction === "none" ? "constant" : reconstruction];

/** The fields with the values at the low and the high face. Without a reconstruction they are one. */
export function edgesOf({ reconstruction }: HermiteOptions, axis: number): string[] {
  return ["low", "high"].map((end) => `${reconstruction === "none" ? "edge" : end}${"XYZ"[axis]}`);
}

function reconstruct(options: HermiteOptions, modes: Modes, axis: number): Kernel {
  const { reach, value } = reconstructionOf(options);
  const [low, high] = edgesOf(options, axis);
  const row = new Row("mode", modes.all);
  const q = row.index((_, position) => position);
  const cells = range(2 * reach + 1).map((k) => named(`f${k}`, load("f", q, along(axis, k - reach))));
  const negligible = mul(SMOOTH, square(load("f", 0)));
  return {
    name: `reconstruct${"XYZ"[axis]}`,
    purpose: `Each mode at the cell's faces along ${"xyz"[axis]}.`,
    planes: row.counter,
    body: [
      store(high, q, value(cells, { negligible })),
      ...(low === high ? [] : [store(low, q, value(cells.toReversed(), { negligible }))]),
    ],
  };
}

/** 1/dx times the flux that enters the cell along one axis, less that which leaves. */
function inflow(options: HermiteOptions, modes: Modes, row: Row<number>, axis: number): Expr {
  const [low, high] = edgesOf(options, axis);
  const name = "XYZ"[axis];
  const waves = equations({ u0: centreOf(options)[axis], T0: options.centreTemperature, C: fastest(options.order) })`
    centre    = u0
    speed     = sqrt(T0)
    slowest   = min(centre - speed C, 0)
    swiftest  = max(centre + speed C, 0)
    ofLeft    = swiftest / (swiftest - slowest)
    ofRight   = -slowest / (swiftest - slowest)
    diffusion = slowest swiftest / (swiftest - slowest)`;

  // How the states to the left of the two faces differ, and those to their right.
  const differences = (q: Index): { left: Expr; right: Expr } => ({
    left: sub(load(high, q), load(high, q, along(axis, -1))),
    right: sub(load(low, q, along(axis, 1)), load(low, q)),
  });
  const [below, above] = [-1, 1].map((step) => {
    const neighbour = (q: number): number => modes.positionOf(modes.all[q].with(axis, modes.all[q][axis] + step));
    const rung = row.constant(`${step < 0 ? "below" : "above"}${name}`, (q) =>
      neighbour(q) < 0 ? ZERO : ladder(modes.all[q][axis] + Math.max(0, step)),
    );
    return { rung, ...differences(row.index((q) => (neighbour(q) < 0 ? q : neighbour(q)))) };
  });
  const blended = (mode: object): Expr => formula(waves, mode)`sum(ofLeft left, ofRight right)`;
  const scope = { below, above, own: differences(row.index((q) => q)), blended, diffusion: fold(waves.diffusion) };
  return formula(scope, waves, { dx: parameter(`d${"xyz"[axis]}`) })`
    rung    = speed / dx
    carried = below.rung rung blended(below) + above.rung rung blended(above) + centre / dx * blended(own)
    inflow  = -(carried + diffusion / dx * (own.right - own.left))`;
}

export function transport(options: HermiteOptions, modes: Modes): ExplicitTerm {
  const axes = range(options.axes);
  return {
    stages: axes.flatMap((axis) => [reconstruct(options, modes, axis), faces(axis)]),
    rate: (row) => sum(axes.map((axis) => inflow(options, modes, row, axis))),
  };
}

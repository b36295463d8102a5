/** Each beam is upwinded on its own velocity (Eqs. 3.28 to 3.30), and limited by itself (Eqs. 4.1 to 4.11). */
import { range } from "../../../algebra/lists.js";
import { Cells } from "../../../engines/conservation/cells.js";
import { fluidStep } from "../../../engines/conservation/stepping.js";
import { fromPolynomial, less, max, min, mul, named, parameter, select, sub, sum, ZERO } from "../../../ir/build.js";
import { along, demand } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { equations, formula, vector } from "../../../notation/graph.js";
import { widthAlong } from "../../../numerics/geometry/mesh.js";
import { bendShare, differences, minmod, RECONSTRUCTIONS } from "../../../numerics/reconstruction.js";
import type { Gas } from "../gas.js";
import type { Scheme } from "../scheme.js";
import { affordableShare, beamsOf } from "./beams.js";
import { BEAM, type BeamOptions } from "./options.js";

/** What a limiter adds to the upwind flux between the middle two of six cells. `share` is 1 less the Courant number. */
function correction(transport: BeamOptions["transport"], line: readonly Expr[], speed: Expr, share: Expr): Expr {
  if (transport === "upwind") return ZERO;
  if (transport === "eno3") {
    const upwind = range(5).map((k) => select(less(0, speed), line[k], line[5 - k]));
    return mul(speed, sub(RECONSTRUCTIONS.eno3.value(upwind, { share }), upwind[2]));
  }
  const [left, right] = [0, 1].map((first) => differences(line.slice(first, first + 5)));
  const psi = [0, 1].map((k) => fromPolynomial(bendShare(k), { share }));
  const switches = { theta: transport === "eno2" ? 0.5 : 0, omega: Number(transport === "eno3-printed") };
  return formula(switches, { left, right, speed, share, psi, minmod })`
    isSmootherBehind(cell) = abs(cell.slopes[0]) <= abs(cell.slopes[1])
    slope(cell) = minmod(cell.slopes[0] + theta cell.bends[0], cell.slopes[1] - theta cell.bends[1])
    bend(cell)  = isSmootherBehind(cell) ? cell.bends[0] : cell.bends[1]
    bending     = isSmootherBehind(left) ? psi[0] : psi[1]   # Eq. 4.9
    ofLeft      = share / 2 * slope(left) + omega bending bend(left)
    ofRight     = share / 2 * slope(right) + omega bending bend(right)
    jumpSign    = left.slopes[1] > 0 ? 1 : left.slopes[1] < 0 ? -1 : 0
    abs(speed) / 2 * (ofLeft + ofRight - jumpSign abs(ofRight - ofLeft))`;
}

export function beam(gas: Gas): Scheme {
  const cells = new Cells(gas);
  const { transport, splitting, eos, axes } = gas.options;
  const beamsAt = (axis: number, distance: number, share: Expr): { speed: Expr; carried: Expr[] }[] => {
    const { primitive } = cells.at(along(axis, distance));
    return beamsOf(gas.eos, gas.stateOf(primitive), share).map(({ velocity, carried }) => ({
      speed: velocity[axis],
      carried: gas.marked(primitive, carried),
    }));
  };
  const flux = (axis: number, duration: Expr): Expr[] => {
    // One share serves all the cells that a face reads, so that a contact at rest stays as it is.
    const read = range(2 * BEAM.plan(gas.options).ghosts).map((n, _, { length }) =>
      gas.stateOf(cells.at(along(axis, n - length / 2)).primitive),
    );
    const affordable = named("affordable", min(1, ...read.map((state) => affordableShare(gas.eos, state))));
    const line = range(6).map((n) => beamsAt(axis, n - 3, affordable));
    const ofBeams = line[0].map((_, b) => {
      const [left, right] = line.slice(2, 4).map((beams) => beams[b]);
      const { meanSpeed, share } = equations({ left, right, dt: duration, dx: widthAlong(axis) })`
        meanSpeed = (left.speed + right.speed) / 2   # the paper's ratio of the jumps in flux and in state is unbounded
        share     = 1 - dt / dx * abs(meanSpeed)`;
      const carriedAlong = (q: number): Expr[] => line.map((beams) => beams[b].carried[q]);
      const extra = left.carried.map((_, q) => correction(transport, carriedAlong(q), meanSpeed, share));
      return vector({ left, right, extra })`
        max(left.speed, 0) left.carried[i] + min(right.speed, 0) right.carried[i] + extra[i]`;
    });
    return vector({ ofBeams })`sum(ofBeams[b][i])`;
  };

  const isSplit = axes > 1 && splitting === "strang";
  const dx = range(axes).map((axis) => widthAlong(axis));
  const rates = beamsOf(gas.eos, gas.stateOf(cells.at().primitive)).map(
    ({ velocity }) => vector({ v: velocity.slice(0, axes), dx })`abs(v[i]) / dx[i]`,
  );
  const hasBeams = demand(
    formula({ gamma: parameter("gamma") })`4 + 1e-9 < 3 gamma < 5 - 1e-9`,
    "gamma",
    "must lie between 4/3 and 5/3, both left out, for there to be beams; take eos: synge, or another flux",
  );
  return {
    cells,
    rate: isSplit ? mul(0.5, max(...rates.flat())) : max(...rates.map((perAxis) => sum(perAxis))),
    demands: eos === "ideal" ? [hasBeams] : [],
    stages: fluidStep(cells, flux, 1, isSplit),
  };
}

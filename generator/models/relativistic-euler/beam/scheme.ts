/** Each beam is upwinded on its own velocity (Eqs. 3.28 to 3.30), and limited by itself (Eqs. 4.1 to 4.11). */
import { range } from "../../../algebra/lists.js";
import { widthAlong } from "../../../numerics/geometry/mesh.js";
import {
  abs,
  add,
  and,
  div,
  fromPolynomial,
  less,
  lessEqual,
  max,
  min,
  mul,
  named,
  parameter,
  select,
  sub,
  sum,
  ZERO,
} from "../../../ir/build.js";
import { along, demand } from "../../../ir/control.js";
import type { Expr } from "../../../ir/expression.js";
import { bendShare, differences, minmod, RECONSTRUCTIONS } from "../../../numerics/reconstruction.js";
import { Cells } from "../../../numerics/relativistic/cells.js";
import { splitStep, unsplitStep } from "../../../numerics/relativistic/stages.js";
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
  const pair = [0, 1].map((first) => differences(line.slice(first, first + 5)));
  const isSmootherBehind = pair.map(({ slopes }) => lessEqual(abs(slopes[0]), abs(slopes[1])));
  const [theta, omega] = [transport === "eno2" ? 0.5 : 0, Number(transport === "eno3-printed")];
  const bending = select(
    isSmootherBehind[0],
    ...([0, 1].map((k) => fromPolynomial(bendShare(k), { share })) as [Expr, Expr]),
  );
  const [left, right] = pair.map(({ slopes, bends }, n) => {
    const slope = minmod(add(slopes[0], mul(theta, bends[0])), sub(slopes[1], mul(theta, bends[1])));
    return add(mul(0.5, share, slope), mul(omega, bending, select(isSmootherBehind[n], bends[0], bends[1])));
  });
  const jump = pair[0].slopes[1];
  const sign = select(less(0, jump), 1, select(less(jump, 0), -1, 0));
  return mul(0.5, abs(speed), sub(add(left, right), mul(sign, abs(sub(right, left)))));
}

export function beam(gas: Gas): Scheme {
  const [cells, { transport, splitting, eos, axes }] = [new Cells(gas), gas.options];
  const beamsAt = (axis: number, distance: number, share?: Expr): { speed: Expr; carried: Expr[] }[] => {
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
    const ofBeam = (b: number, q: number): Expr => {
      const [left, right] = [line[2][b], line[3][b]];
      // The paper's ratio of the jumps in flux and in state is unbounded.
      const speed = named("meanSpeed", mul(0.5, add(left.speed, right.speed)));
      const share = named("share", sub(1, mul(div(duration, widthAlong(axis)), abs(speed))));
      const extra = correction(
        transport,
        line.map((beams) => beams[b].carried[q]),
        speed,
        share,
      );
      return add(mul(max(left.speed, 0), left.carried[q]), mul(min(right.speed, 0), right.carried[q]), extra);
    };
    return line[0][0].carried.map((_, q) => sum(line[0].map((_, b) => ofBeam(b, q))));
  };

  const isSplit = axes > 1 && splitting === "strang";
  const rates = beamsAt(0, 0).map((_, b) =>
    range(axes).map((axis) => div(abs(beamsAt(axis, 0)[b].speed), widthAlong(axis))),
  );
  const gamma = parameter("gamma");
  return {
    cells,
    rate: isSplit ? mul(0.5, max(...rates.flat())) : max(...rates.map((perAxis) => sum(perAxis))),
    demands:
      eos === "ideal"
        ? [
            demand(
              and(less(4 + 1e-9, mul(3, gamma)), less(mul(3, gamma), 5 - 1e-9)),
              "gamma",
              "must lie between 4/3 and 5/3, both left out, for there to be beams; take eos: synge, or another flux",
            ),
          ]
        : [],
    ...(isSplit ? splitStep(cells, flux) : unsplitStep(cells, flux, 1)),
  };
}

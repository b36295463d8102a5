/** The symmetric splitting of Eq. 32, and the implicit sweeps of Eqs. 45 to 51. */
import type { Action, Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import {
  abs,
  add,
  div,
  dot,
  less,
  max,
  mul,
  named,
  neg,
  ONE,
  parameter,
  select,
  sub,
  sum,
  ZERO,
} from "../../ir/build.js";
import { along, forEach, index, type IndexLike, load, Row, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { faceFlux, outflow, own, type Stream } from "../../schemes/face-flux.js";
import { pace } from "../../schemes/pace.js";
import { RECONSTRUCTIONS } from "../../schemes/reconstruction.js";
import { collide, frequency } from "./collisions.js";
import type { Gas } from "./gas.js";

export interface Stepping {
  readonly kernels: readonly Kernel[];
  readonly fields: Readonly<Record<string, number>>;
  readonly step: readonly Action[];
  /** These leave the fluxes of every axis in their fields. */
  readonly fluxes: readonly (readonly Action[])[];
}

const LIMITERS = {
  uw1: RECONSTRUCTIONS.constant,
  tvd2: RECONSTRUCTIONS.minmod,
  eno2: RECONSTRUCTIONS.eno2,
  eno3: RECONSTRUCTIONS.eno3,
};

const run = ({ name }: Kernel): Action => ({ kind: "run", kernel: name });
const clock = (fraction: number): Action => ({ kind: "clock", fraction });

/** The Courant number of the fastest node along an axis, in unit time. */
function crossingRate({ grid }: Gas, { mesh, axis }: Stream): Expr {
  const fastest = grid.rules.map((rule) => max(abs(rule[0].node), abs(rule[rule.length - 1].node)));
  return mul(
    mesh.inverseVolume(),
    max(
      ...[0, 1].map((end) =>
        dot(
          fastest,
          mesh.face(axis, along(axis, end)).map((part) => (part === ZERO ? ZERO : abs(part))),
        ),
      ),
    ),
  );
}

/**
 * On a curved grid a uniform stream enters a cell along one axis and leaves it along the other. So the first sweep of a
 * pair changes the volume that each population fills, and the second restores it (Easter 1993). That conserves, and keeps
 * a uniform stream.
 */
function sweep(stream: Stream, h: Expr, opens: boolean): Kernel {
  const { mesh, axis, populations } = stream;
  const row = new Row("q", range(populations), true);
  const [f, share] = [named("population", load("f", own(row))), named("share", mul(h, mesh.inverseVolume()))];
  const spread =
    mesh.isMapped && mesh.axes > 1 ? named("spread", sub(stream.speed(row, along(axis, 1)), stream.speed(row))) : ZERO;
  const change = mul(share, sub(mul(f, spread), outflow(stream, row)));
  return {
    name: `${opens ? "open" : "close"}${"XY"[axis]}`,
    purpose: `Half a step of transport along ${"xy"[axis]}.`,
    planes: row.counter,
    body: [store("f", own(row), add(f, opens ? div(change, sub(1, mul(share, spread))) : change))],
  };
}

export function splitStep(gas: Gas, signature: Signature, streams: readonly Stream[]): Stepping {
  const [{ stepping, transport }, h] = [gas.options, mul(0.5, parameter("dt"))];
  const fluxes = streams.map((stream) => faceFlux(stream, LIMITERS[transport], h));
  const sweeps = streams.map((stream) =>
    [true, false].slice(0, streams.length).map((opens) => sweep(stream, h, opens)),
  );
  const relax = {
    name: "relax",
    purpose: "Half a step of collisions, in place.",
    manyStreams: true,
    body: collide(gas, "f", h).body,
  };

  // Heun's rule needs a step below the time between collisions.
  const fluid = stepping === "heun" ? [gas.fluid()] : [];
  const rates = [
    ...streams.map((stream) => crossingRate(gas, stream)),
    ...fluid.map(({ density, temperature }) => frequency(density, temperature)),
  ];
  const pacing = pace(signature, mul(0.5, max(...rates)), fluid[0]?.demands);
  const pass = (axes: readonly number[]): Action[] =>
    axes.flatMap((axis, n) => [...fluxes[axis].actions, run(sweeps[axis][n])]);
  const [there, back] = [pass(range(streams.length)), pass(range(streams.length).reverse())];
  return {
    kernels: [pacing.kernel, relax, ...fluxes.map(({ kernel }) => kernel), ...sweeps.flat()],
    fields: {},
    step: [
      pacing.action,
      clock(0.25),
      run(relax),
      ...there,
      ...(stepping === "euler-limit" ? [run(relax)] : []),
      clock(0.75),
      ...back,
      run(relax),
    ],
    fluxes: fluxes.map(({ actions }) => actions),
  };
}

/**
 * Backward Euler with the Jacobian of first-order upwinding, at each cell's own step. The whole diagonal D is shared by
 * both factors of (D + L) D⁻¹ (D + U), so a population that flows along either sweep is solved for exactly.
 */
export function implicitStep(gas: Gas, signature: Signature, streams: readonly Stream[]): Stepping {
  const fluxes = streams.map((stream) => faceFlux(stream, LIMITERS[gas.options.transport]));
  const crossing = max(...streams.map((stream) => crossingRate(gas, stream)));
  const pacing = pace(signature, crossing);
  const { body, rate } = collide(gas, "source", ONE);
  const ownPace = select(less(0, parameter("givenDt")), div(1, parameter("dt")), div(crossing, parameter("cfl")));
  const source = {
    name: "collisionTerm",
    purpose: "The rate at which collisions change each population.",
    manyStreams: true,
    body: [...body, store("damping", 0, add(rate, ownPace))],
  };

  const solve = (inOrder: "forward" | "backward"): Kernel => {
    const [row, { inverseVolume }] = [new Row("node", range(gas.grid.size), true), streams[0].mesh];
    const [fromBelow, fromAbove] = [0, 1].map((end) =>
      streams.map(({ speed, axis }) => named("inflow", max(mul(1 - 2 * end, speed(row, along(axis, end))), 0))),
    );
    const gain = named(
      "gain",
      div(1, add(load("damping", 0), mul(inverseVolume(), sum([...fromBelow, ...fromAbove])))),
    );
    const each = forEach(
      "distribution",
      range(gas.size / gas.grid.size),
      (plane) => {
        const q: IndexLike = index(
          own(row),
          plane.index((n) => n * gas.grid.size),
        );
        const fed = (inflows: readonly Expr[], step: number): Expr =>
          add(
            ...inflows
              .map((inflow, axis) => mul(mul(gain, inverseVolume(), inflow), load("change", q, along(axis, step))))
              .reverse(),
          );
        if (inOrder === "backward") {
          const change = named("whole", add(load("change", q), fed(fromAbove, 1)));
          return [store("change", q, change), store("f", q, add(load("f", q), change))];
        }
        const transported = sum(
          streams.flatMap(({ field, axis }) => [load(field, q), neg(load(field, q, along(axis, 1)))]),
        );
        return [
          store(
            "change",
            q,
            add(mul(gain, add(load("source", q), mul(inverseVolume(), transported))), fed(fromBelow, -1)),
          ),
        ];
      },
      gas.spectrum.length > 0,
    );
    return {
      name: `${inOrder}Sweep`,
      purpose: `The ${inOrder} half of Eq. 49.`,
      inOrder,
      planes: row.counter,
      body: [each],
    };
  };
  const sweeps = [solve("forward"), solve("backward")];
  return {
    kernels: [pacing.kernel, source, ...fluxes.map(({ kernel }) => kernel), ...sweeps],
    fields: { source: gas.size, change: gas.size, damping: 1 },
    step: [pacing.action, clock(1), run(source), ...fluxes.flatMap(({ actions }) => actions), ...sweeps.map(run)],
    fluxes: fluxes.map(({ actions }) => actions),
  };
}

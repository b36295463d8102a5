/**
 * Eqs. 45 to 51: backward Euler with the Jacobian of first-order upwinding, at each cell's own step. The whole diagonal D
 * is in both factors of (D + L) D⁻¹ (D + U), so a population that flows along either sweep is solved for exactly. A sweep
 * sees no change beyond its slab, which slows the iteration a little and leaves its steady state as it is.
 */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { add, max, mul, named, neg, ONE, parameter } from "../../ir/build.js";
import { along, forEach, index, load, Row, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { faceFlux, type Stream } from "../../engines/kinetic/transport.js";
import { pace } from "../../numerics/pace.js";
import { clock } from "../../plan/stage.js";
import { collide } from "./collisions.js";
import type { Gas } from "./gas.js";
import { crossingRate, LIMITERS, type Stepping } from "./stepping.js";

/** The most that one iteration may take of a cell's mass, or of its heat. */
const LARGEST_LOSS = 0.5;

export function implicitStep(gas: Gas, signature: Signature, streams: readonly Stream[]): Stepping {
  const fluxes = streams.map((stream) => faceFlux(stream, LIMITERS[gas.options.transport]));
  const crossing = max(...streams.map((stream) => crossingRate(gas, stream)));
  const { body, rate, fluid } = collide(gas, "source", ONE);
  const [givenDt, dt, cfl] = ["givenDt", "dt", "cfl"].map(parameter);
  const damping = formula({ rate, crossing, givenDt, dt, cfl })`rate + (givenDt > 0 ? 1 / dt : crossing / cfl)`;
  const source = {
    name: "collisionTerm",
    purpose: "The rate at which collisions change each population.",
    manyStreams: true,
    body: [
      ...body,
      store("damping", 0, damping),
      ...[fluid.density, fluid.temperature, ...fluid.u].map((value, n) => store("fluid", n, value)),
    ],
  };
  const solving = [sweep(gas, streams, "forward"), sweep(gas, streams, "backward"), update(gas)];
  return { step: [pace(signature, crossing), clock(1), source, ...fluxes.flat(), ...solving], fluxes };
}

/** Nothing else writes the field `change`, so it stays 0 in the ghosts. */
function sweep(gas: Gas, streams: readonly Stream[], inOrder: "forward" | "backward"): Kernel {
  const row = new Row("node", range(gas.grid.size), true);
  const thinness = streams[0].mesh.inverseVolume();
  const [fromBelow, fromAbove] = [0, 1].map((end) =>
    streams.map(({ speed, axis }) => named("inflow", max(mul(1 - 2 * end, speed(row, along(axis, end))), 0))),
  );
  const cell = { damping: load("damping", 0), thinness, fromBelow, fromAbove };
  const gain = formula(cell)`gain = 1 / (damping + thinness sum(fromBelow, fromAbove))`;
  const solve = (plane: Row<number>): Statement[] => {
    const q = index(
      own(row),
      plane.index((n) => n * gas.grid.size),
    );
    // The cell just before comes last, since the sweep has to wait for it.
    const fed = (inflows: readonly Expr[], step: number): Expr[] =>
      inflows.map((inflow, axis) => mul(gain, thinness, inflow, load("change", q, along(axis, step)))).reverse();
    const fluxes = streams.flatMap(({ field, axis }) => [load(field, q), neg(load(field, q, along(axis, 1)))]);
    const alone = formula({ gain, thinness, fluxes, source: load("source", q) })`gain (source + thinness sum(fluxes))`;
    const terms = inOrder === "forward" ? [alone, ...fed(fromBelow, -1)] : [load("change", q), ...fed(fromAbove, 1)];
    return [store("change", q, add(...terms))];
  };
  const body = [forEach("distribution", range(gas.size / gas.grid.size), solve, gas.spectrum.length > 0)];
  return { name: `${inOrder}Sweep`, purpose: `The ${inOrder} half of Eq. 49.`, inOrder, planes: row.counter, body };
}

/** A first-order Jacobian overshoots where a wake empties, so a cell takes only as much of its change as it can afford. */
function update(gas: Gas): Kernel {
  const [density, temperature, ...u] = range(2 + gas.grid.dimensions).map((n) => load("fluid", n));
  const row = new Row("q", range(gas.size), true);
  const population = { ...gas.weights(row), v: gas.velocity(row), change: load("change", own(row)) };
  const share = formula(population, { row, density, temperature, u, LARGEST_LOSS })`
    c[i]  = v[i] - u[i]
    drop  = max(-change, 0)
    loss  = max(row.sum(mass drop), row.sum((mass dot(c, c) + hidden) drop) / (1.5 temperature))
    share = 1 / max(loss / (LARGEST_LOSS density), 1)`;
  const apply = (each: Row<number>): Statement[] => [
    store("f", own(each), add(load("f", own(each)), mul(share, load("change", own(each))))),
  ];
  const body = [forEach("q", range(gas.size), apply, true)];
  return { name: "update", purpose: "Adds the change, or a part of it.", manyStreams: true, body };
}

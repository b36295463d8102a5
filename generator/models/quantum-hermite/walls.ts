/**
 * Diffuse walls, Eqs. 5.5 to 5.7. The particles that leave a wall must have the moments of its equilibrium against
 * every polynomial that is odd across it. That gives the odd modes at the wall from the even ones. The value behind the
 * face is then set so that the mean of both sides is that state, and the flux carries no mass.
 */
import type { Signature } from "../../../runtime/description.js";
import { groupBy, range } from "../../algebra/lists.js";
import { input } from "../../engines/state.js";
import { add, exact, less, mul, named, sub, sum, ZERO } from "../../ir/build.js";
import { along, demand, forEach, load, Row, Scratch, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import type { Rules } from "../../plan/stage.js";
import { central, halfSpace, shift } from "./basis.js";
import { convergent } from "./collisions.js";
import { type Expansion, hermiteMoments, powersOf } from "./equilibrium.js";
import { type Mode, orderOf } from "./modes.js";
import { edgesOf, reconstructionOf } from "./transport.js";

const nameOf = (side: number): string => `${side % 2 === 0 ? "Low" : "High"}${"XYZ"[side >> 1]}`;
const outwardOf = (side: number): number => (side % 2 === 0 ? -1 : 1);

/** The ghosts only serve the reconstruction, so they continue the gas along a straight line. */
function extrapolate({ options, modes }: Expansion, side: number): Kernel {
  const axis = side >> 1;
  const outward = outwardOf(side);
  const { reach } = reconstructionOf(options);
  const row = new Row("mode", modes.all);
  const q = row.index((_, position) => position);
  const slope = reach === 0 ? ZERO : sub(load("f", q), load("f", q, along(axis, -outward)));
  return {
    name: `extrapolate${nameOf(side)}`,
    purpose: "Continues the modes into the ghost cells behind a wall.",
    planes: row.counter,
    singleLane: axis === 0,
    body: range(reach + 1).map((n) =>
      store("f", q, add(load("f", q), mul(n + 1, slope)), along(axis, outward * (n + 1))),
    ),
  };
}

/** The c_k of the equilibrium that returns as much as arrives. Bosons that no fugacity can return are scaled, Eq. 5.7. */
function emitted(
  { options, gas, highest }: Expansion,
  arriving: Expr,
  temperature: Expr,
): { c: Expr[]; demands: Statement[] } {
  const orders = range(highest + 1);
  const powers = vector({ temperature, j: orders }, options)`(temperature / centreTemperature)^j[i]`;
  const terms = (j: number): Expr[] =>
    orders.slice(j).map((k) => mul(halfSpace(1, 2 * k), shift(2 * k, k), central(k, j)));
  const { dilute, vectors } = equations({ terms, powers, j: orders })`
    flux[i]  = sum(terms(j[i])) powers[i]
    dilute   = sum(flux)
    share[i] = flux[i] / dilute`;
  const target = formula({ arriving, dilute, gas, temperature })`arriving / (dilute gas.capacity(temperature))`;
  const root = gas.rootOfSum(vectors.share, target);
  const polylog = gas.functions(root.alpha, highest);
  const mu = vector({ flux: vectors.flux, arriving, powers, F: orders.map((j) => polylog(gas.order + j)) })`
    scale = arriving / dot(flux, F)
    mu[i] = scale powers[i] F[i]`;
  return {
    c: hermiteMoments(mu),
    demands: [...root.demands],
  };
}

function reflect(expansion: Expansion, signature: Signature, side: number): Kernel {
  const { options, modes } = expansion;
  const axis = side >> 1;
  const outward = outwardOf(side);
  const [inner, outer] = side % 2 === 0 ? edgesOf(options, axis) : edgesOf(options, axis).toReversed();
  const behind = along(axis, outward);
  const temperature = input(signature, "temperature", behind);
  const drift = expansion.driftOf(range(options.velocities).map((n) => input(signature, `u${"xyz"[n]}`, behind)));

  const evens = range(expansion.highest + 1).map((k) => 2 * k);
  const arriving = named(
    "arriving",
    sum(evens.map((a) => mul(halfSpace(1, a), load(inner, modes.positionOf(modes.all[0].with(axis, a)))))),
  );
  const { c, demands } = emitted(expansion, arriving, temperature);
  const wanted = modes.all.filter((mode) => mode[axis] % 2 === 0);
  const wall = new Scratch("wall", modes.all.length);
  const keep = (row: Row<Mode>, value: Expr): Statement[] => [wall.store(modes.componentOf(row), value)];
  const equilibrium = expansion.expand(c, powersOf(drift.with(axis, ZERO)), keep, wanted);

  // Modes that differ only in their degree across the wall form a chain, and chains of one length share a loop.
  const chains = groupBy(
    modes.all.filter((mode) => mode[axis] === 0),
    (mode) => options.order - orderOf(mode),
  );
  // Maxwell's condition, for a wall that mirrors a share s of the particles.
  const accommodated = formula({ s: input(signature, "specularity", behind) })`accommodated = (1 - s) / (1 + s)`;
  const reflected = (last: number, row: Row<Mode>): Statement[] => {
    const components = range(last + 1).map((a) => row.index((mode) => modes.positionOf(mode.with(axis, a))));
    const f = components.map((q) => load(inner, q));
    const deficits = evens.filter((a) => a <= last).map((a) => named("deficit", sub(wall.load(components[a]), f[a])));
    const odd = (a: number): Expr =>
      formula({
        a,
        f,
        outward,
        deficits,
        accommodated,
        S: evens.map((even) => halfSpace(a, even)),
      })`-4 outward accommodated dot(S, deficits) - f[a]`;
    return components.map((q, a) => store(outer, q, a % 2 === 0 ? f[a] : odd(a), behind));
  };
  const loops = [...chains].map(([last, rows]) => forEach("chain", rows, (row) => reflected(last, row), modes.rolled));
  return {
    name: `reflect${nameOf(side)}`,
    purpose: "The modes behind the face of a diffuse wall.",
    singleLane: axis === 0,
    body: [
      demand(less(0, temperature), "temperature", "of a wall must be given where the gas starts from a pressure"),
      convergent(options, temperature),
      demand(less(0, arriving), "density", "at the wall is not positive; raise the order or the number of cells"),
      ...demands,
      ...equilibrium,
      ...loops,
    ],
  };
}

export function walls(expansion: Expansion, signature: Signature): Rules[string] {
  const sides = range(expansion.options.walls ? 2 * signature.axes : 0);
  const ghosts = sides.map((side) => extrapolate(expansion, side));
  const faces = sides.map((side) => reflect(expansion, signature, side));
  return { kind: "link", kernels: ghosts, faces };
}

/** A mirror reverses the modes that are odd across it. */
export function mirrors({ options, modes }: Expansion, signature: Signature): Rules[string] {
  const kernels = range(options.walls ? 2 * signature.axes : 0).map((side): Kernel => {
    const [axis, outward, row] = [side >> 1, outwardOf(side), new Row("mode", modes.all, true)];
    const [q, sign] = [modes.componentOf(row), row.constant("parity", (mode) => exact((-1) ** mode[axis]))];
    return {
      name: `mirror${nameOf(side)}`,
      purpose: "The ghost cells behind a mirror.",
      planes: row.counter,
      singleLane: axis === 0,
      body: range(signature.ghosts).map((n) =>
        store("f", q, mul(sign, load("f", q, along(axis, -outward * n))), along(axis, outward * (n + 1))),
      ),
    };
  });
  return { kind: "link", kernels };
}

/** The ends of a kinetic gas at which an equilibrium comes in. They act on the fluxes through their faces. */
import type { Signature } from "../../../runtime/description.js";
import { combined, derivative, namesIn } from "../../algebra/formula-trees.js";
import { range } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { less } from "../../ir/build.js";
import { demand, forEach, load, Row, store } from "../../ir/control.js";
import { log } from "../../ir/elementary.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { vector } from "../../notation/graph.js";
import { approach } from "../../numerics/approach.js";
import { own } from "../../numerics/evolution.js";
import { forSides, Side } from "../../numerics/geometry/sides.js";
import { minmod } from "../../numerics/reconstruction.js";
import type { Rules } from "../../plan/stage.js";
import { defaultPoint, evaluatorAt } from "../probes.js";
import { input } from "../state.js";
import type { Kinetics } from "./kinetics.js";
import type { State } from "./phase-space.js";
import { emit, emitDiffusely, type Emitter, leaving, type Stream, wallDensity } from "./transport.js";

/** How far out a probe sees the tail of the equilibrium, in the sizes of momentum that most particles have. */
const TAILS = [40, 60];

/** Populations go on into the ghosts along a limited line, which is still positive at the face. */
export function continued(side: Side, layers: number, row: Row<number>): Expr[] {
  const [last, second, third] = range(3).map((depth) => load("f", own(row), side.inner(depth)));
  return vector({ last, second, third, layers: range(layers).map((n) => n + 1), minmod, isFlat: layers < 2 })`
    slope = isFlat ? 0 : max(minmod(last - second, second - third), -abs(last))
    last + layers[i] slope`;
}

/**
 * The variable that sets how many particles the equilibrium has, as a chemical potential does, by scaling its tail. Nothing, if it scales
 * all of it or if collisions do not keep the number: then a wall scales its equilibrium itself.
 */
function amountOf({ system, symmetry, reduced }: Kinetics): string | undefined {
  const [{ free, conserves }] = reduced.terms;
  if (!conserves.some((psi) => namesIn(psi).length === 0)) return undefined;
  return free.find((name) => {
    const slope = combined("/", derivative(system.equilibrium, name), system.equilibrium);
    const [core, tail, far] = [0.3, ...TAILS].map((share) =>
      evaluatorAt({ ...defaultPoint(system), px: new Working(share * symmetry.size) })(slope).toNumber(),
    );
    return Math.abs(tail / far - 1) < 1e-4 && Math.abs(core / far - 1) > 1e-9;
  });
}

/** The ghosts behind a boundary that acts on the fluxes. */
export function continuations(streams: readonly Stream[], { ghosts }: Signature): Kernel[] {
  const [{ mesh, populations }] = streams;
  return forSides(mesh, "extend", "Continues the gas into the ghosts, for the fluxes beside a boundary.", (side) => [
    forEach(
      "q",
      range(populations),
      (row) => continued(side, ghosts, row).map((value, n) => store("f", own(row), value, side.ghost(n + 1))),
      true,
    ),
  ]);
}

export const specularityOn = (signature: Signature, side: Side): Expr => input(signature, "specularity", side.ghost(1));

export const wallIsWarm = (temperature: Expr): Statement =>
  demand(
    less(0, temperature),
    "temperature",
    "of a wall must be given, since the initial state has a pressure instead",
  );

export interface Wall {
  readonly checks: readonly Statement[];
  /** A first guess at the variable that sets the number of particles, unless the equilibrium is just scaled. */
  readonly start: Readonly<Record<string, Expr>>;
  emitterAt(amount: Expr): Emitter;
  imageOf(q: number): number;
}

export function diffuseWalls(
  streams: readonly Stream[],
  signature: Signature,
  ghosts: readonly Kernel[],
  wallOn: (side: Side) => Wall,
): Rules[string] {
  const faces = forSides(streams[0].mesh, "emit", "What a diffuse wall gives back.", (side) => {
    const [stream, { checks, start, emitterAt, imageOf }] = [streams[side.axis], wallOn(side)];
    const { root, converged } = approach("wall", {
      start,
      tolerance: 1e-7,
      residuals: ([amount]) => [log(wallDensity(stream, side, emitterAt(amount), (row) => leaving(stream, side, row)))],
    });
    return [
      ...checks,
      demand(converged, "f", "is more than a diffuse wall can give back in any equilibrium, or is not positive there"),
      emitDiffusely(stream, side, emitterAt(root[0]), { share: specularityOn(signature, side), imageOf }),
    ];
  });
  return { kind: "link", kernels: ghosts, faces };
}

export function endsOf(
  kinetics: Kinetics,
  signature: Signature,
  streams: readonly Stream[],
  checks: (state: State) => Statement[],
): Rules {
  const { nodes, system, populations } = kinetics;
  const ghosts = continuations(streams, signature);
  const inflow = forSides(streams[0].mesh, "admit", "The fluxes of the equilibrium that comes in.", (side) => {
    const state = kinetics.given(signature, side.ghost(1));
    return [...checks(state), emit(streams[side.axis], side, (row) => kinetics.equilibrium(state, row))];
  });
  const amount = amountOf(kinetics);
  const diffuse = diffuseWalls(streams, signature, ghosts, (side) => {
    const given = kinetics.given(signature, side.ghost(1));
    return {
      checks: checks(given),
      start: amount ? { [amount]: given[amount] } : {},
      emitterAt: (value) => ({
        carriers: nodes.all,
        weight: (row) => nodes.weight(row),
        shape: (row) => kinetics.equilibrium({ ...given, ...(amount && { [amount]: value }) }, row),
      }),
      imageOf: (q) => nodes.imageOf(q, side.axis),
    };
  });
  const components = range(kinetics.reduced.terms.reduce((count, { free }) => count + free.length, populations));
  const images = range(system.axes).map((axis) =>
    components.map((q) => (q < populations ? nodes.imageOf(q, axis) : q)),
  );
  return { inflow: { kind: "link", kernels: ghosts, faces: inflow }, diffuse, specular: { kind: "mirror", images } };
}

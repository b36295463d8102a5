/** The ends of a kinetic system at which an equilibrium comes in. They act on the fluxes through their faces. */
import type { Signature } from "../../../runtime/description.js";
import { combined, derivative, namesIn } from "../../algebra/formula-trees.js";
import { range } from "../../algebra/lists.js";
import { Working } from "../../algebra/long.js";
import { demand, forEach, load, Row, store } from "../../ir/control.js";
import { log } from "../../ir/elementary.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { vector } from "../../notation/graph.js";
import { approach } from "../../numerics/approach.js";
import { own } from "../../numerics/evolution.js";
import { forSides, Side } from "../../numerics/geometry/sides.js";
import { minmod } from "../../numerics/reconstruction.js";
import type { Rules } from "../../plan/stage.js";
import { defaultPoint, evaluatorAt } from "../probes.js";
import { Kinetics, type State } from "./kinetics.js";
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

export function endsOf(
  kinetics: Kinetics,
  signature: Signature,
  streams: readonly Stream[],
  checks: (state: State) => Statement[],
): Rules {
  const { nodes, system, populations } = kinetics;
  const [{ mesh }] = streams;
  const ghosts = forSides(
    mesh,
    "extend",
    "Continues the gas into the ghosts, for the fluxes beside a boundary.",
    (side) => [
      forEach(
        "q",
        nodes.all,
        (row) =>
          continued(side, signature.ghosts, row).map((value, n) => store("f", own(row), value, side.ghost(n + 1))),
        true,
      ),
    ],
  );
  const inflow = forSides(mesh, "admit", "The fluxes of the equilibrium that comes in.", (side) => {
    const state = kinetics.given(signature, side.ghost(1));
    return [...checks(state), emit(streams[side.axis], side, (row) => kinetics.equilibrium(state, row))];
  });

  const amount = amountOf(kinetics);
  const diffuse = forSides(mesh, "emit", "What a diffuse wall gives back.", (side) => {
    const [stream, given] = [streams[side.axis], kinetics.given(signature, side.ghost(1))];
    const emitterAt = ([value]: readonly Expr[]): Emitter => ({
      carriers: nodes.all,
      weight: (row) => nodes.weight(row),
      shape: (row) => kinetics.equilibrium({ ...given, ...(amount && { [amount]: value }) }, row),
    });
    const { root, converged } = approach("wall", {
      start: amount ? { [amount]: given[amount] } : {},
      tolerance: 1e-7,
      residuals: (at) => [log(wallDensity(stream, side, emitterAt(at), (row) => leaving(stream, side, row)))],
    });
    return [
      ...checks(given),
      demand(converged, amount ?? "f", "has no value at which a diffuse wall gives back the particles that it gets"),
      emitDiffusely(stream, side, emitterAt(root)),
    ];
  });

  const components = range(kinetics.reduced.terms.reduce((count, { free }) => count + free.length, populations));
  const images = range(system.axes).map((axis) =>
    components.map((q) => (q < populations ? nodes.imageOf(q, axis) : q)),
  );
  return {
    inflow: { kind: "link", kernels: ghosts, faces: inflow },
    diffuse: { kind: "link", kernels: ghosts, faces: diffuse },
    specular: { kind: "mirror", images },
  };
}

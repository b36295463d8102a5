/**
 * Walls along which an inviscid fluid slips. The ghosts are mirror images, and the flux through the wall is a pressure and
 * nothing else. Limiters act on Cartesian components, so on a slanted wall the images alone would let a little through.
 */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { div, dot, mul, named, select, sub, ZERO } from "../../ir/build.js";
import { load, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { reportLoads } from "../../numerics/geometry/loads.js";
import type { Mesh } from "../../numerics/geometry/mesh.js";
import { forSides, type Side } from "../../numerics/geometry/sides.js";
import type { Rules } from "../../plan/stage.js";
import { fluxField } from "./finite-volume.js";
import type { FaceFluxes } from "./split-flux.js";
import { type Cell, cellOf, type ConservationLaw, type Vector } from "./split-law.js";

export interface Enclosure {
  readonly mesh: Mesh;
  readonly law: ConservationLaw;
  readonly signature: Signature;
  /** For each axis. */
  readonly fluxes: readonly FaceFluxes[];
  /** That of the outermost cell, once a simple wave has stopped its motion along the normal out of the fluid. */
  stoppedPressure(cell: Cell, normal: Vector): Expr;
}

/** A `mirror` wall feels the pressure of the scheme's own flux, and a `characteristic` one that of `stoppedPressure`. */
export function slipWalls(enclosure: Enclosure): Rules {
  const { mesh, law, signature, stoppedPressure } = enclosure;
  const ghosts = forSides(mesh, "reflect", "The mirror images of the cells at a wall.", (side) =>
    range(signature.ghosts).flatMap((layer) =>
      imageOf(law, cellOf(law, side.inner(layer)), side.normal).map((value, q) =>
        store("f", q, value, side.ghost(layer + 1)),
      ),
    ),
  );
  const mirror = forSides(mesh, "mirrorWall", "Keeps only the push of the flux through a wall.", (side) =>
    press(enclosure, side, dot(momentumOf(law, leaving(law, side)), side.normal)),
  );
  const characteristic = forSides(mesh, "characteristicWall", "The push of the wave that a wall sends back.", (side) =>
    press(enclosure, side, stoppedPressure(cellOf(law), side.normal)),
  );
  const loads = forSides(mesh, "loads", "What the fluid does to a wall.", (side) => {
    const flux = leaving(law, side);
    const momentum = momentumOf(law, flux);
    return reportLoads(signature, side, { mass: flux[0], momentum, energy: flux[1 + law.velocities] }, []);
  });
  const rule = { kind: "link", kernels: ghosts, loads, seams: mesh.isMapped } as const;
  return { mirror: { ...rule, faces: mirror }, characteristic: { ...rule, faces: characteristic } };
}

const momentumOf = ({ velocities }: ConservationLaw, values: readonly Expr[]): Expr[] =>
  values.slice(1, 1 + velocities);

/** Out of the fluid, for unit area. */
const leaving = ({ conserved }: ConservationLaw, { axis, face, outward, area }: Side): Expr[] =>
  range(conserved).map((q) => div(mul(outward, load(fluxField(axis), q, face)), area));

function imageOf(law: ConservationLaw, cell: Cell, normal: Vector): Cell {
  const across = named("across", dot(momentumOf(law, cell), normal));
  return cell.map((value, q) => sub(value, mul(2, across, normal[q - 1] ?? ZERO)));
}

function press({ mesh, law, fluxes }: Enclosure, side: Side, given: Expr): Statement[] {
  const { axis, face, isSeam } = side;
  const pressure = named("pressure", given);
  const vector = mesh.face(axis, face);
  const open =
    fluxes[axis].atSeam?.(Number(side.outward > 0)) ?? range(law.conserved).map((q) => load(fluxField(axis), q, face));
  return open.map((flux, q) =>
    store(fluxField(axis), q, select(isSeam, flux, mul(pressure, vector[q - 1] ?? ZERO)), face),
  );
}

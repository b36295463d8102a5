/** What the gas does to a wall, from what the scheme itself carries through the wall's faces. */
import type { Signature } from "../../../runtime/description.js";
import { ZERO } from "../../ir/build.js";
import { store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations } from "../../notation/graph.js";
import type { Side } from "./sides.js";

/** Out of the gas, for unit area. Vectors are Cartesian. */
export interface Fluxes {
  readonly mass: Expr;
  readonly momentum: readonly Expr[];
  readonly energy: Expr;
}

const inSpace = (parts: readonly Expr[]): Expr[] => [0, 1, 2].map((i) => parts[i] ?? ZERO);

/** The statements of a kernel that a `link` rule lists under `loads`, in a signature with `wallLoads`. */
export function reportLoads(
  { loads }: Signature,
  side: Side,
  { mass, momentum, energy }: Fluxes,
  wallVelocity: readonly Expr[],
): Statement[] {
  const { normal, area, mesh } = side;
  const [F, n, x] = [momentum, normal, mesh.isMapped ? mesh.position(side.ghost(1)) : []].map(inSpace);
  const turn = side.outward * (side.axis === 0 ? 1 : -1);
  const values = equations({ F, n, x, area, turn, mass, energy, wallVelocity, isPlane: mesh.axes < 3 })`
    pressure    = dot(F, n)
    sideways[i] = F[i] - pressure n[i]
    shear       = isPlane ? turn (n[0] F[1] - n[1] F[0]) : sqrt(dot(sideways, sideways))
    massFlux    = mass
    heatFlux    = energy - dot(F, wallVelocity)
    heat        = area heatFlux
    drag        = area F[0]
    lift        = area F[1]
    sideForce   = area F[2]
    torque      = area (x[0] F[1] - x[1] F[0])`;
  return [...(loads?.local ?? []), ...(loads?.summed ?? [])].map(({ name }, n) =>
    store("loads", n, values[name], side.ghost(1)),
  );
}

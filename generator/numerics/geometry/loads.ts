/** What the gas does to a wall, from what the scheme itself carries through the wall's faces. */
import type { Signature } from "../../../runtime/description.js";
import { dot, mul, type Operand, sqrt, sub, ZERO } from "../../ir/build.js";
import { store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import type { Side } from "./sides.js";

/** Out of the gas, for unit area. Vectors are Cartesian. */
export interface Fluxes {
  readonly mass: Expr;
  readonly momentum: readonly Expr[];
  readonly energy: Expr;
}

/** The statements of a kernel that a `link` rule lists under `loads`, in a signature with `wallLoads`. */
export function reportLoads(
  { loads }: Signature,
  side: Side,
  { mass, momentum, energy }: Fluxes,
  wallVelocity: readonly Expr[],
): Statement[] {
  const [{ normal, area, mesh }, [fx, fy = ZERO, fz = ZERO]] = [side, momentum];
  const [[nx, ny = ZERO], pressure] = [normal, dot(momentum, normal)];
  const sideways = momentum.map((part, i) => sub(part, mul(pressure, normal[i] ?? ZERO)));
  const heatFlux = sub(energy, dot(momentum, wallVelocity));
  const [x = ZERO, y = ZERO] = mesh.isMapped ? mesh.position(side.ghost(1)) : [];
  const values: Record<string, Operand> = {
    pressure,
    shear:
      mesh.axes > 2
        ? sqrt(dot(sideways, sideways))
        : mul(side.outward * (side.axis === 0 ? 1 : -1), sub(mul(nx, fy), mul(ny, fx))),
    ...{ heatFlux, massFlux: mass, heat: mul(area, heatFlux) },
    ...{
      drag: mul(area, fx),
      lift: mul(area, fy),
      sideForce: mul(area, fz),
      torque: mul(area, sub(mul(x, fy), mul(y, fx))),
    },
  };
  return [...(loads?.local ?? []), ...(loads?.summed ?? [])].map(({ name }, n) =>
    store("loads", n, values[name], side.ghost(1)),
  );
}

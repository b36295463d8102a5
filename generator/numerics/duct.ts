/** The open ends of a kinetic gas between diffuse walls, on a plain grid. */
import type { BoundaryRule, Signature } from "../../runtime/description.js";
import { range } from "../algebra/lists.js";
import { mul } from "../ir/build.js";
import { forEach, load, store } from "../ir/control.js";
import type { Expr, Kernel, Statement } from "../ir/expression.js";
import { formula } from "../notation/graph.js";
import { own } from "./evolution.js";
import { feed, type Fluid, holdPressure, OPEN_RULES } from "./open-end.js";

export interface DuctGas {
  readonly inside: Fluid;
  readonly given: Fluid;
  /** The ways in which a particle can move, which set the speed of sound. */
  readonly freedoms: number;
  readonly populations: number;
  /** Stores the equilibrium of the given temperature, at another density and velocity. */
  equilibrium(density: Expr, u: readonly Expr[]): Statement[];
}

/** An inlet holds an equilibrium. An outlet scales the populations that it has copied, which keeps their velocity and temperature. */
export function ductEnds(
  { channel, axes }: Signature,
  gasAtEnd: () => DuctGas,
): { kernels: Kernel[]; rules: Record<string, BoundaryRule> } {
  if (!channel) return { kernels: [], rules: {} };
  const { inside, given, freedoms, populations, equilibrium } = gasAtEnd();
  const onGrid = (fluid: Fluid): Fluid => ({ ...fluid, u: fluid.u.slice(0, axes) });
  const end = {
    inside: onGrid(inside),
    given: onGrid(given),
    soundSpeed: formula({ freedoms }, given)`soundSpeed = sqrt((freedoms + 2) pressure / (freedoms density))`,
  };
  const scaled = ({ pressure }: Fluid): Statement[] => {
    const scale = formula({ pressure, inside })`scale = pressure / inside.pressure`;
    return [forEach("q", range(populations), (row) => [store("f", own(row), mul(scale, load("f", own(row))))], true)];
  };
  const kernels = [
    feed({ ...end, become: ({ density, u }) => equilibrium(density, [...u, ...given.u.slice(axes)]) }),
    holdPressure({ ...end, lever: 0, become: scaled }),
  ];
  return {
    kernels: kernels.map((kernel) => ({ ...kernel, seldom: true })),
    rules: { feed: OPEN_RULES.feed, pressure: OPEN_RULES.pressure },
  };
}

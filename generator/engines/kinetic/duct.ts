/** The open ends of a kinetic gas between diffuse walls, on a plain grid. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { mul } from "../../ir/build.js";
import { forEach, load, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { feed, type Fluid, holdPressure } from "../../numerics/open-end.js";
import type { Rules } from "../../plan/stage.js";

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
export function ductEnds({ channel, axes }: Signature, gasAtEnd: () => DuctGas): Rules {
  if (!channel) return {};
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
  return {
    feed: feed({ ...end, become: ({ density, u }) => equilibrium(density, [...u, ...given.u.slice(axes)]) }, true),
    pressure: holdPressure({ ...end, lever: 0, become: scaled }, true),
  };
}

/** What the signatures of the models with a staggered central scheme have in common. */
import type { Input, Quantity, Signature } from "../../runtime/description.js";
import type { Option } from "./options.js";
import { FIRST_ORDER_REPAIR } from "./quantities.js";

export const ORDER: Option = { name: "order", meaning: "of accuracy, in space and time", default: 2, values: [1, 2] };

export const LORENTZ: Quantity = { name: "lorentz", meaning: "the Lorentz factor" };

/** Beyond 2, sound would outrun light. */
export const adiabaticIndex = (name: string, meaning: string): Input => ({
  name,
  meaning,
  default: 5 / 3,
  above: 1,
  atMost: 2,
  uniform: true,
});

export const THETA: Input = {
  name: "theta",
  meaning: "how steep the limiter lets a slope be at order 2, where 1 is minmod",
  default: 1.5,
  atLeast: 1,
  atMost: 2,
  uniform: true,
};

const HELD_PREDICTOR: Quantity = {
  name: "heldPredictor",
  meaning: "a state half a step ahead was no gas, so a cell took the flux of the present one; the totals are kept",
};

/** A step is two staggered ones, in each of which light may cross half a cell. */
export const staggeredPlan = (order: 1 | 2): Pick<Signature, "ghosts" | "timeStep" | "repairs"> => ({
  ghosts: 2 * order - 1,
  timeStep: { kind: "paced", cfl: 1, limit: 1 },
  repairs: order === 2 ? [FIRST_ORDER_REPAIR, HELD_PREDICTOR] : [],
});

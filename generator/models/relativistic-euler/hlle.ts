/** The flux of Harten, Lax, van Leer and Einfeldt between reconstructions of the state, in Heun's two stages. */
import { range } from "../../algebra/lists.js";
import { Cells } from "../../engines/conservation/cells.js";
import { fluidStep } from "../../engines/conservation/stepping.js";
import { max, sub } from "../../ir/build.js";
import { along } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { equations } from "../../notation/graph.js";
import { fluxThrough, signalSpeeds } from "../../numerics/relativistic/gas.js";
import { edgeOf } from "./edges.js";
import type { Gas } from "./gas.js";
import type { Scheme } from "./scheme.js";

export function hlle(gas: Gas): Scheme {
  const cells = new Cells(gas);
  const flux = (axis: number): Expr[] => {
    const line = range(4).map((n) => cells.at(along(axis, n - 2)).primitive);
    const sides = [edgeOf(gas, line.slice(0, 3), axis, 1), edgeOf(gas, line.slice(1), axis, -1)];
    const [speedsLeft, speedsRight] = sides.map((side) => signalSpeeds(gas.eos, gas.stateOf(side), axis));
    const through = (side: Expr[], area: Expr, drift: Expr): Expr[] =>
      gas.marked(side, fluxThrough(gas.eos, gas.stateOf(side), axis, area, drift));
    // The flux is [fast (F - slow U) on the left - slow (F - fast U) on the right]/(fast - slow).
    const { ofLeft, ofRight, drift } = equations({ speedsLeft, speedsRight })`
      slow    = min(speedsLeft[0], speedsRight[0], 0)
      fast    = max(speedsLeft[1], speedsRight[1], 0)
      share   = 1 / (fast - slow)
      ofLeft  = fast share
      ofRight = slow share
      drift   = fast slow share`;
    const right = through(sides[1], ofRight, drift);
    return through(sides[0], ofLeft, drift).map((part, q) => sub(part, right[q]));
  };
  const rate = max(...gas.crossingRates(cells.at().primitive));
  return { cells, rate, unfused: gas.axes > 1, stages: fluidStep(cells, flux, 2) };
}

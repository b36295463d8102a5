/** The flux of Harten, Lax, van Leer and Einfeldt between reconstructions of the state, in Heun's two stages. */
import { range } from "../../algebra/lists.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { div, max, min, mul, named, sub } from "../../ir/build.js";
import { along } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { Cells } from "../../numerics/relativistic/cells.js";
import { fluxThrough, signalSpeeds } from "../../numerics/relativistic/gas.js";
import { unsplitStep } from "../../numerics/relativistic/stages.js";
import { edgeOf } from "./edges.js";
import type { Gas } from "./gas.js";
import type { Scheme } from "./scheme.js";

export function hlle(gas: Gas): Scheme {
  const cells = new Cells(gas);
  const flux = (axis: number): Expr[] => {
    const line = range(4).map((n) => cells.at(along(axis, n - 2)).primitive);
    const sides = [edgeOf(gas, line.slice(0, 3), axis, 1), edgeOf(gas, line.slice(1), axis, -1)];
    const [[slowLeft, fastLeft], [slowRight, fastRight]] = sides.map((side) =>
      signalSpeeds(gas.eos, gas.stateOf(side), axis),
    );
    const [slow, fast] = [named("slow", min(slowLeft, slowRight, 0)), named("fast", max(fastLeft, fastRight, 0))];
    // The flux is [fast (F - slow U) on the left - slow (F - fast U) on the right]/(fast - slow).
    const share = named("share", div(1, sub(fast, slow)));
    const drift = named("drift", mul(fast, slow, share));
    const [left, right] = [fast, slow].map((speed, n) =>
      gas.marked(sides[n], fluxThrough(gas.eos, gas.stateOf(sides[n]), axis, mul(speed, share), drift)),
    );
    return left.map((part, q) => sub(part, right[q]));
  };
  const rate = max(...range(gas.axes).map((axis) => div(gas.fastest(cells.at().primitive, axis), widthAlong(axis))));
  return { cells, rate, unfused: gas.axes > 1, ...unsplitStep(cells, flux, 2) };
}

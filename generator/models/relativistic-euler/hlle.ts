/** The flux of Harten, Lax, van Leer and Einfeldt between linear reconstructions of the state, in Heun's two stages. */
import { range } from "../../algebra/lists.js";
import { widthAlong } from "../../schemes/geometry/mesh.js";
import { add, div, max, min, mul, named, sub } from "../../ir/build.js";
import { along } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { SLOPES } from "../../schemes/reconstruction.js";
import { Cells } from "../../schemes/relativistic/cells.js";
import { signalSpeeds, TIME } from "../../schemes/relativistic/gas.js";
import { unsplitStep } from "../../schemes/relativistic/stages.js";
import type { Gas } from "./gas.js";
import type { Scheme } from "./scheme.js";

export function hlle(gas: Gas): Scheme {
  const cells = new Cells(gas);
  const flux = (axis: number): Expr[] => {
    const line = range(4).map((n) => cells.at(along(axis, n - 2)).primitive);
    const sides = [line, line.toReversed()].map(([far, near, beyond]) =>
      near.map((value, q) =>
        add(value, mul(0.5, SLOPES[gas.options.limiter](sub(value, far[q]), sub(beyond[q], value)))),
      ),
    );
    const [[slowLeft, fastLeft], [slowRight, fastRight]] = sides.map((side) =>
      signalSpeeds(gas.eos, gas.stateOf(side), axis),
    );
    const [slow, fast] = [named("slow", min(slowLeft, slowRight, 0)), named("fast", max(fastLeft, fastRight, 0))];
    const [[left, right], [fromLeft, fromRight]] = [TIME, axis].map((direction) =>
      sides.map((side) => gas.flux(side, direction)),
    );
    const share = named("share", div(1, sub(fast, slow)));
    return left.map((_, q) =>
      mul(share, add(sub(mul(fast, fromLeft[q]), mul(slow, fromRight[q])), mul(fast, slow, sub(right[q], left[q])))),
    );
  };
  const rate = max(...range(gas.axes).map((axis) => div(gas.fastest(cells.at().primitive, axis), widthAlong(axis))));
  return { cells, rate, ...unsplitStep(cells, flux, 2) };
}

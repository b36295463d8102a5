/** The nodes as a case's forces and distributions see them. There f is f′, and its formulas are in Cartesian momenta. */
import { combined, MOMENTA, numeral, rewriter, sumOf, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import { type AxisRule, gridSpace, valuesOfRule } from "../../engines/kinetic/grids.js";
import { PhaseSpace } from "../../engines/kinetic/phase-space.js";
import { div, exact, mul, named } from "../../ir/build.js";
import { forEach, index, load, Row, store } from "../../ir/control.js";
import type { Statement } from "../../ir/expression.js";
import { long } from "../../notation/longs.js";
import { own } from "../../numerics/evolution.js";
import { givenGas, type Kinetics } from "./gas.js";
import { normalAxisOf } from "./options.js";

export function vielbeinSpace({ options, signature, momenta, grid, additions }: Kinetics): PhaseSpace {
  const { scale } = options;
  const rules = momenta.axes.map(({ name, ordinates, isHalfRange }): AxisRule => {
    const { points, weights: roots } = valuesOfRule(ordinates);
    const gaussian = points.map((p) => long({ p, scale })`exp(-(p / scale)^2 / 2) / (sqrt(2 pi) scale)`);
    return {
      name,
      points,
      weights: roots.map((root, k) => root.pow(2).div(gaussian[k])),
      scales: roots.map((root, k) => gaussian[k].div(root)),
      spacing: isHalfRange ? "half-range" : "gauss-hermite",
      centre: 0,
      width: Math.SQRT2 * scale,
    };
  });

  // The frame's vectors are variables whose names no user can type.
  const basis = range(2).map((a) => grid.toCartesian([0, 1].map((b) => exact(Number(a === b)))));
  const hasFrame = normalAxisOf(options) !== undefined;
  const e = basis.map((unit, a) =>
    unit.map((_, i) => (hasFrame ? variable(`frame.${a}${i}`) : numeral(Number(a === i)))),
  );
  const cartesian = range(2).map((i) => sumOf(e.map((unit, a) => combined("*", unit[i], variable(MOMENTA[a])))));
  const inFrame = rewriter((part) => (part.kind === "variable" ? cartesian[MOMENTA.indexOf(part.name)] : undefined));
  const force =
    additions.force &&
    e.map((unit) => sumOf(unit.map((part, i) => combined("*", part, inFrame((additions.force as Formula[])[i])))));

  const space: PhaseSpace = gridSpace({ ...additions, force }, rules, {
    copies: 2,
    cell: Object.fromEntries(basis.flatMap((unit, a) => unit.map((part, i) => [`frame.${a}${i}`, part]))),
    inFrame,
    read: (q) => div(load("f", q), grid.weight()),
    // The momentum along z starts in equilibrium, at the initial temperature.
    write(f) {
      const distribute = (row: Row<number>): Statement[] => {
        const population = named("population", div(mul(grid.weight(), f(row, space.nodes)), space.nodes.scale(row)));
        return [population, mul(givenGas(signature).temperature, population)].map((value, n) =>
          store("f", index(own(row), n * momenta.size), value),
        );
      };
      return [forEach("q", range(momenta.size), distribute, true)];
    },
  });
  return space;
}

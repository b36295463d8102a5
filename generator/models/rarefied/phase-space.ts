/** The nodes as forces and a case's distributions see them. There f is g, summed over the levels. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { gridSpace, valuesOfRule } from "../../engines/kinetic/grids.js";
import { PhaseSpace } from "../../engines/kinetic/phase-space.js";
import { input } from "../../engines/state.js";
import { mul, named, sum } from "../../ir/build.js";
import { forEach, index, load, Row, store } from "../../ir/control.js";
import type { Statement } from "../../ir/expression.js";
import { own } from "../../numerics/evolution.js";
import { Gas } from "./gas.js";
import { rulesOf } from "./options.js";
import { reduced } from "./reduction.js";

export function rarefiedSpace(gas: Gas, signature: Signature): PhaseSpace {
  const { options, grid, levels, massive, additions } = gas;
  const rules = rulesOf(options).map(({ name, scale, centre }, axis) => ({
    name,
    ...valuesOfRule(grid.rules[axis]),
    spacing: options.nodes,
    centre,
    width: scale,
  }));
  const space: PhaseSpace = gridSpace(additions, rules, {
    copies: gas.size / grid.size,
    read: (q) => sum(massive.map(({ number }) => load("f", index(q, number * grid.size)))),
    // What has no nodes starts in equilibrium, at the initial temperatures.
    write(f) {
      const { temperature, internalTemperature } = gas.givenState((name) => input(signature, name));
      const shares = gas.shares(internalTemperature);
      const hidden = mul(reduced("maxwell", 0, grid.dimensions).h[0].coefficient, temperature);
      const distribute = (row: Row<number>): Statement[] => {
        const g = named("g", f(row, space.nodes));
        const amounts = [
          ...levels.map(({ number }) => shares.at(number)),
          ...massive.map(({ number }) => mul(hidden, shares.at(number))),
        ];
        return amounts.map((amount, n) => store("f", index(own(row), n * grid.size), mul(amount, g)));
      };
      return [...shares.statements, forEach("q", range(grid.size), distribute, true)];
    },
  });
  return space;
}

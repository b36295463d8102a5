/** The state of the gas in a cell, from its populations (Eqs. 4.2 and 4.3). Vectors are in the frame of the momenta. */
import type { Signature } from "../../../runtime/description.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { add, and, div, dot, isFinite, less, mul, named, parameter, select, sqrt, sub } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import type { Offset } from "../../numerics/geometry/mesh.js";
import { PI } from "../../ir/constants.js";
import { about } from "../../numerics/velocity-grid.js";
import { input } from "../state.js";
import type { Grid } from "./grid.js";
import type { Momenta } from "./momenta.js";
import type { VielbeinOptions } from "./options.js";

/** What all kernels are made from. */
export interface Kinetics {
  readonly options: VielbeinOptions;
  readonly signature: Signature;
  readonly momenta: Momenta;
  readonly grid: Grid;
}

export interface Gas {
  /** The sum of f′ as it is stored, which in the f√g form is √g times the density. */
  readonly amount: Expr;
  readonly density: Expr;
  readonly u: readonly Expr[];
  readonly temperature: Expr;
  readonly demands: readonly Statement[];
  /** The sums of f′ and of f″, as they are stored, against a polynomial in the peculiar velocity. */
  readonly central: readonly ((polynomial: Polynomial) => Expr)[];
}

const ADVICE = "try a smaller time.cfl, more cells, or rules with more nodes";

export function gasOf({ momenta, grid }: Kinetics): Gas {
  const integrals = momenta.integrals();
  const amount = named("amount", integrals[0](Polynomial.one));
  const mean = (total: Expr): Expr => mul(total, div(1, amount));
  const p = [..."xy"].map((axis) => Polynomial.symbol(axis));
  const u = p.map((part, axis) => named(`u${axis + 1}`, mean(integrals[0](part))));
  const energy = mean(add(integrals[0](p[0].pow(2).plus(p[1].pow(2))), integrals[1](Polynomial.one)));
  const temperature = named("temperature", div(sub(energy, dot(u, u)), 3));
  const demands = Object.entries({ density: amount, temperature }).map(([name, value]) =>
    demand(and(less(0, value), isFinite(value)), name, `is not a positive number; ${ADVICE}`),
  );
  return {
    amount,
    density: named("density", div(amount, grid.weight())),
    u,
    temperature,
    demands,
    central: integrals.map((integral) => about(integral, u)),
  };
}

/** Eqs. 5.28 and 5.65. */
export function relaxationTime({ relaxation }: VielbeinOptions, { density, temperature }: Gas): Expr {
  const perDensity = div(parameter("knudsen"), density);
  return named("tau", relaxation === "viscosity" ? div(perDensity, temperature) : mul(sqrt(div(PI, 8)), perDensity));
}

/** The state that the user gave for a cell or a boundary. Its velocity is Cartesian. */
export function givenGas(signature: Signature, offset: Offset = []): Pick<Gas, "density" | "u" | "temperature"> {
  const [density, pressure, temperature, ...u] = ["density", "pressure", "temperature", "ux", "uy"].map((name) =>
    input(signature, name, offset),
  );
  return { density, u, temperature: select(isFinite(temperature), temperature, div(pressure, density)) };
}

/** The state of the gas in a cell, from its populations (Eqs. 4.2 and 4.3). Vectors are in the frame of the momenta. */
import type { Signature } from "../../../runtime/description.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { parameterIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import { input } from "../../engines/state.js";
import { mul } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { polynomial } from "../../notation/polynomials.js";
import type { Offset } from "../../numerics/geometry/mesh.js";
import { about } from "../../numerics/velocity-grid.js";
import type { Grid } from "./grid.js";
import type { Momenta } from "./momenta.js";
import type { VielbeinOptions } from "./options.js";

/** What all kernels are made from. */
export interface Kinetics {
  readonly options: VielbeinOptions;
  readonly signature: Signature;
  readonly momenta: Momenta;
  readonly grid: Grid;
  readonly additions: Additions;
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
  const [g, h] = integrals;
  const p = [..."xy"].map((axis) => Polynomial.symbol(axis));
  const scope = { g, h, p, squared: polynomial({ p })`dot(p, p)`, weight: grid.weight() };
  const { amount, density, temperature, vectors } = equations(scope)`
    amount      = g(1)
    density     = amount / weight
    u[i]        = g(p[i]) (1 / amount)
    temperature = ((g(squared) + h(1)) (1 / amount) - dot(u, u)) / 3`;
  const { u } = vectors;
  const demands = Object.entries({ density: amount, temperature }).map(([name, value]) =>
    demand(formula({ value })`value > 0 and isFinite(value)`, name, `is not a positive number; ${ADVICE}`),
  );
  return { amount, density, u, temperature, demands, central: integrals.map((integral) => about(integral, u)) };
}

/** Eqs. 5.28 and 5.65. */
export function relaxationTime({ options: { relaxation }, additions }: Kinetics, { density, temperature }: Gas): Expr {
  const Kn = parameterIn(additions, "knudsen", { density, temperature, pressure: mul(density, temperature) });
  return formula({ n: density, T: temperature, Kn, isViscous: relaxation === "viscosity" })`
    tau = isViscous ? Kn / n / T : sqrt(pi / 8) (Kn / n)`;
}

/** The state that the user gave for a cell or a boundary. Its velocity is Cartesian. */
export function givenGas(signature: Signature, offset: Offset = []): Pick<Gas, "density" | "u" | "temperature"> {
  const [density, pressure, temperature, ...u] = ["density", "pressure", "temperature", "ux", "uy"].map((name) =>
    input(signature, name, offset),
  );
  return { density, u, temperature: formula({ n: density, P: pressure, T: temperature })`isFinite(T) ? T : P / n` };
}

/** The state of the fluid, as the user gives it and as populations have it. */
import type { Signature } from "../../../runtime/description.js";
import { named } from "../../ir/build.js";
import { demand, type IndexLike } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { firstMoments, type Lattice } from "../../numerics/cubic-lattice.js";
import { input } from "../../engines/state.js";

export const AXES = [..."xyz"];

export function givenDensity(lattice: Lattice, signature: Signature, offset?: readonly IndexLike[]): Expr {
  const pressure = input(signature, "pressure", offset);
  const density = input(signature, "density", offset);
  return formula({ pressure, density }, lattice)`isFinite(pressure) ? pressure / soundSpeedSquared : density`;
}

export function givenVelocity(signature: Signature, offset?: readonly IndexLike[]): Expr[] {
  return AXES.slice(0, signature.axes).map((axis) => input(signature, `u${axis}`, offset));
}

/** @param whose Such as "of a wall". */
export function subsonic(lattice: Lattice, u: readonly Expr[], whose: string = ""): Statement {
  const reason = `${whose} must be below the speed of sound, 0.577`.trim();
  return demand(formula({ u }, lattice)`dot(u, u) < soundSpeedSquared`, "velocity", reason);
}

/** @param shift The share of the kick that the fluid's velocity has beyond that of these populations. */
export function moments(
  { links }: Lattice,
  f: readonly Expr[],
  kick: readonly Expr[],
  shift: number,
): { density: Expr; u: Expr[] } {
  const { total, flux } = firstMoments(links, f);
  const density = named("density", total);
  const u = vector({ density, flux, shift, kick })`
    volume = 1 / density
    u[i]   = flux[i] volume + shift kick[i]`;
  return { density, u };
}

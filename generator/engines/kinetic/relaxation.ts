/** Collisions of the form df/dt = (ν/τ)(f_eq - f), in a model that knows its equilibrium. */
import { ONE } from "../../ir/build.js";
import { type IndexLike, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";

export interface Relaxation {
  readonly tau: Expr;
  /** What must hold, and what fills the scratch arrays that the equilibrium reads. */
  readonly checks: readonly Statement[];
  /** Hands on each population's component, its equilibrium, and its ν unless that is 1. */
  each(use: (q: IndexLike, equilibrium: Expr, nu?: Expr) => Statement[]): readonly Statement[];
}

/** Over a time h, a population goes the share a ω of its way to the equilibrium. That holds for every τ from 0 to ∞. */
export const stiffnessOf = (h: Expr, tau: Expr): Expr => formula({ h, tau })`stiffness = h / (h + tau)`;
export const omegaOf = (nu: Expr, a: Expr): Expr => formula({ nu, a })`omega = nu / (1 - a + a nu)`;

/** Solves f = f* + h (ν/τ)(f_eq - f), where the relaxation is that of the new f. */
export function relax({ tau, checks, each }: Relaxation, h: Expr): Kernel {
  const a = stiffnessOf(h, tau);
  const update = each((q, fEq, nu) => [
    store("f", q, formula({ f: load("f", q), fEq, a, omega: nu ? omegaOf(nu, a) : 1 })`f + a omega (fEq - f)`),
  ]);
  return { name: "relax", purpose: "One implicit step of collisions, in place.", body: [...checks, ...update] };
}

/** @param more Statements to end on. */
export function collisionTerm({ tau, checks, each }: Relaxation, field: string, ...more: readonly Statement[]): Kernel {
  const rates = each((q, fEq, nu = ONE) => [
    store(field, q, formula({ f: load("f", q), fEq, nu, tau })`1 / tau * nu (fEq - f)`),
  ]);
  const purpose = "The rate at which collisions change each population.";
  return { name: "collisionTerm", purpose, body: [...checks, ...rates, ...more] };
}

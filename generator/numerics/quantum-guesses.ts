/**
 * First guesses of the α of a quantum gas, which are exact in the classical and in the degenerate limit. They start from the
 * value of F_s(α), or from the degeneracy δ = F_s^(s+1)/F_(s+1)^s.
 */
import { ONE } from "../ir/build.js";
import { gammaAt, zetaAt } from "../ir/constants.js";
import type { Expr } from "../ir/expression.js";
import { formula } from "../notation/graph.js";

/** By a logarithm, whatever the exponent. */
export const power = (base: Expr, exponent: Expr): Expr => formula({ base, exponent })`exp(exponent log(base))`;

/** Bosons condense in more than 2 dimensions. */
export const condenses = (s: number): boolean => s > 1;

/** δ of fermions at T = 0. */
const saturationOf = (s: number): Expr => formula({ s })`(s + 1)^s / ${gammaAt(s + 1)}`;

/** δ of bosons at α = 0. */
const onsetOf = (s: number): Expr => formula({ s, zeta: zetaAt(s) })`zeta (zeta / ${zetaAt(s + 1)})^s`;

/** The room is how far δ is from where it stops growing with α. */
export const fermiRoom = (s: number, delta: Expr): Expr => formula({ delta })`1 - delta / ${saturationOf(s)}`;

export const boseRoom = (s: number, delta: Expr): Expr =>
  condenses(s) ? formula({ delta })`1 - delta / ${onsetOf(s)}` : ONE;

/** F_s is e^α when dilute, and α^s/Γ(s + 1) when degenerate. */
export const fermiFromValue = (s: number, F: Expr): Expr =>
  formula({ s, F, power })`log(F) + F / (F + 1) * power(${gammaAt(s + 1)} F, 1 / s)`;

/** α is ln δ + virial δ/saturation when dilute, and sommerfeld/√room when degenerate. */
export function fermiFromDegeneracy(s: number, delta: Expr, room: Expr): Expr {
  return formula({ s, delta, room, saturation: saturationOf(s) })`
    virial     = (s + 2) saturation / 2^(s + 1)
    sommerfeld = pi sqrt(s (s + 1) / 6)
    filling    = 1 - room
    log(delta) + filling (virial + (sommerfeld - virial) filling) / sqrt(room)`;
}

/** It is exact in 2 dimensions, and 0 beyond the onset of condensation. The excess is e^-α - 1. */
export function boseFromValue(s: number, F: Expr): Expr {
  const excess = condenses(s)
    ? formula({ F, zeta: zetaAt(s) })`
        share = F / zeta
        max(1 - share, 0)^2 (1 + (zeta^3 / (4 pi) - 1) share) / F`
    : formula({ F, isPlane: s === 1 })`isPlane ? 1 / expm1(F) : 1 / (F (1 + F / pi))`;
  return formula({ excess })`-(excess < 1e-4 ? excess : log(1 + excess))`;
}

/** F_s is δ when dilute. This form also has the right growth, or the right value at the onset of condensation. */
export function boseFromDegeneracy(s: number, delta: Expr): Expr {
  const inverseOnset = condenses(s) ? formula()`1 / ${onsetOf(s)}` : 0;
  const F = formula({ s, delta, power, inverseOnset })`
    bend = 1 / ${zetaAt(s + 1)} - inverseOnset
    delta power(1 + bend delta, -s / (s + 1))`;
  return boseFromValue(s, F);
}

/**
 * Integrals of a Maxwell-Jüttner distribution by brute force, in doubles: sums over a fine mesh of the momenta that the grid
 * sees. They use no boost, no Bessel function and no identity between moments.
 */
import { memoised, range } from "../algebra/lists.js";
import { averagingRule } from "./rules.js";

/** Ψ = (1, p^i, p⁰), with as many components of momentum as the gas has velocities. */
export type Invariants = readonly number[];

const [POLAR_POINTS, AZIMUTHS, RADIAL_STEP] = [32, 24, 0.125];

/** Fejér's, on [0, 1]. */
export const unitRule: () => { node: number; weight: number }[] = memoised(() =>
  averagingRule(3, POLAR_POINTS).map(({ xi, weight }) => ({
    node: (xi.toNumber() + 1) / 2,
    weight: weight.toNumber(),
  })),
);

export const dotOf = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, part, n) => sum + part * b[n], 0);

export class JuttnerSums {
  /** Each weight is g d³p/p⁰. */
  private readonly points: { psi: Invariants; weight: number }[] = [];
  private readonly u: readonly number[];
  private readonly norm: number;

  /**
   * @param state ρ, p and the four-velocity, which must be moderate.
   * @param axis The mesh has a seam where the momentum along it is 0.
   */
  constructor([density, pressure, ...u]: readonly number[], axis: number) {
    const [theta, azimuths] = [pressure / density, u.length > 1 ? AZIMUTHS : 1];
    this.u = u;
    const directions = unitRule().flatMap(({ node, weight }) =>
      range(2 * azimuths).map((n) => {
        const [across, angle] = [Math.sqrt(1 - node ** 2), (2 * Math.PI * (n >> 1)) / azimuths];
        const others = [across * Math.cos(angle), across * Math.sin(angle)];
        return { cosines: others.toSpliced(axis, 0, n % 2 === 0 ? node : -node).slice(0, u.length), weight };
      }),
    );
    const usual = Math.sqrt(theta * (1 + theta));
    for (let size = 1e-5 * usual; size < 200 * usual; size *= Math.exp(RADIAL_STEP)) {
      const energy = Math.hypot(1, size);
      for (const { cosines, weight } of directions) {
        const psi = [1, ...cosines.map((cosine) => size * cosine), energy];
        this.points.push({ psi, weight: (weight * size ** 3 * Math.exp((1 - this.ownEnergy(psi)) / theta)) / energy });
      }
    }
    this.norm = density / this.points.reduce((sum, { psi, weight }) => sum + weight * this.ownEnergy(psi), 0);
  }

  /** U·p */
  ownEnergy(psi: Invariants): number {
    return Math.hypot(1, ...this.u) * psi[psi.length - 1] - dotOf(this.u, psi.slice(1));
  }

  /** ∫ Ψ factor g d³p/p⁰ */
  moments(factor: (psi: Invariants) => number): number[] {
    const sums = this.points[0].psi.map(() => 0);
    for (const { psi, weight } of this.points) {
      const term = this.norm * weight * factor(psi);
      for (let q = 0; q < sums.length; q++) sums[q] += term * psi[q];
    }
    return sums;
  }

  /** ∫ Ψ_k ΨΨᵀ g d³p/p⁰ */
  matrix(k: number): number[][] {
    return this.points[0].psi.map((_, row) => this.moments((psi) => psi[k] * psi[row]));
  }
}

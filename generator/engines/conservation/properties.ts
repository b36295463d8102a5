/** What a conservation system's formulas say of it, before anything is derived. */
import type { Path } from "../../../runtime/errors.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { derivative } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { FACT_DIGITS, total, totalOrZero, Working } from "../../algebra/long.js";
import {
  defaultPoint,
  dependentColumn,
  equilibrated,
  evaluatorAt,
  probesOf,
  reversalsOf,
  signsOf,
  unswitched,
  withSigns,
} from "../probes.js";
import type { ConservationSystem } from "../system.js";

/** What a mirror across an axis reverses. */
export interface Mirror {
  readonly state: readonly string[];
  /** For each conserved quantity. */
  readonly isOdd: readonly boolean[];
}

/** Nothing, if no change of signs turns a flow into its mirror image. */
export function mirrorOf(system: ConservationSystem, axis: number): Mirror | undefined {
  const probes = probesOf(system);
  const [conserved, ...fluxes] = [Object.values(system.conserved), ...system.fluxes].map((list) =>
    list.map((formula) => unswitched(system, formula)),
  );
  for (const state of reversalsOf(system)) {
    const signs = (formula: Formula): number[] => signsOf(formula, probes, (point) => withSigns(point, state));
    const isOdd: boolean[] = [];
    const fits = conserved.every((U, q) => {
      const [sign] = signs(U);
      isOdd.push(sign < 0);
      return sign !== undefined && fluxes.every((F, along) => signs(F[q]).includes(along === axis ? -sign : sign));
    });
    if (fits && state.length > 0) return { state, isOdd };
  }
  return undefined;
}

/** Refuses a law whose default state cannot be recovered, or has waves that grow. */
export function checkLaw(system: ConservationSystem): void {
  const { state, conserved, fluxes, admissible, refuse } = system;
  const [names, valueOf] = [Object.keys(state), evaluatorAt(defaultPoint(system))];
  admissible.forEach(({ condition, text }, n) => {
    if (valueOf(condition).isZero()) refuse(["admissible", n], `the default state does not meet ${text}`);
  });
  const jacobianOf = (formulas: readonly Formula[], path: Path): Long[][] => {
    const matrix = formulas.map((formula) => names.map((name) => valueOf(derivative(formula, name))));
    const isFinite = [...formulas.map(valueOf), ...matrix.flat()].every((value) => value.isFinite());
    return isFinite ? matrix : refuse(path, "a value or a slope is not finite in the default state");
  };
  const byState = jacobianOf(Object.values(conserved), ["conserved"]);
  const doubles = byState.map((row) => row.map((entry) => entry.toNumber()));
  const column = dependentColumn(
    equilibrated(
      doubles,
      doubles.map((row) => row.map(Math.abs)),
    ),
  );
  if (column >= 0) {
    const others = column > 0 ? ` in a way that ${names.slice(0, column).join(" and ")} could not` : "";
    refuse(
      ["conserved"],
      `the Jacobian is singular in the default state: ${names[column]} changes nothing that is conserved${others}`,
    );
  }
  const matrices = fluxes.map((flux, axis) => quotient(byState, jacobianOf(flux, ["flux", AXIS_NAMES[axis]])));
  const refusal = (direction: string): string =>
    `the law is not hyperbolic in its default state: a wave ${direction} has a complex speed`;
  matrices.forEach(
    (A, axis) => hasRealEigenvalues(A) || refuse(["flux", AXIS_NAMES[axis]], refusal(`along ${AXIS_NAMES[axis]}`)),
  );
  for (const signs of matrices.length > 1
    ? [
        [1, 1, 1],
        [1, -1, 1],
      ]
    : []) {
    const slanted = byState.map((row, i) =>
      row.map((_, j) => total(matrices.map((A, axis) => A[i][j].times(signs[axis])))),
    );
    if (!hasRealEigenvalues(slanted)) refuse(["flux"], refusal("between the axes"));
  }
}

/** Subtracts multiples of one row from all others, so that they have 0 in a column. */
const cleared = (rows: readonly (readonly Long[])[], pivot: number, column: number): Long[][] =>
  rows.map((row, i) =>
    row.map((entry, j) =>
      i === pivot ? entry : entry.minus(row[column].div(rows[pivot][column]).times(rows[pivot][j])),
    ),
  );

/** A⁻¹ B, by Gauss and Jordan. */
function quotient(A: readonly (readonly Long[])[], B: readonly (readonly Long[])[]): Long[][] {
  let rows = A.map((row, i) => [...row, ...B[i]]);
  for (const j of range(A.length)) {
    const best = range(A.length)
      .slice(j)
      .reduce((a, b) => (rows[b][j].abs().gt(rows[a][j].abs()) ? b : a));
    rows = cleared(rows.with(j, rows[best]).with(best, rows[j]), j, j);
  }
  return rows.map((row, i) => row.slice(A.length).map((entry) => entry.div(row[i])));
}

/** By Hermite's theorem, all are real if and only if the matrix of the traces of A^(i + j) is positive semidefinite. */
function hasRealEigenvalues(A: readonly (readonly Long[])[]): boolean {
  const n = A.length;
  const powers: Long[][][] = [A.map((row, i) => row.map((_, j) => new Working(Number(i === j))))];
  while (powers.length < 2 * n)
    powers.push(
      powers[powers.length - 1].map((row) =>
        range(n).map((j) => totalOrZero(row.map((entry, k) => entry.times(A[k][j])))),
      ),
    );
  const traces = powers.map((power) => totalOrZero(power.map((row, i) => row[i])));
  const size =
    traces.slice(1).reduce((most, trace, k) => Math.max(most, trace.abs().toNumber() ** (1 / (k + 1))), 0) || 1;
  let hankel = range(n).map((i) => range(n).map((j) => traces[i + j].div(new Working(size).pow(i + j))));
  const rounding = 10 ** (10 - FACT_DIGITS);
  while (hankel.length > 0) {
    const matrix = hankel;
    const best = range(matrix.length).reduce((a, b) => (matrix[b][b].gt(matrix[a][a]) ? b : a));
    if (matrix[best][best].lt(rounding)) return matrix.flat().every((entry) => entry.abs().lt(rounding));
    hankel = cleared(matrix, best, best)
      .toSpliced(best, 1)
      .map((row) => row.toSpliced(best, 1));
  }
  return true;
}

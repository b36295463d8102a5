import { range } from "../algebra/lists.js";
import { type Long, total } from "../algebra/long.js";
import type { Link } from "../numerics/cubic-lattice.js";
import { type Auditor, discrepancy, type Pair, Wide } from "./auditor.js";
import { type Picture, velocitySet } from "./evidence.js";

type Stencil = readonly Pick<Link, "velocity">[];

export const weightsOf = (auditor: Auditor, links: Stencil): Long[] =>
  links.map(({ velocity }) => auditor.value(`weight[${velocity.filter(Boolean).length}]`));

/** All the sorted lists of up to `rank` axes. */
export function axisLists(dimensions: number, rank: number): number[][] {
  if (rank === 0) return [[]];
  const shorter = axisLists(dimensions, rank - 1);
  return [
    ...shorter,
    ...shorter
      .filter(({ length }) => length === rank - 1)
      .flatMap((list) =>
        range(dimensions)
          .slice(list.at(-1) ?? 0)
          .map((axis) => [...list, axis]),
      ),
  ];
}

export const productOf = (velocity: readonly number[], axes: readonly number[]): number =>
  axes.reduce((product, axis) => product * velocity[axis], 1);

/** The weights of a cubic lattice as a rule for the Gaussian of variance 1/3. Its nodes are whole numbers, and so exact. */
export function checkCubicRule(auditor: Auditor, links: Stencil): Picture {
  const dimensions = links[0].velocity.length;
  // The trapezoidal rule integrates a Gaussian to all these digits with this step.
  const step = Number((1.1 / Math.sqrt(Wide.precision)).toPrecision(1));
  const xs = range(2 * Math.ceil((1.5 * Math.sqrt(Wide.precision)) / step) + 1).map((n, _, all) =>
    new Wide(step).times(n - (all.length - 1) / 2),
  );
  const density = xs.map((x) => x.pow(2).times(-1.5).exp());
  const gaussian = range(7).map((k) => total(xs.map((x, n) => x.pow(k).times(density[n]))).div(total(density)));
  const moment = (axes: readonly number[]): Pair => [
    total(weightsOf(auditor, links).map((weight, q) => weight.times(productOf(links[q].velocity, axes)))),
    range(dimensions).reduce(
      (product, axis) => product.times(gaussian[axes.filter((own) => own === axis).length]),
      new Wide(1),
    ),
  ];
  auditor.equal(
    "lattice.exact",
    "the weights give the Gaussian's moments, by direct integration, up to degree 5",
    () => axisLists(dimensions, 5).map(moment),
    1,
  );
  auditor.check(
    "lattice.sharp",
    "they do not at degree 6",
    1e-3,
    () => discrepancy(axisLists(dimensions, 6).map(moment), 1),
    true,
  );
  auditor.check(
    "lattice.support",
    "they are positive",
    0,
    () => weightsOf(auditor, links).filter((weight) => !weight.gt(0)).length,
  );
  const points = links.map(({ velocity: [x, y, z = 0] }) => [x + 0.3 * z, y + 0.2 * z]);
  return velocitySet(
    dimensions === 3 ? "The links, with z drawn at a slant" : "The links",
    "along x",
    "along y",
    points,
  );
}

/** The nodes of a built-in model that lie on lines along the axes, as coordinates. */
import { MOMENTA, numeral, sumOf, treeOf, variable } from "../../algebra/formula-trees.js";
import type { Long } from "../../algebra/long-float.js";
import { Working } from "../../algebra/long.js";
import { long } from "../../notation/longs.js";
import type { Ordinate, Spacing } from "../../numerics/ordinates.js";
import { placeOn } from "../added.js";
import { type Additions, bareSystem } from "../additions.js";
import { type Coordinate, coordinateOf } from "./coordinates.js";
import { cardinals, joined, type Line, type Piece } from "./lines.js";
import { type Holding, PhaseSpace, phaseSpaceOf } from "./phase-space.js";

/** A weak matrix on equal steps takes slopes from so many nodes on each side. */
const REACH = 3;

/** Polynomials through all of many equal steps swing wildly, so slopes come from the nearest nodes. */
function equalSteps(points: readonly Long[], weights: readonly Long[]): Line {
  const slopes = (): Long[][] => {
    const columns = points.map((_, k) => {
      const reach = Math.max(1, Math.min(REACH, k, points.length - 1 - k));
      const first = Math.min(Math.max(0, k - reach), points.length - 3);
      const local = cardinals(points.slice(first, first + 2 * reach + 1)).slopes;
      return points.map((_, i) => local[i - first]?.[k - first] ?? new Working(0));
    });
    return points.map((_, i) => columns.map((column) => column[i]));
  };
  return { points, weights, span: points.length, exactOn: 3, isClosed: false, slopes };
}

export interface AxisRule {
  readonly name: string;
  readonly points: readonly Long[];
  /** For whole integrands. */
  readonly weights: readonly Long[];
  readonly spacing: Spacing;
  /** A Gauss rule is that of exp(-((p - centre)/width)²). Equal steps have a flat weight. */
  readonly centre: number;
  readonly width: number;
  /** f over the population, if they differ. */
  readonly scales?: readonly Long[];
}

const isGaussian = (spacing: Spacing): boolean => spacing === "gauss-hermite" || spacing === "half-range";

function lineOf({ points, weights, spacing, centre, width }: AxisRule): Line {
  if (!isGaussian(spacing)) return equalSteps(points, weights);
  const gaussian = points.map((p, k) => long({ p, centre, width, w: weights[k] })`w exp(-((p - centre) / width)^2)`);
  const longs = (...values: readonly number[]): Long[] => values.map((value) => new Working(value));
  const piece = (from: number, to: number, ends: readonly Long[], rims: readonly Long[]): Piece => ({
    points: points.slice(from, to),
    weights: weights.slice(from, to),
    gaussian: gaussian.slice(from, to),
    ends,
    rims,
  });
  const [count, half] = [points.length, points.length / 2];
  return joined(
    spacing === "gauss-hermite"
      ? [piece(0, count, longs(-Infinity, Infinity), longs(0, 0))]
      : [
          piece(0, half, longs(-Infinity, centre), longs(0, 1)),
          piece(half, count, longs(centre, Infinity), longs(1, 0)),
        ],
  );
}

export function gridSpace(additions: Additions, rules: readonly AxisRule[], holding: Holding = {}): PhaseSpace {
  const exponents = rules.map(({ spacing, centre, width }, axis) =>
    !isGaussian(spacing)
      ? numeral(0)
      : treeOf("((p - centre) / width)^2", {
          p: variable(MOMENTA[axis]),
          centre: numeral(centre),
          width: numeral(width),
        }),
  );
  const coordinates = rules.map((rule, axis): Coordinate => ({
    ...coordinateOf(rule.name, "component", variable(MOMENTA[axis]), lineOf(rule), [axis], {
      velocities: rules.length,
      isAxial: false,
    }),
    scales: rule.scales,
  }));
  const system = bareSystem(additions, treeOf("exp(-x)", { x: sumOf(exponents) }));
  return phaseSpaceOf(system, coordinates, rules.length, {
    ...holding,
    cell: { ...placeOn(additions.isMapped), ...holding.cell },
  });
}

export const valuesOfRule = (rule: readonly Ordinate[]): Pick<AxisRule, "points" | "weights"> => ({
  points: rule.map(({ node }) => node.value),
  weights: rule.map(({ weight }) => weight.value),
});

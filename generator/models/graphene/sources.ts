/** What a force and impurities do to the populations. Both act for half a step on each side of the collision. */
import { divergenceTerms, MOMENTA, numeral, sumOf } from "../../algebra/formula-trees.js";
import { readerIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import { cardinals, circleOf } from "../../engines/kinetic/lines.js";
import { constantOf } from "../../engines/reader.js";
import { abs, add, div, isZero, lessEqual, max, mul, named, type Operand, parameter, ZERO } from "../../ir/build.js";
import { demand } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { equations } from "../../notation/graph.js";
import type { Basis } from "./basis.js";
import type { GrapheneOptions } from "./options.js";
import type { Direction } from "./streaming.js";

/** Populations as [direction][node]. */
export type Populations = readonly (readonly Expr[])[];

export interface Sources {
  /** The change in one step. */
  of(f: Populations): Populations;
  readonly demands: readonly Statement[];
}

/** A step may turn or scatter at most this share of a population. */
const LARGEST_SHARE = 1;

export function sourcesOf(
  { impurities, referenceTemperature }: GrapheneOptions,
  { nodes }: Basis,
  directions: readonly Direction[],
  additions: Additions,
): Sources | undefined {
  const { force } = additions;
  if (!force && !impurities) return undefined;
  const dt = parameter("dt");
  const scattered = impurities ? named("scattered", div(dt, parameter("tauImpurities"))) : ZERO;

  // The force, in a step, along the momentum and round it. Its divergence is 0 unless it depends on the momentum in a way that loses carriers.
  const pushes = directions.map(({ cosines: n }) =>
    nodes.map((p) => {
      const reader = readerIn(
        additions,
        Object.fromEntries(n.map((cosine, axis) => [MOMENTA[axis], mul(referenceTemperature, p, cosine)])),
      );
      const F = (force ?? [numeral(0), numeral(0)]).map((part) => reader.value(part));
      const divergence = reader.value(sumOf(divergenceTerms(force ?? [])));
      return equations({ F, n, p, dt, divergence, T0: referenceTemperature })`
      outwards = dt / T0 * dot(F, n)
      round    = dt / T0 * (n[0] F[1] - n[1] F[0]) / p
      spread   = dt divergence`;
    }),
  );
  // The weak matrices, as in the kinetic engine. A population times its momentum counts carriers.
  const radial = cardinals(nodes.map(({ value }) => value)).slopes.map((row, i) =>
    row.map((slope, k) => constantOf(slope.times(nodes[k].value).div(nodes[i].value))),
  );
  const angular = circleOf(directions.length, false)
    .slopes()
    .map((row) => row.map(constantOf));
  const turning = max(...pushes.map(([{ round }]) => (isZero(round) ? ZERO : abs(round))));
  return {
    of: (f) =>
      equations({ f, pushes, radial, angular, scattered, count: f.length })`
      mean[r]      = sum(f[j][r]) / count
      lifted[j][r] = pushes[j][r].outwards f[j][r]
      turned[r][j] = pushes[j][r].round f[j][r]
      source[j][r] = dot(radial[r], lifted[j]) + dot(angular[j], turned[r]) + pushes[j][r].spread f[j][r] + scattered (mean[r] - f[j][r])`
        .matrices.source,
    demands: [
      demand(lessEqual(scattered, LARGEST_SHARE), "tauImpurities", "must be at least one step long"),
      demand(
        lessEqual(mul(directions.length / 2 - 1, turning), LARGEST_SHARE),
        "force",
        "is not finite, or turns the slowest carriers too far in one step; refine the grid",
      ),
    ],
  };
}

export const plus = (f: Populations, share: Operand, change: Populations): Populations =>
  f.map((ray, j) => ray.map((value, r) => add(value, mul(share, change[j][r]))));

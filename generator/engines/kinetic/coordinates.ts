/** The coordinates of momentum in which a system's nodes form a product, and the rule along each. */
import { InputError } from "../../../runtime/errors.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { combined, MOMENTA, numeral, rewriter, textOf, treeOf, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { remember } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { FACT_DIGITS, Working } from "../../algebra/long.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { formulaWeight, type Weight } from "../../quadrature/weights.js";
import { evaluatorAt } from "../probes.js";
import type { KineticSystem } from "../system.js";
import { circleOf, evenPieces, type Folded, folded, joined, type Line, mirrored, type Piece } from "./lines.js";
import { countsOf, sizeIn } from "./properties.js";
import { type Reduced, Symmetry } from "./symmetry.js";

export interface Resolution {
  /** The least number of nodes, by the name of the option that sets it. */
  readonly counts: Readonly<Record<string, number>>;
  /** The axes across which f may jump at p = 0, such as "xy". */
  readonly halfRange: string;
}

export interface Coordinate extends Folded {
  readonly option: string;
  /** A component of the momentum, its size, the cosine of its angle to x, or an angle about an axis. */
  readonly kind: "component" | "size" | "cosine" | "angle";
  /** In px, py and pz. */
  readonly formula: Formula;
  /** For each axis whose mirror changes this coordinate, the image of a node of the whole line. */
  readonly images: Readonly<Record<number, (k: number) => number>>;
  /** f over the population, if they differ. */
  readonly scales?: readonly Long[];
  /** Those of lower rank run faster through the populations. It is their position unless given. */
  readonly rank?: number;
}

const MOST_WEIGHT_PARTS = 1000;
/** Where f does not depend on the azimuth, only an output can. So many angles are exact up to its 15th power. */
const AXIAL_AZIMUTHS = 16;

const P = Object.fromEntries(MOMENTA.map((name) => [name, variable(name)]));

/** The weight along an axis, in x. */
function sliceOf({ weight }: KineticSystem, axis: number, sign: number = 1): Formula {
  const x = sign > 0 ? variable("x") : treeOf("-x", { x: variable("x") });
  return rewriter((part) => (part.kind !== "variable" ? undefined : part.name === MOMENTA[axis] ? x : numeral(0)))(
    weight,
  );
}

/**
 * The power of p that the radial rule takes into its weight. With one less than the measure's, it is also exact for the 1/p by which
 * a force turns a direction. The weight of bosons may be too singular for that.
 */
export function radialPower(system: KineticSystem, size: number): number {
  const [near, nearer] = [1e-6, 1e-9].map((share) => evaluatorAt({ px: new Working(share * size) })(system.weight));
  const growth = Math.log10(nearer.div(near).toNumber()) / 3;
  return system.dimensions - (system.dimensions === 1 || growth > system.dimensions - 1.1 ? 1 : 2);
}

const rules = new Map<string, Piece>();

/** The Gauss rule of x^power times a weight. The result integrates over x^measure dx. */
function gaussPiece(
  system: KineticSystem,
  slice: Formula,
  from: string,
  count: number,
  [power, measure]: readonly number[] = [0, 0],
): Piece {
  const text = textOf(treeOf(`x^${power} w`, { x: variable("x"), w: slice }), MOST_WEIGHT_PARTS);
  const refuse = (cause: string): never => system.refuse(["momentum", "weight"], cause);
  if (!text) return refuse(`the weight may have at most ${MOST_WEIGHT_PARTS} numbers, names and signs`);
  return remember(rules, [text, from, count, measure].join(), () => {
    try {
      const weight = formulaWeight(`(${text})`, [from, "inf"]);
      const rule = gaussRule(weight, count, Working.precision);
      const [points, gaussian] = [rule.nodes, rule.weights].map((values) => values.map((value) => new Working(value)));
      const weights = points.map((x, k) => gaussian[k].times(x.pow(measure)).div(weight.density(x)));
      if (!weights.every((value) => value.isFinite() && value.gt(0)))
        throw new InputError("it is 0 at one of its own nodes");
      const last = points[count - 1];
      const width = last
        .minus(count > 1 ? points[0] : 0)
        .abs()
        .plus(last.abs());
      const ends = [from === "0" ? new Working(0) : endOf(weight, points[0], width.neg()), endOf(weight, last, width)];
      const rims = ends.map((end) => (end.isFinite() ? weight.density(end) : new Working(0)));
      return { points, gaussian, weights, ends, rims };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuse(`the weight has no Gauss rule of ${count} nodes: ${error.message}`);
    }
  });
}

/** The last point beyond a node at which a weight is not 0. Infinity, unless that is within so far. */
function endOf({ density }: Weight, node: Long, far: Long): Long {
  if (!density(node.plus(far)).isZero()) return far.times(Infinity);
  let [inside, gap] = [node, far];
  for (let digits = 0; digits < FACT_DIGITS + 5; digits += Math.log10(2)) {
    gap = gap.div(2);
    if (!density(inside.plus(gap)).isZero()) inside = inside.plus(gap);
  }
  return inside;
}

const endsAbruptly = ({ rims, gaussian, weights }: Piece, end: number): boolean =>
  rims[end].gt(gaussian[0].div(weights[0]).times(1e-9));

/** A weight that is cut off where the energy repeats itself is a Brillouin zone, whose ends are one. */
function componentLine(system: KineticSystem, symmetry: Symmetry, axis: number, count: number, isCut: boolean): Line {
  const half = (sign: number): Piece => gaussPiece(system, sliceOf(system, axis, sign), "0", Math.ceil(count / 2));
  const pieces = isCut
    ? [mirrored(half(symmetry.hasImages(axis) ? 1 : -1)), half(1)]
    : [gaussPiece(system, sliceOf(system, axis), "-inf", count)];
  const outer = [pieces[0], pieces[pieces.length - 1]];
  const abrupt = outer.map(endsAbruptly);
  const repeats = (formula: Formula): boolean => {
    const [low, high] = outer.map(({ ends }, end) =>
      evaluatorAt({ ...defaultMomentum, [MOMENTA[axis]]: ends[end] })(formula),
    );
    return low.minus(high).abs().lt(1e-12);
  };
  const defaultMomentum = Object.fromEntries(MOMENTA.map((name) => [name, new Working(0.3 * symmetry.size)]));
  const isClosed = abrupt.every(Boolean) && [system.energy, system.velocity[axis]].every(repeats);
  return { ...joined(pieces, isClosed), isCutOff: abrupt.some(Boolean) };
}

type Merging = Pick<Reduced, "velocities" | "isAxial">;

/** @param axes Those whose mirrors change it. An angle has the cosine along the first and the sine along the second. */
export function coordinateOf(
  option: string,
  kind: Coordinate["kind"],
  formula: Formula,
  line: Line,
  axes: readonly number[],
  { velocities, isAxial }: Merging,
): Coordinate {
  const last = line.points.length - 1;
  const maps = [(k: number) => ((last - 1) / 2 - k + last + 1) % (last + 1), (k: number) => last - k].slice(
    -axes.length,
  );
  const images = Object.fromEntries(axes.map((axis, n) => [axis, maps[n]]));
  const merged = axes.filter((axis) => axis >= velocities).map((axis) => images[axis]);
  return { option, kind, formula, images, ...folded(line, kind === "angle" && isAxial ? "all" : merged) };
}

const isCutIn = (halfRange: string, ...axes: readonly number[]): boolean =>
  axes.some((axis) => halfRange.includes(AXIS_NAMES[axis]));

/** The directions in 2 or 3 dimensions. */
export function anglesOf(dimensions: number, { counts, halfRange }: Resolution, merging: Merging): Coordinate[] {
  if (dimensions === 2)
    return [
      coordinateOf(
        "directions",
        "angle",
        treeOf("atan2(py, px)", P),
        circleOf(counts.directions, isCutIn(halfRange, 0, 1)),
        [0, 1],
        merging,
      ),
    ];
  const halves = isCutIn(halfRange, 0) ? 2 : 1;
  const cosines = joined(evenPieces(new Working(-1), new Working(1), halves, Math.ceil(counts.directions / halves)));
  const azimuths = circleOf(
    merging.isAxial ? Math.min(counts.azimuths, AXIAL_AZIMUTHS) : counts.azimuths,
    isCutIn(halfRange, 1, 2),
  );
  return [
    coordinateOf("directions", "cosine", combined("/", P.px, sizeIn(3)), cosines, [0], merging),
    coordinateOf("azimuths", "angle", treeOf("atan2(pz, py)", P), azimuths, [1, 2], merging),
  ];
}

export function coordinatesOf(
  system: KineticSystem,
  symmetry: Symmetry,
  reduced: Reduced,
  resolution: Resolution,
): Coordinate[] {
  const [{ dimensions, isRadial }, { counts, halfRange }] = [system, resolution];
  if (!isRadial || dimensions === 1) {
    return countsOf(isRadial, dimensions).map((option, axis) => {
      const line = componentLine(
        system,
        symmetry,
        axis,
        counts[option] * (isRadial ? 2 : 1),
        isRadial || isCutIn(halfRange, axis),
      );
      return coordinateOf(option, "component", P[MOMENTA[axis]], line, [axis], reduced);
    });
  }
  const shells = gaussPiece(system, sliceOf(system, 0), "0", counts.radial, [
    radialPower(system, symmetry.size),
    dimensions - 1,
  ]);
  const radial = coordinateOf(
    "radial",
    "size",
    sizeIn(dimensions),
    { ...joined([shells]), isCutOff: endsAbruptly(shells, 1) },
    [],
    reduced,
  );
  return [radial, ...anglesOf(dimensions, resolution, reduced)];
}

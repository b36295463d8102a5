/** Whether the grid and the boundaries of a case suit its map and its momenta. All of this is in doubles, and quick. */
import { InputError } from "../../../runtime/errors.js";
import type { Given } from "../../../runtime/inputs.js";
import type { Problem } from "../../../runtime/setup.js";
import { type Axis, AXIS_NAMES, centreOf } from "../../../runtime/slab.js";
import { range } from "../../algebra/lists.js";
import { locator, NO_MAP } from "../../numerics/geometry/map.js";
import { normalAxisOf, type VielbeinOptions } from "./options.js";

type Pair = readonly number[];

/** Slopes are central differences over this step, and what differs by less than the tolerance is the same. */
const STEP = 1e-6;
const TOLERANCE = 1e-6;
/** A wall's velocity may point across it by this share, since a formula for it seldom follows the map exactly. */
const CROSSWISE = 0.02;
const SAMPLES = 12;

const dot = (a: Pair, b: Pair): number => a[0] * b[0] + a[1] * b[1];
const unit = (a: Pair): Pair => a.map((part) => part / Math.hypot(...a));
const differs = (a: Pair, b: Pair): boolean =>
  Math.hypot(...a.map((part, n) => part - b[n])) > TOLERANCE * Math.hypot(...a);

export interface Spot {
  readonly position: Pair;
  /** The Cartesian vectors of the faces across each axis, for unit steps on the grid. */
  readonly faces: readonly Pair[];
  /** The components of a Cartesian vector in the frame of the momenta. */
  toFrame(vector: Pair): Pair;
}

export function spotAt(options: VielbeinOptions, [xi, eta = 0]: Pair): Spot {
  const locate = locator(options.map);
  const normal = normalAxisOf(options);
  const [a, b] = range(2).map((k) => {
    const [low, high] = [-STEP, STEP].map((step) => locate([xi, eta].map((value, n) => value + (n === k ? step : 0))));
    return high.map((value, i) => (value - low[i]) / (2 * STEP));
  });
  const faces = [
    [b[1], -b[0]],
    [-a[1], a[0]],
  ];
  const [x, y] = normal === undefined ? [1, 0] : unit(normal === 0 ? faces[0] : a);
  return { position: locate([xi, eta]), faces, toFrame: (vector) => [dot(vector, [x, y]), dot(vector, [-y, x])] };
}

function centresOn(axis: Axis): number[] {
  const count = Math.min(SAMPLES, axis.cells);
  return range(count).map((n) => centreOf(axis, Math.round((n * (axis.cells - 1)) / Math.max(1, count - 1))));
}

/** The centres of some cells, or of some faces of a side. */
export function placesIn(axes: readonly Axis[], side?: number): Pair[] {
  const [xis, etas = [0]] = axes.map((axis, n) =>
    side !== undefined && side >> 1 === n ? [side % 2 ? axis.to : axis.from] : centresOn(axis),
  );
  return etas.flatMap((eta) => xis.map((xi) => [xi, eta]));
}

/** The values of profiles at a spot. One for which another stands in is NaN. */
export function valuesAt(
  givens: readonly Given[],
  { position: [x, y] }: Spot,
  { axes, start }: Problem,
): Record<string, number> {
  return Object.fromEntries(
    givens.map(({ input, profile = NaN }) => [
      input.name,
      typeof profile === "function" ? profile(x, axes.length > 1 ? y : 0, 0, start) : profile,
    ]),
  );
}

export function checkLayout(options: VielbeinOptions, problem: Problem): void {
  if (options.map === NO_MAP) return;
  const { axes, sides } = problem;
  const facesAt = (place: Pair): Pair[] => {
    const { faces, toFrame } = spotAt(options, place);
    return faces.map(toFrame);
  };
  const changesAlongEta = ([xi]: Pair): boolean =>
    [0.13, 0.37, 0.81].some((eta) => differs(facesAt([xi, 0]).flat(), facesAt([xi, eta]).flat()));
  if (axes.length === 1 && placesIn(axes).some(changesAlongEta)) {
    const seen = options.momenta === "frame" ? "its own frame" : "Cartesian momenta";
    throw new InputError(`this map changes along eta, as seen by ${seen}, so the grid needs the axis y`, ["grid"]);
  }

  sides.forEach(({ kind, values }, side) => {
    const axis = side >> 1;
    const places = placesIn(axes, side);
    const refuse = (wrong: (place: Pair) => boolean, message: string): void => {
      if (places.some(wrong)) throw new InputError(message, ["boundaries", AXIS_NAMES[axis]]);
    };
    const name = `the ${side % 2 ? "high" : "low"} end of ${AXIS_NAMES[axis]}`;
    if (kind === "periodic")
      refuse(
        (place) => differs(facesAt(place)[axis], facesAt(place.with(axis, axes[axis].to))[axis]),
        `the two ends of the axis ${AXIS_NAMES[axis]} do not match under the map, so they cannot be periodic; give them boundaries`,
      );
    if (kind === "specular")
      refuse(
        (place) => Math.abs(unit(facesAt(place)[axis])[1 - axis]) > TOLERANCE,
        `${name} is not normal to the momentum of ${AXIS_NAMES[axis] === "x" ? "ruleX" : "ruleY"}, so it cannot be specular; that needs momenta: frame, and normal: ${axis === 0 ? "xi" : "eta"}`,
      );
    if (kind === "wall")
      refuse((place) => {
        const spot = spotAt(options, place);
        const { ux, uy } = valuesAt(values, spot, problem);
        return Math.abs(dot([ux, uy], unit(spot.faces[axis]))) > CROSSWISE * Math.hypot(ux, uy);
      }, `a wall moves only along itself, but ux and uy point across ${name}; they are Cartesian components`);
  });
}

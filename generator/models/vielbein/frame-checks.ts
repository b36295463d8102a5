/**
 * The frame and its connection from differences of the map's formulas in long floats. The connection is taken from its
 * definition, Γ^a_bc = e_a · ∇_c e_b, where the derivation takes divergences of a graph.
 */
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { evaluateLong } from "../../algebra/formula-long.js";
import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long.js";
import { checkApproximation, exactly } from "../../audit/approximations.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import { dotLong } from "../../audit/rules.js";
import { Frame } from "../../numerics/geometry/frame.js";
import { GRID_NAMES, parseMap } from "../../numerics/geometry/map.js";
import { normalAxisOf, type VielbeinOptions } from "./options.js";

type Vector = readonly Long[];

/** Two nested differences over this step leave more digits than a double has. */
const STEP = new Wide(1e-20);

function slopesOf(of: (place: Vector) => Vector, place: Vector): Vector[] {
  const here = of(place);
  return range(2).map((k) => of(place.with(k, place[k].plus(STEP))).map((value, n) => value.minus(here[n]).div(STEP)));
}

function positionAt(map: string, place: Vector): Vector {
  const values = Object.fromEntries(GRID_NAMES.map((name, axis) => [name, place[axis] ?? new Wide(0)]));
  for (const [name, formula] of parseMap(map).definitions) values[name] = evaluateLong(formula, values, Wide);
  return place.map((coordinate, axis) => values[AXIS_NAMES[axis]] ?? coordinate);
}

const unit = (vector: Vector): Vector => vector.map((part) => part.div(dotLong(vector, vector).sqrt()));

/** @returns The Cartesian components of each e_a, and of the gradient of each coordinate. */
export function frameAt(
  options: VielbeinOptions,
  place: Vector,
): { vectors: Vector[]; gradients: Vector[]; jacobian: Long } {
  const tangents = slopesOf((at) => positionAt(options.map, at), place);
  const [[a, b], [c, d]] = tangents;
  const normal = normalAxisOf(options);
  const jacobian = a.times(d).minus(b.times(c));
  const gradients = [
    [d, c.neg()],
    [b.neg(), a],
  ].map((vector) => vector.map((part) => part.div(jacobian)));
  const vectors = range(2).map((n) =>
    normal === undefined
      ? range(2).map((i) => new Wide(Number(i === n)))
      : unit((n === normal ? gradients : tangents)[n]),
  );
  return { vectors, gradients, jacobian };
}

/** Γ^2_12 and Γ^1_21. */
function connectionAt(options: VielbeinOptions, place: Vector): Long[] {
  const { vectors, gradients } = frameAt(options, place);
  const slopes = slopesOf((at) => frameAt(options, at).vectors.flat(), place);
  return range(2).map((b) => {
    const other = vectors[1 - b];
    const turning = slopes.map((slope) => dotLong(other, slope.slice(2 * b, 2 * b + 2)));
    return dotLong(
      turning,
      gradients.map((gradient) => dotLong(other, gradient)),
    );
  });
}

export async function checkFrame(
  auditor: Auditor,
  options: VielbeinOptions,
  { from, to }: { from: number; to: number },
): Promise<void> {
  const frame = new Frame(options.map, normalAxisOf(options));
  const points = [
    [0.13, 0.71],
    [0.57, 0.29],
    [0.94, 0.88],
  ].map((shares) => shares.map((share, axis) => (axis < options.axes ? from + share * (to - from) : 0)));
  const scale = (values: Vector): Long => Wide.max(1, ...values.map((value) => value.abs()));
  await checkApproximation(auditor, {
    id: "frame.vectors",
    what: "the frame, sqrt(g) and the fluxes through faces",
    bound: 1e-13,
    points,
    scale,
    graph(place) {
      const { vectors, jacobian, faces } = frame.at(place);
      return [...vectors.flat(), jacobian, ...faces.flat()];
    },
    exact(point) {
      const { vectors, gradients, jacobian } = frameAt(options, point.map(exactly));
      const faces = gradients.flatMap((gradient) => vectors.map((vector) => dotLong(gradient, vector).times(jacobian)));
      return [...vectors.flat(), jacobian, ...faces];
    },
  });
  if (normalAxisOf(options) === undefined) return;
  await checkApproximation(auditor, {
    id: "frame.connection",
    what: "the connection of the frame",
    bound: 1e-12,
    points,
    scale,
    graph: (place) => frame.divergences(place),
    exact: (point) => connectionAt(options, point.map(exactly)),
  });
}

/**
 * Upwind transport of populations, in conservation form. Each cell holds the flux through its low face, and boundaries may
 * replace theirs afterwards.
 */
import { range } from "../../algebra/lists.js";
import { less, max, mul, named, neg, ONE, select, sub, sum } from "../../ir/build.js";
import { along, forEach, type IndexLike, load, Row, store } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { type ExplicitTerm, own } from "../../numerics/evolution.js";
import { NO_MAP } from "../../numerics/geometry/map.js";
import { Mesh, type Offset } from "../../numerics/geometry/mesh.js";
import type { Side } from "../../numerics/geometry/sides.js";
import type { Reconstruction } from "../../numerics/reconstruction.js";
import { faces, type Stage } from "../../plan/stage.js";

/** The populations of the field `f`, as they cross the faces of one axis. */
export interface Stream {
  readonly mesh: Mesh;
  readonly axis: number;
  /** The field that holds the fluxes. */
  readonly field: string;
  readonly populations: number;
  /** What differences of fluxes are multiplied by, if not 1 over the volume. */
  readonly inverseVolume?: Expr;
  /** This row's velocity, times the vector of a cell's low face. */
  speed(row: Row<number>, offset?: Offset): Expr;
  /** The populations that move at all, if some never do. */
  readonly moving?: readonly number[];
  /** 1 or -1, if the sign of a population's speed is the same at all faces. */
  readonly direction?: (q: number) => number;
}

/**
 * Works out the fluxes, and lets the boundaries replace theirs.
 * @param duration That of a one-step scheme, which follows each population back from the face for so long.
 */
export function faceFlux(stream: Stream, { reach, value }: Reconstruction, duration?: Expr): Stage[] {
  const { mesh, axis, field, populations, direction } = stream;
  const row = new Row("q", stream.moving ?? range(populations), true);
  const speed = named("speed", stream.speed(row));
  const at = (distance: IndexLike): Expr => load("f", own(row), along(axis, distance));
  /** The population this far downstream of the cell that it leaves. */
  const downstream = (distance: number): Expr =>
    direction
      ? at(row.index((q) => (direction(q) > 0 ? distance - 1 : -distance)))
      : select(less(0, speed), at(distance - 1), at(-distance));
  const cells = range(2 * reach + 1).map((k) => named(`f${k}`, downstream(k - reach)));
  // The smaller of the two cells sets the Courant number, so that a face looks the same from both sides.
  const thinness = mesh.isMapped ? max(mesh.inverseVolume(along(axis, -1)), mesh.inverseVolume()) : ONE;
  const share = duration ? formula({ duration, speed, thinness })`share = 1 - duration abs(speed) thinness` : ONE;
  const kernel = {
    name: `fluxes${"XYZ"[axis]}`,
    purpose: `The flux of each population through the low face along ${"xyz"[axis]}.`,
    planes: row.counter,
    body: [store(field, own(row), mul(speed, value(cells, { share })))],
  };
  return [kernel, faces(axis)];
}

/** What leaves a cell through its two faces along the axis, less what enters. */
export const outflow = ({ field, axis }: Stream, row: Row<number>): Expr =>
  sub(load(field, own(row), along(axis, 1)), load(field, own(row)));

/** @param velocities For each population, its velocity along each axis of a plain grid. */
export function streamsAt(velocities: readonly (readonly Constant[])[]): Stream[] {
  const mesh = new Mesh(NO_MAP, velocities[0].length);
  return range(mesh.axes).map((axis) => ({
    mesh,
    axis,
    field: `flux${"XYZ"[axis]}`,
    populations: velocities.length,
    speed: (row) =>
      mul(
        row.constant(`velocity.${"xyz"[axis]}`, (q) => velocities[q][axis]),
        mesh.face(axis)[axis],
      ),
    moving: range(velocities.length).filter((q) => !velocities[q][axis].value.isZero()),
    direction: (q) => (velocities[q][axis].value.isNegative() ? -1 : 1),
  }));
}

/** @param duration As in `faceFlux`. */
export function transport(streams: readonly Stream[], reconstruction: Reconstruction, duration?: Expr): ExplicitTerm {
  return {
    stages: streams.flatMap((stream) => faceFlux(stream, reconstruction, duration)),
    rate: (row) =>
      neg(
        mul(
          streams[0].inverseVolume ?? streams[0].mesh.inverseVolume(),
          sum(streams.map((stream) => outflow(stream, row))),
        ),
      ),
  };
}

/** The flux of this row's population out of the gas, through a boundary. */
export const leaving = ({ field }: Stream, side: Side, row: Row<number>): Expr =>
  mul(side.outward, load(field, own(row), side.face));

export interface Emitter {
  /** The populations that carry mass, and the weight of each in the density. */
  readonly carriers: readonly number[];
  weight(row: Row<number>): Expr;
  /** The wall's equilibrium, at any density. */
  shape(row: Row<number>): Expr;
}

/**
 * The factor of its equilibrium with which a diffuse wall gives back the mass that it gets.
 * @param arriving The flux into the wall of a population that moves towards it with this speed.
 */
export function wallDensity(
  stream: Stream,
  side: Side,
  { carriers, weight, shape }: Emitter,
  arriving: (row: Row<number>, speed: Expr) => Expr,
): Expr {
  const row = new Row("q", carriers, true);
  const speed = named("speed", mul(side.outward, stream.speed(row, side.face)));
  const overNodes = (term: Expr): Expr => row.sum(term);
  return formula({ overNodes, speed, w: weight(row), flux: arriving(row, speed), shape: shape(row) })`
    wallDensity = overNodes(w (0 < speed ? flux : 0)) / overNodes(w max(-speed, 0) shape)`;
}

/** The share of the particles that a wall mirrors, and the population that each then comes from. */
export interface Mirroring {
  readonly share: Expr;
  imageOf(q: number): number;
}

/** For a `faces` kernel: replaces the fluxes into the gas by those of these populations. */
export function emit(
  stream: Stream,
  side: Side,
  entering: (row: Row<number>) => Expr,
  mirroring?: Mirroring,
): Statement {
  const replace = (row: Row<number>): Statement[] => {
    const [flux, image] = [own(row), row.index((q) => mirroring?.imageOf(q) ?? q)].map((q) =>
      load(stream.field, q, side.face),
    );
    const scope = {
      side,
      flux,
      image,
      share: mirroring?.share ?? 0,
      speed: stream.speed(row, side.face),
      f: entering(row),
    };
    const replaced = formula(scope)`side.isSeam or 0 < side.outward speed ? flux : (1 - share) (speed f) - share image`;
    return [store(stream.field, own(row), replaced, side.face)];
  };
  return forEach("q", range(stream.populations), replace, true);
}

/** The same for a diffuse wall, so that no mass crosses it. */
export function emitDiffusely(stream: Stream, side: Side, emitter: Emitter, mirroring?: Mirroring): Statement {
  const density = wallDensity(stream, side, emitter, (row) => leaving(stream, side, row));
  return emit(stream, side, (row) => mul(density, emitter.shape(row)), mirroring);
}

/**
 * Flux vector splitting. The flux through a face is the forward half of that behind it plus the backward half of that
 * ahead, each reconstructed from its own upwind side. Each cell holds the flux through its low face.
 *
 * A reconstruction adds to the upwind value a function of the jumps between cells. On a mapped grid, each jump is taken
 * between two gases at one and the same face. So a uniform stream has no jumps, and stays uniform at every order.
 */
import { range } from "../../algebra/lists.js";
import { add, and, dot, max, min, mul, named, neg, select, square, sub, ZERO } from "../../ir/build.js";
import { along, load, reduce, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import type { Reconstruction } from "../../numerics/reconstruction.js";
import { durationOf, fluxField } from "./finite-volume.js";
import { type Beams, cellOf, faceOf, type SplitScheme } from "./split-law.js";
import { fluxKernel } from "./stepping.js";

/** The ε of WENO, over the square of a typical flux. */
const NEGLIGIBLE_ROUGHNESS = 1e-7;

export interface Crossing extends SplitScheme {
  readonly reconstruction: Reconstruction;
}

/** What works out the fluxes along one axis. */
export interface FaceFluxes {
  readonly stages: readonly Kernel[];
  /** What to take instead at a seam, if its two sides would not agree on the flux. The cell's low face is 0. */
  readonly atSeam?: (face: number) => Expr[];
}

const [FORWARD, BACKWARD] = [0, 1];

/** The cell that lies this far downstream of the one that a half leaves, counted from the cell after the face. */
const downstream = (half: number, distance: number): number => (half === FORWARD ? distance - 1 : -distance);

/**
 * A cell's next state is the mean, over the faces of an update, of what each would make of it if all were like that one.
 * So it is possible if those are. The cell's own flux adds up to 0 over its faces.
 */
function isSafe(crossing: Crossing, axis: number, fluxes: readonly Expr[]): Expr {
  const { mesh, law, split } = crossing;
  const sides = [-1, 0].map((distance) => {
    const cell = cellOf(law, along(axis, distance));
    const faces = (distance < 0 ? -2 : 2) * (split ? 1 : mesh.axes);
    const scope = { faces, dt: durationOf(crossing.split), inverseVolume: mesh.inverseVolume(along(axis, distance)) };
    return law.isPossible(vector(scope, {
      U: cell.slice(0, law.conserved),
      F: law.flux(cell, mesh.face(axis)),
      fluxes,
    })`
      weight = faces dt inverseVolume
      U[i] + weight (fluxes[i] - F[i])`);
  });
  return named("isSafe", and(...sides));
}

/** Takes the flux of first order where the reconstructed one is not safe, and counts that as the repair `firstOrder`. */
function fluxKernels(crossing: Crossing, axis: number, reconstructed: Expr[], firstOrder: Expr[]): Kernel[] {
  const field = fluxField(axis);
  const safe = crossing.reconstruction.reach > 0 ? isSafe(crossing, axis, reconstructed) : undefined;
  const values = safe
    ? [...reconstructed.map((flux, q) => select(safe, flux, firstOrder[q])), select(safe, 0, 1)]
    : firstOrder;
  const kernel = fluxKernel(axis, values);
  // Cells are counted, since two members of a team both work out the face between them.
  const marks = [0, 1].map((end) => load(field, firstOrder.length, along(axis, end)));
  const tally = {
    name: `tally${"XYZ"[axis]}`,
    purpose: "Counts the cells beside a face that was crossed at first order.",
    body: [reduce("firstOrder", "sum", max(...marks))],
  };
  return safe ? [kernel, tally] : [kernel];
}

/** Stores both halves first, since they are costly and several faces need them. It goes with any time step. */
export function splitFluxes(crossing: Crossing, axis: number): FaceFluxes {
  const { mesh, law } = crossing;
  const { reach, value } = crossing.reconstruction;
  const { area, normal } = faceOf(mesh, axis);
  const halvesAt = (cell: number): Expr[][] =>
    law.halves(cellOf(law, along(axis, cell)), normal).map((half) => half.map((part) => mul(area, part)));
  // Without a map all faces are alike, so the halves of a cell serve both of its own.
  const stored = (mesh.isMapped ? [0, -1] : [0]).flatMap(halvesAt).flat();
  /** A half of one of the two cells beside a face. */
  const beside = (face: number, cell: number, half: number, q: number): Expr =>
    mesh.isMapped
      ? load("halves", (2 * (face - cell) + half) * law.conserved + q, along(axis, face))
      : load("halves", half * law.conserved + q, along(axis, cell));

  const firstOrder = (face: number): Expr[] =>
    range(law.conserved).map((q) => add(beside(face, face - 1, FORWARD, q), beside(face, face, BACKWARD, q)));

  const reconstructed = (half: number, q: number): Expr => {
    const upwind = downstream(half, 0);
    /** From the cell at this distance to the next one downstream. */
    const jump = (distance: number): Expr => {
      const [from, to] = [downstream(half, distance), downstream(half, distance + 1)];
      return sub(beside(Math.max(from, to), to, half, q), beside(Math.max(from, to), from, half, q));
    };
    const cells = range(2 * reach + 1).map((k) =>
      !mesh.isMapped
        ? beside(0, downstream(half, k - reach), half, q)
        : k < reach
          ? neg(add(...range(reach - k).map((n) => jump(-1 - n))))
          : add(...range(k - reach).map(jump)),
    );
    const size = law.sizes(cellOf(law, along(axis, upwind)))[q];
    const negligible = mul(NEGLIGIBLE_ROUGHNESS, square(area), size);
    return add(mesh.isMapped ? beside(0, upwind, half, q) : ZERO, value(cells, { negligible }));
  };

  const split: Kernel = {
    name: `halves${"XYZ"[axis]}`,
    purpose: `The forward and the backward flux along ${"xyz"[axis]}, of ${mesh.isMapped ? "the two cells beside the low face" : "each cell"}.`,
    body: stored.map((part, n) => store("halves", n, part)),
  };
  const fluxes = range(law.conserved).map((q) => add(reconstructed(FORWARD, q), reconstructed(BACKWARD, q)));
  // The ghosts across a seam lack their own faces, so it is crossed at first order.
  return { stages: [split, ...fluxKernels(crossing, axis, fluxes, firstOrder(0))], atSeam: firstOrder };
}

/**
 * A one-step scheme, which limits the halves of each beam by themselves and follows the beam back from the face for
 * the whole step: Shi, Huang and Yang 2007, Eqs. 41 to 54. Beams are cheap, so all cells are split at the face in question.
 */
export function beamFluxes(crossing: Crossing, { row, of }: Beams, axis: number): FaceFluxes {
  const { mesh, law } = crossing;
  const { reach, value } = crossing.reconstruction;
  const beams = range(2 * reach + 2).map((k) => {
    const { velocity, carried } = of(cellOf(law, along(axis, k - reach - 1)));
    return { speed: named("speed", dot(velocity, mesh.face(axis))), carried };
  });
  const halves = [FORWARD, BACKWARD].map((half) => {
    const stencil = range(2 * reach + 1).map((k) => beams[downstream(half, k - reach) + reach + 1]);
    const inverseVolume = mesh.inverseVolume(along(axis, downstream(half, 0)));
    const share = formula(stencil[reach], {
      dt: durationOf(crossing.split),
      inverseVolume,
    })`share = 1 - dt inverseVolume abs(speed)`;
    const clip = half === FORWARD ? max : min;
    return { share, cellsOf: (q: number) => stencil.map(({ speed, carried }) => mul(clip(speed, 0), carried[q])) };
  });
  const summed = (atFace: Reconstruction["value"]): Expr[] =>
    range(law.conserved).map((q) => row.sum(add(...halves.map(({ share, cellsOf }) => atFace(cellsOf(q), { share })))));
  const firstOrder = summed((cells) => cells[reach]);
  return { stages: fluxKernels(crossing, axis, summed(value), firstOrder) };
}

/**
 * The solver of any conservation system, by the MUSCL-Hancock scheme (van Leer 1984). Each cell looks half a step ahead along its limited
 * slopes, and the faces take the flux of Harten, Lax and van Leer between those states. So a step needs only one recovery, which starts
 * from a good guess. Where it finds no admissible state, the faces fall back to first order.
 */
import type { Signature } from "../../../runtime/description.js";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { isNumeral, variable } from "../../algebra/formula-trees.js";
import { range } from "../../algebra/lists.js";
import {
  abs,
  add,
  and,
  div,
  isFinite,
  max,
  min,
  mul,
  named,
  not,
  parameter,
  select,
  sqrt,
  sub,
  sum,
  withPartials,
  ZERO,
} from "../../ir/build.js";
import { along, demand, load, store } from "../../ir/control.js";
import { differentiate } from "../../ir/differentiate.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { minmod } from "../../numerics/reconstruction.js";
import { clock } from "../../plan/stage.js";
import { finiteOutputs, Reader } from "../reader.js";
import type { Derivation } from "../solver.js";
import type { ConservationSystem } from "../system.js";
import { Cells } from "./cells.js";
import { DerivedFluid } from "./derived-fluid.js";
import { flagUnless, isFlagged, mending, untilUnflagged, updated } from "./fallback.js";
import { finiteVolume } from "./finite-volume.js";
import { solverOf } from "./solver.js";
import { fluxKernel } from "./stepping.js";

/** A scalar law may be fastest between the states of two cells, so it is tried at so many points from one to the other. */
const BETWEEN = 8;
/** Across two cells, as a share of the spread of the speeds. */
const PARTING = 0.1;
/** A source changes the state by about its eigenvalues times the step, which this keeps to an eighth of the cfl. */
const SOURCE_WEIGHT = 8;
/** The copy of a cell that is half a step ahead. It is in the solution, so that boundaries mirror it. */
const AHEAD = 1;

const slopesAt = ({ carried }: DerivedFluid, axis: number, cell: number = 0): Expr[] =>
  carried.map((_, q) => load(`slopes${"XYZ"[axis]}`, q, along(axis, cell)));

/**
 * The monotonised central slope (van Leer 1977). It is left unlimited at an extremum, as far as the cells around it curve alike. It goes
 * over to minmod where waves part by much of their spread: a steeper one would hold a fan together, as a shock that no gas has.
 */
function slopes(fluid: DerivedFluid, cells: Cells, axis: number): Kernel {
  const line = range(5).map((n) => cells.at(along(axis, n - 2)).primitive);
  const [behind, ahead] = [line[1], line[3]].map((cell) => fluid.speeds(cell, axis));
  const steepness = formula({ behind, ahead, isScalar: Object.keys(fluid.system.state).length === 1, PARTING })`
    parting   = max(ahead[0] - behind[0], ahead[1] - behind[1], 0)
    spread    = isScalar ? abs(ahead[0]) + abs(behind[0]) : min(ahead[1] - ahead[0], behind[1] - behind[0])
    steepness = max(2 - parting / (PARTING spread + 1e-300), 1)`;
  const body = fluid.carried.map((_, q) => {
    const slope = formula({ d: range(4).map((k) => sub(line[k + 1][q], line[k][q])), minmod, steepness })`
      central = 0.5 (d[1] + d[2])
      limited = minmod(steepness minmod(d[1], d[2]), central)
      bend    = minmod(minmod(d[1] - d[0], d[3] - d[2]), minmod(-d[0], d[3]))
      room    = 1.25 abs(minmod(bend, d[2] - d[1]))
      min(max(central, limited - room), limited + room)`;
    return store(`slopes${"XYZ"[axis]}`, q, slope);
  });
  return { name: `limit${"XYZ"[axis]}`, purpose: `The limited slopes of the state along ${"xyz"[axis]}.`, body };
}

/** The state half a step ahead, the source there, and a guess of the state a whole step ahead. Each is the present one if it is not admissible. */
function predict(fluid: DerivedFluid, cells: Cells, hasSource: boolean): Kernel {
  const { system, carried } = fluid;
  const now = cells.at().primitive.slice(0, Object.keys(system.state).length);
  const reader = fluid.reader(now);
  const live = carried.map((name) => reader.value(variable(name)));
  const divergences = range(system.axes).map((axis) => {
    const [across, width] = [withPartials(0, []), widthAlong(axis)];
    const sloped = live.map((value, q) => withPartials(value, [{ of: across, slope: slopesAt(fluid, axis)[q] }]));
    const beside = fluid.reader(sloped, {
      [AXIS_NAMES[axis]]: withPartials(load("centre", axis), [{ of: across, slope: width }]),
    });
    return differentiate(
      system.fluxes[axis].map((flux) => beside.value(flux)),
      across,
    ).map((rise) => mul(rise, div(1, width)));
  });
  const sourceIn = (cell: Reader): Expr[] => now.map((_, q) => (hasSource ? cell.value(system.source[q]) : ZERO));
  const rate = fluid.changeOf(live, vector({ S: sourceIn(reader), divergences })`S[i] - sum(divergences[a][i])`);
  const [half, whole] = [0.5, 1].map((share) => {
    const later = vector({ now, share, dt: parameter("dt"), rate })`now[i] + share dt rate[i]`;
    const isSound = and(fluid.meets(fluid.reader(later)), isFinite(sum(later)));
    return later.map((value, q) => select(isSound, value, now[q]));
  });
  const first = AHEAD * (cells.flag / cells.copies) + now.length;
  const body = [
    ...[...half, ...live.slice(now.length)].map((value, q) => store("f", first + q, value)),
    ...whole.map((value, q) => store("guess", q, value)),
    ...(hasSource ? sourceIn(fluid.reader(half)).map((value, q) => store("sources", q, value)) : []),
  ];
  return { name: "predict", purpose: "The state half a step and a whole step ahead.", body };
}

/**
 * The lowest and the highest speed at a face. They are those of the two cells, and not of their edges: a cell whose edges both ran
 * inwards faster than its waves would swallow all that comes.
 */
function speedsAt(fluid: DerivedFluid, cells: Cells, axis: number, face: number): Expr[] {
  const sides = [face - 1, face].map((n) => cells.at(along(axis, n)).primitive);
  const [left, right] = sides.map((side) => side.slice(0, fluid.carried.length));
  const between = range(Object.keys(fluid.system.state).length > 1 ? 0 : BETWEEN - 1).map(
    (k) =>
      fluid.waves(vector({ left, right, share: (k + 1) / BETWEEN })`left[i] + share (right[i] - left[i])`, axis).middle,
  );
  const [[slowLeft, fastLeft], [slowRight, fastRight]] = sides.map((side) => fluid.speeds(side, axis));
  return [min(slowLeft, slowRight, ...between, 0), max(fastLeft, fastRight, ...between, 0)];
}

function fluxOf(fluid: DerivedFluid, cells: Cells, axis: number): Expr[] {
  const [left, right] = [-1, 0].map((cell) => {
    const slope = slopesAt(fluid, axis, cell);
    const ahead = cells.at(along(axis, cell), AHEAD).primitive.slice(0, slope.length);
    const edge = vector({ ahead, slope, cell })`ahead[i] - (cell + 0.5) slope[i]`;
    const isAdmissible = fluid.meets(fluid.atFace(edge, axis));
    const state = edge.map((value, q) => named(fluid.carried[q], select(isAdmissible, value, ahead[q])));
    return { U: fluid.conservedIn(fluid.atFace(state, axis)), F: fluid.flux(state, axis) };
  });
  const [slow, fast] = speedsAt(fluid, cells, axis, 0);
  return vector({ left, right, slow, fast })`
    ofLeft = (fast + 1e-150) / (fast - slow + 2e-150)   # where nothing moves, both sides count alike
    right.F[i] + ofLeft (left.F[i] - right.F[i] + slow (right.U[i] - left.U[i]))`;
}

export function deriveConservation(
  system: ConservationSystem,
  varying: readonly string[],
  signature: Signature,
): Derivation {
  const fluid = new DerivedFluid(system, varying);
  const cells = new Cells(fluid, 2);
  const { conserved, primitive } = cells.at();
  const reader = fluid.reader(primitive);
  const hasSource = system.source.some((formula) => !isNumeral(formula, 0));
  const accept = {
    name: "accept",
    purpose: "Makes the step's result the solution.",
    body: [
      demand(not(isFlagged(cells)), ...fluid.lost),
      ...[...conserved, ...primitive].map((_, q) => store("f", q, load("trial", q))),
    ],
  };
  const stages = finiteVolume({ axes: system.axes, order: 1, split: false }, (axes, dt) => ({
    stages: [
      ...axes.map((axis) => slopes(fluid, cells, axis)),
      clock(0.5),
      predict(fluid, cells, hasSource),
      ...axes.map((axis) => fluxKernel(axis, fluxOf(fluid, cells, axis))),
    ],
    components: range(conserved.length),
    forward: updated(cells, axes, dt).map((U, q) => (hasSource ? add(U, mul(dt, load("sources", q))) : U)),
    set(next) {
      const found = fluid.recover(
        next,
        primitive.map((value, q) => (q < next.length ? load("guess", q) : value)),
      );
      return [
        ...flagUnless(cells, found.isSound),
        ...[...next, ...found.primitive].map((value, q) => store("trial", q, value)),
      ];
    },
    around: (kernel) => [clock(1), untilUnflagged(cells, kernel, mending(cells, "", axes)), accept],
  }));

  const crossing = range(system.axes).map((axis) =>
    div(max(...[0, 1].flatMap((face) => speedsAt(fluid, cells, axis, face).map(abs))), widthAlong(axis)),
  );
  // A source or an inflow may set waves going where none moves yet. There a speed of 1 stands in for theirs.
  const rate = formula({
    crossing,
    dx: widthAlong(0),
    source: hasSource ? sourceRate(fluid, primitive) : 0,
    SOURCE_WEIGHT,
  })`
    (sum(crossing) > 0 ? sum(crossing) : 1 / dx) + SOURCE_WEIGHT source`;
  const outputs = Object.fromEntries(
    Object.entries(system.outputs).map(([name, formula]) => [name, reader.value(formula)]),
  );
  const state = Object.fromEntries(Object.keys(system.state).map((name, n) => [name, primitive[n]]));
  return solverOf(
    signature,
    cells,
    { stages, rate },
    { ...state, ...outputs },
    {
      checks: finiteOutputs(outputs, ""),
      totals: Object.fromEntries(Object.keys(system.conserved).map((name, q) => [name, conserved[q]])),
    },
  );
}

/** About the size of the source's eigenvalues, whose squares add up to the trace of the matrix's square. */
function sourceRate(fluid: DerivedFluid, primitive: readonly Expr[]): Expr {
  const M = fluid.overConserved(fluid.system.source, primitive);
  return sqrt(sum(M.flatMap((row, i) => row.map((entry, j) => abs(mul(entry, M[j][i]))))));
}

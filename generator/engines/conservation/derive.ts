/**
 * The solver of any conservation system: the flux of Harten, Lax and van Leer between third-order reconstructions of the state, in
 * Heun's two stages. A stage is admissible where its state can be recovered. Elsewhere the faces fall back to first order.
 */
import type { Signature } from "../../../runtime/description.js";
import { isNumeral } from "../../algebra/formula-trees.js";
import { range } from "../../algebra/lists.js";
import { abs, add, div, max, min, mul, named, not, select, sub, sum } from "../../ir/build.js";
import { along, demand, load, store } from "../../ir/control.js";
import type { Expr } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { widthAlong } from "../../numerics/geometry/mesh.js";
import { minmod, THIRD_ORDER_SLOPES } from "../../numerics/reconstruction.js";
import { clock } from "../../plan/stage.js";
import { finiteOutputs } from "../reader.js";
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
/** A source changes the state by about its eigenvalues times the step, which this keeps to a quarter of the cfl. */
const SOURCE_WEIGHT = 4;

/** Koren's slope, but that it may follow the parabola through an extremum as far as three neighbouring cells curve alike. */
function edgeOf(line: readonly Expr[]): Expr {
  const d = range(4).map((k) => sub(line[k + 1], line[k]));
  return formula({ d, line, minmod, koren: THIRD_ORDER_SLOPES.koren })`
    limited = koren(d[1], d[2])
    room    = 1.5 abs(minmod(minmod(d[1] - d[0], d[2] - d[1]), d[3] - d[2]))
    line[2] + 0.5 min(max((d[1] + d[2] + d[2]) / 3, limited - room), limited + room)`;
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
  const line = range(6).map((n) => cells.at(along(axis, n - 3)).primitive);
  const [left, right] = [line.slice(0, 5), line.slice(1).reverse()].map((five) => {
    const edge = fluid.carried.map((_, q) => edgeOf(five.map((cell) => cell[q])));
    const isAdmissible = fluid.meets(fluid.atFace(edge, axis));
    const state = edge.map((value, q) => named(fluid.carried[q], select(isAdmissible, value, five[2][q])));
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
  const cells = new Cells(fluid);
  const { conserved, primitive } = cells.at();
  const reader = fluid.reader(primitive);
  const hasSource = system.source.some((formula) => !isNumeral(formula, 0));
  const source = {
    name: "source",
    purpose: "The source in each cell.",
    body: system.source.map((formula, q) => store("sources", q, reader.value(formula))),
  };
  const accept = {
    name: "accept",
    purpose: "Makes the stage the solution.",
    body: [
      demand(not(isFlagged(cells)), ...fluid.lost),
      ...range(cells.flag).map((q) => store("f", q, load("trial", q))),
    ],
  };
  const mend = mending(cells, "", range(system.axes));
  const stages = finiteVolume({ axes: system.axes, order: 2, split: false }, (axes, dt) => ({
    stages: [...axes.map((axis) => fluxKernel(axis, fluxOf(fluid, cells, axis))), ...(hasSource ? [source] : [])],
    components: range(conserved.length),
    forward: updated(cells, axes, dt).map((U, q) => (hasSource ? add(U, mul(dt, load("sources", q))) : U)),
    set(next) {
      const found = fluid.recover(next, primitive);
      return [
        ...flagUnless(cells, found.isSound),
        ...[...next, ...found.primitive].map((value, q) => store("trial", q, value)),
      ];
    },
    // Both stages end at the end of the step.
    around: (kernel) => [clock(1), untilUnflagged(cells, kernel, mend), accept],
  }));

  const crossing = range(system.axes).map((axis) =>
    div(max(...[0, 1].flatMap((face) => speedsAt(fluid, cells, axis, face).map(abs))), widthAlong(axis)),
  );
  const rate = hasSource ? withSource(fluid, primitive, sum(crossing)) : sum(crossing);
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

/** A source may also set waves going where none moves yet. There a speed of 1 stands in for theirs. */
function withSource(fluid: DerivedFluid, primitive: readonly Expr[], crossing: Expr): Expr {
  const M = fluid.overConserved(fluid.system.source, primitive);
  const products = M.flatMap((row, i) => row.map((entry, j) => abs(mul(entry, M[j][i]))));
  return formula({ crossing, products, dx: widthAlong(0), SOURCE_WEIGHT })`
    (crossing > 0 ? crossing : 1 / dx) + SOURCE_WEIGHT sqrt(sum(products))`;
}

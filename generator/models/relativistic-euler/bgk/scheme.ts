/**
 * The one-step schemes of Chen, Kuang and Tang. A first sweep finds what meets on every face. A second makes the fluxes, since
 * the slope along a face comes from the faces beside it.
 */
import { range } from "../../../algebra/lists.js";
import { Cells } from "../../../engines/conservation/cells.js";
import { fluidStep } from "../../../engines/conservation/stepping.js";
import { and, max, parameter, select } from "../../../ir/build.js";
import { along, demand, load, reduce, store } from "../../../ir/control.js";
import type { Expr, Kernel } from "../../../ir/expression.js";
import { formula, vector } from "../../../notation/graph.js";
import { type Offset, widthAlong } from "../../../numerics/geometry/mesh.js";
import { listOf, stateOf, TIME } from "../../../numerics/relativistic/gas.js";
import { clock } from "../../../plan/stage.js";
import type { Gas } from "../gas.js";
import type { Scheme } from "../scheme.js";
import { arriving, edgeOfCell, freeFlux, landauState, SIGNS, type Sloped } from "./face.js";
import { type Collisions, fullFlux, simplifiedFlux } from "./fluxes.js";
import type { Tensors } from "./half-range.js";
import { linearLimiter } from "./options.js";

/** What a flux keeps of the first sweep, and what it makes of that. */
interface Variant {
  keep(sides: readonly Sloped[], tensors: Tensors, axis: number): Expr[];
  flux(face: Collisions, kept: readonly Expr[]): Expr[];
}

const SIMPLIFIED: Variant = { keep: (_, tensors, axis) => freeFlux(tensors, axis), flux: simplifiedFlux };

const FULL: Variant = {
  keep: (sides) => sides.flatMap(({ state, gradient }) => [...listOf(state), ...gradient]),
  flux: (face, kept) =>
    fullFlux(
      face,
      [kept.slice(0, 6), kept.slice(6)].map((side) => ({ state: stateOf(side.slice(0, 3)), gradient: side.slice(3) })),
    ),
};

type Findings = Record<"isFlat" | "isMean" | "jump" | "state" | "kept", readonly Expr[]>;

/** The first sweep along one axis, and the field in which it leaves its findings. */
class Faces {
  readonly kernel: Kernel;
  private readonly field: string;
  private readonly values: readonly Expr[];
  private readonly findings: Findings;

  constructor(gas: Gas, cells: Cells, variant: Variant, axis: number) {
    const sides = SIGNS.map((sign) => edgeOfCell(cells, linearLimiter(gas.options), axis, sign));
    const states = sides.map(({ state }) => state);
    const tensors = arriving(states, axis);
    const { state, isFound } = landauState(tensors, states);
    const [pL, pR] = states.map(({ pressure }) => pressure);
    this.findings = {
      isFlat: [select(sides[1].keepsSlope, 0, 1)],
      isMean: [select(isFound, 0, 1)],
      jump: [formula({ pL, pR })`abs(pL - pR) / (pL + pR)`],
      state: listOf(state),
      kept: variant.keep(sides, tensors, axis),
    };
    this.field = `face${"XYZ"[axis]}`;
    this.values = Object.values(this.findings).flat();
    this.kernel = {
      name: `meet${"XYZ"[axis]}`,
      purpose: `The gases that meet on the low face along ${"xyz"[axis]}, and their equilibrium.`,
      body: [
        demand(and(...sides.map(({ isSound }) => isSound)), "pressure", "cannot be found on the cell's face"),
        ...this.values.map((value, q) => store(this.field, q, value)),
      ],
    };
  }

  read(name: keyof Findings, offset: Offset = []): Expr[] {
    return this.findings[name].map((value) => load(this.field, this.values.indexOf(value), offset));
  }
}

function collisionTime(jump: Expr, dt: Expr): Expr {
  const [c1, alpha1, c2, alpha2] = ["c1", "alpha1", "c2", "alpha2"].map(parameter);
  return formula({ c1, alpha1, c2, alpha2, dt, jump })`tau = c1 dt^alpha1 + c2 dt^alpha2 jump`;
}

function scheme(gas: Gas, variant: Variant): Scheme {
  const cells = new Cells(gas);
  const axes = range(gas.axes);
  const faces = axes.map((axis) => new Faces(gas, cells, variant, axis));
  const flux = (axis: number, dt: Expr): Expr[] => {
    const face = faces[axis];
    // Section 4.2: across the face from its two cells, and along it from its two neighbours.
    const gradients = axes.map((other) => {
      const [low, high] =
        other === axis
          ? [-1, 0].map((n) => cells.at(along(axis, n)).conserved)
          : [-1, 1].map((n) => gas.flux(face.read("state", along(other, n)), TIME));
      return vector({ low, high, apart: other === axis ? 1 : 2, dx: widthAlong(other) })`
        (high[i] - low[i]) (1 / apart / dx)`;
    });
    const state = stateOf(face.read("state"));
    const tau = collisionTime(face.read("jump")[0], dt);
    return variant.flux({ axis, state, gradients, tau, dt }, face.read("kept"));
  };

  // Cells are counted rather than faces, since two threads may both work out the same face.
  const areFlat = faces.flatMap((face) => face.read("isFlat"));
  const areMean = faces.flatMap((face, axis) => [0, 1].flatMap((n) => face.read("isMean", along(axis, n))));
  const tally: Kernel = {
    name: "tally",
    purpose: "Counts the cells at whose faces something was mended.",
    body: [reduce("flatSlope", "sum", max(...areFlat)), reduce("meanState", "sum", max(...areMean))],
  };
  return {
    cells,
    rate: max(...gas.crossingRates(cells.at().primitive)),
    stages: [clock(0), ...faces.map(({ kernel }) => kernel), tally, ...fluidStep(cells, flux, 1)],
  };
}

export const simplifiedBgk = (gas: Gas): Scheme => scheme(gas, SIMPLIFIED);
export const bgk = (gas: Gas): Scheme => scheme(gas, FULL);

/**
 * Section 2.3. A conservative update makes waves of pressure at a shear. So cells without a shock advance V = (ρ, p, v)
 * instead, by V_t + Ã V_x + B̃ V_y = 0 (Eq. 23), with Ã dV integrated along straight paths (Eq. 27).
 */
import { type Offset, widthAlong } from "../../../numerics/geometry/mesh.js";
import { and, div, max, min, mul, not, or, parameter, select } from "../../../ir/build.js";
import { along, reduce, Row } from "../../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../../ir/expression.js";
import { equations, formula, vector } from "../../../notation/graph.js";
import type { Defined } from "../../../notation/tags.js";
import type { Cell, Cells } from "../../../engines/conservation/cells.js";
import { TIME } from "../../../numerics/relativistic/gas.js";
import type { Gas } from "../gas.js";
import type { Face } from "./face.js";
import { Frame, PRESSURE } from "./frame.js";
import { gauss } from "./gauss.js";
import { type Line, LineField, type Lines } from "./lines.js";
import { PRIMITIVE_VARIABLES, withFourVelocity, withThreeVelocity } from "./variables.js";
import { derivativeAlong, either, minus, plus, times, type Vector } from "./vectors.js";
import type { Weights } from "./weights.js";

/** The Lorentz factor of one cell to the next, along their axis. */
const MOST_SMOOTH_BOOST = 1.5;

type SpeedPart = (speed: Expr) => Expr;
const [WHOLE, FORWARD, BACKWARD]: SpeedPart[] = [(speed) => speed, (speed) => max(speed, 0), (speed) => min(speed, 0)];

/** Ã(V) times a change of V, with a part of each eigenvalue only. */
function transport(axis: number, values: Vector, change: Vector, part: SpeedPart): Vector {
  const frame = new Frame(parameter("gamma"), axis);
  const pointOf = (at: Vector): Vector => frame.pointOf(withFourVelocity(at));
  const point = pointOf(values);
  const amplitudes = frame.amplitudes(point, derivativeAlong(pointOf, values, change));
  const lambda = frame.speeds(point);
  const moved = frame.change(point, vector({ part, lambda, amplitudes })`part(lambda[i]) amplitudes[i]`);
  return derivativeAlong((at) => withThreeVelocity(frame.primitiveOf(at)), point, moved);
}

function pathIntegral(axis: number, from: Vector, to: Vector, part: SpeedPart): Vector {
  const row = new Row("node", gauss(), true);
  const x = row.constant("grp.node", ({ node }) => node);
  const w = row.constant("grp.weight", ({ weight }) => weight);
  const { span, V } = equations({ from, to, x })`
    span[q] = to[q] - from[q]
    V[q]    = (from[q] + to[q]) / 2 + x span[q]`.vectors;
  return transport(axis, V, span, part).map((term) => row.sum(mul(w, term)));
}

export class AdaptiveUpdate {
  /** At each face: V to its left, on it and to its right; Ã V_t; and the pressure between its outer waves. */
  private readonly states: readonly LineField[];
  private readonly motion: LineField;
  private readonly starPressure: LineField;
  /** In each cell and for each axis: the L̃ of the step's start, and for each stage its rate and whether there is a shock. */
  private readonly drifts: readonly LineField[];
  private readonly stages: readonly (readonly { readonly rate: LineField; readonly shocked: LineField }[])[];

  constructor(
    private readonly gas: Gas,
    private readonly cells: Cells,
    private readonly lines: Lines,
  ) {
    const size = cells.at().conserved.length;
    const axes = [..."XY".slice(0, gas.axes)];
    this.states = ["leftState", "faceState", "rightState"].map((name) => new LineField(name, size));
    this.motion = new LineField("motion", size);
    this.starPressure = new LineField("starPressure", 1);
    this.drifts = axes.map((axis) => new LineField(`drift${axis}`, size));
    this.stages = ["Early", "Late"].map((stage) =>
      axes.map((axis) => ({
        rate: new LineField(`driftRate${stage}${axis}`, size),
        shocked: new LineField(`shocked${stage}${axis}`, 1),
      })),
    );
  }

  /** What the kernel of the faces keeps for this update. */
  record(axis: number, line: Line, { sides, state, rate, riemann }: Face): Statement[] {
    const states = [sides[0], state, sides[1]].map(withThreeVelocity);
    return [
      ...this.states.flatMap((field, n) => field.set(line, states[n])),
      ...this.motion.set(line, transport(axis, states[1], derivativeAlong(withThreeVelocity, state, rate), WHOLE)),
      ...this.starPressure.set(line, [riemann.far.behind[PRESSURE]]),
    ];
  }

  /** Gathers what the two faces along an axis do to a cell. The faces were solved for the cells of `cellAt`. */
  gather(axis: number, stage: number, cellAt: (offset: Offset) => Cell): Kernel {
    const { lines, motion, starPressure } = this;
    const { rate, shocked } = this.stages[stage][axis];
    const high = along(axis, 1);
    const loss = (change: Vector): Vector => times(div(-1, widthAlong(axis)), change);
    const roughnessAt = (face: number): Defined<Expr> => {
      const [L, R] = [face - 1, face].map((n) => withThreeVelocity(cellAt(along(axis, n)).primitive));
      const sides = { pL: L[PRESSURE], pR: R[PRESSURE], vL: L[2 + axis], vR: R[2 + axis] };
      const pStar = max(...lines.all((line) => starPressure.at(line, along(axis, face))[0]));
      return equations(sides, { pStar, shockRatio: parameter("shockRatio"), MOST_SMOOTH_BOOST })`
        # Both cells count as shocked. If only the one that the shock enters did, a slow shock would get the wrong strength.
        isShock   = pStar > shockRatio min(pL, pR)
        # Across a violent fan, a straight path in V would lose much of the energy. So that counts as a shock.
        isViolent = (1 - vL vR)^2 > MOST_SMOOTH_BOOST^2 ((1 - vL^2) (1 - vR^2))`;
    };
    const [lowFace, highFace] = [0, 1].map(roughnessAt);
    const isShocked = or(lowFace.isShock, highFace.isShock, lowFace.isViolent, highFace.isViolent);
    const [left, middle, right] = this.states;
    const drift = (line: number): Vector =>
      [
        pathIntegral(axis, left.at(line), middle.at(line), FORWARD),
        pathIntegral(axis, middle.at(line), middle.at(line, high), WHOLE),
        pathIntegral(axis, middle.at(line, high), right.at(line, high), BACKWARD),
      ].reduce(plus);
    return {
      name: `gather${["Early", "Late"][stage]}${"XYZ"[axis]}`,
      purpose: "The change of the primitive variables along one axis, and whether a face of the cell has a shock.",
      body: [
        ...(stage === 0 ? this.drifts[axis].set(0, loss(lines.mean(drift))) : []),
        ...rate.set(0, loss(lines.mean((line) => minus(motion.at(line, high), motion.at(line))))),
        ...shocked.set(0, [select(isShocked, 1, 0)]),
      ],
    };
  }

  /** What a cell conserves after a stage (Eq. 29), given what the conservative update would leave it with. */
  choose(stage: number, weights: Weights, conservative: Vector): { next: Vector; count: Statement } {
    const dt = parameter("dt");
    const total = (fields: readonly LineField[]): Vector => fields.map((field) => field.at(0)).reduce(plus);
    const rates = this.stages.map((axes) => total(axes.map(({ rate }) => rate)));
    const given = { V: PRIMITIVE_VARIABLES.of(this.cells.at()), L: total(this.drifts), rates, dt };
    const values =
      stage === 0
        ? vector(given, weights)`V[i] + reach dt (L[i] + dt (bend rates[0][i]))`
        : vector(given, weights)`V[i] + dt (L[i] + dt (early rates[0][i] + late rates[1][i]))`;
    const conserved = this.gas.flux(withFourVelocity(values), TIME);
    const shocks = this.stages.slice(0, stage + 1).flatMap((axes) => axes.map(({ shocked }) => shocked.at(0)[0]));
    const isSmooth = formula({ shocks })`sum(shocks) <= 0`;
    const isGas = and(PRIMITIVE_VARIABLES.isAdmissible(values), this.gas.isAdmissible(conserved));
    return {
      next: either(and(isSmooth, isGas), conserved, conservative),
      count: reduce("conservativeUpdate", "sum", select(and(isSmooth, not(isGas)), 1, 0)),
    };
  }
}

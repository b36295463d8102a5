import { range } from "../../../algebra/lists.js";
import { type Long, total } from "../../../algebra/long.js";
import { checkApproximation, exactly } from "../../../audit/approximations.js";
import { type Auditor, discrepancy, type Pair, Wide } from "../../../audit/auditor.js";
import { dotLong } from "../../../audit/rules.js";
import { gammaLaw, solveRiemann } from "../../../exact/relativistic-riemann.js";
import { exact } from "../../../ir/build.js";
import { inLongs } from "../../../notation/longs.js";
import { fluxOf, stateOf, TIME } from "../../../numerics/relativistic/gas.js";
import type { RelativisticOptions } from "../options.js";
import { Frame } from "./frame.js";
import { GAUSS_POINTS } from "./gauss.js";
import { rateAtFace } from "./rate.js";
import { solveFace } from "./riemann.js";
import { withThreeVelocity } from "./variables.js";
import { derivativeAlong, type Vector } from "./vectors.js";
import { weightsOf } from "./weights.js";

/** The gas of the model's own checks. */
export interface Subject {
  readonly gamma: number;
  /** ρ, p and the four-velocity. */
  readonly states: readonly (readonly number[])[];
  flux(state: readonly number[], direction: number): Long[];
}

const wide = inLongs(Wide);

const largest = (values: readonly Long[]): Long => Wide.max(...values.map((value) => value.abs()));

function checkGaussRule(auditor: Auditor): void {
  const node = (l: number): Long => auditor.value(`grp.node[${l}]`, 0);
  /** That of x^k over the cell at `centre`. */
  const average = (k: number, centre: number): Long =>
    wide.formula({ k, centre })`((centre + 1/2)^(k + 1) - (centre - 1/2)^(k + 1)) / (k + 1)`;
  const points = range(GAUSS_POINTS);
  const integral = (k: number): Pair => [
    total(points.map((l) => auditor.value(`grp.weight[${l}]`).times(node(l).pow(k)))),
    average(k, 0),
  ];
  auditor.equal(
    "grp.gauss",
    "the Gauss rule averages every power up to the fifth",
    () => range(2 * GAUSS_POINTS).map(integral),
    1,
  );
  if (!auditor.has("grp.blend[0][0]")) return;

  const value = (l: number, r: number, k: number): Long =>
    average(k, 0).plus(
      dotLong(
        [0, 1].map((n) => auditor.value(`grp.share[${l}][${r}][${n}]`)),
        [0, 1].map((n) => average(k, r + n - 1).minus(average(k, r + n - 2))),
      ),
    );
  const blended = (l: number, k: number): Pair => [
    total(range(3).map((r) => auditor.value(`grp.blend[${l}][${r}]`).times(value(l, r, k)))),
    node(l).pow(k),
  ];
  auditor.equal(
    "grp.weno",
    "at each Gauss point, each stencil gives the value of a parabola, and their blend that of a quartic",
    () =>
      points.flatMap((l) => [
        ...range(3).flatMap((r) => [1, 2].map((k): Pair => [value(l, r, k), node(l).pow(k)])),
        ...range(5).map((k) => blended(l, k)),
      ]),
    1,
  );
  auditor.check(
    "grp.weno.sharp",
    "the blend is not exact for a quintic",
    1e-3,
    () => discrepancy([blended(0, 5)]),
    true,
  );
}

async function checkStages(auditor: Auditor, { alpha }: RelativisticOptions): Promise<void> {
  auditor.equal("grp.order", "the two stages meet the conditions of order 4", () => {
    const late = Wide.sub(1, auditor.value("grp.alpha")).div(2);
    const reach = auditor.value("grp.lateReach").div(late);
    // The terms in τ³ and τ⁴ of the Taylor series, with L′(u*) expanded around u.
    return [
      [late.times(reach), Wide.div(1, 6)],
      [late.times(reach).times(auditor.value("grp.bend")), Wide.div(1, 24)],
      [late.times(reach.pow(2)), Wide.div(1, 12)],
    ];
  });
  await checkApproximation(auditor, {
    id: "grp.weights",
    what: "the weights of the stages, beside Eqs. 14 and 15,",
    bound: 1e-14,
    points: [[0.001], [0.03], [0.25]],
    graph([step]) {
      const { reach, bend, early, late } = weightsOf(alpha, step);
      return [reach, bend, early, late];
    },
    exact([step]) {
      const tau = exactly(step);
      const weight = {
        constant: Wide.div(1, 3),
        rational: wide.formula({ tau })`(1 - 6 tau) / (3 - 6 tau)`,
        linear: wide.formula({ tau })`1/3 + tau`,
      }[alpha];
      const rest = Wide.sub(1, weight);
      return [Wide.div(1, 3).div(rest), Wide.div(3, 12), weight.div(2), rest.div(2)];
    },
  });
}

async function checkFaces(auditor: Auditor, { gamma, states, flux }: Subject): Promise<void> {
  const frame = new Frame(exact(gamma), 0);
  const size = states[0].length;
  const halves = <T>(values: readonly T[]): T[][] => [values.slice(0, size), values.slice(size)];
  const mirrored = states.map((state) => state.with(2, -state[2]));
  await checkApproximation(auditor, {
    id: "grp.riemann",
    what: "the state on a face, beside that of the exact solver of shock tubes,",
    bound: 1e-8,
    points: states.flatMap((left) => [...states, ...mirrored].map((right) => [...left, ...right])),
    graph(inputs) {
      const { near, point } = solveFace(frame, halves(inputs));
      return withThreeVelocity(near.frame.primitiveOf(point));
    },
    exact(point) {
      const [left, right] = halves(point).map(([density, pressure, ...u]) => {
        const [ux, uy = 0, uz = 0] = u.map((part) => part / Math.hypot(1, ...u));
        return { density, pressure, ux, uy, uz };
      });
      const found = solveRiemann(left, right, gammaLaw(gamma))?.at(0);
      return (["density", "pressure", "ux", "uy", "uz"] as const)
        .slice(0, size)
        .map((name) => new Wide(found?.[name] ?? NaN));
    },
    scale: largest,
  });

  const slope = range(size).map((q) => Math.cos(q + 1) / 4);
  const source = range(size).map((q) => Math.sin(q + 2));
  const width = 2 ** -18;
  await checkApproximation(auditor, {
    id: "grp.smooth",
    what: "the rate of D, m and E on a face without a jump, beside the source less the slope of the flux,",
    bound: 1e-8,
    points: [...states, ...mirrored],
    graph(state) {
      const [slopes, sources] = [slope, source].map((values) => values.map((value) => exact(value)));
      const rate = rateAtFace(solveFace(frame, [state, state]), [slopes, slopes], sources);
      return derivativeAlong((at: Vector) => fluxOf(frame.eos, stateOf(at), TIME), state, rate);
    },
    exact(state) {
      const [before, after] = [-width, width].map((x) =>
        flux(
          state.map((value, q) => value + x * slope[q]),
          0,
        ),
      );
      return source.map((value, q) => Wide.sub(value, after[q].minus(before[q]).div(2 * width)));
    },
    scale: largest,
  });
}

export async function checkGrp(auditor: Auditor, options: RelativisticOptions, subject: Subject): Promise<void> {
  checkGaussRule(auditor);
  await checkStages(auditor, options);
  await checkFaces(auditor, {
    ...subject,
    states: subject.states.map((state) => state.slice(0, 2 + options.velocities)),
  });
}

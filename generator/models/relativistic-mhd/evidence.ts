/** The fluid and Maxwell's stresses in the frame of the grid, with E = -v × B. The derivation uses the four-vector b instead. */
import { range } from "../../algebra/lists.js";
import { type Long, type Precision, withDigits } from "../../algebra/long.js";
import { type Approximation, checkApproximation, exactly, REFERENCE_DIGITS } from "../../audit/approximations.js";
import { type Auditor, type Pair, Wide } from "../../audit/auditor.js";
import type { Evidence, Sample } from "../../audit/evidence.js";
import { dotLong } from "../../audit/rules.js";
import { checkStaggered } from "../../audit/staggered.js";
import { add, exact, ONE, select, ZERO } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import { integrateMoments } from "../../quadrature/integrate.js";
import { TIME } from "../../numerics/relativistic/gas.js";
import type { MhdOptions } from "./options.js";
import { mediumOf, Plasma } from "./plasma.js";
import { beamOf, halfMoments } from "./splitting.js";

const GAMMA = 1.6;
/** Bx, and then ρ, p, the four-velocity, By and Bz. A mirror leaves the first one's field as it is. */
const POINTS = [
  [0, 1.3, 0.7, 0.3, -0.2, 0.1, 0.6, -0.4],
  [0.9, 1.3, 0.8, 0.45, -0.65, 0.25, 1.1, -0.7],
  [2, 2, 0.1, -0.05, 0.04, 0.5, 0.3, 1.5],
  [-3, 0.5, 20, 1.5, 0.7, -0.4, 4, 2],
];

const cross = (a: readonly Long[], b: readonly Long[]): Long[] =>
  range(3).map((i) => a[(i + 1) % 3].times(b[(i + 2) % 3]).minus(a[(i + 2) % 3].times(b[(i + 1) % 3])));

interface Definition {
  readonly conserved: Long[];
  readonly flux: Long[];
  readonly outputs: Record<string, Long>;
}

function define(eos: MhdOptions["eos"], point: readonly number[]): Definition {
  const [bx, density, pressure, ...rest] = point.map(exactly);
  const [u, B] = [rest.slice(0, 3), [bx, ...rest.slice(3)]];
  const lorentz = dotLong(u, u).plus(1).sqrt();
  const v = u.map((part) => part.div(lorentz));
  const enthalpy = eos === "ideal" ? pressure.times(GAMMA).div(Wide.sub(GAMMA, 1)).plus(density) : pressure.times(4);
  const [U, D, E] = [enthalpy.times(lorentz.pow(2)), density.times(lorentz), cross(B, v)];
  const [magnetic, electric] = [B, E].map((field) => dotLong(field, field).div(2));
  const Q = cross(E, B).map((poynting, i) => poynting.plus(U.times(v[i])));
  const stress = range(3).map((i) =>
    dotLong([U.times(v[0]), E[0].neg(), B[0].neg()], [v[i], E[i], B[i]]).plus(
      i === 0 ? pressure.plus(magnetic).plus(electric) : 0,
    ),
  );
  return {
    conserved: [D, ...Q, U.minus(pressure).plus(magnetic).plus(electric), B[1], B[2]],
    flux: [D.times(v[0]), ...stress, Q[0], E[2].neg(), E[1]],
    outputs: {
      density,
      pressure,
      ux: v[0],
      uy: v[1],
      uz: v[2],
      by: B[1],
      bz: B[2],
      lorentz,
      magneticPressure: magnetic.minus(electric),
    },
  };
}

async function checkPlasma(auditor: Auditor, { eos, flux }: MhdOptions): Promise<void> {
  const check = (
    about: Pick<Approximation, "id" | "what" | "bound" | "exact">,
    graph: (plasma: Plasma, primitive: readonly Expr[]) => readonly Expr[],
  ): Promise<void> =>
    checkApproximation(auditor, {
      ...about,
      points: POINTS,
      graph: ([bx, ...primitive]) => graph(new Plasma(mediumOf(eos, exact(GAMMA), bx)), primitive),
      scale: (all) => Wide.max(...all.map((value) => value.abs())),
    });
  const tensors = (point: readonly number[]): Long[] => {
    const found = define(eos, point);
    return [...found.conserved, ...found.flux];
  };
  await check(
    { id: "tensor", what: "W and F, beside the stresses of the fluid and of Maxwell,", bound: 1e-14, exact: tensors },
    (plasma, primitive) => [TIME, 0].flatMap((direction) => plasma.flux(primitive, direction)),
  );
  await check(
    {
      id: "recovery",
      what: "the state of a state's W, from a guess that is far off,",
      bound: 1e-12,
      exact: (point) => point.slice(1).map(exactly),
    },
    (plasma, primitive) =>
      plasma.recover(plasma.flux(primitive, TIME), [exact(1e-6), exact(1e-6), ZERO, ZERO, ZERO]).primitive,
  );
  await check(
    {
      id: "admissible",
      what: "the test of W, which must pass at p = 1e-9 and fail at -1e-9,",
      bound: 0,
      exact: () => [new Wide(1), new Wide(0)],
    },
    (plasma, primitive) =>
      [1e-9, -1e-9].map((p) => select(plasma.isAdmissible(plasma.flux(primitive.with(1, exact(p)), TIME)), ONE, ZERO)),
  );
  if (flux !== "kinetic") return;
  await check(
    {
      id: "beams",
      what: "the sums of W and F over the two beams, beside those stresses,",
      bound: 1e-14,
      exact: tensors,
    },
    (plasma, primitive) => {
      const [up, down] = [1, -1].map((sign) => beamOf(plasma, primitive, sign));
      return (["conserved", "flux"] as const).flatMap((of) => up[of].map((part, q) => add(part, down[of][q])));
    },
  );
}

/** Eqs. 36 and 37 by quadrature, with the γ⁴ that makes the first moment v. */
function integratedMoments(speed: number, sign: number, Result: Precision): Long[] {
  const [v, ends] = [exactly(speed), [Math.min(0, sign), Math.max(0, sign)].map((end) => new Wide(end))];
  return [0, 1].map((k) => {
    const scale = Wide.sub(1, v.pow(2)).pow(k + 1);
    const density = (xi: Long): Long => scale.div(Wide.sub(1, v.times(xi)).pow(k + 2)).div(2);
    return new Wide(integrateMoments(density, ends[0], ends[1], k + 1, Result)[k]);
  });
}

async function checkHalfMoments(auditor: Auditor): Promise<void> {
  auditor.equal("halfMoment.rest", "the half moments at rest are the integrals over the cosine", () =>
    integratedMoments(0, 1, Wide).map((moment, k): Pair => [auditor.value(`halfMoment[${k}]`), moment]),
  );
  await checkApproximation(auditor, {
    id: "halfMoment.moving",
    what: "the half moments of a moving gas, beside their integrals,",
    bound: 1e-15,
    points: [[0.6], [-0.25]],
    graph: ([v]) => [1, -1].flatMap((sign) => halfMoments(v, sign)),
    exact: ([v]) => [1, -1].flatMap((sign) => integratedMoments(v, sign, withDigits(REFERENCE_DIGITS))),
  });
}

function sampleOf({ eos }: MhdOptions, point: readonly number[]): Sample {
  const { conserved, outputs } = define(eos, point);
  const given = ["density", "pressure", "ux", "uy", "uz", "by", "bz"];
  return {
    initial: Object.fromEntries(given.map((name) => [name, outputs[name].toNumber()])),
    parameters: { bx: point[0], ...(eos === "ideal" && { gamma: GAMMA }) },
    outputs,
    populations: conserved,
  };
}

export async function evidence(options: MhdOptions, auditor: Auditor): Promise<Evidence> {
  await checkPlasma(auditor, options);
  if (options.flux === "kinetic") await checkHalfMoments(auditor);
  else checkStaggered(auditor, 1, options.order);
  return { samples: POINTS.map((point) => sampleOf(options, point)), symmetries: [[0]] };
}

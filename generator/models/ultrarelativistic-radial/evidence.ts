import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long.js";
import { type Auditor, type Point as Values, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, type Sample } from "../../audit/evidence.js";
import { checkEquationOfState, energyAndMomentum } from "../../audit/massless-gas.js";
import { radialSimilarity } from "../../exact/radial-similarity.js";
import { div, exact, mul, sub } from "../../ir/build.js";
import { linearise } from "../../ir/differentiate.js";
import type { Expr } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { vector } from "../../notation/graph.js";
import { solveInOrder } from "../../numerics/linear.js";
import { fourVelocityOf, TIME } from "../../numerics/relativistic/gas.js";
import { pressureFrom, stressOf } from "../ultrarelativistic/fluid.js";
import { checkEigensystem } from "./eigen-checks.js";
import { type RadialOptions, SOURCE } from "./options.js";
import { balance, imbalance, type Point } from "./triangle.js";

const STATES = [
  { pressure: 2.1, ux: 0.3, extent: { from: 1, to: 2 } },
  { pressure: 0.4, ux: -0.8, extent: { from: 0, to: 1 }, roughness: 0.9 },
  { pressure: 1.5, ux: 0, extent: { from: 0, to: 3 } },
];

/** Only a gas at rest stays as it is, and energy leaves at the outer end. */
function sampleOf({ pressure, ux, ...grid }: (typeof STATES)[number]): Sample {
  const outputs = { pressure: new Wide(pressure), ux: new Wide(ux) };
  return {
    ...grid,
    initial: { pressure, ux },
    parameters: {},
    outputs,
    populations: energyAndMomentum(outputs.pressure, [outputs.ux]),
    ...(ux === 0 ? { leaks: true } : { conservesOnly: [] }),
  };
}

const long = (value: Expr): Long => new Wide(fold(value).value);
const widened = (values: Readonly<Record<string, number>>): Values =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, new Wide(value)]));

/** The names end in m for the inner point, and in p for the outer one. */
const TRIANGLES = [
  { x: 0.75, dx: 0.5, lambda: 1.25, am: 3, bm: -1, ap: 5, bp: 4.5 },
  { x: 7, dx: 0.1, lambda: 1, am: 0.2, bm: 0.15, ap: 9, bp: -2 },
];

function checkTriangle(auditor: Auditor, dimensions: number): void {
  const point = (a: number, b: number): Point => [exact(a), exact(b), pressureFrom(exact(a), [exact(b)])];
  const derived = TRIANGLES.map(({ x, dx, lambda, am, bm, ap, bp }) => {
    const q = imbalance(dimensions, exact(x), exact(dx));
    return [q, ...balance(point(am, bm), point(ap, bp), q, div(1, lambda))].map(long);
  });
  const c = (side: string): string => `(5*a${side} - 2*sqrt(4*a${side}^2 - 3*b${side}^2))/3`;
  const xi = `(((bm + ${c("m")}/lambda)*(1 - q) + (bp - ${c("p")}/lambda)*(1 + q))/2 - q/(3*lambda)*aNew)`;
  const eta = "q/(3*lambda)";
  const stretch = "(1 + q^2/(3*lambda^2))";
  const entries = [
    [
      "q",
      dimensions === 2 ? "dx/(2*x)" : "x*dx/(x^2 + dx^2/3)",
      "the imbalance of a triangle's sides at the radius x",
      5,
    ],
    [
      "aNew",
      "((am + bm/lambda)*(1 - q) + (ap - bp/lambda)*(1 + q))/2",
      "the new energy, from the inner point m and the outer one p",
      7,
    ],
    ["bNew", `(${xi} + ${eta}*sqrt(4*aNew^2*${stretch} - 3*${xi}^2))/${stretch}`, "the new momentum", 11],
  ] as const;
  auditor.formulas(
    "triangle.printed",
    "the balance that is derived from the integrals around a triangle is the printed one",
    { points: TRIANGLES.map(widened) },
    entries.map(([id, form, meaning, equation], k) => ({
      id,
      form,
      meaning,
      source: `${SOURCE}, Eq. 3.${equation}`,
      expected: (_, n) => derived[n][k],
    })),
  );
}

const RAYS = [
  { theta: 0.6, P: 2, V: -0.5 },
  { theta: 1.2, P: 0.3, V: 0.1 },
];

/** In θ = t/x the equations are (U - θF)' = -(d - 1) S, with U = (a, b), F = (b, c) and S = (b, c - p). */
function checkSimilarity(auditor: Auditor, dimensions: number): void {
  const derived = RAYS.map(({ theta, P, V }) => {
    const stress = ([pressure, v]: readonly Expr[], direction: number): Expr[] =>
      stressOf({ pressure, u: fourVelocityOf([v]) }, direction);
    const moving = (state: readonly Expr[]): Expr[] =>
      vector({ U: stress(state, TIME), F: stress(state, 0), theta })`U[i] - theta F[i]`;
    const [b, c] = stress([P, V].map(exact), 0);
    const sources = [b, sub(c, P)].map((part) => mul(1 - dimensions, part));
    return solveInOrder(linearise(moving, [P, V]).jacobian, sources).map(long);
  });
  const over = "(3*(theta*V - 1)^2 - (V - theta)^2)";
  auditor.formulas(
    "similarity.printed",
    "the conservation laws of a flow that depends on theta = t/x alone are the printed equations",
    { points: RAYS.map(widened) },
    Object.entries({ P: "4*P*V*(theta*V - 1)", V: "V*(V - theta)*(1 - V^2)" }).map(([name, top], k) => ({
      id: `d${name}`,
      form: `${dimensions - 1}*${top}/${over}`,
      meaning: `the slope in theta of the ${k === 0 ? "pressure P" : "velocity V"} of a self-similar flow`,
      source: `${SOURCE}, Eq. 4.3`,
      expected: (_, n) => derived[n][k],
    })),
  );
}

export function evidence({ dimensions }: RadialOptions, auditor: Auditor): Evidence {
  checkEquationOfState(auditor);
  checkTriangle(auditor, dimensions);
  checkSimilarity(auditor, dimensions);
  checkEigensystem(auditor, dimensions);
  const [inwards, outwards] = [-1, 1].map((sign) => radialSimilarity(dimensions, sign * Math.SQRT1_2));
  return {
    samples: STATES.map(sampleOf),
    pictures: [
      comparison(
        "Self-similar flows",
        "x/t",
        "ln pressure",
        range(200).map((k) => (k + 0.5) / 100),
        {
          inwards: (xi) => Math.log(inwards.at(1 / xi).pressure),
          outwards: (xi) => Math.log(outwards.at(1 / xi).pressure),
        },
      ),
    ],
  };
}

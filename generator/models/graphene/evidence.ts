/** The audit of the model: the paper's Appendices A to C against direct integration. */
import { range } from "../../algebra/lists.js";
import { type Long, total } from "../../algebra/long.js";
import { Rational } from "../../algebra/rational.js";
import { type Auditor, type Pair, Wide } from "../../audit/auditor.js";
import type { Evidence, Sample } from "../../audit/evidence.js";
import { type Equilibrium, RelativisticGas, type State } from "../../audit/relativistic-gas.js";
import { checkDirections, checkRadialRule, dotLong, raysOf } from "../../audit/rules.js";
import { thermalMoments } from "../../audit/thermal-integrals.js";
import { inLongs } from "../../notation/longs.js";
import { paper } from "./basis.js";
import { coefficientForm } from "./forms.js";
import { type GrapheneOptions, stepsPerLink } from "./options.js";

const wide = inLongs(Wide).formula;
const FOUR_PI = wide()`4 pi`;
const state = (temperature: number, alpha: number, boost: Rational): State => ({
  temperature: Rational.of(temperature),
  alpha: Rational.of(alpha),
  boost,
});
const UNDOPED = [
  state(1.5, 0, Rational.of(1, 4)),
  state(0.8, 0, Rational.of(1, 10)),
  state(1.125, 0, Rational.of(2, 5)),
];
/** These dopings are near odd multiples of ln(2)/2, where every term of the generated exp counts. */
const DOPED = [state(1.2, 1.04, Rational.of(1, 5)), state(0.9, -0.345, Rational.of(1, 3))];
/** The states of the paper's Fig. 1, at |u| = 0.05. */
const FIGURE_1 = [1, 1.5].map((theta) => state(theta, 0, Rational.of(1, 40)));

export function evidence(options: GrapheneOptions, auditor: Auditor): Evidence {
  const { order } = options;
  const { zero, one } = Rational;
  const gas = new RelativisticGas(auditor, {
    dimensions: 2,
    sign: 1,
    mass: zero,
    family: "A",
    order,
    radialOrder: order,
    energies: order + 1,
    axes: 2,
    weight: { temperature: one, alpha: zero },
  });
  const [undoped, doped] = [UNDOPED, DOPED].map((states) => states.map((each) => gas.equilibrium(each)));

  checkRadialRule(auditor, { shift: zero, scale: one, norm: Wide.div(1, FOUR_PI), moments: gas.moments });
  checkDirections(auditor, { dimensions: 2, axes: 2, polar: 2 * order + 2, azimuths: 0 });
  checkBasis(auditor, gas, order);
  checkStreaming(auditor, order);
  checkCoefficients(auditor, "", undoped);
  checkCoefficients(auditor, "doped.", doped);
  checkIntegral(auditor);

  const samples = [undoped[1], undoped[0], ...doped].map((equilibrium, n) => sampleOf(options, gas, equilibrium, n));
  const obstructed: Sample = { ...samples[0], scattered: "obstacle", conservesOnly: ["particles", "energy"] };
  return {
    samples: options.obstacles ? [...samples, obstructed] : samples,
    moments: gas.tensors(),
    symmetries: [[0, 1]],
    pictures: [
      ...gas.pictures(undoped[1]),
      ...FIGURE_1.map((each) => gas.equilibrium(each)).flatMap((slow) => [0, 3.5].map((p) => gas.overAngle(slow, p))),
    ],
  };
}

function sampleOf({ integrals }: GrapheneOptions, gas: RelativisticGas, equilibrium: Equilibrium, n: number): Sample {
  const density = new Wide(0.75);
  const scale = density.div(equilibrium.density);
  const [ux, uy] = equilibrium.u;
  const { temperature, alpha } = equilibrium.state;
  const pressure = equilibrium.pressure.times(scale);
  // With the cubic series, a doped gas is the exact one in its density and pressure only.
  const exact = integrals === "exact" || alpha.isZero();
  const thermal: Sample["initial"] =
    exact && n % 2 === 1 ? { temperature: temperature.toNumber() } : { pressure: pressure.toNumber() };
  return {
    initial: { density: density.toNumber(), ...thermal, ux: ux.toNumber(), uy: uy.toNumber() },
    parameters: { tau: 0.9, doping: alpha.toNumber() },
    outputs: {
      density,
      pressure,
      ux,
      uy,
      energyDensity: pressure.times(2),
      ...(exact && { temperature: temperature.toLong(Wide) }),
    },
    populations: exact ? gas.populations(equilibrium, scale.times(FOUR_PI)) : undefined,
    moments: gas.tensorsOf(equilibrium).map((value) => value.times(scale)),
  };
}

function checkBasis(auditor: Auditor, gas: RelativisticGas, order: number): void {
  const polynomials = gas.polynomials(0);
  auditor.equal(
    "radial.orthogonal",
    "the polynomials F^(k) and their norms are those of direct integration",
    () =>
      polynomials.flatMap(({ coefficients, squaredNorm }, k): Pair[] => [
        ...range(k).map((j): Pair => [auditor.value(`c${k}${j}`), coefficients[j].neg()]),
        [auditor.value(`gammaF[${k}]`), squaredNorm.div(FOUR_PI)],
      ]),
    0,
  );
  auditor.equal(
    "radial.shares",
    "the populations that one moment gives rise to have that moment and no other",
    () => {
      const all = range(order + 1);
      const termsOf = (j: number, i: number): Long[] =>
        all.map((r) => auditor.value(`radial.share[${r}][${j}]`).times(auditor.value(`radial.node[${r}]`).pow(i)));
      // The sums cancel, so each is measured against the size of its terms.
      const scaled = (terms: readonly Long[], expected: number): Pair => [
        total(terms)
          .minus(expected)
          .div(total(terms.map((term) => term.abs()))),
        0,
      ];
      return all.flatMap((j) => all.map((i) => scaled(termsOf(j, i), Number(i === j))));
    },
    1,
  );

  // The abbreviations of Appendix B, by the terms in θ, θ² and θ³ of the coefficients at rest.
  const [m0, m1, m2] = gas.moments.map((moment) => moment.toLong(Wide.precision));
  const term = (k: number, j: number): Long =>
    polynomials[k].coefficients[j].times([m0, m1, m2][j]).div(polynomials[k].squaredNorm);
  auditor.equal(
    "abbreviations",
    "alpha and beta give the coefficients of a gas at rest, and n and P its integrals",
    () => [
      [auditor.value("alpha1"), term(1, 1)],
      [auditor.evaluate("-alpha2*(beta21 + 2*beta23)"), term(2, 0)],
      [auditor.evaluate("alpha2*(beta21 - 2*beta22)"), term(2, 1)],
      [auditor.evaluate("2*alpha2*(beta22 + beta23)"), term(2, 2)],
      [auditor.value("densityOverT2"), m1.div(FOUR_PI)],
      [auditor.value("pressureOverNT"), m2.div(m1).div(2)],
    ],
  );
}

function checkStreaming(auditor: Auditor, order: number): void {
  const angles = range(6).map((k) => wide({ k })`(3 + 2 k) pi / 6`);
  const links = angles.map((angle) => [angle.cos(), angle.sin()]);
  const monomials = range(3).flatMap((a) =>
    range(3 - a).map(
      (b) =>
        ([x, y]: readonly Long[]) =>
          x.pow(a).times(y.pow(b)),
    ),
  );
  auditor.equal(
    "streaming",
    "a step moves every quadratic exactly, in every direction",
    () =>
      raysOf(auditor, 2).flatMap(({ cosines }, j) => {
        const shares = [...range(6).map((k) => `link[${k}]`), "stays"].map((name) =>
          auditor.value(`direction[${j}].${name}`, 0),
        );
        return monomials.map((f): Pair => [
          dotLong(shares, [...links, [new Wide(0), new Wide(0)]].map(f)),
          f(cosines.map((cosine) => cosine.div(stepsPerLink(order)))),
        ]);
      }),
    1,
  );
}

/** Each state is tried for every pair of indices i and j, which is how the paper writes its tensors. */
function checkCoefficients(auditor: Auditor, prefix: string, equilibria: readonly Equilibrium[]): void {
  const cases = equilibria.flatMap((equilibrium) =>
    [
      [0, 0],
      [0, 1],
      [1, 1],
    ].map(([i, j]) => ({ equilibrium, i, j })),
  );
  const points = cases.map(({ equilibrium: { state, gamma, speed, u }, i, j }) => ({
    theta: state.temperature.toLong(Wide),
    gamma,
    u: speed,
    ui: u[i],
    uj: u[j],
    delta: new Wide(Number(i === j)),
    sigma: new Wide(i + j === 2 ? -1 : 1),
    ...(prefix && { doping: state.alpha.toLong(Wide) }),
  }));
  const entries = equilibria[0].coefficients.flatMap((row, n) =>
    row.map((_, k) => ({
      id: `${prefix}a${n}${k}`,
      form: coefficientForm(n, k, prefix !== ""),
      meaning: `the coefficient of F^(${k}) and ${["1", "v_i", "v_i v_j - delta_ij/2"][n] ?? `cos ${n} phi`} in ${prefix ? "doped" : "undoped"} graphene`,
      source: paper(prefix ? "Sec. IV" : "App. B"),
      expected(_point: unknown, at: number): Long {
        const inPoint = wide(points[at]);
        const tensor = [1, inPoint`2 ui / u`, inPoint`4 ui uj / u^2 - 2 delta`][n] ?? 2;
        return cases[at].equilibrium.coefficients[n][k].times(tensor);
      },
    })),
  );
  const aliases = {
    th: "theta",
    θ: "theta",
    g: "gamma",
    γ: "gamma",
    dl: "delta",
    δ: "delta",
    sg: "sigma",
    σ: "sigma",
    u_i: "ui",
    u_j: "uj",
  };
  auditor.formulas(
    `${prefix}coefficients`,
    `the coefficients of ${prefix ? "doped" : "undoped"} graphene equal direct integration of Eq. 8`,
    { points, aliases },
    entries,
  );
}

function checkIntegral(auditor: Auditor): void {
  const cases = [
    [2, 1, 0.75],
    [3, 1.5, -0.5],
    [1, 0.5, 0],
  ];
  const points = cases.map(([n, a, alpha]) => ({ n: new Wide(n), a: new Wide(a), z: Wide.exp(alpha) }));
  const expected = (_point: unknown, at: number): Long => {
    const [n, a, alpha] = cases[at];
    const moments = thermalMoments(
      { dimensions: 2, sign: 1, alpha: Rational.of(alpha), zeta: Rational.zero },
      n,
      Wide.precision - 10,
    );
    return moments[n - 1].toLong(Wide.precision).div(Wide.pow(a, n));
  };
  auditor.formulas("integral", "the formula for the Fermi integrals equals direct integration", { points }, [
    {
      id: "fermiIntegral",
      form: "-gamma(n)*polylog(n, -z)/a^n",
      meaning: "the integral of x^(n-1)/(exp(a x)/z + 1) from 0 to infinity",
      source: paper("App. B"),
      expected,
    },
  ]);
}

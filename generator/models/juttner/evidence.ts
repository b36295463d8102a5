/** The audit of the model: its rules, polynomials and coefficients against direct integration. */
import { range } from "../../algebra/lists.js";
import { type Long, total } from "../../algebra/long.js";
import { factorial, Rational, rising } from "../../algebra/rational.js";
import { type Auditor, type Pair, Wide } from "../../audit/auditor.js";
import type { Evidence, Sample } from "../../audit/evidence.js";
import { type Equilibrium, polynomialAt, RelativisticGas, type State } from "../../audit/relativistic-gas.js";
import { averagingRule, checkDirections, checkRadialRule, dotLong, harmonicsAt, raysOf } from "../../audit/rules.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { checkBounds, measureIn } from "./bounds.js";
import { SOURCE } from "./momenta.js";
import { finestHarmonics, hasMirrorImages, type JuttnerOptions } from "./options.js";

const DEGENERACY = 2;
const indicesIn = (id: string): number[] => Array.from(id.matchAll(/\[(\d+)\]/g), ([, index]) => Number(index));

export async function evidence(options: JuttnerOptions, auditor: Auditor): Promise<Evidence> {
  const { dimensions, velocities: axes, directions: polar, azimuths, geometry } = options;
  const [mass, temperature, alpha] = [options.mass, options.referenceTemperature, options.referenceAlpha].map((value) =>
    Rational.of(value),
  );
  const gas = new RelativisticGas(auditor, {
    ...options,
    sign: SIGNS[options.statistics],
    mass,
    axes,
    weight: { temperature, alpha },
  });
  const equilibria = statesOf(options).map((state) => gas.equilibrium(state));
  const measure = measureIn(dimensions);

  checkRadialRule(auditor, {
    shift: mass,
    scale: temperature,
    norm: temperature.pow(dimensions - 1).toLong(Wide),
    moments: gas.moments,
  });
  checkDirections(auditor, { dimensions, axes, polar, azimuths });
  checkRadialBasis(options, auditor, gas);
  checkAngularBasis(options, auditor);
  checkFinestHarmonics(options, auditor);
  checkCoefficients(options, auditor, equilibria);
  if (geometry === "bjorken") checkExpansion(options, auditor, gas);
  await checkBounds(options, auditor);

  const moving = equilibria.map((equilibrium, n) => sampleOf(options, gas, equilibrium, measure.times(DEGENERACY), n));
  // Bjorken flow starts from rest, where only the fluid's state is compared.
  const resting = ({ initial, parameters, outputs: { density, pressure, temperature: T } }: Sample): Sample => ({
    initial: { ...initial, ux: 0 },
    parameters,
    outputs: { density, pressure, temperature: T },
  });
  return {
    samples: geometry === "bjorken" ? moving.map(resting) : moving,
    moments: gas.tensors(),
    symmetries: hasMirrorImages(options) ? range(options.axes).map((axis) => [axis]) : [],
    pictures: gas.pictures(equilibria[0]),
  };
}

/** A gentle state, and then one on each side of every switch between approximations. */
function statesOf({
  statistics,
  mass,
  referenceTemperature,
  order,
  family,
  dimensions,
  relaxation,
  particles,
}: JuttnerOptions): State[] {
  const alphas = { boltzmann: [-0.5, 0.5, -1.733], fermi: [-1, 2.5, 0.25], bose: [-0.75, -0.25, -2.5] }[statistics];
  // A heavy gas is far from its weight at a small speed. And a fast one must be cool, or its blue shift makes it too hot.
  const slowing = Math.min(1, Math.sqrt(referenceTemperature / mass));
  const fastest =
    family === "A" && dimensions === 3 && relaxation === "tau" ? Math.min(0.8, 30 ** (-1 / (order + 1)) + 0.04) : 0.45;
  return [
    [1.1, 0.1],
    [0.85, 0.25],
    [Number(Math.min(0.6, (1.6 * (1 - fastest)) / (1 + fastest)).toFixed(2)), fastest],
  ].map(([warmth, boost], n) => {
    const temperature = Rational.of(warmth).times(referenceTemperature);
    return {
      temperature,
      alpha: particles === "free" ? Rational.of(-mass).div(temperature) : Rational.of(alphas[n]),
      boost: Rational.of(Number((boost * slowing).toPrecision(2))),
    };
  });
}

/** Each sample gives its state in another of the ways that users may. */
function sampleOf(
  { mass, particles, relaxation, referenceTemperature, radialOrder }: JuttnerOptions,
  gas: RelativisticGas,
  equilibrium: Equilibrium,
  scale: Long,
  n: number,
): Sample {
  const { state, u } = equilibrium;
  const [density, pressure, energyDensity] = [equilibrium.density, equilibrium.pressure, equilibrium.energyDensity].map(
    (value) => value.times(scale),
  );
  const [temperature, chemicalPotential] = [state.temperature, state.alpha.times(state.temperature).plus(mass)].map(
    (value) => value.toLong(Wide),
  );
  const velocity = Object.fromEntries(u.map((component, axis) => [`u${"xyz"[axis]}`, component]));
  const given = {
    conserved: [
      { density, temperature },
      { density, pressure },
      { chemicalPotential, temperature },
    ],
    free: [{ temperature }, { pressure }, { chemicalPotential, temperature }],
  }[particles][n];
  const times = {
    tau: { tau: 0.7 },
    etaOverS: { etaOverS: 0.1 * referenceTemperature },
    powerLaw: { tau: 0.7, power: 0.25, referenceEnergyDensity: energyDensity.toNumber() / 2 },
  };
  return {
    initial: Object.fromEntries(
      Object.entries({ ...given, ...velocity }).map(([name, value]) => [name, Number(value)]),
    ),
    parameters: { ...times[relaxation], degeneracy: DEGENERACY },
    // It holds the rest mass, so a small part of it may be far too much.
    unstirred: "chemicalPotential",
    outputs: { density, pressure, temperature, chemicalPotential, energyDensity, ...velocity },
    // Near the speed of light a small change of u is a large one of γ, and the populations of a high radial order cancel.
    roughness: Number((0.02 / equilibrium.gamma.toNumber() ** Math.max(3, radialOrder - 2)).toPrecision(1)),
    populations: gas.populations(equilibrium, scale),
    moments: gas.tensorsOf(equilibrium).map((value) => value.times(scale)),
  };
}

function checkRadialBasis({ family, mass }: JuttnerOptions, auditor: Auditor, gas: RelativisticGas): void {
  const split = (id: string): number[] => (family === "A" ? [0, ...indicesIn(id)] : indicesIn(id));
  const node = (r: number): Long => auditor.value(`radial.node[${r}]`);
  const dual = (id: string): Pair => {
    const [l, k, j] = split(id);
    return [auditor.value(id), gas.polynomials(l)[k].coefficients[j].div(gas.polynomials(l)[k].squaredNorm)];
  };
  const value = (id: string): Pair => {
    const [l, r, k] = split(id);
    const polynomial = polynomialAt(gas.polynomials(l)[k].coefficients, node(r).minus(mass));
    return [
      auditor.value(id),
      polynomial.times(auditor.value(`radial.weight[${r}]`)).times(gas.momentumAt(node(r)).pow(l)),
    ];
  };
  auditor.equal(
    "radial.orthogonal",
    "the radial polynomials are those that are orthogonal under direct integration",
    () => auditor.ids(/^radial\.dual/).map(dual),
    0,
  );
  auditor.equal("radial.values", "their weighted values at the nodes are right", () =>
    auditor.ids(/^radial\.value/).map(value),
  );
  if (mass === 0) return;
  auditor.equal("radial.shell", "momenta and speeds lie on the mass shell", () =>
    auditor.ids(/^radial\.(momentum|speed)/).map((id): Pair => {
      const energy = node(indicesIn(id)[0]);
      return [auditor.value(id), gas.momentumAt(energy).div(id.includes("speed") ? energy : 1)];
    }),
  );
}

function checkAngularBasis({ dimensions, order, velocities, family }: JuttnerOptions, auditor: Auditor): void {
  const rule = averagingRule(dimensions, 2 * order + 2).map((node) => ({
    ...node,
    harmonics: harmonicsAt(dimensions, order, node.xi),
  }));
  const average = (f: (node: (typeof rule)[number]) => Long): Long =>
    total(rule.map((node) => f(node).times(node.weight)));
  const squares = range(order + 1).map((l) => average(({ harmonics }) => harmonics[l].pow(2)));
  // Only the leading term of the monic polynomial is not orthogonal to C_l.
  const leading = range(order + 1).map((l) => average(({ xi, harmonics }) => xi.pow(l).times(harmonics[l])));
  const monicNorm = (l: number): Long => leading[l].pow(2).div(squares[l]);
  const each = (pattern: RegExp, expected: (...indices: number[]) => Long): Pair[] =>
    auditor.ids(pattern).map((id) => [auditor.value(id), expected(...indicesIn(id))]);
  auditor.equal("angular.orthogonal", "the angular recurrence and its scales give the orthogonal harmonics", () => {
    const rays =
      velocities === 1
        ? raysOf(auditor, 1).map(({ cosines: [xi], weight }) =>
            harmonicsAt(dimensions, order, xi).map((value) => value.times(weight)),
          )
        : [];
    return [
      ...each(/^angular\.step/, (l) => monicNorm(l).div(monicNorm(l - 1))),
      ...each(/^angular\.scale/, (l) => Wide.div(1, leading[l])).map(([found, expected]): Pair => [
        Wide.div(found, expected),
        1,
      ]),
      ...each(/^direction.*harmonic/, (j, l) => rays[j][l].times(leading[l]).div(squares[l])),
    ];
  });
  if (family === "B") return;
  auditor.equal(
    "boost.leading",
    "each boost factor starts with the term of its binomial series",
    () => each(/^boost\[/, (sigma, l) => leading[l].times(rising(sigma, l).div(factorial(l)).toLong(Wide))),
    0,
  );
}

function checkFinestHarmonics(options: JuttnerOptions, auditor: Auditor): void {
  auditor.equal(
    "angular.finest",
    "the highest harmonic about each axis has its value in every direction",
    () =>
      finestHarmonics(options).flatMap((degree, axis) =>
        raysOf(auditor, axis + 1).map(({ cosines }, j): Pair => [
          auditor.value(`direction[${j}].finest[${axis}]`),
          harmonicsAt(options.dimensions, degree, cosines[axis])[degree],
        ]),
      ),
    1,
  );
}

function checkCoefficients(
  { family, dimensions: d, mass }: JuttnerOptions,
  auditor: Auditor,
  equilibria: readonly Equilibrium[],
): void {
  const points = equilibria.map(({ state, gamma, speed, atRest }) => ({
    theta: state.temperature.toLong(Wide),
    alpha: state.alpha.toLong(Wide),
    u: speed,
    gamma,
    ...Object.fromEntries(atRest.map((moment, a) => [`J${a}`, moment])),
  }));
  const projection = (l: number, j: number): string => {
    const sigma = d - 1 + j;
    if (family === "A")
      return `J${j}*boost[${sigma}][${l}]*u^${l}/gamma^${sigma}*hyp2f1(${sigma + l}/2, ${sigma + l + 1}/2, ${2 * l + d}/2, u^2)`;
    const terms = auditor
      .ids(new RegExp(`^projection\\[${l}\\]\\[${j}\\]`))
      .map((id) => `${id}*(gamma - 1)^${indicesIn(id)[2]}*J${indicesIn(id)[3]}`);
    return `(gamma*u)^${l}*(${terms.join(" + ")})`;
  };
  const tidy = (form: string): string => form.replace(/\*(u|\(gamma - 1\))\^0|\(gamma\*u\)\^0\*|\^1\b/g, "");
  const pairs = equilibria[0].projections.flatMap((row, l) => row.map((_, j) => [l, j]));
  const power = mass > 0 ? "(E - m)" : "E";
  auditor.formulas(
    "coefficients",
    "the projections and coefficients of a moving gas equal direct integration",
    { points, aliases: { T: "theta", g: "gamma" } },
    [
      ...pairs.map(([l, j]) => ({
        id: `M[${j}][${l}]`,
        form: tidy(projection(l, j)),
        meaning: `the projection of f on ${power}^${j} and harmonic ${l}, where Ja is the integral of p^${d - 2} ${power}^a f dE at rest`,
        source: SOURCE,
        expected: (_: unknown, n: number) => equilibria[n].projections[l][j],
      })),
      ...pairs.map(([l, k]) => ({
        id: `a[${k}][${l}]`,
        form: range(k + 1)
          .map((j) => `radial.dual${family === "A" ? "" : `[${l}]`}[${k}][${j}]*M[${j}][${l}]`)
          .join(" + "),
        meaning: `the coefficient of radial polynomial ${k} and harmonic ${l}`,
        source: SOURCE,
        expected: (_: unknown, n: number) => equilibria[n].coefficients[l][k],
      })),
    ],
  );
}

/** Summed against a polynomial's values, the matrices of Bjorken flow must give its derivative times their factor. */
function checkExpansion({ energies, mass }: JuttnerOptions, auditor: Auditor, gas: RelativisticGas): void {
  const derivatives = (name: string, nodes: readonly Long[], factor: (x: Long) => Long): Pair[] => {
    const span = Wide.max(...nodes.map((x) => x.abs()));
    const powers = range(nodes.length).map((power) => nodes.map((x) => x.div(span).pow(power)));
    return nodes.flatMap((x, k) => {
      const column = nodes.map((_, i) => auditor.value(`bjorken.${name}[${i}][${k}]`, 0));
      return powers.map((values, power): Pair => [
        dotLong(column, values),
        power === 0
          ? 0
          : factor(x)
              .times(powers[power - 1][k])
              .times(power)
              .div(span),
      ]);
    });
  };
  const kinetic = range(energies).map((r) => auditor.value(`radial.node[${r}]`).minus(mass));
  auditor.equal(
    "bjorken.derivatives",
    "the matrices of the expansion differentiate every polynomial on the nodes",
    () => [
      ...derivatives("radial", kinetic, (x) => gas.momentumAt(x.plus(mass)).pow(2).div(x.plus(mass))),
      ...derivatives(
        "angular",
        raysOf(auditor, 1).map(({ cosines }) => cosines[0]),
        (xi) => xi.minus(xi.pow(3)),
      ),
    ],
    1,
  );
}

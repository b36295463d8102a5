import { range } from "../../algebra/lists.js";
import { exp, FACT_DIGITS, type Long, power, total, withDigits } from "../../algebra/long.js";
import { polylog } from "../../algebra/special.js";
import { type Auditor, type Point, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, type Sample, velocitySet } from "../../audit/evidence.js";
import { checkOrdinates, correction, ordinatesIn } from "../../audit/ordinates.js";
import { asDoubles, atEdges, capacityAt, functionsFrom } from "../../audit/quantum-gas.js";
import { dotLong } from "../../audit/rules.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { type OrdinateOptions, SOURCE } from "./options.js";

/** Temperatures are in units of the scale's square. */
const STATES = [
  { alpha: -1.25, temperature: 0.9, given: ["fugacity", "temperature"], signs: [-1, 0, 1] },
  { alpha: -3, temperature: 0.8, given: ["density", "pressure"], signs: [-1, 0, 1] },
  { alpha: -0.5, temperature: 1, given: ["density", "temperature"], signs: [-1, 0] },
  { alpha: 2, temperature: 0.7, given: ["density", "temperature"], signs: [1] },
  { alpha: -0.75, temperature: 0.85, given: ["fugacity", "pressure"], signs: [-1, 0, 1] },
];
const DRIFT = [0.2, -0.15];

interface LongNode {
  readonly velocity: readonly Long[];
  readonly weight: Long;
}

const invariantsAt = (v: readonly Long[]): Long[] => [new Wide(1), ...v, dotLong(v, v)];

function sampleOf(
  options: OrdinateOptions,
  nodes: readonly LongNode[],
  { alpha, given, ...state }: (typeof STATES)[number],
): Sample {
  const { dimensions, statistics, scale, relaxation } = options;
  const sign = SIGNS[statistics];
  const T = state.temperature * scale ** 2;
  const u = range(dimensions).map((axis) => new Wide(DRIFT[axis] * scale));
  const [density, pressure] = functionsFrom(dimensions, sign, alpha, 1).map((F, k) =>
    F.times(capacityAt(dimensions, T / 2)).times(Wide.div(T, 2).pow(k)),
  );
  const fields = {
    density,
    pressure,
    temperature: new Wide(T),
    fugacity: Wide.exp(alpha),
    ...Object.fromEntries(u.map((speed, axis) => [`u${"xy"[axis]}`, speed])),
  };
  const sampled = nodes.map(({ velocity }) => {
    const c = velocity.map((v, axis) => v.minus(u[axis]));
    return Wide.div(1, exp(dotLong(c, c).div(T).minus(alpha)).plus(sign));
  });
  const moments = [
    density,
    ...u.map((speed) => speed.times(density)),
    pressure.times(dimensions).plus(density.times(dotLong(u, u))),
  ];
  const defects = moments.map((moment, n) =>
    moment.minus(
      total(nodes.map(({ velocity, weight }, q) => weight.times(sampled[q]).times(invariantsAt(velocity)[n]))),
    ),
  );
  const setup: Pick<Sample, "initial" | "parameters"> = {
    initial: asDoubles(fields, [...given, ...["ux", "uy"].slice(0, dimensions)]),
    parameters:
      relaxation === "tau"
        ? { tau: 0.05 / scale }
        : { knudsen: (0.1 * pressure.toNumber()) / scale / T ** 0.8, chi: 0.8 },
  };
  if (options.equilibrium === "sampled") {
    return { ...setup, outputs: { density: density.minus(defects[0]) }, populations: sampled, conservesOnly: [] };
  }
  const slopes = sampled.map((f) => f.times(f.times(-sign).plus(1)));
  const changes = correction(
    nodes.map(({ weight }, q) => weight.times(slopes[q])),
    defects.map((_, n) => nodes.map(({ velocity }) => invariantsAt(velocity)[n])),
    defects,
  ).map((factor, q) => factor.times(slopes[q]));
  return { ...setup, outputs: fields, populations: sampled.map((f, q) => f.plus(changes[q])), moments };
}

/** Chapman and Enskog's coefficients, with k = m = 1 and exp(c²/2T) as in Eq. 2.8. Q3h is the function of order 3/2. */
function checkCoefficients(auditor: Auditor, { dimensions, statistics }: OrdinateOptions): void {
  const s = dimensions / 2;
  const sign = SIGNS[statistics];
  const Long = withDigits(2 * FACT_DIGITS + 20);
  const [Q0, Q1, Q2] = range(3).map((k) => (dimensions === 2 ? `Q${k + 1}` : `Q${2 * k + 1}h`));
  const Q = (k: number, z: Long): Long => (sign === 0 ? z : polylog(new Long(s + k), z.times(-sign)).times(-sign));
  const points = [
    [0.3, 1.7],
    [0.05, 0.6],
  ].map(([z, T]): Point => {
    const fugacity = new Long(z);
    const temperature = new Long(T);
    const functions = Object.fromEntries([Q0, Q1, Q2].map((name, k) => [name, Q(k, fugacity)]));
    return {
      z: fugacity,
      T: temperature,
      tau: new Long(0.3),
      n: power(temperature, s).times(Q(0, fugacity)),
      ...functions,
    };
  });
  // To first order in τ, the heat flux is -τ times the gradient of ∫ cx² c² f/2 at constant pressure.
  const conductivity = ({ z, T, tau }: Point): Long => {
    const moment = (k: number, dz: Long, dT: Long): Long => power(T.plus(dT), s + k).times(Q(k, z.plus(dz)));
    const step = new Long(`1e-${FACT_DIGITS + 5}`);
    const none = new Long(0);
    const [[byZ, byT], [fluxByZ, fluxByT]] = [1, 2].map((k) =>
      [moment(k, step, none), moment(k, none, step)].map((moved) => moved.minus(moment(k, none, none)).div(step)),
    );
    return fluxByT
      .minus(fluxByZ.times(byT).div(byZ))
      .times(s + 1)
      .times(tau);
  };
  auditor.formulas(
    "coefficients",
    "viscosity and conductivity equal the numerical slopes of the equilibrium's moments",
    { points },
    [
      {
        id: "viscosity",
        form: `tau*n*T*${Q1}/${Q0}`,
        meaning: "the shear viscosity, which is tau times the pressure",
        source: `${SOURCE}, Eq. 2.8a`,
        expected: ({ z, T, tau }) =>
          power(T, s + 1)
            .times(Q(1, z))
            .times(tau),
      },
      {
        id: "conductivity",
        form: `${s + 1}*tau*n*T*(${s + 2}*${Q2}/${Q0} - ${s + 1}*(${Q1}/${Q0})^2)`,
        meaning: "the thermal conductivity",
        source: `${SOURCE}, Eq. 2.8b`,
        expected: conductivity,
      },
    ],
  );
}

export function evidence(options: OrdinateOptions, auditor: Auditor): Evidence {
  const { dimensions, statistics, scale, axes } = options;
  checkOrdinates(auditor, "velocity", options.nodes, scale);
  checkCoefficients(auditor, options);
  const rule = ordinatesIn(auditor, "velocity");
  const nodes = range(dimensions).reduce<LongNode[]>(
    (earlier) =>
      rule.flatMap(({ node, weight }) =>
        earlier.map((part) => ({ velocity: [...part.velocity, node], weight: part.weight.times(weight) })),
      ),
    [{ velocity: [], weight: new Wide(1) }],
  );
  const samples = STATES.filter(({ signs }) => signs.includes(SIGNS[statistics])).map((state) =>
    sampleOf(options, nodes, state),
  );
  const speeds = rule.map(({ node }) => node.toNumber());
  const [{ alpha, temperature }] = STATES;
  const occupation = (v: number): number =>
    1 / (Math.exp((v / scale - DRIFT[0]) ** 2 / temperature - alpha) + SIGNS[statistics]);
  return {
    samples: [...samples, ...atEdges(SIGNS[statistics], samples[0], (edge) => scale ** 2 / Math.max(1.2, 0.15 * edge))],
    moments: ["1", ...["vx", "vy"].slice(0, dimensions), "v^2"].map((name, n) => ({
      name: `sum of f ${name}`,
      weights: nodes.map(({ velocity, weight }) => weight.times(invariantsAt(velocity)[n])),
    })),
    symmetries: range(axes).map((axis) => [axis]),
    pictures: [
      dimensions === 2
        ? velocitySet(
            "The nodes",
            "vx",
            "vy",
            nodes.map(({ velocity }) => velocity.map((v) => v.toNumber())),
          )
        : comparison("An equilibrium at the nodes", "v", "f", speeds, {
            discrete: (v) => samples[0].populations?.[speeds.indexOf(v)].toNumber() ?? NaN,
            exact: occupation,
          }),
    ],
  };
}

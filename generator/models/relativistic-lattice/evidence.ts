/** The audit of the model: the matched equilibria against the paper's Eqs. 32 to 34 and against their own conditions. */
import { range } from "../../algebra/lists.js";
import { type Long, total } from "../../algebra/long.js";
import { type Auditor, type Pair, type Point, Wide } from "../../audit/auditor.js";
import { axisLists, checkCubicRule, productOf, weightsOf } from "../../audit/cubic-rule.js";
import { comparison, type Evidence, type Sample } from "../../audit/evidence.js";
import { dotLong } from "../../audit/rules.js";
import { inLongs } from "../../notation/longs.js";
import { deriveLattice } from "../../numerics/cubic-lattice.js";
import { paper } from "./matching.js";
import { type RelativisticOptions, temperatureScale } from "./options.js";

const { links: LINKS } = deriveLattice("D3Q19");
const ADIABATIC_INDEX = 1.4;
const MASS = 0.5;

interface Fluid {
  readonly n: Long;
  readonly P: Long;
  readonly eps: Long;
  readonly u: readonly Long[];
  readonly cl: Long;
}

function fluidOf(n: number, P: number, eps: Long | number, u: readonly number[], cl: number): Fluid {
  return { n: new Wide(n), P: new Wide(P), eps: new Wide(eps), u: u.map((part) => new Wide(part)), cl: new Wide(cl) };
}

/** The variables of formulas, for one link. */
function pointOf({ n, P, eps, u, cl }: Fluid, velocity: readonly number[]): Point {
  const { gamma, speed, cu } = inLongs(Wide).equations({ u, cl, e: velocity })`
    gamma = 1 / sqrt(1 - dot(u, u))
    speed = sqrt(dot(u, u))
    cu    = cl dot(e, u)`;
  return { n, P, eps, gamma, cl, u: speed, ua: u[0], ub: u[1], cu };
}

/** Over the weight, as printed. */
const PRINTED = {
  f: "n*gamma*(1 + 3*cu/cl^2)",
  g: "(eps + P)*gamma^2*(3*P/((P + eps)*gamma^2*cl^2) + 3*cu/cl^2 + 9/2*cu^2/cl^4 - 3/2*u^2/cl^2)",
  g0: "(eps + P)*gamma^2*(3 - 3*P*(2 + cl^2)/((P + eps)*gamma^2*cl^2) - 3/2*u^2/cl^2)",
};

const H = "(eps + P)*gamma^2";
const PARAMETERS = {
  A: "f.density*n*gamma",
  B: "f.flux*n*gamma*ua/cl^2",
  C: "g.pressure*P/cl^2",
  D: `g.flux*${H}*ua/cl^2`,
  E: `g.along*${H}*ua*ub/cl^4`,
  alpha: "-g.speed/g.along*cl^2",
  F: `g.restEnthalpy*${H} + g.restPressure*P + (g.restSlowPressure*P + g.restSpeed*${H}*u^2)/cl^2`,
};
const MATCHED = {
  f: "f.density*n*gamma + f.flux*n*gamma*cu/cl^2",
  g: `g.pressure*P/cl^2 + ${H}*(g.flux*cu/cl^2 + g.along*cu^2/cl^4 + g.speed*u^2/cl^2)`,
  g0: PARAMETERS.F,
};

function populationsOf(auditor: Auditor, forms: typeof PRINTED, fluid: Fluid): Long[] {
  const weights = weightsOf(auditor, LINKS);
  return (["f", "g"] as const).flatMap((set) =>
    LINKS.map(({ velocity }, q) =>
      weights[q].times(auditor.evaluate(forms[set === "g" && q === 0 ? "g0" : set], pointOf(fluid, velocity))),
    ),
  );
}

/** Eqs. 25 and 26, and then 29 to 31. */
const CONDITIONS = [1, 2].flatMap((rank, set) => axisLists(3, rank).map((axes) => ({ set, axes })));

const weightsFor = ({ set, axes }: (typeof CONDITIONS)[number], cl: Long): Long[] =>
  [0, 1].flatMap((own) =>
    LINKS.map(({ velocity }) => cl.pow(axes.length).times(own === set ? productOf(velocity, axes) : 0)),
  );

function targetsOf(fluid: Fluid): Long[] {
  const { n, P, eps, gamma } = pointOf(fluid, [0, 0, 0]);
  return CONDITIONS.map(({ set, axes }) => {
    const carried = axes.reduce(
      (product, axis) => product.times(fluid.u[axis]),
      set === 0 ? n.times(gamma) : eps.plus(P).times(gamma.pow(2)),
    );
    return set === 0
      ? carried
      : carried.plus(P.times(axes.length === 0 ? -1 : Number(axes.length === 2 && axes[0] === axes[1])));
  });
}

export function evidence(options: RelativisticOptions, auditor: Auditor): Evidence {
  const picture = checkCubicRule(auditor, LINKS);
  const fluids = [
    fluidOf(0.7, 2.5, 6.1, [0.5, 0.1, -0.3], 10),
    fluidOf(1.3, 0.4, 3.3, [0.1, -0.2, 0.15], 1.5),
    fluidOf(2, 1.7, 2.9, [-0.3, 0.6, 0.2], 0.8),
  ];
  auditor.equal(
    "matching",
    "the equilibria meet Eqs. 25, 26 and 29 to 31, for unrelated energy, pressure and lattice speed",
    () =>
      fluids.flatMap((fluid) => {
        const populations = populationsOf(auditor, MATCHED, fluid);
        return targetsOf(fluid).map((target, n): Pair => [
          dotLong(populations, weightsFor(CONDITIONS[n], fluid.cl)),
          target,
        ]);
      }),
  );
  listFormulas(auditor, fluids);

  const states = [
    [1.2, 0.9, 0.05, -0.03, 0.02],
    [0.7, 2.5, 0.2, 0.1, -0.15],
    [1.5, 1.25, -0.1, 0.15, 0.05],
  ];
  const samples = states.map((state, n) => sampleOf(options, auditor, state, n));
  const held: Sample = { ...samples[0], scattered: "obstacle", conservesOnly: [] };
  const speed = 0.2;
  const gamma = 1 / Math.sqrt(1 - speed ** 2);
  return {
    samples: options.obstacles ? [...samples, held] : samples,
    moments: CONDITIONS.map((condition) => ({
      name: `sum of ${"fg"[condition.set]} ${condition.axes.map((axis) => `c${"xyz"[axis]}`).join(" ")}`.trim(),
      weights: weightsFor(condition, new Wide(options.latticeSpeed)),
    })),
    symmetries: [[0], [1], [2]],
    pictures: [
      picture,
      comparison(
        `Particles at |u| = ${speed}, beside a massless gas`,
        "angle to the flow",
        "particles per direction, over n",
        range(61).map((n) => (Math.PI * n) / 60),
        {
          truncated: (angle) => gamma * (1 + (3 * speed * Math.cos(angle)) / options.latticeSpeed),
          exact: (angle) => (gamma * (1 - speed * Math.cos(angle))) ** -3,
        },
      ),
    ],
  };
}

/** The parameters of Eq. 24, each read off the printed equilibria. */
function listFormulas(auditor: Auditor, fluids: readonly Fluid[]): void {
  const points = fluids.map((fluid) => pointOf(fluid, [1, 0, -1]));
  const printed = (form: string, point: Point, cu: number, u: Long = point.u): Long =>
    auditor.evaluate(form, { ...point, cu: new Wide(cu), u });
  const slope = (form: string, point: Point): Long => printed(form, point, 0.5).minus(printed(form, point, -0.5));
  const curvature = (point: Point): Long =>
    total([-1, 1].map((cu) => printed(PRINTED.g, point, cu)))
      .div(2)
      .minus(printed(PRINTED.g, point, 0));
  const atRest = (point: Point): Long => printed(PRINTED.g, point, 0, new Wide(0));
  const expected: Record<string, (point: Point) => Long> = {
    A: (point) => printed(PRINTED.f, point, 0),
    B: (point) => slope(PRINTED.f, point).times(point.ua),
    C: atRest,
    D: (point) => slope(PRINTED.g, point).times(point.ua),
    E: (point) => curvature(point).times(point.ua).times(point.ub),
    alpha: (point) =>
      atRest(point)
        .minus(printed(PRINTED.g, point, 0))
        .div(curvature(point).times(point.u.pow(2))),
    F: (point) => auditor.evaluate(PRINTED.g0, point),
  };
  auditor.formulas(
    "equilibria",
    "they equal Eqs. 32 to 34",
    { points, aliases: { g: "gamma", c_l: "cl", epsilon: "eps" } },
    [
      ...Object.entries(PARAMETERS).map(([id, form]) => ({
        id,
        form,
        meaning: `the parameter ${id} of the ansatz`,
        source: paper("Eq. 24"),
        expected: expected[id],
      })),
      ...Object.entries(MATCHED).map(([set, form]) => ({
        id: `equilibrium.${set}`,
        form,
        meaning: `the equilibrium ${set} over its weight, where cu is c.u`,
        source: paper("Eqs. 32 to 34"),
        expected: (point: Point) => auditor.evaluate(PRINTED[set as keyof typeof PRINTED], point),
      })),
    ],
  );
}

/** Each sample gives another two of density, pressure and temperature. */
function sampleOf(
  options: RelativisticOptions,
  auditor: Auditor,
  [n, P, ...velocity]: readonly number[],
  turn: number,
): Sample {
  const { eos, relaxation, latticeSpeed } = options;
  // A lattice that is slower than light carries only slow flows.
  const u = velocity.map((part) => Number((part * Math.min(1, latticeSpeed)).toPrecision(3)));
  const eps =
    eos === "ideal" ? inLongs(Wide).formula({ n, P })`P / (${ADIABATIC_INDEX} - 1) + ${MASS} n` : Wide.mul(3, P);
  const fluid = fluidOf(n, P, eps, u, latticeSpeed);
  const thermal = { density: fluid.n, pressure: fluid.P, temperature: fluid.P.div(n).times(temperatureScale(options)) };
  const motion = Object.fromEntries(fluid.u.map((part, axis) => [`u${"xyz"[axis]}`, part]));
  return {
    initial: Object.fromEntries(
      [...Object.entries(thermal).toSpliced(2 - turn, 1), ...Object.entries(motion)].map(([name, value]) => [
        name,
        value.toNumber(),
      ]),
    ),
    parameters: {
      ...(relaxation === "tau" ? { tau: 0.9 } : { etaOverS: 0.1 }),
      ...(eos === "ideal" && { gamma: ADIABATIC_INDEX, mass: MASS }),
    } as Sample["parameters"],
    outputs: { ...thermal, ...motion, energyDensity: fluid.eps },
    populations: populationsOf(auditor, PRINTED, fluid),
    moments: targetsOf(fluid),
  };
}

import { range } from "../../algebra/lists.js";
import { exp, type Long, total } from "../../algebra/long.js";
import { factorial } from "../../algebra/rational.js";
import { inLongs } from "../../notation/longs.js";
import { type Auditor, type Pair, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, velocitySet } from "../../audit/evidence.js";
import { checkOrdinates, ordinatesIn } from "../../audit/ordinates.js";
import { dotLong } from "../../audit/rules.js";
import { NO_MAP } from "../../numerics/geometry/map.js";
import { type RarefiedOptions, rulesOf, SOURCE } from "./options.js";
import { populationsOf, samplesOf } from "./samples.js";

const wide = inLongs(Wide).formula;

/** What multiplies the Maxwellian, as the paper prints it in Eq. 12, for a unit flux along one axis. */
const PRINTED: Readonly<Record<string, (w: readonly Long[], axis: number) => Long>> = {
  maxwell: () => new Wide(1),
  heat: (w, axis) => wide({ w, axis })`w[axis] (2 dot(w, w) - 5) / 2.5`,
  push: (w, axis) => w[axis].times(2),
};

/** The generator averages polynomials. Here they are summed over Gauss's three nodes along each hidden axis. */
function checkReduction(auditor: Auditor, { velocities }: RarefiedOptions): void {
  const rule = [-1, 0, 1].map((sign) => ({
    node: Wide.sqrt(1.5).times(sign),
    weight: Wide.div(sign === 0 ? 4 : 1, 6),
  }));
  const hidden = range(3 - velocities).reduce(
    (points) =>
      points.flatMap(({ w, weight }) =>
        rule.map((next) => ({ w: [...w, next.node], weight: weight.times(next.weight) })),
      ),
    [{ w: [] as Long[], weight: new Wide(1) }],
  );
  const stems = [...new Set(auditor.ids(/^(maxwell|heat.|push.)\.[gh]\[/).map((id) => id.split("[")[0]))];
  const points = range(6).map((n) =>
    [0.7 + n / 3, (n * n) / 7 - 1.1].slice(0, velocities).map((value) => new Wide(value)),
  );
  const pairOf = (stem: string, w: readonly Long[]): Pair => {
    const [, shape, axis = "X"] = /^([a-z]+)([XY])?/.exec(stem) as string[];
    const terms = auditor
      .ids(new RegExp(`^${stem}\\[`))
      .map((id) =>
        [...id.matchAll(/\[(\d+)\]/g)].reduce((term, [, power], n) => term.times(w[n].pow(power)), auditor.value(id)),
      );
    const integrand = (rest: readonly Long[]): Long =>
      PRINTED[shape]([...w, ...rest], "XY".indexOf(axis)).times(stem.endsWith("h") ? dotLong(rest, rest) : 1);
    return [total(terms), total(hidden.map((point) => point.weight.times(integrand(point.w))))];
  };
  auditor.equal("reduction", "g and h of each target are its integrals over the velocities that have no nodes", () =>
    stems.flatMap((stem) => points.map((w) => pairOf(stem, w))),
  );
}

function checkLevels(auditor: Auditor, count: number): void {
  const sumOf = (k: number): Long =>
    total(ordinatesIn(auditor, "level").map(({ node, weight }) => weight.times(exp(node.neg())).times(node.pow(k))));
  auditor.equal(
    "level.exact",
    `the levels have the moments of exp(-E) up to degree ${2 * count - 1}, and miss the next by Gauss's error term`,
    () =>
      range(2 * count + 1).map((k): Pair => [
        sumOf(k),
        factorial(k)
          .minus(k < 2 * count ? 0 : factorial(count).pow(2))
          .toLong(Wide),
      ]),
    0,
  );
}

/** So that the paper's Eq. 17 and its Reynolds numbers can be claimed. */
function checkFrequency(auditor: Auditor): void {
  const points = [
    [1.7, 2.3, 0.03, 0.75, 1.8],
    [0.4, 0.6, 2, 1, 5.48],
  ].map((values) => Object.fromEntries(["n", "T", "Kn", "chi", "M"].map((name, k) => [name, new Wide(values[k])])));
  // With R = 1/2 and the mean free path Kn, Eq. 9 gives the viscosity.
  const viscosity = (knudsen: Long): Long => wide({ knudsen })`5 sqrt(pi) knudsen / 16`;
  auditor.formulas(
    "frequency",
    "the collision frequency and the Reynolds number follow from the mean free path",
    { points },
    [
      {
        id: "nu",
        form: "collisionFactor*n*T^(1 - chi)/Kn",
        meaning: "p/mu",
        source: `${SOURCE}, Eq. 17`,
        expected: (point) => wide(point, { viscosity })`(n T / 2) / (viscosity(Kn) T^chi)`,
      },
      {
        id: "Re",
        form: "2*collisionFactor*M*sqrt(5/6)/Kn",
        meaning: "that of a monatomic stream at Mach M",
        source: `${SOURCE}, Example 4`,
        expected: (point) => wide(point, { viscosity })`M sqrt(5 / 6) / viscosity(Kn)`,
      },
    ],
  );
}

export function evidence(options: RarefiedOptions, auditor: Auditor): Evidence {
  for (const { name, scale, centre } of rulesOf(options)) checkOrdinates(auditor, name, options.nodes, scale, centre);
  checkReduction(auditor, options);
  if (auditor.has("level.node[0]")) checkLevels(auditor, options.levels);
  if (auditor.has("collisionFactor")) checkFrequency(auditor);

  const rules = rulesOf(options).map(({ name }) => ordinatesIn(auditor, name));
  const populations = populationsOf(options, rules, ordinatesIn(auditor, "level"));
  const samples = samplesOf(options, rules, ordinatesIn(auditor, "level"));
  const [xs, ys] = rules.map((rule) => rule.map(({ node }) => node.toNumber()));
  const isSymmetric = options.map === NO_MAP && options.stepping !== "implicit";
  return {
    samples,
    moments: ["mass", ...["momentum along x", "momentum along y"].slice(0, rules.length), "energy"].map((name, n) => ({
      name,
      weights: populations.map(({ counts }) => counts[n]),
    })),
    symmetries: range(isSymmetric ? options.axes : 0)
      .filter((axis) => axis > 0 || options.centre === 0)
      .map((axis) => [axis]),
    pictures: [
      ys
        ? velocitySet(
            "The nodes",
            "vx",
            "vy",
            ys.flatMap((y) => xs.map((x) => [x, y])),
          )
        : comparison("A Maxwellian at the nodes", "vx", "g", xs, {
            discrete: (v) => samples[0].populations?.[xs.indexOf(v)].toNumber() ?? NaN,
          }),
    ],
  };
}

/**
 * Over a time h, collisions take the share lost(νh) of every population and give back Maxwellians. The heat flux and the
 * gap between the two temperatures decay meanwhile at rates of their own, which sets what is given back. With lost(z) =
 * 1 - exp(-z) that is exact for BGK and Shakhov at any h, and for the moments of Morse and Holway's model at χ = 1.
 */
import { groupBy } from "../../algebra/lists.js";
import { parameterIn } from "../../engines/added.js";
import { add, fact, max, mul, ONE, parameter, sum } from "../../ir/build.js";
import { forEach, load, reduce, type Row, Scratch, store } from "../../ir/control.js";
import type { Expr, Index, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { long } from "../../notation/longs.js";
import type { Defined } from "../../notation/tags.js";
import type { Node } from "../../numerics/velocity-grid.js";
import type { Fluid, Gas, Level } from "./gas.js";
import { type Maxwellian, maxwellian } from "./maxwellian.js";
import { LARGEST_MISS, type RarefiedOptions, SOURCE } from "./options.js";
import { reduced, type Shape } from "./reduction.js";

/** Heun's rule is the series to second order, and the first order over unit time is the collision term itself. */
const LOSSES: Readonly<Record<RarefiedOptions["stepping"], (z: Expr) => Expr>> = {
  explicit: (z) => formula({ z })`-expm1(-z)`,
  heun: (z) => formula({ z })`z (1 - 0.5 z)`,
  "euler-limit": () => ONE,
  implicit: (z) => z,
};

/** Eq. 9 says λ = 16 μ / (5 ρ √(2πRT)), and p = ρRT. The unit of speed is √(2RT). */
const COLLISION_FACTOR = fact(
  "collisionFactor",
  "p/mu in the reference state, times the Knudsen number",
  `${SOURCE}, Eqs. 8 to 10 and 17`,
  long()`16 / 5 / sqrt(2 pi) / sqrt(2)`,
  "8/(5*sqrt(pi))",
);

/** p/μ, Eq. 17. It is also the sum of the elastic and the inelastic rate, by Eq. 3 of the 1996 paper. */
export function frequency({ additions }: Gas, density: Expr, temperature: Expr): Expr {
  const Kn = parameterIn(additions, "knudsen", { density, temperature, pressure: mul(0.5, density, temperature) });
  const scope = { n: density, T: temperature, chi: parameter("chi"), Kn };
  return formula(scope)`frequency = ${COLLISION_FACTOR} n T^(1 - chi) / Kn`;
}

type Part = readonly [shape: Shape, axis: number, amplitude: Expr];

/** A Maxwellian, times shapes whose amplitudes may differ from level to level. */
interface Target {
  readonly bell: Maxwellian;
  parts(level: Row<Level>): readonly Part[];
}

/** The factors along x come last, so that all else leaves the innermost loop. */
function valueOf({ bell, parts }: Target, kind: "g" | "h", level: Row<Level>, { along }: Node): Expr {
  const terms = parts(level).flatMap(([shape, axis, amplitude]) =>
    reduced(shape, axis, along.length)[kind].map(({ coefficient, powers: [power, ...others] }) => ({
      power,
      rest: mul(
        coefficient,
        amplitude,
        kind === "h" ? bell.temperature : 1,
        ...others.map((k) => bell.factors[1].at(k, along[1])),
      ),
    })),
  );
  return sum(
    [...groupBy(terms, ({ power }) => power)].map(([power, like]) =>
      mul(sum(like.map(({ rest }) => rest)), bell.factors[0].at(power, along[0])),
    ),
  );
}

interface Outcome {
  readonly lost: Expr;
  readonly rate: Expr;
  readonly targets: readonly Target[];
  readonly statements?: readonly Statement[];
}

/** What a force adds to a Maxwellian of the density n in the time h. */
function pushes({ options, grid }: Gas, { temperature }: Maxwellian, n: Expr, h: Expr): Part[] {
  if (!options.forced) return [];
  const F = grid.rules.map((_, axis) => parameter(`force${"XY"[axis]}`));
  return vector({ h, F, n, T: temperature })`h F[i] n / sqrt(T)`.map((push, axis) => ["push", axis, push]);
}

/** Eqs. 11 and 12. The heat flux decays at Pr ν. */
function monatomic(gas: Gas, fluid: Fluid, h: Expr): Outcome {
  const { options, grid } = gas;
  const { density, u, temperature } = fluid;
  const isShakhov = options.collision === "shakhov";
  const scope = { h, frequency: frequency.bind(null, gas), loss: LOSSES[options.stepping], Pr: parameter("prandtl") };
  const { rate, lost, returned, vectors } = equations(fluid, scope)`
    rate     = frequency(density, temperature)
    lost     = loss(h rate)
    returned = lost density
    heat[i]  = (lost - loss(h Pr rate)) / temperature^1.5 * q[i]`;
  const bell = maxwellian(options, "maxwellian", grid.rules, u, temperature, isShakhov ? 3 : Number(options.forced));
  const heat = isShakhov ? vectors.heat.map((amplitude, axis): Part => ["heat", axis, amplitude]) : [];
  const parts: Part[] = [["maxwell", 0, returned], ...heat, ...pushes(gas, bell, density, h)];
  return { lost, rate, targets: [{ bell, parts: () => parts }] };
}

/** Eqs. 1 to 3 of the 1996 paper. The elastic target moves during h, and is taken at its weighted mean. */
function morseHolway(gas: Gas, fluid: Fluid, h: Expr): Outcome {
  const { options, grid } = gas;
  const { density, u, totalTemperature } = fluid;
  const scope = {
    h,
    frequency: frequency.bind(null, gas),
    loss: LOSSES[options.stepping],
    isExact: options.stepping === "explicit",
  };
  const rates = equations(fluid, scope, { Z: parameter("collisionNumber") })`
    inelastic       = 5 / (3 Z)
    gap             = temperature - totalTemperature
    closed          = isExact ? loss(0.5 h inelastic frequency(density, temperature)) : 0
    rate            = frequency(density, temperature - closed gap)
    lost            = loss(h rate)
    elastic         = (1 - inelastic) lost
    remembered      = lost - loss(h inelastic rate)
    meanTemperature = totalTemperature + (elastic > 0 ? remembered / elastic : 1) gap`;

  // Each level's density is summed before its g is overwritten, and kept for its h.
  const numberOf = (level: Row<Level>): Index => level.index(({ number }) => number);
  const densities = new Scratch("levelDensity", gas.levels.length);
  const present = (level: Row<Level>): Expr => densities.load(numberOf(level));
  const sumUp = (level: Row<Level>): Statement[] => [
    densities.store(numberOf(level), grid.integralOf((node) => load("f", gas.componentOf("g", level, node)))(1)),
  ];
  const shares = gas.shares(totalTemperature);
  const amounts = (level: Row<Level>): Defined<Expr> =>
    equations(rates, { density, share: shares.at(numberOf(level)), present: present(level) })`
      settled       = density share
      elastically   = elastic settled + remembered (present - settled)
      inelastically = inelastic lost settled`;

  const own = maxwellian(options, "elasticTarget", grid.rules, u, rates.meanTemperature, Number(options.forced));
  const shared = maxwellian(options, "inelasticTarget", grid.rules, u, totalTemperature);
  const targets: Target[] = [
    {
      bell: own,
      parts: (level) => [["maxwell", 0, amounts(level).elastically], ...pushes(gas, own, present(level), h)],
    },
    { bell: shared, parts: (level) => [["maxwell", 0, amounts(level).inelastically]] },
  ];
  const statements = [forEach("level", gas.levels, sumUp, true), ...shares.statements];
  return { lost: rates.lost, rate: rates.rate, targets, statements };
}

/** The statements that write what collisions do in the time h: on top of `f`, or by itself into another field. */
export function collide(gas: Gas, field: string, h: Expr): { body: Statement[]; rate: Expr; fluid: Fluid } {
  const fluid = gas.fluid();
  const { lost, rate, targets, statements = [] } = (gas.rotates ? morseHolway : monatomic)(gas, fluid, h);
  const update = (kind: "g" | "h", levels: readonly Level[]): Statement =>
    forEach(
      "level",
      levels,
      (level) => [
        gas.grid.each((node) => {
          const q = gas.componentOf(kind, level, node);
          const gains = targets.map((target) => valueOf(target, kind, level, node));
          const change = formula({ gains, lost, f: load("f", q) })`sum(gains) - lost f`;
          return [store(field, q, field === "f" ? add(load("f", q), change) : change)];
        }),
      ],
      true,
    );
  const miss = max(...targets.map(({ bell }) => bell.miss));
  const body = [
    ...fluid.demands,
    ...statements,
    ...targets.flatMap(({ bell }) => bell.statements),
    reduce("ruleMisses", "sum", formula({ miss, LARGEST_MISS })`miss > LARGEST_MISS ? 1 : 0`),
    update("g", gas.levels),
    update("h", gas.massive),
  ];
  return { body, rate, fluid };
}

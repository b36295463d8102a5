/**
 * Over a time h, collisions take the share lost(νh) of every population and give back Maxwellians. The heat flux and the
 * gap between the two temperatures decay meanwhile at rates of their own, which sets what is given back. With lost(z) =
 * 1 - exp(-z) that is exact for BGK and Shakhov at any h, and for the moments of Morse and Holway's model at χ = 1.
 */
import { groupBy } from "../../algebra/lists.js";
import { pi, Working } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { add, div, fact, less, max, mul, named, neg, ONE, parameter, select, sqrt, sub, sum } from "../../ir/build.js";
import { forEach, load, reduce, type Row, Scratch, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { halfPower } from "../../ir/constants.js";
import { exp, expm1, log } from "../../ir/elementary.js";
import type { Node } from "../../numerics/velocity-grid.js";
import type { Fluid, Gas, Level } from "./gas.js";
import { type Maxwellian, maxwellian } from "./maxwellian.js";
import { LARGEST_MISS, type RarefiedOptions, SOURCE } from "./options.js";
import { reduced, type Shape } from "./reduction.js";

/** Heun's rule is the series to second order, and the first order over unit time is the collision term itself. */
const LOSSES: Readonly<Record<RarefiedOptions["stepping"], (z: Expr) => Expr>> = {
  explicit: (z) => neg(expm1(neg(z))),
  heun: (z) => mul(z, sub(1, mul(0.5, z))),
  "euler-limit": () => ONE,
  implicit: (z) => z,
};

/** Eq. 9 says λ = 16 μ / (5 ρ √(2πRT)), and p = ρRT. The unit of speed is √(2RT). */
const COLLISION_FACTOR = fact(
  "collisionFactor",
  "p/mu in the reference state, times the Knudsen number",
  `${SOURCE}, Eqs. 8 to 10 and 17`,
  Working.div(16, 5).div(pi(Working).times(2).sqrt()).div(Working.sqrt(2)),
  "8/(5*sqrt(pi))",
);

/** p/μ, Eq. 17. It is also the sum of the elastic and the inelastic rate, by Eq. 3 of the 1996 paper. */
export function frequency(density: Expr, temperature: Expr): Expr {
  const warmth = exp(mul(sub(1, parameter("chi")), log(temperature)));
  return named("frequency", div(mul(COLLISION_FACTOR, density, warmth), parameter("knudsen")));
}

/** A Maxwellian, times shapes whose amplitudes may differ from level to level. */
interface Target {
  readonly bell: Maxwellian;
  parts(level: Row<Level>): readonly (readonly [shape: Shape, axis: number, amplitude: Expr])[];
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

/** What a force adds to a Maxwellian of this density in the time h. */
const pushes = (
  { options }: Gas,
  { u }: Fluid,
  bell: Maxwellian,
  density: Expr,
  h: Expr,
): ReturnType<Target["parts"]> =>
  options.forced
    ? u.map((_, axis) => ["push", axis, div(mul(h, parameter(`force${"XY"[axis]}`), density), sqrt(bell.temperature))])
    : [];

/** Eqs. 11 and 12. The heat flux decays at Pr ν. */
function monatomic(gas: Gas, fluid: Fluid, h: Expr): Outcome {
  const [{ options, grid }, { density, u, temperature, q }] = [gas, fluid];
  const [rate, loss, isShakhov] = [
    frequency(density, temperature),
    LOSSES[options.stepping],
    options.collision === "shakhov",
  ];
  const lost = named("lost", loss(mul(h, rate)));
  const bell = maxwellian(options, "maxwellian", grid.rules, u, temperature, isShakhov ? 3 : Number(options.forced));
  const kept = (): Expr => div(sub(lost, loss(mul(h, parameter("prandtl"), rate))), halfPower(temperature, 1.5));
  const heat = isShakhov ? q.map((flux, axis) => ["heat", axis, mul(kept(), flux)] as const) : [];
  return {
    lost,
    rate,
    targets: [
      { bell, parts: () => [["maxwell", 0, mul(lost, density)], ...heat, ...pushes(gas, fluid, bell, density, h)] },
    ],
  };
}

/** Eqs. 1 to 3 of the 1996 paper. The elastic target moves during h, and is taken at its weighted mean. */
function morseHolway(gas: Gas, fluid: Fluid, h: Expr): Outcome {
  const [{ options, grid }, { density, u, temperature, totalTemperature }] = [gas, fluid];
  const [loss, inelastic] = [
    LOSSES[options.stepping],
    named("inelastic", div(5, mul(3, parameter("collisionNumber")))),
  ];
  const gap = sub(temperature, totalTemperature);
  const closed = options.stepping === "explicit" ? loss(mul(0.5, h, inelastic, frequency(density, temperature))) : 0;
  const rate = frequency(density, sub(temperature, mul(closed, gap)));
  const lost = named("lost", loss(mul(h, rate)));
  const elastic = named("elastic", mul(sub(1, inelastic), lost));
  const remembered = named("remembered", sub(lost, loss(mul(h, inelastic, rate))));
  const meanTemperature = add(totalTemperature, mul(select(less(0, elastic), div(remembered, elastic), 1), gap));

  const shares = gas.shares(totalTemperature);
  const settled = (level: Row<Level>): Expr => mul(density, shares.at(level.index(({ number }) => number)));
  // Each level's density is summed before its g is overwritten, and kept for its h.
  const densities = new Scratch("levelDensity", gas.levels.length);
  const present = (level: Row<Level>): Expr => densities.load(level.index(({ number }) => number));
  const summing = forEach(
    "level",
    gas.levels,
    (level) => [
      densities.store(
        level.index(({ number }) => number),
        grid.integralOf((node) => load("f", gas.componentOf("g", level, node)))(Polynomial.one),
      ),
    ],
    true,
  );
  const [own, shared] = [
    maxwellian(options, "elasticTarget", grid.rules, u, meanTemperature, Number(options.forced)),
    maxwellian(options, "inelasticTarget", grid.rules, u, totalTemperature),
  ];
  const targets: Target[] = [
    {
      bell: own,
      parts: (level) => [
        ["maxwell", 0, add(mul(elastic, settled(level)), mul(remembered, sub(present(level), settled(level))))],
        ...pushes(gas, fluid, own, present(level), h),
      ],
    },
    { bell: shared, parts: (level) => [["maxwell", 0, mul(inelastic, lost, settled(level))]] },
  ];
  return { lost, rate, targets, statements: [summing, ...shares.statements] };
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
          const change = sub(sum(targets.map((target) => valueOf(target, kind, level, node))), mul(lost, load("f", q)));
          return [store(field, q, field === "f" ? add(load("f", q), change) : change)];
        }),
      ],
      true,
    );
  const body = [
    ...fluid.demands,
    ...statements,
    ...targets.flatMap(({ bell }) => bell.statements),
    reduce("ruleMisses", "sum", select(less(LARGEST_MISS, max(...targets.map(({ bell }) => bell.miss))), 1, 0)),
    update("g", gas.levels),
    update("h", gas.massive),
  ];
  return { body, rate, fluid };
}

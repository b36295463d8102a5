/** Checks a kinetic file's solver against its formulas as mathjs reads them. */
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { divergenceTerms, isNumeral, MOMENTA, treeOf } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { memoised } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long-float.js";
import { total } from "../../algebra/long.js";
import { Auditor, type Pair, Wide } from "../../audit/auditor.js";
import { type Evidence, type Sample, velocitySet } from "../../audit/evidence.js";
import { type Coordinate, radialPower } from "../../engines/kinetic/coordinates.js";
import type { Kinetics } from "../../engines/kinetic/kinetics.js";
import type { Line } from "../../engines/kinetic/lines.js";
import type { State } from "../../engines/kinetic/phase-space.js";
import { totalsOf } from "../../engines/kinetic/properties.js";
import type { KineticSystem } from "../../engines/system.js";
import type { Expr } from "../../ir/expression.js";
import type { Options } from "../options.js";
import { listSlopes, type Slope } from "./closed-forms.js";
import type { KineticFile } from "./format.js";
import { RuleChecks } from "./node-checks.js";
import { checkGraphs, dependOnPlace, DIGITS, movedState, surroundingsOf, trialOf } from "./samples.js";
import { type Evaluator, SecondRoute, type Values, wide } from "./second-route.js";

interface Node {
  readonly momentum: Values;
  readonly weight: Long;
}

const MOST_DRAWN = 2000;

/** From the rules alone, with the first coordinate running fastest. */
function nodesOf(coordinates: readonly Coordinate[], lines: readonly Pick<Line, "points" | "weights">[]): Node[] {
  const places = lines.reduce<number[][]>(
    (all, { points }) => points.flatMap((_, k) => all.map((place) => [...place, k])),
    [[]],
  );
  const circles = lines.map(({ points }, n) =>
    points
      .map((x) => new Wide(x))
      .map((x) => (coordinates[n].kind === "angle" ? [x.cos(), x.sin()] : [x, x.pow(2).neg().plus(1).abs().sqrt()])),
  );
  return places.map((place) => {
    const [[a], [b, sine] = [], ring = []] = place.map((k, n) => circles[n][k]);
    const across = lines.length > 2 ? ring.map((part) => part.times(sine)) : [sine];
    const parts =
      coordinates[0].kind === "size"
        ? [b, ...across].map((part) => part.times(a))
        : place.map((k, n) => circles[n][k][0]);
    return {
      momentum: Object.fromEntries(parts.map((part, axis) => [MOMENTA[axis], part.toString()])),
      weight: place.reduce((product, k, n) => product.times(lines[n].weights[k]), new Wide(1)),
    };
  });
}

export async function evidence(
  file: KineticFile,
  options: Options,
  kinetics: Kinetics,
  auditor: Auditor,
): Promise<Evidence> {
  const { system, symmetry, reduced } = kinetics;
  const { coordinates } = kinetics.nodes;
  const [route, fine] = [DIGITS.samples, DIGITS.slopes].map((digits) => new SecondRoute(file, options, digits));
  const rules = coordinates.map((coordinate) => new RuleChecks(auditor, coordinate));
  rules.forEach((rule, n) => {
    const { kind } = coordinates[n];
    const density = (x: number): number =>
      route
        .at({ [MOMENTA[n]]: x })(file.momentum.weight)
        .toNumber();
    if (kind === "angle" || kind === "cosine") rule.checkAngles();
    else
      rule.checkGauss(density, kind === "size" ? [system.dimensions - 1, radialPower(system, symmetry.size)] : [0, 0]);
    rule.checkDrift();
  });
  const nodes = nodesOf(
    coordinates,
    rules.map((rule) => ({ points: rule.read("node"), weights: rule.read("weight") })),
  );
  for (const axis of AXIS_NAMES.slice(0, system.axes)) {
    const pairs = (): Pair[] =>
      nodes.map(({ momentum }, q) => [auditor.value(`node[${q}].v${axis}`), wide(fine.at(momentum)(`v${axis}`))]);
    auditor.equal(
      `velocity.${axis}`,
      `each node moves along ${axis} at the slope of the energy, by differences in mathjs`,
      pairs,
      1e-3,
    );
  }

  // Merged nodes are told apart again if anything in the file could.
  const merged = MOMENTA.slice(reduced.velocities, system.dimensions).map((name) => new RegExp(`\\b[pv]${name[1]}\\b`));
  const isSeen = merged.some((pattern) =>
    pattern.test(JSON.stringify([file.outputs, file.let, file.force, file.collision])),
  );
  const whole = isSeen
    ? nodesOf(
        coordinates,
        coordinates.map((coordinate) => coordinate.whole),
      )
    : nodes;
  const around = surroundingsOf(system);
  const gasIn = (state: Values): { f: Long[]; valueOf: Evaluator } => {
    const at = (list: readonly Node[]): string[] =>
      list.map(({ momentum }) =>
        route
          .at({ ...around, ...state, ...momentum })(file.equilibrium)
          .toString(),
      );
    const [own, f] = isSeen ? [at(nodes), at(whole)] : Array<string[]>(2).fill(at(nodes));
    const integral: Evaluator = (integrand) => {
      const terms = whole.map(({ momentum, weight }, q) =>
        wide(route.at({ ...around, ...state, ...momentum, f: f[q] }, once)(integrand)).times(weight),
      );
      return route.math.bignumber(total(terms).toString());
    };
    const once = memoised(integral);
    return { f: own.map((value) => new Wide(value)), valueOf: route.at({ ...around, ...state }, once) };
  };

  const terms = [file.collision].flat();
  const valuesOf = (fixed: Values = {}): Record<string, number> =>
    Object.fromEntries(Object.entries(fixed).map(([name, text]) => [name, route.at(around)(text).toNumber()]));
  const held = { ...Object.fromEntries(reduced.dropped.map((name) => [name, 0])), ...valuesOf(terms[0].fixed ?? {}) };
  const few = nodes.filter((_, q) => q % Math.ceil(nodes.length / 40) === 0);
  const isSound = (state: Values): boolean =>
    few.every(({ momentum }) => {
      const value = route.at({ ...around, ...state, ...momentum })(file.equilibrium);
      return value.isFinite() && (!kinetics.isPositive || !value.isNegative());
    });
  const states = [movedState(system, isSound), system.state].map((state) => ({ ...state, ...held }));
  const gases = states.map(gasIn);

  const isForced = system.force.some((part) => !isNumeral(part, 0));
  const keepsParticles = symmetry.vanishes(divergenceTerms(system.force));
  const totals = Object.entries(totalsOf(system, symmetry)).flatMap(([name, psi]) =>
    dependOnPlace([psi]) ? [] : name,
  );
  const conservesOnly = isForced ? totals.filter((name) => name === "particles" && keepsParticles) : totals;
  const samples = states.map((state, n): Sample => {
    const outputs = Object.entries(file.outputs ?? {}).map(([name, text]) => [name, wide(gases[n].valueOf(text))]);
    const isSettled = terms.every(({ fixed }) =>
      Object.entries(valuesOf(fixed ?? {})).every(([name, value]) => state[name] === value),
    );
    const changes = dependOnPlace([
      system.equilibrium,
      ...system.terms.flatMap(({ fixed, conserves }) => [...conserves, ...Object.values(fixed)]),
    ]);
    return {
      ...trialOf(system, state),
      populations: gases[n].f,
      outputs: Object.fromEntries([
        ...Object.entries(state).map(([name, value]) => [name, new Wide(value)]),
        ...outputs,
      ]),
      ...((isForced || changes || !isSettled) && { conservesOnly }),
    };
  });

  const parts: [Formula, number | string][] = [
    ...terms.flatMap(
      ({ rate, conserves }, k) =>
        [[system.terms[k].rate, rate], ...conserves.map((psi, n) => [system.terms[k].conserves[n], psi])] as [
          Formula,
          number | string,
        ][],
    ),
    ...system.force.map((part, axis): [Formula, number | string] => [part, file.force?.[AXIS_NAMES[axis]] ?? 0]),
  ];
  const means = parts.map(([, text]) => wide(gases[0].valueOf(`integral(f * atan(${text})^2)`)));
  const graph = (values: State): Expr[] =>
    parts.map(([part]) => kinetics.integral(treeOf("g atan(part)^2", { g: system.equilibrium, part }), values));
  if (means.every((mean) => mean.isFinite()))
    await checkGraphs(
      auditor,
      "terms.read",
      "a bounded mean of each rate, conserved quantity and force",
      { ...around, ...states[0] },
      graph,
      means,
    );

  const points = [0.31, 0.83].map((share, n) => ({
    ...around,
    ...states[0],
    ...Object.fromEntries(
      MOMENTA.slice(0, system.dimensions).map((name, axis) => [
        name,
        Number((symmetry.size * share * (-0.7) ** (axis + n)).toPrecision(6)),
      ]),
    ),
  }));
  listSlopes(auditor, fine, "closed.slopes", points, slopesOf(file, system));
  const drawn = nodes.filter((_, q) => q % Math.ceil(nodes.length / MOST_DRAWN) === 0);
  const places = drawn.map(({ momentum }) => [
    Number(momentum.px),
    Math.hypot(Number(momentum.pz ?? 0), Number(momentum.py ?? 0)) *
      (system.dimensions === 2 ? Math.sign(Number(momentum.py)) : 1),
  ]);
  return {
    samples,
    pictures: [velocitySet("The nodes", "px", system.dimensions > 2 ? "momentum across x" : "py", places)],
  };
}

function slopesOf(file: KineticFile, { energy, equilibrium, force, state, dimensions }: KineticSystem): Slope[] {
  const axes = AXIS_NAMES.slice(0, dimensions);
  return [
    ...axes.map((axis): Slope => ({
      id: `v${axis}`,
      meaning: `the velocity dE/dp${axis}`,
      terms: [[energy, "E", `p${axis}`]],
    })),
    ...Object.keys(state).map((name): Slope => ({
      id: `equilibrium.by.${name}`,
      meaning: `the slope of the equilibrium in ${name}, whose moments are a column of the matching's Jacobian`,
      terms: [[equilibrium, file.equilibrium, name]],
    })),
    {
      id: "force.divergence",
      meaning: "the rate at which the force changes the number of particles",
      terms: axes.map((axis, n) => [force[n], file.force?.[axis] ?? 0, `p${axis}`]),
    },
  ];
}

/** Checks a conservation law's solver against its formulas as mathjs reads them. */
import type { BigNumber } from "mathjs";
import { AXIS_NAMES } from "../../../runtime/slab.js";
import { isNumeral } from "../../algebra/formula-trees.js";
import type { Long } from "../../algebra/long-float.js";
import { total } from "../../algebra/long.js";
import { Auditor, type Pair } from "../../audit/auditor.js";
import type { Evidence, Sample } from "../../audit/evidence.js";
import { DerivedFluid } from "../../engines/conservation/derived-fluid.js";
import { mirrorOf } from "../../engines/conservation/properties.js";
import type { ConservationSystem } from "../../engines/system.js";
import { square } from "../../ir/build.js";
import type { Expr } from "../../ir/expression.js";
import type { Options } from "../options.js";
import { listSlopes, type Slope } from "./closed-forms.js";
import type { ConservationFile } from "./format.js";
import { checkGraphs, dependOnPlace, DIGITS, movedState, surroundingsOf, trialOf } from "./samples.js";
import { SecondRoute, type Values, wide } from "./second-route.js";

type Texts = readonly (number | string)[];

export async function evidence(
  file: ConservationFile,
  options: Options,
  system: ConservationSystem,
  auditor: Auditor,
): Promise<Evidence> {
  const route = new SecondRoute(file, options, DIGITS.slopes);
  const [around, names, axes] = [surroundingsOf(system), Object.keys(system.state), AXIS_NAMES.slice(0, system.axes)];
  const [conserved, fluxes] = [Object.values(file.conserved), axes.map((axis) => file.flux[axis] ?? [])];
  const valuesOf = (texts: Texts, state: Values): Long[] => texts.map(route.at({ ...around, ...state })).map(wide);
  const isSound = (state: Values): boolean =>
    valuesOf(file.admissible ?? [], state).every((holds) => !holds.isZero()) &&
    valuesOf([...conserved, ...fluxes.flat()], state).every((value) => value.isFinite());
  const states = [movedState(system, isSound), system.state];
  const point = { ...around, ...states[0] };

  const fluid = new DerivedFluid(system, []);
  const formulas = [...system.fluxes.slice(0, system.axes).flat(), ...system.source];
  const read = (values: Record<string, Expr>): Expr[] =>
    formulas.map((formula) => fluid.reader([], values).value(formula));
  await checkGraphs(
    auditor,
    "law.read",
    "the fluxes and the source",
    point,
    read,
    valuesOf([...fluxes.flat(), ...(file.source ?? [])], states[0]),
  );

  const { math } = route;
  const jacobianOf = (texts: Texts): BigNumber[][] =>
    texts.map((text) => names.map((name) => route.slope(text, point, name)));
  const traces = fluxes.flatMap((flux) => {
    const A = math.multiply(math.inv(jacobianOf(conserved)), jacobianOf(flux)) as BigNumber[][];
    const [mean, squares] = [A, math.multiply(A, A) as BigNumber[][]].map((matrix) =>
      total(matrix.map((row, i) => wide(row[i]))).div(names.length),
    );
    return [mean, squares.minus(mean.pow(2)).times(names.length - 1)];
  });
  const bounds = (values: Record<string, Expr>): Expr[] =>
    axes.flatMap((_, axis) => {
      const others = Object.fromEntries(Object.keys(around).map((name) => [name, values[name]]));
      const { middle, spread } = fluid.waves(
        names.map((name) => values[name]),
        axis,
        others,
      );
      return [middle, square(spread)];
    });
  await checkGraphs(
    auditor,
    "law.speeds",
    "the mean of the wave speeds and the bound on their spread",
    point,
    bounds,
    traces,
  );

  axes.forEach((name, axis) => {
    const mirror = mirrorOf(system, axis);
    if (!mirror) return;
    const image = Object.fromEntries(names.map((own) => [own, states[0][own] * (mirror.state.includes(own) ? -1 : 1)]));
    const pairs = (texts: Texts, sign: number): Pair[] =>
      valuesOf(texts, states[0]).map((value, q) => [
        valuesOf([texts[q]], image)[0],
        value.times(mirror.isOdd[q] ? -sign : sign),
      ]);
    auditor.equal(
      `wall.${name}`,
      `a wall across ${name} reverses ${mirror.state.join(" and ")}, which makes the law its own image`,
      () => [...pairs(conserved, 1), ...fluxes.flatMap((flux, along) => pairs(flux, along === axis ? -1 : 1))],
    );
  });

  const lists = [
    ["conserved", Object.values(system.conserved), conserved] as const,
    ...axes.map((axis, n) => [`flux.${axis}`, system.fluxes[n], fluxes[n]] as const),
  ];
  const slopes = lists.flatMap(([what, trees, texts]) =>
    Object.keys(file.conserved).flatMap((quantity, q) =>
      names.map((name): Slope => ({
        id: `${what}.${quantity}.by.${name}`,
        meaning: `the slope in ${name} of ${what === "conserved" ? quantity : `the flux of ${quantity} along ${what.at(-1)}`}`,
        terms: [[trees[q], texts[q], name]],
      })),
    ),
  );
  listSlopes(auditor, route, "closed.slopes", [point], slopes);

  const sourceless = Object.keys(system.conserved).filter(
    (_, q) => !system.source[q] || isNumeral(system.source[q], 0),
  );
  const varies = dependOnPlace([...Object.values(system.conserved), ...system.fluxes.flat()]);
  const samples = states.map((state): Sample => {
    const outputs = [...names, ...Object.keys(file.outputs ?? {})].map((name) => [
      name,
      valuesOf([file.outputs?.[name] ?? name], state)[0],
    ]);
    return {
      ...trialOf(system, state),
      populations: valuesOf([...conserved, ...names], state),
      outputs: Object.fromEntries(outputs),
      ...((varies || sourceless.length < names.length) && { conservesOnly: varies ? [] : sourceless }),
    };
  });
  return { samples };
}

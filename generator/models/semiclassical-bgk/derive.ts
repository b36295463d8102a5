import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { parameterIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import { driftOf, LOW_ORDER_DRIFT, paceUnder, STABLE_DRIFT } from "../../engines/kinetic/drift.js";
import { ratesIn } from "../../engines/kinetic/forces.js";
import { gridSpace, valuesOfRule } from "../../engines/kinetic/grids.js";
import { PhaseSpace } from "../../engines/kinetic/phase-space.js";
import { collisionTerm, relax, type Relaxation } from "../../engines/kinetic/relaxation.js";
import { streamsAt, transport } from "../../engines/kinetic/transport.js";
import { continuations, diffuseWalls, type Wall } from "../../engines/kinetic/walls.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, gauge, givenState, input } from "../../engines/state.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { div, mul, named, parameter, sub } from "../../ir/build.js";
import { ROOT_PI } from "../../ir/constants.js";
import { load, reduce, Row, store } from "../../ir/control.js";
import { exp } from "../../ir/elementary.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { type ExplicitTerm, populationsUnder } from "../../numerics/evolution.js";
import type { Offset } from "../../numerics/geometry/mesh.js";
import { Side } from "../../numerics/geometry/sides.js";
import { FIRST_ORDER, imex, THIRD_ORDER } from "../../numerics/imex.js";
import { ordinates } from "../../numerics/ordinates.js";
import { QuantumGas, type Thermal } from "../../numerics/quantum-gas.js";
import { RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import { forwardStep } from "../../numerics/runge-kutta.js";
import { about, peculiar, VelocityGrid } from "../../numerics/velocity-grid.js";
import { clock, type Stage } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { equilibriumOf } from "./equilibrium.js";
import { TEMPERATURE_SCALE } from "./fit.js";
import { LARGEST_MISS, type OrdinateOptions, SOURCE } from "./options.js";

/** The explicit step is at most this many relaxation times. */
const LONGEST_STEP = 0.9;

const TRANSPORTS = { weno5: RECONSTRUCTIONS.weno5, tvd: RECONSTRUCTIONS.vanLeer, upwind: RECONSTRUCTIONS.constant };

interface Kinetics {
  readonly options: OrdinateOptions;
  readonly grid: VelocityGrid;
  readonly gas: QuantumGas;
  readonly additions: Additions;
}

export function derive(options: OrdinateOptions, signature: Signature, additions: Additions): Derivation {
  const { points, dimensions, statistics, nodes, scale, stepping, axes } = options;
  const rule = ordinates("velocity", `${SOURCE}, Eq. 3.3`, nodes, points, scale);
  const grid = new VelocityGrid(Array(dimensions).fill(rule));
  const saturationAdvice = "start from a higher pressure, or raise the number of points or of cells";
  const kinetics = {
    options,
    grid,
    additions,
    gas: new QuantumGas({ dimensions, statistics, states: 1, saturationAdvice }),
  };
  const streams = streamsAt(grid.velocities.map((velocity) => velocity.slice(0, axes)));
  const streaming = transport(
    streams,
    TRANSPORTS[options.transport],
    options.transport === "tvd" ? parameter("dt") : undefined,
  );
  const phaseSpace = (): PhaseSpace =>
    gridSpace(
      additions,
      range(dimensions).map((axis) => ({
        name: `v${"xy"[axis]}`,
        ...valuesOfRule(rule),
        spacing: nodes,
        centre: 0,
        width: scale,
      })),
    );
  const drift = additions.force && driftOf(phaseSpace(), true);
  const terms = [streaming, ...(drift ? [drift.term] : [])];
  const { facts, step } =
    stepping === "explicit"
      ? { facts: [], step: explicitStep(kinetics, terms) }
      : imex(stepping === "third-order" ? THIRD_ORDER : FIRST_ORDER, grid.size, terms, (h) =>
          relax(collisions(kinetics), h),
        );
  return assemble(signature, {
    facts: [...rule.flatMap(({ node, weight }) => [node, weight]), ...facts],
    components: grid.size,
    initial: initialise(kinetics, signature),
    observed: observe(kinetics),
    boundaries: {
      wall: { kind: "mirror", images: range(axes).map((axis) => range(grid.size).map((q) => grid.imageOf(q, axis))) },
      diffuse: diffuseWalls(streams, signature, continuations(streams, signature), (side) =>
        wallOn(kinetics, signature, side),
      ),
    },
    phaseSpace,
    step: [...paceUnder(drift, signature, stepping === "third-order" ? STABLE_DRIFT : LOW_ORDER_DRIFT), ...step],
  });
}

/** Eqs. 3.5, 3.6 and 4.8. `central` integrates polynomials in the peculiar velocity. */
function fluidOf({ grid, gas }: Kinetics): { state: Thermal; u: Expr[]; central: (polynomial: Polynomial) => Expr } {
  const integral = grid.integralOf((node) => load("f", node.index));
  const { v, squared } = peculiar(grid.dimensions);
  const density = named("density", integral(1));
  const u = v.map((part, axis) => named(`u${"xy"[axis]}`, div(integral(part), density)));
  const central = about(integral, u);
  const pressure = named("pressure", central(squared.div(grid.dimensions)));
  return { state: gas.fromMoments(density, pressure), u, central };
}

/** Sec. 5.1.1, in which the ratio of the two functions is nT/2P in any dimension. */
function relaxationTime({ options, additions }: Kinetics, { density, temperature, pressure }: Thermal): Expr {
  const T = mul(TEMPERATURE_SCALE, temperature);
  const given = parameterIn(additions, options.relaxation, { density, temperature: T, pressure });
  if (options.relaxation === "tau") return given;
  const scope = { T, P: pressure, Kn: given, chi: parameter("chi") };
  return formula(scope, { ROOT_PI })`tau = 5/16 * ROOT_PI Kn T^chi / P`;
}

function collisions(kinetics: Kinetics): Relaxation {
  const { options, grid } = kinetics;
  const { state, u } = fluidOf(kinetics);
  const { statements, miss, at } = equilibriumOf(options, grid, state, u);
  const counted = reduce("ruleMisses", "sum", formula({ miss, LARGEST_MISS })`miss > LARGEST_MISS ? 1 : 0`);
  return {
    tau: relaxationTime(kinetics, state),
    checks: [...state.demands, ...statements, counted],
    each: (use) => [grid.each((node) => use(node.index, named("equilibrium", at(node))))],
  };
}

/** Eq. 4.1. */
function explicitStep(kinetics: Kinetics, terms: readonly ExplicitTerm[]): Stage[] {
  const relaxation = collisions(kinetics);
  const kernel = collisionTerm(
    relaxation,
    "collisions",
    reduce("rate", "max", div(1, mul(LONGEST_STEP, relaxation.tau))),
  );
  const evolution = populationsUnder([...terms, ratesIn("collisions", [])], kinetics.grid.size);
  const advance = forwardStep(evolution, "advance", "One forward step of transport and collisions.");
  return [clock(0), { kind: "pace", kernel }, clock(0), ...advance];
}

/** The state that the user gave for a cell or a boundary. */
function givenOn({ grid, gas }: Kinetics, signature: Signature, offset?: Offset): { state: Thermal; u: Expr[] } {
  const given = givenState(signature, offset);
  return {
    state: gas.fromGiven({ ...given, temperature: div(given.temperature, TEMPERATURE_SCALE) }),
    u: range(grid.dimensions).map((axis) => input(signature, `u${"xy"[axis]}`, offset)),
  };
}

/** Its equilibrium is the sampled one. A quantum gas finds the wall's chemical potential. */
function wallOn(kinetics: Kinetics, signature: Signature, side: Side): Wall {
  const [{ grid, options }, { state, u }] = [kinetics, givenOn(kinetics, signature, side.ghost(1))];
  const sign = SIGNS[options.statistics];
  const at = (row: Row<number>, part: "node" | "weight"): Expr[] =>
    grid.rules.map((rule, axis) => row.constant(`${part}s`, (q) => rule[grid.placeOf(q, axis)][part]));
  return {
    checks: state.demands,
    start: sign === 0 ? {} : { alpha: state.alpha },
    emitterAt: (alpha = state.alpha) => ({
      carriers: range(grid.size),
      weight: (row) => mul(...at(row, "weight")),
      shape: (row) => formula({ alpha, u, sign, v: at(row, "node"), T: mul(TEMPERATURE_SCALE, state.temperature) })`
        bell = exp(alpha - sum((v[i] - u[i])^2) / T)
        bell / (1 + sign bell)`,
    }),
    imageOf: (q) => grid.imageOf(q, side.axis),
  };
}

function initialise(kinetics: Kinetics, signature: Signature): Statement[] {
  const [{ options, grid }, { state, u }] = [kinetics, givenOn(kinetics, signature)];
  const { statements, at } = equilibriumOf(options, grid, state, u);
  return [...state.demands, ...statements, grid.each((node) => [store("f", node.index, at(node))])];
}

function observe(kinetics: Kinetics): Observed {
  const { options, grid } = kinetics;
  const { state, u, central } = fluidOf(kinetics);
  const { density, pressure } = state;
  const { c, cubed } = peculiar(grid.dimensions);
  const heatFlux = cubed.map((part) => central(part.div(2)));
  const values = {
    density,
    pressure,
    temperature: mul(TEMPERATURE_SCALE, state.temperature),
    fugacity: exp(state.alpha),
    mass: density,
    energy: formula(state, { u, D: grid.dimensions })`0.5 (D pressure + density dot(u, u))`,
    stressXY: central(c[0].times(c[grid.dimensions - 1])),
    ...byAxis("u", u),
    ...byAxis("momentum", vector({ density, u })`density u[i]`),
    ...byAxis("heatFlux", heatFlux),
  };
  const { statements, at } = equilibriumOf(options, grid, state, u);
  const detail = grid.fineDetail(options.axes, (node) => sub(load("f", node.index), at(node)));
  return { checks: [...state.demands, ...statements], values, gauges: gauge("fineDetail", detail, density) };
}

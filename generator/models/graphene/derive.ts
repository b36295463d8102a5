/**
 * The field `f` holds the populations ω_q f_q / w(p_q) just after their collision, as direction × nodes + node. Then come
 * density and velocity from just before it, which Anderson-Witting collisions do not leave unchanged, and the obstacles.
 */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { factorial, Rational } from "../../algebra/rational.js";
import {
  abs,
  add,
  div,
  dot,
  fromPolynomial,
  horner,
  isFinite,
  less,
  max,
  mul,
  named,
  ONE,
  parameter,
  pow,
  select,
  sqrt,
  square,
  sub,
  sum,
  ZERO,
} from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { etaAt } from "../../ir/constants.js";
import { polylogs } from "../../numerics/polylog.js";
import { latticeStep } from "../../numerics/lattice-step.js";
import { feed, type Fluid, holdPressure, OPEN_RULES, type OpenEnd, traded } from "../../numerics/open-end.js";
import type { Derivation } from "../model.js";
import { gauge, input, isObstacle, report } from "../state.js";
import { type Basis, deriveBasis } from "./basis.js";
import { boostPolynomial } from "./forms.js";
import { type Flow, flowAlong, landauFrame } from "./frame.js";
import type { GrapheneOptions } from "./options.js";
import { arriving, type Direction, directionsOf, entering } from "./streaming.js";

interface Scheme extends Basis {
  readonly directions: readonly Direction[];
  /** I_j = ∫ p^j/(e^(p - μ/T) + 1) dp. */
  readonly integrals: readonly Expr[];
  readonly populations: number;
  /** The component that marks obstacles. */
  readonly obstacle: number | undefined;
}

/** Populations as [direction][node]. */
type Populations = readonly (readonly Expr[])[];

export function derive(options: GrapheneOptions, signature: Signature): Derivation {
  const [basis, directions] = [deriveBasis(options.order), directionsOf(options.order)];
  const populations = directions.length * basis.nodes.length;
  const obstacle = options.obstacles ? populations + 3 : undefined;
  const scheme = { ...basis, directions, integrals: fermiIntegrals(options), populations, obstacle };
  const end = openEnd(scheme, signature);
  const close: Kernel[] = obstacle
    ? [
        {
          name: "close",
          purpose: "Makes the nodes beyond an edge obstacles.",
          singleLane: true,
          body: [store("f", obstacle, ONE)],
        },
      ]
    : [];
  return {
    facts: [
      ...basis.facts,
      ...directions.flatMap(({ cosines, arrivals }) => [
        ...cosines,
        ...arrivals.filter(({ value }) => !value.isZero()),
      ]),
    ],
    kernels: [
      initialise(scheme, signature),
      streamAndCollide(scheme),
      observe(scheme, signature),
      ...close,
      feed(end),
      holdPressure(end),
    ],
    fields: { f: populations + (obstacle ? 4 : 3) },
    solution: "f",
    alternate: "next",
    incoming: entering(directions, basis.nodes.length).map((side) => (obstacle ? [...side, obstacle] : side)),
    boundaryRules: { ...OPEN_RULES, wall: { kind: "fill", kernel: "close" } },
    step: latticeStep("streamAndCollide", 0),
  };
}

function fermiIntegrals({ order, integrals }: GrapheneOptions): Expr[] {
  const doping = parameter("doping");
  // Each derivative of F_k with respect to μ/T lowers k by one, and F_k(0) = η(k).
  const cubic = (k: number): Expr =>
    horner(
      range(4).map((m) => div(etaAt(k - m), factorial(m))),
      doping,
    );
  const functions = integrals === "cubic" ? range(order + 2).map(cubic) : polylogs("fermi", doping, order + 1);
  return range(order + 1).map((j) => named(`integral${j}`, mul(factorial(j), functions[j + 1])));
}

/** ε/(n θ). */
const heatOf = ({ integrals }: Scheme): Expr => named("heat", div(integrals[2], integrals[1]));

/** Eq. 9, scaled to the density: at a fixed μ/T the paper's own form leaves the density no freedom. */
function equilibrium(scheme: Scheme, density: Expr, energyDensity: Expr, { gamma, t }: Flow): Populations {
  const { integrals, shares, directions } = scheme;
  const perParticle = named("perParticle", div(energyDensity, density));
  const atRest = integrals.map((integral, j) => {
    const shape = mul(div(integral, integrals[1]), pow(heatOf(scheme), 1 - j));
    const size =
      j === 0
        ? mul(square(density), div(1, energyDensity))
        : j === 1
          ? density
          : mul(energyDensity, pow(perParticle, j - 2));
    return named(`moment${j}`, j === 1 || j === 2 ? size : mul(shape, size));
  });
  const projections = range(integrals.length).map((n) =>
    atRest.map((moment, j) =>
      mul(
        moment,
        fromPolynomial(boostPolynomial(n, j).times(Rational.of(n === 0 ? 1 : 2, directions.length)), { gamma }),
      ),
    ),
  );
  const amplitudes = shares.map((row, r) =>
    projections.map((projection, n) => named(`amplitude${r}_${n}`, dot(row, projection))),
  );
  return directions.map(({ cosines }) => {
    // t^n cos(n φ), for the angle φ between the direction and the flow.
    const harmonics = [ONE, named("along", dot(cosines, t))];
    for (let n = 2; n < integrals.length; n++)
      harmonics.push(
        sub(mul(mul(2, harmonics[1]), harmonics[n - 1]), mul(named("tSquared", dot(t, t)), harmonics[n - 2])),
      );
    const part = (row: readonly Expr[], parity: number): Expr =>
      sum(row.flatMap((amplitude, n) => (n % 2 === parity ? [mul(amplitude, harmonics[n])] : [])));
    return amplitudes.map((row) => named("equilibrium", add(part(row, 0), part(row, 1))));
  });
}

/** The sum of p^power f, times the cosines to the given axes. Opposite directions come together first. */
function moment({ nodes, directions }: Scheme, f: Populations, power: number, ...axes: number[]): Expr {
  const rays = f.map((ray) =>
    dot(
      nodes.map((node) => pow(node, power)),
      ray,
    ),
  );
  const half = directions.length / 2;
  return sum(
    range(half).map((j) =>
      mul(
        mul(...axes.map((axis) => directions[j].cosines[axis])),
        (axes.length % 2 === 0 ? add : sub)(rays[j], rays[j + half]),
      ),
    ),
  );
}

function stores(
  { obstacle }: Scheme,
  field: string,
  f: Populations,
  density: Expr,
  u: readonly Expr[],
  solid: Expr,
): Statement[] {
  return [...f.flat(), density, ...u, ...(obstacle ? [solid] : [])].map((value, component) =>
    store(field, component, value),
  );
}

function givenFluid(scheme: Scheme, signature: Signature): Fluid {
  const given = (name: string): Expr => input(signature, name);
  const density = given("density");
  const thermal = mul(0.5, mul(heatOf(scheme), density, given("temperature")));
  return {
    density,
    pressure: select(isFinite(given("pressure")), given("pressure"), thermal),
    u: ["ux", "uy"].map((name) => select(isObstacle(signature), 0, given(name))),
  };
}

/** What a node holds after its collision. */
function storedIn(scheme: Scheme): Fluid & { f: Populations; energy: Expr; momentum: Expr[]; energyDensity: Expr } {
  const { directions, nodes, populations } = scheme;
  const f = directions.map((_, j) => nodes.map((_, r) => load("f", j * nodes.length + r)));
  const [density, ...u] = ["density", "ux", "uy"].map((name, n) => named(name, load("f", populations + n)));
  const [energy, ...momentum] = [[], [0], [1]].map((axes) => moment(scheme, f, 2, ...axes));
  const energyDensity = named("energyDensity", sub(energy, dot(momentum, u)));
  return { f, density, u, energy, momentum, energyDensity, pressure: div(energyDensity, 2) };
}

function equilibriumOf(scheme: Scheme, { density, pressure, u }: Fluid): Populations {
  return equilibrium(scheme, density, mul(2, pressure), flowAlong(ONE, u));
}

function belowFermiSpeed({ u }: Fluid): Statement {
  return demand(less(dot(u, u), 1), "velocity", "must be below the Fermi speed, 1");
}

function initialise(scheme: Scheme, signature: Signature): Kernel {
  const given = givenFluid(scheme, signature);
  return {
    name: "initialise",
    purpose: "The truncated equilibrium of the given state, which is at rest within obstacles.",
    singleLane: true,
    body: [
      belowFermiSpeed(given),
      demand(
        less(0, mul(scheme.integrals[1], scheme.integrals[2])),
        "doping",
        "is beyond the range of the Fermi integrals",
      ),
      ...stores(scheme, "f", equilibriumOf(scheme, given), given.density, given.u, select(isObstacle(signature), 1, 0)),
    ],
  };
}

/**
 * A pressure end along x copies the second column, which cannot tell the lattice's mode that flips from column to column and step
 * to step. So it takes this share of its ux from the first column. That lies half a link off, so more would bend the flow.
 */
const NEAREST_SHARE = 0.02;

function openEnd(scheme: Scheme, signature: Signature): OpenEnd {
  const inside = storedIn(scheme);
  const given = givenFluid(scheme, signature);
  const solid = select(isObstacle(signature), 1, load("f", scheme.obstacle ?? 0));
  const outward = load("outward", 0);
  const isColumn = named("isColumn", less(0, abs(outward)));
  const uxAt = (step: number): Expr => load("f", scheme.populations + 1, [step]);
  const nearest = select(less(0, outward), uxAt(-1), uxAt(1));
  const damping = named("damping", select(isColumn, mul(NEAREST_SHARE, sub(nearest, inside.u[0])), 0));
  return {
    inside,
    given,
    soundSpeed: sqrt(0.5),
    // The second column is three times as far from the side as the ghost.
    lever: select(isColumn, Rational.of(1, 3), 1),
    become(beyond) {
      const damped = { ...beyond, u: beyond.u.with(0, add(beyond.u[0], damping)) };
      const [before, after] = [inside, damped].map((fluid) => equilibriumOf(scheme, fluid));
      const f = inside.f.map((ray, j) => traded(ray, before[j], after[j]));
      return [belowFermiSpeed(given), ...stores(scheme, "f", f, beyond.density, beyond.u, solid)];
    },
  };
}

function streamAndCollide(scheme: Scheme): Kernel {
  const { directions, nodes, obstacle } = scheme;
  const f = arriving(directions, nodes.length, obstacle);
  const vector = (name: string, power: number, ...axes: number[]): Expr[] =>
    [0, 1].map((axis) => named(`${name}${"XY"[axis]}`, moment(scheme, f, power, ...axes, axis)));
  const [energy, momentum] = [named("tensor00", moment(scheme, f, 2)), vector("tensor0", 2)];
  const [xx, xy] = vector("tensorX", 2, 0);
  const { energyDensity, u, exists, ...flow } = landauFrame({
    energy,
    momentum,
    stress: [
      [xx, xy],
      [xy, named("tensorYY", sub(energy, xx))],
    ],
  });
  const density = named(
    "density",
    sub(mul(flow.gamma, named("current0", moment(scheme, f, 1))), dot(vector("current", 1), flow.w)),
  );

  const relaxed = equilibrium(scheme, density, energyDensity, flow).map((ray, j) => {
    const rate = named("rate", mul(div(1, parameter("tau")), sub(flow.gamma, dot(directions[j].cosines, flow.w))));
    return ray.map((target, r) => add(f[j][r], mul(rate, sub(target, f[j][r]))));
  });
  const advice = "is not positive; lower the speeds or raise tau";
  return {
    name: "streamAndCollide",
    purpose: "Pulls the populations from the neighbours and relaxes them in the Landau frame (Eq. 14).",
    manyStreams: true,
    body: [
      demand(less(0, energy), "energyDensity", advice),
      exists,
      demand(less(0, density), "density", advice),
      ...stores(scheme, "next", relaxed, density, u, load("f", obstacle ?? 0)),
    ],
  };
}

/**
 * The energy in the highest harmonic that the directions hold, less the equilibrium's. That harmonic changes its sign from
 * each direction to the next, and no equilibrium has it. A flow along x has none of it either, so the one below counts too.
 */
function fineDetail({ nodes, directions }: Scheme, f: Populations, energyDensity: Expr, { gamma, t }: Flow): Expr {
  const n = directions.length / 2 - 1;
  // |v|^n cos(n φ), as the real part of a complex power.
  const harmonic = ([x, y]: readonly Expr[]): Expr =>
    range(n).reduce<Expr[]>(([re, im]) => [sub(mul(re, x), mul(im, y)), add(mul(re, y), mul(im, x))], [ONE, ZERO])[0];
  const energies = f.map((ray) => dot(nodes.map(square), ray));
  const alternating = sum(energies.map((energy, j) => mul((-1) ** j, energy)));
  const below = sum(energies.map((energy, j) => mul(harmonic(directions[j].cosines), energy)));
  const equilibrium = mul(energyDensity, fromPolynomial(boostPolynomial(n, 2), { gamma }), harmonic(t));
  return max(abs(alternating), abs(sub(below, equilibrium)));
}

function observe(scheme: Scheme, signature: Signature): Kernel {
  const { obstacle } = scheme;
  const { f, density, u, energy, momentum, energyDensity, pressure } = storedIn(scheme);
  const [ux, uy] = u;
  const [momentumX, momentumY] = momentum;
  const solid = obstacle ? load("f", obstacle) : 0;
  const totals = Object.entries({ particles: moment(scheme, f, 1), energy, momentumX, momentumY }).map(
    ([name, value]) => [name, mul(sub(1, solid), value)],
  );
  const detail = fineDetail(scheme, f, energyDensity, flowAlong(ONE, [ux, uy]));
  const temperature = div(energyDensity, mul(heatOf(scheme), density));
  return {
    name: "observe",
    purpose: "The fields of the fluid in the Landau frame. Totals leave the obstacles out.",
    body: [
      demand(less(0, energyDensity), "energyDensity", "is not a positive number"),
      ...report(signature, {
        density,
        pressure,
        temperature,
        ux,
        uy,
        energyDensity,
        obstacle: solid,
        ...Object.fromEntries(totals),
      }),
      ...gauge("fineDetail", mul(sub(1, solid), detail), mul(sub(1, solid), energy)),
    ],
  };
}

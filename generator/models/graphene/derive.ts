/**
 * The field `f` holds the populations ω_q f_q / w(p_q) just after their collision, as direction × nodes + node. Then come
 * density and velocity from just before it, which Anderson-Witting collisions do not leave unchanged, and the obstacles.
 */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { factorial, Rational } from "../../algebra/rational.js";
import { parameterIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import type { State } from "../../engines/kinetic/phase-space.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, gauge, input, isObstacle } from "../../engines/state.js";
import {
  add,
  div,
  dot,
  fromPolynomial,
  horner,
  less,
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
import { etaAt } from "../../ir/constants.js";
import { demand, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { feed, type Fluid, holdPressure, type OpenEnd, traded } from "../../numerics/open-end.js";
import { polylogs } from "../../numerics/polylog.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { type Basis, deriveBasis } from "./basis.js";
import { boostPolynomial } from "./forms.js";
import { type Flow, flowAlong, landauFrame } from "./frame.js";
import type { GrapheneOptions } from "./options.js";
import { plus, type Populations, type Sources, sourcesOf } from "./sources.js";
import { arriving, contacts, type Direction, directionsOf, entering } from "./streaming.js";

interface Scheme extends Basis {
  readonly directions: readonly Direction[];
  /** I_j = ∫ p^j/(e^(p - μ/T) + 1) dp. */
  readonly integrals: readonly Expr[];
  readonly populations: number;
  /** The component that marks obstacles. */
  readonly obstacle: number | undefined;
  /** The unit of the momenta and energies in the solution. */
  readonly T0: number;
  readonly sources: Sources | undefined;
  readonly additions: Additions;
}

export function derive(options: GrapheneOptions, signature: Signature, additions: Additions): Derivation {
  const basis = deriveBasis(options.order);
  const directions = directionsOf(options.order);
  const populations = directions.length * basis.nodes.length;
  const obstacle = options.obstacles ? populations + 3 : undefined;
  const scheme = {
    ...basis,
    directions,
    integrals: fermiIntegrals(options),
    populations,
    obstacle,
    additions,
    T0: options.referenceTemperature,
    sources: sourcesOf(options, basis, directions, additions),
  };
  const contact = { loads: contacts(directions, basis.nodes, obstacle) };
  const end = openEnd(scheme, signature);
  const purpose = "Makes the nodes beyond an edge obstacles.";
  const close = { name: "close", purpose, singleLane: true, body: [store("f", obstacle ?? 0, ONE)] };
  return assemble(signature, {
    facts: [
      ...basis.facts,
      ...directions.flatMap(({ cosines, arrivals }) => [
        ...cosines,
        ...arrivals.filter(({ value }) => !value.isZero()),
      ]),
    ],
    components: populations + (obstacle ? 4 : 3),
    initial: initialise(scheme, signature),
    observed: observe(scheme),
    often: true,
    alternate: "next",
    incoming: entering(directions, basis.nodes.length).map((side) => (obstacle ? [...side, obstacle] : side)),
    boundaries: {
      outflow: { kind: "copy", ...contact },
      inflow: { kind: "fill", kernel: "initialise", ...contact },
      feed: feed(end),
      pressure: { ...holdPressure(end), ...contact },
      ...(obstacle && { wall: { kind: "fill", kernel: close } }),
    },
    beforeLoads: [{ kind: "ghosts" }],
    step: [clock(0), { kind: "ghosts" }, clock(1), streamAndCollide(scheme)],
  });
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
const heatOf = ({ integrals: I }: Scheme): Expr => formula({ I })`heat = I[2] / I[1]`;

/** The moment of p^j in the gas's own frame. */
function restMoment(scheme: Scheme, n: Expr, eps: Expr, j: number): Expr {
  if (j === 1 || j === 2) return j === 1 ? n : eps;
  const size = j === 0 ? formula({ n, eps })`n^2 (1 / eps)` : formula({ n, eps, j })`eps (eps / n)^(j - 2)`;
  return formula({ I: scheme.integrals, heat: heatOf(scheme), size, j })`I[j] / I[1] * heat^(1 - j) size`;
}

/** Eq. 9, scaled to the density: at a fixed μ/T the paper's own form leaves the density no freedom. */
function equilibrium(scheme: Scheme, density: Expr, energyDensity: Expr, { gamma, t }: Flow): Populations {
  const { integrals, shares, directions } = scheme;
  const orders = range(integrals.length);
  const atRest = orders.map((j) => named(`moment${j}`, restMoment(scheme, density, energyDensity, j)));
  const boost = (n: number, j: number): Expr =>
    fromPolynomial(boostPolynomial(n, j).times(Rational.of(n === 0 ? 1 : 2, directions.length)), { gamma });
  const { amplitude } = equations({ atRest, shares, B: orders.map((n) => orders.map((j) => boost(n, j))) })`
    projection[n][j] = atRest[j] B[n][j]
    amplitude[r][n]  = dot(shares[r], projection[n])`.matrices;
  return directions.map(({ cosines }) => {
    // t^n cos(n φ), for the angle φ between the direction and the flow.
    const C = [ONE, named("along", dot(cosines, t))];
    for (let n = 2; n < orders.length; n++)
      C.push(formula({ C, t, last: n - 1, before: n - 2 })`2 C[1] C[last] - dot(t, t) C[before]`);
    const part = (row: readonly Expr[], parity: number): Expr =>
      sum(orders.filter((n) => n % 2 === parity).map((n) => mul(row[n], C[n])));
    return amplitude.map((row) => named("equilibrium", add(part(row, 0), part(row, 1))));
  });
}

/** The sum of p^power f, times the cosines to the given axes. Opposite directions come together first. */
function moment({ nodes, directions }: Scheme, f: Populations, power: number, ...axes: number[]): Expr {
  const powers = nodes.map((node) => pow(node, power));
  const rays = f.map((ray) => dot(powers, ray));
  const half = directions.length / 2;
  const pairs = range(half).map((j) => (axes.length % 2 === 0 ? add : sub)(rays[j], rays[j + half]));
  const factors = directions.map(({ cosines }) => mul(...axes.map((axis) => cosines[axis])));
  return dot(factors, pairs);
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
  const [n, P, T] = ["density", "pressure", "temperature"].map((name) => input(signature, name));
  return {
    density: n,
    pressure: formula({ n, P, T, T0: scheme.T0, heat: heatOf(scheme) })`(isFinite(P) ? P : 0.5 (heat n T)) / T0`,
    u: ["ux", "uy"].map((name) => select(isObstacle(signature), 0, input(signature, name))),
  };
}

/** After so many half steps of the sources, which leave obstacles alone. */
function pushed(
  { sources, obstacle }: Scheme,
  f: Populations,
  halfSteps: number,
  solid: Expr,
  at: Populations = f,
): Populations {
  return sources && halfSteps !== 0 ? plus(f, mul(halfSteps / 2, obstacle ? sub(1, solid) : 1), sources.of(at)) : f;
}

/** What a node holds after its collision. */
function storedIn(
  scheme: Scheme,
  halfSteps: number = 0,
): Fluid & { f: Populations; energy: Expr; momentum: Expr[]; energyDensity: Expr } {
  const { directions, nodes, populations } = scheme;
  const stored = directions.map((_, j) => nodes.map((_, r) => load("f", j * nodes.length + r)));
  const f = pushed(scheme, stored, halfSteps, load("f", scheme.obstacle ?? 0));
  const [density, ...u] = ["density", "ux", "uy"].map((name, n) => named(name, load("f", populations + n)));
  const [energy, ...momentum] = [[], [0], [1]].map((axes) => moment(scheme, f, 2, ...axes));
  const energyDensity = formula({ energy, momentum, u })`energyDensity = energy - dot(momentum, u)`;
  return { f, density, u, energy, momentum, energyDensity, pressure: div(energyDensity, 2) };
}

function equilibriumOf(scheme: Scheme, { density, pressure, u }: Fluid): Populations {
  return equilibrium(scheme, density, mul(2, pressure), flowAlong(ONE, u));
}

function belowFermiSpeed({ u }: Fluid): Statement {
  return demand(formula({ u })`dot(u, u) < 1`, "velocity", "must be below the Fermi speed, 1");
}

function initialise(scheme: Scheme, signature: Signature): Statement[] {
  const [given, solid] = [givenFluid(scheme, signature), select(isObstacle(signature), 1, 0)];
  return [
    belowFermiSpeed(given),
    demand(formula({ I: scheme.integrals })`I[1] I[2] > 0`, "doping", "is beyond the range of the Fermi integrals"),
    ...(scheme.sources?.demands ?? []),
    ...stores(scheme, "f", pushed(scheme, equilibriumOf(scheme, given), 1, solid), given.density, given.u, solid),
  ];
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
  const [left, right] = [-1, 1].map((step) => load("f", scheme.populations + 1, [step]));
  const { damping, lever } = equations({ outward: load("outward", 0), left, right, ux: inside.u[0], NEAREST_SHARE })`
    isColumn = abs(outward) > 0
    nearest  = outward > 0 ? left : right
    damping  = isColumn ? NEAREST_SHARE (nearest - ux) : 0
    lever    = isColumn ? 1/3 : 1   # the second column is three times as far from the side as the ghost`;
  return {
    inside,
    given,
    soundSpeed: sqrt(0.5),
    lever,
    become(beyond) {
      const damped = { ...beyond, u: beyond.u.with(0, add(beyond.u[0], damping)) };
      const [before, after] = [inside, damped].map((fluid) => equilibriumOf(scheme, fluid));
      const f = inside.f.map((ray, j) => traded(ray, before[j], after[j]));
      return [belowFermiSpeed(given), ...stores(scheme, "f", f, beyond.density, beyond.u, solid)];
    },
  };
}

/** In the user's units. */
function stateOf(scheme: Scheme, density: Expr, energy: Expr): State {
  const { energyDensity, temperature, pressure } = equations({ density, energy, T0: scheme.T0, heat: heatOf(scheme) })`
    energyDensity = T0 energy
    temperature   = energyDensity / (heat density)
    pressure      = energyDensity / 2`;
  return { density, energyDensity, temperature, pressure };
}

function streamAndCollide(scheme: Scheme): Kernel {
  const { directions, nodes, obstacle } = scheme;
  const [arrived, solid] = [arriving(directions, nodes.length, obstacle), load("f", obstacle ?? 0)];
  const f = pushed(scheme, arrived, 1, solid);
  const along = (name: string, power: number, ...axes: number[]): Expr[] =>
    [0, 1].map((axis) => named(`${name}${"XY"[axis]}`, moment(scheme, f, power, ...axes, axis)));
  const energy = named("tensor00", moment(scheme, f, 2));
  const momentum = along("tensor0", 2);
  const [xx, xy] = along("tensorX", 2, 0);
  const stress = [
    [xx, xy],
    [xy, named("tensorYY", sub(energy, xx))],
  ];
  const { energyDensity, u, exists, ...flow } = landauFrame({ energy, momentum, stress });
  const density = formula({ N0: named("current0", moment(scheme, f, 1)), N: along("current", 1) }, flow)`
    density = gamma N0 - dot(N, w)`;

  const fEq = equilibrium(scheme, density, energyDensity, flow);
  const tau = parameterIn(scheme.additions, "tau", stateOf(scheme, density, energyDensity));
  const { relaxed } = equations({ f, fEq, directions, tau }, flow)`
    rate[j]       = 1 / tau * (gamma - dot(directions[j].cosines, w))
    relaxed[j][r] = f[j][r] + rate[j] (fEq[j][r] - f[j][r])   # Eq. 14`.matrices;
  const { middle } = equations({ f, relaxed })`middle[j][r] = 0.5 (f[j][r] + relaxed[j][r])`.matrices;
  const advice = "is not positive; lower the speeds or raise tau";
  return {
    name: "streamAndCollide",
    purpose: "Pulls the populations from the neighbours and relaxes them in the Landau frame (Eq. 14).",
    manyStreams: true,
    body: [
      demand(less(0, energy), "energyDensity", advice),
      exists,
      demand(less(0, density), "density", advice),
      ...(scheme.sources?.demands ?? []),
      // In all, the sources act for a whole step in the state at its middle.
      ...stores(
        scheme,
        "next",
        pushed(scheme, pushed(scheme, relaxed, -1, solid, arrived), 2, solid, middle),
        density,
        u,
        solid,
      ),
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
    range(n).reduce<Expr[]>(
      ([re, im]) => [formula({ re, im, x, y })`re x - im y`, formula({ re, im, x, y })`re y + im x`],
      [ONE, ZERO],
    )[0];
  const B = fromPolynomial(boostPolynomial(n, 2), { gamma });
  const sign = directions.map((_, j) => (-1) ** j);
  return formula({ p2: nodes.map(square), f, directions, sign, harmonic, energyDensity, B, t })`
    energy[j]   = dot(p2, f[j])
    alternating = sum(sign[j] energy[j])
    below       = sum(harmonic(directions[j].cosines) energy[j])
    max(abs(alternating), abs(below - energyDensity B harmonic(t)))`;
}

function observe(scheme: Scheme): Observed {
  const { obstacle } = scheme;
  const { f, density, u, energy, momentum, energyDensity } = storedIn(scheme, -1);
  const solid = obstacle ? load("f", obstacle) : 0;
  const inFluid = (value: Expr): Expr => formula({ solid, value })`(1 - solid) value`;
  const detail = fineDetail(scheme, f, energyDensity, flowAlong(ONE, u));
  return {
    checks: [demand(less(0, energyDensity), "energyDensity", "is not a positive number")],
    values: {
      ...stateOf(scheme, density, energyDensity),
      ...byAxis("u", u),
      obstacle: solid,
      particles: inFluid(moment(scheme, f, 1)),
      energy: inFluid(mul(scheme.T0, energy)),
      ...byAxis(
        "momentum",
        momentum.map((part) => inFluid(mul(scheme.T0, part))),
      ),
    },
    gauges: gauge("fineDetail", inFluid(detail), inFluid(energy)),
  };
}

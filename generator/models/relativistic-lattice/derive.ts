/**
 * The field `f` holds the 19 populations of particles and then the 19 of energy, just after their collision. Then come
 * the density and pressure at which an obstacle is held, 0 elsewhere, and the positivity bound, if the options ask for them.
 */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { pi, Working } from "../../algebra/long.js";
import {
  abs,
  add,
  and,
  div,
  dot,
  fact,
  fromPolynomial,
  isFinite,
  less,
  max,
  mul,
  named,
  neg,
  NEVER,
  not,
  or,
  parameter,
  pow,
  select,
  sqrt,
  square,
  sub,
} from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { deriveLattice, firstMoments, incomingLinks, type Link, pulled } from "../../numerics/cubic-lattice.js";
import { log } from "../../ir/elementary.js";
import { newton } from "../../numerics/newton.js";
import { latticeStep } from "../../numerics/lattice-step.js";
import { feed, type Fluid, holdPressure, OPEN_RULES, type OpenEnd, traded } from "../../numerics/open-end.js";
import type { Derivation } from "../model.js";
import { input, isObstacle, report } from "../state.js";
import { type Equilibria, matchMoments, paper, recoveryQuadratic } from "./matching.js";
import { type RelativisticOptions, temperatureScale } from "./options.js";

interface Scheme extends Equilibria {
  readonly options: RelativisticOptions;
  readonly links: readonly Link[];
}

/** N = n γ and H = (ε + P) γ². */
interface Flow {
  readonly N: Expr;
  readonly H: Expr;
  readonly pressure: Expr;
  readonly u: readonly Expr[];
}

const AXES = [..."xyz"];
const POPULATIONS = 38;

export function derive(options: RelativisticOptions, signature: Signature): Derivation {
  const { links } = deriveLattice("D3Q19");
  const scheme = { options, links, ...matchMoments(links) };
  const end = openEnd(scheme, signature);
  return {
    facts: [],
    kernels: [
      initialise(scheme, signature),
      streamAndCollide(scheme),
      observe(scheme, signature),
      feed(end),
      holdPressure(end),
    ],
    fields: { f: POPULATIONS + 2 * Number(options.obstacles) + Number(options.diagnostics) },
    solution: "f",
    alternate: "next",
    incoming: incomingLinks(links).map((side) => [...side, ...side.map((q) => q + links.length)]),
    boundaryRules: OPEN_RULES,
    step: latticeStep("streamAndCollide", 0),
  };
}

function energyDensityOf({ eos }: RelativisticOptions, density: Expr, pressure: Expr): Expr {
  if (eos === "ultrarelativistic") return mul(3, pressure);
  return add(mul(parameter("mass"), density), mul(div(1, sub(parameter("gamma"), 1)), pressure));
}

const inverseGammaOf = (u: readonly Expr[]): Expr => named("inverseGamma", sqrt(sub(1, dot(u, u))));

/** All 38 equilibria, times `amount`. */
function equilibria({ options, links, f, g }: Scheme, flow: Flow, amount: Expr | number): Expr[] {
  const [N, H, P] = [flow.N, flow.H, flow.pressure].map((value) => mul(amount, value));
  const slowness = div(1, options.latticeSpeed);
  const v = flow.u.map((component, axis) => named(`v${AXES[axis]}`, mul(slowness, component)));
  const [slowPressure, speed] = [mul(square(slowness), P), mul(H, dot(v, v))];
  const rest = dot([g.restEnthalpy, g.restPressure, g.restSlowPressure, g.restSpeed], [H, P, slowPressure, speed]);
  const isotropic = named("isotropic", dot([g.pressure, g.speed], [slowPressure, speed]));
  // Opposite links share the even part, and the odd part up to its sign.
  return [
    ...links.map(({ velocity, weight }) => add(mul(weight, f.density, N), mul(weight, f.flux, N, dot(velocity, v)))),
    ...links.map(({ velocity, weight }, q) => {
      const along = dot(velocity, v);
      return q === 0
        ? mul(weight, rest)
        : add(mul(weight, isotropic), mul(weight, g.along, H, square(along)), mul(weight, g.flux, H, along));
    }),
  ];
}

/** The flow that has the particles, energy and momentum of these populations. */
function recover(
  { options, links }: Scheme,
  f: readonly Expr[],
): Flow & { energy: Expr; momentum: Expr[]; demands: Statement[] } {
  const N = named("particles", firstMoments(links, f).total);
  const { total, flux } = firstMoments(links, f.slice(links.length));
  const [energy, momentum] = [
    named("energy", total),
    flux.map((part, axis) => named(`momentum${"XYZ"[axis]}`, mul(options.latticeSpeed, part))),
  ];
  const squared = named("momentumSquared", dot(momentum, momentum));
  const advice = "; raise tau or latticeSpeed";
  const demands = [
    demand(less(0, N), "density", `is not a positive number${advice}`),
    demand(and(less(0, energy), less(squared, square(energy))), "velocity", `is not below that of light${advice}`),
  ];

  // The larger root, in the form that does not cancel when the gas is fast.
  const [c, b, a] = recoveryQuadratic().map((coefficient) => fromPolynomial(coefficient, { E: energy, MM: squared }));
  let pressure = div(mul(-2, c), add(b, sqrt(sub(square(b), mul(4, a, c)))));
  if (options.eos === "ideal") {
    const { values, converged } = newton("recovery", {
      start: { pressure: mul(sub(parameter("gamma"), 1), sub(energy, mul(parameter("mass"), N))) },
      residuals: ([P]) => {
        const inverse = div(1, add(energy, P));
        const density = mul(N, sqrt(sub(1, mul(squared, square(inverse)))));
        return [sub(energyDensityOf(options, density, P), sub(energy, mul(squared, inverse)))];
      },
      scales: ([P]) => [P],
    });
    pressure = values[0];
    demands.push(demand(and(converged, less(0, pressure)), "pressure", `has no positive solution${advice}`));
  }
  const H = named("enthalpy", add(energy, named("pressure", pressure)));
  return {
    N,
    H,
    pressure,
    u: momentum.map((part, axis) => named(`u${AXES[axis]}`, mul(part, div(1, H)))),
    energy,
    momentum,
    demands,
  };
}

/** τ in steps, from η = 4 γ P c_l dx (τ - 1/2)/3 and s = n (4 - ln(n/n_eq)) (Sec. V A). */
function relaxationTime(options: RelativisticOptions, { N, pressure, u }: Flow): { tau: Expr; demands: Statement[] } {
  if (options.relaxation === "tau") return { tau: parameter("tau"), demands: [] };
  // The SI fixes h, c and the electronvolt exactly.
  const hc = new Working("6.62607015e-34").times(299_792_458).div("1.602176634e-10").times(1e15);
  const hbarC =
    options.units === "natural"
      ? 1
      : fact(
          "hbarC",
          "hbar c in GeV fm",
          "SI, 9th edition",
          hc.div(pi(Working).times(2)),
          "6.62607015e-34*299792458/(1.602176634e-25*2*pi)",
        );
  const states = fact(
    "states",
    "n/T^3 of one kind of massless particle at fugacity 1",
    paper("Sec. V A"),
    pi(Working).pow(-2),
    "1/pi^2",
  );
  const density = named("density", mul(N, inverseGammaOf(u)));
  const volume = named("perPressure", div(density, pressure));
  const fugacity = named(
    "fugacity",
    mul(div(pow(hbarC, 3), mul(states, parameter("degeneracy"))), density, pow(volume, 3)),
  );
  const perParticle = named("entropyPerParticle", add(4, neg(log(fugacity))));
  const scale = div(mul(div(mul(3, hbarC), mul(4, options.latticeSpeed)), parameter("etaOverS")), parameter("dx"));
  return {
    tau: named("tau", add(0.5, mul(scale, perParticle, volume, inverseGammaOf(u)))),
    demands: [
      demand(
        less(0, perParticle),
        "tau",
        "is below 1/2, since the entropy of a gas this dense is negative; check the degeneracy and the units",
      ),
    ],
  };
}

function givenFluid({ options }: Scheme, signature: Signature, solid: Expr): Fluid & { demands: Statement[] } {
  const [n, P, T] = ["density", "pressure", "temperature"].map((name) => input(signature, name));
  const heat = div(T, temperatureScale(options));
  const density = named("density", select(isFinite(n), n, select(and(isFinite(P), isFinite(T)), div(P, heat), 1)));
  const pressure = named("pressure", select(isFinite(P), P, select(isFinite(T), mul(density, heat), density)));
  const u = AXES.map((axis) => select(solid, 0, input(signature, `u${axis}`)));
  const demands = [
    demand(
      not(and(...[n, P, T].map(isFinite))),
      "temperature",
      "follows from density and pressure; give two of the three",
    ),
    demand(less(dot(u, u), 1), "velocity", "must be below that of light, 1"),
  ];
  return { density, pressure, u, demands };
}

function flowOf({ options }: Scheme, { density, pressure, u }: Fluid): Flow {
  const gamma = named("gamma", div(1, inverseGammaOf(u)));
  return {
    N: mul(density, gamma),
    H: mul(add(energyDensityOf(options, density, pressure), pressure), square(gamma)),
    pressure,
    u,
  };
}

function initialise(scheme: Scheme, signature: Signature): Kernel {
  const { options } = scheme;
  const solid = isObstacle(signature);
  const given = givenFluid(scheme, signature, solid);
  const values = [
    ...equilibria(scheme, flowOf(scheme, given), 1),
    ...(options.obstacles ? [given.density, given.pressure].map((value) => select(solid, value, 0)) : []),
    ...(options.diagnostics ? [0] : []),
  ];
  return {
    name: "initialise",
    purpose: "The equilibria of the given state, which is at rest within obstacles.",
    singleLane: true,
    body: [...given.demands, ...values.map((value, component) => store("f", component, value))],
  };
}

function openEnd(scheme: Scheme, signature: Signature): OpenEnd {
  const { options } = scheme;
  const f = range(POPULATIONS).map((q) => load("f", q));
  const flow = recover(scheme, f);
  const given = givenFluid(scheme, signature, NEVER);
  const enthalpy = add(energyDensityOf(options, given.density, given.pressure), given.pressure);
  const adiabaticIndex = options.eos === "ideal" ? parameter("gamma") : div(4, 3);
  return {
    inside: { density: mul(flow.N, inverseGammaOf(flow.u)), pressure: flow.pressure, u: flow.u },
    given,
    soundSpeed: named("soundSpeed", sqrt(div(mul(adiabaticIndex, given.pressure), enthalpy))),
    become(beyond) {
      const values = traded(f, equilibria(scheme, flow, 1), equilibria(scheme, flowOf(scheme, beyond), 1));
      return [...given.demands, ...values.map((value, q) => store("f", q, value))];
    },
  };
}

function streamAndCollide(scheme: Scheme): Kernel {
  const { options, links } = scheme;
  const f = [...pulled(links, 0), ...pulled(links, links.length)].map((arrived, q) =>
    named(`${q < links.length ? "f" : "g"}${q % links.length}`, arrived),
  );
  const held = [0, 1].map((n) => load("f", POPULATIONS + n));
  const solid = options.obstacles ? named("solid", less(0, held[0])) : NEVER;
  const free = recover(scheme, f);
  const { tau, demands } = relaxationTime(options, free);
  // An obstacle relaxes at once to its own state, whatever arrives.
  const flow = {
    N: select(solid, held[0], free.N),
    H: select(solid, add(energyDensityOf(options, held[0], held[1]), held[1]), free.H),
    pressure: select(solid, held[1], free.pressure),
    u: free.u.map((part) => select(solid, 0, part)),
  };
  const rate = named("rate", select(solid, 1, div(1, tau)));
  const unlessSolid = (statement: Statement): Statement =>
    statement.kind === "require" ? { ...statement, value: or(solid, statement.value) } : statement;
  const targets = equilibria(scheme, flow, rate);
  const departures = range(links.length).map((q) =>
    div(abs(sub(mul(rate, f[q]), targets[q])), add(abs(targets[q]), 1e-300)),
  );
  const values = [
    ...targets.map((target, q) => add(target, mul(named("kept", sub(1, rate)), f[q]))),
    ...(options.obstacles ? held : []),
    ...(options.diagnostics ? [select(solid, 0, max(...departures))] : []),
  ];
  return {
    name: "streamAndCollide",
    purpose: "Pulls both sets of populations from the neighbours and relaxes them (Eqs. 22 and 23).",
    manyStreams: true,
    body: [
      ...[...free.demands, ...demands].map(unlessSolid),
      ...values.map((value, component) => store("next", component, value)),
    ],
  };
}

function observe(scheme: Scheme, signature: Signature): Kernel {
  const { options } = scheme;
  const flow = recover(
    scheme,
    range(POPULATIONS).map((q) => load("f", q)),
  );
  const { N, pressure, u, energy, momentum } = flow;
  const [{ tau, demands }, density] = [relaxationTime(options, flow), named("density", mul(N, inverseGammaOf(u)))];
  const vectors = AXES.flatMap((axis, n) => [
    [`u${axis}`, u[n]],
    [`momentum${axis.toUpperCase()}`, momentum[n]],
  ]);
  const values = {
    ...{ density, pressure, tau, particles: N, energy, ...Object.fromEntries(vectors) },
    temperature: mul(temperatureScale(options), div(pressure, density)),
    energyDensity: energyDensityOf(options, density, pressure),
    obstacle: select(less(0, load("f", POPULATIONS)), 1, 0),
    inverseNup: load("f", POPULATIONS + 2 * Number(options.obstacles)),
  };
  return {
    name: "observe",
    purpose: "The fields of the fluid.",
    body: [...flow.demands, ...demands, ...report(signature, values)],
  };
}

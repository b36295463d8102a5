/**
 * The field `f` holds the 19 populations of particles and then the 19 of energy, just after their collision. Then come
 * the density and pressure at which an obstacle is held, 0 elsewhere, and the positivity bound, if the options ask for them.
 */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, input, isObstacle } from "../../engines/state.js";
import { div, dot, fact, fromPolynomial, less, max, mul, named, NEVER, or, parameter, select } from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { long } from "../../notation/longs.js";
import { deriveLattice, firstMoments, incomingLinks, type Link, pulled } from "../../numerics/cubic-lattice.js";
import { feed, type Fluid, holdPressure, type OpenEnd, traded } from "../../numerics/open-end.js";
import { solve } from "../../numerics/solve.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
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

/** The mass of a particle and the adiabatic index. */
const IDEAL = { m: parameter("mass"), Gamma: parameter("gamma") };

export function derive(options: RelativisticOptions, signature: Signature): Derivation {
  const { links } = deriveLattice("D3Q19");
  const scheme = { options, links, ...matchMoments(links) };
  const end = openEnd(scheme, signature);
  return assemble(signature, {
    components: POPULATIONS + 2 * Number(options.obstacles) + Number(options.diagnostics),
    initial: initialise(scheme, signature),
    observed: observe(scheme),
    often: true,
    alternate: "next",
    incoming: incomingLinks(links).map((side) => [...side, ...side.map((q) => q + links.length)]),
    boundaries: { feed: feed(end), pressure: holdPressure(end) },
    step: [clock(0), { kind: "ghosts" }, clock(1), streamAndCollide(scheme)],
  });
}

const stored = (): Expr[] => range(POPULATIONS).map((q) => load("f", q));

/** ε(n, P). */
function equationOfState({ eos }: RelativisticOptions): (n: Expr, P: Expr) => Expr {
  return eos === "ideal" ? (n, P) => formula({ n, P }, IDEAL)`m n + 1 / (Gamma - 1) * P` : (_, P) => mul(3, P);
}

const inverseGammaOf = (u: readonly Expr[]): Expr => formula({ u })`inverseGamma = sqrt(1 - dot(u, u))`;

/** All 38 equilibria, times `amount` (Eqs. 32 to 34). */
function equilibria({ options, links, f, g }: Scheme, flow: Flow, amount: Expr | number): Expr[] {
  const [N, H, P] = [flow.N, flow.H, flow.pressure].map((value) => mul(amount, value));
  const lattice = {
    c: options.latticeSpeed,
    e: links.map(({ velocity }) => velocity),
    w: links.map(({ weight }) => weight),
  };
  // Opposite links share the even part, and the odd part up to its sign.
  const { g0, vectors } = equations({ f, g, N, H, P, u: flow.u }, lattice)`
    v[i]      = 1 / c * u[i]
    ev[q]     = dot(e[q], v)
    slowP     = (1 / c)^2 P
    Hvv       = H dot(v, v)
    isotropic = sum(g.pressure slowP, g.speed Hvv)
    fEq[q]    = w[q] f.density N + w[q] f.flux N ev[q]
    gEq[q]    = w[q] isotropic + w[q] g.along H ev[q]^2 + w[q] g.flux H ev[q]
    g0        = w[0] sum(g.restEnthalpy H, g.restPressure P, g.restSlowPressure slowP, g.restSpeed Hvv)`;
  return [...vectors.fEq, ...vectors.gEq.with(0, g0)];
}

/** The flow that has the particles, energy and momentum of these populations. */
function recover(
  { options, links }: Scheme,
  f: readonly Expr[],
): Flow & { energy: Expr; momentum: Expr[]; demands: Statement[] } {
  const N = named("particles", firstMoments(links, f).total);
  const { total, flux } = firstMoments(links, f.slice(links.length));
  const E = named("energy", total);
  const M = vector({ c: options.latticeSpeed, flux })`momentum[i] = c flux[i]`;
  const MM = named("momentumSquared", dot(M, M));
  const advice = "; raise tau or latticeSpeed";
  const demands = [
    demand(less(0, N), "density", `is not a positive number${advice}`),
    demand(formula({ E, MM })`E > 0 and MM < E^2`, "velocity", `is not below that of light${advice}`),
  ];

  // The larger root, in the form that does not cancel when the gas is fast.
  const [c, b, a] = recoveryQuadratic().map((coefficient) => fromPolynomial(coefficient, { E, MM }));
  let P = formula({ a, b, c })`pressure = -2 c / (b + sqrt(b^2 - 4 a c))`;
  if (options.eos === "ideal") {
    const { values, converged } = solve("recovery", {
      start: { pressure: formula({ N, E }, IDEAL)`(Gamma - 1) (E - m N)` },
      pivoting: false,
      residuals: ([P]) => [
        formula({ N, E, MM, P, eps: equationOfState(options) })`
          inverseH = 1 / (E + P)
          n        = N sqrt(1 - MM inverseH^2)
          eps(n, P) - (E - MM inverseH)`,
      ],
      scales: ([P]) => [P],
    });
    P = named("pressure", values[0]);
    demands.push(
      demand(formula({ converged, P })`converged and P > 0`, "pressure", `has no positive solution${advice}`),
    );
  }
  const { H, vectors } = equations({ E, M, P })`
    H    = E + P
    u[i] = M[i] (1 / H)`;
  return { N, H, pressure: P, u: vectors.u, energy: E, momentum: M, demands };
}

/** The SI fixes h, c and the electronvolt exactly. */
const HBAR_C = fact(
  "hbarC",
  "hbar c in GeV fm",
  "SI, 9th edition",
  long()`6.62607015e-34 * 299792458 / (1.602176634e-25 * 2 pi)`,
  "6.62607015e-34*299792458/(1.602176634e-25*2*pi)",
);
const STATES = fact(
  "states",
  "n/T^3 of one kind of massless particle at fugacity 1",
  paper("Sec. V A"),
  long()`1 / pi^2`,
  "1/pi^2",
);

/** τ in steps, from η = 4 γ P c_l dx (τ - 1/2)/3 and s = n (4 - ln(n/n_eq)) (Sec. V A). */
function relaxationTime(options: RelativisticOptions, flow: Flow): { tau: Expr; demands: Statement[] } {
  if (options.relaxation === "tau") return { tau: parameter("tau"), demands: [] };
  const constants = { c: options.latticeSpeed, hbarC: options.units === "natural" ? 1 : HBAR_C, states: STATES };
  const given = { degeneracy: parameter("degeneracy"), etaOverS: parameter("etaOverS"), dx: parameter("dx") };
  const { tau, sOverN } = equations({ inverseGamma: inverseGammaOf(flow.u) }, flow, constants, given)`
    density  = N inverseGamma
    beta     = density / pressure
    fugacity = hbarC^3 / (states degeneracy) * density beta^3
    sOverN   = 4 - log(fugacity)
    tau      = 0.5 + 3 hbarC / (4 c) * etaOverS / dx * sOverN beta inverseGamma`;
  const reason = "is below 1/2, since the entropy of a gas this dense is negative; check the degeneracy and the units";
  return { tau, demands: [demand(less(0, sOverN), "tau", reason)] };
}

function givenFluid({ options }: Scheme, signature: Signature, solid: Expr): Fluid & { demands: Statement[] } {
  const [n, P, T] = ["density", "pressure", "temperature"].map((name) => input(signature, name));
  const u = AXES.map((axis) => select(solid, 0, input(signature, `u${axis}`)));
  const { density, pressure, isConsistent, isSlow } = equations({ n, P, T, u, scale: temperatureScale(options) })`
    heat         = T / scale
    density      = isFinite(n) ? n : isFinite(P) and isFinite(T) ? P / heat : 1
    pressure     = isFinite(P) ? P : isFinite(T) ? density heat : density
    isConsistent = not (isFinite(n) and isFinite(P) and isFinite(T))
    isSlow       = dot(u, u) < 1`;
  const demands = [
    demand(isConsistent, "temperature", "follows from density and pressure; give two of the three"),
    demand(isSlow, "velocity", "must be below that of light, 1"),
  ];
  return { density, pressure, u, demands };
}

function flowOf({ options }: Scheme, { density: n, pressure: P, u }: Fluid): Flow {
  const { N, H } = equations({ n, P, eps: equationOfState(options) })`
    gamma = 1 / ${inverseGammaOf(u)}
    N     = n gamma
    H     = (eps(n, P) + P) gamma^2`;
  return { N, H, pressure: P, u };
}

function initialise(scheme: Scheme, signature: Signature): Statement[] {
  const { options } = scheme;
  const solid = isObstacle(signature);
  const given = givenFluid(scheme, signature, solid);
  const values = [
    ...equilibria(scheme, flowOf(scheme, given), 1),
    ...(options.obstacles ? [given.density, given.pressure].map((value) => select(solid, value, 0)) : []),
    ...(options.diagnostics ? [0] : []),
  ];
  return [...given.demands, ...values.map((value, component) => store("f", component, value))];
}

function openEnd(scheme: Scheme, signature: Signature): OpenEnd {
  const { options } = scheme;
  const f = stored();
  const flow = recover(scheme, f);
  const given = givenFluid(scheme, signature, NEVER);
  const Gamma = options.eos === "ideal" ? IDEAL.Gamma : div(4, 3);
  return {
    inside: { density: mul(flow.N, inverseGammaOf(flow.u)), pressure: flow.pressure, u: flow.u },
    given,
    soundSpeed: formula({ Gamma, eps: equationOfState(options) }, given)`
      soundSpeed = sqrt(Gamma pressure / (eps(density, pressure) + pressure))`,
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
  const [n, P] = [0, 1].map((k) => load("f", POPULATIONS + k));
  const solid = options.obstacles ? formula({ n })`solid = n > 0` : NEVER;
  const free = recover(scheme, f);
  const { tau, demands } = relaxationTime(options, free);
  // An obstacle relaxes at once to its own state, whatever arrives.
  const { N, H, pressure, rate, vectors } = equations({ solid, n, P, free, tau, eps: equationOfState(options) })`
    N        = solid ? n : free.N
    H        = solid ? eps(n, P) + P : free.H
    pressure = solid ? P : free.pressure
    u[i]     = solid ? 0 : free.u[i]
    rate     = solid ? 1 : 1 / tau`;
  const unlessSolid = (statement: Statement): Statement =>
    statement.kind === "require" ? { ...statement, value: or(solid, statement.value) } : statement;
  const { relaxed, departure } = equations({
    f,
    rate,
    target: equilibria(scheme, { N, H, pressure, u: vectors.u }, rate),
  })`
    kept         = 1 - rate
    relaxed[q]   = target[q] + kept f[q]
    departure[q] = abs(rate f[q] - target[q]) / (abs(target[q]) + 1e-300)`.vectors;
  const values = [
    ...relaxed,
    ...(options.obstacles ? [n, P] : []),
    ...(options.diagnostics ? [select(solid, 0, max(...departure.slice(0, links.length)))] : []),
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

function observe(scheme: Scheme): Observed {
  const { options } = scheme;
  const flow = recover(scheme, stored());
  const { N, pressure, u, energy, momentum } = flow;
  const { tau, demands } = relaxationTime(options, flow);
  const density = formula({ N, inverseGamma: inverseGammaOf(u) })`density = N inverseGamma`;
  const values = {
    density,
    pressure,
    temperature: formula({ pressure, density, scale: temperatureScale(options) })`scale (pressure / density)`,
    energyDensity: equationOfState(options)(density, pressure),
    ...byAxis("u", u),
    tau,
    particles: N,
    energy,
    ...byAxis("momentum", momentum),
    obstacle: formula({ heldDensity: load("f", POPULATIONS) })`heldDensity > 0 ? 1 : 0`,
    inverseNup: load("f", POPULATIONS + 2 * Number(options.obstacles)),
  };
  return { checks: [...flow.demands, ...demands], values };
}

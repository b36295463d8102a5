import type { Signature } from "../../../runtime/description.js";
import { RANDOM_WORDS } from "../../../runtime/ensemble.js";
import { range } from "../../algebra/lists.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, gauge, givenState } from "../../engines/state.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import { add, and, div, dot, isFinite, less, max, min, mul, parameter, select } from "../../ir/build.js";
import { demand, load } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { pass } from "../../ir/pools.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { QuantumGas } from "../../numerics/quantum-gas.js";
import { halfCircle, Stream } from "../../numerics/random.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { blend, census, type Scales } from "./census.js";
import { CHAIN_LENGTH, keep, kept, PARTICLES, setVelocity, velocityOf } from "./chain.js";
import { Mesh } from "./mesh.js";
import { hasMesh, type ParticleOptions } from "./options.js";
import { trials, waitingTime } from "./trials.js";

/** In v²/T above the Fermi level: how far the mesh and the histogram reach unless told. */
const REACH = { mesh: 16, histogram: 20 };

export function derive(options: ParticleOptions, signature: Signature): Derivation {
  return assemble(signature, {
    solution: "chain",
    components: CHAIN_LENGTH,
    initial: initialise(options, signature),
    observed: observe(options, signature),
    often: true,
    step: [clock(1), trials(options), sample(options)],
  });
}

/** Two independent normal numbers, by Box and Muller's method. */
function normalPair(stream: Stream): Expr[] {
  const r = stream.uniform();
  const [cosine, sine] = halfCircle(stream.uniform());
  const { x, y } = equations({ r, cosine, sine })`
    radius = sqrt(-2 log(r))
    x      = radius (cosine^2 - sine^2)
    y      = 2 radius cosine sine`;
  return [x, y];
}

const NO_SUMS = { squares: 0, x: 0, y: 0, z: 0 };
type Sums = Record<keyof typeof NO_SUMS, Expr>;

/** The sums of v² and of v, with one more particle. */
const including = ({ squares, x, y, z }: Sums, v: readonly Expr[]): Sums => ({
  squares: add(squares, dot(v, v)),
  x: add(x, v[0]),
  y: add(y, v[1]),
  z: add(z, v[2]),
});

/** Step (a): a Maxwellian, shifted and scaled to no momentum and to this mean of v². */
function drawParticles(
  options: ParticleOptions,
  { meshWidth }: Scales,
  meanSquare: Expr,
): { stream: Stream; fastest: Expr } {
  const seeded = Stream.seeded(range(RANDOM_WORDS).map((k) => load("replica", k + 1)));
  const drawn = pass("drawn", PARTICLES, { ...NO_SUMS, ...seeded.terms }, (particle, sofar) => {
    const stream = Stream.at((term) => sofar[term]);
    const v = [...normalPair(stream), normalPair(stream)[0]];
    return { next: { ...including(sofar, v), ...stream.terms }, puts: setVelocity(particle, v) };
  });
  const mean = [drawn.x, drawn.y, drawn.z].map((sum) => div(sum, PARTICLES));
  const stretch = formula(drawn, {
    meanSquare,
    mean,
    N: PARTICLES,
  })`sqrt(meanSquare / (squares / N - dot(mean, mean)))`;
  const mesh = new Mesh(options, meshWidth);
  const { fastest } = pass("scaled", PARTICLES, { fastest: 0, stretch }, (particle, sofar) => {
    const v = vector(sofar, { v: velocityOf(particle), mean })`stretch (v[i] - mean[i])`;
    const counted = hasMesh(options) ? mesh.enter(mesh.sharesOf(v), 1) : [];
    return {
      next: { ...sofar, fastest: max(sofar.fastest, dot(v, v)) },
      puts: [...setVelocity(particle, v), ...counted],
    };
  });
  return { stream: Stream.at((term) => drawn[term]), fastest };
}

function initialise(options: ParticleOptions, signature: Signature): Statement[] {
  const { statistics } = options;
  const gas = new QuantumGas({
    dimensions: 3,
    statistics,
    states: 1,
    saturationAdvice: "raise it, or lower the density",
  });
  // The paper's exp(v²/T) is the usual exp(v²/2T) at half the temperature.
  const given = givenState(signature);
  const { density, pressure, temperature, alpha, demands } = gas.fromGiven({
    ...given,
    temperature: div(given.temperature, 2),
  });
  const asked = Object.fromEntries(
    ["meshWidth", "meshCells", "highestSpeed", "bins"].map((name) => [name, parameter(name)]),
  );
  const scope = { n: density, P: pressure, temperature, alpha, asked, REACH, isFermi: statistics === "fermi" };
  const { T, classicalT, meshWidth, binWidth } = equations(scope)`
    T            = 2 temperature
    classicalT   = 2 P / n
    fermiLevel   = isFermi ? max(alpha, 0) : 0
    meshWidth    = asked.meshWidth > 0 ? asked.meshWidth : 2 sqrt(T (fermiLevel + REACH.mesh)) / asked.meshCells
    highestSpeed = asked.highestSpeed > 0 ? asked.highestSpeed : sqrt(T (max(fermiLevel, 5) + REACH.histogram))
    binWidth     = highestSpeed / asked.bins`;
  const scales = { density, meshWidth, binWidth };
  const { stream, fastest } = drawParticles(options, scales, mul(1.5, classicalT));
  const sign = SIGNS[statistics];
  const curves = {
    equilibrium: (v2: Expr): Expr => formula({ v2, T, alpha, sign, isClassical: sign === 0 })`
      energy = v2 / T - alpha
      isClassical ? exp(-energy) : 1 / (expm1(energy) + (1 + sign))   # Eq. 4.10`,
    maxwellian: (v2: Expr): Expr => formula({ v2, n: density, T: classicalT })`n / (pi T)^(3/2) * exp(-(v2 / T))`,
  };
  const first = census(options, scales, { weight: 1, fastest, curves });
  const owed = waitingTime(options, stream);
  return [...demands, ...keep({ ...scales, ...first, owed, ...stream.terms })];
}

function sample(options: ParticleOptions): Kernel {
  const weight = formula({ samples: kept("samples") })`weight = 1 / (samples + 1)`;
  const scales = { density: kept("density"), meshWidth: kept("meshWidth"), binWidth: kept("binWidth") };
  const found = census(options, scales, { weight, fastest: 0 });
  // Until the burn-in is over, each sample replaces the one before it.
  const counts = formula()`${parameter("time")} - ${parameter("dt")} / 2 > ${parameter("burnIn")}`;
  return {
    name: "sample",
    purpose: "Tightens the bounds, and adds the present state to the averages.",
    body: keep({
      ...found,
      kurtosis: blend(kept("kurtosis"), found.kurtosis, weight),
      meanFrequency: blend(kept("meanFrequency"), kept("frequency"), weight),
      samples: select(counts, add(kept("samples"), 1), 0),
    }),
  };
}

/** What the gauges of the signature read. `variance` is the mean of v²/3. */
function resolution(options: ParticleOptions, { gauges = [] }: Signature, variance: Expr): Statement[] {
  const width = kept("meshWidth");
  const shares: Record<string, Expr> = {
    unbinned: kept("unbinned"),
    unmeshed: kept("unmeshed"),
    coarseMesh: formula({ width, variance })`width^2 / (12 variance)`,
    fineMesh: min(new Mesh(options, width).unit(kept("density")), 1),
  };
  return gauges.flatMap(({ name }) => gauge(name, shares[name], 1));
}

function observe(options: ParticleOptions, signature: Signature): Observed {
  const { squares, x, y, z } = pass("particle", PARTICLES, NO_SUMS, (particle, sofar) => ({
    next: including(sofar, velocityOf(particle)),
  }));
  const density = kept("density");
  const { pressure, energy, variance, vectors } = equations({ n: density, N: PARTICLES, squares, sums: [x, y, z] })`
    each        = n / N
    momentum[i] = each sums[i]
    pressure    = each squares / 3
    energy      = each / 2 * squares
    variance    = squares / (3 N)`;
  const averages = ["kurtosis", "squaredError", "hFunctional", "trials", "unbinned", "unmeshed"] as const;
  const values = {
    ...Object.fromEntries(averages.map((entry) => [entry, kept(entry)])),
    density,
    pressure,
    collisionFrequency: kept("meanFrequency"),
    mass: density,
    energy,
    ...byAxis("momentum", vectors.momentum),
  };
  return {
    checks: [
      demand(and(less(0, density), isFinite(density)), "density", "is not a positive number"),
      demand(isFinite(squares), "velocities", "are not all finite"),
    ],
    values,
    gauges: resolution(options, signature, variance),
  };
}

import type { Signature } from "../../../runtime/description.js";
import { RANDOM_WORDS } from "../../../runtime/ensemble.js";
import { range } from "../../algebra/lists.js";
import { SIGNS } from "../../exact/ideal-gas.js";
import {
  add,
  and,
  div,
  dot,
  isFinite,
  less,
  max,
  min,
  mul,
  named,
  neg,
  parameter,
  select,
  sqrt,
  square,
  sub,
} from "../../ir/build.js";
import { demand, load } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { pass } from "../../ir/pools.js";
import { halfPower, PI } from "../../ir/constants.js";
import { exp, expm1, log } from "../../ir/elementary.js";
import { QuantumGas } from "../../numerics/quantum-gas.js";
import { halfCircle, Stream } from "../../numerics/random.js";
import type { Derivation } from "../model.js";
import { byAxis, gauge, givenState, report } from "../state.js";
import { blend, census, type Scales } from "./census.js";
import { CHAIN_LENGTH, keep, kept, PARTICLES, setVelocity, velocityOf } from "./chain.js";
import { Mesh } from "./mesh.js";
import { hasMesh, type ParticleOptions } from "./options.js";
import { trials, waitingTime } from "./trials.js";

/** In v²/T above the Fermi level: how far the mesh and the histogram reach unless told. */
const [MESH_REACH, HISTOGRAM_REACH] = [16, 20];

export function derive(options: ParticleOptions, signature: Signature): Derivation {
  const steps = [trials(options), sample(options)];
  return {
    facts: [],
    kernels: [initialise(options, signature), ...steps, observe(options, signature)],
    fields: { chain: CHAIN_LENGTH },
    solution: "chain",
    boundaryRules: {},
    step: [{ kind: "clock", fraction: 1 }, ...steps.map(({ name }) => ({ kind: "run", kernel: name }) as const)],
  };
}

/** Two independent normal numbers, by Box and Muller's method. */
function normalPair(stream: Stream): Expr[] {
  const radius = sqrt(mul(-2, log(stream.uniform())));
  const [cosine, sine] = halfCircle(stream.uniform());
  return [mul(radius, sub(square(cosine), square(sine))), mul(2, radius, cosine, sine)];
}

const NO_SUMS = { squares: 0, x: 0, y: 0, z: 0 };
type Sums = Record<keyof typeof NO_SUMS, Expr>;

/** The sums of v² and of v, with one more particle. */
const including = ({ squares, x, y, z }: Sums, v: readonly Expr[]): Sums => ({
  squares: add(squares, dot(v, v)),
  ...{ x: add(x, v[0]), y: add(y, v[1]), z: add(z, v[2]) },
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
  const stretch = sqrt(div(meanSquare, sub(div(drawn.squares, PARTICLES), dot(mean, mean))));
  const mesh = new Mesh(options, meshWidth);
  const { fastest } = pass("scaled", PARTICLES, { fastest: 0, stretch }, (particle, sofar) => {
    const v = velocityOf(particle).map((part, axis) => mul(sofar.stretch, sub(part, mean[axis])));
    const counted = hasMesh(options) ? mesh.enter(mesh.sharesOf(v), 1) : [];
    return {
      next: { ...sofar, fastest: max(sofar.fastest, dot(v, v)) },
      puts: [...setVelocity(particle, v), ...counted],
    };
  });
  return { stream: Stream.at((term) => drawn[term]), fastest };
}

function initialise(options: ParticleOptions, signature: Signature): Kernel {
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
  const [T, classicalT] = [mul(2, temperature), div(mul(2, pressure), density)];

  const fermiLevel = statistics === "fermi" ? max(alpha, 0) : 0;
  const orElse = (name: string, usual: Expr): Expr => select(less(0, parameter(name)), parameter(name), usual);
  const highestSpeed = orElse("highestSpeed", sqrt(mul(T, add(max(fermiLevel, 5), HISTOGRAM_REACH))));
  const scales = {
    density,
    meshWidth: named(
      "meshWidth",
      orElse("meshWidth", div(mul(2, sqrt(mul(T, add(fermiLevel, MESH_REACH)))), parameter("meshCells"))),
    ),
    binWidth: named("binWidth", div(highestSpeed, parameter("bins"))),
  };
  const { stream, fastest } = drawParticles(options, scales, mul(1.5, classicalT));
  const curves = {
    equilibrium: (squared: Expr): Expr => {
      const energy = sub(div(squared, T), alpha);
      return statistics === "boltzmann" ? exp(neg(energy)) : div(1, add(expm1(energy), 1 + SIGNS[statistics]));
    },
    maxwellian: (squared: Expr): Expr =>
      mul(div(density, halfPower(mul(PI, classicalT), 1.5)), exp(neg(div(squared, classicalT)))),
  };
  const first = census(options, scales, { weight: 1, fastest, curves });
  const owed = waitingTime(options, stream);
  return {
    name: "initialise",
    purpose: "Draws the particles, and takes the first sample.",
    body: [...demands, ...keep({ ...scales, ...first, owed, ...stream.terms })],
  };
}

function sample(options: ParticleOptions): Kernel {
  const weight = named("weight", div(1, add(kept("samples"), 1)));
  const scales = { density: kept("density"), meshWidth: kept("meshWidth"), binWidth: kept("binWidth") };
  const found = census(options, scales, { weight, fastest: 0 });
  // Until the burn-in is over, each sample replaces the one before it.
  const counts = less(parameter("burnIn"), sub(parameter("time"), mul(0.5, parameter("dt"))));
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
    coarseMesh: div(square(width), mul(12, variance)),
    fineMesh: min(new Mesh(options, width).unit(kept("density")), 1),
  };
  return gauges.flatMap(({ name }) => gauge(name, shares[name], 1));
}

function observe(options: ParticleOptions, signature: Signature): Kernel {
  const { squares, x, y, z } = pass("particle", PARTICLES, NO_SUMS, (particle, sofar) => ({
    next: including(sofar, velocityOf(particle)),
  }));
  const density = kept("density");
  const each = named("each", div(density, PARTICLES));
  const values = {
    ...Object.fromEntries(
      (["kurtosis", "squaredError", "hFunctional", "trials", "unbinned", "unmeshed"] as const).map((entry) => [
        entry,
        kept(entry),
      ]),
    ),
    ...{ density, pressure: div(mul(each, squares), 3), collisionFrequency: kept("meanFrequency") },
    ...{
      mass: density,
      energy: mul(0.5, each, squares),
      ...byAxis(
        "momentum",
        [x, y, z].map((sum) => mul(each, sum)),
      ),
    },
  };
  return {
    name: "observe",
    purpose: "The totals of the particles, and the averages so far.",
    body: [
      demand(and(less(0, density), isFinite(density)), "density", "is not a positive number"),
      demand(isFinite(squares), "velocities", "are not all finite"),
      ...report(signature, values),
      ...resolution(options, signature, div(squares, mul(3, PARTICLES))),
    ],
  };
}

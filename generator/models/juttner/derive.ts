import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { collisionTerm, relax } from "../../engines/kinetic/relaxation.js";
import { streamsAt, transport } from "../../engines/kinetic/transport.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, input } from "../../engines/state.js";
import { mul, parameter, ZERO } from "../../ir/build.js";
import { demand, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { equations, formula } from "../../notation/graph.js";
import { FIRST_ORDER, imex, THIRD_ORDER } from "../../numerics/imex.js";
import { motionAt } from "../../numerics/motion.js";
import { RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import type { Derivation } from "../model.js";
import { bjorkenExpansion } from "./bjorken.js";
import { eachPopulation, type Kinetics, matched, present } from "./collisions.js";
import { Expansion } from "./expansion.js";
import { FreeGas } from "./free-gas.js";
import { Gas } from "./gas.js";
import { landauFrame } from "./landau.js";
import { deriveMomenta, mirrorImages } from "./momenta.js";
import type { JuttnerOptions } from "./options.js";
import { resolution } from "./resolution.js";

export function derive(options: JuttnerOptions, signature: Signature): Derivation {
  const { geometry, axes } = options;
  const momenta = deriveMomenta(options);
  const { energies, directions } = momenta;
  const gas = options.particles === "free" ? new FreeGas(options) : new Gas(options);
  const kinetics = { options, gas, expansion: new Expansion(options, momenta) };

  const velocities = directions.flatMap(({ cosines }) =>
    energies.map(({ speed }) => cosines.slice(0, axes).map((cosine) => fold(mul(speed, cosine)))),
  );
  const reconstruction = RECONSTRUCTIONS[options.transport === "weno5" ? "weno5" : "constant"];
  const streaming =
    geometry === "bjorken" ? bjorkenExpansion(momenta) : transport(streamsAt(velocities), reconstruction);
  const tableau = options.transport === "weno5" ? THIRD_ORDER : FIRST_ORDER;
  const { facts, step } = imex(tableau, velocities.length, [streaming], (h) => relax(matched(kinetics, h), h));
  return assemble(signature, {
    facts: [
      ...energies.flatMap(({ energy, weight }) => [energy, weight]),
      ...directions.flatMap(({ cosines, weight }) => [...cosines, weight]),
      ...facts,
    ],
    components: velocities.length,
    initial: initialise(kinetics, signature),
    observed: observe(kinetics),
    extras: { kernels: [collisionTerm(present(kinetics), "collisions")], fields: { collisions: velocities.length } },
    boundaries: { wall: { kind: "mirror", images: range(axes).map((axis) => mirrorImages(momenta, axis)) } },
    step,
  });
}

function initialise(kinetics: Kinetics, signature: Signature): Statement[] {
  const given = (name: string): Expr => input(signature, name);
  const u = range(kinetics.options.velocities).map((axis) => given(`u${"xyz"[axis]}`));
  const { variables, demands } = kinetics.gas.fromGiven({
    density: given("density"),
    pressure: given("pressure"),
    temperature: given("temperature"),
    chemicalPotential: given("chemicalPotential"),
  });
  return [
    demand(formula({ u })`dot(u, u) < 1`, "velocity", "must be below that of light, 1"),
    ...demands,
    ...eachPopulation(kinetics, variables, motionAt(u), (q, equilibrium) => [store("f", q, equilibrium)]),
  ];
}

function observe(kinetics: Kinetics): Observed {
  const { options, gas, expansion } = kinetics;
  const { mass, geometry } = options;
  const isFree = options.particles === "free";
  const frame = landauFrame(expansion.momenta, gas, mass);
  const { variables, motion, demands, particles, energy, momentum, stress, trace } = frame;
  const state = gas.at(variables);
  const { energyDensity, mu, stressXX, transversePressure, vectors } = equations(
    { mass, T: stress, trace },
    state,
    motion,
  )`
    energyDensity      = kinetic + mass density
    mu                 = alpha temperature + mass
    u[i]               = w[i] / gamma
    stressXX           = T[0][0] - (pressure + (energyDensity + pressure) w[0]^2)
    transversePressure = (trace - T[0][0]) / 2`;
  const inSpace = (parts: readonly Expr[]): Expr[] => range(3).map((axis) => parts[axis] ?? ZERO);
  const values = {
    density: isFree ? frame.density : state.density,
    pressure: state.pressure,
    temperature: state.temperature,
    condensate: state.condensate,
    chemicalPotential: isFree ? 0 : mu,
    energyDensity,
    ...byAxis("u", inSpace(vectors.u)),
    stressXX,
    longitudinalPressure: stress[0][0],
    transversePressure,
    particles: geometry === "bjorken" ? mul(parameter("time"), particles) : particles,
    energy,
    ...byAxis("momentum", inSpace(momentum)),
  };
  return { checks: [...demands, ...resolution(kinetics, frame)], values };
}

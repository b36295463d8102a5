import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import type { Additions } from "../../engines/additions.js";
import { driftOf, LOW_ORDER_DRIFT, paceUnder, STABLE_DRIFT } from "../../engines/kinetic/drift.js";
import { PhaseSpace } from "../../engines/kinetic/phase-space.js";
import { collisionTerm, relax } from "../../engines/kinetic/relaxation.js";
import { streamsAt, transport } from "../../engines/kinetic/transport.js";
import { continuations, diffuseWalls, type Wall } from "../../engines/kinetic/walls.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis, input } from "../../engines/state.js";
import { mul, parameter, ZERO } from "../../ir/build.js";
import { demand, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { fold } from "../../ir/fold.js";
import { equations, formula } from "../../notation/graph.js";
import type { Offset } from "../../numerics/geometry/mesh.js";
import { Side } from "../../numerics/geometry/sides.js";
import { FIRST_ORDER, imex, THIRD_ORDER } from "../../numerics/imex.js";
import { type Motion, motionAt } from "../../numerics/motion.js";
import { RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import type { Derivation } from "../model.js";
import { bjorkenExpansion } from "./bjorken.js";
import { eachPopulation, type Kinetics, matched, present } from "./collisions.js";
import { Expansion } from "./expansion.js";
import { FreeGas } from "./free-gas.js";
import { type Found, Gas } from "./gas.js";
import { landauFrame } from "./landau.js";
import { deriveMomenta, mirrorImages } from "./momenta.js";
import type { JuttnerOptions } from "./options.js";
import { juttnerSpace } from "./phase-space.js";
import { resolution } from "./resolution.js";

export function derive(options: JuttnerOptions, signature: Signature, additions: Additions): Derivation {
  const { geometry, axes } = options;
  const momenta = deriveMomenta(options);
  const { energies, directions } = momenta;
  const gas = options.particles === "free" ? new FreeGas(options) : new Gas(options);
  const kinetics = { options, gas, additions, expansion: new Expansion(options, momenta) };

  const velocities = directions.flatMap(({ cosines }) =>
    energies.map(({ speed }) => cosines.slice(0, axes).map((cosine) => fold(mul(speed, cosine)))),
  );
  const reconstruction = RECONSTRUCTIONS[options.transport === "weno5" ? "weno5" : "constant"];
  const streams = streamsAt(velocities);
  const streaming = geometry === "bjorken" ? bjorkenExpansion(momenta) : transport(streams, reconstruction);
  const phaseSpace = (): PhaseSpace => juttnerSpace(options, momenta, additions);
  const drift = additions.force && driftOf(phaseSpace(), false);
  const tableau = options.transport === "weno5" ? THIRD_ORDER : FIRST_ORDER;
  const { facts, step } = imex(tableau, velocities.length, [streaming, ...(drift ? [drift.term] : [])], (h) =>
    relax(matched(kinetics, h), h),
  );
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
    phaseSpace,
    boundaries: {
      wall: { kind: "mirror", images: range(axes).map((axis) => mirrorImages(momenta, axis)) },
      ...(axes > 0 && {
        diffuse: diffuseWalls(streams, signature, continuations(streams, signature), (side) =>
          wallOn(kinetics, signature, side),
        ),
      }),
    },
    step: [...paceUnder(drift, signature, tableau === THIRD_ORDER ? STABLE_DRIFT : LOW_ORDER_DRIFT), ...step],
  });
}

/** The state that the user gave for a cell or a boundary. */
function givenOn({ options, gas }: Kinetics, signature: Signature, offset?: Offset): Found & { motion: Motion } {
  const given = (name: string): Expr => input(signature, name, offset);
  const u = range(options.velocities).map((axis) => given(`u${"xyz"[axis]}`));
  const { variables, demands } = gas.fromGiven({
    density: given("density"),
    pressure: given("pressure"),
    temperature: given("temperature"),
    chemicalPotential: given("chemicalPotential"),
  });
  const isSlower = demand(formula({ u })`dot(u, u) < 1`, "velocity", "must be below that of light, 1");
  return { variables, motion: motionAt(u), demands: [isSlower, ...demands] };
}

function initialise(kinetics: Kinetics, signature: Signature): Statement[] {
  const { variables, motion, demands } = givenOn(kinetics, signature);
  return [...demands, ...eachPopulation(kinetics, variables, motion, (q, equilibrium) => [store("f", q, equilibrium)])];
}

/** A quantum gas that keeps its particles finds the wall's chemical potential. */
function wallOn(kinetics: Kinetics, signature: Signature, side: Side): Wall {
  const { options, gas, expansion } = kinetics;
  const { energies, directions } = expansion.momenta;
  const { variables, motion, demands } = givenOn(kinetics, signature, side.ghost(1));
  const isFitted = options.statistics !== "boltzmann" && options.particles === "conserved";
  const images = mirrorImages(expansion.momenta, side.axis);
  return {
    checks: demands,
    start: isFitted ? { theta: variables[0] } : {},
    emitterAt(theta) {
      const { moments } = gas.at(isFitted ? variables.with(0, theta) : variables, options.radialOrder);
      const projections = expansion.projections(moments, motion);
      return {
        carriers: range(energies.length * directions.length),
        weight: (row) => row.constant("radial.energy", (q) => energies[q % energies.length].energy),
        shape: (row) => expansion.population(row, projections, motion),
      };
    },
    imageOf: (q) => images[q] ?? q,
  };
}

function observe(kinetics: Kinetics): Observed {
  const { options, gas, expansion } = kinetics;
  const { mass, geometry } = options;
  const isFree = options.particles === "free";
  const frame = landauFrame(expansion.momenta, gas, mass);
  const { variables, motion, demands, particles, energy, momentum, stress, trace } = frame;
  const state = gas.at(variables);
  const { energyDensity, mu, idleStress, transversePressure, vectors, matrices } = equations(
    {
      mass,
      T: stress,
      trace,
      N: frame.current,
      n: frame.density,
      idle: Math.max(1, options.dimensions - stress.length),
      delta: stress.map((row, i) => row.map((_, j) => Number(i === j))),
    },
    state,
    motion,
  )`
    energyDensity      = kinetic + mass density
    mu                 = alpha temperature + mass
    u[i]               = w[i] / gamma
    enthalpy           = energyDensity + pressure
    excess[i][j]       = T[i][j] - (delta[i][j] pressure + enthalpy (w[i] w[j]))
    idleStress         = (trace - sum(T[k][k])) / idle - pressure   # along each axis that the gas is at rest in
    heatFlux[i]        = enthalpy (w[i] - N[i] / n)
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
    ...Object.fromEntries(
      range(3).flatMap((i) =>
        Object.entries(
          byAxis(
            `stress${"XYZ"[i]}`,
            range(3).map((j) => matrices.excess[i]?.[j] ?? (i === j ? idleStress : ZERO)),
          ),
        ),
      ),
    ),
    ...byAxis("heatFlux", inSpace(vectors.heatFlux)),
    longitudinalPressure: stress[0][0],
    transversePressure,
    particles: geometry === "bjorken" ? mul(parameter("time"), particles) : particles,
    energy,
    ...byAxis("momentum", inSpace(momentum)),
  };
  return { checks: [...demands, ...resolution(kinetics, frame)], values };
}

/**
 * The field `f` holds populations just after their collision. A step pulls them from the neighbours, collides them
 * and writes them to `next`, so each is read once and written once.
 */
import type { Signature } from "../../../runtime/description.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis } from "../../engines/state.js";
import { less, mul, named, parameter, withPartials, ZERO } from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import { differentiate } from "../../ir/differentiate.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { deriveLattice, incomingLinks, type Lattice, pulled } from "../../numerics/cubic-lattice.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { boundaries } from "./boundaries.js";
import { AXES, givenDensity, givenVelocity, moments, subsonic } from "./fluid.js";
import type { LatticeOptions } from "./options.js";

export function derive({ lattice: name, forced }: LatticeOptions, signature: Signature): Derivation {
  const lattice = deriveLattice(name);
  const { links } = lattice;
  const axes = AXES.slice(0, signature.axes);
  // The change of velocity in one step.
  const kick = axes.map((axis) =>
    forced ? named(`kick${axis.toUpperCase()}`, mul(parameter("dt"), parameter(`force${axis.toUpperCase()}`))) : ZERO,
  );
  return assemble(signature, {
    facts: [lattice.soundSpeedSquared],
    components: links.length,
    initial: initialise(lattice, signature, kick),
    observed: observe(lattice, kick),
    often: true,
    alternate: "next",
    incoming: incomingLinks(links),
    boundaries: boundaries(lattice, signature),
    step: [clock(0.5), { kind: "ghosts" }, clock(1), streamAndCollide(lattice, kick)],
  });
}

function positiveDensity(density: Expr): Statement {
  return demand(less(0, density), "density", "is not a positive number; lower the speeds or raise tau");
}

function initialise(lattice: Lattice, signature: Signature, kick: readonly Expr[]): Statement[] {
  const density = givenDensity(lattice, signature);
  const u = givenVelocity(signature);
  const after = vector({ u, kick })`u[i] + 0.5 kick[i]`;
  return [
    subsonic(lattice, u),
    ...lattice.links.map((link, q) => store("f", q, lattice.equilibrium(link, density, after))),
  ];
}

function streamAndCollide(lattice: Lattice, kick: readonly Expr[]): Kernel {
  const f = pulled(lattice.links, 0).map((population, q) => named(`f${q}`, population));
  const { density, u } = moments(lattice, f, kick, 0.5);
  // The force term of Guo, Zheng and Shi (2002) is the change of the equilibrium in the direction of the kick.
  const progress = withPartials(0, []);
  const kicked = u.map((component, axis) => withPartials(component, [{ of: progress, slope: kick[axis] }]));
  const stores = lattice.links.map((link, q) => {
    const equilibrium = (amount: Expr): Expr => lattice.equilibrium(link, amount, u);
    const forcing = (amount: Expr): Expr => differentiate([lattice.equilibrium(link, amount, kicked)], progress)[0];
    const relaxed = formula({ equilibrium, forcing, density, f: f[q], tau: parameter("tau") })`
      rate = 1 / tau
      kept = 1 - rate
      equilibrium(rate density) + forcing((1 - 0.5 rate) density) + kept f`;
    return store("next", q, relaxed);
  });
  return {
    name: "streamAndCollide",
    purpose: "Pulls the populations from the neighbours and relaxes them.",
    manyStreams: f.length > 9,
    body: [...stores, positiveDensity(density)],
  };
}

function observe(lattice: Lattice, kick: readonly Expr[]): Observed {
  const f = lattice.links.map((_, q) => load("f", q));
  const { density, u } = moments(lattice, f, kick, -0.5);
  const isSlow = formula({ density, u })`isFinite(density) and dot(u, u) < 1`;
  return {
    checks: [
      positiveDensity(density),
      demand(isSlow, "velocity", "has outrun the lattice; lower the speeds or raise tau"),
    ],
    values: {
      density,
      mass: density,
      pressure: mul(lattice.soundSpeedSquared, density),
      ...byAxis("u", u),
      ...byAxis("momentum", vector({ density, u })`density u[i]`),
    },
  };
}

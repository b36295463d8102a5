/**
 * The field `f` holds populations just after their collision. A step pulls them from the neighbours, collides them
 * and writes them to `next`, so each is read once and written once.
 */
import type { Signature } from "../../../runtime/description.js";
import { add, and, div, dot, isFinite, less, mul, named, parameter, sub, withPartials, ZERO } from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import { differentiate } from "../../ir/differentiate.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { deriveLattice, incomingLinks, type Lattice, pulled } from "../../numerics/cubic-lattice.js";
import { latticeStep } from "../../numerics/lattice-step.js";
import type { Derivation } from "../model.js";
import { report } from "../state.js";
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
  const { kernels, rules } = boundaries(lattice, signature);
  return {
    facts: [lattice.soundSpeedSquared],
    kernels: [
      initialise(lattice, signature, kick),
      streamAndCollide(lattice, kick),
      observe(lattice, signature, kick),
      ...kernels,
    ],
    fields: { f: links.length },
    solution: "f",
    alternate: "next",
    incoming: incomingLinks(links),
    boundaryRules: rules,
    step: latticeStep("streamAndCollide", 0.5),
  };
}

function positiveDensity(density: Expr): Statement {
  return demand(less(0, density), "density", "is not a positive number; lower the speeds or raise tau");
}

function initialise(lattice: Lattice, signature: Signature, kick: readonly Expr[]): Kernel {
  const density = givenDensity(lattice, signature);
  const u = givenVelocity(signature);
  const after = u.map((component, axis) => add(component, mul(0.5, kick[axis])));
  return {
    name: "initialise",
    purpose: "The equilibrium of the given density and velocity.",
    singleLane: true,
    body: [
      subsonic(lattice, u),
      ...lattice.links.map((link, q) => store("f", q, lattice.equilibrium(link, density, after))),
    ],
  };
}

function streamAndCollide(lattice: Lattice, kick: readonly Expr[]): Kernel {
  const f = pulled(lattice.links, 0).map((population, q) => named(`f${q}`, population));
  const { density, u } = moments(lattice, f, kick, 0.5);
  const rate = named("rate", div(1, parameter("tau")));
  const stores = lattice.links.map((link, q) => {
    // The force term of Guo, Zheng and Shi (2002) is the change of the equilibrium in the direction of the kick.
    const progress = withPartials(0, []);
    const moving = u.map((component, axis) => withPartials(component, [{ of: progress, slope: kick[axis] }]));
    const [forcing] = differentiate(
      [lattice.equilibrium(link, mul(sub(1, mul(0.5, rate)), density), moving)],
      progress,
    );
    return store(
      "next",
      q,
      add(lattice.equilibrium(link, mul(rate, density), u), forcing, mul(named("kept", sub(1, rate)), f[q])),
    );
  });
  return {
    name: "streamAndCollide",
    purpose: "Pulls the populations from the neighbours and relaxes them.",
    manyStreams: f.length > 9,
    body: [...stores, positiveDensity(density)],
  };
}

function observe(lattice: Lattice, signature: Signature, kick: readonly Expr[]): Kernel {
  const { density, u } = moments(
    lattice,
    lattice.links.map((_, q) => load("f", q)),
    kick,
    -0.5,
  );
  const vectors = u.flatMap((component, axis) => [
    [`u${AXES[axis]}`, component],
    [`momentum${AXES[axis].toUpperCase()}`, mul(density, component)],
  ]);
  return {
    name: "observe",
    purpose: "Density, pressure and velocity.",
    body: [
      positiveDensity(density),
      demand(
        and(isFinite(density), less(dot(u, u), 1)),
        "velocity",
        "has outrun the lattice; lower the speeds or raise tau",
      ),
      ...report(signature, {
        density,
        mass: density,
        pressure: mul(lattice.soundSpeedSquared, density),
        ...Object.fromEntries(vectors),
      }),
    ],
  };
}

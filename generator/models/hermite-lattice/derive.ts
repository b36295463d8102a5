/**
 * The field `f` holds populations just after their collision. A step pulls them from the neighbours, collides them
 * and writes them to `next`, so each is read once and written once.
 */
import type { Signature } from "../../../runtime/description.js";
import { parameterIn } from "../../engines/added.js";
import type { Additions } from "../../engines/additions.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { byAxis } from "../../engines/state.js";
import {
  add,
  less,
  mul,
  named,
  NEVER,
  type Operand,
  parameter,
  select,
  sub,
  withPartials,
  ZERO,
} from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import { differentiate } from "../../ir/differentiate.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { deriveLattice, incomingLinks, type Lattice, pulled } from "../../numerics/cubic-lattice.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { bodyKernels } from "./bodies.js";
import { boundaries } from "./boundaries.js";
import { cumulant, gaussian, remainder } from "./collisions.js";
import { AXES, givenDensity, givenVelocity, moments, subsonic } from "./fluid.js";
import type { LatticeOptions } from "./options.js";

interface Scheme {
  readonly options: LatticeOptions;
  readonly lattice: Lattice;
  /** The change of velocity in one step. */
  readonly kick: readonly Expr[];
  readonly additions: Additions;
}

export function derive(options: LatticeOptions, signature: Signature, additions: Additions): Derivation {
  const { lattice: name, forced, obstacles } = options;
  const lattice = deriveLattice(name);
  const { links } = lattice;
  const axes = AXES.slice(0, signature.axes);
  const kick = axes.map((axis) =>
    forced ? named(`kick${axis.toUpperCase()}`, mul(parameter("dt"), parameter(`force${axis.toUpperCase()}`))) : ZERO,
  );
  const scheme = { options, lattice, kick, additions };
  const [bounce, loads] = bodyKernels(lattice);
  return assemble(signature, {
    ...(obstacles && {
      kernels: [bounce, loads],
      fields: { solid: 1, cuts: links.length },
      bodies: { links: links.map(({ velocity }) => velocity), bounce: bounce.name, loads: loads.name },
      beforeLoads: [{ kind: "ghosts" }],
    }),
    facts: [lattice.soundSpeedSquared],
    components: links.length,
    initial: initialise(scheme, signature),
    observed: observe(scheme),
    often: true,
    alternate: "next",
    incoming: incomingLinks(links),
    boundaries: boundaries(lattice, signature),
    step: [clock(0.5), { kind: "ghosts" }, clock(1), streamAndCollide(scheme)],
  });
}

function positiveDensity(density: Expr): Statement {
  return demand(less(0, density), "density", "is not a positive number; lower the speeds or raise tau");
}

const solidOf = ({ obstacles }: LatticeOptions): Expr =>
  obstacles ? named("isSolid", less(0, load("solid", 0))) : NEVER;

function initialise({ options, lattice, kick }: Scheme, signature: Signature): Statement[] {
  const density = givenDensity(lattice, signature);
  const u = givenVelocity(signature);
  const after = vector({ u, kick })`u[i] + 0.5 kick[i]`;
  const f =
    options.collision === "cumulant"
      ? gaussian(lattice, density, after)
      : lattice.links.map((link) => lattice.equilibrium(link, density, after));
  return [subsonic(lattice, u), ...storesInto("f", options, lattice, f)];
}

/** A body holds fluid at rest, which no link reads. */
const storesInto = (field: string, options: LatticeOptions, { links }: Lattice, f: readonly Expr[]): Statement[] =>
  links.map(({ weight }, q) => store(field, q, select(solidOf(options), weight, f[q])));

function streamAndCollide({ options, lattice, kick, additions }: Scheme): Kernel {
  const { collision } = options;
  const f = pulled(lattice.links, 0).map((population, q) =>
    named(`f${q}`, q === 0 && options.obstacles ? add(population, parameter("owed")) : population),
  );
  const { density, u } = moments(lattice, f, kick, 0.5);
  const tau = parameterIn(additions, "tau", { density, pressure: mul(lattice.soundSpeedSquared, density) });
  // The force term of Guo, Zheng and Shi (2002) is the change of the equilibrium in the direction of the kick.
  const progress = withPartials(0, []);
  const kicked = u.map((component, axis) => withPartials(component, [{ of: progress, slope: kick[axis] }]));
  const links = lattice.links.map((link, q) => ({
    f: f[q],
    equilibrium: (amount: Expr): Expr => lattice.equilibrium(link, amount, u),
    forcing: (amount: Expr): Expr => differentiate([lattice.equilibrium(link, amount, kicked)], progress)[0],
  }));
  const collided = (): Expr[] => {
    if (collision === "cumulant") return cumulant(lattice, tau, f, kick);
    if (collision === "bgk")
      return links.map(
        (link) => formula(link, { density, tau })`
        rate = 1 / tau
        kept = 1 - rate
        equilibrium(rate density) + forcing((1 - 0.5 rate) density) + kept f`,
      );
    // Half the force acts before the collision, and half after it.
    const departure = links.map((link) => formula(link, { density })`f + forcing(0.5 density) - equilibrium(density)`);
    const left = remainder(lattice, collision, tau, departure);
    return links.map(
      (link, q) => formula(link, { density, left: left[q] })`equilibrium(density) + forcing(0.5 density) + left`,
    );
  };
  return {
    name: "streamAndCollide",
    purpose: "Pulls the populations from the neighbours and relaxes them.",
    manyStreams: f.length > 9,
    body: [...storesInto("next", options, lattice, collided()), positiveDensity(select(solidOf(options), 1, density))],
  };
}

function observe({ options, lattice, kick }: Scheme): Observed {
  const inFluid = (value: Operand): Expr => select(solidOf(options), 0, value);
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
      mass: inFluid(density),
      obstacle: sub(1, inFluid(1)),
      pressure: mul(lattice.soundSpeedSquared, density),
      ...byAxis("u", u.map(inFluid)),
      ...byAxis("momentum", vector({ density, u })`density u[i]`.map(inFluid)),
    },
  };
}

/**
 * Walls and inlets are halfway bounce-back: a population that would come from beyond is its opposite, turned round and
 * pushed by the momentum at the point where its link crosses the side (Ladd 1994). A slanted link crosses between two
 * cells, and takes the mean of theirs. The two links through one point then share one push along the side, which moves
 * mass from cell to cell and loses none. Where two walls meet, the gas is at rest.
 */
import { BORDER, type Signature } from "../../../runtime/description.js";
import { add, mul, named, parameter, sqrt } from "../../ir/build.js";
import { along, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { firstMoments, incomingLinks, type Lattice } from "../../numerics/cubic-lattice.js";
import { type Fluid, holdPressure, type OpenEnd, traded } from "../../numerics/open-end.js";
import type { Rules } from "../../plan/stage.js";
import { AXES, givenDensity, givenVelocity, subsonic } from "./fluid.js";

/** A link that enters through a side. Its offsets are from the cell that it reaches. */
interface Entry {
  readonly q: number;
  /** The ghost from which it is pulled. */
  readonly source: readonly number[];
  /** The cell in front of that ghost. */
  readonly neighbour: readonly number[];
  /** Its mirror image in the side. That leaves the grid, so its place in a ghost is free for a note. */
  readonly image: number;
}

type Body = (entries: readonly Entry[], behind: readonly number[]) => Statement[];

export function boundaries(lattice: Lattice, signature: Signature): Rules {
  const { links } = lattice;
  const f = links.map((_, q) => load("f", q));

  const still = forSides(lattice, "bounce", "Halfway bounce-back from a wall at rest", (entries) =>
    entries.map(({ q, source }) => store("f", q, f[links[q].opposite], source)),
  );
  const notes = forSides(lattice, "pushes", "Notes the pushes of a moving wall or an inlet", (entries, behind) => {
    const u = givenVelocity(signature, behind);
    const momentum = momentumBehind(lattice, signature, f, behind);
    const pushOf = (q: number): Expr =>
      formula({ momentum }, links[q], lattice)`2 weight / soundSpeedSquared * dot(velocity, momentum)`;
    return [
      subsonic(lattice, u, "of a wall or an inflow"),
      ...entries.map(({ q, image }) => store("f", image, pushOf(q), behind)),
    ];
  });
  const moving = forSides(lattice, "pushBack", "Halfway bounce-back with those pushes", (entries, behind) =>
    entries.map((entry) => store("f", entry.q, add(f[links[entry.q].opposite], push(entry, behind)), entry.source)),
  );
  const pushing = { kind: "link", notes, kernels: moving } as const;
  return { feed: pushing, wall: { ...pushing, still }, pressure: holdPressure(openEnd(lattice, signature, f)) };
}

function forSides(lattice: Lattice, name: string, purpose: string, body: Body): Kernel[] {
  const { links } = lattice;
  return incomingLinks(links).map((incoming, side) => {
    const axis = side >> 1;
    const end = side % 2 === 0 ? "Low" : "High";
    const entries = incoming.map((q): Entry => {
      const source = links[q].velocity.map((step) => -step);
      const mirrored = links[q].velocity.with(axis, source[axis]);
      const image = links.findIndex(({ velocity }) => velocity.every((step, n) => step === mirrored[n]));
      return { q, source, neighbour: source.with(axis, 0), image };
    });
    return {
      name: `${name}${end}${AXES[axis].toUpperCase()}`,
      purpose: `${purpose}, at the ${end.toLowerCase()} end of ${AXES[axis]}.`,
      singleLane: true,
      body: body(entries, along(axis, side % 2 === 0 ? -1 : 1) as number[]),
    };
  });
}

/**
 * A wall carries the gas beside it, and an inlet its own. In the first step an inlet goes only halfway there from the gas
 * beside it: a jolt would set off the lattice's mode that flips from cell to cell and step to step, which a slow flow hardly damps.
 */
function momentumBehind(lattice: Lattice, signature: Signature, f: readonly Expr[], behind: readonly number[]): Expr[] {
  const side = {
    border: load("border", 0, behind),
    given: givenDensity(lattice, signature, behind),
    u: givenVelocity(signature, behind),
  };
  const clock = { time: parameter("time"), start: parameter("start"), dt: parameter("dt") };
  return vector({ BORDER }, side, clock, firstMoments(lattice.links, f))`
    isWall      = border > BORDER.open
    density     = isWall ? total : given
    isOpening   = not isWall and time < start + dt
    momentum[i] = isOpening ? 0.5 (density u[i] + flux[i]) : density u[i]`;
}

/** A link through a corner has one cell beside it, and no push if both sides are walls. */
function push({ source, neighbour, image }: Entry, behind: readonly number[]): Expr {
  const own = load("f", image, behind);
  if (!neighbour.some(Boolean)) return own;
  const borders = { beside: load("border", 0, neighbour), behind: load("border", 0, behind) };
  return formula({ BORDER, own, other: load("f", image, source) }, borders)`
    betweenWalls = min(beside, behind) > BORDER.open
    beside > BORDER.none ? (betweenWalls ? 0 : own) : 0.5 (own + other)`;
}

function openEnd(lattice: Lattice, signature: Signature, f: readonly Expr[]): OpenEnd {
  const { links, soundSpeedSquared } = lattice;
  const isothermal = (density: Expr, u: readonly Expr[]): Fluid => ({
    density,
    pressure: mul(soundSpeedSquared, density),
    u,
  });
  const { total, flux } = firstMoments(links, f);
  const inside = isothermal(named("inside", total), vector({ flux, total })`flux[i] (1 / total)`);
  const equilibria = ({ density, u }: Fluid): Expr[] => links.map((link) => lattice.equilibrium(link, density, u));
  return {
    inside,
    given: isothermal(givenDensity(lattice, signature), givenVelocity(signature)),
    soundSpeed: sqrt(soundSpeedSquared),
    become: (beyond) => traded(f, equilibria(inside), equilibria(beyond)).map((value, q) => store("f", q, value)),
  };
}

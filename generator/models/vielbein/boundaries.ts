/**
 * Walls, mirrors, inlets and outlets (Secs. III F and VI C). Populations that leave the gas are extrapolated into the
 * ghosts, and those that enter are one equilibrium in all three. One stencil of WENO is then exactly smooth, or all
 * three agree, so the values at the face are known before the fluxes are. The density of the equilibrium is chosen so
 * that those very fluxes carry the right mass.
 */
import { range } from "../../algebra/lists.js";
import type { Rational } from "../../algebra/rational.js";
import { ductEnds, type DuctGas } from "../../engines/kinetic/duct.js";
import { leaving, type Stream } from "../../engines/kinetic/transport.js";
import { specularityOn, wallIsWarm } from "../../engines/kinetic/walls.js";
import { input } from "../../engines/state.js";
import { abs, div, dot, less, lessEqual, mul, named, ONE, or, select, sqrt, ZERO } from "../../ir/build.js";
import { demand, forEach, load, Row, store } from "../../ir/control.js";
import type { Expr, Index, Kernel, Statement } from "../../ir/expression.js";
import { formula } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { quarterTurn, type Vector } from "../../numerics/geometry/frame.js";
import { reportLoads } from "../../numerics/geometry/loads.js";
import { forSides, type Side } from "../../numerics/geometry/sides.js";
import { cardinal } from "../../numerics/weno.js";
import type { Rules } from "../../plan/stage.js";
import { eachEquilibrium, equilibriumOf } from "./equilibrium.js";
import { gasOf, givenGas, type Kinetics } from "./gas.js";

const GHOSTS = [1, 2, 3];

/** A side, with vectors split into their parts out of the gas and along it. */
class Boundary {
  /** That of the face, in the measure of the fluxes through it. */
  readonly area: Expr;
  private readonly inFrame: Vector;
  private readonly inSpace: Vector;

  constructor(
    readonly kinetics: Kinetics,
    readonly stream: Stream,
    readonly side: Side,
  ) {
    const face = kinetics.grid.face(side.axis, side.face);
    const size = named("faceSize", sqrt(dot(face, face)));
    this.area = mul(size, kinetics.grid.weight(side.ghost(1)));
    this.inFrame = face.map((part) => mul(side.outward, div(part, size)));
    this.inSpace = range(2).map((i) => side.normal[i] ?? ZERO);
  }

  split(cartesian: Vector): Vector {
    return split(this.inSpace, cartesian);
  }

  toFrame(parts: Vector): Vector {
    return joined(this.inFrame, parts);
  }

  toCartesian(components: Vector): Vector {
    return joined(this.inSpace, split(this.inFrame, components));
  }

  /** The part of the given velocity that runs along the side, in the frame. */
  get sliding(): Vector {
    return this.toFrame([ZERO, this.split(givenGas(this.kinetics.signature, this.side.ghost(1)).u)[1]]);
  }
}

const split = (normal: Vector, vector: Vector): Vector =>
  [normal, quarterTurn(normal)].map((unit) => dot(unit, vector));
const joined = (normal: Vector, parts: Vector): Vector =>
  range(2).map((i) => dot([normal[i], quarterTurn(normal)[i]], parts));

interface Emission {
  /** In the frame. */
  readonly u: Vector;
  readonly temperature: Expr;
  /** The mass that is to leave through the face in unit time. */
  readonly outflow: Expr;
  /** The cells from which leaving populations are extrapolated. */
  readonly cells: number;
  /** The share that is mirrored instead. */
  readonly specularity?: Expr;
}

/** Eqs. 3.30 to 3.34, and 6.33 to 6.37. */
function emit(
  { kinetics: { momenta }, stream, side }: Boundary,
  emission: Emission,
): { body: Statement[]; density: Expr } {
  const { u, temperature, outflow, cells, specularity = ZERO } = emission;
  const { statements, factor } = equilibriumOf(momenta, u, temperature);
  const shape = (row: Row<number>): Expr => mul(...momenta.placesOf(row).map((place, axis) => factor(axis, place)));
  const speed = (row: Row<number>): Expr => named("speed", mul(side.outward, stream.speed(row, side.face)));
  // The outermost cell is centred on 0, and the gas lies below it.
  const polynomials = cardinal(1 - cells, cells).toReversed();
  const componentOf = (row: Row<number>, distribution: number, isImage: boolean = false): Index =>
    row.index((q) => (isImage ? momenta.imageOf(q, side.axis) : q) + distribution * momenta.size);
  const sharesIn = (layer: number): Rational[] =>
    polynomials.map((polynomial) =>
      (layer === 0 ? polynomial.substitute("x", 0.5) : polynomial.integral("x", layer - 0.5, layer + 0.5)).toRational(),
    );
  const extrapolated = (row: Row<number>, layer: number, distribution: number, isImage?: boolean): Expr =>
    dot(
      sharesIn(layer),
      range(cells).map((depth) => load("f", componentOf(row, distribution, isImage), side.inner(depth))),
    );

  const node = new Row("q", range(momenta.size), true);
  const atFace = { w: momenta.weight(node), speed: speed(node), f: extrapolated(node, 0, 0), shape: shape(node) };
  const density = formula(atFace, { node, outflow })`
    arriving  = node.sum(w max(speed, 0) f)
    returning = node.sum(w max(-speed, 0) shape)
    emitted   = (arriving - outflow) / returning`;

  const fill = (row: Row<number>): Statement[] =>
    [density, mul(density, temperature)].flatMap((amount, distribution) =>
      GHOSTS.map((layer) => {
        const entering = formula({
          specularity,
          amount,
          shape: shape(row),
          image: extrapolated(row, 0, distribution, true),
        })`
          (1 - specularity) (amount shape) + specularity image`;
        // No stencil of a leaving population reaches the last ghost.
        const value =
          layer === GHOSTS.length
            ? entering
            : select(less(speed(row), 0), entering, extrapolated(row, layer, distribution));
        return store("f", componentOf(row, distribution), value, side.ghost(layer));
      }),
    );
  return { body: [...statements, forEach("q", range(momenta.size), fill, true)], density };
}

function wall(boundary: Boundary): Statement[] {
  const temperature = input(boundary.kinetics.signature, "temperature", boundary.side.ghost(1));
  const specularity = specularityOn(boundary.kinetics.signature, boundary.side);
  const isNormal = less(abs(boundary.toFrame([ONE, ZERO])[1 - boundary.side.axis]), 1e-6);
  return [
    wallIsWarm(temperature),
    demand(
      or(lessEqual(specularity, 0), isNormal),
      "specularity",
      "needs a wall that is normal to the momentum of its own axis",
    ),
    ...emit(boundary, { u: boundary.sliding, temperature, outflow: ZERO, cells: 3, specularity }).body,
  ];
}

function opening(boundary: Boundary): Statement[] {
  const given = givenGas(boundary.kinetics.signature, boundary.side.ghost(1));
  const parts = boundary.split(given.u);
  const outflow = mul(given.density, parts[0], boundary.area);
  const { body, density } = emit(boundary, {
    u: boundary.toFrame(parts),
    temperature: given.temperature,
    outflow,
    cells: 1,
  });
  return [...body, demand(less(0, density), "outlet", "is to let out more gas than reaches it; lower its flow rate")];
}

/** Eq. 6.39. */
function mirror({ kinetics: { momenta }, side }: Boundary): Statement[] {
  const reflect = (row: Row<number>): Statement[] => {
    const image = row.index((q) => momenta.imageOf(q, side.axis));
    return GHOSTS.map((layer) => store("f", own(row), load("f", image, side.inner(layer - 1)), side.ghost(layer)));
  };
  return [forEach("q", range(momenta.populations), reflect, true)];
}

/** @param velocity That of the wall, in the frame. */
function loads(boundary: Boundary, velocity: Vector): Statement[] {
  const { kinetics, stream, side, area } = boundary;
  const { momenta, signature } = kinetics;
  const [plane, normal] = [0, momenta.size].map(
    (first) => new Row("q", range(momenta.populations).slice(first, first + momenta.size), true),
  );
  const flux = (row: Row<number>, carried: Expr | number): Expr =>
    div(row.sum(mul(carried, momenta.weight(row), leaving(stream, side, row))), area);
  const p = momenta.momentum(plane);
  const fluxes = {
    mass: flux(plane, 1),
    momentum: boundary.toCartesian(p.map((part) => flux(plane, part))),
    energy: formula({ flux, plane, normal, p })`0.5 (flux(plane, dot(p, p)) + flux(normal, 1))`,
  };
  return reportLoads(signature, side, fluxes, boundary.toCartesian(velocity));
}

export function boundaries(kinetics: Kinetics, streams: readonly Stream[]): Rules {
  const sides = (
    name: string,
    purpose: string,
    body: (boundary: Boundary) => Statement[],
    seldom?: boolean,
  ): Kernel[] =>
    forSides(
      kinetics.grid.mesh,
      name,
      purpose,
      (side) => body(new Boundary(kinetics, streams[side.axis], side)),
      seldom,
    );
  const open = { kind: "link", kernels: sides("opening", "Lets gas through at the given rate.", opening) } as const;
  return {
    wall: {
      kind: "link",
      kernels: sides("wall", "Gives back, in equilibrium with the wall, the mass that reaches it.", wall),
      loads: sides(
        "wallLoads",
        "What the fluxes carry into a wall.",
        (boundary) => loads(boundary, boundary.sliding),
        true,
      ),
    },
    specular: {
      kind: "link",
      kernels: sides("mirror", "Reverses the momentum normal to a side.", mirror),
      loads: sides(
        "mirrorLoads",
        "What the fluxes carry into a mirror.",
        (boundary) => loads(boundary, [ZERO, ZERO]),
        true,
      ),
    },
    inlet: open,
    outlet: open,
    ...ductEnds(kinetics.signature, () => gasAtEnd(kinetics)),
  };
}

function gasAtEnd(kinetics: Kinetics): DuctGas {
  const [inside, given] = [gasOf(kinetics), givenGas(kinetics.signature)].map((gas) => ({
    ...gas,
    pressure: mul(gas.density, gas.temperature),
  }));
  return {
    inside,
    given,
    freedoms: 3,
    populations: kinetics.momenta.populations,
    equilibrium: (density, u) =>
      eachEquilibrium(kinetics.momenta, { ...given, density, u }, (q, value) => [store("f", q, value)]),
  };
}

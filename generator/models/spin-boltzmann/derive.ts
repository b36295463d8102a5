/** The step of Sec. 4: half a step of transport, a midpoint step of collisions and precession, and transport again. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { streamsAt, transport } from "../../engines/kinetic/transport.js";
import { assemble } from "../../engines/solver.js";
import { abs, and, less, mul, ONE, parameter, ZERO } from "../../ir/build.js";
import { along, demand, forEach, load, reduce, Row, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { populationsUnder } from "../../numerics/evolution.js";
import { RECONSTRUCTIONS } from "../../numerics/reconstruction.js";
import { forwardStep } from "../../numerics/runge-kutta.js";
import { clock, type Stage } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { collide } from "./collision.js";
import { radiiOf } from "./multipliers.js";
import { eigenvaluesOf, observe } from "./observe.js";
import type { SpinOptions } from "./options.js";
import { cross, givenAt, Nodes } from "./states.js";
import { termsOf } from "./terms.js";

/** An eigenvalue counts as outside [0, 1] once it is this far out. */
const ROUNDING = 1e-9;
/** One of this size is taken for a blow-up. */
const BLOWN_UP = 1e3;

const eachNode = (nodes: readonly number[], body: (row: Row<number>) => readonly Statement[]): Statement =>
  forEach("node", nodes, body, true);

export function derive(options: SpinOptions, signature: Signature): Derivation {
  const nodes = new Nodes(options);
  const terms = termsOf(options);
  const count = 4 * nodes.all.length;
  const [lift, half, whole] = midpoint(nodes);
  const sharing: Stage = { kind: "share", kernel: collide(options, terms), from: "stage", into: "collisions" };
  const collisions = [lift, sharing, half, clock(0.5), sharing, whole];

  const streams = streamsAt(range(count).map((q) => [nodes.speedOf(q, 0)]));
  const streaming = transport(streams, RECONSTRUCTIONS.minmod, mul(0.5, parameter("dt")));
  const onLine = <T>(...items: readonly T[]): readonly T[] => (options.axes > 0 ? items : []);
  const flight = onLine(
    ...forwardStep(populationsUnder([streaming], count, 0.5), "stream", "Half a step of transport, Eq. 67."),
  );
  const walls = onLine(0, 1).map((side) => maxwellWall(options, signature, nodes, side));
  return assemble(signature, {
    facts: [
      ...[...terms.forms.flatMap(({ products, uses }) => [...products, ...uses]), ...terms.triples].map(
        ({ coefficient }) => coefficient,
      ),
      ...radiiOf(options.radii).flatMap(({ node, weight }) => [node, weight]),
    ],
    components: count,
    fields: { collisions: 2 * count },
    initial: initialise(signature, nodes),
    observed: observe(nodes),
    boundaries: { dirichlet: { kind: "fill", kernel: "initialise" }, maxwell: { kind: "link", kernels: walls } },
    step: [clock(0), ...flight, ...collisions, ...flight],
  });
}

function initialise(signature: Signature, nodes: Nodes): Statement[] {
  const body = eachNode(nodes.all, (row) => {
    const { w, demands } = givenAt(signature, nodes, row);
    return [...demands, ...w.map((part, k) => store("f", nodes.at(row, k), part))];
  });
  return [body];
}

/** The field `stage` holds the real parts of the state whose collisions are wanted, and then the imaginary parts. */
function midpoint(nodes: Nodes): Kernel[] {
  const field = [..."XYZ"].map((axis) => mul(2, parameter(`field${axis}`)));
  /** Eq. 1 without transport. By Eq. 38, the field turns the vector part at the rate 2B. */
  const rate = (row: Row<number>, first: number): Expr[] => {
    const turning = [ZERO, ...cross(field, nodes.matrix("stage", row, first).slice(1))];
    return vector({ C: nodes.matrix("collisions", row, first), turning })`C[i] + turning[i]`;
  };
  const kernel = (name: string, purpose: string, body: (row: Row<number>, w: Expr[]) => Statement[]): Kernel => ({
    name,
    purpose,
    body: [eachNode(nodes.all, (row) => body(row, nodes.matrix("f", row)))],
  });
  const into = (target: string, row: Row<number>, values: readonly Expr[]): Statement[] =>
    values.map((value, k) => store(target, nodes.at(row, k), value));
  const dt = parameter("dt");
  const complex = (w: readonly Expr[]): Expr[] => [...w, ...w.map(() => ZERO)];
  return [
    kernel("lift", "Makes the solution the stage, and counts its eigenvalues outside [0, 1].", (row, w) => {
      const excesses = vector({ lambda: eigenvaluesOf(w) })`abs(lambda[i] - 1/2) - 1/2`;
      return [
        demand(and(...excesses.map((excess) => less(excess, BLOWN_UP))), "w", "has blown up; shorten time.dt"),
        reduce("clippedEigenvalues", "sum", formula({ excesses, ROUNDING })`sum(excesses[i] <= ROUNDING ? 0 : 1)`),
        ...into("stage", row, complex(w)),
      ];
    }),
    kernel("halfStep", "The stage at the middle of the step.", (row, w) =>
      into(
        "stage",
        row,
        vector({ w: complex(w), dt, rate: [...rate(row, 0), ...rate(row, 4)] })`w[i] + dt / 2 * rate[i]`,
      ),
    ),
    kernel("wholeStep", "The real part of the whole step.", (row, w) =>
      into("f", row, vector({ w, dt, rate: rate(row, 0) })`w[i] + dt rate[i]`),
    ),
  ];
}

/**
 * Eqs. 24 to 29. Both ghosts are alike, so no slope is taken across the wall, and its fluxes are those summed here. What
 * is not reflected is emitted diffusely. That includes the velocity -L, which has no mirror image on the grid.
 */
function maxwellWall({ modes }: SpinOptions, signature: Signature, nodes: Nodes, side: number): Kernel {
  const outward = side === 0 ? -1 : 1;
  const isIncoming = (q: number): boolean => nodes.speedOf(q, 0).value.times(outward).lt(0);
  const incoming = nodes.all.filter(isIncoming);
  const others = nodes.all.filter((q) => !isIncoming(q));
  const emitted = (row: Row<number>): ReturnType<typeof givenAt> & { reflected: Expr[] } => {
    const given = givenAt(signature, nodes, row, along(0, outward));
    const hasImage = row.constant("hasImage", (q) => (q % modes === 0 ? ZERO : ONE));
    const image = (q: number): number => q - (q % modes) + ((modes - (q % modes)) % modes);
    const mirrored = range(4).map((k) => load("f", nodes.at(row, k, image)));
    const scope = {
      hasImage,
      accommodation: given.value("accommodation"),
      specularity: given.value("specularity"),
      mirrored,
    };
    return { ...given, reflected: vector(scope)`hasImage (1 - accommodation (1 - specularity)) mirrored[i]` };
  };
  const flux = (over: readonly number[], of: (row: Row<number>) => Expr): Expr => {
    const row = new Row("node", over, true);
    return row.sum(mul(abs(nodes.velocity(row)[0]), of(row)));
  };
  const { capacity, scale } = equations()`
    arriving  = ${flux(others, (row) => nodes.matrix("f", row)[0])}
    reflected = ${flux(incoming, (row) => emitted(row).reflected[0])}
    capacity  = ${flux(incoming, (row) => emitted(row).w[0])}
    scale     = (arriving - reflected) / capacity`;
  const toGhosts = (row: Row<number>, w: readonly Expr[]): Statement[] =>
    [1, 2].flatMap((layer) => w.map((part, k) => store("f", nodes.at(row, k), part, along(0, layer * outward))));
  return {
    name: side === 0 ? "wallLow" : "wallHigh",
    purpose: "The ghost cells behind a Maxwell wall.",
    singleLane: true,
    body: [
      demand(less(0, capacity), "maxwell", "needs a state that has particles leaving the wall"),
      eachNode(incoming, (row) => {
        const { w, reflected, demands } = emitted(row);
        return [...demands, ...toGhosts(row, vector({ reflected, scale, w })`reflected[i] + scale w[i]`)];
      }),
      eachNode(others, (row) => toGhosts(row, nodes.matrix("f", row))),
    ],
  };
}

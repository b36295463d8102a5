/** A step goes from the centres of the cells to their edges, and back. */
import type { Signature } from "../../../runtime/description.js";
import { assemble, type Observed } from "../../engines/solver.js";
import { input } from "../../engines/state.js";
import { fromPolynomial, lessEqual, mul, named, parameter } from "../../ir/build.js";
import { demand, load, store } from "../../ir/control.js";
import type { Expr, Kernel, Statement } from "../../ir/expression.js";
import { equations, formula, vector } from "../../notation/graph.js";
import { TIME } from "../../numerics/relativistic/gas.js";
import { givenMotion } from "../../numerics/relativistic/given.js";
import { clock } from "../../plan/stage.js";
import type { Derivation } from "../model.js";
import { courantAlong } from "../ultrarelativistic/flight.js";
import { demandTimelike, stressOf } from "../ultrarelativistic/fluid.js";
import { eigenFacts } from "./eigensystem.js";
import type { RadialOptions } from "./options.js";
import { balance, balanceOnAxis, imbalance, type Point, shell } from "./triangle.js";

const [CENTRE, LOW_EDGE] = [0, 1].map((k) => load("position", k));
const DX = parameter("dx");
const COURANT = courantAlong(0);
const [AT_EDGE, AT_CENTRE] = [0, 1];
const TOUCHES_AXIS = named("touchesAxis", lessEqual(LOW_EDGE, 0));

const pointAt = (field: string, offset: number): Point => [
  load(field, 0, [offset]),
  load(field, 1, [offset]),
  load(field, 2, [offset]),
];
const storePoint = (field: string, point: readonly Expr[]): Statement[] =>
  point.map((value, k) => store(field, k, value));
const checked = (point: Point): Statement => demandTimelike(point.slice(0, 2));

export function derive({ dimensions }: RadialOptions, signature: Signature): Derivation {
  return assemble(signature, {
    facts: eigenFacts(dimensions),
    kernels: geometry(dimensions),
    fields: { imbalance: 2 },
    solution: "centres",
    components: 3,
    initial: initialise(signature),
    observed: observe(dimensions),
    boundaries: { wall: { kind: "mirror", images: [[0, 1, 2]], reversed: [1] } },
    step: [clock(0), toEdges(), toCentres()],
  });
}

function geometry(dimensions: number): Kernel[] {
  const [low, high] = [0, 1].map((k) => load("place", k));
  const measure = {
    name: "measure",
    purpose: "The radii of each cell's centre and of its inner edge, and q at the edge.",
    seldom: true,
    body: [
      ...storePoint("position", [formula({ low, high })`0.5 (low + high)`, low]),
      store("imbalance", AT_EDGE, imbalance(dimensions, low, DX)),
    ],
  };
  const inspect = {
    name: "inspect",
    purpose: "q at each centre, which must not lie across the axis.",
    seldom: true,
    body: [
      demand(lessEqual(mul(0.5 - 1e-9, DX), CENTRE), "x", "is the radius, so the grid must not start below 0"),
      store("imbalance", AT_CENTRE, imbalance(dimensions, CENTRE, DX)),
    ],
  };
  return [measure, inspect];
}

function toEdges(): Kernel {
  const [inner, outer] = [-1, 0].map((offset) => pointAt("centres", offset));
  const offAxis = balance(inner, outer, load("imbalance", AT_EDGE), COURANT);
  const onAxis = balanceOnAxis(outer, COURANT);
  return {
    name: "toEdges",
    purpose: "Half a step, to the inner edge of each cell.",
    body: storePoint("edges", vector({ TOUCHES_AXIS, onAxis, offAxis })`TOUCHES_AXIS ? onAxis[i] : offAxis[i]`),
  };
}

function toCentres(): Kernel {
  const point = balance(pointAt("edges", 0), pointAt("edges", 1), load("imbalance", AT_CENTRE), COURANT);
  return {
    name: "toCentres",
    purpose: "Half a step, back to the centre of each cell.",
    body: [checked(point), ...storePoint("centres", point)],
  };
}

function initialise(signature: Signature): Statement[] {
  const pressure = input(signature, "pressure");
  const { u, isSlowerThanLight } = givenMotion((name) => input(signature, name), 1);
  const [a, b] = stressOf({ pressure, u }, TIME);
  return [isSlowerThanLight, checked([a, b, pressure]), ...storePoint("centres", [a, b, pressure])];
}

function observe(dimensions: number): Observed {
  const point = pointAt("centres", 0);
  const [a, b, p] = point;
  const [, , onAxis] = balanceOnAxis(point, COURANT);
  const mean = fromPolynomial(shell(dimensions, -0.5, 0.5), { x: CENTRE, dx: DX });
  const { ux, energy, axisPressure } = equations({ a, b, p, onAxis, mean, d: dimensions, dx: DX, TOUCHES_AXIS })`
    ux           = b / (a + p)
    energy       = 2 (d - 1) pi mean a
    axisPressure = TOUCHES_AXIS ? onAxis / dx : 0   # totals are multiplied by dx`;
  return { checks: [checked(point)], values: { pressure: p, ux, energy, axisPressure } };
}

/** Diffuse walls (Eqs. 52 and 53), mirrors and the far field. */
import type { Signature } from "../../../runtime/description.js";
import { range } from "../../algebra/lists.js";
import { ductEnds, type DuctGas } from "../../engines/kinetic/duct.js";
import {
  emitDiffusely,
  type Emitter,
  leaving,
  type Mirroring,
  type Stream,
  wallDensity,
} from "../../engines/kinetic/transport.js";
import { continued, specularityOn, wallIsWarm } from "../../engines/kinetic/walls.js";
import { input } from "../../engines/state.js";
import { abs, div, less, lessEqual, mul, NEVER, or, select, ZERO } from "../../ir/build.js";
import { demand, forEach, load, Row, store } from "../../ir/control.js";
import type { Expr, Statement } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { reportLoads } from "../../numerics/geometry/loads.js";
import { forSides, type Side } from "../../numerics/geometry/sides.js";
import type { Rules } from "../../plan/stage.js";
import type { Gas } from "./gas.js";

/** A mirror counts as lying along an axis if its normal leans by less than this. */
const LEANING = 1e-9;

export function boundaries(gas: Gas, signature: Signature, streams: readonly Stream[]): Rules {
  const [{ mesh }] = streams;
  const layers = range(signature.ghosts).map((n) => n + 1);
  const eachPopulation = (body: (row: Row<number>) => Statement[]): Statement =>
    forEach("q", range(gas.size), body, true);
  const valueOn =
    (side: Side) =>
    (name: string): Expr =>
      input(signature, name, side.ghost(1));

  const ghosts = (side: Side, entering: (row: Row<number>, depth: number) => Expr): Statement =>
    eachPopulation((row) => {
      const leaves = less(0, mul(side.outward, streams[side.axis].speed(row, side.face)));
      return continued(side, layers.length, row).map((value, n) =>
        store("f", own(row), select(leaves, value, entering(row, n)), side.ghost(n + 1)),
      );
    });

  const wallOf = (side: Side): Emitter & { statements: readonly Statement[]; velocity: Expr[] } => {
    const given = range(gas.grid.dimensions).map((axis) => valueOn(side)(`u${"xy"[axis]}`));
    const n = given.map((_, axis) => side.normal[axis] ?? ZERO);
    const velocity = vector({ given, n })`given[i] - dot(given, n) n[i]`;
    const { statements, at } = gas.equilibrium(velocity, valueOn(side)("temperature"));
    return {
      statements,
      velocity,
      carriers: range(gas.massive.length * gas.grid.size),
      weight: (row) => gas.weights(row).mass,
      shape: at,
    };
  };

  const mirroring = (side: Side): Mirroring => ({
    share: specularityOn(signature, side),
    imageOf: (q) => gas.grid.imageOf(q, side.axis),
  });
  const wall = forSides(mesh, "wall", "The ghosts behind a diffuse wall.", (side) => {
    const emitter = wallOf(side);
    const density = wallDensity(streams[side.axis], side, emitter, (row, speed) => mul(speed, load("f", own(row))));
    const { share, imageOf } = mirroring(side);
    const entering = (row: Row<number>, depth: number): Expr =>
      formula({
        share,
        density,
        shape: emitter.shape(row),
        image: load("f", row.index(imageOf), side.inner(depth)),
      })`(1 - share) (density shape) + share image`;
    const hasImages =
      side.axis === 0 && gas.options.centre !== 0 ? NEVER : less(1 - LEANING, abs(side.normal[side.axis]));
    return [
      wallIsWarm(valueOn(side)("temperature")),
      demand(
        or(lessEqual(share, 0), hasImages),
        "specularity",
        "needs a wall across its own axis, and options.centre at 0",
      ),
      ...emitter.statements,
      ghosts(side, entering),
    ];
  });
  const faces = forSides(mesh, "emit", "What a diffuse wall gives back.", (side) => {
    const emitter = wallOf(side);
    return [...emitter.statements, emitDiffusely(streams[side.axis], side, emitter, mirroring(side))];
  });
  const loads = forSides(mesh, "loads", "What the gas does to a diffuse wall.", (side) => {
    const row = new Row("q", range(gas.size), true);
    const { mass, hidden } = gas.weights(row);
    const v = gas.velocity(row);
    const through = (weight: Expr): Expr =>
      div(row.sum(mul(weight, leaving(streams[side.axis], side, row))), side.area);
    const fluxes = {
      mass: through(mass),
      momentum: v.map((part) => through(mul(mass, part))),
      energy: through(formula({ mass, hidden, v })`0.5 (mass dot(v, v) + hidden)`),
    };
    return reportLoads(signature, side, fluxes, wallOf(side).velocity);
  });
  const inflow = forSides(mesh, "inflow", "The ghosts beyond an open boundary.", (side) => {
    const { statements, at } = gas.given(valueOn(side));
    return [...statements, ghosts(side, at)];
  });
  const specular = forSides(mesh, "mirror", "The ghosts behind a mirror.", (side) => {
    const [nx, ny = ZERO] = side.normal;
    const acrossX = gas.options.centre === 0 ? less(abs(ny), LEANING) : NEVER;
    const acrossY = less(abs(nx), LEANING);
    const imageAt = (row: Row<number>, layer: number, axis: number): Expr =>
      load(
        "f",
        row.index((q) => gas.grid.imageOf(q, Math.min(axis, mesh.axes - 1))),
        side.inner(layer - 1),
      );
    return [
      demand(
        or(acrossX, acrossY),
        "specular",
        "must lie along x, or along y with options.centre at 0, for the nodes to have images",
      ),
      eachPopulation((row) =>
        layers.map((layer) =>
          store("f", own(row), select(acrossX, imageAt(row, layer, 0), imageAt(row, layer, 1)), side.ghost(layer)),
        ),
      ),
    ];
  });
  return {
    wall: {
      kind: "link",
      kernels: wall,
      faces,
      loads: loads.map((kernel) => ({ ...kernel, seldom: true })),
      seams: true,
    },
    inflow: { kind: "link", kernels: inflow },
    specular: { kind: "link", kernels: specular },
    ...ductEnds(signature, () => gasAtEnd(gas, signature)),
  };
}

function gasAtEnd(gas: Gas, signature: Signature): DuctGas {
  const given = gas.givenState((name) => input(signature, name));
  return {
    inside: gas.fluid(),
    given,
    freedoms: gas.freedoms,
    populations: gas.size,
    equilibrium(density, u) {
      const { statements, at } = gas.equilibrium(u, given.temperature, given.internalTemperature);
      return [
        ...statements,
        forEach("q", range(gas.size), (row) => [store("f", own(row), mul(density, at(row)))], true),
      ];
    },
  };
}

/** The outputs. Vorticity and the stream function need a cell's neighbours, so kernels of their own prepare them. */
import { range } from "../../algebra/lists.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import type { Stream } from "../../engines/kinetic/transport.js";
import type { Observed } from "../../engines/solver.js";
import { byAxis, gauge } from "../../engines/state.js";
import { div, dot, less, mul, select, sub, ZERO } from "../../ir/build.js";
import { along, load, Row, store } from "../../ir/control.js";
import type { Expr, Kernel } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { own } from "../../numerics/evolution.js";
import { determinant } from "../../numerics/geometry/chart.js";
import type { Vector } from "../../numerics/geometry/frame.js";
import { type Offset, widthAlong } from "../../numerics/geometry/mesh.js";
import { peculiar } from "../../numerics/velocity-grid.js";
import { equilibriumOf } from "./equilibrium.js";
import { gasOf, type Kinetics } from "./gas.js";

/** Of a parabola through three cells, which are all on the same side of a boundary. */
function slopeAlong({ grid: { mesh } }: Kinetics, axis: number, of: (offset: Offset) => Expr): Expr {
  const from = (first: number): Expr => {
    const places = range(3).map((k) => Rational.of(first + k));
    return dot(
      places.map((_, k) => Polynomial.lagrange("x", places, k).derivative("x").substitute("x", 0).toRational()),
      range(3).map((k) => of(along(axis, first + k))),
    );
  };
  const isCell = (step: number): Expr => less(0, mesh.inverseVolume(along(axis, step)));
  return select(isCell(-1), select(isCell(1), from(-1), from(-2)), from(0));
}

/** ∂uy/∂x - ∂ux/∂y, as in Eq. 6.54. Positions are differenced like velocities, so it is exact for a linear flow. */
function vorticity(kinetics: Kinetics): Expr {
  const slopesOf = (field: string): Vector[] =>
    range(2).map((axis) => range(2).map((i) => slopeAlong(kinetics, axis, (offset) => load(field, i, offset))));
  const [u, x] = ["velocity", "position"].map(slopesOf);
  return formula({ u, x, determinant })`(dot(u[0], x[1]) - dot(u[1], x[0])) / determinant(x)`;
}

/** The kernels that `vorticity` and `streamFunction` need, after the fluxes. */
export function surveys(kinetics: Kinetics, lengthwise: Stream): Kernel[] {
  const { momenta, grid } = kinetics;
  const row = new Row("q", range(momenta.size), true);
  const [low, high] = [0, 1].map((step) => load(lengthwise.field, own(row), along(1, step)));
  const scope = { dx: widthAlong(0), dy: widthAlong(1), row, weight: momenta.weight(row), low, high };
  const crossing = formula(scope)`0.5 dx dy row.sum(weight (low + high))`;
  // Eq. 6.46, with the scheme's own fluxes. Component 0 is at the cell's high face, and 1 at its centre. Ghosts stay 0.
  const before = load("stream", 0, [-1]);
  return [
    {
      name: "velocities",
      purpose: "The Cartesian velocity, for its curl.",
      seldom: true,
      body: grid.toCartesian(gasOf(kinetics).u).map((part, i) => store("velocity", i, part)),
    },
    {
      name: "streamlines",
      purpose: "Adds up the mass that crosses each row of cells.",
      seldom: true,
      inOrder: "forward",
      body: [1, 0.5].map((share, n) => store("stream", n, sub(before, mul(share, crossing)))),
    },
  ];
}

export function observe(kinetics: Kinetics): Observed {
  const { grid, momenta, options } = kinetics;
  const gas = gasOf(kinetics);
  const { density, temperature, u } = gas;
  const { c, cubed } = peculiar(2);
  const [g, h] = gas.central.map((integral) => (polynomial: Polynomial) => div(integral(polynomial), grid.weight()));
  const stress = c.map((a) => c.map((b) => g(a.times(b))));
  const halfTurned = stress.map((row) => grid.toCartesian(row));
  const [[stressXX, stressXY], [, stressYY]] = range(2).map((i) => grid.toCartesian(halfTurned.map((row) => row[i])));
  const velocity = grid.toCartesian(u);
  const [x, y = ZERO] = grid.mesh.position();
  const { pressure, energy, angularMomentum, vectors } = equations(gas, { g, h, c, cubed, velocity, x, y })`
    pressure        = density temperature
    energy          = 0.5 density (3 temperature + dot(u, u))
    heatFlux[i]     = 0.5 (g(cubed[i]) + h(c[i]))
    momentum[i]     = density velocity[i]
    angularMomentum = x momentum[1] - y momentum[0]`;
  const inFrame = (stem: string, [xi, eta]: Vector): Record<string, Expr> => ({
    [`${stem}Xi`]: xi,
    [`${stem}Eta`]: eta,
  });
  // The signature picks those that its grid has.
  const values = {
    density,
    temperature,
    pressure,
    mass: density,
    energy,
    angularMomentum,
    stressXX,
    stressXY,
    stressYY,
    ...byAxis("u", velocity),
    ...byAxis("momentum", vectors.momentum),
    ...byAxis("heatFlux", grid.toCartesian(vectors.heatFlux)),
    ...inFrame("u", u),
    ...inFrame("heatFlux", vectors.heatFlux),
    ...inFrame("stressXi", stress[0]),
    ...inFrame("stressEta", stress[1]),
    vorticity: vorticity(kinetics),
    streamFunction: load("stream", 1),
  };
  const { statements, factor } = equilibriumOf(momenta, u, temperature);
  const detail = momenta.fineDetail(options.axes, (node) =>
    sub(load("f", node.index), mul(gas.amount, factor(0, node.along[0]), factor(1, node.along[1]))),
  );
  return {
    checks: [...gas.demands, ...statements],
    values,
    volume: grid.volume,
    gauges: gauge("fineDetail", div(detail, grid.weight()), density),
  };
}

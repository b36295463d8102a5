/** The populations of a cell: a grid of velocities for the g of each level, and then one for each h. */
import { range } from "../../algebra/lists.js";
import { exp as longExp, Working } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { factorial } from "../../algebra/rational.js";
import { type Additions, NO_ADDITIONS } from "../../engines/additions.js";
import { div, fact, mul, named, ONE, sub, ZERO } from "../../ir/build.js";
import { demand, index, type IndexLike, load, Row, Scratch } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { equations, formula } from "../../notation/graph.js";
import { type Ordinate, ordinates } from "../../numerics/ordinates.js";
import { about, type Integral, type Node, peculiar, VelocityGrid } from "../../numerics/velocity-grid.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { factorOf, maxwellian } from "./maxwellian.js";
import { distributionsOf, INTERNAL_SOURCE, type RarefiedOptions, rulesOf, SOURCE } from "./options.js";
import { reduced } from "./reduction.js";

/** A level's g counts `mass` times in the density, and `energy` times in the internal energy. Only one with mass has an h. */
export interface Level {
  readonly number: number;
  readonly mass: Constant;
  readonly energy: Constant;
}

export interface State {
  readonly density: Expr;
  readonly u: readonly Expr[];
  readonly temperature: Expr;
  readonly internalTemperature: Expr;
  readonly pressure: Expr;
}

export interface Fluid extends State {
  /** Eq. 12g of the 1996 paper. */
  readonly totalTemperature: Expr;
  readonly demands: readonly Statement[];
  /** The papers' q: the integral of c c² f. */
  readonly q: readonly Expr[];
  /** Integrate polynomials in the peculiar velocity over g, and over g times the energy of its level. */
  central(polynomial: Polynomial): Expr;
  internal(polynomial: Polynomial): Expr;
}

/** A function of the populations, which `statements` prepare. */
export interface Prepared<Argument> {
  readonly statements: readonly Statement[];
  at(argument: Argument): Expr;
}

/** The rule of Eqs. 19 to 21 of the 1996 paper, with weights for whole integrands. */
function laguerre(count: number): Ordinate[] {
  const { nodes, weights } = gaussRule(namedWeight("laguerre"), count, Working.precision);
  return nodes.map((node, l) => ({
    node: fact(`level.node[${l}]`, `the energy of level ${l}`, `${INTERNAL_SOURCE}, Eq. 19`, node),
    weight: fact(
      `level.weight[${l}]`,
      "its weight, for whole integrands",
      `${INTERNAL_SOURCE}, Eq. 21`,
      weights[l].times(longExp(node)),
    ),
  }));
}

export class Gas {
  readonly grid: VelocityGrid;
  readonly rotates: boolean;
  readonly freedoms: number;
  /** Empty unless the levels are resolved. */
  readonly spectrum: readonly Ordinate[];
  readonly levels: readonly Level[];
  /** Those levels that have mass. */
  readonly massive: readonly Level[];
  readonly size: number;

  constructor(
    readonly options: RarefiedOptions,
    readonly additions: Additions = NO_ADDITIONS,
  ) {
    const rules = rulesOf(options).map(({ name, points, scale, centre }) =>
      ordinates(name, `${SOURCE}, Eqs. 24 to 27`, options.nodes, points, scale, centre),
    );
    this.grid = new VelocityGrid(rules, true);
    this.rotates = options.collision === "morse-holway";
    this.freedoms = this.rotates ? 5 : 3;
    this.spectrum = this.rotates && options.internal === "resolved" ? laguerre(options.levels) : [];
    // The sums over all levels obey the equations of two: one that has the mass, and one that has the energy.
    const summed = [
      { mass: ONE, energy: ZERO },
      { mass: ZERO, energy: ONE },
    ].slice(0, this.rotates ? 2 : 1);
    const kinds = this.spectrum.length > 0 ? this.spectrum.map(({ node }) => ({ mass: ONE, energy: node })) : summed;
    this.levels = kinds.map((kind, number) => ({ ...kind, number }));
    this.massive = this.levels.filter(({ mass }) => mass === ONE);
    this.size = distributionsOf(options) * this.grid.size;
  }

  componentOf(kind: "g" | "h", level: Row<Level>, node: Node): IndexLike {
    return index(
      level.index(({ number }) => (number + (kind === "g" ? 0 : this.levels.length)) * this.grid.size),
      node.index,
    );
  }

  isG(q: number): boolean {
    return q < this.levels.length * this.grid.size;
  }

  levelOf(q: number): Level {
    return this.levels[Math.floor(q / this.grid.size) % this.levels.length];
  }

  nodeOf(q: number, axis: number): Constant {
    return this.grid.rules[axis][this.grid.placeOf(q, axis)].node;
  }

  velocity(row: Row<number>): Expr[] {
    return this.grid.rules.map((_, axis) => row.constant(`v${"xy"[axis]}`, (q) => this.nodeOf(q, axis)));
  }

  /** What a population counts in the density, and what it adds to twice the energy beside mass times v². */
  weights(row: Row<number>): { mass: Expr; hidden: Expr } {
    const { grid } = this;
    const weight = mul(
      ...grid.rules.map((rule, axis) => row.constant(`weight${"XY"[axis]}`, (q) => rule[grid.placeOf(q, axis)].weight)),
    );
    const mass = row.constant("mass", (q) => (this.isG(q) ? this.levelOf(q).mass : ZERO));
    const hidden = row.constant("hiddenEnergy", (q) => (this.isG(q) ? this.levelOf(q).energy : ONE));
    return { mass: mul(weight, mass), hidden: mul(weight, hidden) };
  }

  /** Integrates over the nodes and over these levels, each of which counts with its mass or its energy. */
  private integral(kind: "g" | "h", levels: readonly Level[], of: "mass" | "energy"): Integral {
    return this.grid.integralOf((node) => {
      const row = new Row("level", levels);
      const count = row.constant(of, (level) => level[of]);
      return row.sum(mul(count, load("f", this.componentOf(kind, row, node))));
    });
  }

  /** Eq. 18. */
  fluid(): Fluid {
    const excited = this.levels.filter(({ energy }) => energy !== ZERO);
    const g = this.integral("g", this.massive, "mass");
    const velocities = peculiar(this.grid.dimensions);
    const density = named("density", g(1));
    const u = velocities.v.map((v, axis) => named(`u${"xy"[axis]}`, div(g(v), density)));
    const central = about(g, u);
    const hidden = about(this.integral("h", this.massive, "mass"), u);
    const internal = about(this.integral("g", excited, "energy"), u);
    const scope = { density, central, hidden, internal, rotates: this.rotates };
    const { temperature, internalTemperature, totalTemperature, pressure, vectors } = equations(scope, velocities)`
      temperature         = (central(squared) + hidden(1)) / (1.5 density)
      internalTemperature = rotates ? internal(1) / density : temperature
      totalTemperature    = rotates ? sum(3/5 * temperature, 2/5 * internalTemperature) : temperature
      pressure            = 0.5 density temperature
      q[i]                = central(cubed[i]) + hidden(c[i])`;
    const positives = { density, temperature, ...(this.rotates && { internalTemperature }) };
    const reason = "is not a positive number; try a lower time.cfl, more cells or nodes, or transport: tvd2";
    const demands = Object.entries(positives).map(([name, value]) =>
      demand(formula({ value })`value > 0 and isFinite(value)`, name, reason),
    );
    const { q } = vectors;
    return { density, u, temperature, internalTemperature, totalTemperature, pressure, q, central, internal, demands };
  }

  /** Each level's g for unit density, Eq. 22 of the 1996 paper. */
  shares(temperature: Expr): Prepared<IndexLike> {
    const { spectrum, levels } = this;
    const shares = new Scratch("shares", levels.length);
    const at = (level: IndexLike): Expr => (this.rotates ? shares.load(level) : ONE);
    if (spectrum.length === 0)
      return { statements: this.rotates ? [shares.store(0, 1), shares.store(1, temperature)] : [], at };
    const scaled = (energy: Expr): Expr => mul(energy, div(1, temperature));
    const factor = factorOf(
      this.options,
      { name: "boltzmann", rule: spectrum, scaled, energy: (w) => w, norm: temperature, moment: factorial, degree: 1 },
      0,
    );
    const weighted = spectrum.map(({ weight }, l) => shares.store(l, mul(weight, factor.at(0, l))));
    return { statements: [...factor.statements, ...weighted], at };
  }

  /** The equilibrium of unit density. */
  equilibrium(u: readonly Expr[], temperature: Expr, internalTemperature: Expr = temperature): Prepared<Row<number>> {
    const { grid, options } = this;
    const { statements, factors } = maxwellian(options, "maxwellian", grid.rules, u, temperature);
    const shares = this.shares(internalTemperature);
    const { g, h } = reduced("maxwell", 0, grid.dimensions);
    const at = (row: Row<number>): Expr => {
      const ofG = row.constant("shareOfG", (q) => (this.isG(q) ? g[0].coefficient : ZERO));
      const ofH = row.constant("shareOfH", (q) => (this.isG(q) ? ZERO : h[0].coefficient));
      const share = shares.at(row.index((q) => this.levelOf(q).number));
      const bells = grid.placesOf(row).map((place, axis) => factors[axis].at(0, place));
      return mul(formula({ ofG, ofH, temperature, share })`(ofG + ofH temperature) share`, ...bells);
    };
    return { statements: [...statements, ...shares.statements], at };
  }

  /** What the g of all levels has beyond its Maxwellian, in the finest pattern along the axes of the grid. */
  fineDetail({ density, u, temperature }: Fluid): { statements: readonly Statement[]; detail: Expr } {
    const { statements, factors } = maxwellian(this.options, "maxwellian", this.grid.rules, u, temperature);
    const excess = (node: Node): Expr => {
      const row = new Row("level", this.massive);
      const equilibrium = mul(density, ...factors.map((factor, axis) => factor.at(0, node.along[axis])));
      return sub(row.sum(load("f", this.componentOf("g", row, node))), equilibrium);
    };
    return { statements, detail: this.grid.fineDetail(this.options.axes, excess) };
  }

  givenState(value: (name: string) => Expr): State {
    const [density, p, T] = ["density", "pressure", "temperature"].map(value);
    const Ti = this.rotates ? value("internalTemperature") : undefined;
    const { temperature, internalTemperature, pressure } = equations({ density, p, T, Ti, rotates: this.rotates })`
      temperature         = isFinite(T) ? T : 2 p / density
      internalTemperature = rotates ? (isFinite(Ti) ? Ti : temperature) : temperature
      pressure            = 0.5 density temperature`;
    const u = range(this.grid.dimensions).map((axis) => value(`u${"xy"[axis]}`));
    return { density, u, temperature, internalTemperature, pressure };
  }

  /** The equilibrium of a state which the user gave. */
  given(value: (name: string) => Expr): Prepared<Row<number>> {
    const { density, u, temperature, internalTemperature } = this.givenState(value);
    const { statements, at } = this.equilibrium(u, temperature, internalTemperature);
    return { statements, at: (row) => mul(density, at(row)) };
  }
}

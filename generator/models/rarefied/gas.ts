/** The populations of a cell: a grid of velocities for the g of each level, and then one for each h. */
import { range } from "../../algebra/lists.js";
import { exp as longExp, Working } from "../../algebra/long.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { factorial } from "../../algebra/rational.js";
import { add, and, div, dot, fact, isFinite, less, mul, named, ONE, select, sub, ZERO } from "../../ir/build.js";
import { demand, index, type IndexLike, load, Row, Scratch } from "../../ir/control.js";
import type { Constant, Expr, Statement } from "../../ir/expression.js";
import { gaussRule } from "../../quadrature/gauss.js";
import { namedWeight } from "../../quadrature/weights.js";
import { type Ordinate, ordinates } from "../../numerics/ordinates.js";
import { about, type Node, peculiar, VelocityGrid } from "../../numerics/velocity-grid.js";
import { factorOf, maxwellian } from "./maxwellian.js";
import { distributionsOf, INTERNAL_SOURCE, type RarefiedOptions, rulesOf, SOURCE } from "./options.js";
import { reduced } from "./reduction.js";

/** A level's g counts `mass` times in the density, and `energy` times in the internal energy. Only one with mass has an h. */
export interface Level {
  readonly number: number;
  readonly mass: Constant;
  readonly energy: Constant;
}

export interface Fluid {
  readonly density: Expr;
  readonly u: readonly Expr[];
  readonly temperature: Expr;
  readonly internalTemperature: Expr;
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
  /** Empty unless the levels are resolved. */
  readonly spectrum: readonly Ordinate[];
  readonly levels: readonly Level[];
  /** Those levels that have mass. */
  readonly massive: readonly Level[];
  readonly size: number;

  constructor(readonly options: RarefiedOptions) {
    const rules = rulesOf(options).map(({ name, points, scale, centre }) =>
      ordinates(name, `${SOURCE}, Eqs. 24 to 27`, options.nodes, points, scale, centre),
    );
    this.grid = new VelocityGrid(rules, true);
    this.rotates = options.collision === "morse-holway";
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
    return {
      mass: mul(
        weight,
        row.constant("mass", (q) => (this.isG(q) ? this.levelOf(q).mass : ZERO)),
      ),
      hidden: mul(
        weight,
        row.constant("hiddenEnergy", (q) => (this.isG(q) ? this.levelOf(q).energy : ONE)),
      ),
    };
  }

  /** Eq. 18. */
  fluid(): Fluid {
    const { grid } = this;
    const summed = (
      kind: "g" | "h",
      levels: readonly Level[],
      of: "mass" | "energy",
    ): ReturnType<VelocityGrid["integralOf"]> =>
      grid.integralOf((node) => {
        const row = new Row("level", levels);
        return row.sum(
          mul(
            row.constant(of, (level) => level[of]),
            load("f", this.componentOf(kind, row, node)),
          ),
        );
      });
    const [g, h, e] = [
      summed("g", this.massive, "mass"),
      summed("h", this.massive, "mass"),
      summed(
        "g",
        this.levels.filter(({ energy }) => energy !== ZERO),
        "energy",
      ),
    ];
    const density = named("density", g(Polynomial.one));
    const u = grid.rules.map((_, axis) => named(`u${"xy"[axis]}`, div(g(Polynomial.symbol("xy"[axis])), density)));
    const [central, hidden, internal] = [g, h, e].map((integral) => about(integral, u));
    const { c, squared } = peculiar(grid.dimensions);
    const temperature = named("temperature", div(add(central(squared), hidden(Polynomial.one)), mul(1.5, density)));
    const internalTemperature = this.rotates
      ? named("internalTemperature", div(internal(Polynomial.one), density))
      : temperature;
    const positive = (value: Expr, name: string): Statement =>
      demand(
        and(less(0, value), isFinite(value)),
        name,
        "is not a positive number; try a lower time.cfl, more cells or nodes, or transport: tvd2",
      );
    return {
      ...{ density, u, temperature, internalTemperature, central, internal },
      totalTemperature: this.rotates
        ? named("totalTemperature", dot([3 / 5, 2 / 5], [temperature, internalTemperature]))
        : temperature,
      q: c.map((part) => named("q", add(central(part.times(squared)), hidden(part)))),
      demands: [
        positive(density, "density"),
        positive(temperature, "temperature"),
        ...(this.rotates ? [positive(internalTemperature, "internalTemperature")] : []),
      ],
    };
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
    const [{ statements, factors }, shares] = [
      maxwellian(options, "maxwellian", grid.rules, u, temperature),
      this.shares(internalTemperature),
    ];
    const {
      g: [ofG],
      h: [ofH],
    } = reduced("maxwell", 0, grid.dimensions);
    const at = (row: Row<number>): Expr =>
      mul(
        add(
          row.constant("shareOfG", (q) => (this.isG(q) ? ofG.coefficient : ZERO)),
          mul(
            row.constant("shareOfH", (q) => (this.isG(q) ? ZERO : ofH.coefficient)),
            temperature,
          ),
        ),
        shares.at(row.index((q) => this.levelOf(q).number)),
        ...factors.map((factor, axis) =>
          factor.at(
            0,
            row.index((q) => grid.placeOf(q, axis)),
          ),
        ),
      );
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

  givenState(value: (name: string) => Expr): Pick<Fluid, "density" | "u" | "temperature" | "internalTemperature"> {
    const orElse = (name: string, other: Expr): Expr => select(isFinite(value(name)), value(name), other);
    const temperature = orElse("temperature", div(mul(2, value("pressure")), value("density")));
    return {
      density: value("density"),
      u: range(this.grid.dimensions).map((axis) => value(`u${"xy"[axis]}`)),
      temperature,
      internalTemperature: this.rotates ? orElse("internalTemperature", temperature) : temperature,
    };
  }

  /** The equilibrium of a state which the user gave. */
  given(value: (name: string) => Expr): Prepared<Row<number>> {
    const { density, u, temperature, internalTemperature } = this.givenState(value);
    const { statements, at } = this.equilibrium(u, temperature, internalTemperature);
    return { statements, at: (row) => mul(density, at(row)) };
  }
}

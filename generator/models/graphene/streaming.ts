/**
 * Streaming on a triangular lattice, whose odd columns lie half a link higher than the even ones. A population comes
 * from its node and the six around it, with the shares that carry every quadratic exactly. For a direction along a link
 * and a step of one link, those are a single 1. What would come from an obstacle is the opposite population instead.
 */
import { range } from "../../algebra/lists.js";
import { totalOrZero, turn, Working } from "../../algebra/long.js";
import { Rational } from "../../algebra/rational.js";
import { add, div, dot, fact, mul, named, parameter, select, sub, sum, ZERO } from "../../ir/build.js";
import { along, load, store } from "../../ir/control.js";
import type { Constant, Expr, Kernel } from "../../ir/expression.js";
import { formula, vector } from "../../notation/graph.js";
import { rational } from "../../notation/polynomials.js";
import { paper } from "./basis.js";
import { stepsPerLink } from "./options.js";

const LINKS = 6;

export interface Direction {
  readonly cosines: readonly Constant[];
  /** The share that arrives along each link, and last the share that stays. */
  readonly arrivals: readonly Constant[];
}

/** Equal angles from π/2 on. */
export function directionsOf(order: number): Direction[] {
  const count = 2 * order + 2;
  const s = Working.div(1, stepsPerLink(order));
  return range(count).map((j) => {
    const share = (link: number): Constant => {
      // Harmonics 0 to 2 of the angle to the link are set by the quadratics, and the third by one of the cubics.
      const harmonics = [s.pow(2), s.times(2), s.pow(2).times(2), s.pow(3)].map((size, m) =>
        size.times(turn(m * (LINKS * j - count * link), LINKS * count)[0]),
      );
      return fact(
        `direction[${j}].link[${link}]`,
        `the share of direction ${j} that moves along link ${link} in a step`,
        paper("Eq. 14"),
        totalOrZero(harmonics).div(LINKS),
      );
    };
    const stays = fact(
      `direction[${j}].stays`,
      `the share of direction ${j} that stays at its node`,
      paper("Eq. 14"),
      rational({ steps: stepsPerLink(order) })`1 - 1 / steps^2`,
    );
    const cosines = turn(count + 4 * j, 4 * count).map((value, axis) =>
      fact(
        `direction[${j}].${"xy"[axis]}`,
        `the cosine of direction ${j} to ${"xy"[axis]}`,
        paper("Eq. 12"),
        value,
        `${axis === 0 ? "cos" : "sin"}(pi*${Rational.of(count + 4 * j, 2 * count).toString()})`,
      ),
    );
    return { cosines, arrivals: [...range(LINKS).map(share), stays] };
  });
}

const linkVector = (link: number): number[] => turn(LINKS + 4 * link, 4 * LINKS).map((value) => value.toNumber());

/** For each side of the grid, the populations that enter through it. */
export function entering(directions: readonly Direction[], nodes: number): number[][] {
  return range(4).map((side) => {
    const links = range(LINKS).filter((link) => linkVector(link)[side >> 1] * (side % 2 === 0 ? 1 : -1) > 0);
    return range(directions.length * nodes).filter((q) =>
      links.some((link) => !directions[Math.floor(q / nodes)].arrivals[link].value.isZero()),
    );
  });
}

/** A component at the node from which a link leads here. */
function upstream(component: number, link: number): Expr {
  const [x, y] = linkVector(link).map((value) => -value);
  const from = (rows: number): Expr => load("f", component, [Math.sign(x) || 0, rows || 0]);
  const oddColumn = formula({ odd: load("odd", 0) })`oddColumn = odd > 0`;
  return select(oddColumn, from(Math.ceil(y)), from(Math.floor(y)));
}

/**
 * The populations that arrive, as [direction][node].
 * @param obstacle The component that marks obstacles, if there are any. All the links of an obstacle are closed.
 */
export function arriving(directions: readonly Direction[], nodes: number, obstacle: number | undefined): Expr[][] {
  const closed =
    obstacle === undefined
      ? []
      : vector({ own: load("f", obstacle), beyond: range(LINKS).map((link) => upstream(obstacle, link)) })`
          closed[i] = own > 0 or beyond[i] > 0`;
  return directions.map(({ arrivals }, j) =>
    range(nodes).map((r) => {
      const q = j * nodes + r;
      const opposite = ((j + directions.length / 2) % directions.length) * nodes + r;
      const sources = range(LINKS).map((link) =>
        closed[link] ? select(closed[link], load("f", opposite), upstream(q, link)) : upstream(q, link),
      );
      return named(`f${q}`, dot(arrivals, [...sources, load("f", q)]));
    }),
  );
}

/** For each side, the kernel that works out how many carriers its links bring in, less those that they take out. */
export function contacts(
  directions: readonly Direction[],
  nodes: readonly Constant[],
  obstacle: number | undefined,
): Kernel[] {
  const carriers = (at: (component: number) => Expr, link: number): Expr =>
    sum(
      directions.map(({ arrivals }, j) =>
        mul(
          arrivals[link],
          dot(
            nodes,
            nodes.map((_, r) => at(j * nodes.length + r)),
          ),
        ),
      ),
    );
  return range(4).map((side) => {
    const [axis, outward] = [side >> 1, 2 * (side % 2) - 1];
    const gains = range(LINKS).map((link) => {
      const [x, y] = linkVector(link).map((value) => -value);
      if ([x, y][axis] * outward <= 0) return ZERO;
      const known = {
        entering: carriers((q) => upstream(q, link), link),
        leaving: carriers((q) => load("f", q), (link + LINKS / 2) % LINKS),
        solid: obstacle === undefined ? ZERO : add(load("f", obstacle), upstream(obstacle, link)),
        // A slanted link leaves the row from every other column. One through a corner belongs to the side along x.
        column: axis === 0 || x === 0 ? ZERO : load("border", 0, [Math.sign(x)]),
        stays: axis === 0 || x === 0 ? ZERO : outward > 0 ? sub(1, load("odd", 0)) : load("odd", 0),
      };
      return formula(known)`solid + column + stays > 0 ? 0 : entering - leaving`;
    });
    return {
      name: `contact${"XY"[axis]}${outward > 0 ? "High" : "Low"}`,
      purpose: "The current through an open end.",
      singleLane: true,
      seldom: true,
      body: [store("loads", 0, div(sum(gains), parameter("dt")), along(axis, outward))],
    };
  });
}

import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import { axisLists, checkCubicRule, productOf, weightsOf } from "../../audit/cubic-rule.js";
import { comparison, type Evidence, type Sample } from "../../audit/evidence.js";
import { inLongs } from "../../notation/longs.js";
import { deriveLattice, type Link, SOURCE } from "../../numerics/cubic-lattice.js";
import type { LatticeOptions } from "./options.js";

const wide = inLongs(Wide).formula;

/** The Maxwellian over its weight is exp(3 c·u - 3 u²/2). This is Taylor's polynomial of it, of degree 2 in u. */
const taylor = (cu: Long, uu: Long): Long => wide({ cu, uu })`1 + 3 cu - 3/2 * uu + (3 cu)^2 / 2`;

/** The cumulant collision's equilibrium is a product over the axes. D3Q19 hands each corner's share on, so that the moments it has stay. */
function gaussianShare(links: readonly Link[], q: number, u: readonly Long[]): Long {
  const product = (velocity: readonly number[]): Long =>
    velocity.reduce(
      (all, c, axis) =>
        all.times(c === 0 ? wide({ u: u[axis] })`2/3 - u^2` : wide({ u: u[axis], c })`(1/3 + u^2 + c u) / 2`),
      new Wide(1),
    );
  const { velocity } = links[q];
  const corners = range(links.length === 19 ? 8 : 0).map((n) => range(3).map((axis) => 1 - 2 * ((n >> axis) & 1)));
  const sign = velocity.filter(Boolean).length % 2 === 0 ? 1 : -1;
  return corners
    .filter((corner) => velocity.every((c, axis) => c === 0 || c === corner[axis]))
    .reduce((all, corner) => all.plus(product(corner).times(sign)), product(velocity));
}

export function evidence({ lattice, forced, collision, obstacles }: LatticeOptions, auditor: Auditor): Evidence {
  const { links } = deriveLattice(lattice);
  const axes = [..."xyz"].slice(0, links[0].velocity.length);
  const picture = checkCubicRule(auditor, links);
  const lists = axisLists(axes.length, 2);
  auditor.equal("lattice.sound", "the square of the speed of sound is the Gaussian's variance", () => [
    [auditor.value("soundSpeedSquared"), Wide.div(1, 3)],
  ]);

  const points = [
    [0.3, 0.11],
    [-0.07, 0.2],
    [0.5, 0.02],
    [0.01, 0.4],
  ].map(([cu, uu]) => ({ cu: new Wide(cu), uu: new Wide(uu) }));
  const form = "equilibrium[0][0] + equilibrium[1][0]*cu + equilibrium[2][0]*cu^2 + equilibrium[0][1]*uu";
  auditor.formulas("equilibrium", "the Hermite expansion is Taylor's polynomial of the Maxwellian", { points }, [
    {
      id: "equilibrium",
      form,
      meaning: "a population over its weight and the density, where cu is c.u and uu is u.u",
      source: SOURCE,
      expected: ({ cu, uu }) => taylor(cu, uu),
    },
  ]);

  const sampleOf = ([rho, ...velocity]: readonly number[]): Sample => {
    const density = new Wide(rho);
    const u = axes.map((_, axis) => new Wide(velocity[axis]));
    const fields = { density, ...Object.fromEntries(axes.map((axis, n) => [`u${axis}`, u[n]])) };
    return {
      initial: Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value.toNumber()])),
      parameters: { tau: 0.8 },
      outputs: { ...fields, pressure: density.div(3) },
      populations: weightsOf(auditor, links).map((weight, q) =>
        collision === "cumulant"
          ? density.times(gaussianShare(links, q, u))
          : wide({ weight, density, taylor, u, c: links[q].velocity })`weight density taylor(dot(u, c), dot(u, u))`,
      ),
      moments: lists.map((list) =>
        list
          .reduce((product, axis) => product.times(u[axis]), density)
          .plus(list.length === 2 && list[0] === list[1] ? density.div(3) : 0),
      ),
    };
  };
  const samples = [
    [1.1, 0.05, -0.03, 0.02],
    [0.7, -0.2, 0.25, 0.15],
  ].map(sampleOf);
  const force = Object.fromEntries(axes.map((axis, n) => [`force${axis.toUpperCase()}`, 0.01 / (n + 1)]));
  const pushed: Sample = {
    initial: samples[0].initial,
    parameters: { tau: 0.8, ...force },
    outputs: samples[0].outputs,
    conservesOnly: ["mass"],
  };
  return {
    samples: [
      ...samples,
      ...(forced ? [pushed] : []),
      ...(obstacles ? [{ ...pushed, parameters: { tau: 0.8 }, scattered: "obstacle", conservesOnly: [] }] : []),
    ],
    moments: lists.map((list) => ({
      name: `sum of f ${list.map((axis) => `c${axes[axis]}`).join(" ")}`.trim(),
      weights: links.map(({ velocity }) => new Wide(productOf(velocity, list))),
    })),
    symmetries: axes.map((_, axis) => [axis]),
    pictures: [
      picture,
      comparison(
        "The link along the flow",
        "u",
        "equilibrium over its weight",
        range(41).map((n) => n / 40 - 0.5),
        {
          truncated: (u) => taylor(new Wide(u), new Wide(u * u)).toNumber(),
          exact: (u) => Math.exp(3 * u - 1.5 * u * u),
        },
      ),
    ],
  };
}

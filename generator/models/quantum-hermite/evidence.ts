import { range, remember } from "../../algebra/lists.js";
import { exp, type Long, power, total } from "../../algebra/long.js";
import { gamma } from "../../algebra/special.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import { comparison, type Evidence, type Picture, type Sample } from "../../audit/evidence.js";
import { checkOrdinates, ordinatesIn } from "../../audit/ordinates.js";
import { asDoubles, atEdges, capacityAt, functionsFrom } from "../../audit/quantum-gas.js";
import { dotLong } from "../../audit/rules.js";
import { quantumFunction } from "../../exact/ideal-gas.js";
import { checkExpansion, checkHalfSpace, checkTransport, gaussianMeans, longFactorial } from "./algebra-checks.js";
import { type Mode, Modes } from "./modes.js";
import { centreOf, type HermiteOptions } from "./options.js";

/** An equilibrium in the units of the centre. */
interface State {
  readonly theta0: number;
  readonly alpha: number;
  readonly temperature: number;
  readonly given: readonly string[];
  /** The condensate over the rest of the gas. */
  readonly excess?: number;
  readonly roughness?: number;
}

const STATES: readonly State[] = [
  { theta0: 4, alpha: -0.5, temperature: 0.9, given: ["density", "temperature"] },
  { theta0: 9, alpha: 5, temperature: 0.3, given: ["density", "pressure"] },
  { theta0: 2, alpha: 44, temperature: 0.04, given: ["density", "temperature"], roughness: 1e-4 },
  { theta0: 0.5, alpha: -3, temperature: 0.8, given: ["fugacity", "pressure"] },
  { theta0: -4, alpha: -0.5, temperature: 0.9, given: ["density", "temperature"] },
  { theta0: -0.5, alpha: -3, temperature: 0.8, given: ["fugacity", "pressure"] },
  { theta0: -2, alpha: -0.125, temperature: 0.7, given: ["density", "pressure"] },
  { theta0: -9, alpha: 0, temperature: 0.8, given: ["density", "temperature"], excess: 0.3 },
  { theta0: 0, alpha: -2, temperature: 0.9, given: ["density", "temperature"] },
  { theta0: 0, alpha: 0.5, temperature: 0.7, given: ["fugacity", "pressure"] },
];
const DRIFT = [0.2, -0.15, 0.1];

/** Eqs. 4.18 to 4.23 in long floats. */
function byPaperRule(auditor: Auditor, { theta0, alpha }: State, orders: readonly number[]): Long[] {
  const z = Wide.exp(alpha);
  const y = z.times(-Math.sign(theta0));
  const beta = theta0 < 0 ? y.times(-1.8).plus(2) : exp(y).plus(1);
  const terms = ordinatesIn(auditor, "rule").map(({ node, weight }) => {
    const x = node.abs().times(beta.sqrt());
    return { x, share: weight.times(beta.sqrt()).div(exp(x.pow(2).div(2)).minus(y)) };
  });
  return orders.map((s) =>
    total(terms.map(({ x, share }) => share.times(x.pow(2 * s - 1))))
      .times(z)
      .div(power(new Wide(2), s))
      .div(gamma(new Wide(s))),
  );
}

/** The modes by the paper's route, through the powers of the velocity, summed from the last axis to the first. */
function modesOf(modes: readonly Mode[], order: number, mu: readonly Long[], drift: readonly number[]): Long[] {
  const shares = range(3).map((axis) => {
    const he = gaussianMeans(order, new Wide(drift[axis] ?? 0), 0);
    return range(order + 1).map((a) =>
      range((a >> 1) + 1).map((k) =>
        he[a - 2 * k].times(longFactorial(a).sqrt()).div(
          longFactorial(k)
            .times(longFactorial(a - 2 * k))
            .times(2 ** k),
        ),
      ),
    );
  });
  const known = new Map<string, Long>();
  const summed = (mode: Mode, axis: number, k: number): Long =>
    axis === mode.length
      ? mu[k]
      : remember(known, [k, ...mode.slice(axis)].join(), () =>
          total(shares[axis][mode[axis]].map((share, kappa) => share.times(summed(mode, axis + 1, k + kappa)))),
        );
  return modes.map((mode) => summed(mode, 0, 0));
}

function sampleOf(options: HermiteOptions, auditor: Auditor, modes: readonly Mode[], state: State): Sample {
  const { order, dimensions, velocities, centreTemperature, polylog } = options;
  const { theta0, alpha, given, excess = 0, roughness } = state;
  const orders = range((order >> 1) + 1).map((k) => dimensions / 2 + k);
  const F =
    polylog === "accurate" || theta0 === 0
      ? functionsFrom(dimensions, Math.sign(theta0), alpha, order >> 1)
      : byPaperRule(auditor, state, orders);
  const temperature = state.temperature * centreTemperature;
  const capacity = capacityAt(dimensions, temperature).div(Math.abs(theta0) || 1);
  const mu = F.map((value, k) =>
    value.times(capacity).times(k === 0 ? 1 + excess : Wide.div(temperature, centreTemperature).pow(k)),
  );
  const drift = DRIFT.slice(0, velocities);
  const u = drift.map(
    (d, axis) => [`u${"xyz"[axis]}`, Wide.sqrt(centreTemperature).times(d).plus(centreOf(options)[axis])] as const,
  );
  const fields = {
    density: mu[0],
    pressure: mu[1].times(centreTemperature),
    temperature: new Wide(temperature),
    ...(alpha < 1 && { fugacity: Wide.exp(alpha) }),
    ...Object.fromEntries(u),
  };
  return {
    initial: asDoubles(fields, [...given, ...u.map(([name]) => name)]),
    parameters: {
      theta0,
      knudsen: 0.05 / Math.sqrt(centreTemperature),
      ...(options.axes === 0 && { sourceDensity: 0.7, sourceTemperature: temperature }),
    },
    outputs: {
      ...fields,
      internalEnergy: fields.pressure.div(mu[0]).times(dimensions / 2),
      stressXX: new Wide(0),
      heatFluxX: new Wide(0),
      ...(excess > 0 && { condensate: F[0].times(capacity).times(excess) }),
    },
    populations: modesOf(modes, order, mu, drift),
    roughness,
  };
}

/** The distribution of the velocity along x. */
function marginal(
  { dimensions, centreTemperature }: HermiteOptions,
  modes: readonly Mode[],
  state: State,
  populations: readonly Long[],
): Picture {
  const chain = populations.filter((_, q) => !modes[q].slice(1).some(Boolean));
  const sign = Math.sign(state.theta0);
  const occupation = (alpha: number): number =>
    dimensions === 1 ? 1 / (Math.exp(-alpha) + sign) : quantumFunction(sign, (dimensions - 1) / 2, alpha);
  const scale =
    (capacityAt(dimensions - 1, state.temperature * centreTemperature).toNumber() * Math.sqrt(centreTemperature)) /
    (Math.abs(state.theta0) || 1);
  const polynomials = (xi: number): Long[] =>
    gaussianMeans(chain.length - 1, new Wide(xi), 0).map((he, a) => he.div(longFactorial(a).sqrt()));
  return comparison(
    "An equilibrium along x",
    "velocity, in units of the centre",
    "particles",
    range(61).map((n) => n / 7.5 - 4),
    {
      truncated: (xi) =>
        (dotLong(chain, polynomials(xi)).toNumber() * Math.exp(-(xi ** 2) / 2)) / Math.sqrt(2 * Math.PI),
      exact: (xi) => scale * occupation(state.alpha - (xi - DRIFT[0]) ** 2 / (2 * state.temperature)),
    },
  );
}

export function evidence(options: HermiteOptions, auditor: Auditor): Evidence {
  const { order, dimensions, statistics, polylog, axes } = options;
  const { all: modes } = new Modes(options);
  checkExpansion(auditor, order, modes);
  checkTransport(auditor, order);
  checkHalfSpace(auditor);
  if (polylog !== "accurate") checkOrdinates(auditor, "rule", "gauss-hermite", 1);

  // Rounding grows as (1 + T)^(order/2), so a high order is tried on cooler gases.
  const cooling = Math.min(1, 1000 ** (2 / order) - 1);
  const states = STATES.filter(({ theta0, alpha, excess }) => {
    const offered = [["bose", "boltzmann", "fermi"][Math.sign(theta0) + 1], "any"].includes(statistics);
    return offered && (!excess || dimensions === 3) && (polylog === "accurate" || (alpha < 1 && !excess));
  }).map((state) => ({ ...state, temperature: cooling * state.temperature }));
  const samples = states.map((state) => sampleOf(options, auditor, modes, state));
  const edges = (polylog === "accurate" ? [1, -1] : []).flatMap((sign) => {
    const like = samples.find(({ parameters }) => Math.sign(parameters.theta0) === sign);
    return like
      ? atEdges(sign, like, (alpha) => (cooling * options.centreTemperature) / Math.max(1.2, 0.6 * alpha))
      : [];
  });
  return {
    samples: [...samples, ...edges],
    symmetries: range(axes).flatMap((axis) => (centreOf(options)[axis] === 0 ? [[axis]] : [])),
    pictures: [marginal(options, modes, states[0], samples[0].populations ?? [])],
  };
}

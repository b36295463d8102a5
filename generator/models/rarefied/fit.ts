/** Chooses nodes for the gases of a case, in doubles and before anything is generated. */
import type { Input } from "../../../runtime/description.js";
import type { Setup } from "../../../runtime/setup.js";
import { hasBoundary, hasWall, statesOf } from "../survey.js";
import { isGaussian, MOST_POINTS, type RarefiedOptions, rulesOf } from "./options.js";

type Nodes = RarefiedOptions["nodes"];

interface Gas {
  readonly u: readonly number[];
  /** √T */
  readonly width: number;
}

/** How many widths the nodes should reach beyond a gas, and how many they must. */
const AMPLE_TAIL = 3.6;
const LEAST_TAIL = 2.5;

function gasesOf(setup: Setup, inputs: readonly Input[], map: string): Gas[] {
  return statesOf(setup, inputs, map)
    .map(({ density, pressure, temperature, internalTemperature, ux, uy }) => ({
      u: [ux, uy || 0],
      width: Math.sqrt(Math.max(temperature || (2 * pressure) / density, internalTemperature || 0)),
    }))
    .filter(({ u, width }) => width > 0 && Number.isFinite(width + u[0] + u[1]));
}

/** With what they may become: streams that meet or strike a wall heat up, and are turned aside. */
function withOutcomes(gases: readonly Gas[], walled: boolean): Gas[] {
  const streams = [...gases.map(({ u }) => u), ...(walled ? [[0, 0]] : [])];
  const heated = gases.flatMap(({ u, width }) =>
    streams.map((other) => ({
      u: other,
      width: Math.sqrt(1.1 * width ** 2 + 0.4 * Math.hypot(u[0] - other[0], u[1] - other[1]) ** 2),
    })),
  );
  return [...gases, ...heated];
}

const extremeOf = (gases: readonly Gas[], of: (gas: Gas) => number): number =>
  gases.reduce((most, gas) => Math.max(most, of(gas)), -Infinity);
const reachOf = (gases: readonly Gas[], axis: number, centre: number, tail: number): number =>
  extremeOf(gases, ({ u, width }) => Math.abs(u[axis] - centre) + tail * width);

/** The last node at scale 1, to a few per cent. */
const lastNode = (nodes: Nodes, points: number): number =>
  nodes === "gauss-hermite"
    ? 1.4 * Math.sqrt(points) - 0.9
    : nodes === "half-range"
      ? 1.17 * Math.sqrt(points) - 0.9
      : 1;
const rounded = (value: number): number => Number(value.toPrecision(2));

/** Gauss's half-range rule where walls bound a gentle flow, since it takes the jump at v = 0, and otherwise equal steps. */
export function nodesFor(
  options: RarefiedOptions,
  given: Partial<RarefiedOptions>,
  setup: Setup,
  inputs: readonly Input[],
): Partial<RarefiedOptions> {
  const walled = hasWall(setup);
  const found = gasesOf(setup, inputs, options.map);
  if (found.length === 0) return {};
  const gases = withOutcomes(found, walled || hasBoundary(setup, "specular"));
  const narrowest = -extremeOf(gases, ({ width }) => -width);
  const reach = Math.max(...[0, 1].map((axis) => reachOf(gases, axis, axis === 0 ? options.centre : 0, AMPLE_TAIL)));
  const nodes =
    given.nodes ?? (walled && reach < 5.5 * narrowest && (given.points ?? 0) % 2 === 0 ? "half-range" : "trapezoid");
  if (isGaussian(nodes)) {
    const points = given.points ?? (nodes === "half-range" && options.axes === 1 ? 26 : 20);
    return { nodes, points, scale: rounded(Math.max(narrowest, reach / lastNode(nodes, points))) };
  }
  const step = (options.velocities === 1 ? 0.25 : 0.7) * (nodes === "simpson" ? 0.6 : 1) * narrowest;
  const scale = given.scale ?? rounded(reach);
  return {
    nodes,
    scale,
    points: Math.min(MOST_POINTS - 2, Math.max(8, 2 * Math.ceil(scale / step))) + Number(nodes === "simpson"),
  };
}

export function doubtsAbout(options: RarefiedOptions, setup: Setup, inputs: readonly Input[]): string[] {
  const gases = gasesOf(setup, inputs, options.map);
  return rulesOf(options).flatMap(({ name, points, scale, centre }, axis) => {
    const last = lastNode(options.nodes, points);
    if (scale * last >= reachOf(gases, axis, centre, LEAST_TAIL)) return [];
    const ample = reachOf(gases, axis, centre, AMPLE_TAIL);
    return [
      `the range of ${name} is too narrow for this gas: it reaches ${rounded(scale * last)}, and should reach ${rounded(ample)}; set options.scale${axis === 0 ? "" : "Y"}: ${rounded(ample / last)}`,
    ];
  });
}

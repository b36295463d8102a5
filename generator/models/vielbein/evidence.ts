import { range } from "../../algebra/lists.js";
import type { Long } from "../../algebra/long.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import { type Evidence, type Sample, velocitySet } from "../../audit/evidence.js";
import { dotLong } from "../../audit/rules.js";
import { NO_MAP, trialExtent } from "../../numerics/geometry/map.js";
import { checkFrame, frameAt } from "./frame-checks.js";
import { parseRule, RULE_NAMES, type VielbeinOptions } from "./options.js";
import { LongRule } from "./rule-checks.js";

/** Speeds are in units of the scale, and temperatures of its square. */
const STATES = [
  { density: 1.3, temperature: 1.1, u: [0.2, -0.15], thermal: "temperature" },
  { density: 0.6, temperature: 0.85, u: [-0.4, 0.3], thermal: "pressure" },
];
const REST = { density: 0.9, temperature: 1, u: [0, 0], thermal: "temperature" };

/** @param place The centre of the one cell of a uniform trial. */
function sampleOf(
  options: VielbeinOptions,
  rules: readonly LongRule[],
  place: readonly Long[],
  state: typeof REST,
): Sample {
  const { scale, relaxation, form } = options;
  const { vectors, jacobian } = frameAt(options, place);
  const density = new Wide(state.density);
  const temperature = Wide.pow(scale, 2).times(state.temperature);
  const pressure = density.times(temperature);
  const velocity = state.u.map((part) => Wide.mul(part, scale));
  const u = vectors.map((vector) => dotLong(vector, velocity));
  const [first, second] = rules.map((rule, axis) => rule.equilibrium(u[axis], temperature));
  const amount = density.times(form === "weighted" ? jacobian : 1);
  const plane = second.flatMap((across) => first.map((factor) => factor.times(across).times(amount)));
  const fields: Record<string, Long> = { density, pressure, temperature, ux: velocity[0], uy: velocity[1] };
  return {
    initial: Object.fromEntries(["density", state.thermal, "ux", "uy"].map((name) => [name, fields[name].toNumber()])),
    parameters: { knudsen: relaxation === "viscosity" ? 0.1 * scale : 0.1 / scale },
    outputs: { ...fields, stressXX: pressure, stressXY: new Wide(0), stressYY: pressure },
    populations: [...plane, ...plane.map((value) => value.times(temperature))],
    moments: [new Wide(1), ...u, temperature.times(3).plus(dotLong(u, u))].map((mean) => mean.times(amount)),
    onBoundary: { ux: 0.02 * scale, uy: 0.03 * scale },
  };
}

export async function evidence(options: VielbeinOptions, auditor: Auditor): Promise<Evidence> {
  const { map, axes, scale, form, momenta, forced } = options;
  const rules = RULE_NAMES.map((name) => new LongRule(auditor, name, parseRule(options[name]), scale));
  rules.forEach((rule) => rule.check());
  const extent = map === NO_MAP ? undefined : trialExtent(map, axes);
  if (extent) await checkFrame(auditor, options, extent);

  const place = range(2).map((axis) => new Wide(extent && axis < axes ? (extent.from + extent.to) / 2 : 0));
  const [gentle, brisk, resting] = [...STATES, REST].map((state) => sampleOf(options, rules, place, state));
  // A map has walls around it, which keep only the mass. What stays as it is there is a gas at rest, or a Cartesian stream.
  const walled = { extent, within: "wall", conservesOnly: ["mass"] };
  const steady = form === "chi" ? [momenta === "frame" ? resting : brisk] : [];
  const samples = extent
    ? [
        { ...gentle, ...walled },
        ...steady.map((sample) => ({ ...sample, extent, within: "outflow", onBoundary: {}, leaks: true })),
      ]
    : [gentle, brisk];
  const force = { forceX: 0.3 * scale ** 2, forceY: -0.2 * scale ** 2 };
  const pushed = { ...samples[0], parameters: { ...gentle.parameters, ...force }, conservesOnly: ["mass"] };

  const [first, second] = rules.map(({ ordinates }) => ordinates);
  const nodes = second.flatMap((b) => first.map((a) => ({ p: [a.node, b.node], weight: a.weight.times(b.weight) })));
  const moment = (
    name: string,
    of: (p: readonly Long[]) => Long | number,
    ofSecond: number = 0,
  ): { name: string; weights: Long[] } => ({
    name: `sum of ${name}`,
    weights: [
      ...nodes.map(({ p, weight }) => weight.times(of(p))),
      ...nodes.map(({ weight }) => weight.times(ofSecond)),
    ],
  });
  return {
    samples: forced ? [...samples, pushed] : samples,
    moments: [
      moment("f'", () => 1),
      ...range(2).map((axis) => moment(`f' p${axis + 1}`, (p) => p[axis])),
      moment("f' p^2 + f''", (p) => dotLong(p, p), 1),
    ],
    symmetries: extent ? [] : range(axes).map((axis) => [axis]),
    pictures: [
      velocitySet(
        "The nodes",
        "p1",
        "p2",
        nodes.map(({ p }) => p.map((part) => part.toNumber())),
      ),
    ],
  };
}

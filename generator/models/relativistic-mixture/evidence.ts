/** The mixture as the sum of its gases, each with its own partial pressure, which never mentions a common index. */
import { range } from "../../algebra/lists.js";
import { type Long, total } from "../../algebra/long.js";
import { type Auditor, Wide } from "../../audit/auditor.js";
import type { Evidence, Sample } from "../../audit/evidence.js";
import { dotLong } from "../../audit/rules.js";
import { checkStaggered } from "../../audit/staggered.js";
import { bySpecies, type MixtureOptions } from "./options.js";

/** The temperature and the four-velocity. In the last state every second gas is absent. */
const STATES = [
  { temperature: 0.9, u: [0.3, -0.2, 0.1], absent: false },
  { temperature: 0.01, u: [-0.05, 0.04, 0.5], absent: false },
  { temperature: 20, u: [1.5, 0.7, -0.4], absent: true },
];

function sampleOf({ species, velocities, merging }: MixtureOptions, state: (typeof STATES)[number]): Sample {
  const gases = range(species).map((k) => {
    const [gamma, cv, density] = [1.7 - 0.4 / (k + 1), 0.7 + 0.9 * k, state.absent && k % 2 === 1 ? 0 : 1.3 / (k + 1)];
    const heat = Wide.mul(density, cv).times(state.temperature);
    return { gamma, cv, density, heat, pressure: heat.times(Wide.sub(gamma, 1)) };
  });
  const whole = (of: (gas: (typeof gases)[number]) => Long): Long => total(gases.map(of));
  const [density, heat, pressure] = [
    whole((gas) => new Wide(gas.density)),
    whole((gas) => gas.heat),
    whole((gas) => gas.pressure),
  ];
  const u = state.u.slice(0, velocities).map((part) => new Wide(part));
  const lorentz = dotLong(u, u).plus(1).sqrt();
  const inertia = total([density, heat, pressure]).times(lorentz);

  const densities = bySpecies(
    "density",
    gases.map((gas) => new Wide(gas.density)),
  );
  const flow = (own: Long, suffix: string = ""): [string, Long][] => [
    [`pressure${suffix}`, own],
    ...u.map((part, axis): [string, Long] => [`u${"xyz"[axis]}${suffix}`, part.div(lorentz)]),
  ];
  // An absent gas is given a pressure too, which must not count.
  const given = merging
    ? gases.flatMap((gas, k) => flow(gas.density > 0 ? gas.pressure : pressure, `${k + 1}`))
    : flow(pressure);
  const parameters = gases.flatMap(({ gamma, cv }, k) => [
    [`gamma${k + 1}`, gamma],
    [`cv${k + 1}`, cv],
  ]);
  return {
    initial: Object.fromEntries([...Object.entries(densities), ...given].map(([name, value]) => [name, Number(value)])),
    parameters: Object.fromEntries(parameters),
    outputs: {
      density,
      lorentz,
      ...densities,
      ...Object.fromEntries(flow(pressure)),
      gamma: pressure.div(heat).plus(1),
      temperature: new Wide(state.temperature),
    },
    populations: [
      ...gases.map((gas) => lorentz.times(gas.density)),
      ...u.map((part) => inertia.times(part)),
      inertia.minus(density).times(lorentz).minus(pressure),
    ],
  };
}

export function evidence(options: MixtureOptions, auditor: Auditor): Evidence {
  checkStaggered(auditor, options.axes, options.order);
  return {
    samples: STATES.map((state) => sampleOf(options, state)),
    // The trials do not know that a mirror turns `ux1`.
    symmetries: range(options.merging ? 0 : options.axes).map((axis) => [axis]),
  };
}

import { fixture, run, total } from "./tools.js";

export const { equilibria, meshes, sweeps } = fixture("uehling-uhlenbeck");
export const squaredDistance = (a, b) => 0.1 * total(a.map((value, n) => (value - b[n]) ** 2));

/** A row of the reference with its own burn-in and span, sampled twice in each collision time. */
export function caseOf({ theta, A, N, m, dv, runs: [{ burn, span }] }, options = {}, parameters = {}) {
  const time = 1 / equilibria.find((gas) => gas.theta === theta && gas.A === A).collision_frequency;
  return {
    model: "uehling-uhlenbeck",
    options: { statistics: ["fermi", "boltzmann", "bose"][theta + 1], ...options },
    parameters: { particles: N, meshCells: m, meshWidth: dv, burnIn: burn * time, replicas: 2, ...parameters },
    initial: { fugacity: 1 / A },
    time: { dt: time / 2, steps: 2 * (burn + span) },
    output: { historyEvery: 20 },
  };
}

/** The means over the replicas, and how far their histogram lies from the one that detailed balance predicts. */
export async function runRow(name, options, parameters) {
  const row = meshes.find((mesh) => mesh.name === name);
  const { summary, final, out } = await run(caseOf(row, options, parameters), {
    backend: "native",
    threads: parameters?.replicas > 2 ? 2 : 1,
  });
  const means = Object.fromEntries(Object.entries(summary.estimates).map(([key, { mean }]) => [key, mean]));
  return { ...means, unpredicted: squaredDistance(final.distribution, row.bins_predicted), summary, final, out };
}

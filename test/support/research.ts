/** The cases that researchers run, each with how far it is from its known value. */
import { join } from "node:path";
import { readColumns } from "../../api/run/table.js";
import { readCase } from "../../index.js";
import { modelFile } from "./model-files.js";
import { example, largest, run } from "./tools.js";

export const historyOf = ({ out }, file = "history.csv") => readColumns(join(out, file));
export const runChanged = (name, ...settings) =>
  run(readCase(example(`${name}.yaml`), ["output.plots=false", ...settings]).data);

/** The energy density and the longitudinal pressure at the end. */
export async function bjorkenFrom({ start, end, xi, etaOverS }, model, options) {
  const flow = { constants: { xi }, initial: { f: "exp(-sqrt(p^2 + xi px^2))" } };
  const { final } = await run(
    model === "juttner"
      ? {
          ...flow,
          model,
          options: { geometry: "bjorken", particles: "free", order: 40, radialOrder: 2 },
          parameters: { etaOverS, degeneracy: "(2 pi)^3" },
          time: { start, end, dt: "0.005 t" },
        }
      : { ...flow, model: modelFile(model), options, parameters: { etaOverS }, time: { start, end } },
  );
  return {
    energy: (final.energy ?? final.energyDensity)[0],
    longitudinal: (final.longitudinal ?? final.longitudinalPressure)[0],
  };
}

/** The largest distance of the centre from 0.3 cos t, over 0.3. */
export async function dipoleError(...settings) {
  const { t, centre, number } = historyOf(await runChanged("trap-dipole", ...settings));
  return largest(t.map((time, n) => centre[n] / number[n] / 0.3 - Math.cos(time)));
}

/** By the virial theorem, the size is 1.1 - 0.1 cos 2t times its first. This is the largest distance from that, over 0.1. */
export async function breathingError(...settings) {
  const { t, size } = historyOf(await runChanged("trap-breathing", ...settings));
  return largest(t.map((time, n) => size[n] / size[0] - 1.1 + 0.1 * Math.cos(2 * time))) / 0.1;
}

/** The conductivities of the example, and Drude's and Hall's, in units of n e vF over V/cm. */
export async function conductivities() {
  const {
    final: {
      density: [n],
      pressure: [P],
      ux: [ux],
      uy: [uy],
    },
  } = await runChanged("graphene-hall");
  // 1 V/cm is 1.1604518 K/um, and 1 T gives carriers at 1e6 m/s a force of 1e4 V/cm.
  const mobility = (1.1604518 * 2 * n) / (3 * P);
  const hall = mobility * 0.02 * 1e4;
  return { found: [ux / 0.1, uy / 0.1], exact: [mobility / (1 + hall ** 2), (-mobility * hall) / (1 + hall ** 2)] };
}

export async function dragCoefficient(...settings) {
  const { summary } = await runChanged("cylinder-channel", "constants.mean=0.02", ...settings);
  return (2 * summary.walls.obstacle.drag) / (0.02 ** 2 * 0.1);
}

/** From the last periods of the lift. */
export async function strouhalNumber() {
  const history = historyOf(
    await runChanged(
      "cylinder-channel",
      "constants={ reynolds: 100, n: 30, mean: 0.05 }",
      "time.end=300",
      "output.historyEvery=50",
    ),
  );
  const [t, lift] = [history.t, history["obstacle.lift"]];
  const rises = t.flatMap((time, n) =>
    lift[n - 1] < 0 && lift[n] >= 0 ? time - (lift[n] * (time - t[n - 1])) / (lift[n] - lift[n - 1]) : [],
  );
  return 0.1 / 0.05 / ((rises.at(-1) - rises.at(-6)) / 5);
}

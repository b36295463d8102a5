import type { Setting } from "../converge/series.js";
import { drawPanels, type Panel } from "./panels.js";
import { saveFigures } from "./save.js";

/** The error against the setting and against the cost, and the observed order against the cost. */
export async function plotConvergence(folder: string, settings: readonly Setting[], reference: string): Promise<void> {
  const [key] = Object.keys(settings[0].values);
  const panel = (across: string, xOf: (setting: Setting) => number, up: "error" | "order"): Panel[] => {
    const known = settings.filter(
      (setting) => xOf(setting) > 0 && (up === "order" ? setting.order !== undefined : setting.error),
    );
    const curve = { name: up, xs: known.map(xOf), ys: known.map((setting) => setting[up] as number) };
    const label = up === "order" ? "observed order" : up;
    return known.length > 0
      ? [{ across, up: label, logarithmic: true, decades: up === "error", marked: true, curves: [curve] }]
      : [];
  };
  const panels = [
    ...panel(key, ({ values }) => Number(values[key]), "error"),
    ...(["error", "order"] as const).flatMap((up) => panel("seconds of stepping", ({ seconds }) => seconds, up)),
  ];
  if (panels.length > 0)
    await saveFigures(folder, { convergence: drawPanels(`Measured against ${reference}`, panels, "independent") });
}

/** The figures of Lu and Mendl (2015): Figs. 2 to 4 for a homogeneous gas, and Figs. 5 to 9 for a line. */
import { FILES } from "../../runtime/node/march.js";
import type { Columns } from "../run/table.js";
import { drawMaps } from "./map.js";
import { drawPanels, type Panel } from "./panels.js";
import type { Figures, Results } from "./results.js";

const vector = (stem: string): string[] => [..."XYZ"].map((axis) => stem + axis);

function panelOf(table: Columns, across: string, up: string, names: readonly string[] = [up]): Panel {
  return { across, up, curves: names.map((name) => ({ name, xs: table[across], ys: table[name] })) };
}

/** A panel that has nothing above 0 to show keeps a linear axis. */
const inDecades = (panel: Panel): Panel => ({
  ...panel,
  decades: panel.curves.some(({ ys }) => ys.some((y) => y > 0)),
});

/** The changes of the totals. The momentum may start at 0, so it is measured against that of the same energy. */
function changesIn(history: Columns): Panel[] {
  const { t, mass, energy } = history;
  const change = (up: string, scale: number, parts: readonly (readonly number[])[]): Panel => {
    const ys = t.map((_, n) => Math.hypot(...parts.map((part) => part[n] - part[0])) / scale);
    return inDecades({ across: "t", up: `relative change of ${up}`, curves: [{ name: up, xs: t, ys }] });
  };
  const rho = [mass.map((trace) => trace / 2), ...vector("totalSpin").map((name) => history[name])];
  return [
    change("the spin density", Math.hypot(...rho.map(([first]) => first)), rho),
    change("the momentum", Math.sqrt(2 * mass[0] * energy[0]), [history.momentumX, history.momentumY]),
    change("the energy", energy[0], [energy]),
  ];
}

/** Each Pauli component over the plane of velocities. */
function mapsOf(results: Results): Figures {
  const { vx, vy, ...components } = results.read(FILES.final);
  const [columns, half] = [Math.sqrt(vx.length), (vx[1] - vx[0]) / 2];
  const ends = [vx[0] - half, vy[vy.length - 1] + half] as const;
  return Object.fromEntries(
    Object.entries(components).map(([name, values]) => [
      `map-${name}`,
      drawMaps([[results.title(), { labels: ["vx", "vy", name], x: ends, y: ends, columns, values }]]),
    ]),
  );
}

export function spinFigures(results: Results): Figures {
  const [{ model, grid, failure }, history] = [results.summary, results.read(FILES.history)];
  const inTime = (up: string, names?: readonly string[]): Panel => panelOf(history, "t", up, names);
  const historyOf = (...panels: Panel[]): Promise<string> =>
    drawPanels(model, [...changesIn(history), ...panels], "independent");
  if (grid.length === 0) {
    return {
      history: historyOf(
        ...[inTime("entropy"), inDecades(inTime("relativeEntropy")), inDecades(inTime("distance"))],
        ...[inTime("lowestEigenvalue"), inTime("highestEigenvalue"), inTime("Bloch vector", vector("bloch"))],
      ),
      ...(!failure && mapsOf(results)),
    };
  }
  const line = results.read(results.last);
  const alongX = (up: string, names?: readonly string[]): Panel => panelOf(line, "x", up, names);
  const profiles = [
    ...[alongX("density"), alongX("temperature"), alongX("entropy")],
    ...[alongX("spin", vector("spin")), alongX("Bloch vector", vector("bloch"))],
    ...[alongX("chemical potential", ["muUp", "muDown"]), alongX("velocity", ["ux", "uy"])],
    ...[alongX("lowestEigenvalue"), alongX("highestEigenvalue")],
  ];
  return {
    profiles: drawPanels(results.title(), profiles, "independent"),
    history: historyOf(
      inTime("totalEntropy"),
      inDecades(inTime("relative entropy", ["globalRelativeEntropy", "localRelativeEntropy"])),
    ),
  };
}

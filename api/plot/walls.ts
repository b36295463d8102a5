/** The loads along each wall, and how they and the residual have settled. */
import { FILES } from "../../runtime/node/march.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { distancesAlong } from "./curved.js";
import { drawPanels, type Panel } from "./panels.js";
import type { Figures, Results } from "./results.js";

export function wallFigures(results: Results): Figures {
  const { walls = {}, grid } = results.summary;
  if (Object.keys(walls).length === 0 || grid.length !== 2 || !results.has(FILES.walls)) return {};
  const faces = Object.keys(walls).map((name) => ({
    name,
    table: results.read(FILES.walls, (_, line) => line.startsWith(name)),
  }));
  const loads = Object.keys(faces[0].table).filter((name) => !["side", "massFlux", ...AXIS_NAMES].includes(name));
  const panels = loads.map((up): Panel => ({
    across: "distance along the wall",
    up,
    curves: faces.map(({ name, table }) => ({ name, xs: distancesAlong(table.x, table.y), ys: table[up] })),
  }));
  return { walls: drawPanels(results.title(), panels) };
}

export function settlingFigures(results: Results): Figures {
  const { walls = {}, residual, model } = results.summary;
  if (residual === undefined && Object.keys(walls).length === 0) return {};
  const history = results.read(FILES.history);
  const across = residual === undefined ? "t" : "step";
  const panels = Object.keys(Object.values(walls)[0] ?? {}).map((up): Panel => ({
    across,
    up,
    curves: Object.keys(walls).map((name) => ({ name, xs: history[across], ys: history[`${name}.${up}`] })),
  }));
  if (residual !== undefined && results.has(FILES.residuals)) {
    const { step: xs, residual: ys } = results.read(FILES.residuals);
    panels.unshift({ across, up: "residual", decades: ys.some((y) => y > 0), curves: [{ name: "residual", xs, ys }] });
  }
  return panels.length > 0 ? { settling: drawPanels(model, panels, "independent") } : {};
}

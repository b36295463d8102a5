/** Curves, points and histograms. */
import { compile, type TopLevelSpec } from "vega-lite";
import { config, rangeOf, render, TICKS } from "./vega.js";

/** Okabe and Ito's colours, which stay distinct for colour-blind readers. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];
const DASHES = [
  [1, 0],
  [6, 3],
  [2, 2],
  [8, 3, 2, 3],
];

export interface Panel {
  readonly across: string;
  readonly up: string;
  readonly logarithmic?: boolean;
  /** The vertical axis is logarithmic, and leaves out what is not positive. */
  readonly decades?: boolean;
  /** Points at one scale on both axes, where there are otherwise lines. */
  readonly scattered?: boolean;
  /** Lines have a dot on each point. */
  readonly marked?: boolean;
  /** Of the horizontal and the vertical axis. */
  readonly window?: readonly number[];
  readonly limits?: readonly number[];
  readonly curves: readonly Curve[];
}

export interface Curve {
  readonly name: string;
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly errors?: readonly number[];
}

function square(curves: Panel["curves"]): { domain: number[] } {
  const reach = 1.1 * rangeOf(curves.flatMap(({ xs, ys }) => [...xs, ...ys].map(Math.abs)))[1];
  return { domain: [-reach, reach] };
}

const namesIn = (panels: readonly Panel[]): string[] => [
  ...new Set(panels.flatMap(({ curves }) => curves.map(({ name }) => name))),
];

/** @param legends Whether a curve's name has the same meaning in all panels, or each panel names its own. */
export function drawPanels(
  title: string,
  panels: readonly Panel[],
  legends: "shared" | "independent" = "shared",
): Promise<string> {
  const concat = panels.map((panel) => specOf(panel, namesIn(legends === "shared" ? panels : [panel])));
  const resolve = { scale: { color: legends, strokeDash: legends } };
  return render(compile({ title, config, concat, resolve, columns: panels.length === 4 ? 2 : 3 } as TopLevelSpec).spec);
}

function specOf(
  { across, up, logarithmic, decades, scattered, marked, window, limits, curves }: Panel,
  domain: readonly string[],
): object {
  const legend =
    domain.length > 1 ? { title: null, orient: "bottom", symbolType: "stroke", symbolSize: 500, columns: 4 } : null;
  return {
    width: scattered ? 200 : 300,
    height: 200,
    data: {
      values: curves.flatMap(({ name, xs, ys }) =>
        // A line breaks where it has no value.
        xs.map((x, n) => ({ name, x, y: Number.isFinite(ys[n]) && (!decades || ys[n] > 0) ? ys[n] : null })),
      ),
    },
    mark: scattered
      ? { type: "circle", size: 24, opacity: 1 }
      : { type: "line", strokeWidth: 1.6, point: marked, clip: Boolean(window ?? limits) },
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        title: across,
        axis: TICKS,
        scale: {
          nice: false,
          ...(logarithmic ? { type: "log" } : { zero: false }),
          ...(scattered && square(curves)),
          ...(window && { domain: window }),
        },
      },
      y: {
        field: "y",
        type: "quantitative",
        title: up,
        axis: TICKS,
        scale: {
          ...(decades ? { type: "log" } : { zero: false }),
          nice: false,
          ...(scattered ? square(curves) : limits ? { domain: limits } : { padding: 6 }),
        },
      },
      color: { field: "name", scale: { domain, range: COLOURS }, legend },
      ...(!scattered && { strokeDash: { field: "name", scale: { domain, range: DASHES }, legend } }),
    },
  };
}

/** The first curve as the bars of a histogram, with their errors, and the others as lines. */
export function drawHistogram(title: string, { across, up, curves: [bars, ...lines] }: Panel): Promise<string> {
  const half = (bars.xs[1] - bars.xs[0]) / 2 || bars.xs[0];
  const rowsOf = ({ name, xs, ys, errors }: Curve): object[] =>
    xs.map((x, n) => {
      const [y, error] = [ys[n], errors?.[n] ?? 0];
      return { name, x, y, left: x - half, right: x + half, floor: 0, low: y - error, high: y + error };
    });
  const number = (field: string, label?: string): object => ({
    field,
    type: "quantitative",
    title: label,
    axis: TICKS,
  });
  const scale = { domain: [bars, ...lines].map(({ name }) => name), range: ["#9ecae1", ...COLOURS.slice(1)] };
  const color = { field: "name", scale, legend: { title: null, orient: "bottom" } };
  const [values, x, y] = [rowsOf(bars), number("x", across), number("y", up)];
  const layer = [
    {
      data: { values },
      mark: { type: "rect", stroke: "white", strokeWidth: 0.5 },
      encoding: {
        x: { ...number("left", across), scale: { nice: false } },
        x2: { field: "right" },
        y,
        y2: { field: "floor" },
        color,
      },
    },
    { data: { values: lines.flatMap(rowsOf) }, mark: { type: "line", strokeWidth: 1.6 }, encoding: { x, y, color } },
    { data: { values }, mark: "rule", encoding: { x, y: number("low", up), y2: { field: "high" } } },
  ];
  return render(compile({ title, config, width: 520, height: 320, layer } as TopLevelSpec).spec);
}

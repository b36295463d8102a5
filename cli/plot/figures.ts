/** The two kinds of figure, drawn by Vega as SVG. */
import { parse, scheme, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { encodePng } from "./png.js";

export const FONT = "DejaVu Sans";
const config = {
  font: `${FONT}, sans-serif`,
  axis: { titleFontWeight: "normal", titleFontSize: 12, gridColor: "#eee", tickCount: 5 },
  legend: { titleFontWeight: "normal", labelFontSize: 12, labelLimit: 300 },
  title: { fontWeight: "normal", fontSize: 14, anchor: "middle", offset: 10 },
} as const;

/** Okabe and Ito's colours, which stay distinct for colour-blind readers. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
const GREY = [110, 110, 110];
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
  /** Points at one scale on both axes, where there are otherwise lines. */
  readonly scattered?: boolean;
  readonly curves: readonly Curve[];
}

export interface Curve {
  readonly name: string;
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly errors?: readonly number[];
}

export interface ColourMap {
  /** Of x, y and the values. */
  readonly labels: readonly string[];
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  readonly columns: number;
  /** With x running fastest. NaN is drawn grey. */
  readonly values: readonly number[];
}

export function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Enough digits to tell the ticks apart, however small or narrow the range. */
const TICKS = {
  labelExpr: "datum.label && format(datum.value, abs(datum.value) < 1e-4 && datum.value != 0 ? '.11~e' : '.12~g')",
};

function square(curves: Panel["curves"]): { domain: number[] } {
  const reach = 1.1 * rangeOf(curves.flatMap(({ xs, ys }) => [...xs, ...ys].map(Math.abs)))[1];
  return { domain: [-reach, reach] };
}

export function drawPanels(title: string, panels: readonly Panel[]): Promise<string> {
  const domain = [...new Set(panels.flatMap(({ curves }) => curves.map(({ name }) => name)))];
  const legend =
    domain.length > 1 ? { title: null, orient: "bottom" as const, symbolType: "stroke", symbolSize: 500 } : null;
  const concat = panels.map(({ across, up, logarithmic, scattered, curves }) => ({
    width: scattered ? 200 : 300,
    height: 200,
    data: {
      values: curves.flatMap(({ name, xs, ys }) =>
        xs.map((x, n) => ({ name, x, y: ys[n] })).filter(({ y }) => Number.isFinite(y)),
      ),
    },
    mark: scattered ? { type: "circle" as const, size: 24, opacity: 1 } : { type: "line" as const, strokeWidth: 1.6 },
    encoding: {
      x: {
        field: "x",
        type: "quantitative" as const,
        title: across,
        axis: TICKS,
        scale: {
          nice: false,
          ...(logarithmic ? { type: "log" as const } : { zero: false }),
          ...(scattered && square(curves)),
        },
      },
      y: {
        field: "y",
        type: "quantitative" as const,
        title: up,
        axis: TICKS,
        scale: { zero: false, nice: false, ...(scattered ? square(curves) : { padding: 6 }) },
      },
      color: { field: "name", scale: { domain, range: COLOURS }, legend },
      ...(!scattered && { strokeDash: { field: "name", scale: { domain, range: DASHES }, legend } }),
    },
  }));
  return render(compile({ title, config, concat, columns: panels.length === 4 ? 2 : 3 } satisfies TopLevelSpec).spec);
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

/** The cells are one raster image, since a shape for each would make a large grid's SVG unusable. */
export function drawMap(title: string, { labels, x, y, columns, values }: ColourMap): Promise<string> {
  const [least, most] = rangeOf(values.filter(Number.isFinite));
  const reach = Math.max(-least, most);
  const signed = Math.min(-least, most) > 0.02 * reach;
  const [palette, domain] = signed ? (["blueorange", [-reach, reach]] as const) : (["viridis", [least, most]] as const);
  const colourAt = scheme(palette) as (fraction: number) => string;
  const shades = Array.from({ length: 255 }, (_, n) => (colourAt(n / 254).match(/\d+/g) ?? []).map(Number));
  const rows = values.length / columns;
  const png = encodePng(columns, rows, [...shades, GREY], (i, j) => {
    const value = values[(rows - 1 - j) * columns + i];
    return Number.isNaN(value) ? shades.length : Math.round((254 * (value - domain[0])) / (domain[1] - domain[0] || 1));
  });

  // True proportions, unless they would leave a sliver.
  const aspect = Math.min(4, Math.max(1 / 4, (x[1] - x[0]) / (y[1] - y[0])));
  const [width, height] = [Math.round(420 * Math.sqrt(aspect)), Math.round(420 / Math.sqrt(aspect))];
  const axis = (field: string, extent: readonly number[]): object => ({
    field,
    title: labels["xy".indexOf(field)],
    type: "quantitative",
    scale: { domain: extent, nice: false, zero: false },
    axis: { grid: false, ...TICKS },
  });
  const { spec } = compile({
    title,
    config,
    width,
    height,
    data: { values: [] },
    mark: { type: "point", opacity: 1 },
    encoding: {
      x: axis("x", x),
      y: axis("y", y),
      color: {
        field: "value",
        type: "quantitative",
        title: labels[2],
        scale: { domain: [...domain], scheme: palette },
        legend: { ...TICKS, gradientLength: height - 20 },
      },
    },
  } satisfies TopLevelSpec);
  const image = { src: `data:image/png;base64,${png.toString("base64")}`, width: columns, height: rows };
  const properties = Object.entries({ image, width, height, aspect: false, smooth: false });
  spec.marks?.push({
    type: "image",
    encode: { enter: Object.fromEntries(properties.map(([key, value]) => [key, { value }])) },
  });
  return render(spec);
}

function render(spec: Parameters<typeof parse>[0]): Promise<string> {
  return new View(parse({ ...spec, padding: 16 }), { renderer: "none" }).toSVG();
}

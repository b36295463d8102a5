/** A field over a plane, in colours. */
import { scheme } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { encodePng } from "./png.js";
import { config, rangeOf, render, TICKS } from "./vega.js";

const [GREY, INK] = [
  [110, 110, 110],
  [25, 25, 25],
];
const SHADES = 254;
const CONTOURS = 20;

export interface ColourMap {
  /** Of x, y and the values. */
  readonly labels: readonly string[];
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  readonly columns: number;
  /** With x running fastest. NaN is drawn grey. */
  readonly values: readonly number[];
  /** Whether the values are fine and smooth enough to draw lines of equal value through. */
  readonly contours?: boolean;
}

/** The cells are one raster image, since a shape for each would make a large grid's SVG unusable. */
export function drawMap(title: string, { labels, x, y, columns, values, contours }: ColourMap): Promise<string> {
  const [least, most] = rangeOf(values.filter(Number.isFinite));
  const reach = Math.max(-least, most);
  const signed = Math.min(-least, most) > 0.02 * reach;
  const [palette, domain] = signed ? (["blueorange", [-reach, reach]] as const) : (["viridis", [least, most]] as const);
  const colourAt = scheme(palette) as (fraction: number) => string;
  const shades = Array.from({ length: SHADES }, (_, n) => (colourAt(n / (SHADES - 1)).match(/\d+/g) ?? []).map(Number));
  const rows = values.length / columns;
  const shareAt = (i: number, j: number): number =>
    (values[(rows - 1 - j) * columns + i] - domain[0]) / (domain[1] - domain[0] || 1);
  // The lines avoid both ends of the range and 0, where a uniform stream would scatter them.
  const bandAt = (i: number, j: number): number => Math.round(CONTOURS * shareAt(Math.max(0, i), Math.max(0, j)));
  const png = encodePng(columns, rows, [...shades, GREY, INK], (i, j) => {
    if (Number.isNaN(shareAt(i, j))) return SHADES;
    const isOnLine = contours && [bandAt(i - 1, j), bandAt(i, j - 1)].some((band) => Math.abs(band - bandAt(i, j)) > 0);
    return isOnLine ? SHADES + 1 : Math.round((SHADES - 1) * shareAt(i, j));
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
        legend: { ...TICKS, tickCount: 6, gradientLength: height - 20 },
      },
    },
  } satisfies TopLevelSpec);
  const image = { src: `data:image/png;base64,${png.toString("base64")}`, width: columns, height: rows };
  const properties = Object.entries({ image, width, height, aspect: false, smooth: contours === true });
  spec.marks?.push({
    type: "image",
    encode: { enter: Object.fromEntries(properties.map(([key, value]) => [key, { value }])) },
  });
  return render(spec);
}

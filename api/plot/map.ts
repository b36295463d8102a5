/** A field over a plane, in colours. */
import { type GroupMark, type Mark, scheme } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { encodePng } from "./png.js";
import { pathOf, streamlinesOf } from "./streamlines.js";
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
  /** Of the colours. */
  readonly limits?: readonly number[];
  readonly logarithmic?: boolean;
  /** Two components on the same points, to draw streamlines of. */
  readonly velocity?: readonly (readonly number[])[];
}

interface Colours {
  readonly palette: "blueorange" | "viridis";
  readonly domain: readonly number[];
  readonly logarithmic: boolean;
}

function coloursOf(maps: readonly ColourMap[]): Colours {
  const logarithmic = maps.some((map) => map.logarithmic);
  const ranges = maps.flatMap(({ values }) =>
    rangeOf(values.filter((value) => Number.isFinite(value) && (!logarithmic || value > 0))),
  );
  const [least, most] = maps[0].limits ?? rangeOf(ranges.filter(Number.isFinite));
  const reach = Math.max(-least, most);
  const signed = Math.min(-least, most) > 0.02 * reach;
  return {
    palette: signed ? "blueorange" : "viridis",
    domain: signed && !maps[0].limits ? [-reach, reach] : [least, most],
    logarithmic,
  };
}

/** The cells are one raster image, since a shape for each would make a large grid's SVG unusable. */
function rasterOf({ columns, values, contours }: ColourMap, { palette, domain, logarithmic }: Colours): object {
  const colourAt = scheme(palette) as (fraction: number) => string;
  const shades = Array.from({ length: SHADES }, (_, n) => (colourAt(n / (SHADES - 1)).match(/\d+/g) ?? []).map(Number));
  const rows = values.length / columns;
  const scaled = (value: number): number => (logarithmic ? Math.log(Math.max(value, domain[0])) : value);
  const [low, high] = domain.map(scaled);
  const shareAt = (i: number, j: number): number =>
    Math.min(1, Math.max(0, (scaled(values[(rows - 1 - j) * columns + i]) - low) / (high - low || 1)));
  // The lines avoid both ends of the range and 0, where a uniform stream would scatter them.
  const bandAt = (i: number, j: number): number => Math.round(CONTOURS * shareAt(Math.max(0, i), Math.max(0, j)));
  const png = encodePng(columns, rows, [...shades, GREY, INK], (i, j) => {
    if (Number.isNaN(shareAt(i, j))) return SHADES;
    const isOnLine = contours && [bandAt(i - 1, j), bandAt(i, j - 1)].some((band) => Math.abs(band - bandAt(i, j)) > 0);
    return isOnLine ? SHADES + 1 : Math.round((SHADES - 1) * shareAt(i, j));
  });
  return { src: `data:image/png;base64,${png.toString("base64")}`, width: columns, height: rows };
}

const markOf = (type: "image" | "path", properties: object): Mark =>
  ({
    type,
    encode: { enter: Object.fromEntries(Object.entries(properties).map(([key, value]) => [key, { value }])) },
  }) as Mark;

/** One or several, each under its title, on one scale of colours. */
export function drawMaps(titled: readonly (readonly [title: string, map: ColourMap])[]): Promise<string> {
  const [maps, [[, { labels, x, y }]]] = [titled.map(([, map]) => map), titled];
  const colours = coloursOf(maps);
  // True proportions, unless they would leave a sliver.
  const proportion = (x[1] - x[0]) / (y[1] - y[0]);
  const [aspect, size] = [Math.min(6, Math.max(1 / 6, proportion)), maps.length > 1 ? 260 : 420];
  const [width, height] = [Math.round(size * Math.sqrt(aspect)), Math.round(size / Math.sqrt(aspect))];
  const axis = (field: string, extent: readonly number[]): object => ({
    field,
    title: labels["xy".indexOf(field)],
    type: "quantitative",
    scale: { domain: extent, nice: false, zero: false },
    axis: { grid: false, ...TICKS },
  });
  const color = {
    field: "value",
    type: "quantitative",
    title: labels[2],
    scale: { domain: [...colours.domain], scheme: colours.palette, ...(colours.logarithmic && { type: "log" }) },
    legend: { ...TICKS, tickCount: 6, gradientLength: Math.max(100, height - 20) },
  };
  const concat = titled.map(([title]) => ({
    title,
    width,
    height,
    data: { values: [] },
    mark: { type: "point", opacity: 1 },
    encoding: { x: axis("x", x), y: axis("y", y), color },
  }));
  const { spec } = compile({ config, concat, columns: aspect > 3 ? 2 : 3 } as TopLevelSpec);
  maps.forEach((map, n) => {
    const lines = map.velocity ? pathOf(streamlinesOf(map.velocity, map.columns, proportion), width, height) : "";
    (spec.marks?.[n] as GroupMark).marks?.push(
      markOf("image", {
        image: rasterOf(map, colours),
        width,
        height,
        aspect: false,
        smooth: map.contours !== undefined,
      }),
      ...(lines
        ? [markOf("path", { path: lines, stroke: colours.palette === "viridis" ? "white" : "#222", strokeWidth: 0.7 })]
        : []),
    );
  });
  return render(spec);
}

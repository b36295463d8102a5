/** What all figures share. Vega draws them as SVG. */
import { parse, View } from "vega";

export const FONT = "DejaVu Sans";
export const config = {
  font: `${FONT}, sans-serif`,
  axis: { titleFontWeight: "normal", titleFontSize: 12, gridColor: "#eee", tickCount: 5 },
  legend: { titleFontWeight: "normal", labelFontSize: 12, labelLimit: 300 },
  title: { fontWeight: "normal", fontSize: 14, anchor: "middle", offset: 10 },
} as const;

export function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Enough digits to tell the ticks apart, however small or narrow the range. */
export const TICKS = {
  labelExpr: "datum.label && format(datum.value, abs(datum.value) < 1e-4 && datum.value != 0 ? '.11~e' : '.12~g')",
};

/** The axes that end a symbol, as in u_x, become its subscript. */
export async function render(spec: Parameters<typeof parse>[0]): Promise<string> {
  const svg = await new View(parse({ ...spec, padding: 16 }), { renderer: "none" }).toSVG();
  return svg.replace(
    /(?<=<text [^>]*>(?:[^<]* )?[upqMΠ])_([xyz]{1,2})\b([^<]*)(?=<)/g,
    '<tspan dy="3" font-size="9">$1</tspan><tspan dy="-3">$2</tspan>',
  );
}

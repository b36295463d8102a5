/** Evenly spaced streamlines (Jobard and Lefer 1997), in a plane of pixels. Each ends where it comes near another. */
import { rangeOf } from "./vega.js";

/** Points are shares of the plane's width and height. */
export type Streamline = readonly (readonly [x: number, y: number])[];

/** About so many lines lie side by side. */
const LINES = 26;
const STEPS_IN_GAP = 6;

/** @param velocity Two components with x running fastest, and NaN within bodies. */
export function streamlinesOf([ux, uy]: readonly (readonly number[])[], columns: number, aspect: number): Streamline[] {
  const rows = ux.length / columns;
  const [across, up] = [Math.sqrt(aspect), 1 / Math.sqrt(aspect)].map((share) =>
    Math.max(8, Math.round(LINES * share)),
  );
  const fastest = rangeOf(ux.map((u, n) => Math.hypot(u, uy[n]) || 0))[1];
  const heading = ([x, y]: readonly number[]): number[] => {
    const [i, j] = [
      Math.min(Math.max(x * columns - 0.5, 0), columns - 1),
      Math.min(Math.max(y * rows - 0.5, 0), rows - 1),
    ];
    const at = (values: readonly number[]): number =>
      [0, 1, 2, 3].reduce((sum, corner) => {
        const [a, b] = [Math.floor(i) + (corner & 1), Math.floor(j) + (corner >> 1)];
        const share = (1 - Math.abs(i - a)) * (1 - Math.abs(j - b));
        return share > 0 ? sum + share * values[b * columns + a] : sum;
      }, 0);
    const [u, v] = [at(ux), at(uy)];
    const step = Math.hypot(u, v) > 1e-7 * fastest ? 1 / (STEPS_IN_GAP * up * Math.hypot(u, v)) : NaN;
    return [(u * step) / aspect, v * step];
  };
  const owners = new Map<number, number>();
  const boxOf = ([x, y]: readonly number[]): number => Math.floor(x * across) + across * Math.floor(y * up);
  const lines: Streamline[] = [];
  const follow = (start: readonly [number, number], sign: number, owner: number): (readonly [number, number])[] => {
    const points = [start];
    for (let [x, y] = start; points.length < 40 * STEPS_IN_GAP * LINES;) {
      const first = heading([x, y]);
      const [dx, dy] = heading([x + (sign * first[0]) / 2, y + (sign * first[1]) / 2]);
      [x, y] = [x + sign * dx, y + sign * dy];
      if (!(x > 0 && x < 1 && y > 0 && y < 1) || (owners.get(boxOf([x, y])) ?? owner) !== owner) break;
      // A line that has come round to a box that it left long ago is closed.
      const isBack =
        points.length > 3 * STEPS_IN_GAP && Math.hypot((x - start[0]) * aspect, y - start[1]) < 1 / (STEPS_IN_GAP * up);
      points.push([x, y]);
      if (isBack) break;
    }
    return points;
  };
  for (let n = 0; n < across * up; n++) {
    // Seeds are scattered, so that no side of the plane gets all the long lines.
    const box = (n * 7919) % (across * up);
    const start = [((box % across) + 0.5) / across, (Math.floor(box / across) + 0.5) / up] as const;
    if (owners.has(box)) continue;
    const ahead = follow(start, 1, n);
    const isClosed = ahead.length > 3 * STEPS_IN_GAP && boxOf(ahead[ahead.length - 1]) === box;
    const line = [...(isClosed ? [] : follow(start, -1, n).slice(1).reverse()), ...ahead];
    if (line.length < 3 * STEPS_IN_GAP) continue;
    for (const point of line) owners.set(boxOf(point), n);
    lines.push(line);
  }
  return lines;
}

/** SVG's path of the lines, each with an arrowhead at its middle. */
export function pathOf(lines: readonly Streamline[], width: number, height: number): string {
  const text = (points: readonly (readonly number[])[]): string =>
    `M${points.map((point) => point.map((part) => part.toFixed(1)).join()).join("L")}`;
  return lines
    .map((line) => {
      const points = line.map(([x, y]) => [x * width, (1 - y) * height]);
      const [[x0, y0], [x, y]] = points.slice((points.length >> 1) - 1);
      const barb = (turn: number): number[] => [
        x - 5 * Math.cos(Math.atan2(y - y0, x - x0) + turn),
        y - 5 * Math.sin(Math.atan2(y - y0, x - x0) + turn),
      ];
      return text(points) + text([barb(0.45), [x, y], barb(-0.45)]);
    })
    .join("");
}

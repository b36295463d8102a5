/** Probes and integrals in time, and distributions in momentum. */
import { groupBy, range } from "../../generator/algebra/lists.js";
import { FILES } from "../../runtime/node/march.js";
import { AXIS_NAMES } from "../../runtime/slab.js";
import { readArrays } from "./arrays.js";
import { labelOf } from "./choices.js";
import { type Curve, drawPanels, type Panel } from "./panels.js";
import { type Figures, Results, short, worthDrawing } from "./results.js";
import { rangeOf } from "./vega.js";

const MOST_CURVES = 8;

export function measurementFigures(results: Results): Figures {
  return { ...probeFigures(results), ...integralFigures(results), ...distributionFigures(results) };
}

function probeFigures(results: Results): Figures {
  if (!results.has(FILES.probes)) return {};
  const table = results.read(FILES.probes);
  const pairs = Object.keys(table)
    .slice(2)
    .map((column) => column.split("."));
  const [probes, outputs] = [0, 1].map((part) => [...new Set(pairs.map((pair) => pair[part]))]);
  const together = Object.fromEntries(
    outputs.map((name) => [name, probes.flatMap((probe) => table[`${probe}.${name}`])]),
  );
  const panels = results.chosen(together).map((name) =>
    results.panel(
      "t",
      name,
      probes.slice(0, MOST_CURVES).map((probe) => ({ name: probe, xs: table.time, ys: table[`${probe}.${name}`] })),
    ),
  );
  return panels.length > 0 ? { probes: drawPanels(results.summary.model, panels) } : {};
}

function integralFigures(results: Results): Figures {
  const { integrals = {}, contacts = {}, model, grid } = results.summary;
  if (grid.length === 0 || Object.keys({ ...integrals, ...contacts }).length === 0) return {};
  const history = results.read(FILES.history);
  const curveOf = (name: string, column: string = name): Curve => ({ name, xs: history.t, ys: history[column] });
  const panels = worthDrawing(history, Object.keys(integrals)).map((name) => results.panel("t", name, [curveOf(name)]));
  if (Object.keys(contacts).length > 0)
    panels.push(
      results.panel(
        "t",
        "current inwards",
        Object.keys(contacts).map((side) => curveOf(side, `${side}.current`)),
      ),
    );
  return { integrals: drawPanels(model, panels, "independent") };
}

/** At the probes, or in the middle cell: the particles against each component, and the mean of f over each shell if the nodes form any. */
function distributionFigures(results: Results): Figures {
  if (!results.has(FILES.distribution)) return {};
  const arrays = readArrays(results.path(FILES.distribution));
  const weights = arrays.weights.read();
  const momenta = AXIS_NAMES.flatMap((axis) => (arrays[`p${axis}`] ? [arrays[`p${axis}`].read()] : []));
  const cells = arrays.f.shape.slice(0, -1);
  const isProbed = results.summary.distribution === "probes";
  const places = isProbed
    ? range(Math.min(cells[0], MOST_CURVES))
    : [cells.reduce((before, count) => before * count + (count >> 1), 0)];
  const gases = places.map((n) => ({
    name: AXIS_NAMES.flatMap((axis) => (arrays[axis] ? `${axis} = ${short(arrays[axis].read(n, 1)[0])}` : [])).join(
      ", ",
    ),
    f: arrays.f.read(n * weights.length, weights.length),
  }));
  const sizes = weights.map((_, q) => Math.hypot(...momenta.map((p) => p[q])));
  const groupsOf = (values: readonly number[]): [number, number[]][] =>
    [...groupBy(range(values.length), (q) => Number(values[q].toPrecision(9)))].sort(([a], [b]) => a - b);
  const sum = (nodes: readonly number[], of: (q: number) => number): number =>
    nodes.reduce((all, q) => all + weights[q] * of(q), 0);
  const panel = (
    across: string,
    up: string,
    groups: [number, number[]][],
    value: (f: readonly number[], nodes: readonly number[]) => number,
  ): Panel => ({
    across,
    up,
    marked: groups.length < 60,
    curves: gases.map(({ name, f }) => ({
      name,
      xs: groups.map(([x]) => x),
      ys: groups.map(([, nodes]) => value(f, nodes)),
    })),
  });
  const mean = (f: readonly number[], nodes: readonly number[]): number =>
    sum(nodes, (q) => f[q]) / sum(nodes, () => 1);
  const unit = results.summary.units.temperature;
  const [shells, cosines] = [groupsOf(sizes), groupsOf(momenta[0].map((p, q) => p / sizes[q]))];
  const isRadial = momenta.length > 1 && shells.length * cosines.length <= weights.length;
  const panels = isRadial
    ? [
        { ...panel(labelOf("|p|", unit), "f, mean over directions", shells, mean), decades: true },
        panel(
          "cosine to x",
          "particles, over their mean",
          cosines,
          (f, nodes) => mean(f, nodes) / mean(f, range(f.length)),
        ),
      ]
    : momenta.map((p, axis) => {
        // The nodes that lie nearest to this axis.
        const off = sizes.map((size, q) => size ** 2 - p[q] ** 2);
        const least = rangeOf(off)[0];
        const groups = groupsOf(p).map(([x, nodes]): [number, number[]] => [
          x,
          nodes.filter((q) => off[q] < least + 1e-9 * (1 + least)),
        ]);
        return panel(`p_${AXIS_NAMES[axis]}`, momenta.length > 1 ? "f, beside that axis" : "f", groups, mean);
      });
  return {
    distribution: drawPanels(results.title(gases.length === 1 && gases[0].name ? `, ${gases[0].name}` : ""), panels),
  };
}

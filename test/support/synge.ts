import { range } from "../../generator/algebra/lists.js";
import { load, store } from "../../generator/ir/control.js";
import { quadrature, synge } from "../../index.js";
import { sweep } from "./kernel.js";
import { meanSize } from "./quantum.js";
import { createSolver } from "./tools.js";

/** The values of a graph for each row of inputs. */
export async function evaluate(rows, graph) {
  const body = graph(rows[0].map((_, n) => load("given", n))).map((value, n) => store("found", n, value));
  const columns = rows[0].map((_, n) => rows.map((row) => row[n]));
  const { found } = await sweep("wasm", body, columns, body.length);
  return rows.map((_, cell) => found.map((column) => column[cell]));
}

/**
 * The mean error in the density of Examples 6.1 and 6.7 of Chen, Kuang and Tang. The run starts from cell averages of D, m and E,
 * and is compared with the density that their exact averages have at its end.
 */
export async function waveError(options, axes, cells, backend = "wasm") {
  const [speed, end, extent] = [0.2, 0.2, { from: 0, to: 1, cells }];
  const grid = axes > 1 ? { x: extent, y: extent } : { x: extent };
  const solver = await createSolver({ model: "relativistic-euler", options }, { grid }, { backend });
  const lorentz = 1 / Math.sqrt(1 - axes * speed ** 2);
  const conservedAt = (phase) => {
    const density = 1 + 0.5 * Math.sin(2 * Math.PI * phase);
    const inertia = density * synge(1 / density)[0] * lorentz ** 2;
    return [density * lorentz, ...range(axes).map(() => inertia * speed), inertia - 1];
  };
  const { nodes, weights } = quadrature({ weight: "legendre", points: 4 });
  const line = nodes.map((node, n) => ({ place: (Number(node) + 1) / 2, weight: Number(weights[n]) / 2 }));
  const rule =
    axes > 1 ? line.flatMap((a) => line.map((b) => ({ place: a.place + b.place, weight: a.weight * b.weight }))) : line;
  const averageAt = (time) => {
    // The wave depends on the sum of a cell's indices alone.
    const averages = range(cells).map((sum) => {
      const values = rule.map(({ place }) => conservedAt((sum + place) / cells - axes * speed * time));
      return values[0].map((_, q) => rule.reduce((mean, { weight }, n) => mean + weight * values[n][q], 0));
    });
    const all = range(cells ** axes).map((cell) => averages[(cell + Math.floor(cell / cells)) % cells]);
    for (const q of range(2 + axes))
      solver.write(
        "f",
        q,
        all.map((cell) => cell[q]),
      );
    solver.apply("recover");
  };
  averageAt(0);
  solver.advanceTo(end);
  const found = [...solver.output("density")];
  averageAt(end);
  return meanSize([...solver.output("density")].map((density, cell) => found[cell] - density));
}

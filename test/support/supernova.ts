import { expect } from "vitest";
import { readCase } from "../../index.js";
import { distance, example, largest, run } from "./tools.js";

/** Every step checks that density and energy are positive, so a run that ends has kept them so throughout. */
export async function expectSoundSupernova(cells) {
  const settings = [`constants.cells=${cells}`, "output.vtk=false", "output.checkpoints=false"];
  const { final, summary } = await run(readCase(example("supernova.yaml"), settings).data, { threads: 2 });
  const side = cells / 2;
  const swapped = (values) =>
    values.map(
      (_, n) => values[(n % cells) + cells * (Math.floor(n / cells / side) + side * (Math.floor(n / cells) % side))],
    );
  expect(summary.steps).toBe((1350 * cells) / 200);
  expect(final.density.every((n, cell) => n > 0 && final.pressure[cell] > 0)).toBe(true);
  expect(largest(final.uy)).toBeGreaterThan(0.02);
  for (const [name, image] of [
    ["density", "density"],
    ["pressure", "pressure"],
    ["uy", "uz"],
  ])
    expect(distance(final[name], swapped(final[image]))).toBeLessThan(1e-10);
  expect(
    largest(final.pressure.flatMap((pressure, cell) => (final.obstacle[cell] ? [pressure - 1, final.ux[cell]] : []))),
  ).toBeLessThan(1e-13);
}

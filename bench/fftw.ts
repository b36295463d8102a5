/** The generated Fourier codelets beside FFTW, where that is installed. Each has the layout that suits it. */
import { range } from "../generator/algebra/lists.js";
import { bindRow, unitOf } from "../generator/audit/single-kernel.js";
import { load, store } from "../generator/ir/control.js";
import { transformed } from "../generator/numerics/fourier.js";
import { beside, openNative } from "./libraries.js";
import { type Figure, race } from "./measure.js";

const TRANSFORMS = 128;
const LENGTHS = [8, 12, 16, 20, 32, 60, 64];

const source = `#include <fftw3.h>
#include <string.h>
static fftw_complex *given, *found;
static fftw_plan plan;
void prepare(int length, int count, const double *values) {
  if (plan) fftw_destroy_plan(plan), fftw_free(given), fftw_free(found);
  given = fftw_alloc_complex(length * count), found = fftw_alloc_complex(length * count);
  plan = fftw_plan_many_dft(1, &length, count, given, 0, 1, length, found, 0, 1, length, FFTW_FORWARD, FFTW_PATIENT);
  memcpy(given, values, sizeof(fftw_complex) * length * count);
}
void transform(void) { fftw_execute(plan); }
double result(int position) { return ((double *)found)[position]; }`;

export function fourier(): Promise<Figure[]> {
  return beside({ title: "FFTW, such as Debian's libfftw3-dev", link: "fftw3", source }, async (bind) => {
    const figures: Figure[] = [];
    for (const length of LENGTHS) {
      const unit = unitOf(
        transformed(
          length,
          (j) => [load("given", 2 * j), load("given", 2 * j + 1)],
          (codelet, values) => codelet.forward(values),
          (k, value) => value.map((number, part) => store("found", 2 * k + part, number)),
        ),
      );
      const width = 2 * length;
      const values = Float64Array.from(range(width * TRANSFORMS), (n) => Math.sin(n * n));
      const columns = range(width).map((j) => range(TRANSFORMS).map((n) => values[n * width + j]));
      const row = bindRow(await openNative(unit), unit, columns, width);
      bind("void prepare(int length, int count, const double *values)")(length, TRANSFORMS, values);
      const [generated, fftw] = race([row.run, bind("void transform()")]);
      const result = bind("double result(int position)");
      const difference = Math.max(
        ...range(width).flatMap((k) => row.found(k).map((value, n) => Math.abs(value - Number(result(n * width + k))))),
      );
      const what = `length ${length}: ${((1e9 * generated) / TRANSFORMS).toFixed(1)} ns, within ${difference.toExponential(0)} of FFTW; speed over FFTW's`;
      figures.push({ what, value: fftw / generated });
    }
    return figures;
  });
}

/** The generated transforms, and the cosines that they and the phases stand on. */
import { range } from "../algebra/lists.js";
import { type Long, pi, total, withDigits } from "../algebra/long.js";
import { circle, sinc } from "../numerics/circle.js";
import { Codelet, type Complex } from "../numerics/fourier.js";
import { checkApproximation, exactly, REFERENCE_DIGITS } from "./approximations.js";
import { type Auditor, type Pair, Wide } from "./auditor.js";

const Short = withDigits(REFERENCE_DIGITS + 10);

export function checkCosines(auditor: Auditor): void {
  const cosines = auditor.ids(/^cosine\[/);
  if (cosines.length > 0) {
    auditor.equal("cosine.series", "each cosine of a share of a turn equals its Taylor series", () =>
      cosines.map((id): Pair => {
        const [top, bottom] = id.match(/\d+/g) as string[];
        return [auditor.value(id), taylor(pi(Wide).times(2).times(top).div(bottom))];
      }),
    );
  }
}

export async function checkFourier(auditor: Auditor, lengths: readonly number[]): Promise<void> {
  checkCosines(auditor);
  await checkApproximation(auditor, {
    id: "bound.circle",
    what: "cos(πt), sin(πt) and sin(πt)/πt, for |t| up to 100 and beside 1,",
    bound: 1e-15,
    points: [...range(41).map((n) => 100 * (n / 20 - 1.003) ** 5), 0.5, -0.5, 1.5 - 2 ** -30].map((t) => [t]),
    graph: ([t]) => [...circle(t), sinc(t)],
    exact: ([t]) => {
      const angle = pi(Short).times(exactly(t));
      return [angle.cos(), angle.sin(), angle.sin().div(angle)];
    },
    scale: () => new Wide(1),
  });
  for (const length of lengths) await checkTransform(auditor, length);
}

function taylor(angle: Long): Long {
  const terms = [new Wide(1)];
  for (let n = 2; terms[terms.length - 1].e > -Wide.precision; n += 2)
    terms.push(terms[terms.length - 1].times(angle.pow(2)).div(n * (1 - n)));
  return total(terms);
}

/** A transform is linear, so its unit impulses say all about it. Each has the height 1 + 2i. */
function checkTransform(auditor: Auditor, length: number): Promise<void> {
  const angles = range(length).map((k) =>
    pi(Short)
      .times(2 * k)
      .div(length),
  );
  const images = angles
    .map((angle) => [angle.cos(), angle.sin()])
    .map(([c, s]) => [c.minus(s.times(2)), s.plus(c.times(2))]);
  return checkApproximation(auditor, {
    id: `bound.fourier${length}`,
    what: `both transforms of length ${length}, of every impulse and beside its height,`,
    bound: 1e-15,
    points: range(length).map((j) => range(length).flatMap((n) => (n === j ? [1, 2] : [0, 0]))),
    graph: (inputs) => {
      const values = range(length).map((j): Complex => [inputs[2 * j], inputs[2 * j + 1]]);
      return [new Codelet().forward(values), new Codelet().backward(values)].flat(2);
    },
    exact: (point) =>
      [length - 1, 1].flatMap((sign) =>
        range(length).flatMap((k) => images[(sign * k * (point.indexOf(1) / 2)) % length]),
      ),
    scale: () => new Wide(Math.sqrt(5)),
  });
}

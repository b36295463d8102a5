/**
 * A transform of length p q as two loops of short codelets, by Cooley and Tukey: input q j1 + j2 gives output k1 + p k2.
 * One codelet of the whole length has a few operations less, but far more live values than a processor has registers.
 */
import type { Expr, Statement } from "../../ir/expression.js";
import { constantAt, loop, mapped, Planes, type Running } from "../../ir/planes.js";
import { rootOfUnity } from "../../numerics/circle.js";
import { type Complex, conjugate, scaled, times, transformed } from "../../numerics/fourier.js";

/** Entries along a line, and what becomes of them. */
export type Read = (n: Running) => Complex;
export type Write = (n: Running, value: Complex) => Statement[];

export class TwoPass {
  /** The line between the passes, as [k1][j2]. */
  private readonly between: Planes<Complex>;

  constructor(
    private readonly p: number,
    private readonly q: number,
  ) {
    this.between = new Planes<Complex>(`between${p}x${q}`, 2, 1, p, q);
  }

  transform(sign: number, read: Read, write: Write): Statement[] {
    const { p, q, between } = this;
    return [
      ...this.firstPass(sign, read),
      ...loop("k1", p, (k1) =>
        transformed(
          q,
          (j2) => between.at(0, k1, j2),
          (codelet, values) => codelet.transform(values, sign),
          (k2, value) => write(this.outputAt(k1, k2), value),
        ),
      ),
    ];
  }

  /** Multiplies each mode of a line, and gives p q times the result. The way back takes the passes in reverse. */
  filter(read: Read, multiplier: (mode: Running) => Expr, write: Write): Statement[] {
    const { p, q, between } = this;
    return [
      ...this.firstPass(-1, read),
      ...loop("k1", p, (k1) =>
        transformed(
          q,
          (j2) => between.at(0, k1, j2),
          (codelet, values) =>
            codelet.backward(
              codelet.forward(values).map((value, k2) => scaled(multiplier(this.outputAt(k1, k2)), value)),
            ),
          (j2, value) => between.set(0, k1, j2, this.twiddled(value, 1, j2, k1)),
        ),
      ),
      ...loop("j2", q, (j2) =>
        transformed(
          p,
          (k1) => between.at(0, k1, j2),
          (codelet, values) => codelet.backward(values),
          (j1, value) => write(this.inputAt(j1, j2), value),
        ),
      ),
    ];
  }

  private inputAt(j1: number, j2: Running): Running {
    return mapped(j2, (j) => this.q * j1 + j);
  }

  private outputAt(k1: Running, k2: number): Running {
    return mapped(k1, (k) => k + this.p * k2);
  }

  private firstPass(sign: number, read: Read): Statement[] {
    const { p, q, between } = this;
    return loop("j2", q, (j2) =>
      transformed(
        p,
        (j1) => read(this.inputAt(j1, j2)),
        (codelet, values) => codelet.transform(values, sign),
        (k1, value) => between.set(0, k1, j2, this.twiddled(value, sign, k1, j2)),
      ),
    );
  }

  private twiddled(value: Complex, sign: number, fixed: number, running: Running): Complex {
    if (fixed === 0) return value;
    const [cosine, sine] = ["cosine", "sine"].map((name, part) =>
      constantAt(`twiddle.${name}${fixed}`, running, (n) => rootOfUnity(fixed * n, this.p * this.q)[part]),
    );
    return times(sign > 0 ? [cosine, sine] : conjugate([cosine, sine]), value);
  }
}

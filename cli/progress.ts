const WIDTH = 30;
/** A log gets a line this often, where a terminal has one line redrawn. */
const LOG_SECONDS = 5;

/** Messages and a progress bar that share standard error. */
export class Reporter {
  private first: { at: number; steps: number } | undefined;
  private logged: number = 0;
  private drawn: boolean = false;
  private finished: boolean = false;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, "write" | "isTTY"> = process.stderr) {}

  notify(message: string): void {
    this.endLine();
    this.stream.write(`${message}\n`);
  }

  progress(steps: number, expected: number): void {
    const [now, done] = [performance.now() / 1000, steps >= expected];
    this.first ??= { at: now, steps };
    const elapsed = now - this.first.at;
    const fraction = done ? 1 : steps / expected;
    const left =
      !done && steps > this.first.steps
        ? `, ${describeSeconds((elapsed * (expected - steps)) / (steps - this.first.steps))} left`
        : "";
    const bar = "#".repeat(Math.floor(WIDTH * fraction)).padEnd(WIDTH, ".");
    const line = `[${bar}] ${String(Math.floor(100 * fraction)).padStart(3)}%  step ${steps} of ${expected}${left}`;
    if (this.stream.isTTY) {
      this.stream.write(`\r${line}\x1b[K`);
      this.drawn = true;
    } else if (!this.finished && (done || elapsed >= this.logged + LOG_SECONDS)) {
      this.stream.write(`${line}\n`);
      [this.logged, this.finished] = [elapsed, done];
    }
  }

  endLine(): void {
    if (this.drawn) this.stream.write("\n");
    this.drawn = false;
  }
}

export function describeSeconds(seconds: number): string {
  return seconds < 100
    ? `${Math.ceil(seconds)} s`
    : seconds < 6000
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;
}

const WIDTH = 30;
/** A log gets a line this often, where a terminal has one line redrawn. */
const LOG_SECONDS = 5;
const REDRAW_SECONDS = 0.1;
const QUIET_SECONDS = 2;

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
    const line = barFor("step", steps, expected, elapsed / (steps - this.first.steps));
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

/** @param secondsEach Not finite while it is unknown. */
function barFor(unit: string, count: number, expected: number, secondsEach: number): string {
  const fraction = count >= expected ? 1 : count / expected;
  const left =
    fraction < 1 && Number.isFinite(secondsEach) ? `, ${describeSeconds(secondsEach * (expected - count))} left` : "";
  const bar = "#".repeat(Math.floor(WIDTH * fraction)).padEnd(WIDTH, ".");
  return `[${bar}] ${String(Math.floor(100 * fraction)).padStart(3)}%  ${unit} ${count} of ${expected}${left}`;
}

/** The bar of work that comes in stages and is usually quick. It appears once the process has run for a while. */
export class StageReporter {
  private stage: { readonly name: string; readonly since: number; count: number } | undefined;
  private due: number = QUIET_SECONDS;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, "write" | "isTTY"> = process.stderr,
    private readonly clock: () => number = () => performance.now() / 1000,
  ) {}

  progress(name: string, count: number, expected: number): void {
    const now = this.clock();
    if (this.stage?.name !== name || count < this.stage.count) this.stage = { name, since: now, count };
    this.stage.count = count;
    if (now < this.due) return;
    const line = barFor(name, count, expected, (now - this.stage.since) / (count - 1) || NaN);
    this.stream.write(this.stream.isTTY ? `\r${line}\x1b[K` : `${line}\n`);
    this.due = now + (this.stream.isTTY ? REDRAW_SECONDS : LOG_SECONDS);
  }

  /** Wipes the bar from a terminal. */
  end(): void {
    if (this.stream.isTTY && this.due > QUIET_SECONDS) this.stream.write("\r\x1b[K");
  }
}

export function describeSeconds(seconds: number): string {
  return seconds < 100
    ? `${Math.ceil(seconds)} s`
    : seconds < 6000
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;
}

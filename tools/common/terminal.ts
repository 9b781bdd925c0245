/** Text from a file or a device, with control characters made visible so that it cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Rows as left-aligned columns. */
export function formatTable(rows: string[][]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const lines = cells.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

const warned = new Set<string>();

/** Tells the user, once, of something that does not stop the work. */
export function warn(text: string): void {
  if (!warned.has(text)) console.error(`Warning: ${text}`);
  warned.add(text);
}

const BAR_WIDTH = 30;

/** Work, in microseconds of processor time, between lines of progress in a log. */
const LOG_EVERY_US = 5e6;

/** A progress bar on standard error. It draws only on a terminal; elsewhere, `logs` gives a line now and then. */
export class ProgressBar {
  private shownPercent = -1;
  private logged: NodeJS.CpuUsage | undefined;

  constructor(
    private readonly label: string,
    private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr,
    private readonly logs = false,
  ) {}

  update(fraction: number): void {
    const percent = Math.floor(100 * Math.min(1, Math.max(0, fraction)));
    if (!this.stream.isTTY && this.logs) this.log(percent);
    if (!this.stream.isTTY || percent === this.shownPercent) return;
    this.shownPercent = percent;
    const bar = '#'.repeat(Math.round((BAR_WIDTH * percent) / 100)).padEnd(BAR_WIDTH, '.');
    this.stream.write(`\r${this.label} [${bar}] ${percent}%`);
  }

  finish(): void {
    if (this.shownPercent >= 0) this.stream.write('\r\x1b[K');
    this.shownPercent = -1;
  }

  private log(percent: number): void {
    this.logged ??= process.cpuUsage();
    if (process.cpuUsage(this.logged).user < LOG_EVERY_US) return;
    this.logged = undefined;
    this.stream.write(`${this.label}: ${percent}%\n`);
  }
}

// The host's end of the board's console, over any transport.
import { ENGINE } from '../../board/chip/engine.ts';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';

export const LINE_LIMIT_BYTES = ENGINE.MAX_LINE_BYTES;
/** After these lines the USB port may vanish before the reply gets out. */
export const RESTARTS = /^\s*(reboot|bootsel)\s*$/;
const REPLY_TIMEOUT_MS = 5000;
const GREETING_TIMEOUT_MS = 2000;
const QUIET_MS = 50;
const NOTICE_PREFIX = '# ';
const ERROR_PREFIX = 'error: ';
/** Far more than the board ever puts on a line. It bounds what another kind of device can make us hold. */
const RECEIVED_LINE_LIMIT = 4096;

/** A byte pipe to a board. Times are the board's, so on the virtual board they are emulated. */
export interface Transport {
  readonly name: string;
  nowMs(): number;
  write(bytes: Uint8Array): Promise<void>;
  /** What has arrived, waiting up to `timeoutMs` for the first byte. Throws `LinkClosed` once the board is gone. */
  read(timeoutMs: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

export class LinkClosed extends InputError {
  constructor(name: string) {
    super(`${name} went away: the board restarted or was unplugged`);
  }
}

export class LinkTimeout extends InputError {}

export interface Reply {
  /** Without the closing `ok` or `error:` line. */
  lines: string[];
  /** The cause, if the board refused. */
  error?: string;
}

/** Refuses what the board would not take as exactly one line. */
export function checkLine(line: string): void {
  if (/[\r\n]/.test(line)) throw new InputError(`"${printable(line)}" has a line break in it`);
  if (line.trim() === '') throw new InputError('a console line cannot be empty');
  const size = Buffer.byteLength(line);
  if (size > LINE_LIMIT_BYTES) {
    throw new InputError(`a console line is at most ${LINE_LIMIT_BYTES} bytes, and this one is ${size}`);
  }
}

/** The `name: value` lines of a reply. */
export function fieldsOf(lines: string[]): Map<string, string> {
  const matches = lines.map((line) => /^([^:]+): (.*)$/.exec(line));
  return new Map(matches.flatMap((match) => (match ? [[match[1], match[2]]] : [])));
}

export class ConsoleLink {
  /** Gets each line that the board sends unasked, without its `# `. */
  onNotice: (text: string) => void = () => {};
  private readonly decoder = new TextDecoder();
  private readonly lines: string[] = [];
  private partLine = '';

  constructor(private readonly transport: Transport) {}

  get name(): string {
    return this.transport.name;
  }

  /**
   * Gets in step with a board that someone else has used. A half-typed line is spoilt with a control character before
   * it is ended, so that the board refuses it instead of acting on it.
   */
  async synchronise(): Promise<void> {
    await this.transport.write(Buffer.from('?\x01\n'));
    const deadline = this.transport.nowMs() + GREETING_TIMEOUT_MS;
    if (!(await this.readReply(deadline))) throw new LinkTimeout(`no linecast board answers on ${this.name}`);
    while (await this.readReply(Math.min(deadline, this.transport.nowMs() + QUIET_MS)));
  }

  /** Sends one line and returns the reply, good or bad. */
  async send(line: string, timeoutMs = REPLY_TIMEOUT_MS): Promise<Reply> {
    checkLine(line);
    await this.transport.write(Buffer.from(`${line}\n`));
    const reply = await this.readReply(this.transport.nowMs() + timeoutMs);
    if (reply) return reply;
    throw new LinkTimeout(`${this.name} did not answer "${printable(line)}" within ${timeoutMs / 1000} s`);
  }

  /** As `send`, but a refusal is thrown. */
  async command(line: string, timeoutMs?: number): Promise<string[]> {
    const { lines, error } = await this.send(line, timeoutMs);
    if (error === undefined) return lines;
    throw new InputError(`the board refused "${printable(line)}": ${printable(error)}`);
  }

  /**
   * As `send`, for a reply too long to hold: `onLine` gets each line, and the time limit is on each. An abort sends a
   * space, which has the board end the reply early.
   */
  async stream(line: string, onLine: (text: string) => void, signal?: AbortSignal): Promise<Reply> {
    checkLine(line);
    const interrupt = (): void => void this.transport.write(Buffer.from(' ')).catch(() => {});
    const sent = this.transport.write(Buffer.from(`${line}\n`));
    signal?.addEventListener('abort', interrupt);
    try {
      await sent;
      const reply = await this.readReply(this.transport.nowMs() + REPLY_TIMEOUT_MS, onLine);
      if (reply) return reply;
      throw new LinkTimeout(`${this.name} stopped in the middle of a reply`);
    } finally {
      signal?.removeEventListener('abort', interrupt);
    }
  }

  /** Waits for one notice and passes it to `onNotice`. False if none came in time. */
  async awaitNotice(timeoutMs: number): Promise<boolean> {
    const deadline = this.transport.nowMs() + timeoutMs;
    for (;;) {
      const line = await this.readLine(deadline);
      if (line === undefined) return false;
      if (this.passOnNotice(line)) return true;
    }
  }

  close(): Promise<void> {
    return this.transport.close();
  }

  private passOnNotice(line: string): boolean {
    const isNotice = line.startsWith(NOTICE_PREFIX);
    if (isNotice) this.onNotice(line.slice(NOTICE_PREFIX.length));
    return isNotice;
  }

  private async readReply(firstDeadline: number, onLine?: (text: string) => void): Promise<Reply | undefined> {
    const lines: string[] = [];
    for (let deadline = firstDeadline; ; ) {
      const line = await this.readLine(deadline);
      if (line === undefined) return undefined;
      if (line === 'ok') return { lines };
      if (line.startsWith(ERROR_PREFIX)) return { lines, error: line.slice(ERROR_PREFIX.length) };
      if (this.passOnNotice(line)) continue;
      if (onLine) {
        onLine(line);
        deadline = this.transport.nowMs() + REPLY_TIMEOUT_MS;
      } else lines.push(line);
    }
  }

  private async readLine(deadline: number): Promise<string | undefined> {
    while (this.lines.length === 0) {
      const leftMs = deadline - this.transport.nowMs();
      if (leftMs <= 0) return undefined;
      const text = this.decoder.decode(await this.transport.read(leftMs), { stream: true });
      const parts = (this.partLine + text).split(/[\r\n]/);
      this.partLine = (parts.pop() ?? '').slice(0, RECEIVED_LINE_LIMIT);
      this.lines.push(...parts.filter((part) => part !== ''));
    }
    return this.lines.shift();
  }
}

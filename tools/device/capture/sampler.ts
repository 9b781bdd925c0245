// The host's end of the `capture` command: it starts the board's sampler, and asks for lines until it has them all.
import { CAPTURE } from '../../../board/chip/capture.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import { type ConsoleLink, fieldsOf, LinkTimeout } from '../link.ts';
import { PacketReader } from './packets.ts';
import { type CaptureOptions, NoCapture } from './types.ts';

/** Requests in a row that may bring no new line. */
const ATTEMPTS = 4;
export const CELL_WORDS = 3;

export interface SampledLine {
  /** Counts the lines since the sampler started. */
  serial: number;
  /** In the order of a .u16 file. */
  words: Uint16Array;
}

/** Lines are told apart by their serials, modulo `period`. */
interface LineRequest {
  period: number;
  lines: number[];
  /** Only the start of each line, on a bus of one plane. */
  cells?: number;
}

export function range(first: number, count: number, period = Infinity): number[] {
  return Array.from({ length: count }, (_, index) => (first + index) % period);
}

function hexBits(lines: number[]): string {
  const bytes = Buffer.alloc((Math.max(...lines) >> 3) + 1);
  for (const line of lines) bytes[line >> 3] |= 1 << (line & 7);
  return bytes.toString('hex');
}

/** The board sends luma and then chroma. A .u16 file has them in turn, chroma first. */
function unpack(cells: Uint32Array, planes: number, planeWords: number): Uint16Array {
  const words = new Uint16Array(planes * planeWords);
  for (let plane = 0; plane < planes; plane++) {
    const first = (plane * cells.length) / planes;
    for (let index = 0; index < planeWords; index++) {
      const cell = cells[first + Math.floor(index / CELL_WORDS)];
      words[planes * index + planes - 1 - plane] = (cell >>> (2 + 10 * (index % CELL_WORDS))) & 0x3ff;
    }
  }
  return words;
}

export class Sampler {
  /** Requests that were repeated because a reply was damaged. */
  retries = 0;

  private constructor(
    readonly link: ConsoleLink,
    readonly fields: Map<string, string>,
  ) {}

  static async start(link: ConsoleLink, ...settings: number[]): Promise<Sampler> {
    const { lines, error } = await link.send(['capture start', ...settings].join(' '));
    const fields = fieldsOf(lines);
    if (fields.get('protocol') !== String(CAPTURE.CAPTURE_PROTOCOL)) {
      const lack = fields.has('protocol') ? 'captures in another way' : 'cannot capture';
      throw new InputError(`the firmware on ${link.name} ${lack}; put this version on it with linecast flash`);
    }
    if (error !== undefined) throw new NoCapture(printable(error));
    return new Sampler(link, fields);
  }

  number(name: string): number {
    const value = Number(this.fields.get(name));
    if (Number.isInteger(value)) return value;
    throw new InputError(`the reply of ${this.link.name} to "capture start" has no ${name}`);
  }

  /** The lines, in the order in which the request names them. */
  async take(request: LineRequest, { onProgress, onLine, signal }: CaptureOptions): Promise<SampledLine[]> {
    const planes = this.number('planes');
    const planeWords = request.cells === undefined ? this.number('words') : CELL_WORDS * request.cells;
    const got = new Map<number, SampledLine>();
    const keep = (serial: number, cells: Uint32Array): void => {
      const words = unpack(cells, planes, planeWords);
      got.set(serial % request.period, { serial, words });
      onLine?.((serial % request.period) + 1, words);
      onProgress?.(got.size / request.lines.length);
    };
    for (let fruitless = 0, missing = request.lines; missing.length > 0; ) {
      signal?.throwIfAborted();
      if (fruitless === ATTEMPTS) throw new InputError(`what ${this.link.name} sends keeps arriving damaged`);
      if (missing !== request.lines) this.retries++;
      const reader = new PacketReader(planes * Math.ceil(planeWords / CELL_WORDS), keep);
      await this.ask(`capture take ${request.period} ${request.cells ?? 0} ${hexBits(missing)}`, reader, signal);
      const before = missing.length;
      missing = missing.filter((line) => !got.has(line));
      fruitless = missing.length < before ? 0 : fruitless + 1;
    }
    signal?.throwIfAborted();
    return request.lines.map((line) => got.get(line) as SampledLine);
  }

  private async ask(command: string, reader: PacketReader, signal?: AbortSignal): Promise<void> {
    try {
      const { error } = await this.link.stream(command, (text) => reader.take(text), signal);
      if (error !== undefined) throw new NoCapture(printable(error));
    } catch (error) {
      // Damage can take the end of the reply too.
      if (!(error instanceof LinkTimeout)) throw error;
      await this.link.synchronise();
    }
  }
}

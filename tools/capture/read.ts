import { extname } from 'node:path';
import { InputError } from '../common/errors.ts';
import { textDecoder } from '../common/text.ts';
import { isZip, readArchive } from './archive.ts';
import { isBin, readBin } from './bin.ts';
import { readCsv } from './csv/read.ts';
import { isIsf, readIsf } from './isf.ts';
import { checkSize, LIMITS } from './limits.ts';
import { isOnChipTable } from './on-chip/header.ts';
import { readOnChipTable } from './on-chip/read.ts';
import { nameOtherFile } from './other-files.ts';
import { RADIXES } from './radix.ts';
import { whyImplausible } from './sense.ts';
import { Source } from './source.ts';
import { isSpice, readSpice } from './spice/read.ts';
import { isTrc, readTrc } from './trc.ts';
import type { Capture, Channel, Reading, ReadOptions } from './types.ts';
import { positive } from './units.ts';
import { isVcd, readVcd } from './vcd.ts';

type Reader = (source: Source) => Reading;

const BINARY_FAMILIES: [(head: string) => boolean, Reader][] = [
  [isZip, readArchive],
  [isBin, readBin],
  [isTrc, readTrc],
  [isIsf, readIsf],
  [isSpice, readSpice],
];

function readerOf(source: Source): Reader | undefined {
  const family = BINARY_FAMILIES.find(([matches]) => matches(source.head.toString('latin1')));
  if (family) return family[1];
  const text = source.headText();
  if (text === undefined || /^<(?:\?xml|session)/.test(text)) return undefined;
  if (isVcd(text)) return readVcd;
  if (isOnChipTable(text)) return readOnChipTable;
  return /[\r\n]/.test(text) ? readCsv : undefined;
}

function whyUnreadable({ head }: Source, path: string): string {
  if (head.length === 0) return 'the file is empty';
  return (
    nameOtherFile(head.toString('latin1'), extname(path)) ??
    'it is not a capture in a known format: CSV, Tektronix ISF, Keysight or Rigol BIN, LeCroy TRC, SPICE raw, VCD, or a session of sigrok, DSView or Vivado'
  );
}

function withUniqueNames(channels: Channel[]): Channel[] {
  const taken = new Set(channels.map(({ name }) => name));
  const uses = new Map<string, number>();
  return channels.map((channel) => {
    let use = (uses.get(channel.name) ?? 0) + 1;
    while (use > 1 && taken.has(`${channel.name}#${use}`)) use++;
    uses.set(channel.name, use);
    return use === 1 ? channel : { ...channel, name: `${channel.name}#${use}` };
  });
}

/** Whether a file looks like something that `readCapture` reads, as opposed to raw words. */
export function isCapture(path: string): boolean {
  const source = new Source(path, {});
  source.close();
  return readerOf(source) !== undefined;
}

/** Reads a capture, whose format is found from its content. Throws `InputError`, naming the file, if it cannot. */
export function readCapture(path: string, options: ReadOptions = {}): Capture {
  if (options.intervalS !== undefined && !positive(options.intervalS)) {
    throw new InputError('the time between samples must be above zero');
  }
  if (options.encoding !== undefined) textDecoder(options.encoding);
  if (options.radix !== undefined && !RADIXES.includes(options.radix))
    throw new InputError(`the radix must be one of ${RADIXES.join(', ')}`);
  const source = new Source(path, options);
  try {
    checkSize('the file takes', source.size, LIMITS.fileBytes);
    const reader = readerOf(source);
    if (!reader) throw new InputError(whyUnreadable(source, path));
    const reading = reader(source);
    if (reading.channels.length === 0) throw new InputError('it has no channels');
    const channels = withUniqueNames(reading.channels);
    const doubts = channels.flatMap((channel) => whyImplausible(channel) ?? []);
    return { ...reading, channels, notes: [...new Set([...source.notes, ...doubts])] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  } finally {
    source.close();
  }
}

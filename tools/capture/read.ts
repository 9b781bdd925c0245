import { InputError } from '../common/errors.ts';
import { decodeText, textDecoder, utf16Order } from '../common/text.ts';
import { isBin, readBin } from './bin.ts';
import { readCsv } from './csv/read.ts';
import { isIsf, readIsf } from './isf.ts';
import { checkSize, LIMITS } from './limits.ts';
import { isZip, readSigrok } from './sigrok.ts';
import { Source } from './source.ts';
import { isTrc, readTrc } from './trc.ts';
import type { Capture, Channel, Reading, ReadOptions } from './types.ts';
import { positive } from './units.ts';
import { isVcd, readVcd } from './vcd.ts';

type Reader = (source: Source) => Reading;

const BINARY_FAMILIES: [(head: string) => boolean, Reader][] = [
  [isZip, readSigrok],
  [isBin, readBin],
  [isTrc, readTrc],
  [isIsf, readIsf],
];

/** Files that users may bring by mistake, by a mark near their start. */
const OTHER_FILES: [string, string][] = [
  [':WFM#', 'it is a Tektronix .wfm file; save the waveform as ISF or CSV'],
  ['\xa5\xa5', 'it is a Rigol .wfm file; save the waveform as BIN or CSV'],
  ['\x01\xff\xff\xff', 'it is a Rigol .wfm file; save the waveform as BIN or CSV'],
  ['<SALEAE>', 'it is a Saleae binary export; export the raw data as CSV'],
  ['\x89HDF', 'it is an HDF5 file; save the waveform as BIN or CSV'],
  ['MATLAB', 'it is a MATLAB file; save the waveform as CSV'],
  ['\x1f\x8b', 'it is compressed with gzip; unpack it first'],
  ['\xd0\xcf\x11\xe0', 'it is a spreadsheet; save it as CSV'],
  ['\x89PNG', 'it is a picture; save the waveform rather than the screen'],
  ['\xff\xd8\xff', 'it is a picture; save the waveform rather than the screen'],
  ['<?xml', 'it is XML; save the waveform as CSV, with its times'],
];
const MARK_WITHIN_BYTES = 4;

function readerOf({ head }: Source): Reader | undefined {
  const family = BINARY_FAMILIES.find(([matches]) => matches(head.toString('latin1')));
  if (family) return family[1];
  const text = (utf16Order(head) ? decodeText(head) : head.toString('latin1')).replace(/^(?:\xef\xbb\xbf)+/, '');
  const unpadded = text.slice(0, [...text].findLastIndex((character) => character !== '\0') + 1);
  if (unpadded.includes('\0') || !/[\r\n]/.test(text) || text.startsWith('<?xml')) return undefined;
  return isVcd(text) ? readVcd : readCsv;
}

function whyUnreadable({ head }: Source): string {
  if (head.length === 0) return 'the file is empty';
  const known = OTHER_FILES.find(([mark]) =>
    head.toString('latin1', 0, mark.length + MARK_WITHIN_BYTES).includes(mark),
  );
  return (
    known?.[1] ??
    'it is not a capture in a known format: CSV, Tektronix ISF, Keysight or Rigol BIN, LeCroy TRC, sigrok or VCD'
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
  const source = new Source(path, options);
  try {
    checkSize('the file takes', source.size, LIMITS.fileBytes);
    const reader = readerOf(source);
    if (!reader) throw new InputError(whyUnreadable(source));
    const reading = reader(source);
    if (reading.channels.length === 0) throw new InputError('it has no channels');
    return { ...reading, channels: withUniqueNames(reading.channels), notes: [...new Set(source.notes)] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  } finally {
    source.close();
  }
}

// sigrok sessions (.sr), versions 1 and 2: a ZIP archive of an INI file and chunks of samples.
import { InputError } from '../common/errors.ts';
import { decodeText } from '../common/text.ts';
import { BANK_WIRES, BankBuilder, sampledSpan } from './bank.ts';
import { decodeCodes, PLAIN_FLOATS } from './codes.ts';
import { checkSize, count, LIMITS, quoted } from './limits.ts';
import type { Source } from './source.ts';
import type { AnalogChannel, LogicChannel, Reading } from './types.ts';
import { parseSetting, positive } from './units.ts';
import { type Member, unpack } from './zip.ts';

const SLICE_BYTES = 1 << 22;
const MAX_UNIT_BYTES = 64;

export function iniSettings(text: string): Map<string, string> {
  const settings = new Map<string, string>();
  for (const line of text.split('\n')) {
    const equals = line.indexOf('=');
    if (equals > 0) settings.set(line.slice(0, equals).trim(), line.slice(equals + 1).trim());
  }
  return settings;
}

export function sessionIntervalS(source: Source, settings: Map<string, string>): number {
  const intervalS = source.options.intervalS ?? positive(1 / (parseSetting(settings.get('samplerate')) ?? 0));
  if (intervalS) return intervalS;
  throw new InputError('the session states no sample rate; give the time between samples with --interval');
}

function deviceSettings(source: Source, metadata: Member): Map<string, string> {
  checkSize('its metadata takes', metadata.bytes, LIMITS.lineBytes);
  const [, device, ...others] = decodeText(unpack(source, metadata)).split(/^\[device \d+\]/m);
  if (device === undefined) throw new InputError('its metadata describes no device');
  if (others.length > 0) source.notes.push(`only the first of ${others.length + 1} devices is read`);
  return iniSettings(device);
}

/** The channels listed as `probe1`, `probe2` and so on, each with its number. */
function numbered(settings: Map<string, string>, prefix: string): { number: number; name: string }[] {
  const found = [...settings]
    .filter(([key]) => key.startsWith(prefix) && /^[1-9]\d*$/.test(key.slice(prefix.length)))
    .map(([key, name]) => ({ number: Number(key.slice(prefix.length)), name: name.replaceAll('\\s', ' ') || key }));
  if (found.length > LIMITS.columns) throw new InputError(`it has more than ${count(LIMITS.columns, 'channel')}`);
  return found.sort((a, b) => a.number - b.number);
}

/** Version 1 keeps a stream in one member, and version 2 in members numbered from 1. */
function chunksOf(members: Member[], stream: string): Member[] {
  const whole = members.find(({ name }) => name === stream);
  const numberOf = ({ name }: Member): number => Number(name.slice(stream.length + 1));
  const chunks = whole ? [whole] : members.filter(({ name }) => name.startsWith(`${stream}-`));
  chunks.sort((a, b) => numberOf(a) - numberOf(b));
  const missing = whole ? -1 : chunks.findIndex((chunk, index) => numberOf(chunk) !== index + 1);
  if (missing >= 0) throw new InputError(`the session is damaged: ${quoted(`${stream}-${missing + 1}`)} is missing`);
  return chunks;
}

function samplesIn(chunks: Member[], unitBytes: number, stream: string): number {
  const samples = chunks.reduce((sum, chunk) => sum + chunk.bytes, 0) / unitBytes;
  if (samples === 0) throw new InputError(`the session has no samples in ${quoted(stream)}`);
  if (!Number.isInteger(samples))
    throw new InputError(`the session is damaged: ${quoted(stream)} ends inside a sample`);
  return samples;
}

/** Whole samples, a slice at a time. Three spare bytes follow, so that any sample can be read as 32 bits. */
function* slicesOf(source: Source, chunks: Member[], unitBytes: number): Generator<{ bytes: Buffer; samples: number }> {
  let carried: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    const unpacked = unpack(source, chunk);
    for (let at = 0; at < unpacked.length; at += SLICE_BYTES) {
      const bytes = Buffer.concat([carried, unpacked.subarray(at, at + SLICE_BYTES), Buffer.alloc(3)]);
      const samples = Math.floor((bytes.length - 3) / unitBytes);
      carried = bytes.subarray(samples * unitBytes, -3);
      yield { bytes, samples };
    }
  }
}

function addChanges(
  builder: BankBuilder,
  mask: number,
  view: DataView,
  unitBytes: number,
  samples: number,
  timeOf: (sample: number) => number,
): void {
  let previous = ~view.getInt32(0, true);
  for (let sample = 0; sample < samples; sample++) {
    const levels = view.getInt32(sample * unitBytes, true);
    if (((levels ^ previous) & mask) === 0) continue;
    builder.set(timeOf(sample), mask, levels, 0);
    previous = levels;
  }
}

function readLogic(
  source: Source,
  members: Member[],
  settings: Map<string, string>,
  intervalS: number,
): LogicChannel[] {
  const probes = numbered(settings, 'probe');
  if (probes.length === 0) return [];
  const unitBytes = Number(settings.get('unitsize'));
  if (!Number.isInteger(unitBytes) || unitBytes > MAX_UNIT_BYTES || 8 * unitBytes < probes[probes.length - 1].number) {
    throw new InputError(
      `the session is damaged: a unitsize of ${quoted(settings.get('unitsize') ?? '')} does not suit its probes`,
    );
  }
  const stream = settings.get('capturefile') ?? 'logic-1';
  const chunks = chunksOf(members, stream);
  const span = sampledSpan(0, intervalS, samplesIn(chunks, unitBytes, stream));
  const banks = Array.from({ length: Math.ceil(unitBytes / 4) }, () => ({
    builder: new BankBuilder(source.store),
    mask: 0,
  }));
  const channels = probes.map(({ number, name }): LogicChannel => {
    const bank = banks[Math.floor((number - 1) / BANK_WIRES)];
    const bit = (number - 1) % BANK_WIRES;
    bank.mask |= 1 << bit;
    return { kind: 'logic', name, wires: bank.builder.wires(bit, 1), ...span };
  });
  let done = 0;
  for (const { bytes, samples } of slicesOf(source, chunks, unitBytes)) {
    if (samples === 0) continue;
    for (const [index, { builder, mask }] of banks.entries()) {
      const view = new DataView(bytes.buffer, bytes.byteOffset + 4 * index, bytes.length - 4 * index);
      addChanges(builder, mask, view, unitBytes, samples, (sample) => (done + sample) * intervalS);
    }
    done += samples;
  }
  for (const { builder } of banks) builder.finish();
  return channels;
}

function readAnalog(source: Source, members: Member[], stream: string, name: string, intervalS: number): AnalogChannel {
  const chunks = chunksOf(members, stream);
  const values = source.store.allocate(Float32Array, samplesIn(chunks, PLAIN_FLOATS.bytes, stream));
  let done = 0;
  for (const { bytes, samples } of slicesOf(source, chunks, PLAIN_FLOATS.bytes)) {
    decodeCodes(bytes.subarray(0, samples * PLAIN_FLOATS.bytes), PLAIN_FLOATS, values.subarray(done));
    done += samples;
  }
  return { kind: 'analog', name, unit: 'V', values, startS: 0, intervalS, envelope: false, stated: {} };
}

export function readSigrok(source: Source, members: Member[], metadata: Member): Reading {
  const settings = deviceSettings(source, metadata);
  const intervalS = sessionIntervalS(source, settings);
  const logic = readLogic(source, members, settings, intervalS);
  const analog = numbered(settings, 'analog').map(({ number, name }) =>
    readAnalog(source, members, `analog-1-${number}`, name, intervalS),
  );
  return { layout: 'sigrok session', instrument: settings.get('driver'), channels: [...logic, ...analog] };
}

// The second step of locking: a look through the first frames, to choose among the formats of one geometry.

import { AUDIO_RATE_HZ, audioKind } from '../ancillary/audio.ts';
import { AncillaryReader, DATA_AT, EDH_DID } from '../ancillary/parser.ts';
import { isPayloadId, payloadBytes, payloadFits } from '../ancillary/payload-id.ts';
import { countsAt, HIGH_RATE_SDID, isTimeCode, TIME_CODE_DATA_WORDS } from '../ancillary/timecode.ts';
import { FindingLog } from '../findings.ts';
import { framesPerSecond, lineLayout, videoFormat } from '../formats.ts';
import type { CodeForm } from '../timing-code.ts';
import type { LineLayout, Packet, ReceiverOptions, Signal, VideoFormat } from '../types.ts';
import { isNineBitWord, WORD_MASK } from '../words.ts';
import type { Geometry } from './geometry.ts';
import { fitLines, type LineHeader, readHeaders } from './line-count.ts';

const CLOCK_TOLERANCE = 0.01;

export interface Lock {
  signal: Signal;
  geometry: Geometry;
  firstLine: number;
  /** The stream has line numbers that can be followed. */
  numbered: boolean;
  hasEdh: boolean;
}

/** The GOST rates share their words, and it takes three frames of time code to tell them apart. */
export function surveyWords({ formats: [format] }: Geometry): number {
  return format.lines * format.lineWords * (format.family === 'gost' ? 3 : 1);
}

export function clockFits(format: VideoFormat, clockHz: number): boolean {
  return Math.abs(clockHz / format.clockHz - 1) <= CLOCK_TOLERANCE;
}

/** Evidence that fits no format is a fault for the checks to report, so it narrows nothing. */
function narrow(formats: VideoFormat[], ...tests: ((format: VideoFormat) => boolean)[]): VideoFormat[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), formats);
}

/** Idle luma and packet flags have b9 equal to b8, and a CRC word never does. */
function carriesCrc(words: Uint16Array, headers: LineHeader[], { trsWords }: CodeForm): boolean {
  const marked = headers.filter(({ at }) =>
    words.subarray(at + 1.5 * trsWords, at + 2 * trsWords).every(isNineBitWord),
  );
  return 2 * marked.length > headers.length;
}

/** Sound packets, with `line` counted from the start of the words. */
function collectPackets(
  words: Uint16Array,
  headers: LineHeader[],
  layout: LineLayout,
  { form, formats }: Geometry,
): Packet[] {
  const unreported = new FindingLog({});
  const reader = new AncillaryReader(form, formats[0].family, unreported);
  const packets: Packet[] = [];
  for (const { at, index, fvh } of headers) {
    const line = words.subarray(at, at + layout.lineWords);
    if (line.length < layout.lineWords) break;
    unreported.line = index;
    reader.read({ line, from: layout.hancAt, to: layout.savAt, kind: 'hanc', allowsWaveform: false }, packets);
    if (fvh & 2)
      reader.read({ line, from: layout.activeAt, to: line.length, kind: 'vanc', allowsWaveform: false }, packets);
  }
  return packets.filter((packet) => packet.checksumOk && packet.parityOk);
}

function audioFits(packets: Packet[], lines: number, format: VideoFormat): boolean {
  const data = packets.filter(({ did }) => ['sd', 'hd'].includes(audioKind(did)?.kind ?? ''));
  let samples = 0;
  for (const { did, words, dataCount } of data) {
    if (did !== data[0].did) continue;
    if (audioKind(did)?.kind === 'hd') samples++;
    else
      for (let at = DATA_AT; at < DATA_AT + dataCount; at += 3)
        samples += (words[at] ^ data[0].words[DATA_AT]) & 6 ? 0 : 1;
  }
  const rateHz = (samples / lines) * format.lines * framesPerSecond(format);
  return Math.abs(Math.log2(rateHz / AUDIO_RATE_HZ)) < 0.5;
}

function timeCodeFits(packets: Packet[], format: VideoFormat): boolean {
  const codes = packets.filter((packet) => isTimeCode(packet) && packet.dataCount === TIME_CODE_DATA_WORDS);
  if (codes.length === 0) return false;
  const rate = Math.round(framesPerSecond(format));
  if (codes.some((packet) => packet.sdid === HIGH_RATE_SDID)) return rate > 60;
  const frameOf = (packet: Packet): number => (packet.line - codes[0].line) / format.lines;
  return countsAt(
    codes.filter((packet) => Number.isInteger(frameOf(packet))),
    rate,
    frameOf,
  );
}

/** `words` start at a line. */
export function survey(words: Uint16Array, geometry: Geometry, options: ReceiverOptions): Lock {
  const { form, formats } = geometry;
  const { clockHz, busBits } = options;
  const [sample] = formats;
  const headers = readHeaders(words, sample, form);
  const hasCrc = sample.family === 'hd' || (sample.family === 'gost' && carriesCrc(words, headers, form));
  const layout = lineLayout(sample, form.trsWords, hasCrc);
  const packets = collectPackets(words, headers, layout, geometry);
  const payloadId = packets.find((packet) => isPayloadId(packet) && packet.dataCount === 4);

  const misfits = formats.map((format) => fitLines(headers, format).misfits);
  const possible = narrow(
    formats.filter((_, index) => misfits[index] === Math.min(...misfits)),
    (format) => format.busBits === busBits,
    (format) => clockHz !== undefined && clockFits(format, clockHz),
  );
  const candidates = narrow(
    possible,
    (format) => format.busBits === 10 && packets.some((packet) => packet.stream === 'multiplex'),
    (format) => payloadId !== undefined && payloadFits(payloadBytes(payloadId), format),
  );
  const [likeliest] = narrow(
    candidates,
    (format) => audioFits(packets, headers.length, format),
    (format) => timeCodeFits(packets, format),
    (format) => format.busBits === 20,
  );
  const asked = options.format === undefined ? undefined : videoFormat(options.format);
  const format = asked && possible.includes(asked) ? asked : likeliest;

  const { firstLine, certain, numbered } = fitLines(headers, format);
  const signal: Signal = {
    format,
    candidates: candidates.map(({ name }) => name),
    formatGiven: format === asked,
    layout,
    white: options.white ?? (format.family === 'gost' ? 960 : 940),
    wordBits: form.ones === WORD_MASK ? 10 : 8,
    linesKnown: certain,
  };
  return { signal, geometry, firstLine, numbered, hasEdh: packets.some((packet) => packet.did === EDH_DID) };
}

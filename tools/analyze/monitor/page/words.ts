// What each word of a line is (GOST R 53540-2009 Tables 10 and 11; BT.1364 for packets).

import { isType1 } from '../../receiver/ancillary/packet-names.ts';
import { DATA_AT } from '../../receiver/ancillary/parser.ts';
import { verticalBit } from '../../receiver/formats.ts';
import type { PacketSummary } from '../../receiver/types.ts';
import { chromaMv, lumaMv } from './colour.ts';
import { type Frame, packetWords } from './frame.ts';
import { fixed } from './numbers.ts';

export interface Meaning {
  kind: 'timing' | 'line-id' | 'packet' | 'blanking' | 'picture' | 'missing';
  text: string;
}

export function componentOf(word: number): string {
  return ['Cb', 'Y', 'Cr', 'Y'][word & 3];
}

export function packetWordName(packet: PacketSummary, index: number): string {
  if (index === DATA_AT + packet.dataCount) return `Checksum ${packet.checksumOk ? 'good' : 'bad'}`;
  const second = isType1(packet.did) ? `DBN ${packet.sdid}` : 'SDID';
  const header = ['ADF', 'ADF', 'ADF', `DID ${packet.name}`, second, `DC ${packet.dataCount}`];
  return header[index] ?? `UDW ${index - DATA_AT + 1}`;
}

/** The flags are given as they came, before any correction. */
function timingWord(name: string, index: number, value: number): Meaning {
  const flags = ['F', 'V', 'H'].map((flag, at) => `${flag}=${(value >> (8 - at)) & 1}`);
  return { kind: 'timing', text: index < 3 ? name : `${name} XYZ ${flags.join(' ')}` };
}

export function meaningOf(frame: Frame, line: number, word: number): Meaning {
  const words = frame.lines.get(line);
  if (!words || word >= words.length) {
    return { kind: 'missing', text: words || frame.kept.extent !== 'excerpt' ? 'Not received' : 'Not kept' };
  }
  const { trsWords, lineNumberAt, crcAt, savAt, activeAt } = frame.signal.layout;
  const stride = trsWords / 4;
  /** Which of `count` words from `at` this is, in its own stream; or -1. */
  const indexIn = (at: number | null, count: number): number =>
    at !== null && word >= at && word < at + count * stride ? Math.floor((word - at) / stride) : -1;

  if (indexIn(0, 4) >= 0) return timingWord('EAV', indexIn(0, 4), words[word]);
  if (indexIn(savAt, 4) >= 0) return timingWord('SAV', indexIn(savAt, 4), words[word]);
  if (indexIn(lineNumberAt, 2) === 0) return { kind: 'line-id', text: 'LN0' };
  if (indexIn(lineNumberAt, 2) === 1) {
    const number = ((words[word - stride] >> 2) & 0x7f) | (((words[word] >> 2) & 0xf) << 7);
    return { kind: 'line-id', text: `LN1 line ${number}` };
  }
  if (indexIn(crcAt, 2) >= 0) return { kind: 'line-id', text: `CRC${indexIn(crcAt, 2)}` };

  const packet = frame.packetAt(line, word);
  if (packet) return { kind: 'packet', text: packetWordName(packet, packetWords(packet).indexOf(word)) };
  if (word < activeAt || verticalBit(frame.signal.format, line)) return { kind: 'blanking', text: 'Blanking' };
  const mv = word & 1 ? lumaMv(words[word], frame.signal) : chromaMv(words[word]);
  const sample = word & 1 ? frame.sampleOf(word) : frame.sampleOf(word & ~3);
  return { kind: 'picture', text: `Sample ${String(sample).padEnd(4)} ${fixed(mv, 1).padStart(6)} mV` };
}

// DSView's logic sessions (.dsl): a ZIP archive of an INI file and members named `L-channel/block`. A member holds
// eight samples of one channel in each byte, the first in bit 0.
import { InputError } from '../common/errors.ts';
import { decodeText } from '../common/text.ts';
import { BANK_WIRES, BankBuilder, sampledSpan } from './bank.ts';
import { checkSize, count, LIMITS, quoted } from './limits.ts';
import { iniSettings, sessionIntervalS } from './sigrok.ts';
import type { Source } from './source.ts';
import type { LogicChannel, Reading } from './types.ts';
import { positive } from './units.ts';
import { type Member, unpack } from './zip.ts';

interface Track {
  number: number;
  blocks: Member[];
}

function tracksOf(members: Member[]): Track[] {
  const byNumber = new Map<number, Map<number, Member>>();
  for (const member of members) {
    const [, number, block] = /^L-(\d+)\/(\d+)$/.exec(member.name)?.map(Number) ?? [];
    if (number !== undefined) byNumber.set(number, (byNumber.get(number) ?? new Map()).set(block, member));
  }
  if (byNumber.size > LIMITS.columns) throw new InputError(`it has more than ${count(LIMITS.columns, 'channel')}`);
  const longest = [...byNumber.values()].sort((a, b) => b.size - a.size)[0];
  const tracks = [...byNumber].map(([number, found]) => ({
    number,
    blocks: Array.from({ length: longest.size }, (_, block) => {
      const member = found.get(block);
      if (member && member.bytes === longest.get(block)?.bytes) return member;
      throw new InputError(`the session is damaged: ${quoted(`L-${number}/${block}`)} is missing or of another length`);
    }),
  }));
  return tracks.sort((a, b) => a.number - b.number);
}

/** Adds the first `samples` samples of one block of each of a bank's wires. */
function addBlock(builder: BankBuilder, wires: Buffer[], samples: number, timeOf: (sample: number) => number): void {
  let held = 0;
  for (let at = 0; 8 * at < samples; at++) {
    // Bit n of `changes` is set where some wire differs in sample n from the sample before.
    let changes = at === 0 ? 1 : 0;
    for (let bit = 0; bit < wires.length; bit++)
      changes |= wires[bit][at] ^ ((wires[bit][at] << 1) | ((held >>> bit) & 1));
    for (let sample = 0; sample < 8 && 8 * at + sample < samples; sample++) {
      if (!((changes >> sample) & 1)) continue;
      held = 0;
      for (let bit = 0; bit < wires.length; bit++) held |= ((wires[bit][at] >> sample) & 1) << bit;
      builder.set(timeOf(8 * at + sample), -1, held, 0);
    }
  }
}

export function readDsview(source: Source, members: Member[], header: Member): Reading {
  checkSize('its header takes', header.bytes, LIMITS.lineBytes);
  const settings = iniSettings(decodeText(unpack(source, header)));
  const tracks = tracksOf(members);
  if (tracks.length === 0) {
    throw new InputError(
      'it is a DSView session of an oscilloscope or of an early version; open it in DSView and export CSV or VCD',
    );
  }
  const intervalS = sessionIntervalS(source, settings);
  const stored = 8 * tracks[0].blocks.reduce((sum, block) => sum + block.bytes, 0);
  const stated = positive(Math.floor(Number(settings.get('total samples')))) ?? stored;
  const samples = Math.min(stated, stored);
  if (samples === 0) throw new InputError('the session has no samples');
  if (stated > stored)
    source.notes.push(`the header states ${count(stated, 'sample')}, but the file has ${stored.toLocaleString('en')}`);
  // Some versions number the names from 0 whichever inputs were on.
  const isByInput = tracks.every(({ number }) => settings.has(`probe${number}`));
  const channels: LogicChannel[] = [];
  for (let first = 0; first < tracks.length; first += BANK_WIRES) {
    const bank = tracks.slice(first, first + BANK_WIRES);
    const builder = new BankBuilder(source.store);
    for (let block = 0, done = 0; done < samples; done += 8 * bank[0].blocks[block++].bytes) {
      const wires = bank.map(({ blocks }) => unpack(source, blocks[block]));
      addBlock(builder, wires, Math.min(8 * wires[0].length, samples - done), (sample) => (done + sample) * intervalS);
    }
    builder.finish();
    for (const [bit, { number }] of bank.entries()) {
      const name = settings.get(`probe${isByInput ? number : first + bit}`) || String(number);
      channels.push({ kind: 'logic', name, wires: builder.wires(bit, 1), ...sampledSpan(0, intervalS, samples) });
    }
  }
  return { layout: 'DSView session', instrument: settings.get('driver'), channels };
}

// Packets and EDH at the pins. `transmit` has the receiver check parity, checksums, places, block numbers and CRCs.
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Receiver } from '../../tools/analyze/receiver/index.ts';
import { sealModule } from '../../tools/build/app.ts';
import { partsInFlash } from '../../tools/build/uf2/layout.ts';
import { checkSettings } from '../../tools/build/uf2/settings.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { scratchFolder } from '../support/cli.ts';
import { boardWith, Rig, transmit } from '../support/rig.ts';

const scratch = scratchFolder();
const BUILT_IN = { afd: '8', 'payload-id': 'on' };

const hex = (value, digits = 2) => value.toString(16).padStart(digits, '0');
const filler = (bytes) => Array.from({ length: bytes }, (_, index) => hex(index)).join('');
const dataOf = ({ words }) => [...words.subarray(6, -1)].map((word) => hex(word & 0xff)).join('');
const listed = (frame) => frame.packets.filter(({ did }) => did < 0xe0);
const withDid = (frame, wanted) => frame.packets.filter(({ did }) => did === wanted);
const describePacket = (packet) =>
  `${hex(packet.did)}/${hex(packet.sdid)} ${packet.space} ${packet.line} ${packet.stream}: ${dataOf(packet)}`;
const endsAtSav = (frame, packet) =>
  packet.word + (packet.words.length - 1) * (packet.stream === 'multiplex' ? 1 : 2) >=
  frame.signal.layout.savAt - (packet.stream === 'c' ? 2 : 1);
const onLines = (lines) => lines.map((line) => `50/02 vanc ${line}:`).join(';');
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

describe('at the pins', () => {
  test('625p100 carries both types in both streams and both spaces, and time code through midnight', async () => {
    const packets = [
      'C0 vanc 45: 01',
      '50/02 vanc 7 y: de ad BEEF',
      'c0 vanc 7 c: 02',
      '51/07 vanc 7:',
      'c0 hanc 625 y: 03',
      'c0 hanc 7 c: 04',
      '52/01 hanc 100: 004 ff 3fb',
      `53/01 hanc 200 y: ${filler(209)}`,
      `53/02 hanc 201 c: ${filler(178)}`,
    ].join('; ');
    const settings = { format: '625p100', crc: 'on', audio: 'tone', timecode: '23:59:59:98', ...BUILT_IN, packets };
    const { frames } = await transmit(settings, 3);
    expect(frames.map(({ timeCode }) => timeCode.text)).toEqual(['23:59:59:98', '23:59:59:99', '00:00:00:00']);
    expect(listed(frames[2]).map(describePacket)).toEqual([
      'c0/09 hanc 7 c: 04',
      'c0/0a vanc 7 c: 02',
      '50/02 vanc 7 y: deadbeef',
      '51/07 vanc 7 y: ',
      '41/01 hanc 9 y: 81cdc001',
      '5f/4c hanc 9 y: 01021c03c0',
      '60/61 vanc 10 y: 00000000000000080000080000080000',
      '41/05 vanc 11 y: 4400000000000000',
      'c0/0b vanc 45 y: 01',
      '52/01 hanc 100 y: 04fffb',
      `53/01 hanc 200 y: ${filler(209)}`,
      `53/02 hanc 201 c: ${filler(178)}`,
      'c0/0c hanc 625 y: 03',
    ]);
    expect([...withDid(frames[0], 0x52)[0].words.subarray(6, 9)]).toEqual([0x004, 0x2ff, 0x3fb]);
    expect(withDid(frames[0], 0x53).map((packet) => endsAtSav(frames[0], packet))).toEqual([true, true]);
  });

  test('625i50 takes packets on the first and last permitted line of each field, and right up to SAV', async () => {
    const packets = `${onLines([4, 22, 316, 335])}; 53/01 hanc 1 c: ${filler(255)}; 53/02 hanc 1: ${filler(177)}`;
    const [frame] = (await transmit({ ...BUILT_IN, packets })).frames;
    expect(withDid(frame, 0x50).map(({ line, word }) => [line, word])).toEqual([4, 22, 316, 335].map((n) => [n, 456]));
    expect(withDid(frame, 0x53).map(dataOf)).toEqual([filler(255), filler(177)]);
    expect(endsAtSav(frame, withDid(frame, 0x53)[1])).toBe(true);
    const identifiers = withDid(frame, 0x41).filter(({ sdid }) => sdid === 1);
    const words = [0, 0x3ff, 0x3ff, 0x241, 0x101, 0x104, 0x281, 0x205, 0x2c0, 0x101, 0x28d];
    expect(identifiers.map((packet) => [packet.line, packet.word, [...packet.words]])).toEqual([
      [9, 6, words],
      [322, 6, words],
    ]);
  });

  test('625p50 with doubled codes has one stream, and counts time code to 49', async () => {
    const packets = `53/01 hanc 300: ${filler(255)}; c1 hanc 300 c: ${filler(136)}`;
    const { frames } = await transmit(
      { format: '625p50', trs: 'doubled', audio: 'tone', timecode: '00:00:00:49', packets },
      2,
    );
    expect(frames.map(({ timeCode }) => timeCode.text)).toEqual(['00:00:00:49', '00:00:01:00']);
    expect(new Set(frames[0].packets.map(({ stream }) => stream))).toEqual(new Set(['multiplex']));
  });

  test('720p60 has its built-in packets where SMPTE puts them', async () => {
    const [frame] = (await transmit({ format: '720p60', timecode: '00:00:00:59', ...BUILT_IN, afd: '9' })).frames;
    expect(listed(frame).map(describePacket)).toEqual([
      '41/01 hanc 10 y: 844b0001',
      '60/60 hanc 10 y: 90002000000080000000000000000000',
      '41/05 vanc 11 y: 4c00000000000000',
    ]);
  });

  test('packets change at a frame boundary, outlast a refusal, and leave the self-test its line', async () => {
    const rig = await Rig.start({ format: '625p100', packets: 'c0 hanc 30: 01' });
    const { frames } = rig.watch(() => {
      rig.command('set packets c0 vanc 45: 02');
      expect(rig.send('set packets c0 vanc 46: 03')).toEqual([
        'error: packet 1: field blanking takes packets on lines 7-45',
      ]);
      rig.command('set pattern black');
      rig.command('selftest');
      rig.command('set packets off');
    });
    expect(frames.map((frame) => withDid(frame, 0xc0).map(dataOf).join() || '--').join(' ')).toMatch(
      /^(01 )+(02 )+(-- ?)+$/,
    );
    expect(frames.flatMap((frame) => withDid(frame, 0x80))[0].line).toBe(44);
    rig.expectNoLoss();
  });
});

describe('EDH', () => {
  test('covers rows, boxes, packets and audio, and a changed bit breaks it', async () => {
    const packets = `50/02 vanc 8: 01; c0 hanc 5: ${filler(250)}; c1 hanc 100: 0102`;
    const picture = { pattern: 'rp219', ident: 'EDH', motion: 'on', timecode: '01:00:00:00' };
    const { frames, report } = await transmit({ format: '576i50', edh: 'on', audio: 'tone', ...picture, packets }, 2);
    // The first packet follows no whole field, and says so.
    const valid = frames.flatMap((frame) => withDid(frame, 0xf4)).map(({ words }) => words[8] & words[11] & 0x80);
    expect(valid).toEqual([0, 0x80, 0x80, 0x80]);
    expect(report.checked.edh).toBe(6);

    frames[0].words[400 * 1728 + 1000] ^= 1;
    const receiver = new Receiver({ format: '576i50' });
    for (const { words } of frames) receiver.push(words);
    expect(receiver.finish().errors.map(({ code, frame, line }) => [code, frame, line])).toEqual([
      ['edh', 1, 5],
      ['edh', 1, 5],
    ]);
  });

  test('comes on without a break in the signal, and follows an app', async () => {
    const rig = await Rig.start({ format: '480i59.94', app: packagePath('examples/rolling-bar.ts') });
    const { report } = rig.watch(() => rig.command('set edh on'), 2);
    expect(report.checked.edh).toBeGreaterThanOrEqual(6);
  });
});

describe('the settings', () => {
  const problemOf = (settings) => {
    try {
      checkSettings(settings);
      return '';
    } catch (error) {
      return error.message;
    }
  };

  test.each([
    ['625i50', [...range(4, 22), ...range(316, 335)]],
    ['625psf25', [...range(4, 22), ...range(316, 335)]],
    ['625p50', range(7, 45)],
    ['576i50', [...range(8, 22), ...range(321, 335)]],
    ['480i59.94', [...range(12, 19), ...range(275, 282)]],
    ['720p50', range(9, 25)],
    ['1080i50', [...range(9, 20), ...range(571, 583)]],
    ['1080p25', range(9, 41)],
  ])('permit exactly the field-blanking lines of %s', (format, lines) => {
    expect(range(0, 630).filter((line) => !problemOf({ format, packets: onLines([line]) }))).toEqual(lines);
  });

  test.each([
    [{ format: '625i50' }, 'hanc 100', 446],
    [{ format: '625i50', audio: 'tone' }, 'hanc 100', 446 - (7 + 4 * 12)],
    [{ format: '625i50', audio: 'tone' }, 'hanc 7', 446],
    [{ format: '625i50', audio: 'tone' }, 'hanc 8', 446 - 25],
    [{ format: '625i50', 'payload-id': 'on' }, 'hanc 322', 446 - 11],
    [{ format: '625i50', trs: 'doubled' }, 'hanc 100', 436],
    [{ format: '576i50', edh: 'on' }, 'hanc 318', 280 - 23],
    [{ format: '480i59.94' }, 'hanc 525', 268],
    [{ format: '625p100' }, 'hanc 1 c', 218],
    [{ format: '625p100', crc: 'on', audio: 'tone' }, 'hanc 1 c', 216 - 31],
    [{ format: '625p100', crc: 'on', audio: 'tone' }, 'hanc 1 y', 216],
    [{ format: '1080i60', audio: 'tone' }, 'hanc 571 y', 268 - 18],
  ])('with %j leave %s %i words', (settings, place, words) => {
    const filling = (total) =>
      `50/01 ${place}: ${filler(total >> 1)}; 50/02 ${place}: ${filler(total - (total >> 1) - 7 - 7 - 28)}; 50/03 ${place}: ${filler(21)}`;
    expect(problemOf({ ...settings, packets: filling(words) })).toBe('');
    expect(problemOf({ ...settings, packets: `${filling(words)}00` })).toBe(
      "packet 3: it needs 29 words, and 28 are left in that line's blanking",
    );
  });

  test.each([
    [{ packets: '50/02 vanc 12 01' }, /^packet 1: write it as DID/],
    [{ packets: '50/02 vanc 12: 01; 50/02 line 12: 01' }, /^packet 2: write it as DID/],
    [{ packets: '50/02 vanc 12: 1' }, /two digits a byte/],
    [{ packets: '50/02 vanc 12: 01,02' }, /two digits a byte/],
    [{ packets: '50/02 vanc 12: 01234' }, /two digits a byte/],
    [{ packets: '50/02 vanc 12: 3fc' }, /from 004 to 3fb/],
    [{ packets: '50/02 vanc 12: 003' }, /from 004 to 3fb/],
    [{ packets: `50/02 vanc 12: ${filler(256)}` }, /at most 255 data words/],
    [{ packets: '50 vanc 12:' }, /needs an SDID/],
    [{ packets: 'c0/01 vanc 12:' }, /takes no SDID/],
    [{ packets: '00/01 vanc 12:' }, /from 04 to ff/],
    [{ packets: 'e7 hanc 12:' }, /kept for embedded audio or EDH/],
    [{ packets: 'f4 hanc 12:' }, /kept for embedded audio or EDH/],
    [{ packets: '50/02 hanc 626:' }, /has lines 1-625$/],
    [{ packets: '50/02 vanc 23:' }, /on lines 4-22 and 316-335$/],
    [{ packets: onLines(range(4, 22)) }, /^packet 19: one line .* free for the self-test/],
    [{ packets: onLines(Array(23).fill(12)), afd: '8' }, /^packet 23: .* at most 24 packets/],
    [
      { format: '625p100', audio: 'tone', 'audio-channels': '16', packets: `50/02 hanc 99: ${filler(200)}` },
      /has time for/,
    ],
    [{ edh: 'on' }, /edh needs 576i50 or 480i59.94/],
    [
      { format: '720p60', audio: 'tone', 'audio-channels': '16', 'audio-frequency': '1000 400', 'payload-id': 'on' },
      /^payload-id: it needs 11 words.*fewer audio channels.*or turn payload-id off$/,
    ],
    [{ edh: 'on', format: '576i50', pattern: 'testcard' }, /edh cannot be on with the test card/],
  ])('refuse %j', (settings, reason) => {
    expect(problemOf(settings)).toMatch(reason);
  });
});

describe("an app's packets", () => {
  test('frame-counter sends the number of each frame, beside those of the settings, and logs the second', async () => {
    const app = packagePath('examples/frame-counter.ts');
    const { frames, notices } = await transmit({ format: '625p100', app, packets: '50/02 vanc 16: ff' }, 4);
    expect(frames.map((frame) => frame.packets.map(describePacket))).toEqual(
      range(0, 3).map((count) => ['50/02 vanc 16 y: ff', `52/01 vanc 16 y: ${hex(count, 8)}`]),
    );
    expect(notices).toEqual(['app: second 0']);
  });

  test('stop it if they are bad, and the last good one stays', async () => {
    const calls = [
      ['addPacket(4, 12, 0x50, 1, few)', /no such place/],
      ['addPacket(Place.VancY, 46, 0x50, 1, few)', /on lines 7-45/],
      ['addPacket(Place.HancC, -65524, 0x50, 1, few)', /has lines 1-625/],
      ['addPacket(Place.VancY, 12, 0x3ff, 0, few)', /from 04 to ff/],
      ['addPacket(Place.VancY, 12, 0x50, 0x101, few)', /SDID from 01 to ff/],
      ['addPacket(Place.VancY, 12, 0x50, 1, new StaticArray<u8>(256))', /at most 255/],
      ['addPacket(Place.HancY, 12, 0x50, 1, new StaticArray<u8>(212))', /needs 219 words, and 218/],
      ['for (let n = 0; n < 4; n++) addPacket(Place.VancC, 12, 0x50, 1, new StaticArray<u8>(255))', /all the packets/],
    ];
    // One module holds every call, and picks by a constant that is patched, which saves a compile for each.
    writeFileSync(
      scratch('bad.ts'),
      `import { addPacket, Place } from 'linecast/app';
      const CHOICE = memory.data<u8>([0xab, 0xcd, 0xef, 0xff]);
      const few: StaticArray<u8> = [0, 255];
      export function setup(): void { addPacket(Place.HancC, 12, 0xc0, 0, few); }
      export function frame(): void {
        ${calls.map(([code], index) => `if (load<u8>(CHOICE, 3) === ${index}) ${code};`).join('\n')}
      }`,
    );
    const { board } = await boardWith({ format: '625p100', app: scratch('bad.ts') });
    const module = partsInFlash(board.flash).app;
    for (const [index, [, cause]] of calls.entries()) {
      board.powerOff();
      module[Buffer.from(module).indexOf(Buffer.from([0xab, 0xcd, 0xef])) + 3] = index;
      module.set(sealModule(module.subarray(0, -4)));
      board.powerCycle();
      const rig = new Rig(board);
      const { frames } = rig.watch(() => rig.command('get pattern'), 1);
      expect(rig.notices.join()).toMatch(cause);
      expect(frames.at(-1).packets.map(dataOf)).toEqual(['00ff']);
    }
  });
});

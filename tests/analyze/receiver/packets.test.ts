import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyzeWords } from '../../../tools/analyze/receiver/index.ts';
import { makeStream, RASTERS, streamLayout } from '../../support/stream.ts';
import {
  audioPackets,
  byteWord,
  hdAudioPacket,
  nineBits,
  packet,
  rawPacket,
  sdSample,
  timeCodePacket,
} from '../../support/stream-packets.ts';

const black = () => [64, 512, 512];
const hexWords = (text) => text.split(' ').map((word) => Number.parseInt(word, 16));
const codesOf = (report) => [...new Set(report.errors.map((error) => error.code))];

function decode(options, receiverOptions = {}) {
  const frames = [];
  const report = analyzeWords(makeStream({ picture: black, ...options }), {
    ...receiverOptions,
    onFrame: (frame) => frames.push(frame),
  });
  return { report, frames };
}

const onLine =
  (wanted, ...packets) =>
  (line) =>
    line === wanted ? packets : [];
const user = packet(0x52, 0x07, [1, 2, 3, 4]);

describe('packets', () => {
  test('the reference gives the worked examples', () => {
    expect(packet(0x41, 1, [0x81, 5, 0xc0, 1])).toEqual(hexWords('000 3FF 3FF 241 101 104 281 205 2C0 101 28D'));
    expect(rawPacket(0xff, 1, [...sdSample(0x12345, 0, 1, 1), ...sdSample(0xfedcb, 1, 1, 1)])).toEqual(
      hexWords('000 3FF 3FF 2FF 101 206 229 28D 182 25B 1B7 29F 2EF'),
    );
    expect(hdAudioPacket(0, 1, 0x123, 0, [0x123456, 0xfedcba, 0, 0], 1, [1, 1, 0, 0])).toEqual(
      hexWords(
        '000 3FF 3FF 2E7 101 218 123 101 168 145 123 241 2A0 1CB 2ED 14F 108 200 200 200 200 200 200 200 217 2A9 189 2F9 138 1A4 202',
      ),
    );
    expect(timeCodePacket('00:00:00:99', 0, 100)).toEqual(
      packet(0x60, 0x61, hexWords('40 00 A0 00 00 00 00 08 00 00 08 00 00 08 80 00')),
    );
  });

  test('several to a line, in both intervals, with their places and words', () => {
    const long = packet(0xc1, 0, Array(255).fill(0x55));
    const { report, frames } = decode({
      packets: onLine(12, { words: user }, { words: long }, { words: user, space: 'vanc' }),
    });
    expect(report.errors).toEqual([]);
    expect(report.packets).toMatchObject([
      { did: 0x52, sdid: 7, frame: 0, line: 12, word: 6, space: 'hanc', checksumOk: true, name: 'User data' },
      { did: 0xc1, word: 17, dataCount: 255 },
      { did: 0x52, word: 456, space: 'vanc' },
    ]);
    expect([...frames[0].packets[1].words]).toEqual(long);
  });

  test('behind four-word codes, the GOST allows packets in Y and C, and BT.656 does not', () => {
    const packets = onLine(12, ...['c', 'y'].map((stream) => ({ words: user, stream, space: 'vanc' })));
    expect(decode({ packets }).report).toMatchObject({
      pass: true,
      packets: [
        { stream: 'c', word: 456, checksumOk: true },
        { stream: 'y', word: 457, checksumOk: true },
      ],
    });
    expect(codesOf(decode({ format: '576i50', packets }).report)).toContain('reserved-code');
  });

  test('behind doubled codes, packets may be in the multiplex or in Y and C', () => {
    const options = { format: '625p50', trs: 'doubled' };
    const separate = decode(
      { ...options, packets: onLine(12, { words: user, stream: 'c' }, { words: user, stream: 'y' }) },
      options,
    );
    expect(separate.report).toMatchObject({
      pass: true,
      packets: [
        { stream: 'c', word: 12 },
        { stream: 'y', word: 13 },
      ],
    });
    const multiplexed = makeStream({ ...options, packets: onLine(12, { words: user }) });
    expect(analyzeWords(multiplexed)).toMatchObject({ pass: true, candidates: ['625p25', '625p50'] });
    expect(codesOf(analyzeWords(multiplexed, { format: '625p100' }))).toEqual(['packet-placement']);
  });

  test.each([
    ['packet-checksum', 16, user.with(7, byteWord(9))],
    ['packet-checksum', 16, user.with(10, user[10] ^ 0x200)],
    ['packet-parity', 9, user.with(3, user[3] ^ 0x200)],
    ['packet-parity', 12, rawPacket(0x41, 0x05, [0x144, ...Array(7).fill(0x200)])],
    ['reserved-code', 13, rawPacket(0x52, 0x07, [0x200, 0x3fd])],
    ['packet-length', 6, packet(0x41, 0x01, [0x81, 5])],
    ['packet-gap', 8, [0x200, 0x040, ...user]],
  ])('%s at word %i', (code, word, words) => {
    const { report } = decode({ packets: onLine(30, { words }) });
    expect(report.errors).toMatchObject([{ code, line: 30, word }]);
    expect(report.packets[0].checksumOk).toBe(code !== 'packet-checksum');
  });

  test('a packet may not run into the SAV', () => {
    const words = makeStream({ packets: onLine(30, { words: packet(0x52, 1, Array(255).fill(1)) }) });
    words.set([0, 0x3ff, 0x3ff, 0x152, 0x101, 0x2ff], streamLayout().at(30, 6 + 262));
    expect(analyzeWords(words).errors).toMatchObject([{ code: 'packet-length', line: 30, word: 268 }]);
  });

  test.each([
    ['625i50', [1, 2, 3, 311, 312, 313, 314, 315, 624, 625]],
    ['625p50', [1, 2, 3, 4, 5, 6, 622, 623, 624, 625]],
  ])('field blanking of %s takes packets on the lines of section 7.2 alone', (format, banned) => {
    const blanked = (line) => !RASTERS[format].active.some(([first, last]) => line >= first && line <= last);
    const { report } = decode({ format, packets: (line) => (blanked(line) ? [{ words: user, space: 'vanc' }] : []) });
    expect(report.errors.map(({ code, line }) => [code, line])).toEqual(
      banned.map((line) => ['packet-placement', line]),
    );
  });

  test('block numbers count to 255 and start again at 1', () => {
    const numbered = (skipAt) => (line) => [{ words: packet(0xc0, ((line + Number(line >= skipAt)) % 255) + 1, [7]) }];
    expect(decode({ packets: numbered(999) }).report.errors).toEqual([]);
    expect(decode({ packets: numbered(400) }).report.errors).toMatchObject([{ code: 'packet-sequence', line: 400 }]);
  });

  test('real packets from broadcast equipment', (context) => {
    if (!process.env.LINECAST_CAPTURES) {
      console.warn('skipped the real packets: LINECAST_CAPTURES is not set');
      context.skip();
    }
    const real = JSON.parse(readFileSync(join(process.env.LINECAST_CAPTURES, 'libklvanc-vanc-1.json'), 'utf8'));
    const packets = (line) => (real[line - 2] ? [{ words: hexWords(real[line - 2].words), space: 'vanc' }] : []);
    const { report } = decode({ format: '720p60', packets });
    expect(report.errors).toEqual([]);
    expect(report.packets.map(({ did, sdid, dataCount, checksumOk }) => [did, sdid, dataCount, checksumOk])).toEqual(
      real.map((sent) => [...hexWords(`${sent.did} ${sent.sdid}`), sent.data_count, true]),
    );
    expect(report.packetCounts.map(({ name }) => name)).toEqual([
      'AFD and bar data',
      'CEA-708 captions',
      'CEA-608 captions',
    ]);
  });
});

describe('time code', () => {
  test.each([
    ['625i50', ['23:59:59:24', '00:00:00:00']],
    ['625p50', ['09:59:59:48', '09:59:59:49', '10:00:00:00']],
    ['625p100', ['00:00:00:97', '00:00:00:98', '00:00:00:99', '00:00:01:00']],
    ['480i59.94', ['00:00:59;29', '00:01:00;02']],
    ['480i59.94', ['00:09:59;29', '00:10:00;00']],
    ['720p60', ['00:00:59;59', '00:01:00;04']],
  ])('%s runs %o', (format, labels) => {
    const { report, frames } = decode({ format, frames: labels.length, timecode: labels[0] }, { format });
    expect(report.errors).toEqual([]);
    expect(frames.map((frame) => frame.timeCode.text)).toEqual(labels);
  });

  test.each([
    ['625i50', 25, '00:00:00:05', '00:00:00:05', 'timecode-continuity'],
    ['625p50', 50, '00:00:00:04', '00:00:00:08', 'timecode-continuity'],
    ['625p50', 50, '00:00:00:05', '00:00:00:07', 'timecode-continuity'],
    ['625i50', 25, '00:00:00:24', '00:00:00:25', 'timecode-invalid'],
    ['480i59.94', 30, '00:00:59;29', '00:01:00;00', 'timecode-invalid'],
  ])('%s at %i from %s to %s is an error', (format, rate, first, second, code) => {
    const packets = (line, frame) => (line === 14 ? [{ words: timeCodePacket([first, second][frame], 0, rate) }] : []);
    expect(decode({ format, frames: 2, packets }, { format }).report.errors).toMatchObject([
      { code, frame: 1, line: 14 },
    ]);
  });
});

describe('audio', () => {
  const sample = (index, channel) => Math.imul(index * 16 + channel + 1, 0x9e3779b1) >> 8;

  test.each([
    ['625i50', 4, 20],
    ['625p50', 2, 24],
    ['625p100', 3, 24],
    ['480i59.94', 1, 20],
  ])('%s gives back every sample of %i groups at %i bits', (format, groups, bits) => {
    const { report, frames } = decode({ format, frames: 2, audio: { groups, bits, sample } });
    const count = Math.ceil((2 * 48000) / RASTERS[format].rate);
    expect(report.errors).toEqual([]);
    expect(report.audio).toMatchObject(Array(4 * groups).fill({ bits, samples: count, sampleRateHz: 48000 }));
    for (let channel = 0; channel < 4 * groups; channel++) {
      const sent = Array.from({ length: count }, (_, index) => sample(index, channel) & (bits === 20 ? ~15 : ~0));
      expect(frames.flatMap((frame) => [...frame.audio[channel].samples]).join()).toBe(sent.join());
    }
  });

  test('levels and channel status', () => {
    const [first] = decode({ audio: true }).report.audio;
    expect(first.peakDbfs).toBeCloseTo(-18, 2);
    expect(first.rmsDbfs).toBeCloseTo(-18, 2);
    expect(first.channelStatus).toEqual([0x85, 0x02, 0x2c, ...Array(20).fill(0), 0x6d]);
  });

  /** Passes the user data of line 200's first packet through `change`, and mends the checksum. */
  function withChange(format, change, raster = RASTERS[format]) {
    const embed = audioPackets(raster, { groups: 1, sample });
    const packets = (line, frame) =>
      embed(frame, line).flatMap((sent, index) => {
        if (line !== 200 || index > 0) return sent;
        const data = change(sent.words.slice(6, -1));
        return data ? { ...sent, words: rawPacket(sent.words[3] & 0xff, sent.words[4] & 0xff, data) } : [];
      });
    return decode({ format, packets }, { format }).report;
  }

  const flip = (index, bits, coding) => (data) => data.with(index, coding(data[index] ^ bits));

  test.each([
    ['a wrong sample bit', '625i50', flip(1, 4, nineBits), ['audio-parity']],
    ['a lost packet', '625i50', () => null, ['audio-continuity']],
    ['a lost sample', '625i50', (data) => data.slice(12), ['audio-continuity']],
    ['a wrong status bit', '625i50', flip(2, 0x180, nineBits), ['audio-status']],
    ['a wrong sample bit', '625p100', flip(3, 4, byteWord), ['audio-ecc', 'audio-parity']],
    ['a wrong ECC word', '625p100', flip(23, 1, byteWord), ['audio-ecc']],
    ['a wrong clock phase', '625p100', flip(0, 0x40, byteWord), ['audio-ecc', 'audio-phase']],
    ['a lost packet', '625p100', () => null, ['audio-continuity']],
  ])('%s in %s', (_, format, change, codes) => {
    expect(codesOf(withChange(format, change))).toEqual(codes);
  });

  test('too few samples for the frame, unless a control packet says that the rate is another', () => {
    const slow = { ...RASTERS['625i50'], rate: 37.5 };
    expect(withChange('625i50', (data) => data, slow).errors[0].message).toBe(
      'channel 1 is 640 samples short of 48000 Hz',
    );
    const embed = audioPackets(slow, { groups: 1, sample });
    const control = { words: rawPacket(0xef, 0, [0, 0, 0x44, 0x0f, ...Array(14).fill(0)].map(nineBits)) };
    const { report } = decode({ packets: (line, frame) => [...(line === 8 ? [control] : []), ...embed(frame, line)] });
    expect(report).toMatchObject({ pass: true, audio: Array(4).fill({ sampleRateHz: 32000 }) });
  });

  test('audio that stops is one error', () => {
    const embed = audioPackets(RASTERS['625i50'], { groups: 1, sample });
    const { report } = decode({ frames: 3, packets: (line, frame) => (frame === 0 ? embed(frame, line) : []) });
    expect(report.errors).toMatchObject([{ code: 'audio-continuity', frame: 1 }]);
  });

  test('audio after a switching line, or in the wrong stream', () => {
    const report = withChange('625i50', (data) => data, { ...RASTERS['625i50'], switching: [] });
    expect(report.errors).toMatchObject([7, 320].map((line) => ({ code: 'audio-placement', line })));
    const words = hdAudioPacket(0, 1, 0, 0, [0, 0, 0, 0], 1, [0, 0, 0, 0]);
    expect(codesOf(decode({ format: '625p100', packets: onLine(30, { words, stream: 'y' }) }).report)).toEqual([
      'packet-placement',
    ]);
  });
});

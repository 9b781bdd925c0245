// Embedded audio, de-embedded from the pins. `transmit` has the receiver check parity, ECC, clock phase, block numbers,
// channel status and places.
import { describe, expect, test } from 'vitest';
import { checkSettings } from '../../tools/build/uf2/settings.ts';
import { Rig, transmit } from '../support/rig.ts';

const RATE_HZ = 48_000;
/** The sine table's error, and half a step of 20 bits. */
const TOLERANCE = { 24: 2.5e-6, 20: 3.5e-6 };

const samplesOf = (frames, channel) => frames.flatMap(({ audio }) => [...audio[channel - 1].samples]);
const countsOf = (frames) => frames.map(({ audio }) => audio[0].samples.length);
const linesOf = (frame, test) => [...new Set(frame.packets.filter(({ did }) => test(did)).map(({ line }) => line))];

/** The worst difference, as a share of full scale, from a sine wave that starts with the signal. */
function worstError(samples, frequencyHz, levelDb, first = 0) {
  const ideal = (index) => 10 ** (levelDb / 20) * Math.sin((2 * Math.PI * frequencyHz * (first + index)) / RATE_HZ);
  return samples.reduce((worst, sample, index) => Math.max(worst, Math.abs(sample / 2 ** 23 - ideal(index))), 0);
}

describe('299M', () => {
  test('each channel has its own level and frequency, from the first sample', async () => {
    const tones = { 'audio-level': '0 -20 -60.5 off', 'audio-frequency': '997 23999 1' };
    const { frames, report } = await transmit({ format: '625p100', audio: 'tone', ...tones }, 3);
    expect(countsOf(frames)).toEqual([480, 480, 480]);
    expect(worstError(samplesOf(frames, 1), 997, 0)).toBeLessThan(TOLERANCE[24]);
    expect(worstError(samplesOf(frames, 2), 23999, -20)).toBeLessThan(TOLERANCE[24]);
    expect(worstError(samplesOf(frames, 3), 1, -60.5)).toBeLessThan(TOLERANCE[24]);
    expect(new Set(samplesOf(frames, 4))).toEqual(new Set([0]));
    expect(worstError(samplesOf(frames, 1).toSpliced(480, 1), 997, 0)).toBeGreaterThan(0.1);
    for (const { channelStatus } of report.audio) {
      expect(channelStatus).toEqual([0x85, 0x02, 0x2c, ...Array(20).fill(0), 0x6d]);
    }
  });

  test('1080i50 carries 16 channels, with none after a switch and control packets a line later', async () => {
    const { frames } = await transmit({ format: '1080i50', audio: 'tone', 'audio-channels': '16' }, 1, {
      costScale: 1.15,
    });
    expect(frames[0].audio.map(({ samples }) => samples.length)).toEqual(Array(16).fill(1920));
    expect(worstError(samplesOf(frames, 16), 1000, -18)).toBeLessThan(TOLERANCE[24]);
    const carriers = linesOf(frames[0], (did) => did >= 0xe4);
    expect([carriers.length, carriers.includes(8), carriers.includes(570)]).toEqual([1123, false, false]);
    expect(linesOf(frames[0], (did) => did < 0xe4)).toEqual([9, 571]);
  });

  test('a change of pattern, of packets or of another channel leaves no step in a tone', async () => {
    const rig = await Rig.start({ format: '625p100', audio: 'tone', 'audio-frequency': '997' });
    const { frames } = rig.watch(() => {
      for (const change of ['pattern ramp', 'timecode 10:00:00:00', 'audio-level -18 -6', 'audio-channels 8']) {
        rig.command(`set ${change}`);
      }
    });
    expect(new Set(countsOf(frames))).toEqual(new Set([480]));
    // The watch starts with the second frame.
    expect(worstError(samplesOf(frames, 1), 997, -18, 480)).toBeLessThan(TOLERANCE[24]);
    expect(worstError(samplesOf(frames.slice(-1), 8), 997, -6, 480 * frames.length)).toBeLessThan(TOLERANCE[24]);
    rig.expectNoLoss();
  });

  test('the ident starts with a quarter second of silence on the left, and two channels leave the others empty', async () => {
    const { frames } = await transmit({ format: '625p100', audio: 'ident', 'audio-channels': '2' }, 26);
    const left = samplesOf(frames, 1);
    expect(new Set([...left.slice(0, 12_000), ...samplesOf(frames, 3)])).toEqual(new Set([0]));
    expect(worstError(left.slice(12_000), 1000, -18)).toBeLessThan(TOLERANCE[24]);
    expect(worstError(samplesOf(frames, 2), 1000, -18)).toBeLessThan(TOLERANCE[24]);
  });
});

describe('272M', () => {
  test('480i59.94 follows the five-frame sequence, and numbers its frames', async () => {
    const { frames, report } = await transmit({ format: '480i59.94', audio: 'tone', 'audio-frequency': '440' }, 6);
    expect(countsOf(frames)).toEqual([1602, 1601, 1602, 1601, 1602, 1602]);
    const control = frames.map(({ packets }) => packets.filter(({ did }) => did === 0xef));
    expect(control.map((packets) => packets.map(({ words }) => words[6] & 0x1ff).join())).toEqual(
      [1, 2, 3, 4, 5, 1].map((number) => `${number},${number}`),
    );
    expect(control[0].map(({ line }) => line)).toEqual([12, 275]);
    expect(worstError(samplesOf(frames, 4), 440, -18)).toBeLessThan(TOLERANCE[20]);
    expect(report.audio[0].channelStatus).toEqual([0x85, 0x02, 0x28, ...Array(20).fill(0), 0x02]);
  });

  test('625i50 carries 16 different tones, three or four samples a line', async () => {
    const frequencies = Array.from({ length: 16 }, (_, index) => 100 * (index + 1));
    const settings = {
      audio: 'tone',
      'audio-channels': '16',
      'audio-frequency': frequencies.join(' '),
      'audio-level': '0',
    };
    const { frames } = await transmit(settings, 1, { costScale: 1.15 });
    expect(countsOf(frames)).toEqual([1920]);
    for (const [index, frequencyHz] of frequencies.entries()) {
      expect(worstError(samplesOf(frames, index + 1), frequencyHz, 0)).toBeLessThan(TOLERANCE[20] + 2 ** -19);
    }
    const packets = frames[0].packets.filter(({ did }) => did >= 0xf8);
    expect(new Set(packets.map(({ dataCount }) => dataCount / 12))).toEqual(new Set([3, 4]));
    expect(packets.filter(({ line }) => [5, 6, 7, 318, 319, 320].includes(line))).toEqual([]);
  });

  test('silence on two channels is zeros with channel status', async () => {
    const { report } = await transmit({ format: '625p50', audio: 'silence', 'audio-channels': '2' });
    expect(report.audio.map(({ samples, peakDbfs, channelStatus }) => [samples, peakDbfs, channelStatus[0]])).toEqual(
      Array(2).fill([960, null, 0x85]),
    );
  });
});

test.each([
  [{ 'audio-level': '18' }, /audio-level takes/],
  [{ 'audio-level': '-18,0' }, /with spaces between/],
  [{ 'audio-level': '-100' }, /from 0 to -99.9/],
  [{ 'audio-level': '' }, /audio-level takes/],
  [{ 'audio-frequency': '24000' }, /from 1 to 23999/],
  [{ 'audio-frequency': '440.5' }, /whole numbers/],
  [{ 'audio-frequency': '1 '.repeat(17) }, /up to 16/],
  [{ format: '625p100', pattern: 'image', image: 'a.png', 'audio-channels': '8' }, /has time for 4 audio channels$/],
  [{ format: '720p60', 'audio-channels': '16', 'audio-frequency': '1 2 3 4 5 6 7 8' }, /\d different tone\(s\) on 16/],
])('refuses %j', (settings, reason) => {
  expect(() => checkSettings({ audio: 'tone', ...settings })).toThrow(reason);
});

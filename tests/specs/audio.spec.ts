// The tones, and which lines carry a frame's samples.
import { FORMAT_COUNT } from '../../build/generated/formats';
import {
  carriesAudio,
  mostSamples,
  samplesInFrame,
  writeSchedule,
} from '../../firmware/common/ancillary/audio/schedule';
import { LEFT_BREAKS, MUTED, peakOf, RIGHT_BREAKS, Tone, writeTone } from '../../firmware/common/ancillary/audio/tone';
import { formatAt } from './formats';

const SUBFRAMES: usize = memory.data(64, 4);
const OUT: usize = memory.data(64, 4);
const NO_FLAGS: usize = memory.data(64, 4);
const tone = changetype<Tone>(memory.data(offsetof<Tone>(), 4));

function sampleAt(number: u32, breaks: u32): i32 {
  tone.frequencyHz = 1000;
  tone.peak = peakOf(0, 24);
  tone.breaks = breaks;
  writeTone(SUBFRAMES, tone, number, 1, NO_FLAGS, 24);
  return (load<i32>(SUBFRAMES) << 4) >> 8;
}

describe('a tone', () => {
  it('has the level that it is given', () => {
    expect([peakOf(0, 24) >> 8, peakOf(180, 24) >> 8, peakOf(200, 20) >> 8]).toStrictEqual([8388607, 1056063, 52428]);
    expect(peakOf(MUTED, 24)).toBe(0);
  });

  it('reaches full scale both ways without wrapping, to the end of its cycle', () => {
    expect(sampleAt(0, 0)).toBe(0);
    expect(sampleAt(12, 0)).toBeGreaterThan(8388605);
    expect(sampleAt(191988, 0)).toBeLessThan(-8388605);
  });

  it('breaks once on the left and then twice on the right, for a quarter second each, in the ident', () => {
    for (let quarter = 0; quarter < 16; quarter++) {
      expect(sampleAt(12000 * quarter + 12, LEFT_BREAKS) === 0).toBe(quarter === 0);
      expect(sampleAt(12000 * quarter + 11999, RIGHT_BREAKS) === 0).toBe(quarter === 2 || quarter === 4);
    }
  });
});

describe('the schedule', () => {
  it('sends each sample of a frame once, and none on a line that must be free of them', () => {
    // Every format would take long on the chip. bench/audio.ts has them all at the pins.
    for (let index = 0; index < FORMAT_COUNT; index += 3) {
      const format = formatAt(index);
      const most = mostSamples(format, 1);
      let sent = 0;
      let faults = 0;
      for (let line = 1; line <= format.lines; line++) {
        const inBatch = (line - 1) % 5;
        if (inBatch === 0) writeSchedule(OUT, format, line, samplesInFrame(format, 0));
        const count = load<i32>(OUT + 4 * inBatch, 4) - sent;
        const isAfterSwitch = line === format.switchingOne + 1 || (line > 1 && line === format.switchingTwo + 1);
        const limit = carriesAudio(format, line) && !isAfterSwitch ? most : 0;
        if (load<i32>(OUT + 4 * inBatch) !== sent || count < 0 || count > limit) faults++;
        sent += count;
      }
      expect(faults).toBe(0);
      expect(sent).toBe(format.lines === 525 ? 1602 : 48000 / format.nominalFrameRate);
    }
  });
});

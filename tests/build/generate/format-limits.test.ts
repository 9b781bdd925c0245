import { expect, test } from 'vitest';
import { findFormat } from '../../../board/signal/formats.ts';
import { formatRecord } from '../../../tools/build/generate/format-record.ts';

const field = (firstActive, lastActive) => ({ firstActive, lastActive });

test('a raster that is not in the table gets a record too', () => {
  const vga = {
    ...findFormat('625p25'),
    clockHz: 36e6,
    width: 640,
    lineSamples: 800,
    lines: 750,
    fields: [field(40, 519)],
    fieldTwoStart: 751,
    audioSequence: [1600],
  };
  expect(formatRecord(vga).numbers).toMatchObject({
    nominalFrameRate: 30,
    activeLines: 480,
    cyclesPerClock: 4,
  });
});

test.each([
  ['625p50', { width: 961 }, 'width must be even'],
  ['625p50', { width: 510, lineSamples: 738 }, 'width must be from 512'],
  ['625p100', { width: 866 }, 'width must be from 868'],
  ['1080p25', { width: 1922 }, 'width must be from 868 to 1920'],
  ['625p50', { width: 1134 }, 'blanking must be from 56'],
  ['1080p24', { width: 1918 }, 'blanking must be from 56 to 830'],
  ['625p50', { width: 896 }, 'at most 291 samples'],
  ['1080i60', { width: 1902 }, 'not be from 298 to 322'],
  ['1080i60', { width: 1878 }, 'not be from 298 to 322'],
  ['1080p25', { lines: 1130 }, 'at most 1125 lines'],
  ['625p50', { lines: 626 }, 'divide by 5'],
  ['625i50', { switchingLines: [6] }, 'describe 2 field'],
  ['625p50', { fields: [field(46, 626)] }, 'inside the frame'],
  ['625p50', { firstVancLines: [46] }, 'inside the frame'],
  ['625i50', { fields: [field(23, 309), field(336, 623)] }, "the second's rows"],
  ['625p50', { switchingLines: [41] }, 'built-in packets'],
  ['625p50', { fields: [field(64, 621)] }, 'before line 64'],
  ['625p50', { fields: [field(46, 280)] }, 'have 200 rows'],
  ['625p50', { fontPixelRows: 6 }, 'font pixel'],
  ['625p50', { audioStandard: '299M' }, '272M on the 10-bit bus'],
  ['480i59.94', { audioSequence: [1602] }, 'exactly 48 kHz'],
  ['625p50', { audioSequence: [961, 959] }, 'or one fewer'],
  ['625p25', { audioSequence: [2000] }, 'at most 16 audio samples'],
  ['576i50', { width: 750 }, 'room for 16 audio channels'],
  ['1080i60', { width: 1922 }, 'room for 16 audio channels'],
  ['1080p24', { audioSequence: [2250] }, 'two samples in a line'],
  ['1080p24', { lineSamples: 4096 }, 'under 4096'],
  ['1080p24', { clockHz: 50e6 }, 'divides by 6 kHz'],
  ['625p50', { lineCrc: 'optional' }, 'CRCs need the 20-bit bus'],
  ['625p100', { hasLineNumbers: false }, 'needs line numbers'],
  ['576i50', { width: 718 }, 'at most 280 words'],
  ['576i50', { hasLineNumbers: true }, 'TRS of BT.656'],
  ['576i50', { clockHz: 13.5e6 }, 'at most 4 system cycles'],
  ['625p100', { clockHz: 12e6 }, 'at most 8 system cycles'],
])('%s with %j gets no record', (name, change, limit) => {
  expect(() => formatRecord({ ...findFormat(name), ...change })).toThrow(limit);
});

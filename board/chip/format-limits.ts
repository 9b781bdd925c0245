// The kernels have no bounds checks, so a format past one of these limits would corrupt memory without a word.
// No record is made for a format that fails `checkFormat`.
import { activeLines, type Format, isMultiplexed, lineClocks } from '../signal/formats.ts';
import { planClock } from './clocks.ts';
import { ENGINE } from './engine.ts';

/** The firmware sizes its buffers by these. */
export const FORMAT_LIMITS = {
  MAX_WIDTH: 1920,
  MAX_LINES: 1125,
  /** Samples of a line that are not active. */
  MAX_BLANKING: 830,
  /** No DMA segment is shorter, so that a FIFO refills between one reload of its channel and the next. */
  MIN_SEGMENT_CELLS: 8,
  /** The most words that one plane of a line's blanking can be given. */
  SLOT_WORDS: 291,
  /** Of all listed packets together, with their headers and checksums. */
  MAX_PACKET_WORDS: 840,
  MAX_CHANNELS: 16,
  /** Audio samples in one batch. */
  MAX_BATCH_SAMPLES: 16,
  /** Words between EAV and SAV, in a format that has EDH. */
  MAX_EDH_HANC_WORDS: 280,
} as const;

export const AUDIO_RATE_HZ = 48_000;
const { MAX_WIDTH, MAX_LINES, MAX_BLANKING, SLOT_WORDS, MAX_PACKET_WORDS, MAX_CHANNELS } = FORMAT_LIMITS;
const SEGMENT_WORDS = 3 * FORMAT_LIMITS.MIN_SEGMENT_CELLS;
/** In one plane: EAV, line number and CRC; the same without the CRC; and SAV. */
const LONGEST_HEADER_WORDS = 8;
const SHORTEST_20_BIT_HEADER_WORDS = 6;
const LONGEST_SAV_WORDS = 4;
/** The large time code's box needs this width, and so does the self-test's capture. */
const MIN_WIDTH = 512;
/** With fewer, the ident, the moving block and the test card's circle would meet, and a line takes only one box. */
const MIN_PICTURE_ROWS = 200;

/** Whether it holds, and what it asks for. */
type Limit = [boolean, string];

function lineLimits(format: Format): Limit[] {
  const { width } = format;
  const blanking = format.lineSamples - width;
  const leastBlanking = LONGEST_HEADER_WORDS + 2 * SEGMENT_WORDS;
  // A box of packets must leave a segment after it, and the line may end in two short cells.
  const leastForPackets = MAX_PACKET_WORDS / (isMultiplexed(format) ? 2 : 1) + SEGMENT_WORDS + 4;
  const leastWidth = Math.max(MIN_WIDTH, leastForPackets);
  // Packets that come within a segment of SAV take all the rest of the blanking into their slot.
  const fitsSlot = SLOT_WORDS + (isMultiplexed(format) ? 0 : SHORTEST_20_BIT_HEADER_WORDS);
  const clearsSlot = SLOT_WORDS + LONGEST_HEADER_WORDS + SEGMENT_WORDS;
  return [
    [width % 2 === 0, 'the width must be even'],
    [width >= leastWidth && width <= MAX_WIDTH, `the width must be from ${leastWidth} to ${MAX_WIDTH}`],
    [
      blanking >= leastBlanking && blanking <= MAX_BLANKING,
      `line blanking must be from ${leastBlanking} to ${MAX_BLANKING} samples`,
    ],
    isMultiplexed(format)
      ? [blanking <= fitsSlot, `line blanking on the 10-bit bus must be at most ${fitsSlot} samples`]
      : [
          blanking <= fitsSlot || blanking >= clearsSlot,
          `line blanking on the 20-bit bus must not be from ${fitsSlot + 1} to ${clearsSlot - 1} samples`,
        ],
  ];
}

function frameLimits(format: Format): Limit[] {
  const { lines, fields, switchingLines, firstVancLines } = format;
  const fieldCount = format.scan === 'progressive' ? 1 : 2;
  const heights = fields.map(({ firstActive, lastActive }) => lastActive - firstActive + 1);
  const isInOrder = fields.every(
    ({ firstActive, lastActive }, index) =>
      firstVancLines[index] > (fields[index - 1]?.lastActive ?? 0) &&
      firstVancLines[index] < firstActive &&
      lastActive <= lines,
  );
  const lastPacketAfterSwitch = Math.max(format.timecodeAfterSwitch, format.afdAfterSwitch, 3);
  return [
    [lines <= MAX_LINES, `a frame must have at most ${MAX_LINES} lines`],
    [lines % ENGINE.BATCH_LINES === 0, `the count of lines must divide by ${ENGINE.BATCH_LINES}`],
    [
      [fields, switchingLines, firstVancLines].every(({ length }) => length === fieldCount),
      `a ${format.scan} frame must describe ${fieldCount} field(s)`,
    ],
    [isInOrder, 'each field must lie inside the frame, after a line of blanking that can carry packets'],
    [
      [0, 1].includes(heights[0] - (heights[1] ?? heights[0])),
      "the first field must have the second's rows, or one more",
    ],
    [
      fields.every(({ firstActive }, index) => switchingLines[index] + lastPacketAfterSwitch < firstActive),
      "the built-in packets must come before each field's picture",
    ],
    // rules/packet-room.ts has a bit of a 64-bit word for each line before the picture.
    [fields[0].firstActive < 64, 'the picture must start before line 64'],
    [activeLines(format) - format.stripRows >= MIN_PICTURE_ROWS, `the picture must have ${MIN_PICTURE_ROWS} rows`],
    [[2, 4].includes(format.fontPixelRows), 'a font pixel must be 2 or 4 rows high'],
  ];
}

function audioLimits(format: Format): Limit[] {
  const { audioSequence, lines, lineSamples } = format;
  const [most] = audioSequence;
  const is299m = format.audioStandard === '299M';
  // 272M keeps off four lines at each switch.
  const carriers = is299m ? lines : lines - 4 * format.fields.length;
  const samplesIn = (count: number): number => Math.floor((count * most) / carriers) + 1;
  const groups = MAX_CHANNELS / 4;
  const blanking = lineSamples - format.width;
  const fits = is299m
    ? 3 * Math.ceil((groups * samplesIn(1) * 31) / 3) + SEGMENT_WORDS <= blanking - LONGEST_HEADER_WORDS + 2
    : groups * 7 + MAX_CHANNELS * samplesIn(1) * 3 <= 2 * (blanking - LONGEST_HEADER_WORDS - LONGEST_SAV_WORDS);
  const total = audioSequence.reduce((sum, samples) => sum + samples, 0);
  return [
    [is299m !== isMultiplexed(format), 'audio must be 272M on the 10-bit bus, and 299M on the 20-bit bus'],
    [
      total * format.clockHz === AUDIO_RATE_HZ * audioSequence.length * lines * lineClocks(format),
      'the audio sequence must come to exactly 48 kHz',
    ],
    [
      audioSequence.length < 32 && audioSequence.every((samples) => samples === most || samples === most - 1),
      "the audio sequence must have under 32 frames, each with the first's samples or one fewer",
    ],
    [
      samplesIn(ENGINE.BATCH_LINES) <= FORMAT_LIMITS.MAX_BATCH_SAMPLES,
      `a batch must have at most ${FORMAT_LIMITS.MAX_BATCH_SAMPLES} audio samples`,
    ],
    [fits, `line blanking must have room for ${MAX_CHANNELS} audio channels`],
    [!is299m || samplesIn(1) <= 2, '299M must have at most two samples in a line'],
    [!is299m || lineSamples < 0x1000, "299M's clock phase needs a line of under 4096 samples"],
    [!is299m || (8 * format.clockHz) % AUDIO_RATE_HZ === 0, "299M's clock phase needs a clock that divides by 6 kHz"],
  ];
}

function busLimits(format: Format): Limit[] {
  const multiplexed = isMultiplexed(format);
  const { MAX_EDH_HANC_WORDS } = FORMAT_LIMITS;
  const hancWords = 2 * (format.lineSamples - format.width) - 8;
  const hasPlainTrs = multiplexed && !format.hasLineNumbers && !format.allowsDoubledTrs;
  // A PIO instruction lasts at most 4 cycles beside the side-set. One makes a rest of a clock, or half a clock.
  const mostCycles = multiplexed ? 4 : 8;
  return [
    [format.lineCrc === 'never' || !multiplexed, 'line CRCs need the 20-bit bus'],
    [format.hasLineNumbers || (multiplexed && !format.allowsDoubledTrs), 'a TRS in each plane needs line numbers'],
    [
      format.edhFields.length === 0 || (hasPlainTrs && hancWords <= MAX_EDH_HANC_WORDS),
      `EDH needs the TRS of BT.656, and at most ${MAX_EDH_HANC_WORDS} words between EAV and SAV`,
    ],
    [planClock(format).cyclesPerClock <= mostCycles, `a bus clock must last at most ${mostCycles} system cycles`],
  ];
}

/** Throws an error that names each limit which the format is past. */
export function checkFormat(format: Format): void {
  const broken = [lineLimits, frameLimits, audioLimits, busLimits]
    .flatMap((limits) => limits(format))
    .flatMap(([holds, wanted]) => (holds ? [] : [wanted]));
  if (broken.length > 0) throw new Error(`the firmware cannot send ${format.name}: ${broken.join('; ')}`);
}

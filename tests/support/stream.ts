// A reference transmitter for tests, written from the standards. It shares no code or table with the firmware or the
// receiver, and prefers the plain bit-by-bit form of each rule to the fast one. The benchmarks use it too, so it
// is type-checked.

import {
  type Audio,
  audioPackets,
  crc,
  edhPacket,
  nineBits,
  type Packet,
  payloadIdPacket,
  type Raster,
  timeCodePacket,
} from './stream-packets.ts';

/** Y, Cb and Cr. Chroma is taken at even x. */
type Picture = (x: number, row: number, frame: number, width: number) => number[];
type Layout = ReturnType<typeof streamLayout>;

interface Options {
  format?: string;
  frames?: number;
  trs?: 'single' | 'doubled';
  crc?: boolean;
  edh?: boolean;
  payloadId?: boolean;
  /** The default is 100% bars. */
  picture?: Picture;
  /** The first frame's: 'HH:MM:SS:FF', or 'HH:MM:SS;FF' for drop-frame. */
  timecode?: string;
  audio?: boolean | Partial<Audio>;
  packets?: (line: number, frame: number) => Packet[];
}

const GOST_I = {
  samples: 1188,
  width: 960,
  lines: 625,
  second: [313, 625],
  active: [
    [23, 310],
    [336, 623],
  ],
  switching: [6, 319],
};
const GOST_P = { samples: 1188, width: 960, lines: 625, active: [[46, 621]], switching: [6] };
const HD_720 = { width: 1280, lines: 750, active: [[26, 745]], switching: [7], wide: true };
const HD_P = { width: 1920, lines: 1125, active: [[42, 1121]], switching: [7], wide: true };
const HD_I = {
  ...HD_P,
  second: [564, 1125],
  active: [
    [21, 560],
    [584, 1123],
  ],
  switching: [7, 569],
};

export const RASTERS: Record<string, Raster> = {
  '625i50': { ...GOST_I, rate: 25, id: [0x81, 0x05, 0xc0, 1] },
  '625p25': { ...GOST_P, rate: 25, id: [0x81, 0xc5, 0xc0, 1] },
  '625psf25': { ...GOST_I, rate: 25, id: [0x81, 0x45, 0xc0, 1] },
  '625p50': { ...GOST_P, rate: 50, id: [0x81, 0xc9, 0xc0, 1] },
  '625p100': { ...GOST_P, rate: 100, wide: true, id: [0x81, 0xcd, 0xc0, 1] },
  '576i50': { ...GOST_I, samples: 864, width: 720, rate: 25, id: [0x81, 0x05, 0, 1] },
  '480i59.94': {
    samples: 858,
    width: 720,
    lines: 525,
    second: [266, 3],
    active: [
      [20, 263],
      [283, 525],
    ],
    switching: [10, 273],
    rate: 30000 / 1001,
    id: [0x81, 0x06, 0, 1],
  },
  '720p50': { ...HD_720, samples: 1980, rate: 50, id: [0x84, 0xc9, 0, 1] },
  '720p60': { ...HD_720, samples: 1650, rate: 60, id: [0x84, 0xcb, 0, 1] },
  '1080i50': { ...HD_I, samples: 2640, rate: 25, id: [0x85, 0x05, 0x20, 1] },
  '1080i60': { ...HD_I, samples: 2200, rate: 30, id: [0x85, 0x07, 0x20, 1] },
  '1080p24': { ...HD_P, samples: 2750, rate: 24, id: [0x85, 0xc3, 0x20, 1] },
  '1080p25': { ...HD_P, samples: 2640, rate: 25, id: [0x85, 0xc5, 0x20, 1] },
  '1080p30': { ...HD_P, samples: 2200, rate: 30, id: [0x85, 0xc7, 0x20, 1] },
};

/** XYZ by F, V and H. */
const XYZ = [0x200, 0x274, 0x2ac, 0x2d8, 0x31c, 0x368, 0x3b0, 0x3c4];

/** Published 10-bit values, white to black. */
const BARS: Record<string, Record<string, number[]>> = {
  '709/100': {
    960: [960, 895, 770, 705, 319, 254, 129, 64],
    940: [940, 877, 754, 691, 313, 250, 127, 64],
    cb: [512, 64, 615, 167, 857, 409, 960, 512],
    cr: [512, 553, 64, 105, 919, 960, 471, 512],
  },
  '709/75': {
    960: [736, 687, 593, 545, 255, 207, 113, 64],
    940: [721, 674, 581, 534, 251, 204, 111, 64],
    cb: [512, 176, 589, 253, 771, 435, 848, 512],
    cr: [512, 543, 176, 207, 817, 848, 481, 512],
  },
  '601/100': {
    940: [940, 840, 678, 578, 426, 326, 164, 64],
    cb: [512, 64, 663, 215, 809, 361, 960, 512],
    cr: [512, 585, 64, 137, 887, 960, 439, 512],
  },
  '601/75': {
    940: [721, 646, 525, 450, 335, 260, 139, 64],
    cb: [512, 176, 625, 289, 735, 399, 848, 512],
    cr: [512, 567, 176, 231, 793, 848, 457, 512],
  },
};

/** A `picture` of eight bars with hard edges. */
export function bars({ level = 100, matrix = 709, white = 960 } = {}): Picture {
  const table = BARS[`${matrix}/${level}`];
  const colours = table.cb.map((cb, bar) => [table[white][bar], cb, table.cr[bar]]);
  return (x, _row, _frame, width) => colours[Math.floor((8 * x) / width)];
}

/** A sine for `audio.sample`, as 24-bit values. */
export function tone(hz = 1000, dbfs = -18) {
  return (index: number) => Math.round(2 ** 23 * 10 ** (dbfs / 20) * Math.sin((2 * Math.PI * hz * index) / 48000));
}

function isSecondField({ second }: Raster, line: number) {
  if (!second) return false;
  return second[0] < second[1] ? line >= second[0] : line >= second[0] || line <= second[1];
}

/** The picture row on a line, or -1. */
function rowOf({ active }: Raster, line: number) {
  const field = active.findIndex(([first, last]) => line >= first && line <= last);
  return field < 0 ? -1 : (line - active[field][0]) * active.length + field;
}

/** Where things are in a stream made with these options. `at(line, word, frame)` is an index into it. */
export function streamLayout({ format = '625i50', trs = 'single', crc: withCrc = false }: Options = {}) {
  const raster = RASTERS[format];
  const copies = raster.wide || trs === 'doubled' ? 2 : 1;
  const lineWords = 2 * raster.samples;
  const activeAt = lineWords - 2 * raster.width;
  const numbered = raster.width !== 720;
  const hasCrc = withCrc || raster.width > 960;
  return {
    raster,
    copies,
    numbered,
    hasCrc,
    lineWords,
    frameWords: lineWords * raster.lines,
    hancAt: copies * (4 + (numbered ? 2 : 0) + (hasCrc ? 2 : 0)),
    savAt: activeAt - 4 * copies,
    activeAt,
    at: (line: number, word = 0, frame = 0) => (frame * raster.lines + line - 1) * lineWords + word,
  };
}

function builtInPackets(options: Options, raster: Raster, frame: number, line: number) {
  const packets = [];
  if (options.payloadId && raster.switching.includes(line - 3)) packets.push({ words: payloadIdPacket(raster.id) });
  if (options.timecode && line === raster.switching[0] + 4) {
    packets.push({ words: timeCodePacket(options.timecode, frame, Math.round(raster.rate)) });
  }
  return packets;
}

function placePackets(line: Uint16Array, layout: Layout, packets: Packet[]) {
  const next: Record<string, number> = {};
  for (const { words, space = 'hanc', stream = layout.raster.wide ? 'y' : 'multiplex' } of packets) {
    const key = `${space} ${stream}`;
    next[key] ??= (space === 'hanc' ? layout.hancAt : layout.activeAt) + (stream === 'y' ? 1 : 0);
    for (const word of words) {
      line[next[key]] = word;
      next[key] += stream === 'multiplex' ? 1 : 2;
    }
  }
}

function writeCrcs(words: Uint16Array, layout: Layout, start: number) {
  const { copies, lineWords, activeAt } = layout;
  const previous = start > 0 ? start - lineWords : 0;
  for (let copy = 0; copy < copies; copy++) {
    const active = crc(0x23000, 0, words, previous + activeAt + copy, previous + lineWords, copies);
    const value = crc(0x23000, active, words, start + copy, start + 6 * copies, copies);
    words[start + 6 * copies + copy] = nineBits(value);
    words[start + 7 * copies + copy] = nineBits(value >> 9);
  }
}

/** RP 165. Each field is [first and last line of the full field, first and last line of the picture]. */
function writeEdh(words: Uint16Array, layout: Layout, frames: number) {
  const { raster, at, lineWords, activeAt, savAt } = layout;
  const fields =
    raster.lines === 625
      ? [
          [8, 317, 24, 310],
          [321, 629, 336, 622],
        ]
      : [
          [12, 271, 21, 262],
          [275, 533, 284, 525],
        ];
  for (let frame = -1; frame < frames; frame++) {
    for (const [first, last, top, bottom] of fields) {
      const packetAt = at(last + 1, savAt - 23, frame);
      if (packetAt < 0 || packetAt > words.length) continue;
      let picture = 0;
      for (let line = top; line <= bottom && frame >= 0; line++) {
        picture = crc(0x8408, picture, words, at(line, activeAt, frame), at(line, lineWords, frame));
      }
      const full = frame < 0 ? 0 : crc(0x8408, 0, words, at(first, 4, frame), at(last, lineWords, frame));
      words.set(edhPacket(picture, full, frame >= 0), packetAt);
    }
  }
}

/** Whole frames from the EAV of line 1, in the order of a .u16 file. */
export function makeStream(options: Options = {}) {
  const { frames = 1 } = options;
  const layout = streamLayout(options);
  const { raster, copies, lineWords, activeAt } = layout;
  const picture =
    options.picture ?? bars({ matrix: raster.width === 720 ? 601 : 709, white: raster.width === 960 ? 960 : 940 });
  const audio =
    options.audio &&
    audioPackets(raster, { groups: 1, sample: tone(), ...(options.audio === true ? {} : options.audio) });
  const blank = Uint16Array.from({ length: lineWords }, (_, word) => (word % 2 ? 0x040 : 0x200));
  const repeated = (values: number[]) => values.flatMap((value) => Array(copies).fill(value));
  const words = new Uint16Array(frames * layout.frameWords);
  for (let frame = 0; frame < frames; frame++) {
    for (let number = 1; number <= raster.lines; number++) {
      const start = layout.at(number, 0, frame);
      const line = words.subarray(start, start + lineWords);
      const row = rowOf(raster, number);
      const flags = (isSecondField(raster, number) ? 4 : 0) + (row < 0 ? 2 : 0);
      line.set(blank);
      line.set(repeated([0x3ff, 0, 0, XYZ[flags + 1]]));
      line.set(repeated([0x3ff, 0, 0, XYZ[flags]]), layout.savAt);
      if (layout.numbered) line.set(repeated([nineBits((number % 128) * 4), nineBits((number >> 7) * 4)]), 4 * copies);
      for (let x = 0; row >= 0 && x < raster.width; x++) {
        const colour = picture(x, row, frame, raster.width);
        line[activeAt + 2 * x + 1] = colour[0];
        if (x % 2) continue;
        line[activeAt + 2 * x] = colour[1];
        line[activeAt + 2 * x + 2] = colour[2];
      }
      placePackets(line, layout, [
        ...builtInPackets(options, raster, frame, number),
        ...(audio ? audio(frame, number) : []),
        ...(options.packets?.(number, frame) ?? []),
      ]);
      if (layout.hasCrc) writeCrcs(words, layout, start);
    }
  }
  if (options.edh) writeEdh(words, layout, frames);
  return words;
}

/** The stream with `count` words taken out at `at`, and `inserted` put in their place. */
export function splice(words: Uint16Array, at: number, count: number, inserted: ArrayLike<number> = []) {
  const result = new Uint16Array(words.length - count + inserted.length);
  result.set(words.subarray(0, at));
  result.set(inserted, at);
  result.set(words.subarray(at + count), at + inserted.length);
  return result;
}

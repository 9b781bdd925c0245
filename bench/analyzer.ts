// The speed and peak memory of `linecast analyze`, as a whole process, on long files.

import { appendFileSync, rmSync } from 'node:fs';
import { makeStream } from '../tests/support/stream.ts';
import { costOf, inScratchFolder, type Section } from './support.ts';

const FRAMES = 250;
const LIMITS = { wordsPerSecond: 50e6, megabytes: 300 };

/** Smooth colour with noise on every sample, like a camera's picture: no two lines are alike. */
function sceneAt(x: number, row: number): number[] {
  const noise = Math.imul(x * 7919 + row * 104_729, 0x9e3779b1) >>> 8;
  const wave = (period: number): number => Math.sin(x / period + row / (period + 17));
  return [
    500 + 250 * wave(40) + (noise & 31),
    512 + 60 * wave(90) + ((noise >> 5) & 7),
    512 + 60 * wave(70) + ((noise >> 8) & 7),
  ];
}

const sceneRows: number[][][] = [];

function scene(x: number, row: number): number[] {
  sceneRows[row] ??= Array.from({ length: 960 }, (_, column) => sceneAt(column, row));
  return sceneRows[row][x];
}

let randomState = 1;

/** The worst case for the gamut check: nothing can be predicted, and most samples are outside. */
function randomCodes(): number[] {
  return [0, 1, 2].map(() => {
    randomState = (randomState * 48_271) % 2_147_483_647;
    return 64 + (randomState % 897);
  });
}

/** Counters in packets must run on, so a stream with audio is made whole, and is shorter. */
const CASES = [
  { stream: '625p50, bars', repeats: FRAMES, options: { format: '625p50' } },
  { stream: '625p50, noisy picture', repeats: FRAMES, options: { format: '625p50', picture: scene } },
  {
    stream: '625p50, all out of gamut',
    repeats: FRAMES,
    options: { format: '625p50', picture: () => [900, 900, 900] },
  },
  { stream: '625p50, random words', repeats: FRAMES, options: { format: '625p50', picture: randomCodes } },
  {
    stream: '625p100, noisy picture, CRC, time code, 12 channels',
    repeats: 1,
    options: {
      format: '625p100',
      frames: 100,
      picture: scene,
      crc: true,
      timecode: '00:00:00:00',
      audio: { groups: 3 },
    },
  },
  {
    stream: '576i50, noisy picture, EDH, 4 channels',
    repeats: 1,
    options: { format: '576i50', frames: 100, picture: scene, edh: true, audio: true },
  },
];

export function benchAnalyzer(): Promise<Section> {
  return inScratchFolder((scratch) => {
    const misses: string[] = [];
    const path = scratch('stream.u16');
    const rows = CASES.map(({ stream, repeats, options }) => {
      const piece = makeStream(options);
      rmSync(path, { force: true });
      for (let repeat = 0; repeat < repeats; repeat++) appendFileSync(path, new Uint8Array(piece.buffer));
      const { stdout, cpuSeconds, peakMegabytes } = costOf('analyze', path, '--json');
      const { frames, words } = JSON.parse(stdout);
      const speed = words / cpuSeconds;
      if (speed < LIMITS.wordsPerSecond || peakMegabytes >= LIMITS.megabytes)
        misses.push(`${stream}: too slow or too large`);
      return [stream, frames, Math.round(speed / 1e6), Math.round(peakMegabytes)];
    });
    return {
      title: 'linecast analyze',
      columns: ['Stream', 'Frames', 'Million words a CPU second', 'Peak MB'],
      rows,
      misses,
    };
  });
}

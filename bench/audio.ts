// Audio at its limits in every format, on the virtual board: the most that the settings allow is found, sent from reset,
// and checked at the pins. Needs `npm run build`.
import sharp from 'sharp';
import { lineCycles } from '../board/chip/clocks.ts';
import { ENGINE } from '../board/chip/engine.ts';
import { FORMATS, type Format } from '../board/signal/formats.ts';
import { buildImage, formatOf } from '../tools/build/image.ts';
import { checkSettings, type Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { InputError } from '../tools/common/errors.ts';
import { simulate } from '../tools/simulate/simulate.ts';
import { expectationsOf } from '../tools/simulate/verdict.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import type { FunctionTimer } from '../tools/virtual-board/profiler.ts';
import { changeSeconds } from './change.ts';
import { inScratchFolder, milliseconds, percent, type Section, symbolAddress } from './support.ts';
import { LIMITS, RAISED_COSTS } from './targets.ts';

const CHANNEL_COUNTS = [16, 12, 8, 4];
const WASM3_SHARE = 0.25;
const FRAMES = 2;
const START_SECONDS = 0.15;
const BUILT_IN = { timecode: '23:59:59:23', afd: '8', 'payload-id': 'on' };
const OVERLAYS = { ...BUILT_IN, ident: 'W'.repeat(60), motion: 'on', pattern: 'checkerboard' };

function withAudio(settings: Settings, channels: number, tones: number): Settings {
  const frequencies = Array.from({ length: tones }, (_, index) => 997 + 1000 * index).join(' ');
  return { ...settings, audio: 'tone', 'audio-channels': `${channels}`, 'audio-frequency': frequencies };
}

function isAccepted(settings: Settings): boolean {
  try {
    checkSettings(settings.image ? { ...settings, image: 'noise.png', pattern: 'image' } : settings);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The most different tones on that many channels; 0 if they do not fit at all. */
function mostTones(settings: Settings, channels: number): number {
  let tones = channels;
  while (tones > 0 && !isAccepted(withAudio(settings, channels, tones))) tones--;
  return tones;
}

/** At the usual costs. Where the test card does not fit beside the audio or EDH, the change is to the sweep. */
function changeBeside(settings: Settings, uf2: Uint8Array, format: Format): number {
  const board = new VirtualBoard({ flash: uf2ToFlash(uf2) });
  board.runSeconds(START_SECONDS);
  const { image: _, ...withoutPicture } = settings;
  const takesCard = isAccepted({ ...withoutPicture, pattern: 'testcard' });
  return changeSeconds(board, format, takesCard ? 'testcard' : 'sweep');
}

async function measure(section: Section, name: string, base: Settings, channels: number): Promise<void> {
  const tones = mostTones(base, channels);
  const settings = withAudio(base, channels, tones);
  const image = await buildImage(settings);
  const board = new VirtualBoard({ flash: uf2ToFlash(image.uf2), costScale: RAISED_COSTS });
  const timer = (symbol: string): FunctionTimer => board.timeFunction(symbolAddress(symbol), 0);
  let timers: FunctionTimer[] = [];
  const { problems, report } = simulate(board, {
    ...expectationsOf(image.settings),
    frames: FRAMES,
    onWords: () => {
      if (timers.length === 0) timers = [timer('video_call_irq'), timer('video_compose_irq')];
    },
  });

  const [batch, composer] = timers;
  const format = formatOf(base);
  const meanShare = batch.meanCycles / (ENGINE.BATCH_LINES * lineCycles(format));
  const worstShare = batch.worstCycles / (ENGINE.BATCH_LINES * lineCycles(format));
  const composerShare = composer.worstCycles / ((format.lines * lineCycles(format)) / 4);
  // While the composer runs, wasm3 has none of the time that the batches leave.
  const wasm3Share = (1 - meanShare) * (1 - composerShare / 4);
  const change = changeBeside(settings, image.uf2, format);
  const checks: [boolean, string][] = [
    [batch.calls === 0 || composer.calls === 0, 'core 0 was not timed'],
    [report.audio.length !== channels, `${report.audio.length} channels arrived`],
    [worstShare > LIMITS.worstLine, 'the worst batch takes over 85% of core 0'],
    [wasm3Share < WASM3_SHARE && channels > 4, 'wasm3 has under a quarter of core 0'],
    [change > LIMITS.changeSeconds, `a change takes ${milliseconds(change)}`],
  ];
  const failures = checks.filter(([failed]) => failed).map(([, text]) => text);
  const all = [...problems, ...report.errors.map(({ message }) => message), ...failures];
  const shares = [meanShare, worstShare, composerShare, wasm3Share].map((share) => percent(share));
  section.rows.push([name, channels, tones, ...shares, milliseconds(change)]);
  section.misses.push(...all.map((text) => `${name}, ${channels} channels: ${text}`));
}

/** The most channels, and then the most channels that can all differ. */
async function measureLimits(section: Section, name: string, settings: Settings): Promise<void> {
  const most = CHANNEL_COUNTS.find((channels) => mostTones(settings, channels) > 0) ?? 4;
  const allDifferent = CHANNEL_COUNTS.find((channels) => mostTones(settings, channels) === channels) ?? 4;
  for (const channels of new Set([most, allDifferent])) await measure(section, name, settings, channels);
}

function cases(pictureOf: (rows: number) => string): [string, Settings][] {
  const withPicture = { ...BUILT_IN, image: pictureOf(576), active: '576' };
  return [
    ...FORMATS.map(({ name }): [string, Settings] => [name, { format: name }]),
    ['625p50, doubled codes, overlays', { format: '625p50', trs: 'doubled', ...OVERLAYS }],
    ['625p100, CRC, overlays', { format: '625p100', crc: 'on', ...OVERLAYS }],
    ['720p60, overlays', { format: '720p60', ...OVERLAYS }],
    ['1080i60, test card', { format: '1080i60', ...OVERLAYS, pattern: 'testcard' }],
    ['576i50, EDH', { format: '576i50', edh: 'on' }],
    ['480i59.94, EDH, overlays', { format: '480i59.94', edh: 'on', ...OVERLAYS }],
    ['625p50, picture', { format: '625p50', ...withPicture }],
    ['625p100, picture', { format: '625p100', ...withPicture }],
    ['625p100, picture, caption', { format: '625p100', ...BUILT_IN, image: pictureOf(540), caption: 'Caption' }],
  ];
}

export async function benchAudio(): Promise<Section> {
  const section: Section = {
    title: 'Audio at its limits: shares of core 0, emulated',
    columns: [
      'Signal',
      'Channels',
      'Different tones',
      'Mean',
      'Worst batch',
      "Composer's quarter frame",
      'Left to wasm3',
      'Change',
    ],
    rows: [],
    misses: [],
  };
  await inScratchFolder(async (path) => {
    const pictureOf = (rows: number): string => path(`noise${rows}.png`);
    const noise = { type: 'gaussian', mean: 128, sigma: 60 } as const;
    // As wide as the raster, since a picture with side borders takes less time.
    for (const height of [540, 576]) {
      await sharp({ create: { width: 960, height, channels: 3, background: 'black', noise } }).toFile(
        pictureOf(height),
      );
    }
    for (const [name, settings] of cases(pictureOf)) await measureLimits(section, name, settings);
  });
  return section;
}

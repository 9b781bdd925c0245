// The margins of the firmware in every format, on the virtual board.
import { lineCycles } from '../board/chip/clocks.ts';
import { ENGINE } from '../board/chip/engine.ts';
import { FORMATS, type Format } from '../board/signal/formats.ts';
import { buildImage } from '../tools/build/image.ts';
import type { ImageParts } from '../tools/build/uf2/layout.ts';
import { checkSettings, type Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { ConsoleLink, fieldsOf } from '../tools/device/link.ts';
import { VirtualUart } from '../tools/device/virtual.ts';
import { simulate } from '../tools/simulate/simulate.ts';
import { expectationsOf } from '../tools/simulate/verdict.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import { changeSeconds } from './change.ts';
import { hasDetailedCoding, storedPicture } from './stored-pictures.ts';
import { milliseconds, percent, type Section, symbolAddress } from './support.ts';
import { LIMITS, RAISED_COSTS } from './targets.ts';

const SRAM_BYTES = 520 * 1024;
const FRAMES = 2;
const CONTENTS = ['picture', 'texture', 'testcard'] as const;
type Content = (typeof CONTENTS)[number];

interface Run {
  pass: boolean;
  board: VirtualBoard;
  /** For each core, a fifth of its worst and of its mean batch. */
  worstCycles: number[];
  meanCycles: number[];
  loads: number[];
  dmaShare: number;
  flashShare: number;
  lowestFifo: number;
  firstFrameSeconds: number;
}

async function run(format: Format, settings: Settings, base?: ImageParts, costScale = 1): Promise<Run> {
  const image = await buildImage({ ...settings, format: format.name }, base);
  const board = new VirtualBoard({ flash: uf2ToFlash(image.uf2), costScale });
  const timers = [
    board.timeFunction(symbolAddress('video_call_irq'), 0),
    board.timeFunction(symbolAddress('video_tick_irq'), 1),
  ];
  // Loads are taken over the frames after the first, in which start-up is still ending.
  let meters = board.meters;
  let isMetering = false;
  const onProgress = (fraction: number): void => {
    if (!isMetering && fraction >= 1 / FRAMES) board.resetMeters();
    isMetering = fraction >= 1 / FRAMES;
    meters = board.meters;
  };
  const { pass, wire, firstFrameSeconds } = simulate(board, {
    ...expectationsOf(image.settings),
    frames: FRAMES,
    onProgress,
  });
  for (const timer of timers) timer.stop();
  return {
    pass,
    board,
    worstCycles: timers.map((timer) => Math.round(timer.worstCycles / ENGINE.BATCH_LINES)),
    meanCycles: timers.map((timer) => Math.round(timer.meanCycles / ENGINE.BATCH_LINES)),
    loads: meters.awakeCycles.map((cycles) => cycles / meters.cycles),
    dmaShare: meters.dmaTransfers / meters.cycles,
    flashShare: meters.flashBusyCycles / meters.cycles,
    lowestFifo: wire.lowestTxLevel,
    firstFrameSeconds: firstFrameSeconds ?? Number.NaN,
  };
}

export async function benchBars(): Promise<Section> {
  const columns = ['Format', 'Line, cycles', 'Core 0', 'Core 1', 'Both', 'DMA', 'Lowest FIFO', 'First frame', 'Change'];
  const section: Section = { title: 'Colour bars (emulated)', columns, rows: [], misses: [] };
  for (const format of FORMATS) {
    const { pass, board, loads, dmaShare, lowestFifo, firstFrameSeconds } = await run(format, {});
    const change = changeSeconds(board, format);
    const both = loads[0] + loads[1];
    const shares = [...loads, both].map((share) => percent(share, 1));
    section.rows.push([
      format.name,
      lineCycles(format),
      ...shares,
      percent(dmaShare),
      lowestFifo,
      milliseconds(firstFrameSeconds),
      milliseconds(change),
    ]);
    if (!pass) section.misses.push(`${format.name}: the signal fails`);
    if (both >= LIMITS.scanOut) section.misses.push(`${format.name}: scan-out takes ${percent(both, 1)}`);
    if (change > LIMITS.changeSeconds) section.misses.push(`${format.name}: a change takes ${milliseconds(change)}`);
  }
  return section;
}

/** With every overlay, and as many audio channels as the firmware will take beside them. */
function heaviest(format: Format, content: Settings): Settings {
  const text: Settings = format.family === 'gost' ? { caption: 'Ё'.repeat(40) } : {};
  const settings = {
    ...text,
    ...content,
    ident: 'CAMERA 1',
    motion: 'on',
    timecode: '23:59:59:00',
    audio: 'tone',
    afd: '8',
    'payload-id': 'on',
  };
  for (const channels of ['16', '12', '8']) {
    try {
      checkSettings({ ...settings, format: format.name, image: 'picture', 'audio-channels': channels });
      return { ...settings, 'audio-channels': channels };
    } catch {}
  }
  return { ...settings, 'audio-channels': '4' };
}

async function memoryOf(board: VirtualBoard): Promise<number[]> {
  const link = new ConsoleLink(new VirtualUart(board));
  await link.synchronise();
  const status = fieldsOf(await link.command('status'));
  const [heap, stack0, stack1] = ['memory', 'stack core 0', 'stack core 1'].map(
    (name) => (status.get(name) as string).match(/\d+/g)?.map(Number) as number[],
  );
  const free = [heap, stack0, stack1].reduce((sum, [used, size]) => sum + size - used, 0);
  return [Math.round((SRAM_BYTES - free) / 1024), stack0[0], stack1[0]];
}

export async function benchHeaviest(
  formats: readonly Format[] = FORMATS,
  contents: readonly Content[] = CONTENTS,
): Promise<Section> {
  const columns = [
    'Format',
    'Content',
    'Audio',
    'Core 0 worst / mean',
    'Core 1 worst / mean',
    'Worst of budget',
    'Loads',
    'DMA',
    'Flash',
    'Lowest FIFO',
    'RAM, KB',
    'Stacks, bytes',
    'First frame',
    'Change',
  ];
  const section: Section = { title: 'Heaviest content (emulated)', columns, rows: [], misses: [] };
  for (const format of formats) {
    for (const name of contents.filter((content) => content !== 'texture' || hasDetailedCoding(format))) {
      const base = name === 'testcard' ? undefined : await storedPicture(name, format);
      const card = { pattern: 'testcard', crc: format.busBits === 20 ? 'on' : 'off' };
      const settings = heaviest(format, base ? { pattern: 'image' } : card);
      const [usual, raised] = [await run(format, settings, base), await run(format, settings, base, RAISED_COSTS)];
      const worst = Math.max(...usual.worstCycles) / lineCycles(format);
      const change = changeSeconds(usual.board, format);
      const [kilobytes, ...stacks] = await memoryOf(usual.board);
      section.rows.push([
        format.name,
        name,
        settings['audio-channels'],
        ...[0, 1].map((core) => `${usual.worstCycles[core]} / ${usual.meanCycles[core]}`),
        percent(worst),
        usual.loads.map((load) => percent(load)).join(' / '),
        percent(usual.dmaShare),
        percent(usual.flashShare),
        `${usual.lowestFifo} / ${raised.lowestFifo}`,
        kilobytes,
        stacks.join(' / '),
        milliseconds(usual.firstFrameSeconds),
        milliseconds(change),
      ]);
      if (!usual.pass || !raised.pass)
        section.misses.push(`${format.name} ${name}: not clean${usual.pass ? ' with costs raised' : ''}`);
      if (change > LIMITS.changeSeconds)
        section.misses.push(`${format.name} ${name}: a change takes ${milliseconds(change)}`);
      if (worst > LIMITS.worstLine)
        section.misses.push(`${format.name} ${name}: the worst line takes ${percent(worst, 1)}`);
    }
  }
  return section;
}

// Measures core 0's interrupts on the virtual board, against the sums of the costs in board/chip/core0-costs.ts.
// The costs overlap, so each case brings in a few more of them, and every cost is part of some case.
import sharp from 'sharp';
import { lineCycles } from '../board/chip/clocks.ts';
import { BATCH_COSTS, COMPOSER_COSTS, COMPOSER_LINE, pictureCosts } from '../board/chip/core0-costs.ts';
import { ENGINE } from '../board/chip/engine.ts';
import { type Format, frameRateHz } from '../board/signal/formats.ts';
import { buildImage, formatOf } from '../tools/build/image.ts';
import type { Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { BusProbe } from '../tools/simulate/probe.ts';
import { HdmiBoard, VirtualBoard } from '../tools/virtual-board/index.ts';
import { inScratchFolder, percent, type Section, symbolAddress } from './support.ts';

/** How many times each cost is incurred. */
type Counts = Partial<Record<keyof typeof BATCH_COSTS, number>>;

interface Measured {
  meanBatch: number;
  worstBatch: number;
  /** Without the batch interrupts that break into it. */
  composer: number;
}

interface Case {
  name: string;
  settings: Settings;
  allowed: Partial<Measured>;
}

const LABELS = { meanBatch: 'mean batch', worstBatch: 'worst batch', composer: 'composer' };
const PACKET_OVERHEAD_WORDS = 7;

async function measure(settings: Settings): Promise<Measured> {
  const format = formatOf(settings);
  const board = new VirtualBoard({ flash: uf2ToFlash((await buildImage(settings)).uf2) });
  if (settings.board === 'hdmi') new HdmiBoard(board.header);
  const probe = new BusProbe(board, () => {});
  board.runUntil(() => probe.clocks > 0, 1);
  board.onLatch(undefined);
  const [batch, composer] = ['video_call_irq', 'video_compose_irq'].map((name) =>
    board.timeFunction(symbolAddress(name), 0),
  );
  board.runSeconds(1 / frameRateHz(format));
  if (batch.calls === 0 || composer.calls === 0) throw new Error(`core 0 was not timed in ${format.name}`);
  const batchShare = batch.totalCycles / (format.lines * lineCycles(format));
  return {
    meanBatch: batch.totalCycles / (format.lines / ENGINE.BATCH_LINES),
    worstBatch: batch.worstCycles,
    composer: composer.worstCycles * (1 - batchShare),
  };
}

function sum(...parts: Counts[]): number {
  const entries = parts.flatMap((counts) => Object.entries(counts)) as [keyof Counts, number][];
  return entries.reduce((total, [name, count]) => total + BATCH_COSTS[name] * count, 0);
}

function audioCounts(format: Format, groups: number, tones: number, samples: number, hasEdh: boolean): Counts {
  return {
    TONE: tones,
    TONE_SAMPLE: tones * samples,
    ...(format.audioStandard === '299M'
      ? { AUDIO_299M_BATCH: 1, AUDIO_299M_GROUP_SAMPLE: groups * samples }
      : { AUDIO_272M_BATCH: 1, AUDIO_272M_GROUP: groups, AUDIO_272M_GROUP_SAMPLE: groups * samples }),
    ...(hasEdh && { EDH_BATCH: 1, EDH_GROUP: groups, EDH_GROUP_SAMPLE: groups * samples }),
  };
}

/** `worstSamples` is the most samples in a batch. 299M has that many while it catches up after a switch. */
function audioCase(base: Settings, groups: number, tones: number, worstSamples: number): Case {
  const format = formatOf(base);
  const hasEdh = base.edh === 'on';
  const meanSamples = (format.audioSequence[0] * ENGINE.BATCH_LINES) / format.lines;
  const frequencies = Array.from({ length: tones }, (_, index) => 997 + 1000 * index).join(' ');
  const picture = Number('image' in base);
  const { pictureBatch, pictureMeanBatch } = pictureCosts(format);
  const spdif = (samples: number) => (base.board === 'hdmi' ? sum({ SPDIF_BATCH: 1, SPDIF_SAMPLE: samples }) : 0);
  const extra = Math.max(sum({ CONTROL_PACKET: groups, EDH_PACKET: Number(hasEdh) }), picture * pictureBatch);
  return {
    name: `${format.name}, ${4 * groups} channels, ${tones} tone(s)${hasEdh ? ', EDH' : ''}${picture ? ', picture' : ''}${base.board ? ', S/PDIF' : ''}`,
    settings: { ...base, audio: 'tone', 'audio-channels': `${4 * groups}`, 'audio-frequency': frequencies },
    allowed: {
      meanBatch:
        sum(audioCounts(format, groups, tones, meanSamples, hasEdh)) + picture * pictureMeanBatch + spdif(meanSamples),
      worstBatch: sum(audioCounts(format, groups, tones, worstSamples, hasEdh)) + extra + spdif(worstSamples),
    },
  };
}

function packetList(places: string[], dataWords: number): string {
  // A type 1 packet has a block number, so every frame is composed afresh.
  return places.map((place) => `c0 ${place}: ${'a5'.repeat(dataWords)}`).join(';');
}

/** A packet of 130 data words in each of three lines of one batch. */
function hancCase(base: Settings): Case {
  const format = formatOf(base);
  const hasEdh = base.edh === 'on';
  const words = 3 * (130 + PACKET_OVERHEAD_WORDS + BATCH_COSTS.PACKET_EXTRA_WORDS);
  const packets = { PACKET_WORD: words, EDH_PACKET_WORD: hasEdh ? words : 0 };
  return {
    name: `${format.name}, HANC packets${hasEdh ? ', EDH' : ''}`,
    settings: { ...base, packets: packetList(['hanc 101', 'hanc 102', 'hanc 103'], 130) },
    allowed: { worstBatch: sum(audioCounts(format, 0, 0, 0, hasEdh), packets) },
  };
}

function composerCases(base: Settings, row: keyof typeof COMPOSER_COSTS): Case[] {
  const { name, lines } = formatOf(base);
  const { timecodeBox, otherBoxes, packet, dataWord } = COMPOSER_COSTS[row];
  const vancLines = [12, 13, 14, 15, 16, 17].map((line) => `vanc ${line}`);
  const boxes = { timecode: '23:59:59:23', 'timecode-display': 'picture', ident: 'W'.repeat(60), motion: 'on' };
  return [
    {
      name: `${name}, boxes, ${row}`,
      settings: { ...base, ...boxes, pattern: 'checkerboard' },
      allowed: { composer: lines * COMPOSER_LINE + timecodeBox + otherBoxes + packet + 16 * dataWord },
    },
    {
      name: `${name}, VANC packets, ${row}`,
      settings: { ...base, packets: packetList(vancLines, 70) },
      allowed: { composer: lines * COMPOSER_LINE + vancLines.length * (packet + 70 * dataWord) },
    },
  ];
}

function cases(image: string, hdImage: string): Case[] {
  const edh = { format: '480i59.94', edh: 'on' };
  return [
    audioCase({ format: '625p100' }, 1, 1, 5),
    audioCase({ format: '625p100' }, 4, 2, 5),
    audioCase({ format: '720p60' }, 3, 10, 10),
    audioCase({ format: '625p50' }, 1, 1, 8),
    audioCase({ format: '625p50' }, 4, 8, 8),
    audioCase(edh, 2, 4, 16),
    audioCase({ format: '625p100', board: 'hdmi' }, 1, 1, 5),
    audioCase({ format: '625p100', active: '576', image }, 1, 1, 4),
    audioCase({ format: '720p50', image: hdImage }, 1, 1, 8),
    audioCase({ format: '1080i60', image: hdImage }, 1, 1, 9),
    hancCase({ format: '625p100' }),
    hancCase(edh),
    ...composerCases({ format: '625p100' }, 'NO_CRC'),
    ...composerCases({ format: '625p100', crc: 'on' }, 'LINE_CRC'),
    ...composerCases({ format: '1080i60' }, 'LINE_CRC_LARGE_TEXT'),
    ...composerCases(edh, 'EDH_CRC'),
  ];
}

export async function benchCosts(): Promise<Section> {
  const columns = ['Case', 'Interrupt', 'Measured', 'From the table', 'Share'];
  const section: Section = { title: "Core 0's costs, in cycles (emulated)", columns, rows: [], misses: [] };
  await inScratchFolder(async (path) => {
    // Noise is given the dearest coding. The two HD cases have only one.
    const noise = { type: 'gaussian', mean: 128, sigma: 60 } as const;
    await sharp({ create: { width: 960, height: 576, channels: 3, background: 'black', noise } }).toFile(path('n.png'));
    await sharp({ create: { width: 1920, height: 1080, channels: 3, background: 'grey' } }).toFile(path('hd.png'));
    for (const { name, settings, allowed } of cases(path('n.png'), path('hd.png'))) {
      const measured = await measure(settings);
      for (const [key, limit] of Object.entries(allowed) as [keyof Measured, number][]) {
        const cycles = Math.round(measured[key]);
        section.rows.push([name, LABELS[key], cycles, Math.round(limit), percent(cycles / limit)]);
        if (cycles > limit) section.misses.push(`${name}: the ${LABELS[key]} takes more than the table allows`);
      }
    }
  });
  return section;
}

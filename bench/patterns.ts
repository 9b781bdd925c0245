// Every pattern in every format, under every overlay at its largest, with flash and DMA 15% slower than modelled.
import { FORMATS, type Format, frameRateHz } from '../board/signal/formats.ts';
import { PATTERNS } from '../board/signal/patterns.ts';
import { Receiver } from '../tools/analyze/receiver/index.ts';
import { buildImage } from '../tools/build/image.ts';
import type { Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { ConsoleLink, fieldsOf } from '../tools/device/link.ts';
import { VirtualUart } from '../tools/device/virtual.ts';
import { BusProbe } from '../tools/simulate/probe.ts';
import { wireProblems } from '../tools/simulate/simulate.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import { type Section, symbolAddress } from './support.ts';
import { LIMITS, RAISED_COSTS } from './targets.ts';

const NAMES = PATTERNS.map(({ name }) => name).filter((name) => name !== 'image' && name !== 'app');
const CHANGE_LIMIT_MS = 1000 * LIMITS.changeSeconds;
const PHASES = 8;
const CHARACTER_MS = 10 / 115.2;
/** Between them these make each row of the font differ, which takes the most memory. */
const TALL_AND_DEEP = 'ЙЁgщ@ß'.repeat(8);

function overlaid(format: Format): Settings {
  return {
    format: format.name,
    pattern: 'black',
    ident: TALL_AND_DEEP,
    timecode: '23:59:59:00',
    'timecode-display': 'picture',
    motion: 'on',
    audio: 'tone',
    ...(format.family === 'gost' && { caption: TALL_AND_DEEP }),
    ...(format.busBits === 20 && { crc: 'on' }),
  };
}

async function sweep(format: Format, section: Section): Promise<void> {
  const image = await buildImage(overlaid(format));
  const board = new VirtualBoard({ flash: uf2ToFlash(image.uf2), costScale: RAISED_COSTS });
  const receiver = new Receiver({ format: format.name });
  const probe = new BusProbe(board, (words) => receiver.push(words));
  board.runUntil(() => probe.clocks > 0, 1);
  board.resetWire();
  const link = new ConsoleLink(new VirtualUart(board));
  const problems: string[] = [];
  /** The reply follows the first lines of the new frame, so each pattern has at least one whole frame. */
  async function changeMs(name: string): Promise<number> {
    const command = `set pattern ${name}`;
    const startMs = 1000 * board.seconds + (command.length + 1) * CHARACTER_MS;
    const { error } = await link.send(command);
    if (error) problems.push(`${name}: ${error}`);
    return 1000 * board.seconds - startMs;
  }

  const painting = board.timeFunction(symbolAddress('kernel_paint_pattern'), 1);
  const slowest = { name: '', ms: 0 };
  for (const name of NAMES) {
    const worstCycles = painting.worstCycles;
    await changeMs(name);
    if (painting.worstCycles > worstCycles) slowest.name = name;
  }
  painting.stop();
  // A change takes longest when its drawing just misses a frame.
  for (let phase = 0; phase < PHASES; phase++) {
    board.runSeconds(phase / PHASES / frameRateHz(format));
    slowest.ms = Math.max(slowest.ms, await changeMs(slowest.name));
  }
  const lastFrame = probe.frames + 1;
  board.runUntil(() => probe.frames >= lastFrame, 1);
  const status = fieldsOf(await link.command('status'));
  const report = receiver.finish();

  problems.push(...wireProblems(board.wire), ...report.errors.slice(0, 1).map(({ message }) => message));
  if (!report.pass) problems.push('the words fail');
  for (const count of ['stalls', 'late lines']) {
    if (status.get(count) !== '0') problems.push(`${count}: ${status.get(count)}`);
  }
  if (slowest.ms > CHANGE_LIMIT_MS) problems.push(`${slowest.name} takes over ${CHANGE_LIMIT_MS} ms`);
  section.misses.push(...problems.map((problem) => `${format.name}: ${problem}`));
  const change = `${Math.round(slowest.ms)} ms (${slowest.name})`;
  section.rows.push([format.name, NAMES.length, report.frames, report.checked.crc, problems.length, change]);
}

export async function benchPatterns(formats: readonly Format[] = FORMATS): Promise<Section> {
  const section: Section = {
    title: 'Every pattern under every overlay (emulated)',
    columns: ['Format', 'Patterns', 'Frames', 'Line CRCs checked', 'Faults', 'Slowest change'],
    rows: [],
    misses: [],
  };
  for (const format of formats) await sweep(format, section);
  return section;
}

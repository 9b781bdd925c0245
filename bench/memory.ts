// The heap that each board has left, as its `status` reports it.
import { BOARDS } from '../board/signal/settings/boards.ts';
import { buildImage } from '../tools/build/image.ts';
import type { Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { packagePath } from '../tools/common/paths.ts';
import { ConsoleLink, fieldsOf } from '../tools/device/link.ts';
import { VirtualUart } from '../tools/device/virtual.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import type { Section } from './support.ts';

const LEAST_FREE_BYTES = 32 * 1024;
const START_SECONDS = 0.05;

const BUSY = {
  format: '720p60',
  app: packagePath('examples/frame-counter.ts'),
  ident: 'Ident',
  timecode: '00:00:00:00',
  audio: 'tone',
};

/** The heap is filled at start-up, and an app has its own. The last case shows that only the board counts. */
const CASES: [string, string, Settings][] = [
  ...BOARDS.map((name): [string, string, Settings] => [name, 'Defaults', {}]),
  [BOARDS[0], 'An app, ident, time code and audio in 720p60', BUSY],
];

export async function benchMemory(): Promise<Section> {
  const rows: Section['rows'] = [];
  const misses: string[] = [];
  for (const [name, content, settings] of CASES) {
    const board = new VirtualBoard({ flash: uf2ToFlash((await buildImage({ ...settings, board: name })).uf2) });
    board.runSeconds(START_SECONDS);
    const link = new ConsoleLink(new VirtualUart(board));
    await link.synchronise();
    const status = fieldsOf(await link.command('status'));
    const freeBytes = Number.parseInt(status.get('free memory') ?? '', 10);
    if (!(freeBytes >= LEAST_FREE_BYTES)) misses.push(`${name}, ${content}: under ${LEAST_FREE_BYTES} bytes are free`);
    rows.push([name, content, status.get('memory') ?? '', (freeBytes / 1024).toFixed(1)]);
  }
  return { title: 'The heap (emulated)', columns: ['Board', 'Content', 'In use', 'Free, KB'], rows, misses };
}

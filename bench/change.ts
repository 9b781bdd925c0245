// How long a change of pattern takes to show.
import { type Format, frameRateHz } from '../board/signal/formats.ts';
import type { VirtualBoard } from '../tools/virtual-board/index.ts';
import { symbolAddress } from './support.ts';

/**
 * The longest from the end of `set pattern` to the pattern's first line: the time to draw it, and then the frame and a
 * quarter that it waits if it has just missed the composer. The test card is the slowest to draw.
 */
export function changeSeconds(board: VirtualBoard, format: Format, pattern = 'testcard'): number {
  const present = board.timeFunction(symbolAddress('kernel_scene_present'), 0);
  board.uart.send(`set pattern ${pattern}\n`);
  board.runUntil(() => board.uart.unsentBytes === 0, 1);
  const start = board.seconds;
  const isDrawn = board.runUntil(() => present.calls > 0, 1);
  present.stop();
  return isDrawn ? board.seconds - start + 1.25 / frameRateHz(format) : Infinity;
}

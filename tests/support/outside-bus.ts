// Someone else's bus, for a virtual board in the capture role.
import { buildImage } from '../../tools/build/image.ts';
import { uf2ToFlash } from '../../tools/build/uf2/uf2.ts';
import { VirtualBoard } from '../../tools/virtual-board/index.ts';
import { linkTo } from './capture.ts';

const CLOCK = 1 << 26;
export const TEN_BITS = (0x3ff << 2) | CLOCK;
export const EIGHT_BITS = (0x3fc << 2) | CLOCK;

/**
 * Sends `words` round and round. Each is right only from `setUpNs` before the clock's rising edge to `holdNs` after it,
 * and inverted outside that time. A test may change any of it while the board runs.
 */
export class OutsideBus {
  pins = TEN_BITS;
  words = new Uint16Array(1);
  hz = 27e6;
  setUpNs = Infinity;
  holdNs = Infinity;
  isInverted = false;

  levelsAt(seconds) {
    const clocks = seconds * this.hz;
    const index = Math.floor(clocks);
    const afterEdgeNs = ((clocks - index - 0.5) * 1e9) / this.hz;
    const word = this.words[index % this.words.length];
    const isSteady = afterEdgeNs >= -this.setUpNs && afterEdgeNs <= this.holdNs;
    return (((isSteady ? word : ~word) & 0x3ff) << 2) | (afterEdgeNs >= 0 !== this.isInverted ? CLOCK : 0);
  }
}

/** The bus is wired before the power comes on, so the board stops with a fault if it ever drives one of those pins. */
export async function captureBoard(wire) {
  const board = new VirtualBoard({ flash: uf2ToFlash((await buildImage({ role: 'capture' })).uf2) });
  wire?.(board);
  return { board, link: await linkTo(board) };
}

export function sameWords(one, other) {
  const bytes = (words) => Buffer.from(words.buffer, words.byteOffset, words.byteLength);
  return bytes(one).equals(bytes(other));
}

/** Whether a stretch of words is an unbroken part of a stream that repeats. */
export function isPartOf(stretch, stream) {
  const bytes = (words) => Buffer.from(words.buffer, words.byteOffset, words.byteLength);
  const repeats = Array(2 + Math.ceil(stretch.length / stream.length)).fill(bytes(stream));
  return Buffer.concat(repeats).includes(bytes(stretch));
}

/** Words with no timing reference in them, and no pattern. */
export function noiseWords(count) {
  let state = 1;
  return Uint16Array.from({ length: count }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return 4 + ((state >>> 12) % 1016);
  });
}

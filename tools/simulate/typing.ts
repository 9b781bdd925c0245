// Console lines typed at the virtual board's UART, before its frames are recorded.
import { type Settings, settingsOfReply } from '../build/uf2/settings.ts';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';
import { RESTARTS } from '../device/link.ts';
import type { VirtualBoard } from '../virtual-board/index.ts';

const REPLY_LIMIT_SECONDS = 5;
const START_LIMIT_SECONDS = 0.5;
const LAST_LINE = /^(ok|error: .*)\r\n/m;

export interface Exchange {
  line: string;
  /** Every line that came back, notices and the closing `ok` included. */
  reply: string[];
}

function awaitClock(board: VirtualBoard): boolean {
  let hasClock = false;
  board.onLatch(() => {
    hasClock = true;
  });
  board.runUntil(() => hasClock || board.state === 'bootsel', START_LIMIT_SECONDS);
  board.onLatch(undefined);
  return hasClock;
}

function exchange(board: VirtualBoard, line: string): Exchange {
  const resets = board.watchdogResets;
  let text = '';
  board.uart.send(`${line}\n`);
  const hasAnswered = board.runUntil(() => {
    text += board.uart.takeText();
    return LAST_LINE.test(text);
  }, REPLY_LIMIT_SECONDS);
  if (!hasAnswered) throw new InputError(`the board did not answer "${printable(line)}"`);
  const refusal = /^error: (.*)/m.exec(text)?.[1];
  if (refusal !== undefined) throw new InputError(`the board refused "${printable(line)}": ${printable(refusal)}`);
  if (RESTARTS.test(line)) {
    board.runUntil(() => board.watchdogResets > resets, START_LIMIT_SECONDS);
    if (!awaitClock(board)) throw new InputError(`the board sends no signal after "${printable(line)}"`);
  }
  return { line, reply: text.split('\r\n').filter((each) => each !== '') };
}

/** Stops at the first refusal, and throws it. Returns the board's settings as the lines have left them. */
export function typeLines(board: VirtualBoard, lines: string[]): { exchanges: Exchange[]; settings: Settings } {
  const exchanges = lines.map((line) => exchange(board, line));
  return { exchanges, settings: settingsOfReply(exchange(board, 'get').reply) };
}

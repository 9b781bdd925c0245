// The console: lines from both ports, run as commands. Each reply ends with `ok` or `error: <cause>`.
import { PORT_UART, PORT_USB } from '../../../build/generated/board';
import { Scanner } from '../../common/text/text';
import { serialRead } from '../chip';
import { problem } from '../problem';
import { line, replyTo, say } from '../reply';
import { runCommand } from './commands';
import { LINE_READER_BYTES, LineReader } from './line-reader';
import { runRoleCommand } from './role-commands';

/** A flood on one port must leave time for the other, and for everything else. */
const BYTES_PER_TURN: i32 = 128;

const uartReader = LineReader.over(memory.data(LINE_READER_BYTES, 4));
const usbReader = LineReader.over(memory.data(LINE_READER_BYTES, 4));
const scanner = changetype<Scanner>(memory.data(offsetof<Scanner>(), 4));

function run(words: Scanner): bool {
  return isDefined(CAPTURE_ROLE) ? runRoleCommand(words) : runCommand(words);
}

function servePort(port: i32, reader: LineReader): void {
  for (let count = 0; count < BYTES_PER_TURN; count++) {
    const byte = serialRead(port);
    if (byte < 0) return;
    if (!reader.take(byte)) continue;
    replyTo(port);
    const succeeded = reader.check() && run(scanner.start(reader.line));
    say(succeeded ? line('ok') : line('error: ').add(problem));
    reader.reset();
    return;
  }
}

export function serveConsole(): void {
  servePort(PORT_UART, uartReader);
  servePort(PORT_USB, usbReader);
}

import { MAX_LINE_BYTES, PORT_UART, PORT_USB } from '../../build/generated/board';
import { Text } from '../common/text/text';
import { onChip, serialRead, serialWrite } from './chip';

const REPLY_BYTES: i32 = MAX_LINE_BYTES + 64;
const reply = Text.over(memory.data(REPLY_BYTES, 4), REPLY_BYTES);
let replyPort = PORT_UART;

export function replyTo(port: i32): void {
  replyPort = port;
}

/** Starts a line, for `say` or `notify`. */
export function line(start: string): Text {
  return reply.clear().put(start);
}

function send(port: i32, text: Text): void {
  serialWrite(port, onChip(text.bytes), text.length);
}

/** Sends a line to the port whose command is running. */
export function say(text: Text): void {
  send(replyPort, text.put('\r\n'));
}

/** As `say`, for a line that a kernel has made, with its end. */
export function sayBytes(address: usize, length: i32): void {
  serialWrite(replyPort, address, length);
}

/** Takes a byte from the port whose command is running. Any but a line end asks for a long reply to be cut short. */
export function isInterrupted(): bool {
  const byte = serialRead(replyPort);
  return byte >= 0 && byte !== 0x0a && byte !== 0x0d;
}

/** Sends a line that nobody asked for to both ports. It starts with "# ", or for a fault with "# error: ". */
export function notify(text: Text): void {
  send(PORT_UART, text.put('\r\n'));
  send(PORT_USB, text);
}

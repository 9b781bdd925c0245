import { MAX_LINE_BYTES, PORT_UART, PORT_USB } from '../../build/generated/board';
import { Text } from '../common/text/text';
import { onChip, serialWrite } from './chip';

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

/** Sends a line that nobody asked for to both ports. It starts with "# ", or for a fault with "# error: ". */
export function notify(text: Text): void {
  send(PORT_UART, text.put('\r\n'));
  send(PORT_USB, text);
}

// The virtual board's own thread. It runs the board only while the server waits for its USB port.
import { parentPort, workerData } from 'node:worker_threads';
import { uf2ToFlash } from '../../build/uf2/uf2.ts';
import { causeOf } from '../../common/errors.ts';
import { LinkClosed } from '../../device/link.ts';
import { VirtualUsb } from '../../device/virtual.ts';
import { fitOutput } from '../../simulate/output-board.ts';
import { VirtualBoard } from '../../virtual-board/index.ts';

export interface BoardImage {
  uf2: Uint8Array;
  /** The `board` setting. */
  board: string;
}

export type BoardRequest =
  { kind: 'plug' } | { kind: 'write'; bytes: Uint8Array } | { kind: 'read'; timeoutMs: number };

/** Only a `read` has one. */
export interface BoardReply {
  nowMs: number;
  bytes: Uint8Array;
  isGone?: boolean;
  fault?: string;
}

/** Packets that follow one another this closely cross to the server together, which saves most of the crossings. */
const GATHER_MS = 0.1;
const GATHER_LIMIT_MS = 2;

const image: BoardImage = workerData;
const board = new VirtualBoard({ flash: uf2ToFlash(image.uf2) });
fitOutput(board, { board: image.board });
let usb: VirtualUsb | undefined;

function plug(): void {
  if (board.state === 'bootsel') board.powerCycle();
  usb = new VirtualUsb(board);
}

async function read(port: VirtualUsb, timeoutMs: number): Promise<BoardReply> {
  const parts: Uint8Array[] = [];
  const reply = (more: Partial<BoardReply> = {}): BoardReply => ({
    nowMs: port.nowMs(),
    bytes: new Uint8Array(Buffer.concat(parts)),
    ...more,
  });
  try {
    parts.push(await port.read(timeoutMs));
    const endMs = port.nowMs() + GATHER_LIMIT_MS;
    while (parts[parts.length - 1].length > 0 && port.nowMs() < endMs) parts.push(await port.read(GATHER_MS));
    return reply();
  } catch (error) {
    if (error instanceof LinkClosed) return reply({ isGone: parts.length === 0 });
    return reply({ fault: causeOf(error) });
  }
}

parentPort?.on('message', async (request: BoardRequest) => {
  if (request.kind === 'plug') plug();
  else if (request.kind === 'write') await usb?.write(request.bytes);
  else if (usb) parentPort?.postMessage(await read(usb, request.timeoutMs));
});

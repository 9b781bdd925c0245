// Only the board's own loader knows exactly how much room a large app takes, so it is asked, on the virtual board.
import { VirtualBoard } from '../virtual-board/index.ts';
import { controlModuleName, prebuilt } from './prebuilt.ts';
import { assembleImage } from './uf2/layout.ts';
import { uf2ToFlash } from './uf2/uf2.ts';

const START_LIMIT_SECONDS = 0.5;
/** The notice is sent before the signal starts, and takes this long to leave the UART. */
const NOTICE_SECONDS = 0.005;

/** Whether a board with this module in flash would have no room to compile it. */
export function hasTooMuchCode(app: Uint8Array): boolean {
  const { uf2 } = assembleImage({
    runtime: prebuilt('runtime.bin'),
    control: prebuilt(controlModuleName()),
    settings: Buffer.from('pattern "app"\n'),
    app,
    picture: new Uint8Array(),
  });
  const board = new VirtualBoard({ flash: uf2ToFlash(uf2) });
  let hasStarted = false;
  board.onLatch(() => {
    hasStarted = true;
  });
  board.runUntil(() => hasStarted, START_LIMIT_SECONDS);
  board.runSeconds(NOTICE_SECONDS);
  return board.uart.takeText().startsWith('# app stopped: it has too much code');
}

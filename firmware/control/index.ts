// The control firmware, which runs on wasm3 on core 0 and makes every decision.
import { HAS_CLOCK_B, HAS_OUTPUT_CHIP, TRIGGER_PIN } from './board';
import { videoConnect } from './chip';
import { doChores } from './chores';
import { serveConsole } from './console';
import { startDrivers } from './drivers';
import { startUp } from './start-up';

export {
  appAbort,
  appFill,
  appFillRgb,
  appFrameRate,
  appHeight,
  appLog,
  appRamp,
  appSamples,
  appShapeEdges,
  appShowRow,
  appStoreRow,
  appWhite,
  appWidth,
} from './app/api';
export { appAddPacket } from './app/packets';

export const MEMORY_END: usize = __heap_base;

export function setup(): void {
  videoConnect(TRIGGER_PIN, HAS_CLOCK_B);
  if (HAS_OUTPUT_CHIP) startDrivers();
  startUp();
}

/** The runtime calls it when a frame starts and when input is waiting. */
export function poll(hasInput: bool): void {
  doChores();
  if (hasInput) serveConsole();
}
